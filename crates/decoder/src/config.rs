//! A decoder's settings.

use crate::arithmetic::DEFAULT_OFFSET;
use crate::{Backend, DecodeError, Scale};

/// How min-sum's overconfident messages are reduced.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Correction {
    /// Subtract this many units, 0 to 15. The default is 2, and 0 is plain min-sum.
    Offset(u8),
    /// Multiply by this many sixteenths, 1 to 16. 12 or 13 suits these codes.
    Normalised(u8),
}

impl Default for Correction {
    fn default() -> Self {
        Self::Offset(DEFAULT_OFFSET)
    }
}

/// A decoder's settings. Start from the default and change what you need.
///
/// ```
/// use wifi_ldpc::{Config, Correction};
///
/// let config = Config::default().with_max_iterations(8).with_correction(Correction::Offset(1));
/// assert!(config.early_stop);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Config {
    /// The most iterations for a codeword, or for each try if [`Scale::Auto`] retries it. The default
    /// is 20, and 0 only checks the input.
    pub max_iterations: u16,
    /// Whether to stop as soon as a codeword has converged. The default is true.
    pub early_stop: bool,
    /// The check rule's correction.
    pub correction: Correction,
    /// How `f32` LLRs become `i8`.
    pub scale: Scale,
    /// The instruction set. The default is [`Backend::best`].
    pub backend: Backend,
}

impl Default for Config {
    fn default() -> Self {
        Self {
            max_iterations: 20,
            early_stop: true,
            correction: Correction::default(),
            scale: Scale::Auto,
            backend: Backend::best(),
        }
    }
}

impl Config {
    /// Sets [`max_iterations`](Self::max_iterations).
    #[must_use]
    pub const fn with_max_iterations(self, max_iterations: u16) -> Self {
        Self { max_iterations, ..self }
    }

    /// Sets [`early_stop`](Self::early_stop).
    #[must_use]
    pub const fn with_early_stop(self, early_stop: bool) -> Self {
        Self { early_stop, ..self }
    }

    /// Sets [`correction`](Self::correction).
    #[must_use]
    pub const fn with_correction(self, correction: Correction) -> Self {
        Self { correction, ..self }
    }

    /// Sets [`scale`](Self::scale).
    #[must_use]
    pub const fn with_scale(self, scale: Scale) -> Self {
        Self { scale, ..self }
    }

    /// Sets [`backend`](Self::backend).
    #[must_use]
    pub const fn with_backend(self, backend: Backend) -> Self {
        Self { backend, ..self }
    }

    pub(crate) fn check(&self) -> Result<(), DecodeError> {
        match self.correction {
            Correction::Offset(0..=15) | Correction::Normalised(1..=16) => self.scale.check(),
            _ => Err(DecodeError::Correction),
        }
    }
}

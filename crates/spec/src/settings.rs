//! A decoder's settings.
//!
//! An option that every decoder has is a field of [`DecoderSpec`], and each front sets it with one
//! line. Give it `#[serde(default, skip_serializing_if = ...)]`, so that stored results still
//! open and stay as they were. An option of one algorithm goes after the colon in its name, and
//! then the command line and Python need no change at all.

use serde::{Deserialize, Serialize};
use wifi_ldpc::{Backend, Config, Correction, Scale};

use crate::Algorithm;

/// Everything about a decoder that decides its results. The back end does not, so it is apart.
///
/// ```
/// use wifi_ldpc_spec::DecoderSpec;
///
/// let spec = DecoderSpec { max_iterations: 8, early_stop: false, ..DecoderSpec::default() };
/// assert_eq!(spec.labels(), ["fast", "exactly 8 iterations", ""]);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct DecoderSpec {
    /// The decoder.
    pub algorithm: Algorithm,
    /// The most iterations, not counting a rescue's or a deep search's.
    pub max_iterations: u16,
    /// Whether to stop at convergence.
    pub early_stop: bool,
    /// Units to an LLR for a fixed-point decoder, or `None` for the automatic scale.
    pub scale: Option<f32>,
}

impl Default for DecoderSpec {
    fn default() -> Self {
        let Config { max_iterations, early_stop, .. } = Config::default();
        Self { algorithm: Algorithm::default(), max_iterations, early_stop, scale: None }
    }
}

impl DecoderSpec {
    /// The settings of the fast decoder, alone or as another's first stage.
    pub fn config(&self, backend: Backend) -> Config {
        let correction = match self.algorithm {
            Algorithm::Fast(correction) | Algorithm::Rescue(correction) => correction,
            Algorithm::Deep(_) | Algorithm::Model(_) | Algorithm::Textbook(..) => {
                Correction::default()
            }
        };
        Config::default()
            .with_correction(correction)
            .with_max_iterations(self.max_iterations)
            .with_early_stop(self.early_stop)
            .with_scale(self.scale.map_or(Scale::Auto, Scale::Fixed))
            .with_backend(backend)
    }

    /// A few words on each setting, which tell this decoder's curve from any other's. A setting
    /// that is not in use has an empty label.
    pub fn labels(&self) -> Vec<String> {
        // Naming every field makes the compiler ask for the label of a new one.
        let Self { algorithm, max_iterations, early_stop, scale } = self;
        let exactly = if *early_stop { "" } else { "exactly " };
        vec![
            algorithm.to_string(),
            format!("{exactly}{max_iterations} iterations"),
            scale.map_or(String::new(), |scale| format!("scale {scale}")),
        ]
    }
}

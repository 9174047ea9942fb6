//! How much work a failed codeword may get.

use core::fmt;
use core::str::FromStr;

use wifi_ldpc_tables::{Code, MAX_N};

/// For each level, the retries that a codeword of the greatest length may get.
const RETRIES: [usize; 6] = [12, 40, 128, 400, 1600, 6400];

/// A retry has a fixed cost, which is about that of this many more bits.
const OVERHEAD_BITS: usize = 600;

/// The bound on [`Deep`](crate::Deep)'s work for one codeword, as a level from 1 to 6.
///
/// Each level allows three to four times the work of the one below, and about the same time on
/// every code. Work is counted and not timed, so no result depends on the machine.
///
/// ```
/// use wifi_ldpc::Effort;
///
/// assert_eq!(Effort::new(1), Ok(Effort::LOWEST));
/// assert_eq!("4".parse(), Ok(Effort::default()));
/// assert!(Effort::new(7).is_err());
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Effort(u8);

/// A level that no [`Effort`] has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("an effort is a whole number from {} to {}", Effort::LOWEST, Effort::HIGHEST)]
#[non_exhaustive]
pub struct EffortError;

impl Effort {
    /// Level 1: about what the rescue corrects, in a small part of its time.
    pub const LOWEST: Self = Self(1);
    /// Level 4: a few milliseconds at most.
    pub const DEFAULT: Self = Self(4);
    /// Level 6, for captures and other work without a deadline.
    pub const HIGHEST: Self = Self(RETRIES.len() as u8);

    /// The effort of this level.
    ///
    /// # Errors
    /// If `level` is not from 1 to 6.
    pub const fn new(level: u8) -> Result<Self, EffortError> {
        if level >= Self::LOWEST.0 && level <= Self::HIGHEST.0 {
            Ok(Self(level))
        } else {
            Err(EffortError)
        }
    }

    /// Its level, from 1 to 6.
    pub const fn level(self) -> u8 {
        self.0
    }

    /// The work allowed, in retries. Those of a short code are quicker, so it gets more.
    pub(crate) const fn retries(self, code: Code) -> usize {
        RETRIES[self.0 as usize - 1] * (MAX_N + OVERHEAD_BITS) / (code.n() + OVERHEAD_BITS)
    }
}

impl Default for Effort {
    fn default() -> Self {
        Self::DEFAULT
    }
}

impl fmt::Display for Effort {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl FromStr for Effort {
    type Err = EffortError;

    fn from_str(text: &str) -> Result<Self, EffortError> {
        Self::new(text.parse().map_err(|_| EffortError)?)
    }
}

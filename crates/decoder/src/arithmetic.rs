//! The constants of the fixed-point arithmetic, each with its reason. They were chosen together
//! by simulation on all 12 codes.

/// An `i8` LLR of this many units stands for an LLR of 1.
///
/// With an offset of half an LLR, 2 units lose about 0.015 dB to rounding, and at 5 or more the
/// message limit stands for so small an LLR that an error floor appears.
pub const UNITS_PER_LLR: u8 = 4;

/// The default offset: half an LLR, the best on every rate.
pub(crate) const DEFAULT_OFFSET: u8 = 2;

/// The largest message. At 24 a wrong input is outvoted too slowly, and from about 40 up messages
/// outgrow the saturating posteriors and start to erode them.
pub(crate) const MESSAGE_LIMIT: u8 = 31;

/// LLRs are clamped to this magnitude, so that two messages outvote a wrong parity bit of degree 2.
pub const LLR_LIMIT: i8 = 60;

/// The magnitude of a certain bit's LLR, which escapes [`LLR_LIMIT`].
pub const CERTAIN: i8 = 127;

/// The magnitude given to a hard bit: an LLR of 3, about that of a binary symmetric channel on which
/// these codes just work.
pub(crate) const HARD_BIT: i8 = 12;

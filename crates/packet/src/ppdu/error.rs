//! What can be wrong with a request for a packet.

use core::str::FromStr;

use wifi_ldpc_decoder::DecodeError;
use wifi_ldpc_encoder::EncodeError;

use crate::ppdu::format::Format;

/// A mode, a length or a buffer that does not fit the standard or the plan.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum PpduError {
    /// No format has that name.
    #[error("the formats are ht, vht, he and eht")]
    UnknownFormat,
    /// No channel width or resource unit has that name.
    #[error(
        "expected 20, 40, 80, 160 or 320 MHz, or a resource unit such as 242, 484+242 or 2x996"
    )]
    UnknownWidth,
    /// The standard has no such mode.
    #[error("no such {format} mode: {expected}")]
    Mode {
        /// The format asked for.
        format: Format,
        /// The rule that the request breaks.
        expected: &'static str,
    },
    /// The length is out of range.
    #[error("expected a length of 1 to {} octets for {format}, got {actual}", format.max_length())]
    Length {
        /// The packet's format.
        format: Format,
        /// The octets asked for.
        actual: usize,
    },
    /// No transmitter sends these signalled fields.
    #[error("the signalled fields describe no packet: {expected}")]
    Signalled {
        /// The rule that they break.
        expected: &'static str,
    },
    /// The scrambler seed is zero or too wide.
    #[error("expected a scrambler seed of 1 to {max}, got {actual}")]
    Seed {
        /// The largest seed of the format.
        max: u16,
        /// The seed given.
        actual: u16,
    },
    /// The SERVICE field has a one where the receiver looks for the scrambler's state.
    #[error("expected the first {zeros} bits of the SERVICE field to be zero")]
    Service {
        /// 7, or 11 for EHT.
        zeros: usize,
    },
    /// A buffer or an input has the wrong size.
    #[error("expected {expected} {what}, got {actual}")]
    Size {
        /// What was counted, such as "LLRs".
        what: &'static str,
        /// The count that the plan needs.
        expected: usize,
        /// The count given.
        actual: usize,
    },
    /// A frame is empty, or too long for an A-MPDU's delimiter.
    #[error("expected 1 to {max} octets in an A-MPDU's frame, but frame {index} has {actual}")]
    FrameLength {
        /// Which frame, from 0.
        index: usize,
        /// The most that a delimiter of the format can state.
        max: usize,
        /// The frame's octets.
        actual: usize,
    },
    /// LLRs arrived with no packet started, or after an error.
    #[error("no packet is being received: start one first")]
    NotStarted,
    /// The encoder refused.
    #[error(transparent)]
    Encode(#[from] EncodeError),
    /// The decoder refused, as it does for NaN.
    #[error(transparent)]
    Decode(#[from] DecodeError),
}

// What a format does that can fail is here, since an error names its format.
impl Format {
    /// The error for a mode of this format that breaks the rule `expected`.
    pub(crate) const fn no_mode(self, expected: &'static str) -> PpduError {
        PpduError::Mode { format: self, expected }
    }
}

impl FromStr for Format {
    type Err = PpduError;

    /// Reads `ht`, `vht`, `he` or `eht`, or its amendment such as `ax` or `802.11ax`, in either
    /// case.
    fn from_str(name: &str) -> Result<Self, PpduError> {
        Self::named(name).ok_or(PpduError::UnknownFormat)
    }
}

pub(crate) fn check_size(
    what: &'static str,
    expected: usize,
    actual: usize,
) -> Result<(), PpduError> {
    if expected == actual { Ok(()) } else { Err(PpduError::Size { what, expected, actual }) }
}

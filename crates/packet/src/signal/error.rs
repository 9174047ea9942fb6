//! Why signal fields give no plan, or a plan gives no signal fields.

use crate::ppdu::PpduError;

/// Signal fields that are damaged or describe another kind of packet, or a packet that they cannot
/// describe.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SignalError {
    /// There are too few or too many bits.
    #[error("expected the {expected} bits of {field}, with CRC and tail, got {actual}")]
    BitCount {
        /// The signal field, such as "HE-SIG-A".
        field: &'static str,
        /// Its length.
        expected: usize,
        /// The count given.
        actual: usize,
    },
    /// The bits were damaged.
    #[error("the CRC of {field} is wrong")]
    Crc {
        /// The signal field.
        field: &'static str,
    },
    /// The CRC is right, but the standard gives the bits no meaning.
    #[error("the signal fields hold a reserved value: {expected}")]
    Reserved {
        /// The rule that they break.
        expected: &'static str,
    },
    /// The data field has the convolutional code.
    #[error("the packet is coded with BCC, not LDPC")]
    Bcc,
    /// The packet is multi-user or trigger-based, so these fields do not give a user's mode.
    #[error("the packet is multi-user or trigger-based, not single-user")]
    MultiUser,
    /// It is a null data packet, as sent for sounding.
    #[error("the packet has no data field")]
    NoData,
    /// L-SIG's length does not suit the other fields.
    #[error("L-SIG's length of {length} does not fit the packet: {expected}")]
    LSigLength {
        /// The length given.
        length: u16,
        /// The rule that it breaks.
        expected: &'static str,
    },
    /// The packet lasts longer than L-SIG can state.
    #[error("the packet would last {duration_us} µs, and L-SIG can state at most 5484")]
    TooLong {
        /// Its duration.
        duration_us: u64,
    },
    /// The format has no preamble with these parameters.
    #[error("no such preamble: {expected}")]
    Params {
        /// The rule that they break.
        expected: &'static str,
    },
    /// There is no such mode or plan.
    #[error(transparent)]
    Ppdu(#[from] PpduError),
}

impl SignalError {
    /// The same error for bits that were received: what no transmitter may ask for is reserved.
    pub(crate) fn as_received(self) -> Self {
        match self {
            Self::Params { expected } | Self::Ppdu(PpduError::Mode { expected, .. }) => {
                Self::Reserved { expected }
            }
            other => other,
        }
    }
}

/// Checks a rule that holds both for a transmitter's parameters and for received bits.
pub(crate) fn require(holds: bool, expected: &'static str) -> Result<(), SignalError> {
    if holds { Ok(()) } else { Err(SignalError::Params { expected }) }
}

/// The entry of `table` that a subfield's value selects.
pub(crate) fn look_up<T: Copy>(
    table: &[T],
    value: u8,
    expected: &'static str,
) -> Result<T, SignalError> {
    table.get(usize::from(value)).copied().ok_or(SignalError::Params { expected })
}

/// The subfield's value that selects `entry` of `table`.
pub(crate) fn value_for<T: PartialEq>(
    table: &[T],
    entry: T,
    expected: &'static str,
) -> Result<u8, SignalError> {
    let position = table.iter().position(|candidate| *candidate == entry);
    position.map(|position| position as u8).ok_or(SignalError::Params { expected })
}

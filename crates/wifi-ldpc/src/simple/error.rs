//! One error type for a whole program.

use crate::ppdu::PpduError;
use crate::signal::SignalError;
use crate::symbols::SymbolError;
use crate::{CodeError, DecodeError, EncodeError};

/// Any error of this crate's codewords and packets. The others convert into it with `?`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The payload does not fit in one codeword.
    #[error("the payload is longer than k = {k} bits: cut it into blocks, or send it as a packet")]
    PayloadTooLong {
        /// The code's information bits.
        k: usize,
    },
    /// The text is not hex.
    #[error(
        "expected one run of hex digits, such as deadbeef, or two digits for each octet, such as \
         de ad be ef"
    )]
    Hex,
    /// A packet was asked for with no frame in it.
    #[error("there is no frame to send")]
    NoFrames,
    /// There is no such code.
    #[error(transparent)]
    Code(#[from] CodeError),
    /// The encoder refused.
    #[error(transparent)]
    Encode(#[from] EncodeError),
    /// The decoder refused.
    #[error(transparent)]
    Decode(#[from] DecodeError),
    /// There is no such packet, or the input does not fit it.
    #[error(transparent)]
    Ppdu(#[from] PpduError),
    /// The points or the weights do not fit the packet.
    #[error(transparent)]
    Symbol(#[from] SymbolError),
    /// The signal fields give no packet, or the packet has none.
    #[error(transparent)]
    Signal(#[from] SignalError),
}

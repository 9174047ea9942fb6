//! What can be wrong with points, weights or buffers.

use crate::ppdu::PpduError;

/// Input that does not fit the plan. Symbols, streams and tones count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SymbolError {
    /// There are too few or too many points.
    #[error(
        "expected {expected} points (symbols × streams × data tones is \
         {symbols} × {streams} × {tones}, with no pilots or nulls), got {actual}"
    )]
    PointCount {
        /// The product of the next three.
        expected: usize,
        /// The symbols that the call covers.
        symbols: usize,
        /// The mode's spatial streams.
        streams: usize,
        /// The mode's data tones.
        tones: usize,
        /// The count given.
        actual: usize,
    },
    /// There are too few or too many weights for one symbol.
    #[error(
        "expected {} weights (streams × data tones is {streams} × {tones}), got {actual}",
        streams * tones
    )]
    WeightCount {
        /// The mode's spatial streams.
        streams: usize,
        /// The mode's data tones.
        tones: usize,
        /// The count given.
        actual: usize,
    },
    /// There are too few or too many weights for a whole packet.
    #[error(
        "expected {} weights (streams × data tones is {streams} × {tones}), \
         or {} (one for each point of {symbols} symbols), got {actual}",
        streams * tones,
        symbols * streams * tones
    )]
    PacketWeightCount {
        /// The packet's symbols.
        symbols: usize,
        /// The mode's spatial streams.
        streams: usize,
        /// The mode's data tones.
        tones: usize,
        /// The count given.
        actual: usize,
    },
    /// A point is NaN, and its weight is not zero.
    #[error("the point of symbol {symbol}, stream {stream}, tone {tone} is NaN")]
    NotANumber {
        /// Its symbol in the packet.
        symbol: usize,
        /// Its spatial stream.
        stream: usize,
        /// Its data tone.
        tone: usize,
    },
    /// A weight is NaN or negative.
    #[error("the weight of symbol {symbol}, stream {stream}, tone {tone} is NaN or negative")]
    Weight {
        /// Its symbol in the packet.
        symbol: usize,
        /// Its spatial stream.
        stream: usize,
        /// Its data tone.
        tone: usize,
    },
    /// The scale of `i16` points is out of range.
    #[error("expected a scale of 1 to 1e9: the integer that stands for an amplitude of 1")]
    Scale,
    /// A packet got a symbol too many, or was finished before its last.
    #[error("expected {expected} symbols in the packet, got {actual}")]
    SymbolCount {
        /// The plan's symbols.
        expected: usize,
        /// The count given.
        actual: usize,
    },
    /// The mode, the PSDU or another buffer is wrong, or the decoder refused.
    #[error(transparent)]
    Ppdu(#[from] PpduError),
}

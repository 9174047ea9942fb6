//! Misuse of a decoder. A codeword that does not converge is an `Outcome`, not an error.

use wifi_ldpc_tables::Code;

use crate::Backend;
use crate::kernel::table::{MAX_ROW_BLOCKS, MAX_Z};

/// A call or a setting that the decoder cannot act on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum DecodeError {
    /// The number of LLRs is not n for each codeword.
    #[error("expected {expected} LLRs, got {actual}")]
    LlrCount {
        /// The LLRs that the call needs.
        expected: usize,
        /// The LLRs given.
        actual: usize,
    },
    /// The output holds neither a payload nor a codeword.
    #[error("expected an output of {} or {} bits, got {actual}", code.k(), code.n())]
    OutputLength {
        /// The decoder's code.
        code: Code,
        /// The bits given.
        actual: usize,
    },
    /// The output of a batch holds neither its payloads nor its codewords.
    #[error(
        "expected {} or {} output bytes for each of {count} codewords, got {actual} in all",
        code.payload_bytes(), code.codeword_bytes()
    )]
    BatchOutput {
        /// The decoder's code.
        code: Code,
        /// The codewords in the batch.
        count: usize,
        /// The bytes given.
        actual: usize,
    },
    /// An LLR is NaN.
    #[error("LLR {index} is not a number")]
    NotANumber {
        /// Its position in the input, from 0.
        index: usize,
    },
    /// The correction is out of range.
    #[error("an offset is 0 to 15 units, and a normalising factor is 1 to 16 sixteenths")]
    Correction,
    /// A fixed scale is not a positive number.
    #[error("a fixed LLR scale must be positive and finite")]
    Scale,
    /// No back end has that name.
    #[error("the back ends are portable, sse4.1, avx2, avx512 and neon")]
    UnknownBackend,
    /// This CPU lacks the back end's instructions.
    #[error("this CPU cannot run the {0} back end")]
    UnavailableBackend(Backend),
    /// The decoder was built for one code, and this is another.
    #[error("this decoder was not built for {0}")]
    UnsupportedCode(Code),
    /// The matrix's blocks are too large for [`QcDecoder`](crate::QcDecoder).
    #[error("the fast decoder takes blocks of up to Z = {MAX_Z}, and this matrix has Z = {0}")]
    BlockSize(usize),
    /// A block row has too many blocks for [`QcDecoder`](crate::QcDecoder).
    #[error(
        "the fast decoder takes up to {MAX_ROW_BLOCKS} blocks in a row, and block row {row} has {blocks}"
    )]
    RowBlocks {
        /// The block row, from 0.
        row: usize,
        /// Its blocks that are not all zeros.
        blocks: usize,
    },
    /// One codeword of the matrix would take [`QcDecoder`](crate::QcDecoder) more than 256 MiB.
    #[error("the matrix is too large for the fast decoder")]
    MatrixSize,
    /// [`QcDecoder`](crate::QcDecoder) was given too little memory.
    #[error("expected {expected} bytes of memory for this matrix, got {actual}")]
    Memory {
        /// What [`qc_memory_size`](crate::qc_memory_size) gives.
        expected: usize,
        /// The bytes given.
        actual: usize,
    },
    /// The output of a [`QcDecoder`](crate::QcDecoder) holds neither payloads nor codewords. A
    /// batch is counted in bytes, and one codeword in bits.
    #[error(
        "expected an output of length {payloads} for payloads or {codewords} for codewords, got {actual}"
    )]
    QcOutput {
        /// The length for payloads.
        payloads: usize,
        /// The length for whole codewords.
        codewords: usize,
        /// The length given.
        actual: usize,
    },
}

impl DecodeError {
    /// The same error, with any LLR's position in it changed by `relocate`: from a position in a
    /// batch to one in a whole stream, say.
    #[doc(hidden)]
    #[must_use]
    pub fn map_index(self, relocate: impl FnOnce(usize) -> usize) -> Self {
        match self {
            Self::NotANumber { index } => Self::NotANumber { index: relocate(index) },
            other => other,
        }
    }
}

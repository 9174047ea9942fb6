//! Misuse of an encoder.

use wifi_ldpc_tables::Code;

/// A buffer of the wrong size, or a matrix that cannot be encoded in linear time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum EncodeError {
    /// The payload is not k bits long.
    #[error("expected a payload of {expected} bits, got {actual}")]
    PayloadLength {
        /// The code's k.
        expected: usize,
        /// The bits given.
        actual: usize,
    },
    /// The output is not as long as the codeword, or as the parity.
    #[error("expected an output of {expected} bits, got {actual}")]
    OutputLength {
        /// The bits that the call writes.
        expected: usize,
        /// The bits given.
        actual: usize,
    },
    /// The buffers of a batch do not hold the same whole number of rows.
    #[error(
        "{payloads} payload bytes and {codewords} codeword bytes are not the same number of \
         {}-byte and {}-byte rows", code.payload_bytes(), code.codeword_bytes()
    )]
    BatchShape {
        /// The encoder's code.
        code: Code,
        /// The payload bytes given.
        payloads: usize,
        /// The codeword bytes given.
        codewords: usize,
    },
    /// The same, for a [`QcEncoder`](crate::QcEncoder).
    #[error(
        "{payloads} payload bytes and {codewords} codeword bytes are not the same number of whole rows"
    )]
    QcBatchShape {
        /// The payload bytes given.
        payloads: usize,
        /// The codeword bytes given.
        codewords: usize,
    },
    /// The matrix has none of the shapes that [`QcEncoder`](crate::QcEncoder) knows.
    #[error(
        "the matrix's last columns are no dual diagonal and not block triangular, so it needs elimination"
    )]
    Unstructured,
}

/// Checks that a payload has the `expected` bits.
pub(crate) fn check_payload(expected: usize, actual: usize) -> Result<(), EncodeError> {
    if actual == expected { Ok(()) } else { Err(EncodeError::PayloadLength { expected, actual }) }
}

/// Checks that an output has the `expected` bits.
pub(crate) fn check_output(expected: usize, actual: usize) -> Result<(), EncodeError> {
    if actual == expected { Ok(()) } else { Err(EncodeError::OutputLength { expected, actual }) }
}

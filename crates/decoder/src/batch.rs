//! What all decoders of the Wi-Fi codes have in common.

use wifi_ldpc_tables::Code;

use crate::{DecodeError, Llrs, Outcome};

/// A decoder that can take any of its codes from one call to the next, as a packet receiver needs.
pub trait Decode {
    /// Decodes one codeword of `code` for each of `outcomes`, n LLRs apiece.
    ///
    /// `rows` gets the payloads, packed LSB first in [`Code::payload_bytes`] each, or the whole
    /// codewords if it has [`Code::codeword_bytes`] for each. After an error its contents are
    /// unspecified.
    fn decode_rows(
        &mut self,
        code: Code,
        llrs: Llrs<'_>,
        rows: &mut [u8],
        outcomes: &mut [Outcome],
    ) -> Result<(), DecodeError>;
}

impl<D: Decode + ?Sized> Decode for &mut D {
    fn decode_rows(
        &mut self,
        code: Code,
        llrs: Llrs<'_>,
        rows: &mut [u8],
        outcomes: &mut [Outcome],
    ) -> Result<(), DecodeError> {
        (**self).decode_rows(code, llrs, rows, outcomes)
    }
}

pub(crate) fn check_llrs(code: Code, llrs: Llrs<'_>, count: usize) -> Result<(), DecodeError> {
    match (count.saturating_mul(code.n()), llrs.len()) {
        (expected, actual) if expected == actual => Ok(()),
        (expected, actual) => Err(DecodeError::LlrCount { expected, actual }),
    }
}

/// Checks a batch's lengths, and gives the bits in each output row: k or n.
pub(crate) fn row_bits(
    code: Code,
    llrs: Llrs<'_>,
    rows: &[u8],
    count: usize,
) -> Result<usize, DecodeError> {
    check_llrs(code, llrs, count)?;
    let fits = |bits: &usize| rows.len() == count * bits.div_ceil(8);
    [code.k(), code.n()].into_iter().find(fits).ok_or(DecodeError::BatchOutput {
        code,
        count,
        actual: rows.len(),
    })
}

//! What all decoders of the Wi-Fi codes have in common.

use wifi_ldpc_bits::Bits;
use wifi_ldpc_bits::packed::unpack;
use wifi_ldpc_tables::{Code, MAX_N};

use crate::stream::{self, Stream};
use crate::{DecodeError, Llrs, Outcome};

/// A decoder that can take any of its codes from one call to the next, as a packet receiver needs.
pub trait Decode {
    /// Decodes one codeword of `code` for each of `outcomes`, n LLRs apiece.
    ///
    /// `rows` gets the payloads, packed LSB first in [`Code::payload_bytes`] each, or the whole
    /// codewords if it has [`Code::codeword_bytes`] for each. After an error its contents are
    /// unspecified.
    ///
    /// ```
    /// use wifi_ldpc::{Code, Decode, Llrs, Outcome, SumProduct};
    ///
    /// let code = Code::find(648, "2/3")?;
    /// let mut payloads = [0xff; 2 * 54];
    /// let mut outcomes = [Outcome::default(); 2];
    /// let llrs = Llrs::Float(&[2.5; 2 * 648]);
    /// SumProduct::new(20).decode_rows(code, llrs, &mut payloads, &mut outcomes)?;
    /// assert!(outcomes[1].converged && payloads == [0; 2 * 54]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a buffer has the wrong length, an LLR is NaN, or the decoder was not built for `code`.
    fn decode_rows(
        &mut self,
        code: Code,
        llrs: Llrs<'_>,
        rows: &mut [u8],
        outcomes: &mut [Outcome],
    ) -> Result<(), DecodeError>;

    /// Decodes a packet's codewords from the pieces in which they arrived. A type that wraps
    /// another decoder should pass this on, since the fast decoder does it without a copy.
    #[doc(hidden)]
    fn decode_stream(&mut self, code: Code, stream: &mut dyn Stream) -> Result<(), DecodeError> {
        stream::decode_one_by_one(self, code, stream)
    }
}

/// Makes a pointer to a decoder a decoder too.
macro_rules! decode_through {
    ($pointer:ty) => {
        impl<D: Decode + ?Sized> Decode for $pointer {
            fn decode_rows(
                &mut self,
                code: Code,
                llrs: Llrs<'_>,
                rows: &mut [u8],
                outcomes: &mut [Outcome],
            ) -> Result<(), DecodeError> {
                (**self).decode_rows(code, llrs, rows, outcomes)
            }

            fn decode_stream(
                &mut self,
                code: Code,
                stream: &mut dyn Stream,
            ) -> Result<(), DecodeError> {
                (**self).decode_stream(code, stream)
            }
        }
    };
}

decode_through!(&mut D);
#[cfg(feature = "alloc")]
decode_through!(alloc::boxed::Box<D>);

/// Checks that there are `n` LLRs for each of `count` codewords.
pub(crate) fn check_llrs(n: usize, llrs: Llrs<'_>, count: usize) -> Result<(), DecodeError> {
    let expected = count.saturating_mul(n);
    let actual = llrs.len();
    if actual == expected { Ok(()) } else { Err(DecodeError::LlrCount { expected, actual }) }
}

/// Checks the lengths for one codeword, whose output has k or n items.
pub(crate) fn check_one(code: Code, llrs: Llrs<'_>, output: usize) -> Result<(), DecodeError> {
    check_llrs(code.n(), llrs, 1)?;
    if output != code.k() && output != code.n() {
        return Err(DecodeError::OutputLength { code, actual: output });
    }
    Ok(())
}

/// Decodes one codeword into `bits`, by way of a batch of one.
#[inline(always)]
pub(crate) fn decode_one(
    code: Code,
    llrs: Llrs<'_>,
    bits: &mut Bits,
    decode_batch: impl FnOnce(&mut [u8], &mut [Outcome]) -> Result<(), DecodeError>,
) -> Result<Outcome, DecodeError> {
    check_one(code, llrs, bits.len())?;
    let row = &mut [0; MAX_N / 8][..bits.len().div_ceil(8)];
    let mut outcomes = [Outcome::default()];
    decode_batch(row, &mut outcomes)?;
    unpack(row, bits);
    Ok(outcomes[0])
}

/// Checks a batch's lengths, and gives the bits in each output row: k or n.
pub(crate) fn row_bits(
    code: Code,
    llrs: Llrs<'_>,
    rows: &[u8],
    count: usize,
) -> Result<usize, DecodeError> {
    check_llrs(code.n(), llrs, count)?;
    let fits = |bits: &usize| rows.len() == count * bits.div_ceil(8);
    [code.k(), code.n()].into_iter().find(fits).ok_or(DecodeError::BatchOutput {
        code,
        count,
        actual: rows.len(),
    })
}

//! What all decoders of the Wi-Fi codes have in common.

use wifi_ldpc_bits::Bits;
use wifi_ldpc_bits::packed::unpack;
use wifi_ldpc_tables::{Code, MAX_N};

use crate::stream::{Engine, LlrInput, Output, Stream};
use crate::{DecodeError, Llrs, Outcome, staging};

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
        decode_one_by_one(self, code, stream)
    }

    /// How it wants LLRs that are made from points. A wrapper should pass this on too.
    #[doc(hidden)]
    fn llr_input(&self) -> LlrInput {
        LlrInput::floats(Engine::best())
    }
}

/// Serves a stream with a decoder that takes only whole codewords, by putting each together first.
fn decode_one_by_one(
    decoder: &mut (impl Decode + ?Sized),
    code: Code,
    stream: &mut dyn Stream,
) -> Result<(), DecodeError> {
    let floats = &mut [0.0; MAX_N][..code.n()];
    let marked = &mut [0; MAX_N][..code.n()];
    let engine = decoder.llr_input().engine;
    let mut index = 0;
    while stream.is_ready(index) {
        let pieces = stream.pieces(index)?;
        let llrs = if pieces.is_floating() {
            staging::join_floats(&pieces, floats);
            Llrs::Float(floats)
        } else {
            staging::join_fixed(engine, &pieces, marked);
            Llrs::Marked(marked)
        };
        let codeword = &mut [0; MAX_N / 8][..code.codeword_bytes()];
        let mut outcomes = [Outcome::default()];
        decoder
            .decode_rows(code, llrs, codeword, &mut outcomes)
            .map_err(|error| error.map_index(|position| index * code.n() + position))?;
        if let Output::Payload(row) | Output::Codeword(row) =
            stream.output(index, outcomes[0].converged)
        {
            row.copy_from_slice(&codeword[..row.len()]);
        }
        stream.finished(index, outcomes[0]);
        index += 1;
    }
    Ok(())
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

            fn llr_input(&self) -> LlrInput {
                (**self).llr_input()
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

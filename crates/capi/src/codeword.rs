//! Codewords, one or a batch at a time.

use codec::{Code, Decode, Encoder, Llrs};
use wifi_ldpc_spec::WifiDecoder;

use crate::config::{CodeName, Config, INVALID, Outcome, new_decoder};
use crate::pointers::{create, destroy, exclusive, input, output};
use crate::status::{Failure, Fallible, Status, WIFI_LDPC_ERROR_LENGTH, guard};

/// Codewords between conversions of their outcomes.
const STRETCH: usize = 128;

/// A decoder for one code.
pub struct Decoder {
    code: Code,
    inner: WifiDecoder,
}

/// The information bits k of a code, or 0 if there is no such code. A payload takes (k + 7) / 8
/// bytes, and a codeword n / 8.
#[unsafe(no_mangle)]
pub extern "C" fn wifi_ldpc_payload_bits(code: CodeName) -> usize {
    code.code().map_or(0, Code::k)
}

/// Encodes one payload, or any number of them one after another.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wifi_ldpc_encode(
    code: CodeName,
    payloads: *const u8,
    payload_bytes: usize,
    codewords: *mut u8,
    codeword_bytes: usize,
) -> Status {
    guard(|| {
        // SAFETY: the header's contract.
        let payloads = unsafe { input(payloads, payload_bytes) }?;
        // SAFETY: the header's contract.
        let codewords = unsafe { output(codewords, codeword_bytes, payloads) }?;
        Ok(Encoder::new(code.code()?).encode_batch(payloads, codewords)?)
    })
}

/// Makes a decoder, or stores null. `config` may be null for the default.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wifi_ldpc_decoder_new(
    code: CodeName,
    config: *const Config,
    decoder: *mut *mut Decoder,
) -> Status {
    // SAFETY: the header's contract.
    guard(|| unsafe {
        create(decoder, || {
            Ok(Decoder { code: code.code()?, inner: new_decoder(code.code()?, config)? })
        })
    })
}

/// Frees a decoder. Null is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wifi_ldpc_decoder_free(decoder: *mut Decoder) {
    // SAFETY: the header's contract.
    unsafe { destroy(decoder) }
}

impl Decoder {
    fn decode(&mut self, llrs: Llrs<'_>, rows: &mut [u8], outcomes: &mut [Outcome]) -> Fallible {
        let (code, count) = (self.code, outcomes.len());
        let fits = |row_bytes: &usize| {
            llrs.len() == count.saturating_mul(code.n()) && rows.len() == count * row_bytes
        };
        let row_bytes = [code.payload_bytes(), code.codeword_bytes()]
            .into_iter()
            .find(fits)
            .ok_or(Failure(WIFI_LDPC_ERROR_LENGTH))?;
        for (index, (rows, outcomes)) in
            rows.chunks_mut(STRETCH * row_bytes).zip(outcomes.chunks_mut(STRETCH)).enumerate()
        {
            let (first, results) = (
                index * STRETCH * code.n(),
                &mut [codec::Outcome::default(); STRETCH][..outcomes.len()],
            );
            let llrs = llrs
                .get(first..first + results.len() * code.n())
                .ok_or(Failure(WIFI_LDPC_ERROR_LENGTH))?;
            self.inner.decode_rows(code, llrs, rows, results)?;
            outcomes
                .iter_mut()
                .zip(results)
                .for_each(|(outcome, result)| *outcome = (*result).into());
        }
        Ok(())
    }
}

/// The pointers are as the header asks.
unsafe fn decode<'a, T: 'a>(
    decoder: *mut Decoder,
    llrs: (*const T, usize),
    bits: (*mut u8, usize),
    outcomes: (*mut Outcome, usize),
) -> Status
where
    &'a [T]: Into<Llrs<'a>>,
{
    // SAFETY: the caller vouches for them.
    guard(|| unsafe {
        let llrs = input(llrs.0, llrs.1)?;
        exclusive(decoder)?.decode(
            llrs.into(),
            output(bits.0, bits.1, llrs)?,
            output(outcomes.0, outcomes.1, llrs)?,
        )
    })
}

/// Decodes one codeword or a batch: `codeword_count` of them, from n LLRs each. `bits` gets their
/// payloads, or their whole codewords if it has n / 8 bytes for each.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wifi_ldpc_decode_i8(
    decoder: *mut Decoder,
    llrs: *const i8,
    llr_count: usize,
    bits: *mut u8,
    bit_bytes: usize,
    outcomes: *mut Outcome,
    codeword_count: usize,
) -> Status {
    // SAFETY: the header's contract.
    unsafe { decode(decoder, (llrs, llr_count), (bits, bit_bytes), (outcomes, codeword_count)) }
}

/// As `wifi_ldpc_decode_i8`, from float LLRs of any scale. An infinity is a certain bit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wifi_ldpc_decode_f32(
    decoder: *mut Decoder,
    llrs: *const f32,
    llr_count: usize,
    bits: *mut u8,
    bit_bytes: usize,
    outcomes: *mut Outcome,
    codeword_count: usize,
) -> Status {
    // SAFETY: the header's contract.
    unsafe { decode(decoder, (llrs, llr_count), (bits, bit_bytes), (outcomes, codeword_count)) }
}

/// Decodes one codeword into its first k or all n posterior LLRs. A decoder with the rescue has
/// none, and gives `WIFI_LDPC_ERROR_VALUE`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wifi_ldpc_decode_soft_i8(
    decoder: *mut Decoder,
    llrs: *const i8,
    llr_count: usize,
    posteriors: *mut i8,
    posterior_count: usize,
    outcome: *mut Outcome,
) -> Status {
    // SAFETY: the header's contract.
    guard(|| unsafe {
        let (llrs, outcome) = (input(llrs, llr_count)?, exclusive(outcome)?);
        let Some(decoder) = exclusive(decoder)?.inner.as_fast() else {
            return Err(INVALID);
        };
        *outcome = decoder.decode_soft(llrs, output(posteriors, posterior_count, llrs)?)?.into();
        Ok(())
    })
}

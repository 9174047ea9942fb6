//! Decoding codewords into bits, one or a batch at a time.

use std::ffi::c_char;

use codec::qc::QcDecoder;
use codec::{Bits, Llrs};
use wifi_ldpc_spec::{AnyCode, AnyDecoder, LlrUnits, Model, Row};

use crate::codes::CodeName;
use crate::config::{Config, Outcome, Settings};
use crate::pointers::{destroy, guard};
use crate::status::{Fallible, INVALID, Status, WRONG_LENGTH, check_length};

/// Codewords between conversions of their outcomes.
const STRETCH: usize = 128;
/// The same where the LLRs are converted: few enough that the floats stay in the cache.
const CONVERTED_STRETCH: usize = 8;

/// A decoder for one code.
pub struct Decoder {
    n: usize,
    k: usize,
    inner: AnyDecoder,
    units: LlrUnits,
    /// LLRs after a change of units or sign. Its capacity is set at the start.
    floats: Vec<f32>,
}

/// Makes a decoder, or stores null. `config` may be null for the default.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wifi_ldpc_decoder_new(
    code: CodeName,
    config: *const Config,
    decoder: *mut *mut Decoder,
) -> Status {
    // SAFETY: the header's contract.
    unsafe { wifi_ldpc_decoder_new_named(code, std::ptr::null(), config, decoder) }
}

/// As `wifi_ldpc_decoder_new`, with an algorithm by name, from the list at the top of this file.
/// Unless it is null, it replaces the config's `rescue`,
/// `correction` and `correction_value`. The rescue and "deep" take only n = 648, 1296 and 1944.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wifi_ldpc_decoder_new_named(
    code: CodeName,
    algorithm: *const c_char,
    config: *const Config,
    decoder: *mut *mut Decoder,
) -> Status {
    // SAFETY: the header's contract.
    guard(|borrows| unsafe {
        borrows.create(decoder, |borrows| {
            let code = code.named()?.into();
            Decoder::new(&code, borrows.text(algorithm)?, borrows.optional(config)?)
        })
    })
}

/// Frees a decoder. Null is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wifi_ldpc_decoder_free(decoder: *mut Decoder) {
    // SAFETY: the header's contract.
    unsafe { destroy(decoder) }
}

/// How items of `T` stand for a decoder's input.
struct Input<T> {
    bits_per_item: usize,
    as_llrs: fn(&[T]) -> Llrs<'_>,
    positive_is_one: bool,
}

impl<T> Input<T> {
    /// One LLR an item, with the library's own sign.
    const fn of(as_llrs: fn(&[T]) -> Llrs<'_>) -> Self {
        Self { bits_per_item: 1, as_llrs, positive_is_one: false }
    }
}

const FIXED: Input<i8> = Input::of(|llrs| Llrs::Fixed(llrs));
const MARKED: Input<i8> = Input::of(|llrs| Llrs::Marked(llrs));
const FLOAT: Input<f32> = Input::of(|llrs| Llrs::Float(llrs));
const NEGATED: Input<f32> = Input { positive_is_one: true, ..FLOAT };
const HARD: Input<u8> =
    Input { bits_per_item: 8, ..Input::of(|bytes| Llrs::Hard(Bits::from_slice(bytes))) };

impl Decoder {
    pub(crate) fn new(
        code: &AnyCode,
        algorithm: Option<&str>,
        config: Option<&Config>,
    ) -> Fallible<Box<Self>> {
        let Settings { spec, backend, units } = Settings::new(algorithm, config)?;
        let mut inner = AnyDecoder::new(code, &spec, backend, Row::Payload)?;
        let is_fast = inner.inner_as::<codec::Decoder>().is_some();
        let may_convert = units != LlrUnits::ByType || !is_fast;
        let floats = Vec::with_capacity(if may_convert { CONVERTED_STRETCH * code.n() } else { 0 });
        Ok(Box::new(Self { n: code.n(), k: code.k()?, inner, units, floats }))
    }

    pub(crate) fn decode_soft(
        &mut self,
        llrs: Llrs<'_>,
        posteriors: &mut [i8],
    ) -> Fallible<Outcome> {
        check_length(llrs.len(), self.n)?;
        let llrs = self.units.convert_into(llrs, &mut self.floats);
        // The decoder's own payload is whole block columns, which a table's may not be.
        let fits = [self.k, self.n].contains(&posteriors.len());
        let outcome = if let Some(decoder) = self.inner.inner_as::<codec::Decoder>() {
            decoder.decode_soft(llrs, posteriors)?
        } else {
            let decoder = self.inner.inner_as::<QcDecoder<Vec<i8>>>().ok_or(INVALID)?;
            if !fits {
                return Err(WRONG_LENGTH);
            }
            decoder.decode_soft(llrs, posteriors)?
        };
        Ok(outcome.into())
    }

    /// The bit-true model, if that is the algorithm, and `llrs` in its units.
    pub(crate) fn model_and_input<'a>(
        &'a mut self,
        llrs: Llrs<'a>,
    ) -> Fallible<(&'a mut Model, Llrs<'a>)> {
        check_length(llrs.len(), self.n)?;
        let model = self.inner.inner_as().ok_or(INVALID)?;
        Ok((model, self.units.convert_into(llrs, &mut self.floats)))
    }

    fn decode<T>(
        &mut self,
        input: &Input<T>,
        items: &[T],
        rows: &mut [u8],
        outcomes: &mut [Outcome],
    ) -> Fallible {
        let count = outcomes.len();
        let items_each = self.n.div_ceil(input.bits_per_item);
        check_length(items.len(), count.saturating_mul(items_each))?;
        let codeword_bytes = self.n.div_ceil(8);
        let row_bytes = [codeword_bytes, self.k.div_ceil(8)]
            .into_iter()
            .find(|row_bytes| rows.len() == count * row_bytes)
            .ok_or(WRONG_LENGTH)?;
        self.inner.set_row(if row_bytes == codeword_bytes { Row::Codeword } else { Row::Payload });
        let no_llrs = (input.as_llrs)(&[]);
        // The fast decoder changes the sign by itself, which spares a copy.
        let is_fast = self.inner.inner_as::<codec::Decoder>().is_some();
        let decoder_negates = input.positive_is_one && is_fast && !self.units.converts(no_llrs);
        let copy_negates = input.positive_is_one && !decoder_negates;
        let units = if copy_negates { self.units.with_other_sign() } else { self.units };
        let stretch = if !self.n.is_multiple_of(input.bits_per_item) {
            // Hard words that end within a byte have gaps between them, so each goes by itself.
            1
        } else if units.converts(no_llrs) {
            CONVERTED_STRETCH
        } else {
            STRETCH
        };

        let mut results = [codec::Outcome::default(); STRETCH];
        for first in (0..count).step_by(stretch) {
            let end = count.min(first + stretch);
            let llrs = (input.as_llrs)(&items[first * items_each..end * items_each]);
            let llrs = llrs.get(0..(end - first) * self.n).ok_or(WRONG_LENGTH)?;
            let llrs = units.convert_into(llrs, &mut self.floats);
            let rows = &mut rows[first * row_bytes..end * row_bytes];
            let results = &mut results[..end - first];
            match (self.inner.inner_as::<codec::Decoder>(), llrs) {
                (Some(fast), Llrs::Float(llrs)) if decoder_negates => {
                    fast.decode_batch_negated(llrs, rows, results)?;
                }
                _ => self.inner.decode_batch(llrs, rows, results)?,
            }
            for (outcome, &result) in outcomes[first..end].iter_mut().zip(results.iter()) {
                *outcome = result.into();
            }
        }
        Ok(())
    }
}

/// Each buffer is a pointer and a length, as the header asks.
unsafe fn decode<T>(
    decoder: *mut Decoder,
    input: &Input<T>,
    items: (*const T, usize),
    bits: (*mut u8, usize),
    outcomes: (*mut Outcome, usize),
) -> Status {
    // SAFETY: the caller vouches for them.
    guard(|borrows| unsafe {
        let items = borrows.input(items.0, items.1)?;
        let decoder = borrows.exclusive(decoder)?;
        let bits = borrows.output(bits.0, bits.1)?;
        let outcomes = borrows.output(outcomes.0, outcomes.1)?;
        decoder.decode(input, items, bits, outcomes)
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
    let outcomes = (outcomes, codeword_count);
    // SAFETY: the header's contract.
    unsafe { decode(decoder, &FIXED, (llrs, llr_count), (bits, bit_bytes), outcomes) }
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
    let outcomes = (outcomes, codeword_count);
    // SAFETY: the header's contract.
    unsafe { decode(decoder, &FLOAT, (llrs, llr_count), (bits, bit_bytes), outcomes) }
}

/// As `wifi_ldpc_decode_f32`, but a positive LLR means bit 1, as in GNU Radio.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wifi_ldpc_decode_f32_positive_is_one(
    decoder: *mut Decoder,
    llrs: *const f32,
    llr_count: usize,
    bits: *mut u8,
    bit_bytes: usize,
    outcomes: *mut Outcome,
    codeword_count: usize,
) -> Status {
    let outcomes = (outcomes, codeword_count);
    // SAFETY: the header's contract.
    unsafe { decode(decoder, &NEGATED, (llrs, llr_count), (bits, bit_bytes), outcomes) }
}

/// As `wifi_ldpc_decode_i8`, but 127, -127 and -128 are certain bits, which never flip.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wifi_ldpc_decode_marked(
    decoder: *mut Decoder,
    llrs: *const i8,
    llr_count: usize,
    bits: *mut u8,
    bit_bytes: usize,
    outcomes: *mut Outcome,
    codeword_count: usize,
) -> Status {
    let outcomes = (outcomes, codeword_count);
    // SAFETY: the header's contract.
    unsafe { decode(decoder, &MARKED, (llrs, llr_count), (bits, bit_bytes), outcomes) }
}

/// As `wifi_ldpc_decode_i8`, from hard decisions: n / 8 bytes for each codeword.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wifi_ldpc_decode_hard(
    decoder: *mut Decoder,
    words: *const u8,
    word_bytes: usize,
    bits: *mut u8,
    bit_bytes: usize,
    outcomes: *mut Outcome,
    codeword_count: usize,
) -> Status {
    let outcomes = (outcomes, codeword_count);
    // SAFETY: the header's contract.
    unsafe { decode(decoder, &HARD, (words, word_bytes), (bits, bit_bytes), outcomes) }
}

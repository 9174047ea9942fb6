//! Values that were given as LLRs and are none. A positive LLR is a zero bit, so bits and unsigned
//! words would decode to the all-zero codeword without a single failed check.

use std::borrow::Cow;

use wifi_ldpc::Llrs;

use super::LlrBuffer;
use crate::FormatError;
use crate::error::refuse;
use crate::numbers::{Element, Format};

/// How many of the first values are looked at.
const SAMPLE: usize = 4096;
/// Fewer values than this may have one sign by chance.
const FEWEST: usize = 64;
const ONE_SIGN: &str = "the LLRs all have one sign: unless all the bits are alike, \
                        they are unsigned values or probabilities";

/// Checks the `first` values of an input. A mere doubt gives a hint.
///
/// An all-zero codeword has LLRs of one sign too, so each other reading is tried: `is_data` says
/// whether some LLRs decode to a codeword whose bits are not all alike.
///
/// # Errors
/// If they are plainly something else. The error says how to read them.
pub fn check_are_llrs(
    first: &LlrBuffer,
    format: Format,
    is_data: &dyn Fn(&[f32]) -> bool,
) -> Result<Option<String>, FormatError> {
    let all: Cow<'_, [f32]> = match first.llrs() {
        Llrs::Float(llrs) => llrs.into(),
        _ => first.fixed.iter().map(|&units| f32::from(units)).collect(),
    };
    let values = &all[..all.len().min(SAMPLE)];
    let has_one_sign =
        [1.0, -1.0].iter().any(|sign| values.iter().all(|value| value * sign >= 0.0));
    if !has_one_sign || values.iter().all(|&value| value == values[0]) {
        return Ok(None);
    }
    let decodes_as = |reading: &dyn Fn(f32) -> f32| {
        let with_sign =
            |sign: f32| all.iter().map(|&value| sign * reading(value)).collect::<Vec<_>>();
        values.len() >= FEWEST && (is_data(&with_sign(1.0)) || is_data(&with_sign(-1.0)))
    };
    if values.iter().all(|value| [0.0, 1.0].contains(&value.abs())) {
        let advice = match format {
            Format::Raw(Element::I8) => "use --from unpacked",
            Format::Raw(_) => "write 1 - 2 * bit for each",
            Format::Memory(_) => "use --from hex --word-bits 1",
            _ => "use --from bits",
        };
        let doubt = format!("every LLR is 0 or 1, so these look like hard bits: {advice}");
        // About half of a codeword's bits are zeros, or more.
        let are_bits =
            share(values, |value| value == 0.0) > 0.4 || decodes_as(&|bit| 0.5 - bit.abs());
        return if are_bits { refuse(doubt) } else { Ok(Some(doubt)) };
    }
    if values.len() < FEWEST {
        return Ok(None);
    }
    let largest = values.iter().copied().fold(0.0, f32::max);
    let are_unsigned = values.iter().all(|&value| value >= 0.0 && value.fract() == 0.0);
    if !are_unsigned || largest > u64::MAX as f32 {
        return Ok(Some(ONE_SIGN.into()));
    }
    let width = width_of(largest);
    let half = (width as f32 - 1.0).exp2();
    let doubt = format!(
        "the LLRs are whole numbers up to {largest} and none is negative, so unless all the bits \
         are zero they are unsigned words: for two's complement use --llr-bits {width}, \
         and from offset binary subtract {half} first"
    );
    let are_words = are_at_both_ends(values, 2.0 * half)
        || decodes_as(&|word| if word < half { word } else { word - 2.0 * half })
        || decodes_as(&|word| word - half + 0.5);
    if are_words {
        refuse(doubt + "; if they are really zero, add --trust-llrs")
    } else {
        Ok(Some(doubt))
    }
}

/// The bits that a whole number needs. An `f32` rounds a wide word of all ones up to a power of 2.
fn width_of(number: f32) -> u32 {
    let may_be_rounded = number > (1 << f32::MANTISSA_DIGITS) as f32;
    let number = if may_be_rounded { number.next_down() } else { number };
    u64::BITS - (number as u64).max(2).leading_zeros()
}

fn share(values: &[f32], is_counted: impl Fn(f32) -> bool) -> f32 {
    values.iter().filter(|&&value| is_counted(value)).count() as f32 / values.len() as f32
}

/// Whether they lie in two clusters that mirror each other at the ends of `range`, as two's
/// complement words do. Zeros may be erasures and the top value a clipped LLR, so neither counts.
fn are_at_both_ends(values: &[f32], range: f32) -> bool {
    let is_top = |value: f32| value + 1.0 == range && value != range;
    let shares_within = |distance: f32| {
        let low = share(values, |value| value > 0.0 && value <= distance);
        let high = share(values, |value| value >= range - distance && !is_top(value));
        (low, high)
    };
    let (low, high) = shares_within(range / 4.0);
    let (lowest, highest) = shares_within(range / 8.0);
    let middle = share(values, |value| value > range / 4.0 && value < 0.75 * range);
    let are_mirrored = (lowest / low - highest / high).abs() < 0.3;
    low.min(high) > 1.0 / 16.0 && middle < (low + high) / 2.0 && are_mirrored
}

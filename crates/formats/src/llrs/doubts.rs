//! Values that were given as LLRs and are none. A positive LLR is a zero bit, so bits and unsigned
//! words would decode to the all-zero codeword without a single failed check.

use wifi_ldpc::Llrs;

use super::{LlrBuffer, LlrFormat};

/// How many of the first values are looked at.
const SAMPLE: usize = 4096;
/// Fewer values than this may have one sign by chance.
const FEWEST: usize = 64;
/// The LLRs of an all-zero codeword are all positive only if their deviation is below about a
/// third of their mean. That of unsigned words is about 0.6 of it.
const WIDEST_SPREAD: f32 = 0.42;
/// Some LLR of the rarer sign is at least this share of a typical one of the other.
const LEAST_REACH: f32 = 0.6;
/// So few LLRs of the other sign are errors, since no useful codeword has so few ones.
const MOST_STRAYS: usize = 3;

/// An error or a hint, if the values seem to be no LLRs. `can_be_negative` is for a format that
/// is signed by definition, in which values of one sign are less suspect.
pub(super) fn check(
    first: &LlrBuffer,
    format: LlrFormat,
    can_be_negative: bool,
) -> Result<Option<String>, String> {
    let values: Vec<f32> = match first.llrs() {
        Llrs::Fixed(llrs) => llrs.iter().take(SAMPLE).map(|&llr| llr.into()).collect(),
        Llrs::Float(llrs) => llrs.iter().take(SAMPLE).copied().collect(),
        _ => return Ok(None),
    };
    let none_negative = values.iter().all(|&value| value >= 0.0);
    let none_positive = values.iter().all(|&value| value <= 0.0);
    if !none_negative && !none_positive || values.iter().all(|&value| value == values[0]) {
        return Ok(None);
    }
    let zeros = count(&values, 0.0);
    let has_many_zeros = zeros > values.len() / 4;
    if zeros + count(&values, 1.0).max(count(&values, -1.0)) == values.len() {
        let doubt = format!(
            "every LLR is 0 or 1, so these look like hard bits: {}",
            how_to_read_bits(format)
        );
        return if has_many_zeros { Err(doubt) } else { Ok(Some(doubt)) };
    }
    if values.len() < FEWEST {
        return Ok(None);
    }
    let largest = values.iter().copied().fold(0.0, f32::max);
    let are_whole = none_negative && values.iter().all(|value| value.fract() == 0.0);
    let is_one_level_with_erasures =
        !has_many_zeros && zeros + count(&values, largest) == values.len();
    if are_whole && !is_one_level_with_erasures && largest <= u64::MAX as f32 {
        let width = width_of(largest);
        let has_both_signs =
            are_saturated(&values, width) || !can_be_negative && lie_on_both_sides(&values, width);
        let could_be_words = spread(&values) > WIDEST_SPREAD
            || has_both_signs && rarer_sign_count(&values, width) > MOST_STRAYS;
        if could_be_words {
            return Err(unsigned_words(largest, width));
        }
    }
    Ok(Some(
        "the LLRs all have one sign: unless all the bits are alike, they are unsigned values or probabilities"
            .into(),
    ))
}

/// The bits that a whole number needs. An `f32` rounds a wide word of all ones up to a power of 2.
fn width_of(number: f32) -> u32 {
    let may_be_rounded = number > (1 << f32::MANTISSA_DIGITS) as f32;
    let number = if may_be_rounded { number.next_down() } else { number };
    u64::BITS - (number as u64).max(1).leading_zeros()
}

fn count(values: &[f32], wanted: f32) -> usize {
    values.iter().filter(|&&value| value == wanted).count()
}

/// The standard deviation over the mean.
fn spread(values: &[f32]) -> f32 {
    let mean = values.iter().sum::<f32>() / values.len() as f32;
    let squares: f32 = values.iter().map(|value| (value - mean).powi(2)).sum();
    (squares / values.len() as f32).sqrt() / mean
}

/// Whether many are the same strong LLR with either sign, such as 31 and 33 in 6 bits.
fn are_saturated(values: &[f32], width: u32) -> bool {
    let range = (width as f32).exp2();
    let positives = values.iter().copied().filter(|&value| value < range / 2.0);
    let strongest = positives.fold(0.0, f32::max);
    let negated = count(values, range - strongest) + count(values, range - strongest - 1.0);
    count(values, strongest) > values.len() / 8 && negated > 0
}

/// Whether they could be LLRs of both signs. In two's complement and in offset binary alike, the
/// signs lie on either side of the middle of the range, and are about as far from it.
fn lie_on_both_sides(values: &[f32], width: u32) -> bool {
    let middle = (width as f32).exp2() / 2.0 - 0.5;
    let mut offsets: Vec<f32> = values.iter().map(|value| value - middle).collect();
    offsets.sort_by(f32::total_cmp);
    let median = offsets[offsets.len() / 2];
    let furthest_opposite = if median > 0.0 { -offsets[0] } else { offsets[offsets.len() - 1] };
    // The value for an LLR of 0 is half a unit from the middle, on either side.
    furthest_opposite + 0.5 >= LEAST_REACH * median.abs()
}

/// How many would have the rarer sign, if they were words of that width.
fn rarer_sign_count(values: &[f32], width: u32) -> usize {
    let top_bit = (width as f32).exp2() / 2.0;
    let with_top_bit = values.iter().filter(|&&value| value >= top_bit).count();
    with_top_bit.min(values.len() - with_top_bit)
}

fn unsigned_words(largest: f32, width: u32) -> String {
    format!(
        "the LLRs are whole numbers up to {largest} and none is negative, so they look like \
         unsigned words: for two's complement use --llr-bits {}, and from offset binary \
         subtract {} first; if all the bits are really zero, add --trust-llrs",
        width.max(2),
        1u64 << (width - 1)
    )
}

fn how_to_read_bits(format: LlrFormat) -> &'static str {
    match format {
        LlrFormat::Text | LlrFormat::Npy | LlrFormat::Mat => "use --from bits",
        LlrFormat::I8 => "use --from unpacked",
        LlrFormat::Memory(_) => "use --from hex --word-bits 1",
        _ => "write 1 - 2 * bit for each",
    }
}

//! Which type raw bytes seem to have. That is a guess, so it serves only to give advice, and to
//! refuse a type that the bytes plainly do not have.

use crate::numbers::Element;

/// The ones that show unpacked bits. A codeword that is not all zeros has more.
const FEWEST_ONES: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RawLlrs {
    F32,
    /// Pairs of `f32` whose second is much the smaller, as in BPSK with noise.
    Complex,
    F64,
    I16,
    Unknown,
}

pub(super) fn is_unpacked(bytes: &[u8]) -> bool {
    let ones = bytes.iter().filter(|&&byte| byte == 1).count();
    ones >= FEWEST_ONES && bytes.iter().all(|&byte| byte <= 1)
}

pub(crate) fn raw_llrs(bytes: &[u8]) -> RawLlrs {
    // A kibibyte is enough to tell, and this runs before every decoding.
    let bytes = &bytes[..bytes.len().min(1024)];
    let floats = magnitudes(bytes, Element::F32);
    let [first_of_pairs, second_of_pairs] = sums_of_pairs(&floats);
    // A double that is a whole number is a zero and a plausible f32.
    if are_plausible(&floats) && first_of_pairs > 0.0 {
        if second_of_pairs < 0.6 * first_of_pairs { RawLlrs::Complex } else { RawLlrs::F32 }
    } else if are_plausible(&magnitudes(bytes, Element::F64)) {
        RawLlrs::F64
    } else if is_i16(bytes) {
        RawLlrs::I16
    } else {
        RawLlrs::Unknown
    }
}

fn magnitudes(bytes: &[u8], element: Element) -> Vec<f64> {
    bytes.chunks_exact(element.size).map(|number| element.value(number).abs()).collect()
}

fn sums_of_pairs(magnitudes: &[f64]) -> [f64; 2] {
    [0, 1]
        .map(|first| magnitudes.iter().skip(first).step_by(2).filter(|each| each.is_finite()).sum())
}

/// Whether nearly all have the magnitude of an LLR. The bytes of another type give any exponent.
fn are_plausible(magnitudes: &[f64]) -> bool {
    let telling = magnitudes.iter().filter(|&&each| each != 0.0 && each != f64::INFINITY);
    let plausible = telling.clone().filter(|each| (1e-6..1e6).contains(*each)).count();
    plausible >= 32 && plausible * 100 >= telling.count() * 95
}

/// Whether every second byte is small, as the top bytes of 16-bit LLRs are, and some are negative.
fn is_i16(bytes: &[u8]) -> bool {
    let [low, high] = sums_of_pairs(&magnitudes(bytes, Element::I8));
    let any_negative = bytes.iter().skip(1).step_by(2).any(|&byte| byte == 0xff);
    bytes.len() >= 128 && any_negative && 8.0 * high < low
}

//! Whether a codeword fits the LLRs too well for chance.
//!
//! Take each LLR, at some scale, as the odds on its bit. The *evidence* for a word is then the
//! sum over its bits of log2(2 × the chance of that bit). If the LLRs' signs are pure noise,
//! 2^evidence has a mean of 1 for any word. So the chance that any of the 2^k codewords has
//! k + t bits of evidence is at most 2^-t, whatever the scale and however hard the search.
//!
//! A certain bit gives one bit of evidence, and an erased bit none, so shortening and puncturing
//! need no special case. The true scale is unknown, so the one that suits the word best is taken.

use wifi_ldpc_decoder::LLR_LIMIT;

use crate::received::{Received, is_certain};

/// The t above: the bits of evidence, beyond k, that make a codeword plausible.
const MARGIN: i32 = 12;

/// Evidence is counted in this many parts of a bit.
const ONE_BIT: i32 = 1024;

/// Log-odds, to base 2, are counted in this many parts of a bit.
const STEPS_PER_BIT: usize = 16;

/// The scales tried, in steps for each unit of an LLR. True LLRs have about 6, and the automatic
/// scale makes those of a heavily punctured word three times as large.
const SCALES: [usize; 10] = [1, 2, 3, 4, 5, 6, 7, 9, 12, 16];

/// For each log-odds x, log2(1 + 2^-x): by how much a bit's evidence falls short of a whole bit
/// when it agrees with its LLR. When it does not, it falls short by x more.
const SHORTFALL: [u16; 12 * STEPS_PER_BIT] = {
    /// 2^(-1 / STEPS_PER_BIT).
    const STEP_RATIO: f64 = 0.957_603_280_698_573_7;
    let mut table = [0; _];
    let mut odds = 1.0;
    let mut step = 0;
    while step < table.len() {
        table[step] = (log2_of_one_plus(odds) * ONE_BIT as f64 + 0.5) as u16;
        odds *= STEP_RATIO;
        step += 1;
    }
    table
};

/// For x from 0 to 1, by the series of 2 atanh(x / (2 + x)), as `core` has no logarithm.
const fn log2_of_one_plus(x: f64) -> f64 {
    let t = x / (2.0 + x);
    let square = t * t;
    let series = 1.0 + square * (1.0 / 3.0 + square * (1.0 / 5.0 + square / 7.0));
    2.0 * t * series * core::f64::consts::LOG2_E
}

/// Whether a codeword at this [distance](Received::distance) has the evidence that it needs.
pub(crate) fn is_plausible(received: &Received, distance: u32) -> bool {
    evidence(received, distance) >= (received.code.k() as i32 + MARGIN) * ONE_BIT
}

/// The evidence for any word at this distance, at the best of the scales.
fn evidence(received: &Received, distance: u32) -> i32 {
    let mut counts = [0; LLR_LIMIT as usize + 1];
    for llr in received.llrs().iter().filter(|&&llr| !is_certain(llr)) {
        counts[usize::from(llr.unsigned_abs())] += 1;
    }
    let mut least_shortfall = i32::MAX;
    for scale in SCALES {
        let mut shortfall = distance as i32 * scale as i32 * (ONE_BIT / STEPS_PER_BIT as i32);
        for (count, &each) in counts.iter().zip(SHORTFALL.iter().step_by(scale)) {
            shortfall += count * i32::from(each);
        }
        least_shortfall = least_shortfall.min(shortfall);
    }
    received.code.n() as i32 * ONE_BIT - least_shortfall
}

#[cfg(test)]
mod tests {
    extern crate std;
    use std::vec::Vec;

    use wifi_ldpc_decoder::{Backend, Llrs};
    use wifi_ldpc_tables::Code;

    use super::*;
    use crate::word::Word;

    #[test]
    fn the_evidence_is_that_of_its_definition() {
        for &code in Code::ALL {
            let mut llrs: Vec<f32> =
                (0..code.n()).map(|bit| (bit * 37 % 101) as f32 - 6.0).collect();
            llrs[40..90].fill(f32::INFINITY);
            llrs[600..].fill(0.0);
            let received = Received::new(code, Llrs::Float(&llrs), Backend::best()).unwrap();
            let bit_evidence = |llr: i8, scale: usize| {
                let log_odds = f64::from(llr) * scale as f64 / STEPS_PER_BIT as f64;
                if is_certain(llr) { 1.0 } else { (2.0 / (1.0 + (-log_odds).exp2())).log2() }
            };
            let at = |scale| received.llrs().iter().map(|&llr| bit_evidence(llr, scale)).sum();
            let expected = SCALES.into_iter().map(at).fold(f64::MIN, f64::max);

            let distance = received.distance(&Word::ZERO).unwrap();
            let actual = f64::from(evidence(&received, distance)) / f64::from(ONE_BIT);
            assert!((actual - expected).abs() < 0.25, "{code}: {actual} for {expected}");
        }
    }

    #[test]
    fn a_perfect_match_needs_twelve_bits_more_than_the_payload() {
        let code = Code::ALL[0];
        for (known, expected) in [(code.k() + 11, false), (code.k() + 12, true)] {
            let mut llrs = [0.0; 648];
            llrs[..known].fill(f32::INFINITY);
            let received = Received::new(code, Llrs::Float(&llrs), Backend::best()).unwrap();
            assert_eq!(is_plausible(&received, 0), expected);
        }
    }
}

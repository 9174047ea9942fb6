//! The stop halfway through an iteration, which the receiver from points asks for.

mod support;

use support::*;
use wifi_ldpc_decoder::stream::{Output, Pieces, Stream};
use wifi_ldpc_decoder::{Config, Correction, Decode, DecodeError, Llrs, Outcome};
use wifi_ldpc_lifting::LiftedMatrix;
use wifi_ldpc_tables::Code;

/// Codewords that may stop halfway. Even ones get their posteriors, and odd ones their bits.
struct Words {
    llrs: Vec<Vec<i8>>,
    posteriors: Vec<Vec<i8>>,
    rows: Vec<Vec<u8>>,
    outcomes: Vec<Outcome>,
}

impl Words {
    fn new(code: Code, llrs: Vec<Vec<i8>>) -> Self {
        let count = llrs.len();
        let posteriors = vec![vec![0; code.n()]; count];
        let rows = vec![vec![0; code.codeword_bytes()]; count];
        Self { llrs, posteriors, rows, outcomes: vec![Outcome::default(); count] }
    }
}

impl Stream for Words {
    fn is_ready(&self, index: usize) -> bool {
        index < self.llrs.len()
    }

    fn has_several(&self) -> bool {
        true
    }

    fn may_stop_halfway(&self) -> bool {
        true
    }

    fn pieces(&mut self, index: usize) -> Result<Pieces<'_>, DecodeError> {
        Ok(Pieces::whole(Llrs::Marked(&self.llrs[index])))
    }

    fn following(&self, _: usize) -> Llrs<'_> {
        Llrs::Fixed(&[])
    }

    fn output(&mut self, index: usize, _: bool) -> Output<'_> {
        if index.is_multiple_of(2) {
            Output::Soft(&mut self.posteriors[index])
        } else {
            Output::Codeword(&mut self.rows[index])
        }
    }

    fn finished(&mut self, index: usize, outcome: Outcome) {
        self.outcomes[index] = outcome;
    }
}

/// From below the threshold to far above it. A third have certain bits, and a few of those are wrong.
fn received(code: Code, seed: u64) -> Vec<i8> {
    let word = random_codeword(code, seed);
    let margin_db = (seed % 7) as f32 * 0.7 - 0.7;
    let mut llrs: Vec<i8> =
        fixed(&noisy(code, &word, margin_db, seed)).iter().map(|&llr| llr.clamp(-60, 60)).collect();
    if seed.is_multiple_of(3) {
        llrs[100..200].copy_from_slice(&signed(&word, 127)[100..200]);
    }
    if seed.is_multiple_of(9) {
        llrs[150] = -llrs[150];
    }
    llrs
}

/// Checks every back end against the naive decoder, and counts the codewords that stopped halfway.
fn check(code: Code, config: Config, tested_check: Option<usize>) -> usize {
    let llrs: Vec<_> = (0..42).map(|seed| received(code, seed)).collect();
    let matrix = LiftedMatrix::of(code);
    let expected: Vec<_> = llrs
        .iter()
        .map(|llrs| naive_with_test_before(tested_check, matrix, config, llrs, true))
        .collect();
    for mut decoder in decoders(code, config) {
        let mut words = Words::new(code, llrs.clone());
        decoder.decode_stream(code, &mut words).unwrap();
        for (index, (posteriors, converged, iterations, unsatisfied)) in expected.iter().enumerate()
        {
            let outcome = words.outcomes[index];
            assert_eq!(
                (outcome.converged, outcome.iterations, outcome.unsatisfied_checks),
                (*converged, *iterations, *unsatisfied),
                "{index} on {decoder:?}"
            );
            if index.is_multiple_of(2) {
                assert_eq!(&words.posteriors[index], posteriors, "{index} on {decoder:?}");
            } else {
                let bits: Word = posteriors.iter().map(|&llr| llr < 0).collect();
                assert_eq!(words.rows[index], bits.as_raw_slice(), "{index} on {decoder:?}");
            }
        }
    }
    llrs.iter()
        .zip(expected)
        .filter(|(llrs, result)| naive(code, config, llrs, true) != *result)
        .count()
}

#[test]
fn the_longest_code_of_the_highest_rate_stops_after_two_of_its_four_layers() {
    let code = Code::find(1944, "5/6").unwrap();
    for correction in [Correction::default(), Correction::Normalised(13)] {
        let config = Config::default().with_correction(correction);
        assert!(check(code, config, Some(2 * 81)) >= 8);
        check(code, config.with_max_iterations(1), Some(2 * 81));
        check(code, config.with_max_iterations(3).with_early_stop(false), None);
    }
}

#[test]
fn other_codes_finish_their_iterations() {
    for (n, rate) in [(648, "5/6"), (1296, "5/6"), (1944, "3/4")] {
        check(Code::find(n, rate).unwrap(), Config::default(), None);
    }
}

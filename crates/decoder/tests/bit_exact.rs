//! Every back end against the naive decoder, and batches against single calls.

mod support;

use bitvec::prelude::*;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rand::RngExt;
use support::*;
use wifi_ldpc_decoder::{Config, Decoder, Llrs, Outcome};
use wifi_ldpc_lifting::LiftedMatrix;
use wifi_ldpc_tables::Code;

fn assert_matches_naive(code: Code, config: Config, llrs: &[i8], marked: bool) {
    let (posteriors, converged, iterations, unsatisfied) = naive(code, config, llrs, marked);
    let hard: Word = posteriors.iter().map(|&llr| llr < 0).collect();
    let input = if marked { Llrs::Marked(llrs) } else { Llrs::Fixed(llrs) };
    for mut decoder in decoders(code, config) {
        for length in [code.k(), code.n()] {
            let (mut soft, mut bits) = (vec![0; length], Word::repeat(true, length));
            let outcome = decoder.decode_soft(input, &mut soft).unwrap();
            assert_eq!(soft, posteriors[..length], "{decoder:?}");
            assert_eq!(
                (outcome.converged, outcome.iterations, outcome.unsatisfied_checks),
                (converged, iterations, unsatisfied),
                "{decoder:?}"
            );
            assert_eq!(decoder.decode(input, &mut bits), Ok(outcome));
            assert_eq!(bits, hard[..length], "{decoder:?}");
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 24, rng_seed: RngSeed::Fixed(2), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn arbitrary_input(llrs in prop::collection::vec(any::<i8>(), 1944), config in any_config(), marked in any::<bool>()) {
        for &code in Code::ALL {
            assert_matches_naive(code, config, &llrs[..code.n()], marked);
        }
    }

    #[test]
    fn noisy_codewords(seed in any::<u64>(), margin in -0.5..4f32, config in any_config()) {
        for &code in Code::ALL {
            assert_matches_naive(code, config, &fixed(&noisy(code, &random_codeword(code, seed), margin, seed)), false);
        }
    }

    #[test]
    fn saturated_codewords_with_errors(seed in any::<u64>(), errors in 0..60usize, config in any_config(), marked in any::<bool>()) {
        for &code in Code::ALL {
            let (mut llrs, mut rng) = (signed(&random_codeword(code, seed), 126i8), rng(seed));
            for _ in 0..errors {
                llrs[rng.random_range(0..code.n())] = [-128, -127, -60, 0, 60, 127][rng.random_range(0..6)];
            }
            assert_matches_naive(code, config, &llrs, marked);
        }
    }
}

#[test]
fn a_batch_equals_one_codeword_a_call_on_a_new_decoder() {
    for (&code, count) in Code::ALL
        .iter()
        .zip([0, 1, 2, 3, 5, 9].into_iter().cycle())
        .chain(Code::ALL.iter().zip([23; 12]))
    {
        let word =
            |seed: u64| noisy(code, &random_codeword(code, seed), (seed % 5) as f32 - 1.0, seed);
        let floats: Vec<f32> = (0..count as u64).flat_map(word).collect();
        let (fixed, hard) = (fixed(&floats), floats.iter().map(|&llr| llr < 0.0).collect::<Word>());
        for mut decoder in decoders(code, Config::default()) {
            for (llrs, length) in [
                (Llrs::Float(&floats), code.k()),
                (Llrs::Fixed(&fixed), code.n()),
                (Llrs::Hard(&hard), code.k()),
            ] {
                let (mut rows, mut outcomes) =
                    (vec![0xff; count * length.div_ceil(8)], vec![Outcome::default(); count]);
                decoder.decode_batch(llrs, &mut rows, &mut outcomes).unwrap();
                for (index, row) in rows.chunks(length.div_ceil(8)).enumerate() {
                    let mut alone = vec![0; row.len()];
                    let llrs = llrs.get(index * code.n()..(index + 1) * code.n()).unwrap();
                    let outcome =
                        Decoder::new(code).decode(llrs, &mut alone.view_bits_mut()[..length]);
                    assert_eq!((row, Ok(outcomes[index])), (&alone[..], outcome), "{decoder:?}");
                }
            }
        }
    }
}

#[test]
fn a_decoder_that_changes_code_behaves_as_a_new_one() {
    for mut decoder in decoders(Code::ALL[0], Config::default()) {
        for (seed, &code) in Code::ALL.iter().chain(Code::ALL.iter().rev()).enumerate() {
            let llrs = fixed(&noisy(code, &random_codeword(code, 1), 0.0, seed as u64));
            let mut soft = vec![0; code.n()];
            decoder.set_code(code).unwrap();
            let _ = decoder.decode_soft(&llrs[..], &mut soft).unwrap();
            assert_eq!(soft, naive(code, Config::default(), &llrs, false).0, "{decoder:?}");
        }
    }
}

/// A word that fails `check` alone. The parity columns are solved as the encoder would.
fn word_failing(code: Code, rows: &[Vec<usize>], check: usize) -> Word {
    let (k, z) = (code.k(), code.z());
    let mut word = Word::repeat(false, code.n());
    word.set(k + check % z, true);
    for (index, row) in rows.iter().enumerate().take(code.m() - z) {
        let sum = row.iter().fold(index == check, |sum, &column| sum ^ word[column]);
        word.set(k + z + index, sum);
    }
    word
}

#[test]
fn each_back_end_sees_each_single_violated_check() {
    for &code in Code::ALL {
        let rows: Vec<Vec<usize>> = LiftedMatrix::of(code).rows().map(Iterator::collect).collect();
        let mut decoders: Vec<_> =
            decoders(code, Config::default().with_max_iterations(0)).collect();
        for check in 0..code.m() {
            let word = word_failing(code, &rows, check);
            let failing =
                |row: &Vec<usize>| row.iter().fold(false, |sum, &column| sum ^ word[column]);
            assert!(rows.iter().enumerate().all(|(index, row)| failing(row) == (index == check)));
            for decoder in &mut decoders {
                let outcome =
                    decoder.decode(word.as_bitslice(), &mut Word::repeat(false, code.k())).unwrap();
                assert_eq!(
                    (outcome.converged, outcome.unsatisfied_checks),
                    (false, 1),
                    "{decoder:?} {check}"
                );
            }
        }
    }
}

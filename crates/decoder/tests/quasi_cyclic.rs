//! The table-driven decoder on every back end, against the naive decoder and against `Decoder`.

mod support;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rand::RngExt;
use rand::seq::SliceRandom;
use support::*;
use wifi_ldpc_decoder::{
    Backend, Config, DecodeError, Decoder, Llrs, Outcome, QcDecoder, qc_memory_size,
};
use wifi_ldpc_lifting::LiftedMatrix;
use wifi_ldpc_tables::{Code, QcCode};

/// A decoder on each back end, in memory that is just large enough and full of rubbish.
fn qc_decoders<Shift: Copy + Into<i64>>(
    matrix: LiftedMatrix<'_, Shift>,
    config: Config,
) -> impl Iterator<Item = QcDecoder<Vec<i8>>> {
    Backend::available().map(move |backend| {
        let memory = vec![-77; qc_memory_size(matrix).unwrap()];
        QcDecoder::new(matrix, config.with_backend(backend), memory).unwrap()
    })
}

/// Rows of any degree from 0 to 32, with shifts that are not reduced.
fn random_shifts(rows: usize, columns: usize, seed: u64) -> Vec<i16> {
    let mut rng = rng(seed);
    let mut shifts = Vec::new();
    for _ in 0..rows {
        let degree = rng.random_range(0..=columns.min(32));
        let mut row: Vec<i16> = (0..degree).map(|_| rng.random_range(0..2000)).collect();
        row.resize(columns, -1);
        row.shuffle(&mut rng);
        shifts.extend(row);
    }
    shifts
}

/// Three words: noisy zeros that mostly converge, worse ones with extremes, and arbitrary bytes.
fn random_words(n: usize, seed: u64) -> Vec<i8> {
    let mut rng = rng(seed);
    let mut llrs: Vec<i8> = (0..n).map(|_| rng.random_range(-2..40)).collect();
    llrs.extend((0..n).map(|_| [-128, -9, 0, 7, 30, 61, 127][rng.random_range(0..7)]));
    llrs.extend((0..n).map(|_| rng.random::<i8>()));
    llrs
}

fn assert_matches_naive<Shift: Copy + Into<i64>>(
    matrix: LiftedMatrix<'_, Shift>,
    config: Config,
    marked: bool,
    seed: u64,
) {
    let n = matrix.column_count();
    let words = random_words(n, seed);
    let input = if marked { Llrs::Marked(&words) } else { Llrs::Fixed(&words) };
    let expected: Vec<_> =
        words.chunks(n).map(|llrs| naive_on(matrix, config, llrs, marked)).collect();
    for mut decoder in qc_decoders(matrix, config) {
        let mut rows = vec![0xff; 3 * n.div_ceil(8)];
        let mut outcomes = [Outcome::default(); 3];
        decoder.decode_batch(input, &mut rows, &mut outcomes).unwrap();
        for (index, (posteriors, converged, iterations, unsatisfied)) in expected.iter().enumerate()
        {
            let llrs = input.get(index * n..(index + 1) * n).unwrap();
            let mut soft = vec![0; n];
            let outcome = decoder.decode_soft(llrs, &mut soft).unwrap();
            assert!(&soft == posteriors, "{decoder:?}");
            assert_eq!(
                (outcome.converged, outcome.iterations, outcome.unsatisfied_checks),
                (*converged, *iterations, *unsatisfied),
                "{decoder:?}"
            );
            assert_eq!(outcomes[index], outcome);

            let mut hard: Word = posteriors.iter().map(|&llr| llr < 0).collect();
            let mut payload = Word::repeat(true, decoder.k());
            assert_eq!(decoder.decode(llrs, &mut payload), Ok(outcome));
            assert!(payload == hard[..decoder.k()], "{decoder:?}");
            hard.set_uninitialized(false);
            assert!(rows.chunks(n.div_ceil(8)).nth(index) == Some(hard.as_raw_slice()));
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 40, rng_seed: RngSeed::Fixed(3), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn random_matrices(z in 1..=512usize, rows in 1..9usize, columns in 1..40usize, config in any_config(), marked in any::<bool>(), seed in any::<u64>()) {
        let shifts = random_shifts(rows, columns, seed);
        assert_matches_naive(LiftedMatrix::new(&shifts, columns, z).unwrap(), config, marked, seed);
    }

    #[test]
    fn tall_and_sparse_matrices(z in 1..40usize, rows in 9..80usize, columns in 1..90usize, config in any_config(), seed in any::<u64>()) {
        let mut rng = rng(seed);
        let shifts: Vec<i16> = (0..rows * columns).map(|_| if rng.random_ratio(1, 14) { rng.random_range(0..40) } else { -1 }).collect();
        assert_matches_naive(LiftedMatrix::new(&shifts, columns, z).unwrap(), config, false, seed);
    }
}

#[test]
fn every_small_z_and_the_largest() {
    let config = Config::default().with_max_iterations(3);
    for z in (1..=66).chain([511, 512]) {
        let shifts = random_shifts(4, 9, z as u64);
        assert_matches_naive(LiftedMatrix::new(&shifts, 9, z).unwrap(), config, z % 2 == 0, 1);
    }
}

#[test]
fn every_degree() {
    for degree in 1..=32 {
        let shifts: Vec<i16> = (0..2 * degree).map(|cell| cell * cell).collect();
        let matrix = LiftedMatrix::new(&shifts, degree as usize, 37).unwrap();
        assert_matches_naive(matrix, Config::default().with_max_iterations(3), false, 2);
    }
}

#[test]
fn the_named_codes() {
    for &code in QcCode::ALL {
        assert_matches_naive(
            LiftedMatrix::of_qc(code),
            Config::default().with_max_iterations(4),
            true,
            3,
        );
    }
}

#[test]
fn on_the_12_codes_it_equals_decoder_for_every_kind_of_input() {
    for &code in Code::ALL {
        let word =
            |seed: u64| noisy(code, &random_codeword(code, seed), (seed % 4) as f32 - 1.0, seed);
        let mut floats: Vec<f32> = (0..8).flat_map(word).collect();
        floats[code.n() + 5] = f32::INFINITY;
        let fixed = fixed(&floats);
        let hard: Word = floats.iter().map(|&llr| llr < 0.0).collect();
        for llrs in
            [Llrs::Float(&floats), Llrs::Fixed(&fixed), Llrs::Marked(&fixed), Llrs::Hard(&hard)]
        {
            let blank = (vec![0xff; 8 * code.payload_bytes()], [Outcome::default(); 8]);
            let mut expected = blank.clone();
            Decoder::new(code).decode_batch(llrs, &mut expected.0, &mut expected.1).unwrap();
            for mut decoder in qc_decoders(LiftedMatrix::of(code), Config::default()) {
                let mut actual = blank.clone();
                decoder.decode_batch(llrs, &mut actual.0, &mut actual.1).unwrap();
                assert_eq!(actual, expected, "{decoder:?}");
            }
        }
    }
}

#[test]
fn a_clone_in_memory_of_another_alignment_decodes_alike() {
    let matrix = LiftedMatrix::of_qc(QcCode::N672R58);
    let llrs = &random_words(672, 4)[672..1344];
    let expected = naive_on(matrix, Config::default(), llrs, false).0;
    let original = QcDecoder::new(matrix, Config::default(), [0; 40_001]).unwrap();
    for mut decoder in vec![original; 9] {
        let mut soft = vec![0; 672];
        let _ = decoder.decode_soft(llrs, &mut soft).unwrap();
        assert_eq!(soft, expected);
    }
}

#[test]
fn information_columns_decide_which_bits_must_be_decided() {
    let matrix = LiftedMatrix::new(&[0, 0, 0, 0], 4, 1).unwrap();
    let config = Config::default().with_max_iterations(0);
    for mut decoder in qc_decoders(matrix, config) {
        assert!(decoder.decode_soft(&[9i8, 9, 9, 0], &mut [0; 3]).unwrap().converged);
        let mut decoder = decoder.with_information_columns(9);
        assert!(decoder.decode_soft(&[9i8, 9, 9, 0], &mut [0; 4]).unwrap().undecided);
    }
}

#[test]
fn misuse_is_an_error() {
    let size =
        |columns, z| qc_memory_size(LiftedMatrix::new(&[0; 33][..columns], columns, z).unwrap());
    assert_eq!(size(32, 513), Err(DecodeError::BlockSize(513)));
    assert_eq!(size(33, 512), Err(DecodeError::RowBlocks { row: 0, blocks: 33 }));
    let huge = LiftedMatrix::new(&[-1; 1 << 18], 1 << 18, 512).unwrap();
    assert_eq!(qc_memory_size(huge), Err(DecodeError::MatrixSize));

    let matrix = LiftedMatrix::of_qc(QcCode::N672R12);
    let expected = qc_memory_size(matrix).unwrap();
    let error = QcDecoder::new(matrix, Config::default(), vec![0; expected - 1]).err();
    assert_eq!(error, Some(DecodeError::Memory { expected, actual: expected - 1 }));

    let mut decoder = qc_decoders(matrix, Config::default()).next().unwrap();
    let error = decoder.decode_soft(&[1i8; 671], &mut [0; 672]);
    assert_eq!(error, Err(DecodeError::LlrCount { expected: 672, actual: 671 }));
    let error = decoder.decode_soft(&[1i8; 672], &mut [0; 335]);
    assert_eq!(error, Err(DecodeError::QcOutput { payloads: 336, codewords: 672, actual: 335 }));
    let mut floats = [1.0f32; 2 * 672];
    floats[700] = f32::NAN;
    let error = decoder.decode_batch(&floats, &mut [0; 84], &mut [Outcome::default(); 2]);
    assert_eq!(error, Err(DecodeError::NotANumber { index: 700 }));
}

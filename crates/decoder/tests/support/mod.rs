//! Test inputs, and a naive decoder that is a transcription of docs/fixed-point.md.
#![allow(dead_code, unreachable_pub)]

use bitvec::prelude::*;
use proptest::prelude::{Just, Strategy, any, prop_oneof};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use wifi_ldpc_decoder::{Backend, Config, Correction, Decoder};
use wifi_ldpc_encoder::Encoder;
use wifi_ldpc_lifting::LiftedMatrix;
use wifi_ldpc_tables::Code;

pub type Word = BitVec<u8, Lsb0>;

pub fn rng(seed: u64) -> Xoshiro256PlusPlus {
    Xoshiro256PlusPlus::seed_from_u64(seed)
}

pub fn random_codeword(code: Code, seed: u64) -> Word {
    let mut rng = rng(seed);
    let payload: Word = (0..code.k()).map(|_| rng.random::<bool>()).collect();
    let mut codeword = Word::repeat(false, code.n());
    Encoder::new(code).encode(&payload, &mut codeword).unwrap();
    codeword
}

pub fn signed<T: Copy + std::ops::Neg<Output = T>>(word: &Word, size: T) -> Vec<T> {
    word.iter().map(|bit| if *bit { -size } else { size }).collect()
}

/// True LLRs, `margin_db` from about where the code's waterfall is.
pub fn noisy(code: Code, word: &Word, margin_db: f32, seed: u64) -> Vec<f32> {
    let rate = code.k() as f32 / code.n() as f32;
    let mean = 4.0 * rate * 10f32.powf((6.0 * rate - 1.5 + margin_db) / 10.0);
    let mut rng = rng(seed ^ 0xffff);
    let mut gaussian = || (0..12).map(|_| rng.random::<f32>()).sum::<f32>() - 6.0;
    signed(word, mean).iter().map(|llr| llr + (2.0 * mean).sqrt() * gaussian()).collect()
}

pub fn fixed(llrs: &[f32]) -> Vec<i8> {
    llrs.iter().map(|llr| (4.0 * llr).round() as i8).collect()
}

/// A decoder on each back end that this CPU has.
pub fn decoders(code: Code, config: Config) -> impl Iterator<Item = Decoder> {
    Backend::available()
        .map(move |backend| Decoder::with_config(code, config.with_backend(backend)).unwrap())
}

/// The posteriors, whether it converged, the iterations and the unsatisfied checks.
pub fn naive(code: Code, config: Config, llrs: &[i8], marked: bool) -> (Vec<i8>, bool, u16, u16) {
    naive_on(LiftedMatrix::of(code), config, llrs, marked)
}

/// The same for any matrix.
pub fn naive_on<Shift: Copy + Into<i64>>(
    matrix: LiftedMatrix<'_, Shift>,
    config: Config,
    llrs: &[i8],
    marked: bool,
) -> (Vec<i8>, bool, u16, u16) {
    naive_with_test_before(None, matrix, config, llrs, marked)
}

/// The same, where early stop also tests the word before one `check` of each iteration.
pub fn naive_with_test_before<Shift: Copy + Into<i64>>(
    check: Option<usize>,
    matrix: LiftedMatrix<'_, Shift>,
    config: Config,
    llrs: &[i8],
    marked: bool,
) -> (Vec<i8>, bool, u16, u16) {
    let rows: Vec<Vec<usize>> = matrix.rows().map(Iterator::collect).collect();
    let n = matrix.column_count();
    let k = n.saturating_sub(matrix.row_count());
    let certain = |llr: i8| marked && i32::from(llr).abs() >= 127;
    let start: Vec<i8> = llrs
        .iter()
        .map(|&llr| if certain(llr) { llr.max(-127) } else { llr.clamp(-60, 60) })
        .collect();
    let failing = |p: &[i8]| {
        rows.iter().filter(|row| row.iter().filter(|&&v| p[v] < 0).count() % 2 == 1).count() as u16
    };
    let done = |p: &[i8]| failing(p) == 0 && !p[..k].contains(&0);

    let mut p = start.clone();
    let mut r: Vec<Vec<i8>> = rows.iter().map(|row| vec![0; row.len()]).collect();
    let mut iterations = 0;
    while iterations < config.max_iterations && !(config.early_stop && done(&p)) {
        iterations += 1;
        for (index, (row, r)) in rows.iter().zip(&mut r).enumerate() {
            if config.early_stop && check == Some(index) && done(&p) {
                break;
            }
            let q: Vec<i8> = row.iter().zip(&*r).map(|(&v, &r)| p[v].saturating_sub(r)).collect();
            let odd = q.iter().filter(|&&q| q < 0).count() % 2 == 1;
            for (j, &v) in row.iter().enumerate() {
                let least = (0..q.len())
                    .filter(|&i| i != j)
                    .map(|i| i32::from(q[i]).abs())
                    .min()
                    .unwrap_or(128);
                let size = match config.correction {
                    Correction::Offset(offset) => least - i32::from(offset),
                    Correction::Normalised(factor) => (least * i32::from(factor) + 8) / 16,
                    _ => unreachable!(),
                }
                .clamp(0, 31) as i8;
                r[j] = match (q[j], odd) {
                    (127, false) | (-128, true) => 0,
                    (q, odd) if (q < 0) != odd => -size,
                    _ => size,
                };
                p[v] = q[j].saturating_add(r[j]);
            }
        }
    }
    let mut converged = done(&p);
    for v in (0..n).filter(|&v| certain(llrs[v])) {
        if (p[v] < 0) != (start[v] < 0) {
            (p[v], converged) = (start[v], false);
        }
    }
    let unsatisfied = failing(&p);
    (p, converged, iterations, unsatisfied)
}

pub fn any_config() -> impl Strategy<Value = Config> {
    let correction = prop_oneof![
        Just(Correction::default()),
        (0..=15u8).prop_map(Correction::Offset),
        (1..=16u8).prop_map(Correction::Normalised)
    ];
    (0..12u16, any::<bool>(), correction).prop_map(|(iterations, early_stop, correction)| {
        Config::default()
            .with_max_iterations(iterations)
            .with_early_stop(early_stop)
            .with_correction(correction)
    })
}

//! The quantiser of every back end against a transcription of docs/fixed-point.md.

mod support;

use rand::RngExt;
use support::*;
use wifi_ldpc_decoder::{Backend, Config, Llrs, QcDecoder, qc_memory_size};
use wifi_ldpc_lifting::LiftedMatrix;

/// The quantised LLRs, and how many were clipped.
fn naive_quantiser(llrs: &[f32], checks: usize) -> (Vec<i8>, u16) {
    const INFINITY: u32 = 0x7f8;
    let mut keys: Vec<u32> = llrs.iter().map(|llr| llr.abs().to_bits() >> 20).collect();
    keys.sort_unstable();
    let zeros = keys.iter().filter(|&&key| key == 0).count();
    let largest_finite = keys.iter().rfind(|&&key| key < INFINITY).unwrap_or(&0);
    let key = keys
        .get(checks.max(zeros + 1) - 1)
        .filter(|&&key| key < INFINITY)
        .unwrap_or(largest_finite);
    let middle = f32::from_bits(key << 20 | 1 << 19);
    let scale =
        (13.0 / (1.0 - 0.7 * (zeros.min(checks) as f32 / checks as f32)) / middle).min(f32::MAX);

    let rounded = |llr: f32| (llr * scale).round_ties_even();
    let quantised = |&llr: &f32| {
        if llr.is_infinite() {
            127f32.copysign(llr) as i8
        } else {
            rounded(llr).clamp(-60.0, 60.0) as i8
        }
    };
    let clipped = llrs.iter().filter(|&&llr| llr.is_finite() && rounded(llr).abs() > 60.0).count();
    (llrs.iter().map(quantised).collect(), clipped as u16)
}

/// LLRs of one overall size, of which a share are replaced by one odd value.
fn random_llrs(n: usize, seed: u64) -> Vec<f32> {
    let mut rng = rng(seed);
    let size = [1.0, 1.07, 1.3, 0.4, 50.0, 1e-30, 1e30, 1e-42][rng.random_range(0..8)];
    let odd_one = [0.0, f32::INFINITY, f32::MAX, 1e-44, 40.0 * size][rng.random_range(0..5)];
    let share = [0.0, 0.0, 0.01, 0.3, 0.9, 1.0][rng.random_range(0..6)];
    let llr = |_| {
        let llr = if rng.random_bool(share) { odd_one } else { size * rng.random::<f32>().powi(3) };
        if rng.random() { llr } else { -llr }
    };
    (0..n).map(llr).collect()
}

/// With no iteration, the posteriors are the quantiser's output.
#[test]
fn any_length_and_any_history_give_the_documented_result() {
    // Lengths on each side of a vector's, and of the most that the passes' counts can hold.
    let short = [(3, 1), (5, 3), (4, 8), (3, 11), (7, 9), (8, 8), (5, 13)];
    let long = [(24, 27), (5, 409), (16, 252), (15, 269), (17, 241)];
    for (columns, z) in short.into_iter().chain(long) {
        let shifts = vec![0; columns];
        let matrix = LiftedMatrix::new(&shifts, columns, z).unwrap();
        let n = columns * z;
        for backend in Backend::available() {
            let config = Config::default().with_max_iterations(0).with_backend(backend);
            let mut decoder =
                QcDecoder::new(matrix, config, vec![0; qc_memory_size(matrix).unwrap()]).unwrap();
            for seed in 0..120 {
                let floats = random_llrs(n, seed);
                let expected = naive_quantiser(&floats, z);
                let doubles: Vec<f64> = floats
                    .iter()
                    .map(
                        |&llr| {
                            if llr.abs() == f32::MAX { 4.0 * f64::from(llr) } else { llr.into() }
                        },
                    )
                    .collect();
                for llrs in [Llrs::Float(&floats), Llrs::Double(&doubles)] {
                    let mut fixed = vec![0; n];
                    let outcome = decoder.decode_soft(llrs, &mut fixed).unwrap();
                    assert!((fixed, outcome.clipped) == expected, "{backend} {n} {seed}");
                }
            }
        }
    }
}

//! The quantiser's passes, written once for every SIMD back end.
//!
//! A run seldom fills its last vector. That one is taken from the run's end instead, so that it
//! overlaps the one before, and the lanes that were seen already are masked out of the counts.
//! A run that does not fill even one vector is left to plain Rust.

use super::counting::{AnyLimits, Neighbours, count_runs};
use super::passes::{LIMITS, Passes, Plain, Tally};
use super::rounding::round_runs;
use super::runs::Run;
use crate::simd::Floats;

impl<S: Floats> Passes for S {
    fn count_up_to(&self, runs: &[Run<'_>], limits: &[i16; LIMITS], counts: &mut [usize; LIMITS]) {
        count_runs(*self, AnyLimits(limits), runs, counts);
    }

    fn count_up_to_neighbours(&self, runs: &[Run<'_>], first: i16, counts: &mut [usize; LIMITS]) {
        count_runs(*self, Neighbours::from(first), runs, counts);
    }

    fn round(&self, runs: &[Run<'_>], scale: f32, fixed: &mut [i8], tally: &mut Tally) {
        match round_runs(*self, runs, scale, fixed) {
            Some(clipped) => tally.clipped += clipped,
            None => round_with_care(*self, runs, scale, fixed, tally),
        }
    }
}

/// Rounds one vector at a time, and leaves to plain Rust those that cannot be done as vectors.
#[inline(never)]
fn round_with_care<S: Floats>(
    simd: S,
    runs: &[Run<'_>],
    scale: f32,
    fixed: &mut [i8],
    tally: &mut Tally,
) {
    for run in runs {
        for (index, llrs) in run.llrs.chunks(S::LANES).enumerate() {
            let vector = [Run { position: run.position + index * S::LANES, llrs }];
            match round_runs(simd, &vector, scale, fixed) {
                Some(clipped) => tally.clipped += clipped,
                None => Plain.round(&vector, scale, fixed, tally),
            }
        }
    }
}

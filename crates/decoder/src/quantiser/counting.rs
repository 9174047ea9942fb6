//! Counting the LLRs up to each of several keys, in vectors.
//!
//! It works on the top 16 bits of each float less its sign, which hold its magnitude.
//! Those are a key and then four bits more.

use core::slice;

use super::passes::{KEY_SHIFT, LIMITS, Passes, Plain, neighbouring_limits};
use super::runs::Run;
use crate::simd::{Floats, WIDEST_VECTOR};

const EXTRA_BITS: u32 = KEY_SHIFT - 16;

/// Floats whose magnitudes are masks: first ones that clear a magnitude, and then ones that keep it.
const MAGNITUDE_MASKS: &[f32] =
    [[0.0; WIDEST_VECTOR], [f32::from_bits(0x7fff_0000); WIDEST_VECTOR]].as_flattened();

/// The magnitudes of `LANES` floats.
type Magnitudes<V> = [V; 2];

/// The largest magnitude that has this key.
#[inline(always)]
const fn largest_magnitude(key: i16) -> i16 {
    ((key + 1) << EXTRA_BITS) - 1
}

/// Some limits, and a way to count the magnitudes that are above each.
pub(super) trait Counter: Copy {
    fn limits(self) -> [i16; LIMITS];
    /// Adds to the counts in `above`, at most 1 to each byte.
    fn count<S: Floats>(
        self,
        simd: S,
        magnitudes: Magnitudes<S::Vector>,
        above: &mut [S::Vector; LIMITS],
    );
}

/// Any limits.
#[derive(Clone, Copy)]
pub(super) struct AnyLimits<'a>(pub(super) &'a [i16; LIMITS]);

impl Counter for AnyLimits<'_> {
    #[inline(always)]
    fn limits(self) -> [i16; LIMITS] {
        *self.0
    }

    #[inline(always)]
    fn count<S: Floats>(
        self,
        simd: S,
        magnitudes: Magnitudes<S::Vector>,
        above: &mut [S::Vector; LIMITS],
    ) {
        for (above, limit) in above.iter_mut().zip(self.0) {
            let beyond = measure_from(simd, magnitudes, largest_magnitude(*limit));
            *above = simd.count_greater(*above, beyond, simd.splat(0));
        }
    }
}

/// The [`neighbouring_limits`] from one key on. Apart from zero they are so close together that one
/// measurement serves them all.
#[derive(Clone, Copy)]
pub(super) struct Neighbours {
    /// An `i16` would be stored as 16 bits and loaded as 32, which stalls the CPU.
    first: i32,
}

impl Neighbours {
    pub(super) fn from(first: i16) -> Self {
        Self { first: first.into() }
    }
}

impl Counter for Neighbours {
    #[inline(always)]
    fn limits(self) -> [i16; LIMITS] {
        neighbouring_limits(self.first as i16)
    }

    #[inline(always)]
    fn count<S: Floats>(
        self,
        simd: S,
        magnitudes: Magnitudes<S::Vector>,
        above: &mut [S::Vector; LIMITS],
    ) {
        let from_zero = simd.narrow(magnitudes[0], magnitudes[1]);
        above[0] = simd.count_greater(above[0], from_zero, simd.splat(largest_magnitude(0) as i8));
        let from_first = measure_from(simd, magnitudes, largest_magnitude(self.first as i16));
        for (keys, above) in above[1..].iter_mut().enumerate() {
            *above = simd.count_greater(*above, from_first, simd.splat((keys as i8) << EXTRA_BITS));
        }
    }
}

/// How far each magnitude is above `origin`, saturated to a byte.
#[inline(always)]
fn measure_from<S: Floats>(
    simd: S,
    [first, second]: Magnitudes<S::Vector>,
    origin: i16,
) -> S::Vector {
    let origin = simd.splat_half(origin);
    simd.narrow(simd.sub_halves(first, origin), simd.sub_halves(second, origin))
}

/// Adds to `counts` the LLRs of a group that are up to each limit.
#[inline(always)]
pub(super) fn count_runs<S: Floats>(
    simd: S,
    counter: impl Counter,
    runs: &[Run<'_>],
    counts: &mut [usize; LIMITS],
) {
    simd.run(
        #[inline(always)]
        move || {
            let mut above = [simd.splat(0); LIMITS];
            let mut in_vectors = 0;
            let mut in_all = 0;
            for run in runs {
                in_all += run.llrs.len();
                if run.llrs.len() >= S::LANES {
                    count_run(simd, counter, run.llrs, &mut above);
                    in_vectors += run.llrs.len();
                }
            }
            for (count, above) in counts.iter_mut().zip(above) {
                *count += in_vectors - simd.sum_bytes(above);
            }
            if in_vectors < in_all {
                count_short_runs(S::LANES, runs, &counter.limits(), counts);
            }
        },
    );
}

#[inline(never)]
fn count_short_runs(
    lanes: usize,
    runs: &[Run<'_>],
    limits: &[i16; LIMITS],
    counts: &mut [usize; LIMITS],
) {
    for run in runs.iter().filter(|run| run.llrs.len() < lanes) {
        Plain.count_up_to(slice::from_ref(run), limits, counts);
    }
}

#[inline(always)]
fn count_run<S: Floats>(
    simd: S,
    counter: impl Counter,
    llrs: &[f32],
    above: &mut [S::Vector; LIMITS],
) {
    let whole = llrs.chunks_exact(S::LANES);
    let left = whole.remainder().len();
    for floats in whole {
        counter.count(simd, magnitudes(simd, floats), above);
    }
    let last = magnitudes(simd, &llrs[llrs.len() - S::LANES..]);
    let only_new = magnitudes(simd, &MAGNITUDE_MASKS[WIDEST_VECTOR - (S::LANES - left)..]);
    counter.count(simd, [simd.and(last[0], only_new[0]), simd.and(last[1], only_new[1])], above);
}

#[inline(always)]
fn magnitudes<S: Floats>(simd: S, floats: &[f32]) -> Magnitudes<S::Vector> {
    [simd.magnitudes(floats), simd.magnitudes(&floats[S::LANES / 2..])]
}

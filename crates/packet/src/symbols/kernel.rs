//! The demapper's loops, once, over any [`Simd`] and any [`Rule`].

use core::marker::PhantomData;

use crate::symbols::Constellation;
use crate::symbols::axis::{Rule, Scales};
use crate::symbols::gather::Axes;
use crate::symbols::simd::{Engine, Job, MAX_LANES, Sample, Simd, Strided};

/// Evaluates `$body` with the bits on an axis as the constant `$bits`. Each size is thus a job of
/// its own. An unoptimised build would otherwise add up the stack frames of all six.
macro_rules! with_axis_bits {
    ($constellation:expr, $bits:ident => $body:expr) => {
        with_axis_bits!($constellation, $bits => $body, for 1 2 3 4 5 or 6)
    };
    ($constellation:expr, $bits:ident => $body:expr, for $($count:literal)+ or $most:literal) => {
        match $constellation.axis_bits() {
            $($count => {
                const $bits: usize = $count;
                $body
            })+
            _ => {
                const $bits: usize = $most;
                $body
            }
        }
    };
}

/// Writes the `BITS` LLRs of each lane's axis to the start of `llrs`.
#[inline(always)]
fn demap_vector<S: Simd, const BITS: usize, R: Rule>(
    simd: S,
    scales: Scales,
    levels: S::Vector,
    weights: S::Vector,
    llrs: &mut [f32],
) {
    simd.store_interleaved(R::llrs::<S, BITS>(simd, scales, levels, weights), llrs);
}

/// Demaps axes that are in the order of their bits, as far as all three slices reach.
pub(crate) fn demap_axes<R: Rule>(
    engine: Engine,
    constellation: Constellation,
    scales: Scales,
    levels: &[f32],
    weights: &[f32],
    llrs: &mut [f32],
) {
    with_axis_bits!(constellation, BITS => {
        engine.run(InOrder::<R, BITS> { scales, levels, weights, llrs, rule: PhantomData });
    });
}

struct InOrder<'a, R, const BITS: usize> {
    scales: Scales,
    levels: &'a [f32],
    weights: &'a [f32],
    llrs: &'a mut [f32],
    rule: PhantomData<R>,
}

impl<R: Rule, const BITS: usize> Job for InOrder<'_, R, BITS> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let Self { scales, levels, weights, llrs, .. } = self;
        let count = levels.len().min(weights.len()).min(llrs.len() / BITS);
        let whole = count - count % S::LANES;
        let inputs = levels.chunks_exact(S::LANES).zip(weights.chunks_exact(S::LANES));
        for ((levels, weights), llrs) in inputs.zip(llrs.chunks_exact_mut(S::LANES * BITS)) {
            demap_vector::<S, BITS, R>(simd, scales, simd.load(levels), simd.load(weights), llrs);
        }
        if whole < count {
            let left = count - whole;
            let mut last_levels = [0.0; MAX_LANES];
            let mut last_weights = [0.0; MAX_LANES];
            let mut last_llrs = [[0.0; BITS]; MAX_LANES];
            last_levels[..left].copy_from_slice(&levels[whole..count]);
            last_weights[..left].copy_from_slice(&weights[whole..count]);
            let (levels, weights) = (simd.load(&last_levels), simd.load(&last_weights));
            demap_vector::<S, BITS, R>(simd, scales, levels, weights, last_llrs.as_flattened_mut());
            llrs[whole * BITS..count * BITS].copy_from_slice(last_llrs[..left].as_flattened());
        }
    }
}

/// Rows of the tone mapper, to be demapped from where they lie. Row r has the tones r,
/// r + `distance`, and so on. It has at least a vector's worth: the shortest has 13.
pub(crate) struct Rows<'a> {
    pub(crate) constellation: Constellation,
    pub(crate) scales: Scales,
    pub(crate) weights: Option<&'a [f32]>,
    pub(crate) distance: usize,
    pub(crate) row_length: usize,
    pub(crate) first_row: usize,
    /// Its length says how many rows there are.
    pub(crate) llrs: &'a mut [f32],
}

impl Rows<'_> {
    pub(crate) fn demap<T: Sample, R: Rule>(self, engine: Engine, points: &[[T; 2]]) {
        with_axis_bits!(self.constellation, BITS => {
            engine.run(RowsOf::<T, R, BITS> { rows: self, points, rule: PhantomData });
        });
    }
}

struct RowsOf<'a, 'b, T, R, const BITS: usize> {
    rows: Rows<'a>,
    points: &'b [[T; 2]],
    rule: PhantomData<R>,
}

impl<T: Sample, R: Rule, const BITS: usize> Job for RowsOf<'_, '_, T, R, BITS> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let Rows { scales, weights, distance, row_length, first_row, llrs, .. } = self.rows;
        let step = S::LANES / 2;
        let row_llrs = row_length * 2 * BITS;
        let rows = llrs.len() / row_llrs;
        // Rows of 49 leave one point over from their vectors. Those of neighbouring rows lie side
        // by side, and so make a vector together.
        let has_lone_points = row_length % step == 1 && rows >= step;

        for (row, llrs) in (first_row..).zip(llrs.chunks_exact_mut(row_llrs)) {
            let (points, weights) = line(self.points, weights, row, distance, row_length);
            let mut point = 0;
            for llrs in llrs.chunks_exact_mut(S::LANES * BITS) {
                let levels = T::gather(simd, points, point);
                let weights = simd.gather_weights(weights, point);
                demap_vector::<S, BITS, R>(simd, scales, levels, weights, llrs);
                point += step;
            }
            if point < row_length && !has_lone_points {
                // The last vector overlaps the one before it.
                let point = row_length - step;
                let levels = T::gather(simd, points, point);
                let weights = simd.gather_weights(weights, point);
                let llrs = &mut llrs[point * 2 * BITS..];
                demap_vector::<S, BITS, R>(simd, scales, levels, weights, llrs);
            }
        }

        if has_lone_points {
            let first_tone = first_row + (row_length - 1) * distance;
            let (points, weights) = line(self.points, weights, first_tone, 1, rows);
            for row in (0..rows).step_by(step) {
                let row = row.min(rows - step);
                let levels = T::gather(simd, points, row);
                let weights = simd.gather_weights(weights, row);
                let mut lone = [[0.0; BITS]; MAX_LANES];
                demap_vector::<S, BITS, R>(simd, scales, levels, weights, lone.as_flattened_mut());
                for (index, point) in lone[..S::LANES].chunks_exact(2).enumerate() {
                    let end = (row + index + 1) * row_llrs;
                    llrs[end - 2 * BITS..end].copy_from_slice(point.as_flattened());
                }
            }
        }
    }
}

/// The points and weights of `count` tones from `first` on, `distance` apart.
#[inline(always)]
fn line<'a, T>(
    points: &'a [[T; 2]],
    weights: Option<&'a [f32]>,
    first: usize,
    distance: usize,
    count: usize,
) -> (Strided<'a, [T; 2]>, Strided<'a, f32>) {
    let weights = match weights {
        Some(weights) => Strided::new(&weights[first..], distance, count),
        None => Strided::new(&[1.0], 0, count),
    };
    (Strided::new(&points[first..], distance, count), weights)
}

/// Adds the LLRs of BPSK's or QPSK's axes to `llrs`. They are linear in the level, so adding those
/// of a point's copies is the best that can be done.
pub(crate) fn add_one_bit_axes(engine: Engine, scales: Scales, axes: &Axes, llrs: &mut [f32]) {
    struct Add<'a>(Scales, &'a Axes, &'a mut [f32]);

    impl Job for Add<'_> {
        type Output = ();

        // The compiler vectorises this loop for the back end that it is inlined into.
        #[inline(always)]
        fn run<S: Simd>(self, _: S) {
            let Self(scales, axes, llrs) = self;
            for ((llr, level), weight) in llrs.iter_mut().zip(axes.levels()).zip(axes.weights()) {
                *llr += 2.0 * (level * scales.level) * (weight * scales.weight);
            }
        }
    }

    engine.run(Add(scales, axes, llrs));
}

/// Demaps 16-QAM's axes together with their DCM copies, whose two bits are swapped.
///
/// The swap moves neighbouring levels apart. Adding the LLRs of the two would waste that, so this
/// compares the four pairs of levels.
pub(crate) fn combine_16_qam<R: Rule>(
    engine: Engine,
    scales: Scales,
    axes: [&Axes; 2],
    llrs: &mut [f32],
) {
    struct Combine<'a, R>(Scales, [&'a Axes; 2], &'a mut [f32], PhantomData<R>);

    /// The weighted squared distance to the levels -3, -1, +1 and +3, less what they all share.
    #[inline(always)]
    fn costs(scales: Scales, level: f32, weight: f32) -> [f32; 4] {
        let y = level * scales.level;
        let weight = weight * scales.weight;
        [weight * (-2.0 - 3.0 * y), weight * -y, weight * y, weight * (3.0 * y - 2.0)]
    }

    #[inline(always)]
    fn lesser(a: f32, b: f32) -> f32 {
        if a < b { a } else { b }
    }

    impl<R: Rule> Job for Combine<'_, R> {
        type Output = ();

        // The compiler vectorises this loop for the back end that it is inlined into.
        #[inline(always)]
        fn run<S: Simd>(self, _: S) {
            let Self(scales, [first, copy], llrs, _) = self;
            let firsts = first.levels().iter().zip(first.weights());
            let copies = copy.levels().iter().zip(copy.weights());
            for (llrs, (first, copy)) in llrs.as_chunks_mut().0.iter_mut().zip(firsts.zip(copies)) {
                // The levels' bits are 00, 01, 11 and 10.
                let first = costs(scales, *first.0, *first.1);
                let copy = costs(scales, *copy.0, *copy.1);
                let cost_00 = first[0] + copy[0];
                let cost_01 = first[1] + copy[3];
                let cost_11 = first[2] + copy[2];
                let cost_10 = first[3] + copy[1];
                *llrs = [
                    R::combined(lesser(cost_10, cost_11) - lesser(cost_00, cost_01)),
                    R::combined(lesser(cost_01, cost_11) - lesser(cost_00, cost_10)),
                ];
            }
        }
    }

    engine.run(Combine::<R>(scales, axes, llrs, PhantomData));
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::symbols::axis::{MaxLog, Simulated, Tempered};

    const POINTS: usize = 980;

    fn scattered(index: usize) -> f32 {
        // Every eighth is exactly on a level or on a boundary between two.
        let value = (index * 7919 % 1409) as f32 * 0.1013 - 70.0;
        if index.is_multiple_of(8) { value as i32 as f32 } else { value }
    }

    /// The LLRs of each way into the kernel, as bits.
    fn results(engine: Engine, constellation: Constellation) -> [[u32; 12 * POINTS]; 3] {
        let floats: [[f32; 2]; POINTS] =
            core::array::from_fn(|tone| [scattered(2 * tone), scattered(2 * tone + 1)]);
        let fixed = floats.map(|point| point.map(|value| (value * 256.0) as i16));
        let weights: [f32; POINTS] = core::array::from_fn(|tone| (tone % 23) as f32 * 0.37);
        let scales = Scales::new(1.0, 0.3);

        let mut llrs = [[0.0; 12 * POINTS]; 3];
        let [in_order, from_floats, from_fixed] = &mut llrs;
        let levels = floats.as_flattened();
        demap_axes::<Simulated>(engine, constellation, scales, levels, &weights[1..], in_order);
        let count = 2 * constellation.axis_bits() * POINTS;
        let rows = |scales, llrs| Rows {
            constellation,
            scales,
            weights: Some(&weights),
            distance: 20,
            row_length: 49,
            first_row: 0,
            llrs,
        };
        rows(scales, &mut from_floats[..count]).demap::<_, Tempered>(engine, &floats);
        rows(Scales::new(1.0 / 256.0, 0.3), &mut from_fixed[..count])
            .demap::<_, MaxLog>(engine, &fixed);
        llrs.map(|llrs| llrs.map(f32::to_bits))
    }

    #[test]
    fn this_cpus_back_end_gives_the_bits_of_the_plain_one() {
        for bits in [2, 4, 6, 8, 10, 12] {
            let constellation = Constellation::with_bits(bits).unwrap();
            let plain = results(Engine::Plain, constellation);
            assert!(plain.iter().all(|llrs| llrs[..POINTS].iter().any(|&llr| llr << 1 != 0)));
            assert!(results(Engine::best(), constellation) == plain, "{bits} bits");
        }
    }
}

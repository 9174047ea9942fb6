//! Some of a symbol's points, from all over the band, on which the link is measured.

use core::ops::RangeInclusive;

use wifi_ldpc_decoder::stream::{Engine, Int16, Int16Job};

use crate::symbols::group::{Axis, GROUP, group_from, parts_of};
use crate::symbols::levels::{LEVEL, MAX_LEVEL};
use crate::symbols::symbol::{Symbol, key};
use crate::symbols::{Point, Points};

/// The most points in a sample. They are taken in groups of neighbours.
const CAPACITY: usize = 256;

/// Received levels, and how strong their tones are.
pub(crate) struct Sample {
    /// I and Q of each point, where the levels that are sent are the odd multiples of [`LEVEL`].
    /// BPSK's Q is a copy of its I.
    levels: [[i16; 2]; CAPACITY],
    /// The key of each point's weight over its constellation's power. That is in proportion to
    /// 1 / σ² in those levels, whatever the stream.
    keys: [i16; CAPACITY],
    count: usize,
}

/// Sums over some points of a sample.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Sums {
    pub(crate) points: u32,
    /// Of each point's mean squared distance to the nearest odd level, where [`LEVEL`]² stands for 1.
    pub(crate) squared_errors: u32,
    pub(crate) keys: u32,
}

impl Sample {
    pub(crate) const EMPTY: Self = Self { levels: [[0; 2]; _], keys: [0; _], count: 0 };

    /// Becomes a sample of `symbol`, whose points have this `gain`.
    pub(crate) fn take(&mut self, engine: Engine, symbol: &Symbol<'_>, gain: f32) {
        let amplitude = symbol.points.scale() * gain;
        let sample = self;
        match symbol.points {
            Points::Float(points) => engine.run_int16(Take { sample, symbol, points, amplitude }),
            Points::Fixed { points, .. } => {
                engine.run_int16(Take { sample, symbol, points, amplitude })
            }
        }
    }

    #[inline(always)]
    pub(crate) fn keys(&self) -> &[i16] {
        &self.keys[..self.count]
    }

    #[inline(always)]
    pub(crate) fn levels(&self) -> &[[i16; 2]] {
        &self.levels[..self.count]
    }

    /// The levels of the points whose key is at least `lowest`.
    #[inline(always)]
    pub(crate) fn levels_from(&self, lowest: i16) -> impl Iterator<Item = [i16; 2]> {
        let points = self.levels.iter().zip(self.keys());
        points.filter(move |&(_, &key)| key >= lowest).map(|(levels, _)| *levels)
    }

    /// The sums over the points whose keys are in `range`.
    pub(crate) fn sums(&self, engine: Engine, range: RangeInclusive<i16>) -> Sums {
        engine.run(
            #[inline(always)]
            || self.sums_between(*range.start(), *range.end()),
        )
    }

    #[inline(always)]
    fn sums_between(&self, lowest: i16, highest: i16) -> Sums {
        let mut sums = Sums::default();
        for (&[i, q], &key) in self.levels.iter().zip(self.keys()) {
            let mask = 0u32.wrapping_sub(((key >= lowest) & (key <= highest)).into());
            sums.points = sums.points.wrapping_sub(mask);
            let squared_error = (squared_error(i) + squared_error(q)) / 2;
            sums.squared_errors = sums.squared_errors.wrapping_add(squared_error & mask);
            sums.keys = sums.keys.wrapping_add(key as u32 & mask);
        }
        sums
    }
}

struct Take<'a, T> {
    sample: &'a mut Sample,
    symbol: &'a Symbol<'a>,
    points: &'a [[T; 2]],
    /// What stands for 1 among `points`.
    amplitude: f32,
}

impl<T: Axis> Int16Job for Take<'_, T> {
    #[inline(always)]
    fn run<S: Int16>(self, simd: S) {
        let Self { sample, symbol, points, amplitude } = self;
        let layout = symbol.layout;
        let tones = layout.tones();
        let groups = (CAPACITY / GROUP / layout.streams()).min(tones.div_ceil(GROUP));
        let step = (tones / groups).max(GROUP);
        let mut count = 0;
        for (stream, constellation) in layout.constellations().iter().enumerate() {
            let to_level = f32::from(LEVEL) * constellation.root_power() / amplitude;
            let per_power = 1.0 / constellation.power();
            // Each stream has other tones in the sample, so that a narrow band is not missed.
            let offset = (step - GROUP) * stream / layout.streams();
            let of_stream = stream * tones..(stream + 1) * tones;
            let points = &points[of_stream.clone()];
            let weights = symbol.weights.map(|weights| &weights[of_stream]);
            for group in 0..groups {
                let tone = offset + group * step;
                let points = group_from(&points[tone..]);
                let levels = sample.levels[count..][..GROUP].as_flattened_mut();
                let vectors =
                    points.chunks_exact(S::LANES / 2).zip(levels.chunks_exact_mut(S::LANES));
                for (points, levels) in vectors {
                    simd.store(T::round(simd, parts_of(points), to_level, MAX_LEVEL), levels);
                }
                let weights = weights.map_or([1.0; GROUP], |weights| group_from(&weights[tone..]));
                let keys = weights.map(|weight| key(weight * per_power));
                sample.keys[count..][..GROUP].copy_from_slice(&keys);
                count += (tones - tone).min(GROUP);
            }
        }
        sample.count = count;
        if layout.axes() == 1 {
            for [i, q] in &mut sample.levels[..count] {
                *q = *i;
            }
        }
    }
}

/// How far a level is above the nearest odd one. The odd levels are taken to go on without end, so
/// that the result is the same for every constellation, and no outlier counts for much.
#[inline(always)]
pub(crate) const fn error(level: i16) -> i16 {
    (level & (2 * LEVEL - 1)) - LEVEL
}

#[inline(always)]
pub(crate) const fn squared_error(level: i16) -> u32 {
    let error = error(level) as i32;
    error.wrapping_mul(error) as u32
}

/// A point of either type as floats.
pub(crate) fn point_at(points: Points<'_>, index: usize) -> Point {
    match points {
        Points::Float(points) => points[index],
        Points::Fixed { points, .. } => points[index].map(f32::from),
    }
}

//! Some of a symbol's points, from all over the band, on which the link is measured.

use core::ops::RangeInclusive;

use wifi_ldpc_decoder::stream::Engine;

use crate::symbols::fixed_point::{LEVEL, fixed_level};
use crate::symbols::symbol::{Symbol, key};
use crate::symbols::{Point, Points};

/// The most points in a sample. Their noise is then known to about a tenth.
const CAPACITY: usize = 512;

/// Neighbouring tones are taken this many at a time, which is faster than one by one.
const NEIGHBOURS: usize = 16;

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
    /// Of each point's mean squared distance to the nearest odd level, where 1 is [`LEVEL`]².
    pub(crate) squared_errors: u32,
    pub(crate) keys: u32,
}

impl Sample {
    pub(crate) const EMPTY: Self = Self { levels: [[0; 2]; _], keys: [0; _], count: 0 };

    /// Becomes a sample of `symbol`, whose points have this `gain`.
    pub(crate) fn take(&mut self, engine: Engine, symbol: &Symbol<'_>, gain: f32) {
        engine.run(
            #[inline(always)]
            || self.fill(symbol, symbol.points.scale() * gain),
        );
    }

    #[inline(always)]
    fn fill(&mut self, symbol: &Symbol<'_>, amplitude: f32) {
        self.count = 0;
        let layout = symbol.layout;
        let tones = layout.tones();
        let takes = CAPACITY / NEIGHBOURS / layout.streams();
        let step = tones.div_ceil(takes).max(NEIGHBOURS);
        for (stream, constellation) in layout.constellations().iter().enumerate() {
            let to_level = constellation.root_power() / amplitude;
            let per_power = 1.0 / constellation.power();
            for start in (0..tones).step_by(step) {
                let first = stream * tones + start;
                if tones - start >= NEIGHBOURS {
                    self.add(symbol, first, NEIGHBOURS, to_level, per_power);
                } else {
                    self.add(symbol, first, tones - start, to_level, per_power);
                }
            }
        }
        if layout.axes() == 1 {
            for [i, q] in &mut self.levels[..self.count] {
                *q = *i;
            }
        }
    }

    #[inline(always)]
    fn add(
        &mut self,
        symbol: &Symbol<'_>,
        first: usize,
        count: usize,
        to_level: f32,
        per_power: f32,
    ) {
        let levels = &mut self.levels[self.count..][..count];
        match symbol.points {
            Points::Float(points) => convert(&points[first..][..count], to_level, levels),
            Points::Fixed { points, .. } => convert(&points[first..][..count], to_level, levels),
        }
        let weights = symbol.weights.map_or(&[1.0; NEIGHBOURS][..], |weights| &weights[first..]);
        for (slot, &weight) in self.keys[self.count..][..count].iter_mut().zip(&weights[..count]) {
            *slot = key(weight * per_power).min(key(f32::MAX));
        }
        self.count += count;
    }

    #[inline(always)]
    pub(crate) fn keys(&self) -> &[i16] {
        &self.keys[..self.count]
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

#[inline(always)]
fn convert<T: Copy + Into<f32>>(points: &[[T; 2]], to_level: f32, levels: &mut [[i16; 2]]) {
    for (level, &value) in levels.as_flattened_mut().iter_mut().zip(points.as_flattened()) {
        *level = fixed_level(value.into(), to_level);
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

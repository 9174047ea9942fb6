//! The noise on some tones, from the distance of their points to the nearest levels.

use crate::symbols::levels::LEVEL;
use crate::symbols::sample::Sums;
use crate::symbols::symbol::weight_of;

/// The mean squared error of points that are all noise, and the deviation of one axis's.
const SATURATED_ERROR: f32 = 1.0 / 3.0;
const SATURATED_DEVIATION: f32 = 0.3;

/// A mean is trusted if it is this many of its deviations below that of pure noise.
const DEVIATIONS: f32 = 4.5;

/// A larger mean says little of the noise, however many points it has.
const LARGEST_ERROR: f32 = 0.28;

/// Even a few axes do not come this near to the levels by chance.
const FEWEST_AXES: u32 = 8;
const CLEAN_ERROR: f32 = 0.02;

/// Rounding to `i16` hides any error below this.
const SMALLEST_ERROR: f32 = 2e-6;

/// What has been measured on a set of tones.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Noise {
    axes: u32,
    points: f32,
    squared_errors: f32,
    keys: f32,
}

impl Noise {
    pub(crate) fn of(sums: Sums, axes: usize) -> Self {
        let mut noise = Self::default();
        noise.add(sums, axes);
        noise
    }

    /// Takes in more points, each of which has so many `axes`.
    pub(crate) fn add(&mut self, sums: Sums, axes: usize) {
        self.axes = self.axes.saturating_add(sums.points * axes as u32);
        self.points += sums.points as f32;
        self.squared_errors += sums.squared_errors as f32;
        self.keys += sums.keys as f32;
    }

    /// The mean squared distance to the nearest level, with the levels at the odd numbers.
    pub(crate) fn error(&self) -> f32 {
        let unit = f32::from(LEVEL) * f32::from(LEVEL);
        (self.squared_errors / (unit * self.points)).max(SMALLEST_ERROR)
    }

    pub(crate) const fn axes(&self) -> u32 {
        self.axes
    }

    /// σ² on an axis, if the points are near enough to the levels to tell it.
    pub(crate) fn variance(&self) -> Option<f32> {
        let error = self.error();
        let margin = SATURATED_ERROR - error;
        let needed = DEVIATIONS * SATURATED_DEVIATION;
        let is_significant = margin * margin * self.axes as f32 > needed * needed;
        let is_trusted = error < CLEAN_ERROR || is_significant && error < LARGEST_ERROR;
        // Noise that carries a point past a boundary is measured from the wrong level. This fit
        // makes up for that to within 2%.
        let squared = error * error;
        (is_trusted && self.axes >= FEWEST_AXES).then_some(error * (1.0 + 75.0 * squared * squared))
    }

    /// The signal-to-noise ratio of a point whose weight is 1.
    pub(crate) fn snr(&self) -> Option<f32> {
        let typical_weight = weight_of((self.keys / self.points) as i16);
        self.variance().map(|variance| (0.5 / (variance * typical_weight)).min(f32::MAX))
    }
}

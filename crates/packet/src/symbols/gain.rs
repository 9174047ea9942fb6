//! Finds the gain of points that are not quite at a mean power of 1.
//!
//! An error of 4% moves the outermost level of 1024-QAM past its boundary, however good the link.

use core::ops::RangeInclusive;

use crate::symbols::Constellation;
use crate::symbols::lanes::multiply_high;
use crate::symbols::levels::LEVEL;
use crate::symbols::sample::{Sample, error, point_at, squared_error};
use crate::symbols::symbol::{Symbol, key, weight_of};

/// The points that the search is made on.
const POINTS: usize = 32;

/// The search goes this far to each side.
const LARGEST_ERROR: f32 = 0.12;

/// From one try to the next, the outermost level moves this far.
const STEP_IN_LEVELS: f32 = 0.5;

/// A greater mean squared error than this is no fit. Pure noise has 1/3.
const LARGEST_MISFIT: f32 = 0.22;

/// Another gain is worth a closer look if its error is at most this share of the error at 1.
const NEEDED_IMPROVEMENT: f32 = 0.8;

/// With any noise that can be decoded, BPSK's and QPSK's median level is in this range.
const USUAL_LEVELS: RangeInclusive<f32> = 0.7..=1.5;

/// The geometric mean of their levels is from 0.76 at the threshold to 1 without noise.
const TYPICAL_LEVEL: f32 = 0.87;

/// The gain at which the sample's points of `strong_key` and above best fit the levels, if that
/// is clearly not 1.
#[inline(always)]
pub(crate) fn best_fit(
    sample: &Sample,
    strong_key: i16,
    constellation: Constellation,
) -> Option<f32> {
    // What is not filled stays zero, which fits every gain alike.
    let mut points = [[0; 2]; POINTS];
    let mut unfilled = POINTS;
    for (point, levels) in points.iter_mut().zip(sample.levels_from(strong_key)) {
        *point = levels;
        unfilled -= 1;
    }
    let levels = points.as_flattened();

    let outermost = constellation.outermost_level();
    let step = STEP_IN_LEVELS / outermost;
    let steps = (LARGEST_ERROR / step + 0.5) as i32;
    let misfit_with = |correction: i16| {
        let errors = levels.iter().map(|&level| squared_error(corrected(level, correction)));
        errors.fold(0, u32::wrapping_add) - 2 * unfilled as u32 * squared_error(0)
    };
    let mut best = (u32::MAX, 0);
    for index in -steps..=steps {
        let correction = (index * (step * 65536.0) as i32) as i16;
        best = best.min((misfit_with(correction), correction));
    }
    let (misfit, correction) = best;
    let axes = 2 * (POINTS - unfilled);
    let is_fit = (misfit as f32) < LARGEST_MISFIT * axes as f32 * squared_error(0) as f32;
    if !is_fit || misfit as f32 > NEEDED_IMPROVEMENT * misfit_with(0) as f32 {
        return None;
    }

    // Least squares finds what is left between two tries. A second round has fewer wrong levels.
    let rough = least_squares(sample.levels_from(strong_key).flatten(), correction);
    let correction = ((1.0 / rough - 1.0) * 65536.0) as i16;
    Some(least_squares(sample.levels_from(strong_key).flatten(), correction))
}

/// `level` times 1 + `correction` / 2^16.
#[inline(always)]
fn corrected(level: i16, correction: i16) -> i16 {
    level.wrapping_add(multiply_high(level, correction))
}

/// The gain of `levels`, if each was sent as the odd level that is nearest after `correction`.
fn least_squares(levels: impl Iterator<Item = i16>, correction: i16) -> f32 {
    let (mut product, mut power) = (0i32, 1i32);
    for level in levels {
        let corrected = corrected(level, correction);
        let sent =
            i32::from(corrected.wrapping_sub(error(corrected)) / LEVEL) * i32::from(level != 0);
        product = product.wrapping_add(sent.wrapping_mul(level.into()));
        power = power.wrapping_add(sent.wrapping_mul(sent));
    }
    (product as f32 / (power as f32 * f32::from(LEVEL))).clamp(0.5, 2.0)
}

/// Whether the sample's BPSK or QPSK points of `strong_key` and above have a median level that is
/// clearly unusual. Their bits are only signs, and so may come at any amplitude.
#[inline(always)]
pub(crate) fn has_unusual_level(sample: &Sample, strong_key: i16) -> bool {
    let [lowest, highest] =
        [USUAL_LEVELS.start(), USUAL_LEVELS.end()].map(|level| (level * f32::from(LEVEL)) as i16);
    let (mut axes, mut below, mut above) = (0i32, 0i32, 0i32);
    for (levels, &key) in sample.levels().iter().zip(sample.keys()) {
        let is_strong = i32::from(key >= strong_key);
        for magnitude in levels.map(i16::wrapping_abs) {
            axes = axes.wrapping_add(is_strong);
            below = below.wrapping_add(is_strong & i32::from(magnitude < lowest));
            above = above.wrapping_add(is_strong & i32::from(magnitude > highest));
        }
    }
    // More than half, by a standard deviation of that count.
    let excess = 2 * below.max(above) - axes;
    excess > 0 && excess * excess > axes
}

/// The gain of BPSK or QPSK points, from those of `strong_key` and above all over the band. It is 1
/// if their level is a usual one.
pub(crate) fn of_signs(symbol: &Symbol<'_>, strong_key: i16) -> Option<f32> {
    let constellation = symbol.layout.constellations()[0];
    // A geometric mean, which outliers hardly move.
    let (mut count, mut keys) = (0, 0);
    for index in 0..symbol.points.len() {
        let weight = symbol.weights.map_or(1.0, |weights| weights[index]);
        let magnitude = point_at(symbol.points, index)[0].abs();
        if key(weight / constellation.power()) >= strong_key && magnitude.is_normal() {
            count += 1;
            keys += i32::from(key(magnitude));
        }
    }
    let level = weight_of(keys.checked_div(count)? as i16) * constellation.root_power();
    let gain = level / (symbol.points.scale() * TYPICAL_LEVEL);
    Some(if USUAL_LEVELS.contains(&gain) { 1.0 } else { gain.clamp(1e-18, 1e18) })
}

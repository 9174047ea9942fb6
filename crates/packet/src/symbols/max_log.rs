//! Max-log LLRs in floats, for `Layout::demap` and the floating-point decoders.
//!
//! An axis's first bit is its sign. Folding the axis at zero, and shifting it, leaves a Gray map of
//! half the size, whose sign is the next bit. For 16-QAM:
//!
//! ```text
//! level       -3   -1   +1   +3        2 - |level|    -1   +1
//! first bit    0    0    1    1        second bit      0    1
//! ```
//!
//! For a received x > 0, the nearest level with a 0 is -1. If the nearest with a 1 is n, the
//! max-log LLR is (x - n)² - (x + 1)² = -(n + 1)(2x + 1 - n), times 1 / (2 σ²). The code works on
//! y = x / 2, where n = 2f + 1 with f = floor(y), so that is -8(f + 1)(y - f / 2). For the last bit
//! f is 0, and for the one before it 0 or 1, which gives those two shorter forms.

use core::array::from_fn;

use crate::symbols::demapper::{Rule, Scales};
use crate::symbols::gather::{GROUP, Gathered, MAX_GROUPS};
use crate::symbols::lanes::{at_most, floor, limited};
use crate::symbols::scatter::Scatter;
use crate::symbols::{Constellation, Point};

/// Larger amplitudes and signal-to-noise ratios are clamped to these, so that no LLR overflows to
/// infinity, which a decoder would take for a certain bit, and so that a weight of zero erases any
/// point.
const MAX_AMPLITUDE: f32 = 1024.0;
const MAX_SNR: f32 = 1e30;

/// A value for each axis of a group of points: I and Q of the first, then those of the next.
type Axes = [f32; 2 * GROUP];

/// The rule for exact max-log LLRs.
#[derive(Clone, Copy)]
pub(crate) struct MaxLog;

impl Rule for MaxLog {
    type Llr = f32;

    #[inline(always)]
    fn demap<const BITS: usize>(
        self,
        constellation: Constellation,
        scales: Scales,
        points: &Gathered,
        target: Scatter<'_, f32>,
    ) {
        let mut planes = Planes::<BITS>::new();
        for (group, (points, weights)) in points.groups().enumerate() {
            let (mut y, weight) = prepare(constellation, scales, points, weights);
            for bit in 0..BITS - 1 {
                let positive_levels = (1 << (BITS - 1 - bit)) as f32;
                planes.0[bit][group] = from_fn(|axis| llr(y[axis], weight[axis], positive_levels));
                y = y.map(|y| y.abs() - 0.5 * positive_levels);
            }
            planes.0[BITS - 1][group] = from_fn(|axis| y[axis] * weight[axis]);
        }
        planes.scatter(target);
    }

    #[inline(always)]
    fn convert(self, llr: f32) -> f32 {
        llr
    }
}

/// Each axis's y and 8 / (2 σ²). The LLR's minus sign is put on y, so that both have one sign.
#[inline(always)]
fn prepare(
    constellation: Constellation,
    scales: Scales,
    points: &[Point; GROUP],
    weights: &[f32; GROUP],
) -> (Axes, Axes) {
    let to_y = -0.5 * (constellation.root_power() / scales.amplitude);
    let to_weight = 8.0 * (1.0 / constellation.power());
    let limit = MAX_AMPLITUDE * scales.amplitude;
    let y = from_fn(|axis| limited(points[axis / 2][axis % 2], limit) * to_y);
    let weights = weights.map(|weight| at_most(weight.abs() * scales.snr, MAX_SNR) * to_weight);
    (y, from_fn(|axis| weights[axis / 2]))
}

/// The LLR of the bit that is the sign of `y`, on an axis with two or more levels on each side.
#[inline(always)]
fn llr(y: f32, weight: f32, positive_levels: f32) -> f32 {
    let magnitude = y.abs();
    let gap = if positive_levels == 2.0 {
        // The slope doubles beyond 1.
        magnitude - at_most(1.0 - magnitude, 0.0)
    } else {
        let f = floor(at_most(magnitude, positive_levels - 1.0));
        (magnitude - 0.5 * f) * (f + 1.0)
    };
    (gap * weight).copysign(y)
}

/// Demaps points together with the `copies` that DCM made of them. The originals come first.
#[inline(always)]
pub(crate) fn combine<R: Rule>(
    rule: R,
    constellation: Constellation,
    scales: Scales,
    copies: &[Gathered],
    target: Scatter<'_, R::Llr>,
) {
    if let ([original, copy], 2) = (copies, constellation.axis_bits()) {
        let mut planes = Planes::<2>::new();
        for (group, (original, copy)) in original.groups().zip(copy.groups()).enumerate() {
            let original = prepare(constellation, scales, original.0, original.1);
            let copy = prepare(constellation, scales, copy.0, copy.1);
            for axis in 0..2 * GROUP {
                let original = costs(original.0[axis], original.1[axis]);
                let [first, second] = combine_16_qam(original, costs(copy.0[axis], copy.1[axis]));
                planes.0[0][group][axis] = first;
                planes.0[1][group][axis] = second;
            }
        }
        planes.convert(rule).scatter(target);
    } else {
        // BPSK's and QPSK's LLRs are linear in the level, so those of the copies add up.
        let mut planes = Planes::<1>::new();
        for copy in copies {
            for (sums, (points, weights)) in planes.0[0].iter_mut().zip(copy.groups()) {
                let (y, weight) = prepare(constellation, scales, points, weights);
                *sums = from_fn(|axis| sums[axis] + y[axis] * weight[axis]);
            }
        }
        planes.convert(rule).scatter(target);
    }
}

/// The weighted squared distance to the levels -3, -1, +1 and +3, less what they all share.
#[inline(always)]
fn costs(y: f32, weight: f32) -> [f32; 4] {
    let weight = 0.5 * weight;
    [weight * (2.0 - 3.0 * y), weight * -y, weight * y, weight * (2.0 + 3.0 * y)]
}

/// The two LLRs of an axis of 16-QAM, whose copy has its two bits swapped.
///
/// The swap moves neighbouring levels apart. Adding the LLRs of the two would waste that, so this
/// compares the four pairs of levels.
#[inline(always)]
fn combine_16_qam(original: [f32; 4], copy: [f32; 4]) -> [f32; 2] {
    // The levels' bits are 00, 01, 11 and 10.
    let cost_00 = original[0] + copy[0];
    let cost_01 = original[1] + copy[3];
    let cost_11 = original[2] + copy[2];
    let cost_10 = original[3] + copy[1];
    [
        at_most(cost_10, cost_11) - at_most(cost_00, cost_01),
        at_most(cost_01, cost_11) - at_most(cost_00, cost_10),
    ]
}

/// A run's LLRs by bit, group and axis.
struct Planes<const BITS: usize, Llr = f32>([[[Llr; 2 * GROUP]; MAX_GROUPS]; BITS]);

impl<const BITS: usize> Planes<BITS> {
    #[inline(always)]
    const fn new() -> Self {
        Self([[[0.0; _]; _]; _])
    }

    #[inline(always)]
    fn convert<R: Rule>(&self, rule: R) -> Planes<BITS, R::Llr> {
        let mut converted = Planes([[[rule.convert(0.0); _]; _]; _]);
        let floats = self.0.as_flattened().as_flattened();
        for (llr, &float) in
            converted.0.as_flattened_mut().as_flattened_mut().iter_mut().zip(floats)
        {
            *llr = rule.convert(float);
        }
        converted
    }
}

impl<const BITS: usize, Llr: Copy> Planes<BITS, Llr> {
    #[inline(always)]
    fn scatter(&self, target: Scatter<'_, Llr>) {
        let points = (0..MAX_GROUPS * GROUP).map(|point| [2 * point, 2 * point + 1]);
        target.write::<BITS, _>(points, |axis, llrs| {
            for (llr, plane) in llrs.iter_mut().zip(&self.0) {
                *llr = plane.as_flattened()[axis];
            }
        });
    }
}

//! A run's axes as floats, in the order of their bits, for the max-log demappers.

use crate::symbols::Points;
use crate::symbols::dcm::Replica;
use crate::symbols::demapper::Stream;
use crate::symbols::group::GROUP;
use crate::symbols::lanes::{at_most, limited};
use crate::symbols::rounds::{MAX_RUN, Run};

/// Larger amplitudes and signal-to-noise ratios are clamped to these, so that no LLR overflows to
/// infinity, which a decoder would take for a certain bit, and so that a weight of zero erases any
/// point.
const MAX_AMPLITUDE: f32 = 1024.0;
const MAX_SNR: f32 = 1e30;

/// The axes of the longest run.
pub(crate) const MAX_AXES: usize = 2 * MAX_RUN;

/// I and Q of a run's first point, then those of the next, and so on.
pub(crate) struct Axes {
    /// Half the level. It is negated, so that it has the sign of its first bit's LLR.
    pub(crate) y: [f32; MAX_AXES],
    /// 8 / (2 σ²), with the levels at the odd numbers.
    pub(crate) weights: [f32; MAX_AXES],
    count: usize,
}

impl Axes {
    pub(crate) const fn new() -> Self {
        Self { y: [0.0; _], weights: [0.0; _], count: 0 }
    }

    /// The run's axes, with spare ones up to a whole group, so that every vector is full.
    #[inline(always)]
    pub(crate) fn padded_count(&self) -> usize {
        2 * GROUP * self.count.div_ceil(GROUP).min(MAX_RUN / GROUP)
    }

    /// Takes one replica of a run, with the replica's signs undone.
    #[inline(always)]
    pub(crate) fn gather(&mut self, stream: &Stream<'_>, run: &Run, replica: Replica) {
        let Stream { symbol, scales, constellation, .. } = *stream;
        let first = stream.index * symbol.layout.tones() + replica.first_tone(symbol.layout, run);
        self.count = run.count;
        let points = self.y.as_chunks_mut().0;
        match symbol.points {
            Points::Float(received) => copy_strided(&received[first..], run, points, |point| point),
            Points::Fixed { points: received, .. } => {
                copy_strided(&received[first..], run, points, |point| point.map(f32::from))
            }
        }
        match symbol.weights {
            Some(received) => {
                copy_strided(&received[first..], run, self.weights.as_chunks_mut().0, |weight| {
                    [weight; 2]
                })
            }
            None => self.weights.fill(1.0),
        }

        let to_y = -0.5 * (constellation.root_power() / scales.amplitude);
        let to_weight = 8.0 * (1.0 / constellation.power());
        let reach = (constellation.outermost_level() + scales.reach) / constellation.root_power();
        let limit = at_most(reach, MAX_AMPLITUDE) * scales.amplitude;
        for axis in 0..self.padded_count() {
            self.y[axis] = limited(self.y[axis], limit) * to_y;
            self.weights[axis] =
                at_most(self.weights[axis].abs() * scales.snr, MAX_SNR) * to_weight;
        }
        if replica != Replica::ORIGINAL {
            let signs = replica.signs(symbol.layout, run);
            for two_points in self.y.as_chunks_mut::<4>().0.iter_mut().take(run.count.div_ceil(2)) {
                *two_points =
                    core::array::from_fn(|axis| two_points[axis] * signs[axis / 2][axis % 2]);
            }
        }
    }
}

/// Converts the items on a run's tones, of which `source` starts with the first, into `target`.
#[inline(always)]
fn copy_strided<T: Copy>(
    source: &[T],
    run: &Run,
    target: &mut [[f32; 2]],
    convert: impl Fn(T) -> [f32; 2],
) {
    // A narrow stride cannot overflow, so the compiler lets four items share one check of bounds.
    let stride = usize::from(run.tone_step() as u16);
    let (fours, rest) = target[..run.count].as_chunks_mut::<4>();
    let mut first = 0;
    for four in fours {
        let window = &source[first..][..3 * stride + 1];
        *four = core::array::from_fn(|index| convert(window[index * stride]));
        first += 4 * stride;
    }
    for (index, item) in rest.iter_mut().enumerate() {
        *item = convert(source[first + index * stride]);
    }
}

//! One received symbol: checked once, and then handed out a stretch at a time.

use crate::symbols::rounds::Section;
use crate::symbols::simd::{Engine, Job, Simd};
use crate::symbols::{Layout, Points, SymbolError};

/// Larger amplitudes and weights are clamped to these, so that no LLR overflows to infinity, which
/// the decoder would take for a certain bit, and so that a weight of zero erases any point.
pub(crate) const MAX_AMPLITUDE: f32 = 1024.0;
pub(crate) const MAX_WEIGHT: f32 = 1e30;

/// A symbol with the right number of points and weights, and no NaN.
pub(crate) struct Symbol<'a> {
    pub(crate) layout: &'a Layout,
    pub(crate) points: Points<'a>,
    pub(crate) weights: Option<&'a [f32]>,
    /// Whether a point or a weight may be beyond its limit.
    pub(crate) needs_clamping: bool,
    /// The rounds that are still to be demapped, and the section that follows them.
    pub(crate) rest: Section,
    later: Section,
}

impl<'a> Symbol<'a> {
    /// Checks the symbol whose place in its packet is `index`.
    pub(crate) fn new(
        engine: Engine,
        layout: &'a Layout,
        index: usize,
        points: Points<'a>,
        weights: Option<&'a [f32]>,
    ) -> Result<Self, SymbolError> {
        let (streams, tones) = (layout.streams(), layout.tones());
        layout.check_points(1, points.len())?;
        if let Some(weights) = weights
            && weights.len() != points.len()
        {
            return Err(SymbolError::WeightCount { streams, tones, actual: weights.len() });
        }

        let has_large_points = match points {
            Points::Float(points) => {
                let is_large = exceeds(engine, points.as_flattened(), !SIGN, MAX_AMPLITUDE);
                let is_nan = |&[i, q]: &[f32; 2]| i.is_nan() || q.is_nan();
                if is_large && let Some(at) = points.iter().position(is_nan) {
                    let (stream, tone) = (at / tones, at % tones);
                    return Err(SymbolError::NotANumber { symbol: index, stream, tone });
                }
                is_large
            }
            Points::Fixed { scale, .. } if !(1.0..=1e9).contains(&scale) => {
                return Err(SymbolError::Scale);
            }
            Points::Fixed { scale, .. } => f32::from(i16::MAX) > scale * MAX_AMPLITUDE,
        };

        let given_weights = weights.unwrap_or_default();
        let has_odd_weights = exceeds(engine, given_weights, u32::MAX, MAX_WEIGHT);
        let is_wrong = |weight: &f32| weight.is_nan() || *weight < 0.0;
        if has_odd_weights && let Some(at) = given_weights.iter().position(is_wrong) {
            let (stream, tone) = (at / tones, at % tones);
            return Err(SymbolError::Weight { symbol: index, stream, tone });
        }

        let [rest, later] = Section::both(layout);
        let needs_clamping = has_large_points || has_odd_weights;
        Ok(Self { layout, points, weights, needs_clamping, rest, later })
    }

    /// Takes the next `rounds` rounds, or as many as their section has left.
    pub(crate) fn take(&mut self, rounds: usize) -> Section {
        let rounds = rounds.min(self.rest.rounds);
        let taken = self.rest.stretch(0, rounds);
        self.rest = self.rest.stretch(rounds, self.rest.rounds - rounds);
        if self.rest.rounds == 0 {
            self.rest = self.later;
            self.later.rounds = 0;
        }
        taken
    }
}

const SIGN: u32 = 1 << 31;

/// Whether any value, with only the bits of `mask`, is above `limit` or is NaN or has a sign. As
/// integers those are all larger than `limit`, so one fast pass finds any of them.
fn exceeds(engine: Engine, values: &[f32], mask: u32, limit: f32) -> bool {
    struct Largest<'a>(&'a [f32], u32);

    impl Job for Largest<'_> {
        type Output = u32;

        #[inline(always)]
        fn run<S: Simd>(self, _: S) -> u32 {
            let Self(values, mask) = self;
            let mut largest = 0;
            for value in values {
                largest = largest.max(value.to_bits() & mask);
            }
            largest
        }
    }

    engine.run(Largest(values, mask)) > limit.to_bits()
}

//! One received symbol, checked.

use wifi_ldpc_decoder::stream::Engine;

use crate::symbols::{Layout, Point, Points, SymbolError};

/// A symbol with the right number of points and weights. No weight is NaN or negative.
pub(crate) struct Symbol<'a> {
    pub(crate) layout: &'a Layout,
    index: usize,
    pub(crate) points: Points<'a>,
    pub(crate) weights: Option<&'a [f32]>,
    /// The mean of its weights' [keys](key), which tells cheaply when the channel has changed.
    pub(crate) mean_key: i16,
}

/// The top 16 bits of a weight, which are nearly its logarithm. Zero has the key 0.
#[inline(always)]
pub(crate) const fn key(weight: f32) -> i16 {
    (weight.abs().to_bits() >> 16) as i16
}

/// The weight that has a key.
pub(crate) const fn weight_of(key: i16) -> f32 {
    f32::from_bits((key as u32) << 16)
}

/// Doubling a weight adds this to its key.
pub(crate) const KEYS_PER_OCTAVE: i16 = 128;

impl<'a> Symbol<'a> {
    /// Checks all but the points of the symbol that is number `index` of its packet. Weights that
    /// have been checked before come with their `known_key`.
    pub(crate) fn new(
        engine: Engine,
        layout: &'a Layout,
        index: usize,
        points: Points<'a>,
        weights: Option<&'a [f32]>,
        known_key: Option<i16>,
    ) -> Result<Self, SymbolError> {
        let (streams, tones) = (layout.streams(), layout.tones());
        layout.check_points(1, points.len())?;
        if let Some(weights) = weights
            && weights.len() != points.len()
        {
            return Err(SymbolError::WeightCount { streams, tones, actual: weights.len() });
        }

        if matches!(points, Points::Fixed { scale, .. } if !(1.0..=1e9).contains(&scale)) {
            return Err(SymbolError::Scale);
        }

        let mean_key = match (weights, known_key) {
            (None, _) => key(1.0),
            (_, Some(known)) => known,
            (Some(weights), None) => mean_key(engine, weights).map_err(|at| {
                SymbolError::Weight { symbol: index, stream: at / tones, tone: at % tones }
            })?,
        };
        Ok(Self { layout, index, points, weights, mean_key })
    }

    /// Refuses a point that is NaN and not erased. Demapping one does no harm.
    pub(crate) fn check_points(&self, engine: Engine) -> Result<(), SymbolError> {
        let Points::Float(points) = self.points else { return Ok(()) };
        let Some(at) = first_nan(engine, points, self.weights) else { return Ok(()) };
        let tones = self.layout.tones();
        Err(SymbolError::NotANumber { symbol: self.index, stream: at / tones, tone: at % tones })
    }

    #[inline(always)]
    pub(crate) fn mean_weight(&self) -> f32 {
        let Some(weights) = self.weights else { return 1.0 };
        // Sums side by side, since the compiler may not reorder one.
        let mut sums = [0.0; 16];
        let (groups, rest) = weights.as_chunks::<16>();
        for group in groups {
            sums = core::array::from_fn(|lane| sums[lane] + group[lane]);
        }
        sums.iter().chain(rest).sum::<f32>() / weights.len() as f32
    }
}

/// The index of the first point that is NaN and not erased. Zero forcing gives NaN where the channel
/// is zero.
fn first_nan(engine: Engine, points: &[Point], weights: Option<&[f32]>) -> Option<usize> {
    // As an integer, NaN's magnitude is above any other, so one fast pass finds it.
    let largest = engine.run(
        #[inline(always)]
        || {
            points
                .as_flattened()
                .iter()
                .fold(0, |largest, value| value.abs().to_bits().max(largest))
        },
    );
    if largest <= f32::INFINITY.to_bits() {
        return None;
    }
    let is_erased = |index: usize| weights.is_some_and(|weights| weights[index] == 0.0);
    (0..points.len())
        .find(|&index| points[index].iter().any(|axis| axis.is_nan()) && !is_erased(index))
}

/// The mean of the keys that are not zero, or else the index of the first weight that is NaN or
/// negative.
fn mean_key(engine: Engine, weights: &[f32]) -> Result<i16, usize> {
    let (largest, sum, count) = engine.run(
        #[inline(always)]
        || {
            weights.iter().fold((0, 0u32, 0u32), |(largest, sum, count), weight| {
                let key = weight.abs().to_bits() >> 16;
                (
                    weight.to_bits().max(largest),
                    sum.wrapping_add(key),
                    count.wrapping_add(key.min(1)),
                )
            })
        },
    );
    // As an integer, a sign too is above infinity. That of -0.0 is no fault.
    if largest > f32::INFINITY.to_bits()
        && let Some(index) = weights.iter().position(|weight| weight.is_nan() || *weight < 0.0)
    {
        return Err(index);
    }
    Ok((sum / count.max(1)) as i16)
}

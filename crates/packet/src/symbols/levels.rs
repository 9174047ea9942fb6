//! Points as levels and their weights as gains, both in 16-bit lanes. An LLR is their product.

use wifi_ldpc_decoder::stream::Int16;

use crate::symbols::demapper::Stream;
use crate::symbols::group::{Axis, GROUP, parts_of};
use crate::symbols::lanes::at_most;
use crate::symbols::strip::{Lanes, Strip};

/// A level of 1, as an `i16`.
pub(crate) const LEVEL: i16 = 256;

/// Levels are clamped to this. It is even, and so as far as can be from any that is sent.
pub(crate) const MAX_LEVEL: f32 = 126.0 * LEVEL as f32;

/// A gain of one unit for each level, as an `i16`. With [`LEVEL`] that makes 2^15.
pub(crate) const GAIN: f32 = 128.0;

/// What compression would make of a typical distance, were it not applied to the gain alone.
const DISTANCE_FACTOR: f32 = 1.22;

/// The power that [`compress`](wifi_ldpc_decoder::stream::compress) raises the gain to.
pub(crate) const COMPRESSION: f32 = 0.875;

/// What turns one stream's points into levels, and their weights into gains.
pub(crate) struct Factors {
    to_level: f32,
    largest_level: f32,
    to_llr: f32,
    to_gain: f32,
}

impl Factors {
    #[inline(always)]
    pub(crate) fn new(units: f32, stream: &Stream<'_>) -> Self {
        let Stream { scales, constellation, .. } = *stream;
        // A point further out has met an interferer, and should count for no more than one at the
        // edge.
        let furthest = constellation.outermost_level() + scales.reach;
        Self {
            // The minus sign makes a positive level a negative LLR.
            to_level: -f32::from(LEVEL) * constellation.root_power() / scales.amplitude,
            largest_level: at_most(furthest * f32::from(LEVEL), MAX_LEVEL),
            // This gives the max-log LLR at a distance of 2.
            to_llr: (8.0 * scales.snr / constellation.power()).min(f32::MAX),
            to_gain: units * (DISTANCE_FACTOR / 2.0 * GAIN),
        }
    }

    #[inline(always)]
    pub(crate) fn find_levels<S: Int16, T: Axis>(
        &self,
        simd: S,
        strip: Strip,
        points: &[[T; 2]],
        levels: &mut Lanes,
    ) {
        let Self { to_level, largest_level, .. } = *self;
        strip.gather(
            simd,
            points,
            levels,
            #[inline(always)]
            |points| T::round(simd, points, to_level, largest_level),
        );
    }

    #[inline(always)]
    pub(crate) fn find_gains<S: Int16>(
        &self,
        simd: S,
        strip: Strip,
        weights: Option<&[f32]>,
        gains: &mut Lanes,
    ) {
        let Self { to_llr, to_gain, .. } = *self;
        if let Some(weights) = weights {
            strip.gather(
                simd,
                weights,
                gains,
                #[inline(always)]
                |weights| simd.round_compressed(weights, to_llr, to_gain),
            );
        } else {
            let gain = simd.round_compressed(parts_of(&[1.0; GROUP]), to_llr, to_gain);
            for lanes in gains.chunks_exact_mut(S::LANES) {
                simd.store(gain, lanes);
            }
        }
    }
}

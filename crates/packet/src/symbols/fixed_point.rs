//! From points straight to the min-sum decoder's `i8`, in 16-bit lanes.
//!
//! It folds the axis as [`max_log`](super::max_log) does, and takes a piecewise-linear
//! approximation of each LLR. With the levels at the odd numbers, and d the distance to the bit's
//! nearest boundary:
//!
//! ```text
//! |LLR| = gain × d × slope        slope = d / 3, but at least 1
//! ```
//!
//! The slope stops growing where the axis is folded next.
//!
//! Under fading, max-log LLRs cost min-sum up to 0.17 dB against exact ones. Two changes win back
//! half of that. The gain is *compressed*: it is the signal-to-noise ratio to the power 7/8, which
//! leaves weak tones more of the decoder's few units. And an axis's last bit is trusted less.

use core::ops::Range;

use wifi_ldpc_decoder::stream::{
    Engine, HAS_SIMD, INTERLEAVING_SPARE, Int16, Int16Job, MAX_INT16_LANES, compress,
};
use wifi_ldpc_decoder::{Scale, UNITS_PER_LLR};

use crate::ppdu::Plan;
use crate::symbols::constellation::MAX_AXIS_BITS;
use crate::symbols::demapper::{MAX_ROUND_LLRS, Rule, Stream};
use crate::symbols::lanes::{at_most, round};
use crate::symbols::layout::Block;
use crate::symbols::levels::{Factors, GAIN, LEVEL};
use crate::symbols::strip::{Lanes, Strip};
use crate::symbols::{Points, combine};

/// The distance at which the slope starts to grow. From 2.5 to 4 is nearly as good.
const KNEE: i16 = 3;

/// Beyond the knee, each level of distance is worth a third of the gain: this over [`GAIN`].
const SLOPE_FACTOR: i16 = (GAIN / KNEE as f32 + 0.5) as i16;

/// The factor on an axis's last bit. Less than this costs more without fading than it gains with.
const LAST_BIT_TRUST: f32 = 0.85;

/// Messages lose the offset at each punctured bit that they cross, so the units grow as
/// 1 / (1 - this × the punctured share of the parity).
const PUNCTURING_BOOST: f32 = 0.5;

/// The LLRs of a block's points, in their order. With SIMD that is a whole block of 4096-QAM.
/// Firmware demaps few at a time, but twice as many for BPSK's unused Q.
const BY_POINT: usize = if HAS_SIMD { 980 * 12 } else { 2 * MAX_ROUND_LLRS };

/// The rule's working memory. Firmware has it on the stack, since it is free while the decoder runs.
pub(crate) type Scratch = [i8; if HAS_SIMD { BY_POINT } else { 0 }];

/// The units that a packet's LLR of 1 is given.
pub(crate) fn units(plan: &Plan, scale: Scale) -> f32 {
    if let Scale::Fixed(units) = scale {
        return units;
    }
    let punctured = plan.n_punc() as f32 / (plan.n_cw() * plan.code().m()) as f32;
    f32::from(UNITS_PER_LLR) / (1.0 - PUNCTURING_BOOST * punctured)
}

/// The rule for `i8` LLRs.
pub(crate) struct FixedPoint<'a> {
    /// The units that stand for an LLR of 1.
    pub(crate) units: f32,
    pub(crate) scratch: &'a mut Scratch,
}

impl Rule for FixedPoint<'_> {
    type Llr = i8;

    fn demap<const BITS: usize>(&mut self, engine: Engine, stream: &Stream<'_>, llrs: &mut [i8]) {
        let factors = &Factors::new(self.units, stream);
        let layout = stream.symbol.layout;
        let demap_block = |index: usize, by_point: &mut [i8]| {
            let block = layout.blocks()[index];
            let points = stream.rounds.points_of_block(index);
            engine.run_int16(Job::<BITS> { factors, stream, block, points, by_point });
        };
        if layout.streams() == 1 && layout.blocks().len() == 1 && layout.axes() == 2 {
            // Neither parser has moved anything, so the points' order is the coded one.
            return demap_block(0, llrs);
        }

        let by_point: &mut [i8] = if HAS_SIMD { self.scratch } else { &mut [0; BY_POINT] };
        for index in 0..layout.blocks().len() {
            demap_block(index, by_point);
            let first_point = stream.rounds.points_of_block(index).start;
            stream.rounds.for_each_run_of_block(layout, index, |run| {
                let source = &by_point[2 * BITS * (run.point() - first_point)..];
                stream.scatter(run, llrs).copy_from::<BITS>(source, run.point_step);
            });
        }
    }

    fn combine(&mut self, engine: Engine, stream: &Stream<'_>, llrs: &mut [i8]) {
        let units = self.units;
        combine::demap(engine, stream, llrs, |llr| {
            let magnitude = at_most(compress(llr.abs()) * units, i8::MAX.into());
            round(magnitude.copysign(llr)) as i8
        });
    }
}

/// Demaps some points of one stream's block.
struct Job<'a, const BITS: usize> {
    factors: &'a Factors,
    stream: &'a Stream<'a>,
    block: Block,
    /// Their numbers in the block.
    points: Range<usize>,
    by_point: &'a mut [i8],
}

impl<const BITS: usize> Int16Job for Job<'_, BITS> {
    /// Each step is a loop of its own over a strip. In one loop, they would be a longer chain than
    /// the CPU can overlap with the next vector's.
    #[inline(always)]
    fn run<S: Int16>(self, simd: S) {
        let Self { factors, stream, block, points, by_point } = self;
        let first_of_stream = stream.index * stream.symbol.layout.tones();
        let mut levels: Lanes = [0; _];
        let mut gains: Lanes = [0; _];
        let mut next = points.start;
        while next < points.end {
            let strip = Strip::with_row::<S>(block, next / block.row_length);
            match stream.symbol.points {
                Points::Float(all) => {
                    factors.find_levels(simd, strip, &all[first_of_stream..], &mut levels)
                }
                Points::Fixed { points: all, .. } => {
                    factors.find_levels(simd, strip, &all[first_of_stream..], &mut levels)
                }
            }
            let weights = stream.symbol.weights.map(|all| &all[first_of_stream..]);
            factors.find_gains(simd, strip, weights, &mut gains);

            let count = strip.points().end.min(points.end) - next;
            let first_lane = 2 * (next - strip.points().start);
            let lanes = first_lane..first_lane + (2 * count).next_multiple_of(S::LANES);
            let llrs = &mut by_point[2 * BITS * (next - points.start)..];
            write_llrs::<S, BITS>(simd, &levels[lanes.clone()], &gains[lanes], llrs);
            next += count;
        }
    }
}

/// Writes `BITS` LLRs for each lane, as far as `llrs` reaches, and may spoil the next few.
#[inline(always)]
fn write_llrs<S: Int16, const BITS: usize>(
    simd: S,
    levels: &[i16],
    gains: &[i16],
    mut llrs: &mut [i8],
) {
    let per_vector = BITS * S::LANES;
    for (levels, gains) in levels.chunks_exact(S::LANES).zip(gains.chunks_exact(S::LANES)) {
        let by_bit = axis_llrs::<S, BITS>(simd, simd.load(levels), simd.load(gains));
        if llrs.len() >= per_vector + INTERLEAVING_SPARE {
            simd.store_interleaved(by_bit, llrs);
            llrs = &mut llrs[per_vector..];
        } else {
            let mut buffer = [0; MAX_AXIS_BITS * MAX_INT16_LANES + INTERLEAVING_SPARE];
            simd.store_interleaved(by_bit, &mut buffer);
            let target;
            (target, llrs) = llrs.split_at_mut(per_vector.min(llrs.len()));
            target.copy_from_slice(&buffer[..target.len()]);
        }
    }
}

/// The LLRs of each bit of a vector of axes.
#[inline(always)]
fn axis_llrs<S: Int16, const BITS: usize>(
    simd: S,
    mut levels: S::Vector,
    gains: S::Vector,
) -> [S::Vector; BITS] {
    // The limit is a gain of 6 units. With a greater one, an LLR beyond the knee is near the
    // decoder's limit in any case.
    let limited_gains = simd.min(gains, simd.splat(i16::MAX / SLOPE_FACTOR));
    let slope_gains = simd.multiply(limited_gains, simd.splat(SLOPE_FACTOR));
    if BITS == 1 {
        levels = compress_levels(simd, levels);
    }
    let mut llrs = [levels; BITS];
    for (bit, llrs) in llrs.iter_mut().enumerate() {
        let next_fold: i16 = 1 << (BITS - 1 - bit);
        let distances = simd.abs(levels);
        let gains = if next_fold > KNEE {
            let growing = simd.min(distances, simd.splat(next_fold * LEVEL));
            simd.max(gains, simd.multiply_q15(growing, slope_gains))
        } else if next_fold == 1 {
            simd.multiply_q15(gains, simd.splat((LAST_BIT_TRUST * 32768.0) as i16))
        } else {
            gains
        };
        *llrs = simd.multiply_q15(levels, gains);
        levels = simd.sub(distances, simd.splat(next_fold * LEVEL));
    }
    llrs
}

/// BPSK's and QPSK's distances vary too much for one factor to stand in for their compression. So
/// those up to half a level grow by an eighth, and the rest have a lower slope.
#[inline(always)]
fn compress_levels<S: Int16>(simd: S, levels: S::Vector) -> S::Vector {
    let (zero, half) = (simd.splat(0), simd.splat(LEVEL / 2));
    let negated_near = simd.min(simd.sub(zero, simd.min(levels, half)), half);
    let far = simd.multiply_q15(levels, simd.splat((0.8 * 32768.0) as i16));
    simd.sub(far, simd.multiply_q15(negated_near, simd.splat((0.325 * 32768.0) as i16)))
}

#[cfg(test)]
mod tests {
    extern crate std;

    use std::vec;
    use std::vec::Vec;

    use wifi_ldpc_decoder::Backend;

    use super::*;
    use crate::ppdu::{Format, Mode, ModeParams};
    use crate::symbols::Layout;
    use crate::symbols::demapper::{Scales, demap};
    use crate::symbols::rounds::Section;
    use crate::symbols::symbol::Symbol;

    /// One symbol's LLRs. A few rounds at a time, so that rows are cut too.
    fn llrs_of(
        backend: Backend,
        layout: &Layout,
        points: Points<'_>,
        weights: &[f32],
        most_bits: usize,
    ) -> Vec<i8> {
        let engine = Engine::or_best(backend);
        let symbol = Symbol::new(engine, layout, 0, points, Some(weights), None).unwrap();
        let scales = Scales { amplitude: points.scale(), snr: 1.0, reach: f32::INFINITY };
        let rule = &mut FixedPoint { units: 4.0, scratch: &mut [0; _] };
        let mut llrs = Vec::new();
        for section in Section::both(layout).into_iter().filter(|section| section.rounds > 0) {
            let step = most_bits / section.stretch(0, 1).bits(layout);
            for first in (0..section.rounds).step_by(step) {
                let rounds = section.stretch(first, step.min(section.rounds - first));
                let mut part = vec![0; rounds.bits(layout)];
                demap(engine, rule, scales, &symbol, &rounds, &mut part);
                llrs.extend(part);
            }
        }
        llrs
    }

    #[test]
    fn every_back_end_gives_the_same_llrs_and_they_are_near_the_max_log_ones() {
        let widths = ["26", "52", "106+26", "242", "484+242", "996", "996+484+242", "2x996+484"];
        for (mcs, width) in
            [0, 1, 3, 5, 8, 10, 12, 15].into_iter().flat_map(|mcs| widths.map(|width| (mcs, width)))
        {
            let streams = if mcs == 15 { 1 } else { 1 + width.len() as u8 % 3 };
            let params =
                ModeParams::new(Format::Eht, mcs, width.parse().unwrap()).with_streams(streams);
            let layout = Layout::new(&Mode::new(params).unwrap()).unwrap();
            let count = layout.points_per_symbol();
            let scattered = |index: usize| (index * 7919 % 9001) as i16 - 4500;
            let fixed: Vec<[i16; 2]> =
                (0..count).map(|index| [scattered(2 * index), scattered(2 * index + 1)]).collect();
            let floats: Vec<[f32; 2]> =
                fixed.iter().map(|point| point.map(|axis| f32::from(axis) / 4096.0)).collect();
            // From 6 dB below a threshold to 3 dB above it, and some erased.
            let threshold = 0.7 * layout.constellations()[0].power();
            let weights: Vec<f32> =
                (0..count).map(|index| (index % 9) as f32 / 4.0 * threshold).collect();

            let expected = llrs_of(
                Backend::Portable,
                &layout,
                Points::Float(&floats),
                &weights,
                MAX_ROUND_LLRS,
            );
            let most_bits =
                if HAS_SIMD { [MAX_ROUND_LLRS, 5000, 1 << 20] } else { [MAX_ROUND_LLRS; 3] };
            for (backend, most_bits) in
                Backend::available().flat_map(|backend| most_bits.map(|most| (backend, most)))
            {
                for points in
                    [Points::Float(&floats), Points::Fixed { points: &fixed, scale: 4096.0 }]
                {
                    assert!(
                        llrs_of(backend, &layout, points, &weights, most_bits) == expected,
                        "{backend} {params:?}"
                    );
                }
            }

            let mut max_log = vec![0.0; expected.len()];
            layout.demap(&floats[..], Some(&weights), &mut max_log).unwrap();
            for (&llr, max_log) in expected.iter().zip(max_log) {
                let (llr, exact) =
                    (f32::from(llr).clamp(-60.0, 60.0), (4.0 * max_log).clamp(-60.0, 60.0));
                assert!(
                    (llr - exact).abs() <= 1.0 + 0.45 * exact.abs(),
                    "{llr} for {exact}: {params:?}"
                );
            }
        }
    }
}

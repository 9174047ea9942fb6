//! From a symbol's points to its LLRs, a stretch at a time, so that they stay in the L1 cache.

use crate::symbols::axis::{Rule, Scales};
use crate::symbols::constellation::MAX_AXIS_BITS;
use crate::symbols::dcm::Replica;
use crate::symbols::gather::{Axes, MAX_AXES};
use crate::symbols::kernel;
use crate::symbols::rounds::{MAX_ROUND_AXES, Section};
use crate::symbols::simd::Engine;
use crate::symbols::symbol::Symbol;
use crate::symbols::{Constellation, Points};

/// No round has more LLRs than this, and no row of the tone mapper that is demapped whole: the
/// longest is HT's 108 points of 64-QAM.
pub(crate) const MAX_OVERSHOOT: usize = MAX_ROUND_AXES * MAX_AXIS_BITS;

/// The bits on an axis of 64-QAM, the largest of HT's unequal modulations.
const MAX_UNEQUAL_AXIS_BITS: usize = 3;

/// The demapper's back end and scratch memory.
#[derive(Clone)]
pub(crate) struct Demapper {
    engine: Engine,
    axes: Axes,
    dcm_axes: Axes,
    /// One stream's LLRs, where the streams differ.
    stream_llrs: [f32; MAX_AXES],
}

impl Demapper {
    pub(crate) fn new() -> Self {
        let engine = Engine::best();
        Self { engine, axes: Axes::new(), dcm_axes: Axes::new(), stream_llrs: [0.0; _] }
    }

    pub(crate) const fn engine(&self) -> Engine {
        self.engine
    }

    /// Writes the symbol's next LLRs to the start of `llrs`, and returns how many. It aims for
    /// `wanted`, and may stop short, or go beyond by less than [`MAX_OVERSHOOT`].
    pub(crate) fn demap_next<R: Rule>(
        &mut self,
        symbol: &mut Symbol<'_>,
        wanted: usize,
        llrs: &mut [f32],
    ) -> usize {
        let layout = symbol.layout;
        if let Some(row_length) = plain_row_length(symbol) {
            return self.demap_rows::<R>(symbol, row_length, wanted, llrs);
        }

        let round = symbol.rest.stretch(0, 1);
        let wanted_rounds = wanted.div_ceil(round.bits(layout));
        let first = layout.constellations()[0];
        let is_unequal = layout.constellations().iter().any(|&other| other != first);
        let room_per_slot = if is_unequal { MAX_UNEQUAL_AXIS_BITS } else { layout.streams() };
        let most_rounds = MAX_AXES / (round.slots(layout) * room_per_slot);
        let stretch = symbol.take(wanted_rounds.min(most_rounds));
        let llrs = &mut llrs[..stretch.bits(layout)];
        if is_unequal {
            self.demap_unequal::<R>(symbol, &stretch, llrs);
        } else {
            self.demap_equal::<R>(symbol, &stretch, llrs);
        }
        llrs.len()
    }

    /// Demaps whole rows of the tone mapper straight from the caller's points.
    fn demap_rows<R: Rule>(
        &self,
        symbol: &mut Symbol<'_>,
        row_length: usize,
        wanted: usize,
        llrs: &mut [f32],
    ) -> usize {
        let layout = symbol.layout;
        let constellation = layout.constellations()[0];
        // With one block, a round is one point.
        let wanted_rows = wanted.div_ceil(row_length * constellation.bits());
        let stretch = symbol.take(wanted_rows * row_length);
        let count = stretch.rounds * constellation.bits();
        let rows = kernel::Rows {
            constellation,
            scales: constellation.scales(symbol.points.scale()),
            weights: symbol.weights,
            distance: layout.blocks()[0].distance,
            row_length,
            first_row: stretch.first_point(0) / row_length,
            llrs: &mut llrs[..count],
        };
        match symbol.points {
            Points::Float(points) => rows.demap::<_, R>(self.engine, points),
            Points::Fixed { points, .. } => rows.demap::<_, R>(self.engine, points),
        }
        count
    }

    /// Demaps streams that share a constellation, and combines any copies.
    fn demap_equal<R: Rule>(&mut self, symbol: &Symbol<'_>, stretch: &Section, llrs: &mut [f32]) {
        let Self { engine, axes, dcm_axes, .. } = self;
        let layout = symbol.layout;
        let constellation = layout.constellations()[0];
        let scales = constellation.scales(symbol.points.scale());
        let streams = 0..layout.streams();
        if !layout.has_dcm {
            axes.gather(symbol, stretch, streams, Replica::ORIGINAL);
            demap_gathered::<R>(*engine, constellation, scales, axes, llrs);
        } else if Replica::DCM_COPY.swaps_bits(layout) {
            axes.gather(symbol, stretch, streams.clone(), Replica::ORIGINAL);
            dcm_axes.gather(symbol, stretch, streams, Replica::DCM_COPY);
            kernel::combine_16_qam::<R>(*engine, scales, [axes, dcm_axes], llrs);
        } else {
            llrs.fill(0.0);
            for &replica in Replica::all(layout) {
                axes.gather(symbol, stretch, streams.clone(), replica);
                kernel::add_one_bit_axes(*engine, scales, axes, llrs);
            }
        }
    }

    /// Demaps each stream by itself, and puts its LLRs in their places in the parser's turns.
    fn demap_unequal<R: Rule>(&mut self, symbol: &Symbol<'_>, stretch: &Section, llrs: &mut [f32]) {
        let Self { engine, axes, stream_llrs, .. } = self;
        let layout = symbol.layout;
        for (stream, &constellation) in layout.constellations().iter().enumerate() {
            let scales = constellation.scales(symbol.points.scale());
            axes.gather(symbol, stretch, stream..stream + 1, Replica::ORIGINAL);
            demap_gathered::<R>(*engine, constellation, scales, axes, stream_llrs);

            let place = layout.turn_bits_before(stream);
            let turns = llrs.chunks_exact_mut(layout.turn_bits());
            for (turn, axis) in turns.zip(stream_llrs.chunks_exact(constellation.axis_bits())) {
                turn[place..place + axis.len()].copy_from_slice(axis);
            }
        }
    }
}

fn demap_gathered<R: Rule>(
    engine: Engine,
    constellation: Constellation,
    scales: Scales,
    axes: &Axes,
    llrs: &mut [f32],
) {
    let (levels, weights) = (axes.levels(), axes.weights());
    kernel::demap_axes::<R>(engine, constellation, scales, levels, weights, llrs);
}

/// The points in a row of the tone mapper, if only that stands between the symbol's points and its
/// bits, and a row is short enough to be demapped whole.
fn plain_row_length(symbol: &Symbol<'_>) -> Option<usize> {
    let layout = symbol.layout;
    let ([block], [constellation]) = (layout.blocks(), layout.constellations()) else {
        return None;
    };
    let row_length = block.row_length();
    let is_plain = constellation.axes() == 2
        && row_length * constellation.bits() <= MAX_OVERSHOOT
        && !layout.has_dcm
        && !symbol.needs_clamping;
    is_plain.then_some(row_length)
}

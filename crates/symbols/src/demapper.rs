//! From a symbol's points to its LLRs, a stretch at a time, so that they stay in the L1 cache.

use crate::constellation::MAX_AXIS_BITS;
use crate::dcm::Replica;
use crate::gather::{Axes, MAX_AXES};
use crate::kernel::{self, Scales, WITH_SHORTCUTS};
use crate::rounds::{MAX_ROUND_AXES, Section};
use crate::simd::Engine;
use crate::symbol::Symbol;
use crate::{Constellation, Points};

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
    pub(crate) fn demap_next(
        &mut self,
        symbol: &mut Symbol<'_>,
        wanted: usize,
        llrs: &mut [f32],
    ) -> usize {
        let layout = symbol.layout;
        let round = symbol.rest.stretch(0, 1);
        let wanted_rounds = wanted.div_ceil(round.bits(layout));
        if has_plain_rows(symbol) {
            let row_length = layout.blocks()[0].row_length();
            let stretch = symbol.take(wanted_rounds.next_multiple_of(row_length));
            self.demap_rows(symbol, &stretch, llrs);
            return stretch.bits(layout);
        }

        let first = layout.constellations()[0];
        let is_unequal = layout.constellations().iter().any(|&other| other != first);
        let room_per_slot = if is_unequal { MAX_UNEQUAL_AXIS_BITS } else { layout.streams() };
        let most_rounds = MAX_AXES / (round.slots(layout) * room_per_slot);
        let stretch = symbol.take(wanted_rounds.min(most_rounds));
        let llrs = &mut llrs[..stretch.bits(layout)];
        if is_unequal {
            self.demap_unequal(symbol, &stretch, llrs);
        } else {
            self.demap_equal(symbol, &stretch, llrs);
        }
        llrs.len()
    }

    /// Demaps whole rows of the tone mapper straight from the caller's points.
    fn demap_rows(&self, symbol: &Symbol<'_>, stretch: &Section, llrs: &mut [f32]) {
        let layout = symbol.layout;
        let constellation = layout.constellations()[0];
        let block = layout.blocks()[0];
        let first_row = stretch.first_point(0) / block.row_length();
        let rows = kernel::Rows {
            constellation,
            scales: constellation.scales(symbol.points.scale()),
            weights: symbol.weights,
            distance: block.distance,
            row_length: block.row_length(),
            first_row,
            llrs: &mut llrs[..stretch.bits(layout)],
        };
        match symbol.points {
            Points::Float(points) => rows.demap(self.engine, points),
            Points::Fixed { points, .. } => rows.demap(self.engine, points),
        }
    }

    /// Demaps streams that share a constellation, and combines any copies.
    fn demap_equal(&mut self, symbol: &Symbol<'_>, stretch: &Section, llrs: &mut [f32]) {
        let Self { engine, axes, dcm_axes, .. } = self;
        let layout = symbol.layout;
        let constellation = layout.constellations()[0];
        let scales = constellation.scales(symbol.points.scale());
        let streams = 0..layout.streams();
        if !layout.has_dcm {
            axes.gather(symbol, stretch, streams, Replica::ORIGINAL);
            demap_gathered(*engine, constellation, scales, axes, llrs);
        } else if Replica::DCM_COPY.swaps_bits(layout) {
            axes.gather(symbol, stretch, streams.clone(), Replica::ORIGINAL);
            dcm_axes.gather(symbol, stretch, streams, Replica::DCM_COPY);
            kernel::combine_16_qam(*engine, scales, [axes, dcm_axes], llrs);
        } else {
            llrs.fill(0.0);
            for &replica in Replica::all(layout) {
                axes.gather(symbol, stretch, streams.clone(), replica);
                kernel::add_one_bit_axes(*engine, scales, axes, llrs);
            }
        }
    }

    /// Demaps each stream by itself, and puts its LLRs in their places in the parser's turns.
    fn demap_unequal(&mut self, symbol: &Symbol<'_>, stretch: &Section, llrs: &mut [f32]) {
        let Self { engine, axes, stream_llrs, .. } = self;
        let layout = symbol.layout;
        for (stream, &constellation) in layout.constellations().iter().enumerate() {
            let scales = constellation.scales(symbol.points.scale());
            axes.gather(symbol, stretch, stream..stream + 1, Replica::ORIGINAL);
            demap_gathered(*engine, constellation, scales, axes, stream_llrs);

            let place = layout.turn_bits_before(stream);
            let turns = llrs.chunks_exact_mut(layout.turn_bits());
            for (turn, axis) in turns.zip(stream_llrs.chunks_exact(constellation.axis_bits())) {
                turn[place..place + axis.len()].copy_from_slice(axis);
            }
        }
    }
}

fn demap_gathered(
    engine: Engine,
    constellation: Constellation,
    scales: Scales,
    axes: &Axes,
    llrs: &mut [f32],
) {
    let (levels, weights) = (axes.levels(), axes.weights());
    kernel::demap_axes::<WITH_SHORTCUTS>(engine, constellation, scales, levels, weights, llrs);
}

/// Whether only the tone mapper stands between the symbol's points and its bits, and a row of it
/// is short enough to be demapped whole.
fn has_plain_rows(symbol: &Symbol<'_>) -> bool {
    let layout = symbol.layout;
    let ([block], [constellation]) = (layout.blocks(), layout.constellations()) else {
        return false;
    };
    constellation.axes() == 2
        && block.row_length() * constellation.bits() <= MAX_OVERSHOOT
        && !layout.has_dcm
        && !symbol.needs_clamping
}

//! From a symbol's points to its LLRs in coded order.
//!
//! ```text
//! a run's tones → gather → the rule, on a group of points at a time → scatter → coded order
//! ```
//!
//! The loops are plain Rust over arrays of a fixed length. The compiler vectorises them for each
//! back end, so all give the same bits.

use wifi_ldpc_decoder::stream::Engine;

use crate::symbols::Constellation;
use crate::symbols::constellation::MAX_AXIS_BITS;
use crate::symbols::dcm::Replica;
use crate::symbols::gather::Gathered;
use crate::symbols::max_log::{self, MaxLog};
use crate::symbols::rounds::{MAX_ROUND_AXES, Section};
use crate::symbols::scatter::Scatter;
use crate::symbols::symbol::Symbol;

/// No round has more LLRs than this.
pub(crate) const MAX_ROUND_LLRS: usize = MAX_ROUND_AXES * MAX_AXIS_BITS;

/// What the received values stand for.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scales {
    /// The value of I or Q that is an amplitude of 1.
    pub(crate) amplitude: f32,
    /// The signal-to-noise ratio of a point whose weight is 1.
    pub(crate) snr: f32,
}

/// A way to work out LLRs.
pub(crate) trait Rule: Copy {
    type Llr: Copy;

    /// Demaps points of a `constellation` that has `BITS` bits on an axis.
    fn demap<const BITS: usize>(
        self,
        constellation: Constellation,
        scales: Scales,
        points: &Gathered,
        llrs: Scatter<'_, Self::Llr>,
    );

    /// Its form of a max-log LLR. It is for DCM, whose copies are combined in floats.
    fn convert(self, llr: f32) -> Self::Llr;
}

/// Writes the LLRs of some of a symbol's rounds. `llrs` is exactly that long.
pub(crate) fn demap<R: Rule>(
    engine: Engine,
    rule: R,
    scales: Scales,
    symbol: &Symbol<'_>,
    rounds: &Section,
    llrs: &mut [R::Llr],
) {
    for (stream, constellation) in symbol.layout.constellations().iter().enumerate() {
        let job = StreamJob { rule, scales, symbol, rounds, stream };
        let demap_stream = match constellation.axis_bits() {
            _ if symbol.layout.has_dcm => StreamJob::combine_and_demap,
            1 => StreamJob::demap::<1>,
            2 => StreamJob::demap::<2>,
            3 => StreamJob::demap::<3>,
            4 => StreamJob::demap::<4>,
            5 => StreamJob::demap::<5>,
            _ => StreamJob::demap::<6>,
        };
        demap_stream(job, engine, llrs);
    }
}

/// One stream's part of the work.
struct StreamJob<'a, R> {
    rule: R,
    scales: Scales,
    symbol: &'a Symbol<'a>,
    rounds: &'a Section,
    stream: usize,
}

impl<R: Rule> StreamJob<'_, R> {
    fn demap<const BITS: usize>(self, engine: Engine, llrs: &mut [R::Llr]) {
        let Self { rule, scales, symbol, rounds, stream } = self;
        let layout = symbol.layout;
        let constellation = layout.constellations()[stream];
        let mut points = Gathered::new();
        rounds.for_each_run(layout, |run| {
            points.gather(symbol, run, stream, Replica::ORIGINAL);
            let target = Scatter::new(layout, run, stream, llrs);
            engine.run(
                #[inline(always)]
                || rule.demap::<BITS>(constellation, scales, &points, target),
            );
        });
    }

    /// The same with DCM, where each point was sent two or four times.
    fn combine_and_demap(self, engine: Engine, llrs: &mut [R::Llr]) {
        let Self { rule, scales, symbol, rounds, stream } = self;
        let layout = symbol.layout;
        let constellation = layout.constellations()[stream];
        let replicas = Replica::all(layout);
        let copies = &mut [const { Gathered::new() }; Replica::MAX][..replicas.len()];
        rounds.for_each_run(layout, |run| {
            for (copy, &replica) in copies.iter_mut().zip(replicas) {
                copy.gather(symbol, run, stream, replica);
            }
            let target = Scatter::new(layout, run, stream, llrs);
            engine.run(
                #[inline(always)]
                || max_log::combine(rule, constellation, scales, copies, target),
            );
        });
    }
}

/// Writes the max-log LLRs of a whole symbol.
pub(crate) fn demap_whole(engine: Engine, symbol: &Symbol<'_>, mut llrs: &mut [f32]) {
    let scales = Scales { amplitude: symbol.points.scale(), snr: 1.0 };
    for section in Section::both(symbol.layout) {
        let (part, rest) = llrs.split_at_mut(section.bits(symbol.layout));
        demap(engine, MaxLog, scales, symbol, &section, part);
        llrs = rest;
    }
}

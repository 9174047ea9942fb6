//! From a symbol's points to its LLRs in coded order.
//!
//! ```text
//! tones → the rule, in the order of the points → scatter → coded order
//! ```

use wifi_ldpc_decoder::stream::Engine;

use crate::symbols::Constellation;
use crate::symbols::constellation::MAX_AXIS_BITS;
use crate::symbols::rounds::{MAX_ROUND_AXES, Run, Section};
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
    /// How many levels beyond the outermost one noise can carry a point.
    pub(crate) reach: f32,
}

/// A way to work out LLRs.
pub(crate) trait Rule {
    type Llr;

    /// Demaps a stream that has `BITS` bits on an axis, and no DCM.
    fn demap<const BITS: usize>(
        &mut self,
        engine: Engine,
        stream: &Stream<'_>,
        llrs: &mut [Self::Llr],
    );

    /// Demaps a stream with DCM.
    fn combine(&mut self, engine: Engine, stream: &Stream<'_>, llrs: &mut [Self::Llr]);
}

/// One spatial stream's points in some of a symbol's rounds.
#[derive(Clone, Copy)]
pub(crate) struct Stream<'a> {
    pub(crate) symbol: &'a Symbol<'a>,
    pub(crate) rounds: &'a Section,
    pub(crate) index: usize,
    pub(crate) constellation: Constellation,
    pub(crate) scales: Scales,
    turn_bits: usize,
    offset_in_turn: usize,
}

impl Stream<'_> {
    /// Where the LLRs of one of its runs go among `llrs`, which are those of all streams.
    #[inline(always)]
    pub(crate) fn scatter<'a, Llr: Copy>(
        &self,
        run: &Run,
        llrs: &'a mut [Llr],
    ) -> Scatter<'a, Llr> {
        Scatter::new(run, self.constellation.axes(), self.turn_bits, self.offset_in_turn, llrs)
    }
}

/// Writes the LLRs of some of a symbol's rounds. `llrs` is exactly that long.
pub(crate) fn demap<R: Rule>(
    engine: Engine,
    rule: &mut R,
    scales: Scales,
    symbol: &Symbol<'_>,
    rounds: &Section,
    llrs: &mut [R::Llr],
) {
    let turn_bits = symbol.layout.turn_bits();
    let mut offset_in_turn = 0;
    for (index, &constellation) in symbol.layout.constellations().iter().enumerate() {
        let stream =
            Stream { symbol, rounds, index, constellation, scales, turn_bits, offset_in_turn };
        // Each is a function of its own, or an unoptimised build would add up their stack frames.
        let demap_stream = match constellation.axis_bits() {
            _ if symbol.layout.has_dcm => R::combine,
            1 => R::demap::<1>,
            2 => R::demap::<2>,
            3 => R::demap::<3>,
            4 => R::demap::<4>,
            5 => R::demap::<5>,
            _ => R::demap::<6>,
        };
        demap_stream(rule, engine, &stream, llrs);
        offset_in_turn += constellation.axis_bits();
    }
}

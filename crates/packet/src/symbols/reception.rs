//! All of a receiver from points but its decoder.
//!
//! ```text
//! symbol → link (the scale) → demapper → i8 in coded order → rate dematcher → decoder
//! ```

use core::fmt;

use wifi_ldpc_decoder::stream::LlrInput;
use wifi_ldpc_decoder::{Decode, Llrs, Scale, UNITS_PER_LLR};

use crate::ppdu::reception::{self, Deliver};
use crate::ppdu::{Plan, PpduError, Report};
use crate::symbols::demapper::{Rule, Scales};
use crate::symbols::fixed_point::{COMPRESSION, FixedPoint};
use crate::symbols::layout::coded_bits_in_symbol;
use crate::symbols::link::Link;
use crate::symbols::max_log::MaxLog;
use crate::symbols::queue::{FIXED_CAPACITY, FLOAT_CAPACITY, Queue, Sink};
use crate::symbols::rounds::Section;
use crate::symbols::symbol::Symbol;
use crate::symbols::{Layout, Points, SymbolError};

/// The packet under way, if there is one. Its methods are those of [`Receiver`](super::Receiver).
#[derive(Clone)]
pub(crate) struct Reception {
    packet: Option<Packet>,
    of_llrs: reception::Reception,
    fixed_llrs: [i8; FIXED_CAPACITY],
}

#[derive(Clone, Debug)]
struct Packet {
    plan: Plan,
    layout: Layout,
    sections: [Section; 2],
    input: LlrInput,
    link: Link,
    /// Symbols taken.
    symbols: usize,
}

impl Reception {
    pub(crate) const fn new() -> Self {
        Self { packet: None, of_llrs: reception::Reception::new(), fixed_llrs: [0; _] }
    }

    pub(crate) fn start(&mut self, plan: &Plan, layout: Layout, input: LlrInput) {
        self.of_llrs.start(plan);
        let link = Link::new(plan, &layout);
        let sections = Section::both(&layout);
        self.packet = Some(Packet { plan: *plan, layout, sections, input, link, symbols: 0 });
    }

    pub(crate) fn drop_packet(&mut self) {
        self.packet = None;
    }

    /// Takes one symbol.
    pub(crate) fn push(
        &mut self,
        decoder: &mut dyn Decode,
        points: Points<'_>,
        weights: Option<&[f32]>,
        deliver: Deliver<'_>,
    ) -> Result<(), SymbolError> {
        let result = self.take(decoder, &mut [(points, weights)].into_iter(), deliver);
        // Any other error is a symbol that was refused, which has changed nothing.
        if let Err(SymbolError::Ppdu(_)) = result {
            self.drop_packet();
        }
        result
    }

    /// Takes all the symbols of a packet, whose counts have been checked.
    pub(crate) fn push_all(
        &mut self,
        decoder: &mut dyn Decode,
        points: Points<'_>,
        weights: Option<&[f32]>,
        deliver: Deliver<'_>,
    ) -> Result<(), SymbolError> {
        let packet = self.packet.as_ref().ok_or(PpduError::NotStarted)?;
        let per_symbol = packet.layout.points_per_symbol();
        let mut symbols = (0..packet.plan.n_sym()).map_while(|index| {
            let range = index * per_symbol..(index + 1) * per_symbol;
            // One symbol's worth of weights serves every symbol.
            let weights = weights.map(|weights| weights.get(range.clone()).unwrap_or(weights));
            Some((points.get(range)?, weights))
        });
        // The LLRs that were waiting are gone, so no `push` could go on after an error.
        self.take(decoder, &mut symbols, deliver).inspect_err(|_| self.drop_packet())
    }

    fn take(
        &mut self,
        decoder: &mut dyn Decode,
        symbols: Symbols<'_, '_>,
        deliver: Deliver<'_>,
    ) -> Result<(), SymbolError> {
        let packet = self.packet.as_mut().ok_or(PpduError::NotStarted)?;
        let sink = Sink { reception: &mut self.of_llrs, decoder, deliver };
        if !packet.input.is_fixed_point {
            return packet.take_as_floats(symbols, sink);
        }
        let units = match packet.input.scale {
            Scale::Fixed(units) => units,
            _ => UNITS_PER_LLR.into(),
        };
        packet.take(FixedPoint { units }, symbols, Queue::new(&mut self.fixed_llrs, sink))
    }

    pub(crate) fn finish(&mut self) -> Result<Report, SymbolError> {
        let packet = self.packet.as_ref().ok_or(PpduError::NotStarted)?;
        let expected = packet.plan.n_sym();
        if packet.symbols < expected {
            return Err(SymbolError::SymbolCount { expected, actual: packet.symbols });
        }
        let link = Some(packet.link.estimate());
        self.packet = None;
        Ok(Report { link, ..self.of_llrs.finish()? })
    }
}

/// The points and weights of one symbol after another.
type Symbols<'a, 'b> = &'a mut dyn Iterator<Item = (Points<'b>, Option<&'b [f32]>)>;

impl Packet {
    /// Out of line, so that only a call that needs the stack pays for it.
    #[inline(never)]
    fn take_as_floats(
        &mut self,
        symbols: Symbols<'_, '_>,
        sink: Sink<'_>,
    ) -> Result<(), SymbolError> {
        self.take(MaxLog, symbols, Queue::new(&mut [0.0; FLOAT_CAPACITY], sink))
    }

    /// Demaps `symbols`, and decodes every codeword that they complete.
    fn take<R: Rule>(
        &mut self,
        rule: R,
        symbols: Symbols<'_, '_>,
        mut queue: Queue<'_, '_, R::Llr>,
    ) -> Result<(), SymbolError>
    where
        for<'a> &'a [R::Llr]: Into<Llrs<'a>>,
    {
        let engine = self.input.engine;
        for (points, weights) in symbols {
            let index = self.symbols;
            if index == self.plan.n_sym() {
                return Err(SymbolError::SymbolCount { expected: index, actual: index + 1 });
            }
            let symbol = Symbol::new(engine, &self.layout, index, points, weights)?;
            self.symbols += 1;

            let earlier_snr = self.snr();
            self.link.observe(engine, &symbol);
            let scales = Scales { amplitude: points.scale() * self.link.gain, snr: self.snr() };
            if index > 0 && scales.snr != earlier_snr {
                // All the LLRs of a codeword must have one scale.
                let power = if self.input.is_fixed_point { COMPRESSION } else { 1.0 };
                let octaves = libm::log2f(scales.snr) - libm::log2f(earlier_snr);
                queue.rescale(libm::exp2f(power * octaves).min(f32::MAX))?;
            }
            let coded_bits = coded_bits_in_symbol(&self.plan, index);
            queue.add_symbol(engine, rule, scales, &symbol, &self.sections, coded_bits)?;
        }
        Ok(queue.flush()?)
    }

    /// The signal-to-noise ratio of a point whose weight is 1.
    fn snr(&self) -> f32 {
        if self.input.scale == Scale::Auto { self.link.snr } else { 1.0 }
    }
}

impl fmt::Debug for Reception {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.packet.fmt(f)
    }
}

//! All of a receiver from points but its decoder.
//!
//! ```text
//! symbol → link (the scale) → demapper → i8 in coded order → rate dematcher → decoder
//! ```

use core::fmt;
use core::ops::Range;

use wifi_ldpc_decoder::stream::LlrInput;
use wifi_ldpc_decoder::{Decode, Llrs, Scale};

use crate::ppdu::reception::{self, Deliver};
use crate::ppdu::{Plan, PpduError, Report};
use crate::symbols::demapper::{Rule, Scales};
use crate::symbols::fixed_point::{self, FixedPoint, Scratch};
use crate::symbols::layout::coded_bits_in_symbol;
use crate::symbols::levels::COMPRESSION;
use crate::symbols::link::Link;
use crate::symbols::max_log::MaxLog;
use crate::symbols::queue::{FLOAT_CAPACITY, FixedBuffer, Queue, Sink, with_fixed_buffer};
use crate::symbols::rounds::Section;
use crate::symbols::symbol::Symbol;
use crate::symbols::{Layout, Points, SymbolError};

/// The packet under way, if there is one. Its methods are those of [`Receiver`](super::Receiver).
#[derive(Clone)]
pub(crate) struct Reception {
    packet: Option<Packet>,
    of_llrs: reception::Reception,
    fixed_llrs: FixedBuffer,
    scratch: Scratch,
}

#[derive(Clone, Debug)]
struct Packet {
    plan: Plan,
    layout: Layout,
    sections: [Section; 2],
    wanted: LlrInput,
    /// The decoder's units for an LLR of 1.
    units: f32,
    link: Link,
    /// Symbols taken.
    symbols: usize,
}

impl Reception {
    pub(crate) const fn new() -> Self {
        Self {
            packet: None,
            of_llrs: reception::Reception::new(),
            fixed_llrs: [0; _],
            scratch: [0; _],
        }
    }

    pub(crate) fn start(&mut self, plan: &Plan, layout: Layout, wanted: LlrInput) {
        let may_stop_halfway = wanted.is_fixed_point;
        self.of_llrs.start(plan, may_stop_halfway);
        let link = Link::new(plan, &layout);
        let units = fixed_point::units(plan, wanted.scale);
        let sections = Section::both(&layout);
        self.packet =
            Some(Packet { plan: *plan, layout, sections, wanted, units, link, symbols: 0 });
    }

    pub(crate) fn drop_packet(&mut self) {
        self.packet = None;
    }

    /// Demaps `input`, and decodes every codeword that it completes.
    pub(crate) fn push(
        &mut self,
        decoder: &mut dyn Decode,
        input: Input<'_>,
        deliver: Deliver<'_>,
    ) -> Result<(), SymbolError> {
        let packet = self.packet.as_mut().ok_or(PpduError::NotStarted)?;
        let sink = Sink { reception: &mut self.of_llrs, decoder, deliver };
        let result = if packet.wanted.is_fixed_point {
            let rule = FixedPoint { units: packet.units, scratch: &mut self.scratch };
            let bits = if input.is_whole_packet {
                packet.plan.n_avbits()
            } else {
                packet.layout.bits_per_symbol()
            };
            with_fixed_buffer(&mut self.fixed_llrs, bits, |llrs| {
                packet.take(rule, input, Queue::new(llrs, sink))
            })
        } else {
            packet.take_as_floats(input, sink)
        };
        // A lone symbol that is refused has changed nothing. After any other error, LLRs are lost.
        if matches!(result, Err(SymbolError::Ppdu(_))) || result.is_err() && input.is_whole_packet {
            self.drop_packet();
        }
        result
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

/// One symbol, or all of a packet's with their counts checked.
#[derive(Clone, Copy)]
pub(crate) struct Input<'a> {
    pub(crate) points: Points<'a>,
    pub(crate) weights: Option<&'a [f32]>,
    pub(crate) is_whole_packet: bool,
}

impl<'a> Input<'a> {
    /// The points and weights of the symbol that is `range` of the packet's points.
    fn symbol(self, range: Range<usize>) -> (Points<'a>, Option<&'a [f32]>) {
        if !self.is_whole_packet {
            return (self.points, self.weights);
        }
        // One symbol's worth of weights serves every symbol.
        let weights = self.weights.map(|weights| weights.get(range.clone()).unwrap_or(weights));
        (self.points.get(range).unwrap_or(self.points), weights)
    }
}

impl Packet {
    /// Out of line, so that only a call that needs the stack pays for it.
    #[inline(never)]
    fn take_as_floats(&mut self, input: Input<'_>, sink: Sink<'_>) -> Result<(), SymbolError> {
        self.take(MaxLog, input, Queue::new(&mut [0.0; FLOAT_CAPACITY], sink))
    }

    #[inline(never)]
    fn take<R: Rule>(
        &mut self,
        mut rule: R,
        input: Input<'_>,
        mut queue: Queue<'_, '_, R::Llr>,
    ) -> Result<(), SymbolError>
    where
        for<'a> &'a [R::Llr]: Into<Llrs<'a>>,
    {
        let engine = self.wanted.engine;
        let per_symbol = self.layout.points_per_symbol();
        let has_new_weights = input.weights.is_some_and(|weights| weights.len() > per_symbol);
        let mut known_key = None;
        for _ in 0..if input.is_whole_packet { self.plan.n_sym() } else { 1 } {
            let index = self.symbols;
            if index == self.plan.n_sym() {
                return Err(SymbolError::SymbolCount { expected: index, actual: index + 1 });
            }
            let (points, weights) = input.symbol(index * per_symbol..(index + 1) * per_symbol);
            let symbol = Symbol::new(engine, &self.layout, index, points, weights, known_key)?;
            known_key = (!has_new_weights).then_some(symbol.mean_key);
            // This reads the points in order, which is also the fastest way into the cache.
            symbol.check_points(engine)?;
            self.symbols += 1;

            let earlier_snr = self.snr();
            self.link.observe(engine, &symbol);
            let scales = Scales {
                amplitude: points.scale() * self.link.gain,
                snr: self.snr(),
                reach: if self.wanted.is_fixed_point { self.link.reach } else { f32::INFINITY },
            };
            if index > 0 && scales.snr != earlier_snr {
                // All the LLRs of a codeword must have one scale.
                let power = if self.wanted.is_fixed_point { COMPRESSION } else { 1.0 };
                let octaves = libm::log2f(scales.snr) - libm::log2f(earlier_snr);
                queue.rescale(libm::exp2f(power * octaves).min(f32::MAX))?;
            }
            let coded_bits = coded_bits_in_symbol(&self.plan, index);
            queue.add_symbol(engine, &mut rule, scales, &symbol, &self.sections, coded_bits)?;
        }
        Ok(queue.flush()?)
    }

    /// The signal-to-noise ratio of a point whose weight is 1.
    fn snr(&self) -> f32 {
        if self.wanted.scale == Scale::Auto { self.link.snr } else { 1.0 }
    }
}

impl fmt::Debug for Reception {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.packet.fmt(f)
    }
}

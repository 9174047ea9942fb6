//! The buffer between the demapper and the rate dematcher.

use wifi_ldpc_decoder::stream::{Engine, HAS_SIMD};
use wifi_ldpc_decoder::{Decode, Llrs};

use crate::ppdu::PpduError;
use crate::ppdu::reception::{Deliver, Reception};
use crate::symbols::demapper::{MAX_ROUND_LLRS, Rule, Scales, demap};
use crate::symbols::rounds::Section;
use crate::symbols::symbol::Symbol;

/// The floats that are demapped before they are handed on.
pub(crate) const FLOAT_CAPACITY: usize = if HAS_SIMD { 2 * 1024 } else { MAX_ROUND_LLRS };

/// The receiver's own buffer for a queue of `i8`. It holds a short packet, or a small symbol.
pub(crate) type FixedBuffer = [i8; if HAS_SIMD { 5_000 } else { MAX_ROUND_LLRS }];

/// Calls `work` with a buffer through which so many `bits` will go: `own`, or one on the stack.
///
/// With SIMD the decoder works on several codewords at once, and is up to a tenth faster if it has
/// enough of them. But the stack must be cleared first, so no more of it is taken than is of use.
pub(crate) fn with_fixed_buffer<T>(
    own: &mut FixedBuffer,
    bits: usize,
    work: impl FnOnce(&mut [i8]) -> T,
) -> T {
    #[inline(never)]
    fn on_stack<const CAPACITY: usize, T>(work: impl FnOnce(&mut [i8]) -> T) -> T {
        work(&mut [0; CAPACITY])
    }
    if !HAS_SIMD || bits <= own.len() {
        work(own)
    } else if bits <= 10_000 {
        on_stack::<10_000, T>(work)
    } else {
        on_stack::<20_000, T>(work)
    }
}

/// Where LLRs go.
pub(crate) struct Sink<'a> {
    pub(crate) reception: &'a mut Reception,
    pub(crate) decoder: &'a mut dyn Decode,
    pub(crate) deliver: Deliver<'a>,
}

/// LLRs that are demapped and not yet handed on.
pub(crate) struct Queue<'a, 'sink, Llr> {
    llrs: &'a mut [Llr],
    length: usize,
    sink: Sink<'sink>,
}

impl<'a, 'sink, Llr> Queue<'a, 'sink, Llr>
where
    for<'b> &'b [Llr]: Into<Llrs<'b>>,
{
    pub(crate) fn new(llrs: &'a mut [Llr], sink: Sink<'sink>) -> Self {
        Self { llrs, length: 0, sink }
    }

    /// Demaps the first `coded_bits` of a symbol. Any others are post-FEC padding.
    pub(crate) fn add_symbol(
        &mut self,
        engine: Engine,
        rule: &mut impl Rule<Llr = Llr>,
        scales: Scales,
        symbol: &Symbol<'_>,
        sections: &[Section],
        mut coded_bits: usize,
    ) -> Result<(), PpduError> {
        // The demapper is fastest on a whole symbol.
        if self.llrs.len() - self.length < coded_bits {
            self.flush()?;
        }
        for section in sections.iter().filter(|section| section.rounds > 0) {
            let round_bits = section.stretch(0, 1).bits(symbol.layout);
            let mut first_round = 0;
            while coded_bits > 0 && first_round < section.rounds {
                if self.llrs.len() - self.length < round_bits {
                    self.flush()?;
                }
                let free = &mut self.llrs[self.length..];
                let wanted = coded_bits.div_ceil(round_bits).min(section.rounds - first_round);
                let rounds = section.stretch(first_round, wanted.min(free.len() / round_bits));
                let bits = rounds.rounds * round_bits;
                demap(engine, rule, scales, symbol, &rounds, &mut free[..bits]);
                first_round += rounds.rounds;
                self.length += bits.min(coded_bits);
                coded_bits = coded_bits.saturating_sub(bits);
            }
        }
        Ok(())
    }

    /// Multiplies the LLRs so far of the codeword that is arriving.
    pub(crate) fn rescale(&mut self, factor: f32) -> Result<(), PpduError> {
        self.flush()?;
        self.sink.reception.rescale(factor);
        Ok(())
    }

    /// Hands on all its LLRs, which decodes each codeword that they complete.
    pub(crate) fn flush(&mut self) -> Result<(), PpduError> {
        let llrs = &self.llrs[..core::mem::take(&mut self.length)];
        if llrs.is_empty() {
            return Ok(());
        }
        let Sink { reception, decoder, deliver } = &mut self.sink;
        reception.push(*decoder, llrs.into(), *deliver)
    }
}

//! The front of the receiver: it demaps symbols, and hands their LLRs on in whole codewords, which
//! the packet receiver need not copy. It does not depend on the decoder's type, and so is compiled
//! in this crate.

use crate::ppdu::{Plan, PpduError, Shares};
use wifi_ldpc_tables::MAX_N;

use crate::symbols::axis::Tempered;
use crate::symbols::demapper::{Demapper, MAX_OVERSHOOT};
use crate::symbols::layout::coded_bits_in_symbol;
use crate::symbols::symbol::Symbol;
use crate::symbols::{Layout, Points, SymbolError};

/// Takes the packet's next LLRs.
pub(crate) type Sink<'a> = &'a mut dyn FnMut(&[f32]) -> Result<(), PpduError>;

/// The room for the LLRs of this many codewords, even with a few repeated.
pub(crate) const fn room_for(codewords: usize) -> usize {
    codewords * (MAX_N + 16) + MAX_OVERSHOOT
}

/// Where a packet's LLRs wait until they are handed on, from one symbol to the next if need be.
pub(crate) struct Queue<'a> {
    /// The same for all of a packet's symbols.
    pub(crate) llrs: &'a mut [f32],
    /// Whether a whole codeword may wait for the queue to fill, past the end of its symbol.
    pub(crate) is_patient: bool,
}

#[derive(Clone)]
pub(crate) struct Front {
    demapper: Demapper,
    pub(crate) progress: Option<Progress>,
}

impl Front {
    pub(crate) fn new() -> Self {
        Self { demapper: Demapper::new(), progress: None }
    }

    /// Takes the packet's next symbol.
    pub(crate) fn push(
        &mut self,
        points: Points<'_>,
        weights: Option<&[f32]>,
        queue: &mut Queue<'_>,
        sink: Sink<'_>,
    ) -> Result<(), SymbolError> {
        let progress = self.progress.as_mut().ok_or(PpduError::NotStarted)?;
        let index = progress.symbols;
        if index == progress.plan.n_sym() {
            return Err(SymbolError::SymbolCount { expected: index, actual: index + 1 });
        }
        let layout = progress.layout;
        let mut symbol = Symbol::new(self.demapper.engine(), &layout, index, points, weights)?;
        progress.symbols += 1;

        let full = queue.llrs.len() - MAX_OVERSHOOT;
        let may_wait = queue.is_patient && progress.symbols < progress.plan.n_sym();
        let mut coded_left = coded_bits_in_symbol(&progress.plan, index);
        loop {
            while coded_left > 0 && progress.held < full {
                let wanted = coded_left.min(full - progress.held);
                let room = &mut queue.llrs[progress.held..];
                // Any LLRs beyond the coded bits are those of post-FEC padding.
                let coded =
                    self.demapper.demap_next::<Tempered>(&mut symbol, wanted, room).min(coded_left);
                progress.held += coded;
                coded_left -= coded;
            }
            let ready =
                if may_wait && progress.held < full { 0 } else { progress.take_ready(full) };
            if ready > 0 {
                if let Err(error) = sink(&queue.llrs[..ready]) {
                    self.progress = None;
                    return Err(error.into());
                }
                queue.llrs.copy_within(ready..ready + progress.held, 0);
            }
            if coded_left == 0 {
                return Ok(());
            }
        }
    }
}

/// How far a packet has come.
#[derive(Clone, Debug)]
pub(crate) struct Progress {
    pub(crate) plan: Plan,
    layout: Layout,
    shares: Shares,
    /// Symbols taken.
    pub(crate) symbols: usize,
    /// LLRs that are demapped and not yet handed on.
    held: usize,
    /// The codeword that the first of those is in, and how many of its LLRs were handed on.
    codeword: usize,
    handed_on: usize,
}

impl Progress {
    pub(crate) fn new(plan: &Plan) -> Result<Self, SymbolError> {
        let layout = Layout::new(&plan.mode())?;
        Ok(Self {
            plan: *plan,
            layout,
            shares: plan.shares(),
            symbols: 0,
            held: 0,
            codeword: 0,
            handed_on: 0,
        })
    }

    /// Takes the LLRs that should be handed on now out of those held, and says how many they are.
    fn take_ready(&mut self, full: usize) -> usize {
        let held_before = self.held;
        while self.codeword < self.plan.n_cw() {
            let needed = self.shares.codeword(self.codeword).transmitted() - self.handed_on;
            if needed > self.held {
                break;
            }
            self.held -= needed;
            self.codeword += 1;
            self.handed_on = 0;
        }
        // A codeword with many repeated bits does not fit, and goes in pieces.
        if self.held >= full {
            self.handed_on += self.held;
            self.held = 0;
        }
        held_before - self.held
    }
}

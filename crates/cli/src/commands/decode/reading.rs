//! Cuts the input into chunks of whole codewords. A fault never costs the codewords before it.

use anyhow::Error;

use crate::args::{Chunk, SoftInput};
use crate::commands::not_whole_codewords;

/// LLRs that a thread takes at a time: a good batch that stays in its cache.
const CHUNK: usize = 62_208;

/// What a chunk holds.
pub(super) struct Ticket {
    /// The number of its first codeword, from 0.
    pub(super) first: usize,
    /// Its whole codewords.
    pub(super) count: usize,
    /// What is wrong with the input after them.
    pub(super) fault: Option<Error>,
}

pub(super) struct Reading {
    pub(super) input: SoftInput,
    /// The LLRs in a codeword.
    pub(super) n: usize,
    /// The LLRs read so far.
    pub(super) total: usize,
    pub(super) has_ended: bool,
}

impl Reading {
    /// Fills `chunk`, unless the input is at its end or was at fault.
    pub(super) fn next(&mut self, chunk: &mut Chunk) -> Option<Ticket> {
        if self.has_ended {
            return None;
        }
        let ticket = self.read(chunk);
        self.has_ended = ticket.fault.is_some();
        (ticket.count > 0 || ticket.fault.is_some()).then_some(ticket)
    }

    fn read(&mut self, chunk: &mut Chunk) -> Ticket {
        let n = self.n;
        let first = self.total / n;
        if let Err(fault) = self.input.read(CHUNK.div_ceil(n) * n, chunk) {
            return Ticket { first, count: 0, fault: Some(fault) };
        }
        let length = chunk.llrs().len();
        self.total += length;
        let what = if matches!(chunk, Chunk::Hard(_)) { "bits" } else { "LLRs" };
        let is_whole = self.total > 0 && length.is_multiple_of(n);
        let fault = (!is_whole).then(|| not_whole_codewords(self.total, n, what));
        Ticket { first, count: length / n, fault }
    }
}

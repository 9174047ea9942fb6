//! Cuts the input into chunks of whole codewords. A fault never costs the codewords before it.

use anyhow::{Error, Result};

use super::{Job, hints};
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

pub(super) struct Reading<'a> {
    job: &'a Job<'a>,
    pub(super) input: SoftInput,
    /// The LLRs in a full chunk.
    capacity: usize,
    /// The LLRs read so far.
    total: usize,
    has_ended: bool,
}

impl<'a> Reading<'a> {
    pub(super) fn open(job: &'a Job<'a>) -> Result<Self> {
        let capacity = CHUNK.next_multiple_of(job.code.n());
        let input = job.args.input.open_codewords(job.code.n(), capacity)?;
        Ok(Self { job, input, capacity, total: 0, has_ended: false })
    }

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
        let n = self.job.code.n();
        let first = self.total / n;
        let is_data = |llrs: &[f32]| hints::is_data(self.job, llrs);
        if let Err(fault) = self.input.read(self.capacity, chunk, &is_data) {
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

//! How far a packet has come, and what its codewords have given.

use wifi_ldpc_decoder::Outcome;
use wifi_ldpc_tables::MAX_N;

use crate::ppdu::deframer::{Deframer, Octets};
use crate::ppdu::plan::Plan;
use crate::ppdu::rate_match::Shares;
use crate::ppdu::report::{DecodedCodeword, Report};
use crate::ppdu::scrambler::Scrambler;

#[derive(Clone, Debug)]
pub(crate) struct Progress {
    pub(crate) plan: Plan,
    pub(crate) shares: Shares,
    /// Whether the LLRs are the demapper's `i8`, with which a codeword may stop within an iteration.
    pub(crate) may_stop_halfway: bool,
    deframer: Deframer,
    /// LLRs taken.
    pub(crate) received: usize,
    /// Codewords handed out.
    pub(crate) delivered: usize,
    failed_codewords: usize,
    iterations: usize,
}

impl Progress {
    pub(crate) fn new(plan: &Plan, may_stop_halfway: bool) -> Self {
        Self {
            plan: *plan,
            shares: plan.shares(),
            may_stop_halfway,
            deframer: Deframer::new(),
            received: 0,
            delivered: 0,
            failed_codewords: 0,
            iterations: 0,
        }
    }

    /// Takes the next codeword's decoded `row`, whose first `data_bits` carry data.
    pub(crate) fn add_codeword<'a>(
        &mut self,
        row: &[u8; MAX_N / 8],
        data_bits: usize,
        outcome: Outcome,
        buffer: &'a mut Octets,
    ) -> DecodedCodeword<'a> {
        let index = self.delivered;
        self.delivered += 1;
        self.failed_codewords += usize::from(!outcome.converged);
        self.iterations = self.iterations.saturating_add(outcome.iterations.into());
        let (offset, octets) = self.deframer.push(&self.plan, row, data_bits, buffer);
        DecodedCodeword { index, outcome, offset, octets }
    }

    pub(crate) fn report(&self) -> Report {
        Report {
            failed_codewords: self.failed_codewords,
            iterations: self.iterations,
            scrambler_seed: self.deframer.scrambler.as_ref().map(Scrambler::seed),
            service: u16::from_le_bytes(self.deframer.service),
            link: None,
        }
    }
}

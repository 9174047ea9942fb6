//! All of a receiver from LLRs but its decoder. The receiver from points is built on it too.

use core::fmt;

use wifi_ldpc_decoder::{Decode, Llrs, Outcome};

use crate::ppdu::codewords;
use crate::ppdu::error::{PpduError, check_size};
use crate::ppdu::plan::Plan;
use crate::ppdu::progress::Progress;
use crate::ppdu::rate_dematcher::RateDematcher;
use crate::ppdu::report::{DecodedCodeword, Report};

/// Takes each codeword as it is decoded.
pub(crate) type Deliver<'a> = &'a mut dyn FnMut(DecodedCodeword<'_>);

/// The packet under way, if there is one. Its methods are those of [`Receiver`](super::Receiver).
#[derive(Clone)]
pub(crate) struct Reception {
    progress: Option<Progress>,
    dematcher: RateDematcher,
}

impl Reception {
    pub(crate) const fn new() -> Self {
        Self { progress: None, dematcher: RateDematcher::new() }
    }

    /// Starts a packet. See [`Progress::may_stop_halfway`].
    pub(crate) fn start(&mut self, plan: &Plan, may_stop_halfway: bool) {
        self.dematcher.start_packet();
        self.progress = Some(Progress::new(plan, may_stop_halfway));
    }

    pub(crate) fn push(
        &mut self,
        decoder: &mut dyn Decode,
        llrs: Llrs<'_>,
        deliver: Deliver<'_>,
    ) -> Result<(), PpduError> {
        let progress = self.progress.as_mut().ok_or(PpduError::NotStarted)?;
        let total = progress.received + llrs.len();
        check_size("LLRs", total.min(progress.plan.n_avbits()), total)?;
        let result = codewords::decode(progress, &mut self.dematcher, decoder, llrs, deliver);
        result.inspect_err(|_| self.progress = None).map_err(PpduError::Decode)
    }

    /// Multiplies the LLRs that wait for the rest of their codeword.
    pub(crate) fn rescale(&mut self, factor: f32) {
        self.dematcher.rescale(factor);
    }

    pub(crate) fn finish(&mut self) -> Result<Report, PpduError> {
        let progress = self.progress.as_ref().ok_or(PpduError::NotStarted)?;
        check_size("LLRs", progress.plan.n_avbits(), progress.received)?;
        let report = progress.report();
        self.progress = None;
        Ok(report)
    }
}

impl fmt::Debug for Reception {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.progress.fmt(f)
    }
}

/// Checks the buffers for a whole packet, and gives what fills them codeword by codeword.
pub(crate) fn collect_into<'a>(
    plan: &Plan,
    psdu: &'a mut [u8],
    outcomes: &'a mut [Outcome],
) -> Result<impl FnMut(DecodedCodeword<'_>) + use<'a>, PpduError> {
    plan.check_psdu(psdu.len())?;
    if !outcomes.is_empty() {
        check_size("outcomes", plan.n_cw(), outcomes.len())?;
    }
    Ok(|codeword: DecodedCodeword<'_>| {
        codeword.copy_to(psdu);
        if let Some(outcome) = outcomes.get_mut(codeword.index) {
            *outcome = codeword.outcome;
        }
    })
}

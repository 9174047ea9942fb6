//! The judgement on a packet that either receiver has finished.

use codec::ppdu::{self, Cause, Format};

use crate::pointers::Growable;
use crate::status::{Fallible, check_length};

/// No mistake is suspected.
pub const WIFI_LDPC_CAUSE_NONE: u32 = 0;
/// The SERVICE field should be zero and is not, and no known mistake explains that.
pub const WIFI_LDPC_CAUSE_UNKNOWN: u32 = 1;
/// The LLRs have the opposite sign, or the points are negated.
pub const WIFI_LDPC_CAUSE_OPPOSITE_SIGN: u32 = 2;
/// The packet is HE, and was decoded as EHT.
pub const WIFI_LDPC_CAUSE_HE: u32 = 3;
/// The packet is EHT, and was decoded as HE.
pub const WIFI_LDPC_CAUSE_EHT: u32 = 4;

/// How a whole packet went.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct Report {
    /// 1 if the PSDU was decoded, or 0. Every codeword must have converged, or be a guess that the
    /// frames confirm. A scrambler seed of zero needs a valid FCS. It is 0 if HE and EHT were mixed
    /// up and an FCS shows it, but a wrong FCS alone is no failure: see `WifiLdpcVerdict`.
    pub success: u32,
    /// Codewords that did not converge.
    pub failed_codewords: u32,
    /// Iterations over all codewords.
    pub iterations: u32,
    /// The transmitter's scrambler seed, or 0 if none was found.
    pub scrambler_seed: u32,
    /// The descrambled SERVICE field.
    pub service: u32,
}

/// What became of a packet's frames, and how good its signal was. It can grow.
#[repr(C)]
pub struct Verdict {
    /// 1 if no frame was lost: there is one, every FCS is valid, and no delimiter is bad.
    pub fcs_valid: u32,
    /// 1 if the PSDU is an A-MPDU, or 0 if it is one bare frame.
    pub is_ampdu: u32,
    /// The frames that `wifi_ldpc_psdu_frames` finds.
    pub frames: u32,
    /// Those with a valid FCS.
    pub good_frames: u32,
    /// The delimiters that were due and bad. At each, frames may have been lost.
    pub bad_delimiters: u32,
    /// A `WIFI_LDPC_CAUSE_`: the likely reason why no FCS is valid.
    pub cause: u32,
    /// 1 if undoing that mistake gives a valid FCS, or 0 if only the SERVICE field points to it.
    pub cause_confirmed: u32,
    /// The points' signal-to-noise ratio in dB. On a flat channel, the EVM is minus this. It is NaN
    /// from LLRs, and where noise blurs the constellation too much to be measured.
    pub snr_db: f32,
    /// The points' amplitude over the right one, which the receiver corrected. NaN from LLRs.
    pub gain: f32,
}

// SAFETY: its fields are all of one size.
unsafe impl Growable for Verdict {
    const FIRST_SIZE: usize = 36;
}

/// A packet whose last codeword has been decoded.
///
/// It is judged in the push that completes it, since a receiver keeps no pointer to the PSDU.
#[derive(Clone, Copy)]
pub(crate) struct Completed {
    plan: ppdu::Plan,
    report: ppdu::Report,
    guesses: usize,
    success: bool,
}

impl Completed {
    pub(crate) fn new(plan: ppdu::Plan, report: ppdu::Report, psdu: &[u8], guesses: usize) -> Self {
        let success = ppdu::Verdict::is_success(&plan, &report, psdu, guesses);
        Self { plan, report, guesses, success }
    }

    pub(crate) fn report(&self) -> Report {
        let ppdu::Report { failed_codewords, iterations, scrambler_seed, service, .. } =
            self.report;
        Report {
            success: self.success.into(),
            failed_codewords: failed_codewords as u32,
            iterations: iterations.try_into().unwrap_or(u32::MAX),
            scrambler_seed: scrambler_seed.unwrap_or(0).into(),
            service: service.into(),
        }
    }

    pub(crate) fn verdict(&self, psdu: &[u8]) -> Fallible<Verdict> {
        check_psdu(&self.plan, psdu)?;
        let verdict = ppdu::Verdict::new(&self.plan, &self.report, psdu, self.guesses);
        let cause = match verdict.diagnosis.map(|diagnosis| diagnosis.cause) {
            None => WIFI_LDPC_CAUSE_NONE,
            Some(Cause::OppositeSign) => WIFI_LDPC_CAUSE_OPPOSITE_SIGN,
            Some(Cause::OtherFormat(Format::He)) => WIFI_LDPC_CAUSE_HE,
            Some(Cause::OtherFormat(Format::Eht)) => WIFI_LDPC_CAUSE_EHT,
            Some(_) => WIFI_LDPC_CAUSE_UNKNOWN,
        };
        Ok(Verdict {
            fcs_valid: verdict.is_intact().into(),
            is_ampdu: verdict.is_ampdu.into(),
            frames: verdict.frames as u32,
            good_frames: verdict.good_frames as u32,
            bad_delimiters: verdict.bad_delimiters as u32,
            cause,
            cause_confirmed: verdict.diagnosis.is_some_and(|diagnosis| diagnosis.confirmed).into(),
            snr_db: self.report.snr_db().unwrap_or(f32::NAN),
            gain: self.report.gain().unwrap_or(f32::NAN),
        })
    }
}

/// A PSDU has the packet's length, and may go on into the padding.
pub(crate) fn check_psdu(plan: &ppdu::Plan, psdu: &[u8]) -> Fallible {
    check_length(psdu.len(), psdu.len().clamp(plan.length(), plan.psdu_length()))
}

//! A received packet that owns its octets.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;

use wifi_ldpc_decoder::{Config, Decode, Decoder, Llrs, Outcome};

use crate::ppdu::{self, Cause, Diagnosis, Frames, Plan, PpduError, Report, Verdict};
use crate::symbols::{self, Points, SymbolError};

/// A decoded packet: its PSDU, its frames, and how the decoding went.
///
/// `wifi_ldpc::receive` gives one with the default decoder. The constructors here take any other.
///
/// ```
/// use wifi_ldpc::prelude::*;
/// use wifi_ldpc::{Decoder, Rescue};
///
/// let sent = transmit_frames(Mode::he(7, 80)?, &[b"a MAC frame"])?;
/// let decoder = Rescue::new(Decoder::new(sent.plan.code()));
/// let received = Received::from_points(decoder, &sent.plan, &sent.points, None)?;
/// assert!(received.is_success() && received.good_frames().count() == 1);
/// # Ok::<(), wifi_ldpc::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use = "the PSDU is only a guess unless the packet is a success"]
pub struct Received {
    plan: Plan,
    padded_psdu: Vec<u8>,
    outcomes: Vec<Outcome>,
    report: Report,
    verdict: Verdict,
}

impl Received {
    /// Judges what a streaming receiver gave for `plan`.
    pub fn new(plan: &Plan, report: Report, psdu: Vec<u8>, outcomes: Vec<Outcome>) -> Self {
        let guesses = outcomes.iter().filter(|outcome| outcome.guessed).count();
        let verdict = Verdict::new(plan, &report, &psdu, guesses);
        Self { plan: *plan, padded_psdu: psdu, outcomes, report, verdict }
    }

    /// Decodes a whole packet's points with `decoder`.
    ///
    /// # Errors
    /// As [`symbols::Receiver::receive`].
    pub fn from_points<'a>(
        decoder: impl Decode,
        plan: &Plan,
        points: impl Into<Points<'a>>,
        weights: Option<&[f32]>,
    ) -> Result<Self, SymbolError> {
        let points = points.into();
        let mut received = Self::decode_points(decoder, plan, points, weights)?;
        if received.may_be_inverted() {
            received.check_sign_of_points(points, weights)?;
        }
        Ok(received)
    }

    /// Decodes a whole packet's LLRs with `decoder`.
    ///
    /// # Errors
    /// As [`ppdu::Receiver::receive`].
    pub fn from_llrs<'a>(
        decoder: impl Decode,
        plan: &Plan,
        llrs: impl Into<Llrs<'a>>,
    ) -> Result<Self, PpduError> {
        let llrs = llrs.into();
        let mut received = Self::decode_llrs(decoder, plan, llrs)?;
        if received.may_be_inverted() {
            received.check_sign_of_llrs(llrs)?;
        }
        Ok(received)
    }

    // These two are out of line, so that a second decoding adds no receiver to the stack.
    #[inline(never)]
    fn decode_points(
        decoder: impl Decode,
        plan: &Plan,
        points: Points<'_>,
        weights: Option<&[f32]>,
    ) -> Result<Self, SymbolError> {
        let (mut psdu, mut outcomes) = buffers_for(plan);
        let mut receiver = symbols::Receiver::new(decoder);
        let report = receiver.receive(plan, points, weights, &mut psdu, &mut outcomes)?;
        Ok(Self::new(plan, report, psdu, outcomes))
    }

    #[inline(never)]
    fn decode_llrs(decoder: impl Decode, plan: &Plan, llrs: Llrs<'_>) -> Result<Self, PpduError> {
        let (mut psdu, mut outcomes) = buffers_for(plan);
        let report = ppdu::Receiver::new(decoder).receive(plan, llrs, &mut psdu, &mut outcomes)?;
        Ok(Self::new(plan, report, psdu, outcomes))
    }

    /// Whether the PSDU was decoded: see [`Verdict::success`].
    pub const fn is_success(&self) -> bool {
        self.verdict.success
    }

    /// The MAC frames that have a valid FCS, each with that FCS. A packet that failed may have some.
    pub fn good_frames(&self) -> impl Iterator<Item = &[u8]> {
        self.frames().filter(|frame| frame.fcs_ok).map(|frame| frame.octets)
    }

    /// All the frames, good or not.
    pub fn frames(&self) -> Frames<'_> {
        ppdu::frames(self.plan.mode().format(), &self.padded_psdu, self.plan.length())
    }

    /// The PSDU, up to the plan's [`length`](Plan::length).
    pub fn psdu(&self) -> &[u8] {
        self.padded_psdu.get(..self.plan.length()).unwrap_or(&self.padded_psdu)
    }

    /// The PSDU with the MAC's padding, up to the plan's [`psdu_length`](Plan::psdu_length).
    pub fn padded_psdu(&self) -> &[u8] {
        &self.padded_psdu
    }

    /// What was lost, and any likely cause.
    pub const fn verdict(&self) -> Verdict {
        self.verdict
    }

    /// The signal-to-noise ratio that the points showed, in dB: see [`Report::snr_db`].
    pub fn snr_db(&self) -> Option<f32> {
        self.report.snr_db()
    }

    /// The points' gain, the scrambler seed, the SERVICE field and the totals over the codewords.
    pub const fn report(&self) -> &Report {
        &self.report
    }

    /// How each codeword went.
    pub fn outcomes(&self) -> &[Outcome] {
        &self.outcomes
    }
}

/// Telling whether the input had the wrong sign.
impl Received {
    /// If no FCS is valid and no cause is confirmed, decodes the packet's `points` again, negated.
    /// A valid FCS then makes [`Cause::OppositeSign`] the verdict's diagnosis. The PSDU stays.
    ///
    /// [`from_points`](Self::from_points) does this only where the SERVICE field suggests it, so
    /// that a packet lost to noise is not decoded twice.
    ///
    /// # Errors
    /// As `from_points`.
    pub fn check_sign_of_points(
        &mut self,
        points: Points<'_>,
        weights: Option<&[f32]>,
    ) -> Result<(), SymbolError> {
        if !self.is_unexplained() {
            return Ok(());
        }
        let negated: Vec<symbols::Point> = match points {
            Points::Float(points) => points.iter().map(|point| point.map(|axis| -axis)).collect(),
            Points::Fixed { points, scale } => {
                points.iter().map(|point| point.map(|axis| -f32::from(axis) / scale)).collect()
            }
        };
        let decoder = self.default_decoder()?;
        let retried = Self::decode_points(decoder, &self.plan, Points::Float(&negated), weights)?;
        self.compare_with_negated(&retried);
        Ok(())
    }

    /// As [`check_sign_of_points`](Self::check_sign_of_points), for the packet's `llrs`.
    ///
    /// # Errors
    /// As [`from_llrs`](Self::from_llrs).
    pub fn check_sign_of_llrs(&mut self, llrs: Llrs<'_>) -> Result<(), PpduError> {
        if !self.is_unexplained() {
            return Ok(());
        }
        let mut negated = vec![0.0; llrs.len()];
        llrs.to_floats(&mut negated);
        for llr in &mut negated {
            *llr = -*llr;
        }
        let retried =
            Self::decode_llrs(self.default_decoder()?, &self.plan, Llrs::Float(&negated))?;
        self.compare_with_negated(&retried);
        Ok(())
    }

    fn is_unexplained(&self) -> bool {
        let is_confirmed = self.verdict.diagnosis.is_some_and(|diagnosis| diagnosis.confirmed);
        self.verdict.good_frames == 0 && !is_confirmed
    }

    fn may_be_inverted(&self) -> bool {
        let format = self.plan.mode().format();
        self.first_codeword_converged() && ppdu::may_be_inverted(format, self.report.service)
    }

    fn first_codeword_converged(&self) -> bool {
        self.outcomes.first().is_some_and(|first| first.converged)
    }

    /// The caller's decoder may be a slow search, which a wrong guess at the sign would exhaust.
    fn default_decoder(&self) -> Result<Box<Decoder>, PpduError> {
        Ok(Decoder::boxed(self.plan.code(), Config::default())?)
    }

    fn compare_with_negated(&mut self, negated: &Self) {
        if negated.verdict.good_frames > 0 && negated.report.scrambler_seed.is_some() {
            let service = if self.first_codeword_converged() { self.report.service } else { 0 };
            let cause = Cause::OppositeSign;
            self.verdict.diagnosis = Some(Diagnosis { cause, confirmed: true, service });
            self.verdict.success = false;
        }
    }
}

fn buffers_for(plan: &Plan) -> (Vec<u8>, Vec<Outcome>) {
    (vec![0; plan.psdu_length()], vec![Outcome::default(); plan.n_cw()])
}

//! Whether a packet was decoded, by its codewords and by its frames' checks.

use crate::ppdu::diagnosis::{Diagnosis, diagnose, may_be_other_format};
use crate::ppdu::frames::frames;
use crate::ppdu::plan::Plan;
use crate::ppdu::report::Report;

/// The judgement on a received packet. A [`Report`] knows only how the codewords went, and this
/// takes in the frames too.
///
/// ```
/// use wifi_ldpc::Bits;
/// use wifi_ldpc::ppdu::{Cause, Format, Mode, Receiver, Verdict, fcs, transmit};
///
/// let frame = [&b"a MAC frame"[..], &fcs(b"a MAC frame")].concat();
/// let sent = Mode::he(0, 20)?.plan(frame.len())?;
/// let mut bytes = [0; 64];
/// let coded = &mut Bits::from_slice_mut(&mut bytes)[..sent.n_avbits()];
/// transmit(&sent, 93, &frame, coded)?;
///
/// // Every codeword converges, but EHT has another scrambler.
/// let plan = Mode::eht(0, 20)?.plan(frame.len())?;
/// let mut psdu = [0; 15];
/// let report = Receiver::default().receive(&plan, &*coded, &mut psdu, &mut [])?;
/// let verdict = Verdict::new(&plan, &report, &psdu, 0);
/// assert!(report.is_success() && !verdict.success);
/// assert_eq!(verdict.diagnosis.map(|found| found.cause), Some(Cause::OtherFormat(Format::He)));
/// # Ok::<(), wifi_ldpc::ppdu::PpduError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[must_use]
pub struct Verdict {
    /// Whether the PSDU was decoded. It need not hold frames, so a wrong FCS alone is no failure:
    /// see [`is_intact`](Self::is_intact).
    ///
    /// Every codeword must have converged, or be a guess that the frames confirm. A scrambler seed
    /// of zero needs a valid FCS. A [confirmed](Diagnosis::confirmed) diagnosis is a failure.
    pub success: bool,
    /// Whether the PSDU is an A-MPDU, and not one bare frame.
    pub is_ampdu: bool,
    /// The [frames](frames()) that were found.
    pub frames: usize,
    /// Those with a valid FCS.
    pub good_frames: usize,
    /// The delimiters that were due and bad. At each, frames may have been lost.
    pub bad_delimiters: usize,
    /// Why no FCS is valid, if there is a sign that the packet was decoded in the wrong way.
    pub diagnosis: Option<Diagnosis>,
}

impl Verdict {
    /// Judges what a receiver gave for `plan`. `guesses` is the number of codewords whose outcome
    /// is [`guessed`](wifi_ldpc_decoder::Outcome::guessed), which is 0 but for the deep decoder.
    pub fn new(plan: &Plan, report: &Report, psdu: &[u8], guesses: usize) -> Self {
        let mut found = frames(plan.mode().format(), psdu, plan.length());
        let mut verdict = Self {
            success: false,
            is_ampdu: found.is_ampdu(),
            frames: 0,
            good_frames: 0,
            bad_delimiters: 0,
            diagnosis: None,
        };
        for frame in &mut found {
            verdict.frames += 1;
            verdict.good_frames += usize::from(frame.fcs_ok);
        }
        verdict.bad_delimiters = found.bad_delimiters();

        let all_converged = report.failed_codewords == 0;
        if verdict.good_frames == 0 {
            // If a codeword failed, the SERVICE field may be noise.
            let is_credible = |diagnosis: &Diagnosis| diagnosis.confirmed || all_converged;
            verdict.diagnosis = diagnose(plan, report, psdu).filter(is_credible);
        }

        // Silence decodes to zeros, and four zeros are the valid FCS of an empty frame.
        let has_good_frame = verdict.good_frames > 0 && psdu.iter().any(|&octet| octet != 0);
        let is_descrambled = report.scrambler_seed.is_some() || has_good_frame;
        let are_guesses_confirmed = guesses == report.failed_codewords && verdict.is_intact();
        let is_misread = verdict.diagnosis.is_some_and(|diagnosis| diagnosis.confirmed);
        verdict.success = (all_converged || are_guesses_confirmed) && is_descrambled && !is_misread;
        verdict
    }

    /// The [`success`](Self::success) that [`new`](Self::new) would give. For most packets this
    /// need not read the PSDU.
    pub fn is_success(plan: &Plan, report: &Report, psdu: &[u8], guesses: usize) -> bool {
        if report.failed_codewords > guesses {
            return false;
        }
        let is_plain = report.is_success() && !may_be_other_format(plan, report);
        is_plain || Self::new(plan, report, psdu, guesses).success
    }

    /// Whether no frame was lost: there is one, every FCS is valid, and no delimiter is bad.
    pub const fn is_intact(&self) -> bool {
        self.frames > 0 && self.good_frames == self.frames && self.bad_delimiters == 0
    }
}

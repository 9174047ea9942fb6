//! What a simulation counts.

use serde::{Deserialize, Serialize};
use wifi_ldpc::Outcome;
use wifi_ldpc::ppdu::{Plan, Report};

/// Totals over some frames. Errors are in the information bits, or in the PSDU.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Counts {
    /// Frames sent.
    pub frames: u64,
    /// Frames with any wrong bit.
    pub frame_errors: u64,
    /// Wrong bits.
    pub bit_errors: u64,
    /// Wrong frames that the decoder reported as good.
    pub undetected_errors: u64,
    /// Information bits sent.
    pub bits: u64,
    /// Codewords sent.
    pub codewords: u64,
    /// Iterations over all of them.
    pub iterations: u64,
}

impl std::ops::AddAssign for Counts {
    fn add_assign(&mut self, other: Self) {
        for (total, part) in [
            (&mut self.frames, other.frames),
            (&mut self.frame_errors, other.frame_errors),
            (&mut self.bit_errors, other.bit_errors),
            (&mut self.undetected_errors, other.undetected_errors),
            (&mut self.bits, other.bits),
            (&mut self.codewords, other.codewords),
            (&mut self.iterations, other.iterations),
        ] {
            *total = total.saturating_add(part);
        }
    }
}

fn ratio(part: u64, whole: u64) -> f64 {
    part as f64 / whole.max(1) as f64
}

impl Counts {
    /// The frame error rate.
    pub fn fer(&self) -> f64 {
        ratio(self.frame_errors, self.frames)
    }

    /// The bit error rate.
    pub fn ber(&self) -> f64 {
        ratio(self.bit_errors, self.bits)
    }

    /// Iterations for each codeword.
    pub fn mean_iterations(&self) -> f64 {
        ratio(self.iterations, self.codewords)
    }

    /// Wilson's 95% confidence interval for the frame error rate.
    pub fn fer_interval(&self) -> (f64, f64) {
        const Z: f64 = 1.959_964;
        let (errors, frames) = (self.frame_errors as f64, self.frames as f64);
        let spread = Z * (errors * (1.0 - self.fer()) + Z * Z / 4.0).sqrt();
        let bound =
            |offset: f64| ((errors + Z * Z / 2.0 + offset) / (frames + Z * Z)).clamp(0.0, 1.0);
        (if self.frame_errors == 0 { 0.0 } else { bound(-spread) }, bound(spread))
    }
}

/// What a decoder said of one frame, and the work that it took.
pub(crate) struct Decoding {
    claimed_good: bool,
    codewords: usize,
    iterations: usize,
}

impl Decoding {
    pub(crate) fn of_codeword(outcome: &Outcome) -> Self {
        Self {
            claimed_good: outcome.converged,
            codewords: 1,
            iterations: outcome.iterations.into(),
        }
    }

    pub(crate) fn of_packet(plan: &Plan, report: &Report) -> Self {
        Self {
            claimed_good: report.is_success(),
            codewords: plan.n_cw(),
            iterations: report.iterations,
        }
    }

    /// The counts of this frame, which has so many information `bits`.
    pub(crate) fn count(&self, sent: &[u8], received: &[u8], bits: usize) -> Counts {
        let is_wrong = sent != received;
        let differences = sent.iter().zip(received).map(|(a, b)| u64::from((a ^ b).count_ones()));
        Counts {
            frames: 1,
            frame_errors: is_wrong.into(),
            bit_errors: if is_wrong { differences.sum() } else { 0 },
            undetected_errors: (is_wrong && self.claimed_good).into(),
            bits: bits as u64,
            codewords: self.codewords as u64,
            iterations: self.iterations as u64,
        }
    }
}

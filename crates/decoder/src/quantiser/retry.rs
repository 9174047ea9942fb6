//! Larger scales, for a codeword that failed at the automatic one.
//!
//! The automatic scale takes the link to be at its threshold. Suppose that a weak stream or band has
//! somewhat fewer bits than the code has checks. The LLR that the scale goes by is then a strong one,
//! and the weak ones are rounded to nothing, however good they are.
//!
//! Such a gap shows in the LLRs of lower rank, which are far smaller than their rank suggests. Then
//! the codeword is tried again at a scale that suits them. White noise and Rayleigh fading leave no
//! such gap, so their failures cost no more time.

use super::Quantiser;
use super::estimate::{magnitude_of, ranked_key};
use super::runs::Runs;
use crate::Scale;
use crate::pieces::Pieces;

/// A scale to try: it gives `units` to the LLR whose rank is the usual one over `divisor`. Zeros
/// count in neither rank.
struct Retry {
    divisor: u8,
    units: f32,
}

/// The best pair of a sweep on uneven links. More units clip too many of the strong LLRs.
const RETRIES: [Retry; 2] = [Retry { divisor: 2, units: 5.0 }, Retry { divisor: 4, units: 6.5 }];

/// A retry's LLR must be this many times smaller than evenly spread LLRs would make it. At 2, the
/// retries of failures in Rayleigh fading take 2% of the time, and at 3 they miss more packets.
const SMALLEST_GAP: f32 = 2.5;

impl Quantiser {
    /// The quantiser for a failed codeword's next retry, if one is worth making. `considered` counts
    /// the retries that have been made or passed over, from 0.
    pub(crate) fn for_retry(
        &self,
        checks: usize,
        pieces: &Pieces<'_>,
        considered: &mut usize,
    ) -> Option<Self> {
        if self.scale != Scale::Auto || !pieces.is_floating() {
            return None;
        }
        let passes = self.engine.passes();
        let runs = Runs::of(pieces);
        let (usual_key, zeros) = ranked_key(passes, checks, &runs, self.guess.key());
        while let Some(retry) = RETRIES.get(*considered) {
            *considered += 1;
            let rank = zeros + checks.saturating_sub(zeros) / usize::from(retry.divisor);
            let magnitude = magnitude_of(ranked_key(passes, rank, &runs, usual_key).0);
            if magnitude * f32::from(retry.divisor) * SMALLEST_GAP < magnitude_of(usual_key) {
                let scale = Scale::Fixed((retry.units / magnitude).min(f32::MAX));
                return Some(Self { scale, ..self.clone() });
            }
        }
        None
    }
}

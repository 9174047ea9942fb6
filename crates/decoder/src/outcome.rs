//! What a decoder reports about a codeword.

/// How the decoding of one codeword went.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
#[must_use = "the bits are only a guess unless the codeword converged"]
pub struct Outcome {
    /// Whether the output satisfies every check, with no information bit undecided.
    pub converged: bool,
    /// The iterations used, with those of a rescue, and of retries at [other
    /// scales](crate::Scale::Auto) if one of them converged. It is 0 if the input was a codeword
    /// already.
    pub iterations: u16,
    /// The checks that the output still fails.
    pub unsatisfied_checks: u16,
    /// Whether an information bit ended with an LLR of exactly 0, and so is a mere guess.
    pub undecided: bool,
    /// How many finite `f32` LLRs the quantiser clipped. It is 0 for other inputs.
    pub clipped: u16,
    /// Whether min-sum failed, and the rescue or the deep decoder converged instead.
    pub rescued: bool,
    /// Whether the output is the deep decoder's best guess: a codeword, but not one that the input
    /// makes plausible. It has not converged, and only an outer check such as an FCS can confirm it.
    pub guessed: bool,
}

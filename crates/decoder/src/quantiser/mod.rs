//! From `f32` LLRs of any scale to the decoder's `i8` units.

#[cfg(any(x86_simd, neon_simd))]
mod counting;
pub(crate) mod estimate;
pub(crate) mod passes;
mod retry;
#[cfg(any(x86_simd, neon_simd))]
mod rounding;
mod runs;
#[cfg(any(x86_simd, neon_simd))]
mod vectorised;

use wifi_ldpc_tables::Code;

use crate::pieces::Pieces;
use crate::simd::Engine;
use crate::{DecodeError, Llrs};
use estimate::{Guess, estimate_scale};
use passes::{Passes, Tally};
use runs::Runs;

/// How `f32` LLRs are scaled before they are rounded.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Scale {
    /// Find the scale from each codeword's own LLRs, so that the noise variance need not be known.
    ///
    /// If a codeword fails, and some of its LLRs are far weaker than the rest, the decoder tries up
    /// to two larger scales. Each try may take [`max_iterations`](crate::Config::max_iterations).
    #[default]
    Auto,
    /// Multiply by this many units. For true LLRs, [`UNITS_PER_LLR`](crate::UNITS_PER_LLR) is best.
    Fixed(f32),
}

impl Scale {
    pub(crate) fn check(self) -> Result<(), DecodeError> {
        match self {
            Self::Fixed(units) if !(units > 0.0 && units.is_finite()) => Err(DecodeError::Scale),
            _ => Ok(()),
        }
    }
}

/// What the quantiser did to one codeword.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Quantised {
    /// The factor by which it multiplied.
    pub scale: f32,
    /// How many finite LLRs were larger than [`LLR_LIMIT`](crate::LLR_LIMIT) once rounded.
    pub clipped: u16,
}

/// Turns one codeword's `f32` LLRs into those of [`Llrs::Marked`](crate::Llrs::Marked), exactly
/// as the decoder does for itself.
///
/// ```
/// use wifi_ldpc::{Code, Quantiser, Scale};
///
/// let mut fixed = [0; 648];
/// let mut quantiser = Quantiser::new(Scale::Fixed(4.0))?;
/// let quantised = quantiser.quantise(Code::find(648, "1/2")?, &[-1.3; 648], &mut fixed)?;
/// assert_eq!((fixed[0], quantised.clipped), (-5, 0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Quantiser {
    scale: Scale,
    pub(crate) engine: Engine,
    guess: Guess,
    /// Whether it changes the sign of each LLR too, which costs nothing.
    pub(crate) negates: bool,
}

impl Quantiser {
    /// A quantiser with this scale.
    ///
    /// # Errors
    ///
    /// If a fixed scale is not positive and finite.
    pub fn new(scale: Scale) -> Result<Self, DecodeError> {
        scale.check()?;
        Ok(Self::on(Engine::best(), scale))
    }

    /// Sets the instructions that it uses. If this CPU lacks them it uses the default ones, which
    /// give the same results.
    #[must_use]
    pub fn with_backend(self, backend: crate::Backend) -> Self {
        Self { engine: Engine::or_best(backend), ..self }
    }

    pub(crate) fn on(engine: Engine, scale: Scale) -> Self {
        Self { scale, engine, guess: Guess::FIRST, negates: false }
    }

    /// Quantises the n LLRs of one codeword into `fixed`, which is n long too.
    ///
    /// # Errors
    ///
    /// If either has another length, or an LLR is NaN.
    pub fn quantise(
        &mut self,
        code: Code,
        llrs: &[f32],
        fixed: &mut [i8],
    ) -> Result<Quantised, DecodeError> {
        if let Some(actual) = [llrs.len(), fixed.len()].into_iter().find(|&len| len != code.n()) {
            return Err(DecodeError::LlrCount { expected: code.n(), actual });
        }
        let pieces = Pieces::whole(Llrs::Float(llrs));
        self.quantise_pieces(code.m(), &pieces, fixed).map(|(quantised, _)| quantised)
    }

    /// Quantises the floats among `pieces` into their positions in `fixed`, for a code with this many
    /// `checks`. It also tells whether any of them was a certain bit.
    #[cfg_attr(any(x86_simd, neon_simd), inline(always))]
    pub(crate) fn quantise_pieces(
        &mut self,
        checks: usize,
        pieces: &Pieces<'_>,
        fixed: &mut [i8],
    ) -> Result<(Quantised, bool), DecodeError> {
        let engine = self.engine;
        let passes: &dyn Passes = engine.passes();
        let runs = Runs::of(pieces);
        let scale = match self.scale {
            Scale::Auto => estimate_scale(passes, checks, &runs, &mut self.guess),
            Scale::Fixed(units) => units,
        };
        let mut tally = Tally::default();
        let factor = if self.negates { -scale } else { scale };
        runs.for_each_group(|group| passes.round(group, factor, fixed, &mut tally));
        if tally.any_nan {
            return Err(DecodeError::NotANumber { index: first_nan(&runs) });
        }
        let clipped = tally.clipped.try_into().unwrap_or(u16::MAX);
        Ok((Quantised { scale, clipped }, tally.any_certain))
    }
}

/// The position in the codeword of the first NaN. There is one.
#[cold]
fn first_nan(runs: &Runs<'_>) -> usize {
    let mut first = usize::MAX;
    runs.for_each_group(|group| {
        for run in group {
            if let Some(index) = run.llrs.iter().position(|llr| llr.is_nan()) {
                first = first.min(run.position + index);
            }
        }
    });
    first
}

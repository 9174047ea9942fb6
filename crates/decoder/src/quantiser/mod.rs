//! From `f32` LLRs of any scale to the decoder's `i8` units.

pub(crate) mod estimate;
pub(crate) mod passes;

use wifi_ldpc_tables::Code;

use crate::DecodeError;
use crate::simd::Engine;
use passes::{Passes, Plain, Tally, key};

/// How `f32` LLRs are scaled before they are rounded.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Scale {
    /// Find the scale from each codeword's own LLRs, so that the noise variance need not be known.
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
#[derive(Clone, Debug)]
pub struct Quantiser {
    scale: Scale,
    #[cfg_attr(not(x86_simd), allow(dead_code))]
    engine: Engine,
    last_key: i16,
}

impl Quantiser {
    /// A quantiser with this scale.
    pub fn new(scale: Scale) -> Result<Self, DecodeError> {
        scale.check()?;
        Ok(Self::on(Engine::best(), scale))
    }

    pub(crate) fn on(engine: Engine, scale: Scale) -> Self {
        Self { scale, engine, last_key: key(2.0) }
    }

    /// Quantises the n LLRs of one codeword into `fixed`, which is n long too.
    pub fn quantise(
        &mut self,
        code: Code,
        llrs: &[f32],
        fixed: &mut [i8],
    ) -> Result<Quantised, DecodeError> {
        if let Some(actual) = [llrs.len(), fixed.len()].into_iter().find(|&len| len != code.n()) {
            return Err(DecodeError::LlrCount { expected: code.n(), actual });
        }
        #[cfg(x86_simd)]
        if let Some(avx2) = self.engine.avx2_passes() {
            return self.engine.run(
                #[inline(always)]
                || self.quantise_with(avx2, code, llrs, fixed),
            );
        }
        self.quantise_with(Plain, code, llrs, fixed)
    }

    #[inline(always)]
    fn quantise_with(
        &mut self,
        passes: impl Passes,
        code: Code,
        llrs: &[f32],
        fixed: &mut [i8],
    ) -> Result<Quantised, DecodeError> {
        let scale = match self.scale {
            Scale::Auto => estimate::estimate_scale(passes, code, llrs, &mut self.last_key),
            Scale::Fixed(units) => units,
        };
        let mut tally = Tally::default();
        passes.round(llrs, scale, fixed, &mut tally);
        if tally.any_nan {
            let index = llrs.iter().position(|llr| llr.is_nan()).unwrap_or_default();
            return Err(DecodeError::NotANumber { index });
        }
        Ok(Quantised { scale, clipped: tally.clipped as u16 })
    }
}

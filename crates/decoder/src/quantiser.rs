//! From `f32` LLRs of any scale to the decoder's `i8` units.
//!
//! The loops are plain Rust, shaped so that the compiler vectorises them.

use wifi_ldpc_tables::{Code, MAX_N, Rate};

use crate::DecodeError;
use crate::arithmetic::{CERTAIN, LLR_LIMIT};
use crate::simd::Engine;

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
    /// How many finite LLRs were larger than [`LLR_LIMIT`] after that.
    pub clipped: u16,
}

/// Turns one codeword's `f32` LLRs into those of [`Llrs::Marked`](crate::Llrs::Marked), exactly
/// as the decoder does for itself.
#[derive(Clone, Debug)]
pub struct Quantiser {
    scale: Scale,
    engine: Engine,
    /// Where the last search ended. It shortens the next one and cannot change its result.
    last_key: i16,
}

/// A size to three bits of mantissa: the top bits of its `f32`, less the sign.
const KEY_SHIFT: u32 = 20;
const INFINITY_KEY: i16 = (f32::INFINITY.to_bits() >> KEY_SHIFT) as i16;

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
        let (scale, tally) = self.engine.run(
            #[inline(always)]
            || {
                let scale = match self.scale {
                    Scale::Auto => self.estimate_scale(code, llrs),
                    Scale::Fixed(units) => units,
                };
                (scale, round_all(llrs, scale, fixed))
            },
        );
        if tally.any_nan {
            let index = llrs.iter().position(|llr| llr.is_nan()).unwrap_or_default();
            return Err(DecodeError::NotANumber { index });
        }
        Ok(Quantised { scale, clipped: tally.clipped })
    }

    /// Where a code only just works, its weak LLRs number about as many as the erasures that it
    /// could fill, whatever the modulation or the fading. So the LLR of that rank has much the
    /// same true size on every channel, which the mean does not. Punctured bits use up some of
    /// those erasures, and certain bits none.
    #[inline(always)]
    fn estimate_scale(&mut self, code: Code, llrs: &[f32]) -> f32 {
        let mut keys = [i16::MAX; MAX_N.next_multiple_of(64)];
        keys.iter_mut().zip(llrs).for_each(|(slot, &llr)| *slot = key(llr));
        let keys = &keys[..llrs.len().next_multiple_of(64)];

        let zeros = count_up_to(keys, 0);
        let rank = zeros + (code.m().saturating_sub(zeros) * weak_share() / 16).max(1);
        let mut found = least_key_of_rank(keys, rank, self.last_key);
        if found == INFINITY_KEY {
            found = keys.iter().copied().filter(|&key| key < INFINITY_KEY).max().unwrap_or(0);
        }
        self.last_key = found;
        let middle = f32::from_bits((found as u32) << KEY_SHIFT | 1 << (KEY_SHIFT - 1));
        (weak_size(code.rate()) / middle).min(f32::MAX)
    }
}

const fn weak_share() -> usize {
    12
}

/// The units given to the ranked LLR: its true size at a frame error rate near 1e-2.
const fn weak_size(rate: Rate) -> f32 {
    match rate {
        Rate::R1_2 => 8.8,
        Rate::R2_3 => 9.6,
        Rate::R3_4 => 10.0,
        _ => 10.8,
    }
}

#[inline(always)]
fn key(llr: f32) -> i16 {
    (llr.abs().to_bits() >> KEY_SHIFT) as i16
}

#[inline(always)]
fn count_up_to(keys: &[i16], limit: i16) -> usize {
    let above = keys.iter().fold(0u16, |count, &key| count.wrapping_add(u16::from(key > limit)));
    keys.len() - usize::from(above)
}

/// The least key with `rank` keys at or below it, or the key of infinity. The search gallops out
/// from `guess` and then bisects.
#[inline(always)]
fn least_key_of_rank(keys: &[i16], rank: usize, guess: i16) -> i16 {
    let (mut too_low, mut enough) = (0, INFINITY_KEY);
    let (mut probe, mut stride) = (guess, 1);
    while enough - too_low > 1 {
        if probe <= too_low || probe >= enough {
            (probe, stride) = (too_low.midpoint(enough), 0);
        }
        if count_up_to(keys, probe) >= rank {
            enough = probe;
            probe -= stride;
        } else {
            too_low = probe;
            probe += stride;
        }
        stride *= 2;
    }
    enough
}

struct Tally {
    clipped: u16,
    any_nan: bool,
}

#[inline(always)]
fn round_all(llrs: &[f32], scale: f32, fixed: &mut [i8]) -> Tally {
    // Adding 1.5 * 2^23 rounds to the nearest integer, ties to even, and leaves it in the low bits.
    const ROUNDER: f32 = 12_582_912.0;
    let (mut clipped, mut any_nan) = (0u32, false);
    for (slot, &llr) in fixed.iter_mut().zip(llrs) {
        let size = llr.abs() * scale;
        let over = size > f32::from(LLR_LIMIT);
        let size = if over { f32::from(LLR_LIMIT) } else { size };
        let size = if llr.is_infinite() { f32::from(CERTAIN) } else { size };
        *slot = (size.copysign(llr) + ROUNDER).to_bits() as i8;
        clipped += u32::from(over && !llr.is_infinite());
        any_nan |= llr.is_nan();
    }
    Tally { clipped: clipped as u16, any_nan }
}

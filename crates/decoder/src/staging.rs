//! From a codeword's pieces, of any type, to the n clamped `i8` LLRs that the kernel loads.

use core::ops::Range;

use wifi_ldpc_bits::Bits;
use wifi_ldpc_bits::packed::pack;

use crate::arithmetic::{CERTAIN, LLR_LIMIT};
use crate::llrs::{hard_llr, is_certain};
use crate::pieces::Pieces;
use crate::simd::{Engine, HAS_SIMD};
use crate::{DecodeError, Llrs, Quantiser};

/// What staging found in a codeword.
#[derive(Clone, Default)]
pub(crate) struct Staged {
    pub(crate) clipped: u16,
    /// A stretch of the codeword that has all its certain bits.
    pub(crate) certain: Range<usize>,
}

/// Fills `word` from `pieces`, for a code with this many `checks`, and `staged` with what it found.
pub(crate) fn stage(
    quantiser: &mut Quantiser,
    checks: usize,
    pieces: &Pieces<'_>,
    word: &mut [i8],
    staged: &mut Staged,
) -> Result<(), DecodeError> {
    staged.clipped = 0;
    let any_certain_llr = if pieces.is_floating() {
        let (quantised, any_certain) = quantiser.quantise_pieces(checks, pieces, word)?;
        fill_unsent(pieces, word);
        staged.clipped = quantised.clipped;
        any_certain
    } else {
        join_fixed(quantiser.engine, pieces, word)
    };
    let shortened = pieces.data_length()..pieces.data_length() + pieces.shortened;
    staged.certain = if any_certain_llr { certain_stretch(word) } else { shortened };
    Ok(())
}

/// Fills `word` from pieces that are not floats, and tells whether any of their LLRs is certain.
pub(crate) fn join_fixed(engine: Engine, pieces: &Pieces<'_>, word: &mut [i8]) -> bool {
    fill_unsent(pieces, word);
    let mut any_certain = false;
    for (position, run) in pieces.runs() {
        let target = &mut word[position..][..run.len()];
        match run {
            Llrs::Fixed(llrs) => engine.run(
                #[inline(always)]
                || clamp_all(llrs, target),
            ),
            Llrs::Marked(llrs) => {
                any_certain |= engine.run(
                    #[inline(always)]
                    || clamp_uncertain(llrs, target),
                )
            }
            Llrs::Hard(bits) => spread_bits(bits, target),
            Llrs::Float(_) | Llrs::Double(_) => debug_assert!(run.is_empty()),
        }
    }
    any_certain
}

/// Fills `word` from pieces that are floats.
pub(crate) fn join_floats(pieces: &Pieces<'_>, word: &mut [f32]) {
    for (position, run) in pieces.runs() {
        run.to_floats(&mut word[position..]);
    }
    word[pieces.data_length()..][..pieces.shortened].fill(f32::INFINITY);
    let sent = word.len() - pieces.punctured;
    word[sent..].fill(0.0);
}

fn fill_unsent(pieces: &Pieces<'_>, word: &mut [i8]) {
    // The tests spare most codewords two calls to `memset`.
    if pieces.shortened > 0 {
        word[pieces.data_length()..][..pieces.shortened].fill(CERTAIN);
    }
    if pieces.punctured > 0 {
        let sent = word.len() - pieces.punctured;
        word[sent..].fill(0);
    }
}

/// It goes a vector at a time, and the last overlaps the one before. A plain loop would leave the
/// end of each run to slow scalar code.
#[inline(always)]
fn clamp_all(llrs: &[i8], target: &mut [i8]) {
    let clamp = |llr: i8| llr.clamp(-LLR_LIMIT, LLR_LIMIT);
    let (Some(last), Some(last_target)) = (llrs.last_chunk::<32>(), target.last_chunk_mut()) else {
        for (slot, &llr) in target.iter_mut().zip(llrs) {
            *slot = clamp(llr);
        }
        return;
    };
    *last_target = last.map(clamp);
    for (target, llrs) in target.as_chunks_mut::<32>().0.iter_mut().zip(llrs.as_chunks().0) {
        *target = llrs.map(clamp);
    }
}

/// Tells whether any LLR was certain.
#[inline(always)]
fn clamp_uncertain(llrs: &[i8], target: &mut [i8]) -> bool {
    let mut largest = 0;
    for (slot, &llr) in target.iter_mut().zip(llrs) {
        *slot = if is_certain(llr) { llr.max(-CERTAIN) } else { llr.clamp(-LLR_LIMIT, LLR_LIMIT) };
        largest = largest.max(llr.unsigned_abs());
    }
    largest >= CERTAIN as u8
}

fn spread_bits(bits: &Bits, target: &mut [i8]) {
    const STRETCH: usize = 512;
    let mut packed = [0; STRETCH / 8];
    for (bits, target) in bits.chunks(STRETCH).zip(target.chunks_mut(STRETCH)) {
        pack(bits, &mut packed);
        let (eights, rest) = target.as_chunks_mut::<8>();
        for (eight, byte) in eights.iter_mut().zip(packed) {
            *eight = core::array::from_fn(|bit| hard_llr(byte >> bit & 1 == 1));
        }
        for (bit, llr) in rest.iter_mut().enumerate() {
            *llr = hard_llr(packed[eights.len()] >> bit & 1 == 1);
        }
    }
}

/// From a little before the first certain bit of `word` to a little after the last.
fn certain_stretch(word: &[i8]) -> Range<usize> {
    const STEP: usize = 64;
    if !HAS_SIMD {
        // Without SIMD, this search would take as long as the check that it shortens.
        return 0..word.len();
    }
    // A fold, since the compiler cannot vectorise a search that stops early.
    let has_certain = |part: &[i8]| part.iter().fold(false, |any, &llr| any | is_certain(llr));
    let first = word.chunks(STEP).position(has_certain).unwrap_or(0);
    let last = word.chunks(STEP).rposition(has_certain).unwrap_or(0);
    first * STEP..word.len().min((last + 1) * STEP)
}

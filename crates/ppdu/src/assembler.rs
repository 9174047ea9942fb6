//! Undoes rate matching: from a stream of LLRs to whole codewords' worth.

use wifi_ldpc_bits::Bits;
use wifi_ldpc_decoder::{DecodeError, Llrs, Outcome};
use wifi_ldpc_encoder::Encoder;
use wifi_ldpc_tables::{Code, MAX_N};

use crate::CodewordPlan;

/// Takes the LLRs of `layout`'s transmitted bits from its bit `start` on, into the n of `word`.
/// NaN in a first copy is left for the decoder to find.
pub(crate) fn place(
    layout: &CodewordPlan,
    start: usize,
    llrs: Llrs<'_>,
    word: &mut [f32],
) -> Result<(), DecodeError> {
    let (k, distinct) = (layout.data + layout.shortened, layout.data + layout.parity);
    if start == 0 {
        word[layout.data..k].fill(f32::INFINITY);
        word[k + layout.parity..].fill(0.0);
    }
    let mut taken = 0;
    while taken < llrs.len() {
        let (bit, again) = ((start + taken) % distinct, start + taken >= distinct);
        let run = if bit < layout.data {
            &mut word[bit..layout.data]
        } else {
            &mut word[bit + layout.shortened..k + layout.parity]
        };
        let mut copies = [0.0; 64];
        let count =
            run.len().min(llrs.len() - taken).min(if again { copies.len() } else { usize::MAX });
        let Some(part) = llrs.get(taken..taken + count) else { break };
        if again {
            part.to_floats(&mut copies);
            if let Some(index) = copies.iter().position(|llr| llr.is_nan()) {
                return Err(DecodeError::NotANumber { index: taken + index });
            }
            run.iter_mut().zip(&copies[..count]).for_each(|(sum, &llr)| *sum = combine(*sum, llr));
        } else {
            part.to_floats(run);
        }
        taken += count;
    }
    Ok(())
}

/// Which of `layout`'s transmitted bits is the first copy of the codeword's bit `index`.
pub(crate) fn transmitted_at(layout: &CodewordPlan, index: usize) -> usize {
    if index < layout.data { index } else { index.saturating_sub(layout.shortened) }
}

/// A decoder may never work out a long run of punctured bits, which nobody needs. If the bits
/// that were sent are those of the payload's own codeword, the codeword has converged. A guess
/// is always a codeword, so for a guess this proves nothing.
pub(crate) fn despite_puncturing(
    code: Code,
    layout: &CodewordPlan,
    decoded: &[u8],
    mut outcome: Outcome,
) -> Outcome {
    if !outcome.converged && !outcome.undecided && !outcome.guessed && layout.punctured > 0 {
        let (again, sent) =
            (&mut [0; MAX_N / 8][..code.codeword_bytes()], code.k() + layout.parity);
        if Encoder::new(code).encode_batch(&decoded[..code.payload_bytes()], again).is_ok()
            && Bits::from_slice(again)[..sent] == Bits::from_slice(decoded)[..sent]
        {
            (outcome.converged, outcome.unsatisfied_checks) = (true, 0);
        }
    }
    outcome
}

/// Finite LLRs never add up to a certain bit, and certain bits that disagree cancel.
fn combine(sum: f32, llr: f32) -> f32 {
    if sum.is_finite() && llr.is_finite() {
        (sum + llr).clamp(f32::MIN, f32::MAX)
    } else if sum == -llr {
        0.0
    } else {
        sum + llr
    }
}

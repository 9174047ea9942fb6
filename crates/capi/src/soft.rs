//! LLRs as an output: the decoder's posteriors, and the quantiser's result.

use codec::{Llrs, Quantiser, Scale};

use crate::codes::CodeName;
use crate::config::Outcome;
use crate::decoder::Decoder;
use crate::pointers::guard;
use crate::status::Status;

/// Each buffer is a pointer and a length, as the header asks.
unsafe fn decode_soft<'a, T: 'a>(
    decoder: *mut Decoder,
    llrs: (*const T, usize),
    posteriors: (*mut i8, usize),
    outcome: *mut Outcome,
) -> Status
where
    &'a [T]: Into<Llrs<'a>>,
{
    // SAFETY: the caller vouches for them.
    guard(|borrows| unsafe {
        let llrs = borrows.input(llrs.0, llrs.1)?;
        let outcome = borrows.exclusive(outcome)?;
        let decoder = borrows.exclusive(decoder)?;
        let posteriors = borrows.output(posteriors.0, posteriors.1)?;
        *outcome = decoder.decode_soft(llrs.into(), posteriors)?;
        Ok(())
    })
}

/// Decodes one codeword into its first k or all n posterior LLRs. Only plain min-sum has them: the
/// rescue and the other algorithms give `WIFI_LDPC_ERROR_VALUE`. A table whose payload is not its
/// first block columns gives only all n.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wifi_ldpc_decode_soft_i8(
    decoder: *mut Decoder,
    llrs: *const i8,
    llr_count: usize,
    posteriors: *mut i8,
    posterior_count: usize,
    outcome: *mut Outcome,
) -> Status {
    // SAFETY: the header's contract.
    unsafe { decode_soft(decoder, (llrs, llr_count), (posteriors, posterior_count), outcome) }
}

/// As `wifi_ldpc_decode_soft_i8`, from float LLRs. The posteriors are in the decoder's units.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wifi_ldpc_decode_soft_f32(
    decoder: *mut Decoder,
    llrs: *const f32,
    llr_count: usize,
    posteriors: *mut i8,
    posterior_count: usize,
    outcome: *mut Outcome,
) -> Status {
    // SAFETY: the header's contract.
    unsafe { decode_soft(decoder, (llrs, llr_count), (posteriors, posterior_count), outcome) }
}

/// Rounds one codeword's float LLRs just as a decoder does, for `wifi_ldpc_decode_marked`. `scale`
/// is the units for an LLR of 1, or 0 to find it. It gets the scale that was used. n is
/// 648, 1296 or 1944.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wifi_ldpc_quantise(
    code: CodeName,
    llrs: *const f32,
    llr_count: usize,
    fixed: *mut i8,
    fixed_count: usize,
    scale: *mut f32,
) -> Status {
    // SAFETY: the header's contract.
    guard(|borrows| unsafe {
        let llrs = borrows.input(llrs, llr_count)?;
        let fixed = borrows.output(fixed, fixed_count)?;
        let scale = borrows.exclusive(scale)?;
        let asked = if *scale == 0.0 { Scale::Auto } else { Scale::Fixed(*scale) };
        *scale = Quantiser::new(asked)?.quantise(code.code()?, llrs, fixed)?.scale;
        Ok(())
    })
}

//! Common mistakes, found by trying the other reading of the first codeword.

use wifi_ldpc::{Backend, BitBuffer, LLR_LIMIT, Llrs, Outcome};
use wifi_ldpc_spec::{AnyCode, AnyDecoder, DecoderSpec, NamedCode, Row};

use super::Job;
use crate::args::{Chunk, LlrSign};

/// A short code converges by chance too often for a trial to show anything.
const SHORTEST_TO_TRY: usize = 48;

/// The codeword on which the first of these LLRs converge, if they do.
fn codeword(code: &AnyCode, spec: &DecoderSpec, llrs: Llrs<'_>) -> Option<BitBuffer> {
    let (mut bits, mut outcome) = (BitBuffer::repeat(false, code.whole_n()), [Outcome::default()]);
    let mut decoder = AnyDecoder::new(code, spec, Backend::best(), Row::Codeword).ok()?;
    decoder.decode_batch(llrs.get(0..code.n())?, bits.as_raw_mut_slice(), &mut outcome).ok()?;
    outcome[0].converged.then_some(bits)
}

fn converges(code: &AnyCode, spec: &DecoderSpec, llrs: Llrs<'_>) -> bool {
    codeword(code, spec, llrs).is_some()
}

/// Whether any of the first codewords converges on bits that are not all alike.
pub(super) fn is_data(job: &Job<'_>, llrs: &[f32]) -> bool {
    let words = llrs.chunks(job.code.n()).take(4);
    let mut decoded = words.filter_map(|word| codeword(&job.code, &job.spec, Llrs::Float(word)));
    job.code.n() >= SHORTEST_TO_TRY && decoded.any(|bits| bits.any() && !bits.all())
}

/// The first of each pair of floats, for one codeword.
fn real_parts(chunk: &Chunk, n: usize) -> Vec<f32> {
    let Llrs::Float(floats) = chunk.llrs() else { return Vec::new() };
    floats.iter().copied().step_by(2).take(n).collect()
}

/// Prints what may be wrong with the input, given how its first chunk went.
pub(super) fn give(job: &Job<'_>, chunk: &Chunk, outcomes: &[Outcome]) {
    let clipped: usize = match chunk.llrs() {
        Llrs::Fixed(llrs) => {
            llrs.iter().filter(|llr| llr.unsigned_abs() > LLR_LIMIT.unsigned_abs()).count()
        }
        _ => outcomes.iter().map(|outcome| usize::from(outcome.clipped)).sum(),
    };
    if 2 * clipped > chunk.llrs().len() {
        note!(
            "hint: {}% of the LLRs were clipped at {LLR_LIMIT} units, which makes them hard bits: use --llr-units auto, without --scale",
            100 * clipped / chunk.llrs().len()
        );
    }
    if outcomes.iter().take(4).any(|outcome| outcome.converged) || job.code.n() < SHORTEST_TO_TRY {
        return;
    }
    let mut other = chunk.clone();
    let advice = match &mut other {
        Chunk::Llrs(buffer) => {
            buffer.negate();
            let sign =
                if job.args.input.llr_sign == LlrSign::PositiveIsOne { "zero" } else { "one" };
            format!("the opposite sign convention: try --llr-sign positive-is-{sign}")
        }
        Chunk::Hard(bits) => {
            bits.as_raw_mut_slice().iter_mut().for_each(|byte| *byte = byte.reverse_bits());
            "each byte's bits the other way round: try the other --bit-order".into()
        }
    };
    if converges(&job.code, &job.spec, other.llrs()) {
        note!("hint: the first codeword decodes with {advice}");
    } else if converges(&job.code, &job.spec, Llrs::Float(&real_parts(chunk, job.code.n()))) {
        note!("hint: every second value decodes, so these are complex samples: try --from c64");
    } else if let Some(code) = NamedCode::all().find(|&code| {
        job.code.name() != Some(code)
            && converges(&code.into(), &DecoderSpec::default(), chunk.llrs())
    }) {
        note!("hint: the input decodes with another code: try -n {} -r {}", code.n(), code.rate());
    }
}

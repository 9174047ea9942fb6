//! How codewords reach a decoder and leave it without being copied, and the decoder's instructions
//! for the stages before it. This is for the packet receivers, and is no stable API.

pub use crate::pieces::Pieces;
pub use crate::simd::{
    Engine, HAS_SIMD, INTERLEAVING_SPARE, Int16, Int16Job, MAX_INT16_LANES, PART_LANES, Parts,
    compress,
};
use crate::{DecodeError, Llrs, Outcome, Scale};

/// How a decoder wants its LLRs, for whoever makes them from points.
#[derive(Clone, Copy, Debug)]
pub struct LlrInput {
    /// The instructions that the decoder uses, and that all stages before it use too.
    pub engine: Engine,
    /// With a fixed scale, the caller has said that weights are true signal-to-noise ratios.
    pub scale: Scale,
    /// Whether it works in `i8` alone, and so gains nothing from floats.
    pub is_fixed_point: bool,
}

impl LlrInput {
    /// Floats at their true scale.
    pub fn floats(engine: Engine) -> Self {
        Self { engine, scale: Scale::Auto, is_fixed_point: false }
    }
}

/// Codewords of one code, numbered from 0. A decoder starts them in order, may have several under
/// way, and finishes them in any order.
pub trait Stream {
    /// Whether codeword `index` exists and may start now. If it exists, it must be ready once all
    /// the earlier ones have finished.
    fn is_ready(&self, index: usize) -> bool;
    /// Whether it is worth setting up for more than one codeword. It is asked before any starts.
    fn has_several(&self) -> bool;
    /// Whether a codeword may stop halfway through an iteration, which then counts as a whole one.
    /// That is not the arithmetic that docs/fixed-point.md promises, and is only for `i8` LLRs.
    fn may_stop_halfway(&self) -> bool {
        false
    }
    /// A codeword's LLRs. They may be asked for again, until the codeword has finished.
    fn pieces(&mut self, index: usize) -> Result<Pieces<'_>, DecodeError>;
    /// The LLRs that follow those of codeword `index`, which was the last to be asked for.
    fn following(&self, index: usize) -> Llrs<'_>;
    /// Where a codeword's result goes.
    fn output(&mut self, index: usize, converged: bool) -> Output<'_>;
    /// Whether the output of a codeword that did not converge will do, so that it needs no retry.
    fn accepts_failure(&mut self, _index: usize, _outcome: Outcome) -> bool {
        false
    }
    /// Says that a codeword's output is final.
    fn finished(&mut self, index: usize, outcome: Outcome);
}

/// The buffer for a codeword's result.
#[derive(Debug)]
pub enum Output<'a> {
    /// For its k bits, packed LSB first.
    Payload(&'a mut [u8]),
    /// For its n bits.
    Codeword(&'a mut [u8]),
    /// For its k or n posteriors.
    Soft(&'a mut [i8]),
}

/// Codewords that lie one after another, with their outputs likewise.
pub(crate) struct Batch<'a> {
    pub(crate) n: usize,
    pub(crate) llrs: Llrs<'a>,
    /// The outputs of them all, each `output_length` long.
    pub(crate) outputs: Output<'a>,
    pub(crate) output_length: usize,
    pub(crate) outcomes: &'a mut [Outcome],
}

impl Batch<'_> {
    /// Whether the kernel can load the LLRs as they are.
    pub(crate) fn needs_no_staging(&self) -> bool {
        matches!(self.llrs, Llrs::Fixed(_))
    }
}

impl Stream for Batch<'_> {
    fn is_ready(&self, index: usize) -> bool {
        index < self.outcomes.len()
    }

    fn has_several(&self) -> bool {
        self.outcomes.len() > 1
    }

    fn pieces(&mut self, index: usize) -> Result<Pieces<'_>, DecodeError> {
        let end = (index + 1) * self.n;
        match self.llrs.get(index * self.n..end) {
            Some(llrs) => Ok(Pieces::whole(llrs)),
            None => Err(DecodeError::LlrCount { expected: end, actual: self.llrs.len() }),
        }
    }

    fn following(&self, index: usize) -> Llrs<'_> {
        self.llrs.get((index + 1) * self.n..self.llrs.len()).unwrap_or(Llrs::Fixed(&[]))
    }

    fn output(&mut self, index: usize, _: bool) -> Output<'_> {
        let range = index * self.output_length..(index + 1) * self.output_length;
        match &mut self.outputs {
            Output::Payload(rows) => Output::Payload(&mut rows[range]),
            Output::Codeword(rows) => Output::Codeword(&mut rows[range]),
            Output::Soft(posteriors) => Output::Soft(&mut posteriors[range]),
        }
    }

    fn finished(&mut self, index: usize, outcome: Outcome) {
        self.outcomes[index] = outcome;
    }
}

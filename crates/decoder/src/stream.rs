//! How codewords reach a decoder and leave it without being copied. This is for the packet
//! receiver, and is no stable API.

use wifi_ldpc_tables::{Code, MAX_N};

use crate::simd::Engine;
pub use crate::simd::{HAS_SIMD, Prefetcher};
use crate::{Decode, DecodeError, Llrs, Outcome, staging};

/// Codewords of one code, numbered from 0. A decoder starts them in order, may have several under
/// way, and finishes them in any order.
pub trait Stream {
    /// Whether codeword `index` exists and may start now. If it exists, it must be ready once all
    /// the earlier ones have finished.
    fn is_ready(&self, index: usize) -> bool;
    /// Whether it is worth setting up for more than one codeword. It is asked before any starts.
    fn has_several(&self) -> bool;
    /// A codeword's LLRs. They are asked for once.
    fn pieces(&mut self, index: usize) -> Result<Pieces<'_>, DecodeError>;
    /// The LLRs that follow those of codeword `index`, which was the last to be asked for.
    fn following(&self, index: usize) -> Llrs<'_>;
    /// Where a codeword's result goes.
    fn output(&mut self, index: usize, converged: bool) -> Output<'_>;
    /// Says that a codeword's output has been written.
    fn finished(&mut self, index: usize, outcome: Outcome);
}

/// A codeword's n LLRs in their order, as rate matching leaves them. Either all are floats, or
/// none is.
#[derive(Clone, Copy, Debug)]
pub struct Pieces<'a> {
    /// The first bits, in two parts because the repeated ones are summed somewhere else.
    pub data: [Llrs<'a>; 2],
    /// The number of certain zeros that follow.
    pub shortened: usize,
    /// The bits after those.
    pub parity: Llrs<'a>,
    /// The number of unknown bits at the end.
    pub punctured: usize,
}

/// Room for a codeword's result.
#[derive(Debug)]
pub enum Output<'a> {
    /// For its k bits, packed LSB first.
    Payload(&'a mut [u8]),
    /// For its n bits.
    Codeword(&'a mut [u8]),
    /// For its k or n posteriors.
    Soft(&'a mut [i8]),
}

impl<'a> Pieces<'a> {
    /// A codeword that is in one piece.
    pub fn whole(llrs: Llrs<'a>) -> Self {
        let none = Llrs::Fixed(&[]);
        Self { data: [llrs, none], shortened: 0, parity: none, punctured: 0 }
    }

    /// Where the shortened bits start.
    pub(crate) fn data_length(&self) -> usize {
        self.data[0].len() + self.data[1].len()
    }

    /// Each run of LLRs, and its place in the codeword.
    #[inline]
    pub(crate) fn runs(&self) -> [(usize, Llrs<'a>); 3] {
        let parity_at = self.data_length() + self.shortened;
        [(0, self.data[0]), (self.data[0].len(), self.data[1]), (parity_at, self.parity)]
    }

    pub(crate) fn is_floating(&self) -> bool {
        self.data[0].is_floating()
    }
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
        let place = index * self.output_length..(index + 1) * self.output_length;
        match &mut self.outputs {
            Output::Payload(rows) => Output::Payload(&mut rows[place]),
            Output::Codeword(rows) => Output::Codeword(&mut rows[place]),
            Output::Soft(posteriors) => Output::Soft(&mut posteriors[place]),
        }
    }

    fn finished(&mut self, index: usize, outcome: Outcome) {
        self.outcomes[index] = outcome;
    }
}

/// Serves a stream with a decoder that takes only whole codewords, by putting each together first.
pub(crate) fn decode_one_by_one(
    decoder: &mut (impl Decode + ?Sized),
    code: Code,
    stream: &mut dyn Stream,
) -> Result<(), DecodeError> {
    let floats = &mut [0.0; MAX_N][..code.n()];
    let marked = &mut [0; MAX_N][..code.n()];
    let mut index = 0;
    while stream.is_ready(index) {
        let pieces = stream.pieces(index)?;
        let llrs = if pieces.is_floating() {
            join_floats(&pieces, floats);
            Llrs::Float(floats)
        } else {
            staging::join_fixed(Engine::best(), &pieces, marked);
            Llrs::Marked(marked)
        };
        let codeword = &mut [0; MAX_N / 8][..code.codeword_bytes()];
        let mut outcomes = [Outcome::default()];
        decoder
            .decode_rows(code, llrs, codeword, &mut outcomes)
            .map_err(|error| error.map_index(|place| index * code.n() + place))?;
        if let Output::Payload(row) | Output::Codeword(row) =
            stream.output(index, outcomes[0].converged)
        {
            row.copy_from_slice(&codeword[..row.len()]);
        }
        stream.finished(index, outcomes[0]);
        index += 1;
    }
    Ok(())
}

fn join_floats(pieces: &Pieces<'_>, word: &mut [f32]) {
    for (place, run) in pieces.runs() {
        run.to_floats(&mut word[place..]);
    }
    word[pieces.data_length()..][..pieces.shortened].fill(f32::INFINITY);
    let sent = word.len() - pieces.punctured;
    word[sent..].fill(0.0);
}

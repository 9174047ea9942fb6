//! One received word at a known scale, whatever the form that it came in.

use wifi_ldpc_decoder::{Backend, CERTAIN, DecodeError, LLR_LIMIT, Llrs, Quantiser, Scale};
use wifi_ldpc_tables::{Code, MAX_N};

use crate::word::Word;

/// The fraction bits of [`Received::fine`].
pub(crate) const FRACTION_BITS: u32 = 8;

/// Whether a quantised LLR marks a bit that must never flip.
pub(crate) const fn is_certain(llr: i8) -> bool {
    llr.unsigned_abs() >= CERTAIN.unsigned_abs()
}

/// The LLRs of one codeword.
pub(crate) struct Received {
    pub(crate) code: Code,
    llrs: [i8; MAX_N],
    fine: [i16; MAX_N],
    /// The bits whose LLR was exactly 0: punctured, or lost.
    erased: [bool; MAX_N],
    punctured: bool,
}

impl Received {
    /// Scales n LLRs automatically, so that the search's constants suit any input.
    pub(crate) fn new(code: Code, llrs: Llrs<'_>, backend: Backend) -> Result<Self, DecodeError> {
        let floats = &mut [0.0; MAX_N][..code.n()];
        llrs.to_floats(floats);
        let mut received =
            Self { code, llrs: [0; _], fine: [0; _], erased: [false; _], punctured: false };
        let coarse = &mut received.llrs[..code.n()];
        let mut quantiser = Quantiser::new(Scale::Auto)?.with_backend(backend);
        let scale = quantiser.quantise(code, floats, coarse)?.scale;

        let limit = f32::from(LLR_LIMIT);
        for (fine, float) in received.fine.iter_mut().zip(&*floats) {
            let units = (float * scale).clamp(-limit, limit);
            *fine = (units * (1 << FRACTION_BITS) as f32) as i16;
        }
        for (erased, &float) in received.erased.iter_mut().zip(&*floats) {
            *erased = float == 0.0;
        }
        // Rate matching punctures from the end, and a run of two is rarely an accident.
        received.punctured = received.erased().ends_with(&[true; 2]);
        Ok(received)
    }

    /// The LLRs in the decoder's units, with certain bits marked.
    pub(crate) fn llrs(&self) -> &[i8] {
        &self.llrs[..self.code.n()]
    }

    /// The LLRs that retries start from, in the decoder's units with [`FRACTION_BITS`].
    pub(crate) fn fine(&self) -> &[i16] {
        &self.fine[..self.code.n()]
    }

    /// For each bit, whether nothing is known of it.
    pub(crate) fn erased(&self) -> &[bool] {
        &self.erased[..self.code.n()]
    }

    /// Whether its last parity bits were not sent.
    pub(crate) fn is_punctured(&self) -> bool {
        self.punctured
    }

    /// The sum of the magnitudes of the LLRs that `word` contradicts: the smaller, the likelier the
    /// word. It is `None` if one of them is certain.
    pub(crate) fn distance(&self, word: &Word) -> Option<u32> {
        let mut sum = 0;
        let mut overrules_certain = false;
        for (&llr, &bit) in self.llrs().iter().zip(&word.0) {
            let contradicted = if bit == (llr < 0) { 0 } else { llr };
            sum += u32::from(contradicted.unsigned_abs());
            overrules_certain |= is_certain(contradicted);
        }
        (!overrules_certain).then_some(sum)
    }

    /// The codeword that differs from `decisions` only in erased parity bits, if there is one.
    /// Min-sum may never work out a long run of punctured bits, but the encoder can.
    pub(crate) fn completed(&self, decisions: &Word) -> Option<Word> {
        let codeword = decisions.reencoded(self.code)?;
        let mut differs = false;
        for (position, &erased) in self.erased().iter().enumerate() {
            differs |= !erased & (codeword.0[position] != decisions.0[position]);
        }
        (!differs).then_some(codeword)
    }
}

//! From a [`DecoderSpec`] to a decoder, on any code.

mod build;
mod wifi;

use std::any::Any;
use std::sync::Arc;

use wifi_ldpc::{Backend, Bits, DecodeError, Decoder, Llrs, Outcome};
use wifi_ldpc_decoder::interface::{CodewordDecoder, OnCode, Posteriors, SoftOutput, pack};
use wifi_ldpc_graph::decode::{Step, TextbookDecoder};
use wifi_ldpc_model::{LayerValues, Model};

use crate::punctured::{Depunctured, depuncture};
use crate::{Algorithm, AnyCode, DecoderSpec, MatrixCode, NamedCode, SpecError, invalid};
pub use wifi::WifiDecoder;

/// What a decoder gives for each codeword.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Row {
    /// The k information bits.
    Payload,
    /// All n bits, and any that were punctured.
    Codeword,
}

/// Any decoder, on the code that it was made for. It fills in punctured bits, and picks out the
/// information bits wherever they are. The crate's first page has an example.
///
/// With every algorithm, a codeword has *converged* when every check holds and no information
/// bit has an LLR of exactly 0. The fast decoder may leave loose parity bits wrong.
#[derive(Debug)]
pub struct AnyDecoder {
    code: AnyCode,
    spec: DecoderSpec,
    row: Row,
    information: Vec<usize>,
    /// The code, if it has parity bits that this decoder may never get right.
    loose_parity: Option<Arc<MatrixCode>>,
    inner: Box<dyn CodewordDecoder>,
}

impl AnyDecoder {
    /// A decoder that gives a `row` for each codeword.
    ///
    /// # Errors
    /// If the algorithm cannot decode this code, a setting is out of range, this CPU lacks the
    /// back end, or payloads are asked of a code whose [`k`](AnyCode::k) cannot be found.
    pub fn new(
        code: &AnyCode,
        spec: &DecoderSpec,
        backend: Backend,
        row: Row,
    ) -> Result<Self, SpecError> {
        let information = match row {
            Row::Payload => code.information_positions()?,
            Row::Codeword => build::information_or_all(code),
        };
        let inner: Box<dyn CodewordDecoder> = match (code.name(), spec.algorithm) {
            (Some(NamedCode::Wifi(code)), Algorithm::Fast(_)) => {
                Decoder::boxed(code, spec.config(backend))?
            }
            (Some(NamedCode::Wifi(code)), algorithm) if wifi::is_in_the_library(algorithm) => {
                Box::new(OnCode(code, WifiDecoder::new(code, spec, backend)?))
            }
            _ => build::from_matrix(code, spec, spec.config(backend))?,
        };
        let loose_parity = match (code, spec.algorithm) {
            (AnyCode::Matrix(code), Algorithm::Fast(_)) if code.has_loose_parity() => {
                Some(code.clone())
            }
            _ => None,
        };
        Ok(Self { code: code.clone(), spec: *spec, row, information, loose_parity, inner })
    }

    /// Changes what it gives for each codeword, which costs nothing.
    pub fn set_row(&mut self, row: Row) {
        self.row = row;
    }

    /// The bits in a row: k or n.
    pub fn row_bits(&self) -> usize {
        match self.row {
            Row::Payload => self.information.len(),
            Row::Codeword => self.inner.n(),
        }
    }

    /// The bytes that a row is packed in.
    pub fn row_bytes(&self) -> usize {
        self.row_bits().div_ceil(8)
    }

    /// The decoder inside, if it is a `D`, for what only that type can do.
    pub fn inner_as<D: CodewordDecoder>(&mut self) -> Option<&mut D> {
        (self.inner.as_mut() as &mut dyn Any).downcast_mut()
    }

    /// Decodes a codeword for each of `outcomes` into `rows`, packed LSB first in whole bytes.
    ///
    /// # Errors
    /// If a buffer has the wrong length, or an LLR is NaN.
    pub fn decode_batch(
        &mut self,
        llrs: Llrs<'_>,
        rows: &mut [u8],
        outcomes: &mut [Outcome],
    ) -> Result<(), SpecError> {
        let llrs = self.whole_codewords(llrs, outcomes.len())?;
        self.check_rows(rows, outcomes.len())?;
        let codeword_bytes = self.inner.n().div_ceil(8);
        // The decoder's own payload is a codeword's first bits, and it tells the two by their bytes.
        let is_own_payload = self.row_bits() == self.inner.k() && self.row_bytes() < codeword_bytes;
        if (self.row == Row::Codeword || is_own_payload) && self.loose_parity.is_none() {
            return Ok(self.inner.decode_batch(llrs.llrs(), rows, outcomes)?);
        }
        let mut codewords = vec![0; outcomes.len() * codeword_bytes];
        self.inner.decode_batch(llrs.llrs(), &mut codewords, outcomes)?;
        let n = self.inner.n();
        let words = (0..).map_while(|index| llrs.llrs().get(index * n..(index + 1) * n));
        let decoded = codewords.chunks_mut(codeword_bytes).zip(outcomes).zip(words);
        for (((codeword, outcome), word), row) in decoded.zip(rows.chunks_mut(self.row_bytes())) {
            self.complete(word, codeword, outcome);
            if self.row == Row::Codeword || is_own_payload {
                row.copy_from_slice(&codeword[..row.len()]);
                Bits::from_slice_mut(row)[self.row_bits()..].fill(false);
            } else {
                let codeword = Bits::from_slice(codeword);
                pack(self.information.iter().map(|&bit| codeword[bit]), row);
            }
        }
        Ok(())
    }

    /// If only loose parity bits differ from the payload's own codeword, it has converged on that.
    fn complete(&self, word: Llrs<'_>, codeword: &mut [u8], outcome: &mut Outcome) {
        if !outcome.converged
            && !outcome.undecided
            && let Some(code) = &self.loose_parity
            && let Some(encoded) = code.codeword_that_agrees(Bits::from_slice(codeword), word)
        {
            codeword.copy_from_slice(&encoded);
            outcome.converged = true;
            outcome.unsatisfied_checks = 0;
        }
    }

    /// Decodes one codeword, and gives its row as LLRs, whose signs are the bits.
    ///
    /// # Errors
    /// As [`decode_batch`](Self::decode_batch), or if the algorithm has no soft output.
    pub fn decode_soft(&mut self, llrs: Llrs<'_>) -> Result<SoftOutput, SpecError> {
        let llrs = self.whole_codewords(llrs, 1)?;
        self.use_textbook_form()?;
        match self.inner.decode_soft(llrs.llrs())? {
            Some((mut outcome, Posteriors::Fixed(posteriors))) => {
                let mut codeword = vec![0; posteriors.len().div_ceil(8)];
                pack(posteriors.iter().map(|&llr| llr < 0), &mut codeword);
                self.complete(llrs.llrs(), &mut codeword, &mut outcome);
                Ok((outcome, Posteriors::Fixed(self.row_of(&posteriors))))
            }
            Some((outcome, Posteriors::Float(llrs))) => {
                Ok((outcome, Posteriors::Float(self.row_of(&llrs))))
            }
            None => invalid(format!(
                "{} has no soft output: use fast or a floating-point algorithm",
                self.spec.algorithm
            )),
        }
    }

    /// Decodes one codeword into `row`, and shows `trace` each iteration of that very decoding.
    ///
    /// # Errors
    /// As [`decode_batch`](Self::decode_batch), or if the algorithm is not a floating-point one.
    pub fn decode_traced(
        &mut self,
        llrs: Llrs<'_>,
        row: &mut [u8],
        trace: &mut dyn FnMut(Step<'_>),
    ) -> Result<Outcome, SpecError> {
        let llrs = self.whole_codewords(llrs, 1)?;
        self.check_rows(row, 1)?;
        self.use_textbook_form()?;
        let Some(decoder) = self.inner_as::<TextbookDecoder>() else {
            return invalid("only the floating-point algorithms have a trace");
        };
        let word = decoder.decode(llrs.llrs(), Some(trace))?;
        pack(self.row_of(&word.bits), row);
        Ok(word.outcome())
    }

    /// Decodes one codeword into `row` with the model, and shows `each_layer` every layer.
    ///
    /// # Errors
    /// As [`decode_batch`](Self::decode_batch), or if the algorithm is not the model.
    pub fn decode_layers(
        &mut self,
        llrs: Llrs<'_>,
        row: &mut [u8],
        each_layer: impl FnMut(LayerValues<'_>),
    ) -> Result<Outcome, SpecError> {
        let llrs = self.whole_codewords(llrs, 1)?;
        self.check_rows(row, 1)?;
        let Some(model) = self.inner_as::<Model>() else {
            return invalid("only the model shows its layers");
        };
        let outcome = model.decode_traced(llrs.llrs(), each_layer)?;
        let bits: Vec<bool> = model.posteriors().iter().map(|&llr| llr < 0).collect();
        pack(self.row_of(&bits), row);
        Ok(outcome)
    }

    /// Replaces the library's sum-product with the textbook's, which gives the same results and
    /// can be looked into.
    fn use_textbook_form(&mut self) -> Result<(), SpecError> {
        if !self.spec.algorithm.is_fixed_point() && self.inner_as::<TextbookDecoder>().is_none() {
            let config = self.spec.config(Backend::Portable);
            self.inner = build::from_matrix(&self.code, &self.spec, config)?;
        }
        Ok(())
    }

    /// Those of a whole codeword's values that go in a row.
    fn row_of<T: Copy>(&self, values: &[T]) -> Vec<T> {
        match self.row {
            Row::Payload => self.information.iter().map(|&bit| values[bit]).collect(),
            Row::Codeword => values.to_vec(),
        }
    }

    /// Checks that `llrs` is `count` codewords as they were sent, and fills in punctured bits.
    fn whole_codewords<'a>(
        &self,
        llrs: Llrs<'a>,
        count: usize,
    ) -> Result<Depunctured<'a>, DecodeError> {
        let expected = count.saturating_mul(self.code.n());
        if llrs.len() != expected {
            return Err(DecodeError::LlrCount { expected, actual: llrs.len() });
        }
        match self.code.sent() {
            Some(sent) => depuncture(llrs, sent, self.inner.n()),
            None => Ok(Depunctured::Unchanged(llrs)),
        }
    }

    fn check_rows(&self, rows: &[u8], count: usize) -> Result<(), SpecError> {
        let expected = count.saturating_mul(self.row_bytes());
        if rows.len() != expected {
            return invalid(format!("expected {expected} output bytes, got {}", rows.len()));
        }
        Ok(())
    }
}

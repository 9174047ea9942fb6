//! From a [`DecoderSpec`] to a decoder, on any code.

mod model;
mod quasi_cyclic;
mod textbook;
mod wifi;

use wifi_ldpc::qc::QcDecoder;
use wifi_ldpc::{Backend, Code, Decode, DecodeError, Llrs, Outcome};
use wifi_ldpc_graph::decode::Step;
use wifi_ldpc_model::{LayerValues, Model};

use crate::punctured::Filled;
use crate::{Algorithm, AnyCode, DecoderSpec, SpecError, invalid};
use quasi_cyclic::FastDecoder;
use textbook::TextbookDecoder;
pub use wifi::WifiDecoder;

/// What a decoder gives for each codeword.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Row {
    /// The k information bits.
    Payload,
    /// All n bits, and any that were punctured.
    Codeword,
}

impl Row {
    /// The kind of which `count` fill `rows`, since no Wi-Fi payload is as long as its codeword.
    fn that_fills(code: Code, rows: &[u8], count: usize) -> Result<Self, DecodeError> {
        if rows.len() == count * code.payload_bytes() {
            Ok(Self::Payload)
        } else if rows.len() == count * code.codeword_bytes() {
            Ok(Self::Codeword)
        } else {
            Err(DecodeError::BatchOutput { code, count, actual: rows.len() })
        }
    }
}

/// A row's LLRs after decoding.
#[derive(Clone, Debug, PartialEq)]
pub enum Posteriors {
    /// From a fixed-point decoder, in its units.
    Fixed(Vec<i16>),
    /// From a floating-point decoder.
    Float(Vec<f32>),
}

/// What does the work.
#[derive(Debug)]
enum Engine {
    Wifi(Code, WifiDecoder),
    Fast(Box<FastDecoder>),
    Model(Box<Model>),
    Textbook(TextbookDecoder),
}

/// Any decoder, on the code that it was made for. The crate's first page has an example.
///
/// With every algorithm, a codeword has *converged* when every check holds and no information
/// bit has an LLR of exactly 0.
#[derive(Debug)]
pub struct AnyDecoder {
    code: AnyCode,
    spec: DecoderSpec,
    row: Row,
    row_bits: usize,
    engine: Engine,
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
        let as_sent = code.clone();
        let code = code.whole();
        let row_bits = match row {
            Row::Payload => code.k()?,
            Row::Codeword => code.n(),
        };
        let engine = match (code, spec.algorithm) {
            (_, Algorithm::Model(_)) => Engine::Model(Box::new(model::model_for(code, spec)?)),
            (&AnyCode::Wifi(code), _) => Engine::Wifi(code, WifiDecoder::new(code, spec, backend)?),
            (_, Algorithm::Textbook(..)) => Engine::Textbook(TextbookDecoder::new(code, spec)?),
            (_, Algorithm::Fast(_)) => {
                Engine::Fast(Box::new(FastDecoder::new(code, spec, backend, row)?))
            }
            (_, algorithm) => {
                return invalid(format!(
                    "{algorithm} decodes only the Wi-Fi codes of 648, 1296 and 1944 bits: \
                     try layered-sum-product"
                ));
            }
        };
        Ok(Self { code: as_sent, spec: *spec, row, row_bits, engine })
    }

    /// The bits in a row: k or n.
    pub fn row_bits(&self) -> usize {
        self.row_bits
    }

    /// The bytes that a row is packed in.
    pub fn row_bytes(&self) -> usize {
        self.row_bits.div_ceil(8)
    }

    /// The fast decoder of a code beyond the 12, whose soft output needs no allocation.
    pub fn as_quasi_cyclic(&mut self) -> Option<&mut QcDecoder<Vec<i8>>> {
        match &mut self.engine {
            Engine::Fast(decoder) => Some(decoder.inner()),
            _ => None,
        }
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
        self.check_llrs(llrs, outcomes.len())?;
        self.check_rows(rows, outcomes.len())?;
        let filled = self.fill(llrs)?;
        let llrs = filled.as_ref().map_or(llrs, Filled::llrs);
        match &mut self.engine {
            Engine::Wifi(code, decoder) => decoder.decode_rows(*code, llrs, rows, outcomes)?,
            Engine::Fast(decoder) => decoder.decode_batch(llrs, rows, outcomes)?,
            Engine::Model(model) => model::decode_batch(model, llrs, self.row, rows, outcomes)?,
            Engine::Textbook(decoder) => decoder.decode_batch(llrs, self.row, rows, outcomes)?,
        }
        Ok(())
    }

    /// Decodes one codeword, and gives its row as LLRs, whose signs are the bits.
    ///
    /// # Errors
    /// As [`decode_batch`](Self::decode_batch), or if the algorithm has no soft output.
    pub fn decode_soft(&mut self, llrs: Llrs<'_>) -> Result<(Outcome, Posteriors), SpecError> {
        self.check_llrs(llrs, 1)?;
        let filled = self.fill(llrs)?;
        let llrs = filled.as_ref().map_or(llrs, Filled::llrs);
        if let Engine::Wifi(_, decoder) = &mut self.engine
            && let Some(fast) = decoder.as_fast()
        {
            let mut posteriors = vec![0; self.row_bits];
            let outcome = fast.decode_soft(llrs, &mut posteriors)?;
            let widened = posteriors.into_iter().map(i16::from).collect();
            return Ok((outcome, Posteriors::Fixed(widened)));
        }
        if let Engine::Fast(decoder) = &mut self.engine {
            let (outcome, posteriors) = decoder.decode_soft(llrs)?;
            return Ok((outcome, Posteriors::Fixed(posteriors)));
        }
        if let Engine::Model(model) = &mut self.engine {
            let outcome = model.decode(llrs)?;
            return Ok((outcome, Posteriors::Fixed(model::row_of(model, self.row).to_vec())));
        }
        let row = self.row;
        let algorithm = self.spec.algorithm;
        let Some(decoder) = self.textbook()? else {
            return invalid(format!(
                "{algorithm} has no soft output: use fast or a floating-point algorithm"
            ));
        };
        let word = decoder.decode(llrs, None)?;
        Ok((decoder.outcome(&word), Posteriors::Float(decoder.pick(&word.llrs, row))))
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
        self.check_llrs(llrs, 1)?;
        self.check_rows(row, 1)?;
        let filled = self.fill(llrs)?;
        let llrs = filled.as_ref().map_or(llrs, Filled::llrs);
        let kind = self.row;
        let Some(decoder) = self.textbook()? else {
            return invalid("only the floating-point algorithms have a trace");
        };
        let word = decoder.decode(llrs, Some(trace))?;
        crate::code::pack(decoder.pick(&word.bits, kind), row);
        Ok(decoder.outcome(&word))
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
        self.check_llrs(llrs, 1)?;
        self.check_rows(row, 1)?;
        let filled = self.fill(llrs)?;
        let llrs = filled.as_ref().map_or(llrs, Filled::llrs);
        let Engine::Model(model) = &mut self.engine else {
            return invalid("only the model shows its layers");
        };
        let outcome = model.decode_traced(llrs, each_layer)?;
        model::pack_row(model, self.row, row);
        Ok(outcome)
    }

    /// A floating-point algorithm in the plain form that can be looked into. That takes the
    /// place of any faster form, which gives the same results.
    fn textbook(&mut self) -> Result<Option<&TextbookDecoder>, SpecError> {
        if matches!(self.engine, Engine::Wifi(..)) && !self.spec.algorithm.is_fixed_point() {
            self.engine = Engine::Textbook(TextbookDecoder::new(&self.code, &self.spec)?);
        }
        match &self.engine {
            Engine::Textbook(decoder) => Ok(Some(decoder)),
            _ => Ok(None),
        }
    }

    /// The LLRs of whole codewords, if the code is punctured.
    fn fill(&self, received: Llrs<'_>) -> Result<Option<Filled>, DecodeError> {
        match &self.code {
            AnyCode::Punctured(code) => code.fill(received).map(Some),
            _ => Ok(None),
        }
    }

    fn check_llrs(&self, llrs: Llrs<'_>, count: usize) -> Result<(), DecodeError> {
        let expected = count.saturating_mul(self.code.n());
        if llrs.len() != expected {
            return Err(DecodeError::LlrCount { expected, actual: llrs.len() });
        }
        Ok(())
    }

    fn check_rows(&self, rows: &[u8], count: usize) -> Result<(), SpecError> {
        let expected = count.saturating_mul(self.row_bytes());
        if rows.len() != expected {
            return invalid(format!("expected {expected} output bytes, got {}", rows.len()));
        }
        Ok(())
    }
}

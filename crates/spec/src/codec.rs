//! One face for the Wi-Fi codes and any other, and for all their decoders.

use std::sync::Arc;

use wifi_ldpc::{
    Backend, Bits, Code, Decode, DecodeError, Decoder, Encoder, Llrs, Outcome, Rescue, SumProduct,
};
use wifi_ldpc_graph::decode::{CheckRule, Schedule, Textbook};
use wifi_ldpc_graph::{GraphError, ParityCheck, SystematicEncoder};

use crate::{Algorithm, DecoderSpec, SpecError, invalid};

/// A code that is given by its matrix.
#[derive(Debug)]
pub struct GeneralCode {
    /// H.
    pub matrix: ParityCheck,
    /// Its encoder, unless H is too large to eliminate. Whole codewords can be decoded without.
    pub encoder: Result<SystematicEncoder, GraphError>,
}

/// A Wi-Fi code, or any other.
#[derive(Clone, Debug)]
pub enum AnyCode {
    /// One of the 12.
    Wifi(Code),
    /// Any other.
    General(Arc<GeneralCode>),
}

fn store(bits: impl IntoIterator<Item = bool>, row: &mut [u8]) {
    row.fill(0);
    Bits::from_slice_mut(row).iter_mut().zip(bits).for_each(|(mut slot, bit)| *slot = bit);
}

impl AnyCode {
    /// The code of a matrix.
    pub fn general(matrix: ParityCheck) -> Self {
        Self::General(Arc::new(GeneralCode { encoder: SystematicEncoder::new(&matrix), matrix }))
    }

    /// Bits in a codeword.
    pub fn n(&self) -> usize {
        match self {
            Self::Wifi(code) => code.n(),
            Self::General(code) => code.matrix.n(),
        }
    }

    /// Information bits in a codeword, of which there must be some.
    pub fn k(&self) -> Result<usize, SpecError> {
        match self {
            Self::Wifi(code) => Ok(code.k()),
            Self::General(code) => {
                match code.encoder.as_ref().map_err(Clone::clone)?.information_positions().len() {
                    0 => invalid(
                        "the matrix has as many independent rows as columns, so it leaves no information bits",
                    ),
                    k => Ok(k),
                }
            }
        }
    }

    /// H.
    pub fn matrix(&self) -> Result<ParityCheck, SpecError> {
        match self {
            Self::Wifi(code) => Ok(ParityCheck::of(*code)?),
            Self::General(code) => Ok(code.matrix.clone()),
        }
    }

    /// Where a codeword has its information bits.
    pub fn information_positions(&self) -> Result<Vec<usize>, SpecError> {
        match self {
            Self::Wifi(code) => Ok((0..code.k()).collect()),
            Self::General(code) => {
                Ok(code.encoder.as_ref().map_err(Clone::clone)?.information_positions().to_vec())
            }
        }
    }

    /// Encodes payloads into codewords, each packed LSB first in whole bytes.
    pub fn encode_batch(&self, payloads: &[u8], codewords: &mut [u8]) -> Result<(), SpecError> {
        match self {
            Self::Wifi(code) => Encoder::new(*code).encode_batch(payloads, codewords)?,
            Self::General(code) => {
                let (encoder, k) = (code.encoder.as_ref().map_err(Clone::clone)?, self.k()?);
                for (payload, row) in
                    payloads.chunks(k.div_ceil(8)).zip(codewords.chunks_mut(self.n().div_ceil(8)))
                {
                    store(
                        encoder.encode(
                            &Bits::from_slice(payload).iter().by_vals().take(k).collect::<Vec<_>>(),
                        )?,
                        row,
                    );
                }
            }
        }
        Ok(())
    }
}

/// A textbook decoder on one matrix.
struct OnMatrix {
    textbook: Textbook,
    matrix: ParityCheck,
    /// The bits that go in an output row, unless it has room for more.
    positions: Vec<usize>,
}

impl Decode for OnMatrix {
    /// The matrix stands in for the code, which is ignored.
    fn decode_rows(
        &mut self,
        _: Code,
        llrs: Llrs<'_>,
        rows: &mut [u8],
        outcomes: &mut [Outcome],
    ) -> Result<(), DecodeError> {
        let n = self.matrix.n();
        let mut floats = vec![0.0; llrs.len()];
        llrs.to_floats(&mut floats);
        if let Some(index) = floats.iter().position(|llr| llr.is_nan()) {
            return Err(DecodeError::NotANumber { index });
        }
        let wrong_count =
            DecodeError::LlrCount { expected: n * outcomes.len(), actual: floats.len() };
        let row_bytes = (rows.len() / outcomes.len().max(1)).max(1);
        for ((llrs, row), outcome) in floats.chunks(n).zip(rows.chunks_mut(row_bytes)).zip(outcomes)
        {
            let word = self.textbook.decode(&self.matrix, llrs, None).map_err(|_| wrong_count)?;
            if row_bytes > self.positions.len().div_ceil(8) {
                store(word.bits.iter().copied(), row);
            } else {
                store(self.positions.iter().map(|&bit| word.bits[bit]), row);
            }
            outcome.undecided = self.positions.iter().any(|&bit| word.llrs[bit] == 0.0);
            (outcome.converged, outcome.iterations) = (word.converged, word.iterations);
            outcome.unsatisfied_checks = word.unsatisfied_checks.try_into().unwrap_or(u16::MAX);
        }
        Ok(())
    }
}

/// Any decoder, on the code that it was made for.
pub struct AnyDecoder {
    code: Code,
    inner: Box<dyn Decode + Send>,
}

impl AnyDecoder {
    /// A decoder whose rows are payloads, or `whole` codewords.
    pub fn new(
        code: &AnyCode,
        spec: &DecoderSpec,
        backend: Backend,
        whole: bool,
    ) -> Result<Self, SpecError> {
        let DecoderSpec { max_iterations, early_stop, .. } = *spec;
        let wifi = if let AnyCode::Wifi(code) = code { Some(*code) } else { None };
        let inner: Box<dyn Decode + Send> = match (spec.algorithm, wifi) {
            (Algorithm::Fast(_), Some(code)) => {
                Box::new(Decoder::with_config(code, spec.config(backend))?)
            }
            (Algorithm::Rescue(_), Some(code)) => {
                Box::new(Rescue::new(Decoder::with_config(code, spec.config(backend))?))
            }
            // The same rule and schedule, with many checks at a time.
            (Algorithm::Textbook(CheckRule::SumProduct, Schedule::Layered), Some(_)) => {
                Box::new(SumProduct::new(max_iterations).with_early_stop(early_stop))
            }
            (Algorithm::Textbook(rule, schedule), _) => {
                let positions = if whole {
                    (0..code.n()).collect()
                } else {
                    code.k().and_then(|_| code.information_positions())?
                };
                Box::new(OnMatrix {
                    textbook: Textbook { rule, schedule, max_iterations, early_stop },
                    matrix: code.matrix()?,
                    positions,
                })
            }
            (algorithm, None) => {
                return invalid(format!(
                    "{algorithm} decodes only the Wi-Fi codes: try layered-sum-product"
                ));
            }
        };
        Ok(Self { code: wifi.unwrap_or(Code::ALL[0]), inner })
    }

    /// Decodes a codeword for each of `outcomes` into `rows`, packed LSB first in whole bytes.
    pub fn decode_batch(
        &mut self,
        llrs: Llrs<'_>,
        rows: &mut [u8],
        outcomes: &mut [Outcome],
    ) -> Result<(), DecodeError> {
        self.inner.decode_rows(self.code, llrs, rows, outcomes)
    }
}

impl Decode for AnyDecoder {
    fn decode_rows(
        &mut self,
        code: Code,
        llrs: Llrs<'_>,
        rows: &mut [u8],
        outcomes: &mut [Outcome],
    ) -> Result<(), DecodeError> {
        if code == self.code {
            self.decode_batch(llrs, rows, outcomes)
        } else {
            Err(DecodeError::UnsupportedCode(code))
        }
    }
}

//! The floating-point decoders, with the inputs and outputs that the others have.

use wifi_ldpc::{DecodeError, Llrs, Outcome};
use wifi_ldpc_graph::ParityCheck;
use wifi_ldpc_graph::decode::{Decoded, Step, Textbook};

use super::Row;
use crate::code::pack;
use crate::{Algorithm, AnyCode, DecoderSpec, SpecError, invalid};

/// A textbook decoder on one matrix.
#[derive(Debug)]
pub(super) struct TextbookDecoder {
    textbook: Textbook,
    matrix: ParityCheck,
    /// The places of the information bits. Where those cannot be found, every bit counts as one.
    information: Vec<usize>,
}

impl TextbookDecoder {
    pub(super) fn new(code: &AnyCode, spec: &DecoderSpec) -> Result<Self, SpecError> {
        let DecoderSpec { algorithm, max_iterations, early_stop, .. } = *spec;
        let Algorithm::Textbook(rule, schedule) = algorithm else {
            return invalid(format!("{algorithm} is not a floating-point algorithm"));
        };
        Ok(Self {
            textbook: Textbook { rule, schedule, max_iterations, early_stop },
            matrix: code.matrix()?,
            information: code.information_positions().unwrap_or_else(|_| (0..code.n()).collect()),
        })
    }

    /// Decodes one codeword.
    pub(super) fn decode(
        &self,
        llrs: Llrs<'_>,
        trace: Option<&mut dyn FnMut(Step<'_>)>,
    ) -> Result<Decoded, DecodeError> {
        let mut floats = vec![0.0; llrs.len()];
        llrs.to_floats(&mut floats);
        if let Some(index) = floats.iter().position(|llr| llr.is_nan()) {
            return Err(DecodeError::NotANumber { index });
        }
        self.textbook
            .decode_for(&self.matrix, &self.information, &floats, trace)
            .map_err(|_| DecodeError::LlrCount { expected: self.matrix.n(), actual: llrs.len() })
    }

    /// Decodes a codeword for each of `outcomes`. The caller has checked the length of `rows`.
    pub(super) fn decode_batch(
        &self,
        llrs: Llrs<'_>,
        kind: Row,
        rows: &mut [u8],
        outcomes: &mut [Outcome],
    ) -> Result<(), DecodeError> {
        let n = self.matrix.n();
        let wrong_count =
            DecodeError::LlrCount { expected: n * outcomes.len(), actual: llrs.len() };
        if llrs.len() != n * outcomes.len() {
            return Err(wrong_count);
        }
        let row_bits = match kind {
            Row::Payload => self.information.len(),
            Row::Codeword => n,
        };
        let rows = rows.chunks_mut(row_bits.div_ceil(8));
        for (index, (row, outcome)) in rows.zip(outcomes).enumerate() {
            let first = index * n;
            let llrs = llrs.get(first..first + n).ok_or(wrong_count)?;
            let word = self.decode(llrs, None).map_err(|error| error.map_index(|at| first + at))?;
            pack(self.pick(&word.bits, kind), row);
            *outcome = self.outcome(&word);
        }
        Ok(())
    }

    /// Those of a codeword's n values that go in a row.
    pub(super) fn pick<T: Copy>(&self, values: &[T], kind: Row) -> Vec<T> {
        match kind {
            Row::Payload => self.information.iter().map(|&bit| values[bit]).collect(),
            Row::Codeword => values.to_vec(),
        }
    }

    pub(super) fn outcome(&self, word: &Decoded) -> Outcome {
        let mut outcome = Outcome::default();
        outcome.converged = word.converged;
        outcome.undecided = self.information.iter().any(|&bit| word.llrs[bit] == 0.0);
        outcome.iterations = word.iterations;
        outcome.unsatisfied_checks = word.unsatisfied_checks.try_into().unwrap_or(u16::MAX);
        outcome
    }
}

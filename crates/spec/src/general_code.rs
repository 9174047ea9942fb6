//! A code that is given by its matrix.

use wifi_ldpc::qc::QcEncoder;
use wifi_ldpc::{Bits, LiftedMatrix};
use wifi_ldpc_graph::{BaseMatrix, GraphError, ParityCheck, SystematicEncoder};

use crate::code::pack;
use crate::{SpecError, invalid, quasi_cyclic};

/// A code that is given by its matrix.
#[derive(Debug)]
pub struct GeneralCode {
    /// H.
    pub matrix: ParityCheck,
    /// Its table of shifts, if it is quasi-cyclic.
    table: Option<BaseMatrix>,
    encoding: Encoding,
}

/// How parity is worked out. Where the first way works, the parity part is invertible, so the
/// second would give the same codewords.
#[derive(Debug)]
enum Encoding {
    /// In linear time, by [`QcEncoder`].
    ByBlocks,
    /// By elimination, unless H is too large. Whole codewords can be decoded even then.
    ByElimination(Result<SystematicEncoder, GraphError>),
}

pub(crate) fn lifted(table: &BaseMatrix) -> Result<LiftedMatrix<'_, i64>, SpecError> {
    LiftedMatrix::new(&table.shifts, table.columns, table.z)
        .or_else(|error| invalid(error.to_string()))
}

fn block_encoder(table: Option<&BaseMatrix>) -> Option<QcEncoder<'_, i64>> {
    QcEncoder::new(lifted(table?).ok()?).ok()
}

impl GeneralCode {
    pub(crate) fn new(matrix: ParityCheck) -> Self {
        let table = quasi_cyclic::table_of(&matrix);
        let encoding = match block_encoder(table.as_ref()) {
            Some(_) => Encoding::ByBlocks,
            None => Encoding::ByElimination(SystematicEncoder::new(&matrix)),
        };
        Self { matrix, table, encoding }
    }

    /// Whether H is too large to find its information bits.
    pub fn is_too_large_to_encode(&self) -> bool {
        matches!(self.encoding, Encoding::ByElimination(Err(_)))
    }

    /// Whether H is too large for elimination, though its blocks may still give an encoder.
    pub fn is_too_large_to_eliminate(&self) -> bool {
        !SystematicEncoder::is_within_limit(&self.matrix)
    }

    pub(crate) fn table(&self) -> Option<&BaseMatrix> {
        self.table.as_ref()
    }

    /// The eliminated matrix, or `None` if the code is encoded by blocks.
    fn eliminated(&self) -> Result<Option<&SystematicEncoder>, SpecError> {
        let Encoding::ByElimination(encoder) = &self.encoding else { return Ok(None) };
        let encoder = encoder.as_ref().map_err(Clone::clone)?;
        if encoder.information_positions().is_empty() {
            return invalid(
                "the matrix has as many independent rows as columns, so it leaves no information bits",
            );
        }
        Ok(Some(encoder))
    }

    pub(crate) fn k(&self) -> Result<usize, SpecError> {
        Ok(match self.eliminated()? {
            Some(encoder) => encoder.information_positions().len(),
            None => self.matrix.n() - self.matrix.m(),
        })
    }

    pub(crate) fn information_positions(&self) -> Result<Vec<usize>, SpecError> {
        Ok(match self.eliminated()? {
            Some(encoder) => encoder.information_positions().to_vec(),
            None => (0..self.k()?).collect(),
        })
    }

    pub(crate) fn encode_batch(
        &self,
        payloads: &[u8],
        codewords: &mut [u8],
    ) -> Result<(), SpecError> {
        let k = self.k()?;
        let payload_bytes = k.div_ceil(8);
        let codeword_bytes = self.matrix.n().div_ceil(8);
        let count = payloads.len() / payload_bytes;
        if payloads.len() != count * payload_bytes || codewords.len() != count * codeword_bytes {
            return invalid(format!(
                "expected {payload_bytes} bytes for each payload, and {codeword_bytes} for its codeword"
            ));
        }
        let Some(encoder) = self.eliminated()? else {
            let encoder =
                block_encoder(self.table()).ok_or(wifi_ldpc::EncodeError::Unstructured)?;
            return Ok(encoder.encode_batch(payloads, codewords)?);
        };
        let rows = codewords.chunks_mut(codeword_bytes);
        for (payload, row) in payloads.chunks(payload_bytes).zip(rows) {
            let payload: Vec<bool> = Bits::from_slice(payload)[..k].iter().by_vals().collect();
            pack(encoder.encode(&payload)?, row);
        }
        Ok(())
    }
}

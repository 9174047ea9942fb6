//! A code that is given by its matrix.

use wifi_ldpc::qc::QcEncoder;
use wifi_ldpc::{Bits, Llrs};
use wifi_ldpc_decoder::interface::pack;
use wifi_ldpc_graph::{BaseMatrix, GraphError, ParityCheck, SystematicEncoder};

use crate::{SpecError, invalid};

/// Of so many received bits with one check, one may stay wrong in a codeword that has converged.
const LOOSE_BITS_PER_ERROR: usize = 16;

/// A code that is given by its matrix.
#[derive(Debug)]
pub struct MatrixCode {
    /// H.
    pub matrix: ParityCheck,
    /// Its table of shifts, if it is quasi-cyclic.
    pub(crate) table: Option<BaseMatrix>,
    /// If any bit is punctured, the positions of the others.
    pub(crate) sent: Option<Vec<usize>>,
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

fn block_encoder(table: Option<&BaseMatrix>) -> Option<QcEncoder<'_, i64>> {
    QcEncoder::new(table?.lifted().ok()?).ok()
}

impl MatrixCode {
    pub(crate) fn new(matrix: ParityCheck) -> Self {
        let table = matrix.find_base();
        let encoding = match block_encoder(table.as_ref()) {
            Some(_) => Encoding::ByBlocks,
            None => Encoding::ByElimination(SystematicEncoder::new(&matrix)),
        };
        Self { matrix, table, sent: None, encoding }
    }

    /// The code without the block columns that its table marks as punctured.
    pub(crate) fn punctured(self) -> Result<Self, SpecError> {
        let Some(table) = self.table.as_ref().filter(|table| !table.transmitted.is_empty()) else {
            return invalid("the matrix has no puncturing line, such as a .qc file may end with");
        };
        let is_sent = |bit: &usize| table.transmitted.get(bit / table.z) != Some(&false);
        let sent: Vec<usize> = (0..self.matrix.n()).filter(is_sent).collect();
        if sent.len() < self.k().unwrap_or(1) {
            return invalid(format!(
                "the puncturing line leaves {} bits, which cannot carry a payload",
                sent.len()
            ));
        }
        Ok(Self { sent: (sent.len() < self.matrix.n()).then_some(sent), ..self })
    }

    /// Whether H is too large to find its information bits.
    pub fn is_too_large_to_encode(&self) -> bool {
        matches!(self.encoding, Encoding::ByElimination(Err(_)))
    }

    /// Whether H is too large for elimination, though its blocks may still give an encoder.
    pub fn is_too_large_to_eliminate(&self) -> bool {
        !SystematicEncoder::is_within_limit(&self.matrix)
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

    pub(crate) fn encode_batch(&self, payloads: &[u8], rows: &mut [u8]) -> Result<(), SpecError> {
        let Some(sent) = &self.sent else { return self.encode_whole(payloads, rows) };
        let row_bytes = sent.len().div_ceil(8);
        let whole_bytes = self.matrix.n().div_ceil(8);
        if !rows.len().is_multiple_of(row_bytes) {
            return invalid(format!("expected {row_bytes} bytes for each codeword"));
        }
        let mut codewords = vec![0; rows.len() / row_bytes * whole_bytes];
        self.encode_whole(payloads, &mut codewords)?;
        for (codeword, row) in codewords.chunks(whole_bytes).zip(rows.chunks_mut(row_bytes)) {
            let codeword = Bits::from_slice(codeword);
            pack(sent.iter().map(|&bit| codeword[bit]), row);
        }
        Ok(())
    }

    /// Whether it has parity that the fast decoder may never get right, and that nobody needs: bits
    /// that are not sent, or that have only one check, as most of 5G's do. A check's message is
    /// clamped, so it cannot overturn such a bit's LLR if that is strong and wrong.
    pub(crate) fn has_loose_parity(&self) -> bool {
        self.sent.is_some() || self.matrix.columns().iter().any(|checks| checks.len() == 1)
    }

    /// The whole codeword of the payload in `decided`, if the two differ only where `llrs` are 0,
    /// and in a few bits with one check. A wrong payload would leave many of those differing.
    pub(crate) fn codeword_that_agrees(&self, decided: &Bits, llrs: Llrs<'_>) -> Option<Vec<u8>> {
        let information = self.information_positions().ok()?;
        let mut payload = vec![0; information.len().div_ceil(8)];
        pack(information.iter().map(|&bit| decided[bit]), &mut payload);
        let mut codeword = vec![0; self.matrix.n().div_ceil(8)];
        self.encode_whole(&payload, &mut codeword).ok()?;
        let mut received = vec![0.0; llrs.len()];
        llrs.to_floats(&mut received);
        let encoded = Bits::from_slice(&codeword);
        let was_received = |bit: &usize| received[*bit] != 0.0;
        let has_one_check = |bit: &usize| self.matrix.columns()[*bit].len() == 1;
        let bits = (0..self.matrix.n()).filter(was_received);
        let differing: Vec<usize> =
            bits.clone().filter(|&bit| encoded[bit] != decided[bit]).collect();
        let most = bits.filter(has_one_check).count() / LOOSE_BITS_PER_ERROR;
        (differing.len() <= most && differing.iter().all(has_one_check)).then_some(codeword)
    }

    fn encode_whole(&self, payloads: &[u8], codewords: &mut [u8]) -> Result<(), SpecError> {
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
                block_encoder(self.table.as_ref()).ok_or(wifi_ldpc::EncodeError::Unstructured)?;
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

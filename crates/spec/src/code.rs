//! One face for the named codes and for any other.

use std::sync::Arc;

use wifi_ldpc::{Bits, Code, Encoder};
use wifi_ldpc_graph::{GraphError, ParityCheck, SystematicEncoder};

use crate::{NamedCode, SpecError, invalid};

/// A code that is given by its matrix.
#[derive(Debug)]
pub struct GeneralCode {
    /// H.
    pub matrix: ParityCheck,
    /// Its encoder, unless H is too large to eliminate. Whole codewords can be decoded without.
    pub encoder: Result<SystematicEncoder, GraphError>,
}

impl GeneralCode {
    fn encoder(&self) -> Result<&SystematicEncoder, SpecError> {
        let encoder = self.encoder.as_ref().map_err(Clone::clone)?;
        if encoder.information_positions().is_empty() {
            return invalid(
                "the matrix has as many independent rows as columns, so it leaves no information bits",
            );
        }
        Ok(encoder)
    }

    fn encode_batch(&self, payloads: &[u8], codewords: &mut [u8]) -> Result<(), SpecError> {
        let encoder = self.encoder()?;
        let k = encoder.information_positions().len();
        let payload_bytes = k.div_ceil(8);
        let codeword_bytes = self.matrix.n().div_ceil(8);
        let count = payloads.len() / payload_bytes;
        if payloads.len() != count * payload_bytes || codewords.len() != count * codeword_bytes {
            return invalid(format!(
                "expected {payload_bytes} bytes for each payload, and {codeword_bytes} for its codeword"
            ));
        }
        let rows = codewords.chunks_mut(codeword_bytes);
        for (payload, row) in payloads.chunks(payload_bytes).zip(rows) {
            let payload: Vec<bool> = Bits::from_slice(payload)[..k].iter().by_vals().collect();
            pack(encoder.encode(&payload)?, row);
        }
        Ok(())
    }
}

/// Fills `row` with `bits`, LSB first, and then with zeros.
pub(crate) fn pack(bits: impl IntoIterator<Item = bool>, row: &mut [u8]) {
    row.fill(0);
    for (mut slot, bit) in Bits::from_slice_mut(row).iter_mut().zip(bits) {
        *slot = bit;
    }
}

/// A code that is ready for use, and cheap to clone.
///
/// ```
/// use wifi_ldpc_graph::ParityCheck;
/// use wifi_ldpc_spec::AnyCode;
///
/// // One check on three bits.
/// let code = AnyCode::general(ParityCheck::from_rows(3, vec![vec![0, 1, 2]])?);
/// let mut codeword = [0];
/// code.encode_batch(&[0b01], &mut codeword)?;
/// assert_eq!(codeword, [0b101]);
/// # Ok::<(), wifi_ldpc_spec::SpecError>(())
/// ```
#[derive(Clone, Debug)]
pub enum AnyCode {
    /// One of the 12.
    Wifi(Code),
    /// Any other.
    General(Arc<GeneralCode>),
}

impl From<NamedCode> for AnyCode {
    fn from(code: NamedCode) -> Self {
        match code {
            NamedCode::Wifi(code) => Self::Wifi(code),
        }
    }
}

impl AnyCode {
    /// The code of a matrix.
    pub fn general(matrix: ParityCheck) -> Self {
        Self::General(Arc::new(GeneralCode { encoder: SystematicEncoder::new(&matrix), matrix }))
    }

    /// Its name, unless it was given by its matrix.
    pub fn name(&self) -> Option<NamedCode> {
        match self {
            Self::Wifi(code) => Some(NamedCode::Wifi(*code)),
            Self::General(_) => None,
        }
    }

    /// Bits in a codeword.
    pub fn n(&self) -> usize {
        match self {
            Self::Wifi(code) => code.n(),
            Self::General(code) => code.matrix.n(),
        }
    }

    /// Information bits in a codeword.
    ///
    /// # Errors
    /// If the matrix leaves none, or is too large to find them.
    pub fn k(&self) -> Result<usize, SpecError> {
        match self {
            Self::Wifi(code) => Ok(code.k()),
            Self::General(code) => Ok(code.encoder()?.information_positions().len()),
        }
    }

    /// H.
    ///
    /// # Errors
    /// If it is beyond the limits of [`ParityCheck`], which no named code is.
    pub fn matrix(&self) -> Result<ParityCheck, SpecError> {
        match self {
            Self::Wifi(code) => Ok(ParityCheck::of(*code)?),
            Self::General(code) => Ok(code.matrix.clone()),
        }
    }

    /// Where a codeword has its information bits, in rising order.
    ///
    /// # Errors
    /// As [`k`](Self::k).
    pub fn information_positions(&self) -> Result<Vec<usize>, SpecError> {
        match self {
            Self::Wifi(code) => Ok((0..code.k()).collect()),
            Self::General(code) => Ok(code.encoder()?.information_positions().to_vec()),
        }
    }

    /// Encodes payloads into codewords, each packed LSB first in whole bytes.
    ///
    /// # Errors
    /// As [`k`](Self::k), or if the buffers do not hold the same whole number of rows.
    pub fn encode_batch(&self, payloads: &[u8], codewords: &mut [u8]) -> Result<(), SpecError> {
        match self {
            Self::Wifi(code) => Ok(Encoder::new(*code).encode_batch(payloads, codewords)?),
            Self::General(code) => code.encode_batch(payloads, codewords),
        }
    }
}

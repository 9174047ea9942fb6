//! One face for the named codes and for any other.

use std::sync::Arc;

use wifi_ldpc::qc::{QcCode, QcEncoder};
use wifi_ldpc::{Bits, Code, Encoder, LiftedMatrix};
use wifi_ldpc_graph::{BaseMatrix, ParityCheck};

use crate::{GeneralCode, NamedCode, PuncturedCode, SpecError};

/// Fills `row` with `bits`, LSB first, and then with zeros.
pub(crate) fn pack(bits: impl IntoIterator<Item = bool>, row: &mut [u8]) {
    row.fill(0);
    for (mut slot, bit) in Bits::from_slice_mut(row).iter_mut().zip(bits) {
        *slot = bit;
    }
}

fn named_table(shifts: &[i8], n: usize, z: usize) -> BaseMatrix {
    let shifts = shifts.iter().map(|&shift| shift.into()).collect();
    BaseMatrix { shifts, columns: n / z, z, transmitted: Vec::new() }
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
    /// One of those of 802.11bn and 802.11ad.
    Qc(QcCode),
    /// Any other.
    General(Arc<GeneralCode>),
    /// One of which only some bits are sent.
    Punctured(Arc<PuncturedCode>),
}

impl From<NamedCode> for AnyCode {
    fn from(code: NamedCode) -> Self {
        match code {
            NamedCode::Wifi(code) => Self::Wifi(code),
            NamedCode::Qc(code) => Self::Qc(code),
        }
    }
}

impl AnyCode {
    /// The code of a matrix.
    pub fn general(matrix: ParityCheck) -> Self {
        Self::General(Arc::new(GeneralCode::new(matrix)))
    }

    /// The code of a table of shifts, given row after row with -1 for a block of zeros.
    ///
    /// # Errors
    /// If the shifts are not whole rows, or H is beyond the limits of [`ParityCheck`].
    pub fn from_shifts(shifts: &[i16], columns: usize, z: usize) -> Result<Self, SpecError> {
        let shifts = shifts.iter().map(|&shift| shift.into()).collect();
        let table = BaseMatrix { shifts, columns, z, transmitted: Vec::new() };
        Ok(Self::general(ParityCheck::lift(table)?))
    }

    /// Its name, unless it was given by its matrix.
    pub fn name(&self) -> Option<NamedCode> {
        match self {
            Self::Wifi(code) => Some(NamedCode::Wifi(*code)),
            Self::Qc(code) => Some(NamedCode::Qc(*code)),
            Self::General(_) | Self::Punctured(_) => None,
        }
    }

    /// Bits in a codeword, not counting any that are punctured.
    pub fn n(&self) -> usize {
        match self {
            Self::Wifi(code) => code.n(),
            Self::Qc(code) => code.n(),
            Self::General(code) => code.matrix.n(),
            Self::Punctured(code) => code.sent().len(),
        }
    }

    /// Information bits in a codeword.
    ///
    /// # Errors
    /// If the matrix leaves none, or is too large to find them.
    pub fn k(&self) -> Result<usize, SpecError> {
        match self {
            Self::Wifi(code) => Ok(code.k()),
            Self::Qc(code) => Ok(code.k()),
            Self::General(code) => code.k(),
            Self::Punctured(code) => code.whole().k(),
        }
    }

    /// H.
    ///
    /// # Errors
    /// If it is beyond the limits of [`ParityCheck`], which no named code is.
    pub fn matrix(&self) -> Result<ParityCheck, SpecError> {
        match self {
            Self::Wifi(code) => Ok(ParityCheck::of(*code)?),
            Self::Qc(code) => {
                Ok(ParityCheck::lift(named_table(code.shifts(), code.n(), code.z()))?)
            }
            Self::General(code) => Ok(code.matrix.clone()),
            Self::Punctured(code) => code.whole().matrix(),
        }
    }

    /// Its table of shifts, if it is quasi-cyclic, even where it was given as H itself.
    pub fn table(&self) -> Option<BaseMatrix> {
        match self {
            Self::Wifi(code) => {
                Some(named_table(code.base_matrix().as_flattened(), code.n(), code.z()))
            }
            Self::Qc(code) => Some(named_table(code.shifts(), code.n(), code.z())),
            Self::General(code) => code.table().cloned(),
            Self::Punctured(code) => code.whole().table(),
        }
    }

    /// Where a whole codeword has its information bits, in rising order.
    ///
    /// # Errors
    /// As [`k`](Self::k).
    pub fn information_positions(&self) -> Result<Vec<usize>, SpecError> {
        match self {
            Self::Wifi(_) | Self::Qc(_) => Ok((0..self.k()?).collect()),
            Self::General(code) => code.information_positions(),
            Self::Punctured(code) => code.whole().information_positions(),
        }
    }

    /// Encodes payloads into codewords, each packed LSB first in whole bytes.
    ///
    /// # Errors
    /// As [`k`](Self::k), or if the buffers do not hold the same whole number of rows.
    pub fn encode_batch(&self, payloads: &[u8], codewords: &mut [u8]) -> Result<(), SpecError> {
        match self {
            Self::Wifi(code) => Ok(Encoder::new(*code).encode_batch(payloads, codewords)?),
            Self::Qc(code) => {
                let encoder = QcEncoder::new(LiftedMatrix::of_qc(*code))?;
                Ok(encoder.encode_batch(payloads, codewords)?)
            }
            Self::General(code) => code.encode_batch(payloads, codewords),
            Self::Punctured(code) => code.encode_batch(payloads, codewords),
        }
    }
}

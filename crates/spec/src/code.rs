//! One face for the named codes and for any other.

use std::sync::Arc;

use wifi_ldpc::qc::QcEncoder;
use wifi_ldpc::{Code, Encoder};
use wifi_ldpc_graph::{BaseMatrix, ParityCheck};

use crate::{MatrixCode, NamedCode, SpecError};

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
    /// One that a standard defines.
    Named(NamedCode),
    /// Any other.
    Matrix(Arc<MatrixCode>),
}

impl From<NamedCode> for AnyCode {
    fn from(code: NamedCode) -> Self {
        Self::Named(code)
    }
}

impl From<Code> for AnyCode {
    fn from(code: Code) -> Self {
        Self::Named(code.into())
    }
}

impl AnyCode {
    /// The code of a matrix, with every bit sent.
    pub fn general(matrix: ParityCheck) -> Self {
        Self::Matrix(Arc::new(MatrixCode::new(matrix)))
    }

    /// The code of a matrix, without the block columns that its table marks as punctured. Its
    /// codewords, its decoders' input and its [`n`](Self::n) are then only the bits that are sent.
    ///
    /// ```
    /// use wifi_ldpc_graph::{BaseMatrix, ParityCheck};
    /// use wifi_ldpc_spec::AnyCode;
    ///
    /// let transmitted = vec![true, false, true];
    /// let table = BaseMatrix { shifts: vec![0, 1, 0], columns: 3, z: 4, transmitted };
    /// let code = AnyCode::punctured(ParityCheck::lift(table)?)?;
    /// assert_eq!((code.n(), code.whole_n()), (8, 12));
    /// # Ok::<(), wifi_ldpc_spec::SpecError>(())
    /// ```
    ///
    /// # Errors
    /// If the matrix has no puncturing line, or that leaves fewer bits than a payload has.
    pub fn punctured(matrix: ParityCheck) -> Result<Self, SpecError> {
        Ok(Self::Matrix(Arc::new(MatrixCode::new(matrix).punctured()?)))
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
            Self::Named(code) => Some(*code),
            Self::Matrix(_) => None,
        }
    }

    /// Bits in a codeword, not counting any that are punctured.
    pub fn n(&self) -> usize {
        self.sent().map_or(self.whole_n(), <[usize]>::len)
    }

    /// Bits in a codeword, punctured or not.
    pub fn whole_n(&self) -> usize {
        match self {
            Self::Named(code) => code.n(),
            Self::Matrix(code) => code.matrix.n(),
        }
    }

    /// If any bit is punctured, the positions in a whole codeword of the others, in rising order.
    pub fn sent(&self) -> Option<&[usize]> {
        match self {
            Self::Named(_) => None,
            Self::Matrix(code) => code.sent.as_deref(),
        }
    }

    /// Information bits in a codeword.
    ///
    /// # Errors
    /// If the matrix leaves none, or is too large to find them.
    pub fn k(&self) -> Result<usize, SpecError> {
        match self {
            Self::Named(code) => Ok(code.k()),
            Self::Matrix(code) => code.k(),
        }
    }

    /// H.
    ///
    /// # Errors
    /// If it is beyond the limits of [`ParityCheck`], which no named code is.
    pub fn matrix(&self) -> Result<ParityCheck, SpecError> {
        match self {
            Self::Named(code) => Ok(ParityCheck::lift(code.matrix().into())?),
            Self::Matrix(code) => Ok(code.matrix.clone()),
        }
    }

    /// Its table of shifts, if it is quasi-cyclic, even where it was given as H itself.
    pub fn table(&self) -> Option<BaseMatrix> {
        match self {
            Self::Named(code) => Some(code.matrix().into()),
            Self::Matrix(code) => code.table.clone(),
        }
    }

    /// Where a whole codeword has its information bits, in rising order.
    ///
    /// # Errors
    /// As [`k`](Self::k).
    pub fn information_positions(&self) -> Result<Vec<usize>, SpecError> {
        match self {
            Self::Named(code) => Ok((0..code.k()).collect()),
            Self::Matrix(code) => code.information_positions(),
        }
    }

    /// Where the parity bits are among the bits that are sent, in rising order.
    ///
    /// # Errors
    /// As [`k`](Self::k).
    pub fn parity_positions(&self) -> Result<Vec<usize>, SpecError> {
        let information = self.information_positions()?;
        let in_whole = |bit: usize| self.sent().map_or(bit, |sent| sent[bit]);
        let is_parity = |&bit: &usize| information.binary_search(&in_whole(bit)).is_err();
        Ok((0..self.n()).filter(is_parity).collect())
    }

    /// Encodes payloads into codewords, each packed LSB first in whole bytes.
    ///
    /// # Errors
    /// As [`k`](Self::k), or if the buffers do not hold the same whole number of rows.
    pub fn encode_batch(&self, payloads: &[u8], codewords: &mut [u8]) -> Result<(), SpecError> {
        match self {
            Self::Named(NamedCode::Wifi(code)) => {
                Ok(Encoder::new(*code).encode_batch(payloads, codewords)?)
            }
            Self::Named(code) => {
                Ok(QcEncoder::new(code.matrix())?.encode_batch(payloads, codewords)?)
            }
            Self::Matrix(code) => code.encode_batch(payloads, codewords),
        }
    }
}

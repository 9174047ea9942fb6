//! A base matrix seen as the parity-check matrix H that it expands to.

use core::num::NonZeroUsize;

use wifi_ldpc_bits::Bits;
use wifi_ldpc_tables::{COLUMNS, Code, QcCode};

use crate::Permutation;

/// Sizes that do not fit together.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum LiftError {
    /// The shifts do not fill whole block rows, or Z is zero or overflows the size of H.
    #[error("{shifts} shifts in {columns} block columns with Z = {z} do not make a matrix")]
    Shape {
        /// The number of shifts given.
        shifts: usize,
        /// The number of block columns given.
        columns: usize,
        /// The block size given.
        z: usize,
    },
    /// The word is not as long as H is wide.
    #[error("expected a word of {expected} bits, got {actual}")]
    WordLength {
        /// The columns of H.
        expected: usize,
        /// The bits given.
        actual: usize,
    },
}

/// The parity-check matrix H of a quasi-cyclic code. It is never stored: its rows are made from
/// the base matrix on demand.
#[derive(Clone, Copy, Debug)]
pub struct LiftedMatrix<'a, Shift = i8> {
    shifts: &'a [Shift],
    block_columns: usize,
    z: NonZeroUsize,
    qc_code: Option<QcCode>,
}

impl LiftedMatrix<'static> {
    /// The H of a Wi-Fi code.
    pub fn of(code: Code) -> Self {
        let z = NonZeroUsize::new(code.z()).unwrap_or(NonZeroUsize::MIN);
        Self { shifts: code.base_matrix().as_flattened(), block_columns: COLUMNS, z, qc_code: None }
    }

    /// The H of an 802.11bn or 802.11ad code.
    pub fn of_qc(code: QcCode) -> Self {
        let z = NonZeroUsize::new(code.z()).unwrap_or(NonZeroUsize::MIN);
        Self { shifts: code.shifts(), block_columns: code.block_columns(), z, qc_code: Some(code) }
    }
}

impl<'a, Shift: Copy + Into<i64>> LiftedMatrix<'a, Shift> {
    /// Lifts a base matrix, given row after row, by any `z`. A negative shift is an all-zero
    /// block, and the others are taken modulo `z`.
    ///
    /// ```
    /// use wifi_ldpc::LiftedMatrix;
    ///
    /// let matrix = LiftedMatrix::new(&[1, -1, 0, 2, 0, 0], 3, 5)?;
    /// assert_eq!((matrix.row_count(), matrix.column_count()), (10, 15));
    /// # Ok::<(), wifi_ldpc::LiftError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the shifts do not fill whole block rows, or `z` is zero or overflows the size of H.
    pub fn new(shifts: &'a [Shift], block_columns: usize, z: usize) -> Result<Self, LiftError> {
        let whole_rows = !shifts.is_empty() && shifts.len().is_multiple_of(block_columns);
        match NonZeroUsize::new(z) {
            Some(z) if whole_rows && shifts.len().checked_mul(z.get()).is_some() => {
                Ok(Self { shifts, block_columns, z, qc_code: None })
            }
            _ => Err(LiftError::Shape { shifts: shifts.len(), columns: block_columns, z }),
        }
    }

    /// The code, if the matrix came from [`of_qc`](LiftedMatrix::of_qc).
    pub fn qc_code(&self) -> Option<QcCode> {
        self.qc_code
    }

    /// The side of each block.
    pub fn z(&self) -> usize {
        self.z.get()
    }

    /// The rows of the base matrix.
    pub fn block_rows(&self) -> usize {
        self.shifts.len() / self.block_columns
    }

    /// The columns of the base matrix.
    pub fn block_columns(&self) -> usize {
        self.block_columns
    }

    /// A block's shift, below Z. It is `None` for an all-zero block, and outside the matrix.
    pub fn shift(&self, block_row: usize, block_column: usize) -> Option<usize> {
        if block_column >= self.block_columns {
            return None;
        }
        let index = block_row.checked_mul(self.block_columns)?.checked_add(block_column)?;
        self.reduced(*self.shifts.get(index)?)
    }

    /// An entry of the base matrix as a shift below Z, or `None` for an all-zero block.
    fn reduced(&self, entry: Shift) -> Option<usize> {
        let shift = u64::try_from(entry.into()).ok()?;
        let z = self.z.get() as u64;
        // Most tables are reduced already, and a division is slow.
        Some(if shift < z { shift } else { shift % z } as usize)
    }

    /// The block column and the shift of each block of a row that is not all zeros.
    pub fn blocks(self, block_row: usize) -> impl Iterator<Item = (usize, usize)> + Clone + 'a {
        let rest = self.shifts.get(block_row.saturating_mul(self.block_columns)..);
        let row = rest.and_then(|rest| rest.get(..self.block_columns)).unwrap_or_default();
        let entries = row.iter().enumerate();
        entries.filter_map(move |(column, &entry)| Some((column, self.reduced(entry)?)))
    }

    /// The number of checks.
    pub fn row_count(&self) -> usize {
        self.block_rows() * self.z.get()
    }

    /// The number of bits.
    pub fn column_count(&self) -> usize {
        self.block_columns * self.z.get()
    }

    /// For each check in turn, the columns of its ones in rising order.
    pub fn rows(self) -> impl Iterator<Item = impl Iterator<Item = usize> + Clone + 'a> + 'a {
        let z = self.z;
        (0..self.block_rows()).flat_map(move |block_row| {
            (0..z.get()).map(move |row| {
                self.blocks(block_row).map(move |(block_column, shift)| {
                    block_column * z.get() + Permutation::new(z, shift).column_of(row)
                })
            })
        })
    }

    /// H times `word`: for each check in turn, whether it fails.
    ///
    /// # Errors
    ///
    /// If `word` is not as long as H is wide.
    pub fn syndrome(self, word: &'a Bits) -> Result<impl Iterator<Item = bool> + 'a, LiftError> {
        let (expected, actual) = (self.column_count(), word.len());
        if expected != actual {
            return Err(LiftError::WordLength { expected, actual });
        }
        Ok(self.rows().map(|row| row.fold(false, |sum, column| sum ^ word[column])))
    }

    /// How many checks `word` fails. A codeword fails none.
    ///
    /// ```
    /// use wifi_ldpc::{Bits, Code, LiftedMatrix};
    ///
    /// let matrix = LiftedMatrix::of(Code::find(648, "1/2")?);
    /// assert_eq!(matrix.unsatisfied_checks(Bits::from_slice(&[0; 81]))?, 0);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `word` is not as long as H is wide.
    pub fn unsatisfied_checks(self, word: &'a Bits) -> Result<usize, LiftError> {
        Ok(self.syndrome(word)?.filter(|&failed| failed).count())
    }
}

#[cfg(test)]
mod tests {
    extern crate std;
    use std::vec::Vec;

    use super::*;

    #[test]
    fn a_small_matrix_expands_as_worked_by_hand() {
        let matrix = LiftedMatrix::new(&[1, -1, 0, 5], 2, 3).unwrap();
        let rows: Vec<Vec<_>> = matrix.rows().map(Iterator::collect).collect();
        assert_eq!(rows, [&[1][..], &[2], &[0], &[0, 5], &[1, 3], &[2, 4]]);
        let word = &Bits::from_slice(&[0b00_0001])[..6];
        let syndrome: Vec<_> = matrix.syndrome(word).unwrap().collect();
        assert_eq!(syndrome, [false, false, true, true, false, false]);
    }

    #[test]
    fn bad_shapes_are_errors() {
        for (columns, z) in [(0, 3), (3, 3), (2, 0), (2, usize::MAX)] {
            assert!(LiftedMatrix::new(&[0, 0, 0, 0], columns, z).is_err());
        }
        let error = LiftedMatrix::of(Code::ALL[0]).unsatisfied_checks(Bits::empty());
        assert_eq!(error, Err(LiftError::WordLength { expected: 648, actual: 0 }));
    }
}

//! A quasi-cyclic code, as data.

use wifi_ldpc_tables::{COLUMNS, Code};

use crate::{ModelError, refuse};

/// A bound on the model's memory, far above any standard's code.
const MAX_ONES: usize = 1 << 24;

/// A block of H that is not null.
///
/// Check `lane` of its block row holds bit `column * Z + (lane + shift) % Z`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Block {
    /// Its block column.
    pub column: usize,
    /// How far the identity is shifted to the right. It is less than Z.
    pub shift: usize,
}

/// A base matrix and its block size Z. The information bits are the first n - m.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BaseMatrix {
    rows: Vec<Vec<Block>>,
    columns: usize,
    z: usize,
}

impl BaseMatrix {
    /// The matrix with these `shifts`, row after row. A negative shift is a null block.
    ///
    /// ```
    /// let matrix = wifi_ldpc_model::BaseMatrix::new(&[0, 2, -1, 1, -1, 0], 3, 5)?;
    /// assert_eq!((matrix.n(), matrix.k()), (15, 5));
    /// # Ok::<(), wifi_ldpc_model::ModelError>(())
    /// ```
    ///
    /// # Errors
    /// If the shifts are not whole rows, if there are no fewer rows than columns, if a shift is
    /// not less than `z`, or if the matrix is too large.
    pub fn new(shifts: &[i32], columns: usize, z: usize) -> Result<Self, ModelError> {
        if z == 0 || shifts.is_empty() || !shifts.len().is_multiple_of(columns) {
            return refuse("a base matrix needs whole rows of shifts, and a Z of at least 1");
        }
        if shifts.len() / columns >= columns {
            return refuse("a base matrix needs more block columns than block rows");
        }
        if shifts.len().saturating_mul(z) > MAX_ONES {
            return refuse("the matrix is too large for the model");
        }
        if let Some(shift) = shifts.iter().find(|&&shift| shift >= z as i32) {
            return refuse(format!("the shift {shift} is not less than Z, which is {z}"));
        }
        let rows = shifts.chunks(columns).map(blocks_of).collect();
        Ok(Self { rows, columns, z })
    }

    /// The matrix of one of the 12 codes.
    pub fn of(code: Code) -> Self {
        let rows = code.base_matrix().iter().map(|row| blocks_of(&row.map(i32::from))).collect();
        Self { rows, columns: COLUMNS, z: code.z() }
    }

    /// The block size.
    pub fn z(&self) -> usize {
        self.z
    }

    /// Bits in a codeword.
    pub fn n(&self) -> usize {
        self.columns * self.z
    }

    /// Information bits in a codeword.
    pub fn k(&self) -> usize {
        (self.columns - self.rows.len()) * self.z
    }

    /// The blocks of each block row, from left to right.
    pub fn rows(&self) -> &[Vec<Block>] {
        &self.rows
    }
}

fn blocks_of(shifts: &[i32]) -> Vec<Block> {
    let mut blocks = Vec::new();
    for (column, &shift) in shifts.iter().enumerate() {
        if let Ok(shift) = usize::try_from(shift) {
            blocks.push(Block { column, shift });
        }
    }
    blocks
}

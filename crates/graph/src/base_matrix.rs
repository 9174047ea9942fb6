//! The table of shifts of a quasi-cyclic matrix.

use wifi_ldpc::LiftedMatrix;

use crate::GraphError;

/// The shifts of a quasi-cyclic matrix. It owns what a [`LiftedMatrix`] borrows.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BaseMatrix {
    /// Row after row, with -1 for an all-zero block.
    pub shifts: Vec<i64>,
    /// Block columns.
    pub columns: usize,
    /// The side of a block.
    pub z: usize,
    /// For each block column, whether it is sent. Empty if all are.
    pub transmitted: Vec<bool>,
}

impl BaseMatrix {
    /// The matrix, as the library's encoder and decoders take it.
    ///
    /// # Errors
    /// If the shifts are not whole rows, or Z is zero or too large.
    pub fn lifted(&self) -> Result<LiftedMatrix<'_, i64>, GraphError> {
        LiftedMatrix::new(&self.shifts, self.columns, self.z)
            .map_err(|error| GraphError::Invalid(error.to_string()))
    }
}

impl From<LiftedMatrix<'_>> for BaseMatrix {
    fn from(matrix: LiftedMatrix<'_>) -> Self {
        let columns = matrix.block_columns();
        let shift = |index| matrix.shift(index / columns, index % columns);
        let entries = (0..matrix.block_rows() * columns).map(shift);
        let shifts = entries.map(|shift| shift.map_or(-1, |shift| shift as i64)).collect();
        Self { shifts, columns, z: matrix.z(), transmitted: Vec::new() }
    }
}

/// The most entries in a table that is found. A larger one has blocks too small to be of use.
const MAX_TABLE_ENTRIES: usize = 1 << 22;

/// The table with the largest blocks that expands to these `rows` of a matrix with `n` columns.
///
/// Blocks of one bit do not count, since every matrix is made of those.
pub(crate) fn find(rows: &[Vec<usize>], n: usize) -> Option<BaseMatrix> {
    let m = rows.len();
    let fits = |z: usize| {
        m.is_multiple_of(z) && n.is_multiple_of(z) && (m / z) <= MAX_TABLE_ENTRIES / (n / z)
    };
    let z = (2..=m.min(n)).rev().find(|&z| fits(z) && has_blocks_of(rows, z))?;

    let columns = n / z;
    let mut shifts = vec![-1; m / z * columns];
    for (block_row, first_row) in rows.iter().step_by(z).enumerate() {
        for &bit in first_row {
            shifts[block_row * columns + bit / z] = (bit % z) as i64;
        }
    }
    Some(BaseMatrix { shifts, columns, z, transmitted: Vec::new() })
}

/// Whether every block of side `z` is all zeros or a shifted identity.
fn has_blocks_of(rows: &[Vec<usize>], z: usize) -> bool {
    rows.chunks(z).all(|block_row| {
        let first = &block_row[0];
        let has_one_a_block = first.windows(2).all(|pair| pair[0] / z != pair[1] / z);
        let is_first_rotated = |(steps, row): (usize, &Vec<usize>)| {
            let rotated = first.iter().map(|&bit| bit / z * z + (bit + steps) % z);
            rotated.eq(row.iter().copied())
        };
        has_one_a_block && block_row.iter().enumerate().all(is_first_rotated)
    })
}

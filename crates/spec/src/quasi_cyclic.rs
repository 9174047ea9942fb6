//! Finding the table of shifts of a matrix that came without one, as an alist does.

use wifi_ldpc_graph::{BaseMatrix, ParityCheck};

/// The most entries in a table that is found. A larger one has blocks too small to be of use.
const MAX_TABLE_ENTRIES: usize = 1 << 22;

/// The matrix's own table, or else the one with the largest blocks that expands to it.
///
/// Blocks of one bit do not count, since every matrix is made of those.
pub(crate) fn table_of(matrix: &ParityCheck) -> Option<BaseMatrix> {
    if let Some(base) = matrix.base() {
        return Some(base.clone());
    }
    let (m, n) = (matrix.m(), matrix.n());
    let fits = |z: usize| m % z == 0 && n % z == 0 && (m / z) <= MAX_TABLE_ENTRIES / (n / z);
    let z = (2..=m.min(n)).rev().find(|&z| fits(z) && has_blocks_of(matrix, z))?;

    let columns = n / z;
    let mut shifts = vec![-1; m / z * columns];
    for (block_row, first_row) in matrix.rows().iter().step_by(z).enumerate() {
        for &bit in first_row {
            shifts[block_row * columns + bit / z] = (bit % z) as i64;
        }
    }
    Some(BaseMatrix { shifts, columns, z, transmitted: Vec::new() })
}

/// Whether every block of side `z` is all zeros or a shifted identity.
fn has_blocks_of(matrix: &ParityCheck, z: usize) -> bool {
    matrix.rows().chunks(z).all(|block_row| {
        let first = &block_row[0];
        let has_one_a_block = first.windows(2).all(|pair| pair[0] / z != pair[1] / z);
        let is_first_rotated = |(steps, row): (usize, &Vec<usize>)| {
            let rotated = first.iter().map(|&bit| bit / z * z + (bit + steps) % z);
            rotated.eq(row.iter().copied())
        };
        has_one_a_block && block_row.iter().enumerate().all(is_first_rotated)
    })
}

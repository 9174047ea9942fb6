//! Gaussian elimination on H, one column at a time.
//!
//! H is sparse and the reduced matrix is not, so only the row operations are stored: a square
//! matrix T. A column of the reduced matrix T H is the sum of the few columns of T that H's
//! column selects.

use core::ops::BitXorAssign;

use wifi_ldpc_tables::{COLUMNS, Code, MAX_LAYERS};

/// The most checks that a code may have here.
pub(super) const MAX_CHECKS: usize = 324;

/// One bit for each check, in this many words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Column<const WORDS: usize>([u64; WORDS]);

impl<const WORDS: usize> Column<WORDS> {
    pub(super) const ZERO: Self = Self([0; WORDS]);

    pub(super) fn flip(&mut self, row: usize) {
        self.0[row / 64] ^= 1 << (row % 64);
    }

    pub(super) fn has(&self, row: usize) -> bool {
        self.0[row / 64] >> (row % 64) & 1 == 1
    }

    /// The sum of the weights of the rows that hold a 1.
    pub(super) fn weigh(&self, weights: &[u8; MAX_CHECKS]) -> i32 {
        let mut sum = 0;
        for (index, mut word) in self.0.into_iter().enumerate() {
            while word != 0 {
                sum += i32::from(weights[64 * index + word.trailing_zeros() as usize]);
                word &= word - 1;
            }
        }
        sum
    }
}

impl<const WORDS: usize> BitXorAssign for Column<WORDS> {
    fn bitxor_assign(&mut self, other: Self) {
        for index in 0..WORDS {
            self.0[index] ^= other.0[index];
        }
    }
}

/// The blocks of one block column: the first check of each, and its shift.
#[derive(Clone, Copy, Default)]
struct BlockColumn {
    blocks: [(u16, u8); MAX_LAYERS],
    degree: usize,
}

/// H, with some of its bits solved for. Each solved bit has a row, and is in no other row.
pub(super) struct Elimination<const WORDS: usize> {
    z: usize,
    block_columns: [BlockColumn; COLUMNS],
    /// The columns of T.
    transform: [Column<WORDS>; MAX_CHECKS],
    /// The rows that no bit is solved by.
    spare: Column<WORDS>,
    /// The row and the bit of each pivot so far.
    pivots: [(u16, u16); MAX_CHECKS],
    rank: usize,
}

impl<const WORDS: usize> Elimination<WORDS> {
    /// Starts on a code whose checks fit both [`MAX_CHECKS`] and a [`Column`].
    pub(super) fn new(code: Code) -> Self {
        let mut this = Self {
            z: code.z(),
            block_columns: Default::default(),
            transform: [Column::ZERO; _],
            spare: Column::ZERO,
            pivots: [(0, 0); _],
            rank: 0,
        };
        for (layer, shifts) in code.base_matrix().iter().enumerate() {
            for (column, &shift) in this.block_columns.iter_mut().zip(shifts) {
                if let Ok(shift) = u8::try_from(shift) {
                    column.blocks[column.degree] = ((layer * code.z()) as u16, shift);
                    column.degree += 1;
                }
            }
        }
        for row in 0..code.m() {
            this.transform[row].flip(row);
            this.spare.flip(row);
        }
        this
    }

    /// The row and the bit of each pivot.
    pub(super) fn pivots(&self) -> impl ExactSizeIterator<Item = (usize, usize)> {
        self.pivots[..self.rank].iter().map(|&(row, bit)| (row.into(), bit.into()))
    }

    /// This bit's column of the reduced matrix.
    pub(super) fn column(&self, bit: usize) -> Column<WORDS> {
        let block_column = &self.block_columns[usize::from(bit as u16 / self.z as u16)];
        let position = usize::from(bit as u16 % self.z as u16);
        let mut sum = Column::ZERO;
        for &(first_check, shift) in &block_column.blocks[..block_column.degree] {
            let shift = usize::from(shift);
            let row = if position >= shift { position - shift } else { position + self.z - shift };
            sum ^= self.transform[usize::from(first_check) + row];
        }
        sum
    }

    /// Solves for `bit`, unless its column is a sum of those of the bits solved for already.
    pub(super) fn solve_for(&mut self, bit: usize) -> bool {
        let mut others = self.column(bit);
        let Some(row) = self.first_spare_row(&others) else { return false };
        others.flip(row);
        self.spare.flip(row);
        self.pivots[self.rank] = (row as u16, bit as u16);
        self.rank += 1;

        // The pivot's row is added to the other rows that hold this bit. In T that changes the
        // columns with a 1 in the pivot's row, and a spare row's column never has one. They are
        // listed first, as a branch on each would be mispredicted half of the time.
        let mut changing = [0; MAX_CHECKS];
        let mut count = 0;
        for &(index, _) in &self.pivots[..self.rank] {
            changing[count] = index;
            count += usize::from(self.transform[usize::from(index)].has(row));
        }
        for &index in &changing[..count] {
            self.transform[usize::from(index)] ^= others;
        }
        true
    }

    /// The first spare row in which `column` has a 1.
    pub(super) fn first_spare_row(&self, column: &Column<WORDS>) -> Option<usize> {
        (0..WORDS).find_map(|index| {
            let word = column.0[index] & self.spare.0[index];
            (word != 0).then(|| 64 * index + word.trailing_zeros() as usize)
        })
    }

    /// The spare rows of `column`, folded into one word. The key of a sum is the sum of the keys.
    pub(super) fn key(&self, column: &Column<WORDS>) -> u32 {
        let mut key = 0_u64;
        for index in 0..WORDS {
            key = key.rotate_left(7) ^ (column.0[index] & self.spare.0[index]);
        }
        (key ^ key >> 32) as u32
    }
}

#[cfg(test)]
mod tests {
    extern crate std;
    use std::vec::Vec;

    use wifi_ldpc_lifting::LiftedMatrix;

    use super::*;

    /// Gauss-Jordan elimination on the whole of H, with the same choice of pivots.
    #[test]
    fn the_reduced_matrix_is_that_of_a_plain_elimination() {
        for &code in Code::ALL.iter().filter(|code| code.m() <= MAX_CHECKS) {
            let mut rows = std::vec![std::vec![false; code.n()]; code.m()];
            for (row, ones) in rows.iter_mut().zip(LiftedMatrix::of(code).rows()) {
                ones.for_each(|bit| row[bit] = true);
            }
            let mut spare: Vec<usize> = (0..code.m()).collect();
            let mut elimination = Elimination::<6>::new(code);
            // Some bits come twice, and are then certain to be dependent.
            for bit in (0..code.m()).map(|step| (step - step / 9) * 35 % code.n()) {
                let pivot = spare.iter().position(|&row| rows[row][bit]);
                assert_eq!(elimination.solve_for(bit), pivot.is_some());
                let Some(pivot) = pivot.map(|position| spare.remove(position)) else { continue };
                assert_eq!(elimination.pivots().last(), Some((pivot, bit)));
                let added = rows[pivot].clone();
                for (index, row) in rows.iter_mut().enumerate() {
                    if index != pivot && row[bit] {
                        row.iter_mut().zip(&added).for_each(|(one, other)| *one ^= other);
                    }
                }
            }
            for bit in 0..code.n() {
                let column = elimination.column(bit);
                let expected: Vec<bool> = rows.iter().map(|row| row[bit]).collect();
                assert!((0..code.m()).all(|row| column.has(row) == expected[row]), "{code} {bit}");
                let first_spare = spare.iter().copied().find(|&row| expected[row]);
                assert_eq!(elimination.first_spare_row(&column), first_spare);
            }
        }
    }
}

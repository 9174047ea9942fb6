//! Recognises the parity parts that can be solved one block at a time.
//!
//! The parity part is the square of blocks at the right of the base matrix. With `x` for a block:
//!
//! ```text
//!  dual diagonal    two, interleaved     lower triangular    both, as in 5G
//!    x x . .          x . x . . .            x . . .            x x . .
//!    . x x .          . x . x . .            x x . .            x x x .
//!    x . x x          x . x . x .            . x x .            x . x .
//!    x . . x          . x . x . x            x x . x            . x . x
//!                     x . . . x .
//!                     . x . . . x
//! ```
//!
//! In a triangle, each row has one block that is not yet known. In a dual diagonal none has, at
//! first. But when its rows are added up, equal blocks in a column cancel, and only one block of
//! the first column is left. That gives the first column, and each row then gives the next.

use wifi_ldpc_lifting::LiftedMatrix;

/// The most dual diagonals that may be interleaved.
const MAX_STRIDE: usize = 2;

/// The order in which the parity blocks can be worked out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Structure {
    /// The first `core` rows, if any, are interleaved dual diagonals, `stride` of them. Each later
    /// row ends on the main diagonal.
    Lower {
        core: usize,
        stride: usize,
        /// For each dual diagonal, the shift that is left in its first column when its rows are
        /// added up.
        first_shifts: [usize; MAX_STRIDE],
    },
    /// Each row starts on the main diagonal.
    Upper,
}

/// The square at the right of a base matrix.
#[derive(Clone, Copy)]
struct ParityPart<'a, Shift> {
    matrix: LiftedMatrix<'a, Shift>,
    first_column: usize,
    size: usize,
}

impl Structure {
    pub(super) fn of<Shift: Copy + Into<i64>>(matrix: LiftedMatrix<'_, Shift>) -> Option<Self> {
        let size = matrix.block_rows();
        let first_column = matrix.block_columns().checked_sub(size).filter(|&first| first > 0)?;
        let part = ParityPart { matrix, first_column, size };

        let last_off_diagonal = (0..size).rev().find(|&row| part.last_block(row) != Some(row));
        let Some(last_off_diagonal) = last_off_diagonal else {
            return Some(Self::Lower { core: 0, stride: 0, first_shifts: [0; _] });
        };
        if (0..size).all(|row| part.first_block(row) == Some(row)) {
            return Some(Self::Upper);
        }
        // The last row of each dual diagonal ends on the main diagonal, and no other row does.
        (1..=MAX_STRIDE)
            .find_map(|stride| part.dual_diagonals(last_off_diagonal + 1 + stride, stride))
    }
}

impl<Shift: Copy + Into<i64>> ParityPart<'_, Shift> {
    fn shift(&self, row: usize, column: usize) -> Option<usize> {
        self.matrix.shift(row, self.first_column + column)
    }

    fn first_block(&self, row: usize) -> Option<usize> {
        (0..self.size).find(|&column| self.shift(row, column).is_some())
    }

    fn last_block(&self, row: usize) -> Option<usize> {
        (0..self.size).rfind(|&column| self.shift(row, column).is_some())
    }

    /// The structure, if the first `core` rows are `stride` interleaved dual diagonals.
    fn dual_diagonals(&self, core: usize, stride: usize) -> Option<Structure> {
        if core > self.size || (0..core).any(|row| self.last_block(row) >= Some(core)) {
            return None;
        }
        if !(stride..core).all(|column| self.is_cancelling_pair(column, core, stride)) {
            return None;
        }
        let mut first_shifts = [0; MAX_STRIDE];
        for (column, first_shift) in first_shifts.iter_mut().enumerate().take(stride) {
            *first_shift = self.surviving_shift(column, core, stride)?;
        }
        Some(Structure::Lower { core, stride, first_shifts })
    }

    /// Whether a column of the core has just two blocks, equal and where a dual diagonal has them.
    fn is_cancelling_pair(&self, column: usize, core: usize, stride: usize) -> bool {
        let blocks = (0..core).filter(|&row| self.shift(row, column).is_some()).count();
        let upper = self.shift(column - stride, column);
        blocks == 2 && upper.is_some() && upper == self.shift(column, column)
    }

    /// The one shift that does not cancel in the first column of a dual diagonal. That column must
    /// have no block in the rows of another dual diagonal.
    fn surviving_shift(&self, column: usize, core: usize, stride: usize) -> Option<usize> {
        if (0..core).any(|row| row % stride != column && self.shift(row, column).is_some()) {
            return None;
        }
        let shifts = || (0..core).filter_map(|row| self.shift(row, column));
        let survives = |shift: &usize| shifts().filter(|other| other == shift).count() % 2 == 1;
        let first = shifts().find(survives)?;
        shifts().filter(survives).all(|shift| shift == first).then_some(first)
    }
}

//! The cyclic-permutation block.

use core::num::NonZeroUsize;

/// The block P_i of the standard: the identity with its columns shifted right by `i`, cyclically.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Permutation {
    size: NonZeroUsize,
    shift: usize,
}

impl Permutation {
    /// The `size` by `size` block with this shift, taken modulo `size`.
    pub const fn new(size: NonZeroUsize, shift: usize) -> Self {
        Self { size, shift: shift % size.get() }
    }

    /// The column that holds the 1 of `row`, itself taken modulo the size.
    pub const fn column_of(self, row: usize) -> usize {
        let row = row % self.size.get();
        let until_wrap = self.size.get() - self.shift;
        if row < until_wrap { row + self.shift } else { row - until_wrap }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn blocks_of_size_eight_shift_right() {
        let columns = |shift| {
            let block = Permutation::new(NonZeroUsize::new(8).unwrap(), shift);
            core::array::from_fn(|row| block.column_of(row))
        };
        assert_eq!(columns(0), [0, 1, 2, 3, 4, 5, 6, 7]);
        assert_eq!(columns(1), [1, 2, 3, 4, 5, 6, 7, 0]);
        assert_eq!(columns(13), [5, 6, 7, 0, 1, 2, 3, 4]);
    }
}

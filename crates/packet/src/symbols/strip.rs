//! Undoes the tone mapper, a *strip* of its rows at a time.
//!
//! The tone mapper is filled by rows and read by columns. So neighbouring tones are a column, and
//! neighbouring points a row. With a distance of 4:
//!
//! ```text
//! points 0 to 12     tones 0  4   8  12 | 16 ..
//! points 13 to 25          1  5   9  13 | 17 ..
//! points 26 to 38          2  6  10  14 | 18 ..
//! points 39 to 51          3  7  11  15 | 19 ..
//! ```
//!
//! Four rows of a column are one load, and four such columns are transposed in registers.

use core::array;
use core::ops::Range;

use wifi_ldpc_decoder::stream::{HAS_SIMD, Int16, PART_LANES, Parts};

use crate::symbols::group::{GROUP, parts_of};
use crate::symbols::layout::Block;

/// The rows that are transposed together.
const HEIGHT: usize = PART_LANES / 2;

/// The most points in a strip: four rows of 80 MHz, or the one row of HT's 40 MHz.
const MAX_POINTS: usize = if HAS_SIMD { HEIGHT * 49 } else { 108 };

/// Two lanes for each of a strip's points, in their order, in whole vectors with one to spare.
pub(crate) type Lanes = [i16; 2 * (MAX_POINTS.next_multiple_of(GROUP) + GROUP)];

/// Neighbouring rows of a block's tone mapper. No row is shorter than a vector.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Strip {
    block: Block,
    first_row: usize,
    height: usize,
}

impl Strip {
    /// One that has `row`, and as many later rows as it can.
    #[inline(always)]
    pub(crate) fn with_row<S: Int16>(block: Block, row: usize) -> Self {
        let height = if S::LANES >= PART_LANES && block.distance >= HEIGHT { HEIGHT } else { 1 };
        Self { block, first_row: row.min(block.distance - height), height }
    }

    /// The numbers of its points in the block.
    #[inline(always)]
    pub(crate) const fn points(self) -> Range<usize> {
        let first = self.first_row * self.block.row_length;
        first..first + self.height * self.block.row_length
    }

    /// Fills `lanes` from a stream's `items`, which are in the order of their tones. `convert` makes
    /// a vector of them.
    #[inline(always)]
    pub(crate) fn gather<S: Int16, T: Copy>(
        self,
        simd: S,
        items: &[T],
        lanes: &mut Lanes,
        convert: impl Fn(Parts<'_, T>) -> S::Vector,
    ) {
        let items = &items[self.block.first_tone + self.first_row..];
        let per_vector = S::LANES / 2;
        // Narrow numbers cannot overflow, so the compiler lets several loads share a check of bounds.
        let distance = usize::from(self.block.distance as u8);
        let row_length = usize::from(self.block.row_length as u8);
        // The last vector ends with the row, and so may repeat some columns.
        let columns = (0..row_length.div_ceil(per_vector))
            .map(|vector| (vector * per_vector).min(row_length - per_vector));

        if S::LANES >= PART_LANES && self.height == HEIGHT {
            for column in columns {
                let window = &items[column * distance..][..(per_vector - 1) * distance + HEIGHT];
                let mut vectors = [simd.splat(0); HEIGHT];
                for (index, vector) in vectors.iter_mut().enumerate() {
                    // A vector with one part ignores the second, which then repeats the first.
                    let part = |index: usize| &window[index % per_vector * distance..][..HEIGHT];
                    *vector = convert([part(index), part(index + HEIGHT)]);
                }
                let target = &mut lanes[2 * column..][..2 * (HEIGHT - 1) * row_length + S::LANES];
                for (row, vector) in simd.transpose_pairs(vectors).into_iter().enumerate() {
                    simd.store(vector, &mut target[2 * row * row_length..]);
                }
            }
        } else if distance == 1 {
            for column in columns {
                let vector = convert(parts_of(&items[column..][..per_vector]));
                simd.store(vector, &mut lanes[2 * column..]);
            }
        } else {
            // Too few rows or too few lanes to transpose.
            for column in columns {
                let group: [T; GROUP] =
                    array::from_fn(|index| items[(column + index % per_vector) * distance]);
                simd.store(convert(parts_of(&group)), &mut lanes[2 * column..]);
            }
        }
    }
}

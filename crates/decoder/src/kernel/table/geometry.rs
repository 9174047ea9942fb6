//! The sizes of a matrix's tables and states.

use super::Blocks;
use crate::DecodeError;
use crate::simd::WORD_BYTES;

/// The largest block size.
pub(crate) const MAX_Z: usize = 512;
/// The most blocks in a block row, not counting the all-zero ones.
pub(crate) const MAX_ROW_BLOCKS: usize = 32;

/// No state is larger than this, so that offsets fit their words and no sum of sizes overflows.
const MAX_STATE_BYTES: u64 = 1 << 28;

/// What the table-driven kernel knows of a matrix besides its tables.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Geometry {
    pub(crate) z: usize,
    pub(crate) layers: usize,
    pub(crate) columns: usize,
    /// The first block columns, whose bits are the payload.
    pub(crate) information_columns: usize,
    pub(super) edges: usize,
    pub(super) lanes: usize,
    /// The slots in a state. Until the tables are built, it is the most that they could need.
    pub(super) slots: usize,
}

impl Geometry {
    /// Measures a matrix for vectors of `lanes` bytes, if it is within the limits.
    pub(crate) fn new(matrix: &dyn Blocks, lanes: usize) -> Result<Self, DecodeError> {
        let (z, layers, columns) = (matrix.z(), matrix.rows(), matrix.columns());
        if z > MAX_Z {
            return Err(DecodeError::BlockSize(z));
        }
        let mut edges = 0;
        let mut max_degree = 0;
        for row in 0..layers {
            let blocks = (0..columns).filter(|&column| matrix.shift(row, column).is_some()).count();
            if blocks > MAX_ROW_BLOCKS {
                return Err(DecodeError::RowBlocks { row, blocks });
            }
            edges += blocks;
            max_degree = max_degree.max(blocks);
        }
        // Each column has a slot to rest in and at most one other, and a layer needs its targets
        // while its sources are still in use.
        let slots = 2 * columns as u64 + max_degree as u64;
        let most_bytes = (slots + edges as u64 + layers as u64) * (z + 2 * lanes) as u64;
        if most_bytes > MAX_STATE_BYTES {
            return Err(DecodeError::MatrixSize);
        }
        let information_columns = columns.saturating_sub(layers);
        let slots = slots as usize;
        Ok(Self { z, layers, columns, information_columns, edges, lanes, slots })
    }

    pub(crate) fn n(&self) -> usize {
        self.columns * self.z
    }

    pub(crate) fn k(&self) -> usize {
        self.information_columns * self.z
    }

    /// Vectors in one column.
    #[inline(always)]
    pub(super) fn vectors(&self) -> usize {
        self.z.div_ceil(self.lanes)
    }

    /// Where a slot starts. It holds its column, and then its first vector again.
    pub(super) fn slot_offset(&self, slot: usize) -> usize {
        slot * (self.vectors() + 1) * self.lanes
    }

    /// Where the messages start. A spare slot comes before them: loading overruns the last slot,
    /// and the tables' offsets are also counted from within a column.
    pub(super) fn messages_offset(&self) -> usize {
        self.slot_offset(self.slots + 1)
    }

    /// Bytes for one codeword, in whole cache lines.
    pub(crate) fn state_bytes(&self) -> usize {
        let messages = self.edges * self.vectors() * self.lanes;
        (self.messages_offset() + messages).next_multiple_of(64)
    }

    /// The words in each of the four parts of the tables.
    pub(super) fn table_parts(&self) -> [usize; 4] {
        let loads = self.edges * self.vectors();
        [self.layers, 2 * self.columns, self.edges + loads, loads]
    }

    pub(crate) fn table_bytes(&self) -> usize {
        self.table_parts().iter().sum::<usize>() * WORD_BYTES
    }
}

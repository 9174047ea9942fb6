//! The encoders of the 802.11bn and 802.11ad codes, with one block to a word and every shift
//! known at compile time. They solve the rows in the order that `structure` describes.

use wifi_ldpc_bits::packed::{BitWriter, low_mask, read_at};
use wifi_ldpc_bits::{MAX_COPIES, UNROLLED, repeat};
use wifi_ldpc_tables::QcCode;

use crate::parity::shifted;

/// Bytes that hold the longest of their codewords.
pub(super) const MAX_BYTES: usize = QcCode::N3888R12.codeword_bytes();
const MAX_COLUMNS: usize = QcCode::N3888R12.block_columns();
const MAX_ROWS: usize = MAX_COLUMNS / 2;

/// Writes a packed payload and its parity to a packed codeword.
pub(super) type EncodeRow = fn(&[u8], &mut [u8]);

/// The code's own encoder. A build that does not unroll has none, which keeps firmware small.
pub(super) fn encoder_of(code: QcCode) -> Option<EncodeRow> {
    const ENCODERS: &[EncodeRow] = &[
        encode::<0>,
        encode::<1>,
        encode::<2>,
        encode::<3>,
        encode::<4>,
        encode::<5>,
        encode::<6>,
        encode::<7>,
    ];
    if const { UNROLLED } { ENCODERS.get(code as usize).copied() } else { None }
}

/// Encodes the code at `INDEX` in [`QcCode::ALL`].
fn encode<const INDEX: usize>(payload: &[u8], codeword: &mut [u8]) {
    let code = const { QcCode::ALL[INDEX] };
    let table = Named::<INDEX>::TABLE;
    let (Some(payload), Some(codeword)) =
        (payload.get(..code.payload_bytes()), codeword.get_mut(..code.codeword_bytes()))
    else {
        return;
    };
    let z = code.z();
    let first_parity = code.k() / z;

    // Two columns a step, since there are more of them than `repeat!` lays down.
    let mut blocks = [0; MAX_COLUMNS];
    repeat!(pair in first_parity.div_ceil(2), at most MAX_COLUMNS / 2, {
        blocks[2 * pair] = read_at(payload, 2 * pair * z) & low_mask(z);
        blocks[2 * pair + 1] = read_at(payload, (2 * pair + 1) * z) & low_mask(z);
    });

    let mut sums = [0; MAX_ROWS];
    repeat!(row in table.rows, at most Named::<INDEX>::TABLE.rows, {
        let information = &table.information[row];
        repeat!(index in information.count, at most Named::<INDEX>::TABLE.longest_row, {
            let (column, shift) = information.blocks[index];
            sums[row] ^= shifted(blocks[column], shift, z);
        });
    });

    // The rows of a dual diagonal add up to its first parity block.
    repeat!(diagonal in table.diagonals, at most 2, {
        let its_sums = sums[diagonal..].iter().step_by(table.diagonals);
        blocks[first_parity + diagonal] = its_sums.fold(0, |total, sum| total ^ sum) & low_mask(z);
    });
    // In each row that is left, only the last block is unknown.
    repeat!(row in table.rows - table.diagonals, at most Named::<INDEX>::TABLE.rows, {
        let parity = &table.parity[row];
        let mut sum = sums[row];
        repeat!(index in parity.count - 1, at most 4, {
            let (column, shift) = parity.blocks[index];
            sum ^= shifted(blocks[column], shift, z);
        });
        let (unknown, shift) = parity.blocks[parity.count - 1];
        let inverse = (z as i8 - shift) % z as i8;
        blocks[unknown] = shifted(sum & low_mask(z), inverse, z) & low_mask(z);
    });

    codeword[..payload.len()].copy_from_slice(payload);
    let mut writer = BitWriter::new(codeword, code.k());
    repeat!(row in table.rows, at most Named::<INDEX>::TABLE.rows, {
        let block = blocks[first_parity + row];
        writer.push(block as u64, z.min(64));
        writer.push((block >> 64) as u64, z.saturating_sub(64));
    });
    writer.finish();
}

/// The code at `INDEX` in [`QcCode::ALL`].
struct Named<const INDEX: usize>;

impl<const INDEX: usize> Named<INDEX> {
    const TABLE: &Table = &Table::of(QcCode::ALL[INDEX]);
}

/// A base matrix without its null blocks.
struct Table {
    rows: usize,
    /// The interleaved dual diagonals of the parity part, or 0 if it is a triangle.
    diagonals: usize,
    /// The most information blocks in a row.
    longest_row: usize,
    information: [Blocks; MAX_ROWS],
    parity: [Blocks; MAX_ROWS],
}

/// The column and the shift of each block in a part of a row, from left to right.
#[derive(Clone, Copy)]
struct Blocks {
    count: usize,
    blocks: [(usize, i8); MAX_COPIES],
}

impl Table {
    const fn of(code: QcCode) -> Self {
        let empty = [Blocks { count: 0, blocks: [(0, 0); _] }; _];
        let rows = code.m() / code.z();
        let columns = code.block_columns();
        let mut table =
            Self { rows, diagonals: 0, longest_row: 0, information: empty, parity: empty };
        let mut index = 0;
        while index < rows * columns {
            let row = index / columns;
            let column = index % columns;
            let shift = code.shifts()[index];
            let is_information = column < columns - rows;
            let part = if is_information { &mut table.information } else { &mut table.parity };
            if shift >= 0 {
                part[row].blocks[part[row].count] = (column, shift);
                part[row].count += 1;
            }
            if table.information[row].count > table.longest_row {
                table.longest_row = table.information[row].count;
            }
            index += 1;
        }
        // The first row ends as far right of the main diagonal as there are dual diagonals.
        let (last_column, _) = table.parity[0].blocks[table.parity[0].count - 1];
        table.diagonals = last_column - (columns - rows);
        table
    }
}

//! Parity through the dual diagonal, one Z-bit block to a word.
//!
//! Let λ_i be the sum of block row i's shifted information blocks. The first parity column has
//! shifts 1, 0, 1 and every other parity column has two identities, so all rows together sum to
//! p_0 = Σ λ_i. Each row then gives the next parity block from the one before.

use wifi_ldpc_bits::packed::{BitWriter, low_mask, read_at};
use wifi_ldpc_bits::repeat;
use wifi_ldpc_tables::codes::StaticCode;
use wifi_ldpc_tables::{BlockRow, COLUMNS, MAX_LAYERS};

/// Writes the k bits of `payload` to `codeword`, and their parity after them.
pub(crate) fn encode<C: StaticCode>(payload: &[u8], codeword: &mut [u8]) {
    let code = const { C::CODE };
    let (Some(payload), Some(codeword)) =
        (payload.get(..code.payload_bytes()), codeword.get_mut(..code.codeword_bytes()))
    else {
        return;
    };
    let base: &[BlockRow] = const { C::CODE.base_matrix() };
    let (z, information_columns) = (code.z(), COLUMNS - base.len());

    let mut sums = [0; MAX_LAYERS];
    repeat!(column in information_columns, at most COLUMNS - C::CODE.base_matrix().len(), {
        let block = read_at(payload, column * z) & low_mask(z);
        repeat!(row in base.len(), at most C::CODE.base_matrix().len(), {
            sums[row] ^= shifted(block, base[row][column], z);
        });
    });

    codeword[..payload.len()].copy_from_slice(payload);
    let mut writer = BitWriter::new(codeword, code.k());
    let first = sums.iter().fold(0, |total, sum| total ^ sum) & low_mask(z);
    let (mut block, mut running) = (first, 0);
    repeat!(row in base.len(), at most C::CODE.base_matrix().len(), {
        writer.push(block as u64, z.min(64));
        writer.push((block >> 64) as u64, z.saturating_sub(64));
        running ^= sums[row] ^ shifted(first, base[row][information_columns], z);
        block = running;
    });
    writer.finish();
}

/// P_shift times `block`, or zero for a null block. Bits from `z` up are left dirty.
#[inline(always)]
pub(crate) fn shifted(block: u128, shift: i8, z: usize) -> u128 {
    let Ok(shift) = usize::try_from(shift) else { return 0 };
    let narrow = block as u64;
    match z {
        ..=32 => ((narrow | narrow << z) >> shift).into(),
        33..64 => (narrow >> shift ^ narrow << (z - shift)).into(),
        _ => block >> shift ^ block << (z - shift),
    }
}

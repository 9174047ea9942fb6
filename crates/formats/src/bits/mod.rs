//! Bits as hex, as the characters 0 and 1, or as raw bytes.

mod dump;
mod hex_text;
mod python;
mod reader;

use std::io::{self, Write};

use wifi_ldpc::bitvec::prelude::{BitVec, Msb0};
use wifi_ldpc::{BitBuffer, Bits};

pub use reader::BitReader;

/// The most bits that one line may give: as many as the longest line has in hex.
const MAX_BITS_A_LINE: usize = 4 * crate::text::MAX_LINE;

/// Bits in the order in which they were written.
type Written = BitVec<u8, Msb0>;

/// How bits are spelled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BitFormat {
    /// Hex digits.
    Hex,
    /// The characters 0 and 1.
    Bits,
    /// Raw bytes.
    Bin,
}

/// Which end of a byte comes first, in hex and in raw bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BitOrder {
    /// The top bit, so that hex reads from left to right.
    Msb,
    /// The bottom bit, as Wi-Fi sends octets.
    Lsb,
}

/// Appends the first `count` bits of `packed`, which is LSB first with zeros after them.
pub fn append(
    target: &mut Vec<u8>,
    packed: &[u8],
    count: usize,
    format: BitFormat,
    order: BitOrder,
) {
    let start = target.len();
    if format == BitFormat::Bits {
        target.extend(
            packed
                .iter()
                .flat_map(|byte| std::array::from_fn::<u8, 8, _>(|bit| b'0' + (byte >> bit & 1))),
        );
        return target.truncate(start + count);
    }
    let packed = &packed[..packed.len().min(count.div_ceil(8))];
    match (format, order) {
        (BitFormat::Bin, BitOrder::Lsb) => target.extend(packed),
        (BitFormat::Bin, BitOrder::Msb) => {
            target.extend(packed.iter().map(|byte| byte.reverse_bits()))
        }
        _ => {
            target.resize(start + 2 * packed.len(), 0);
            let digits = &HEX_DIGITS[usize::from(order == BitOrder::Msb)];
            target[start..]
                .as_chunks_mut()
                .0
                .iter_mut()
                .zip(packed)
                .for_each(|(pair, &byte)| *pair = digits[usize::from(byte)]);
        }
    }
}

/// The digits of each byte as it is, and reversed. `decode` is bound by its output without this.
const HEX_DIGITS: [[[u8; 2]; 256]; 2] = {
    let mut table = [[[0; 2]; 256]; 2];
    let mut index = 0;
    while index < 512 {
        let byte = if index < 256 { index as u8 } else { (index as u8).reverse_bits() } as usize;
        table[index / 256][index % 256] =
            [b"0123456789abcdef"[byte / 16], b"0123456789abcdef"[byte % 16]];
        index += 1;
    }
    table
};

/// The bytes of `bits`, LSB first, with zeros to fill the last.
pub fn packed(bits: &Bits) -> Vec<u8> {
    let mut buffer = BitBuffer::repeat(false, bits.len().next_multiple_of(8));
    buffer[..bits.len()].copy_from_bitslice(bits);
    buffer.into_vec()
}

/// Writes `bits` as a line of text, or as whole bytes with no line end.
pub fn write_line(
    target: &mut dyn Write,
    bits: &Bits,
    format: BitFormat,
    order: BitOrder,
) -> io::Result<()> {
    let mut line = Vec::new();
    append(&mut line, &packed(bits), bits.len(), format, order);
    line.extend((format != BitFormat::Bin).then_some(b'\n'));
    target.write_all(&line)
}

/// `bits` as hex that reads from left to right, padded with zeros to whole bytes.
pub fn to_hex(bits: &Bits) -> String {
    hex::encode(packed(bits).iter().map(|byte| byte.reverse_bits()).collect::<Vec<u8>>())
}

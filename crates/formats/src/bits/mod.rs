//! Bits as hex, as the characters 0 and 1, as raw bytes or as the words of a memory file.

mod hex;
mod reader;
mod source;
mod zeros_and_ones;

use std::io::{self, Write};

use wifi_ldpc::bitvec::prelude::{BitSlice, BitVec, Msb0};
use wifi_ldpc::{BitBuffer, Bits};

pub use reader::{BitOptions, BitReader};

/// The most bits that one line may give: as many as the longest line has in hex.
const MAX_BITS_A_LINE: usize = 4 * crate::text::MAX_LINE;

/// Bits in the order in which they were written.
type Written = BitVec<u8, Msb0>;

fn push_bytes(bits: &mut Written, bytes: &[u8]) {
    let start = bits.len();
    bits.resize(start + 8 * bytes.len(), false);
    bits[start..].copy_from_bitslice(BitSlice::from_slice(bytes));
}

/// How bits are spelled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BitFormat {
    /// Hex digits.
    Hex,
    /// The characters 0 and 1.
    Bits,
    /// Raw bytes.
    Bin,
    /// One bit a byte, as a GNU Radio file sink writes.
    Unpacked,
}

impl BitFormat {
    /// Whether it is text, in which each word has a line.
    pub fn is_text(self) -> bool {
        matches!(self, Self::Hex | Self::Bits)
    }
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
    let packed = &packed[..packed.len().min(count.div_ceil(8))];
    match (format, order) {
        (BitFormat::Hex, _) => append_hex(target, packed, order),
        (BitFormat::Bits, _) => append_each_bit(target, packed, count, b'0'),
        (BitFormat::Unpacked, _) => append_each_bit(target, packed, count, 0),
        (BitFormat::Bin, BitOrder::Lsb) => target.extend(packed),
        (BitFormat::Bin, BitOrder::Msb) => {
            target.extend(packed.iter().map(|byte| byte.reverse_bits()));
        }
    }
}

/// Appends the byte `zero` for each 0, and the byte after it for each 1.
fn append_each_bit(target: &mut Vec<u8>, packed: &[u8], count: usize, zero: u8) {
    let end = target.len() + count;
    let spread = |byte: &u8| std::array::from_fn::<u8, 8, _>(|bit| zero + (byte >> bit & 1));
    target.extend(packed.iter().flat_map(spread));
    target.truncate(end);
}

fn append_hex(target: &mut Vec<u8>, packed: &[u8], order: BitOrder) {
    let start = target.len();
    target.resize(start + 2 * packed.len(), 0);
    let (pairs, _) = target[start..].as_chunks_mut();
    let pairs = pairs.iter_mut().zip(packed);
    // Each order has a loop of its own, which the compiler can then vectorise.
    match order {
        BitOrder::Lsb => pairs.for_each(|(pair, &byte)| *pair = hex_digits(nibbles(byte))),
        BitOrder::Msb => pairs.for_each(|(pair, &byte)| *pair = hex_digits(reversed_nibbles(byte))),
    }
}

/// The values of a byte's first and second digit, as the low and the high byte. Working on both at
/// once is faster than a table.
fn nibbles(byte: u8) -> u16 {
    let byte = u16::from(byte);
    (byte >> 4 | byte << 8) & 0x0f0f
}

/// The same for the byte with its bits reversed.
fn reversed_nibbles(byte: u8) -> u16 {
    let byte = u16::from(byte);
    let swapped = (byte | byte << 4) & 0x0f0f;
    let pairs_swapped = (swapped >> 2 | swapped << 2) & 0x0f0f;
    (pairs_swapped >> 1 & 0x0505) | (pairs_swapped & 0x0505) << 1
}

fn hex_digits(nibbles: u16) -> [u8; 2] {
    const ZEROS: u16 = u16::from_le_bytes(*b"00");
    const DIGITS_TO_LETTERS: u16 = (b'a' - b'9' - 1) as u16;
    // Adding 6 carries out of a nibble that is 10 or more.
    let letters = (nibbles + 0x0606) >> 4 & 0x0101;
    (ZEROS + nibbles + letters * DIGITS_TO_LETTERS).to_le_bytes()
}

/// The bytes of `bits`, LSB first, with zeros to fill the last.
pub fn packed(bits: &Bits) -> Vec<u8> {
    let mut buffer = BitBuffer::repeat(false, bits.len().next_multiple_of(8));
    buffer[..bits.len()].copy_from_bitslice(bits);
    buffer.into_vec()
}

/// Writes `bits` as a line of text, or as whole bytes with no line end.
///
/// # Errors
/// If writing fails.
pub fn write_line(
    target: &mut dyn Write,
    bits: &Bits,
    format: BitFormat,
    order: BitOrder,
) -> io::Result<()> {
    let mut line = Vec::new();
    append(&mut line, &packed(bits), bits.len(), format, order);
    line.extend(format.is_text().then_some(b'\n'));
    target.write_all(&line)
}

/// `bits` as hex that reads from left to right, padded with zeros to whole bytes.
pub fn to_hex(bits: &Bits) -> String {
    ::hex::encode(packed(bits).iter().map(|byte| byte.reverse_bits()).collect::<Vec<u8>>())
}

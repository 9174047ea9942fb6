//! The four octets before each frame of an A-MPDU.
//!
//! The first two are a little-endian word: EOF in bit 0, the length's top two bits in bits 2 and 3
//! (not in HT), and its low twelve from bit 4. The word's CRC and a signature follow.

use crate::ppdu::format::Format;

pub(super) const OCTETS: usize = 4;
const SIGNATURE: u8 = 0x4e;

#[derive(Clone, Copy, Debug)]
pub(super) struct Delimiter {
    /// The octets of the frame that follows. With none, the delimiter is padding.
    pub(super) length: usize,
    pub(super) eof: bool,
}

impl Delimiter {
    /// The longest frame that a delimiter can state.
    pub(super) const fn max_length(format: Format) -> usize {
        if matches!(format, Format::Ht) { 0xfff } else { 0x3fff }
    }

    /// The delimiter at `offset`, if its signature and CRC are right.
    pub(super) fn read(format: Format, psdu: &[u8], offset: usize) -> Option<Self> {
        let &[low, high, crc, signature] = psdu.get(offset..)?.first_chunk()?;
        let word = u16::from_le_bytes([low, high]);
        if signature != SIGNATURE || crc != crc_8(word) {
            return None;
        }
        let length = usize::from(word >> 4 | (word >> 2 & 3) << 12) & Self::max_length(format);
        let eof = format != Format::Ht && word & 1 == 1;
        Some(Self { length, eof })
    }

    pub(super) fn to_octets(self) -> [u8; OCTETS] {
        let length = self.length as u16;
        let word = length << 4 | (length >> 12) << 2 | u16::from(self.eof);
        let [low, high] = word.to_le_bytes();
        [low, high, crc_8(word), SIGNATURE]
    }
}

/// x^8 + x^2 + x + 1 over the word from bit 0 up, started from all ones and complemented. The
/// highest term is in bit 0.
fn crc_8(word: u16) -> u8 {
    const REFLECTED_POLYNOMIAL: u16 = 0xe0;
    let mut remainder = word ^ 0xff;
    for _ in 0..u16::BITS {
        let carry = remainder & 1;
        remainder = (remainder >> 1) ^ (carry * REFLECTED_POLYNOMIAL);
    }
    !(remainder as u8)
}

//! The data scrambler, 64 bits at a time.

use wifi_ldpc_bits::Bits;
use wifi_ldpc_bits::packed::{low_mask, pack, unpack};

use crate::ppdu::error::PpduError;
use crate::ppdu::format::Format;

/// The sequence obeys y\[t\] = y\[t - cells\] ^ y\[t - tap\].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Polynomial {
    pub(crate) cells: usize,
    tap: usize,
}

impl Polynomial {
    pub(crate) const fn of(format: Format) -> Self {
        match format {
            Format::Eht => Self { cells: 11, tap: 9 },
            _ => Self { cells: 7, tap: 4 },
        }
    }

    /// Completes 128 bits of the sequence from its first `cells`, earliest in the lowest bit.
    fn run_on(self, first: u128) -> u128 {
        let mut bits = first & low_mask(self.cells);
        let mut known = self.cells;
        // The sequence obeys the same rule at twice the lags, so each step can be longer.
        let (mut far, mut near) = (self.cells, self.tap);
        while known < 128 {
            if known >= 2 * far {
                (far, near) = (2 * far, 2 * near);
            }
            bits |= ((bits >> (known - far) ^ bits >> (known - near)) & low_mask(near)) << known;
            known += near;
        }
        bits
    }

    /// Turns a register, whose top cell is the earliest, into sequence order, or back.
    const fn reversed(self, bits: u16) -> u16 {
        bits.reverse_bits() >> (16 - self.cells)
    }
}

/// Scrambles or descrambles, which are the same.
///
/// The seed is the register x1..x7 as a number, with x7 its top bit: the standard's example,
/// 1011101, is 93. EHT has 11 cells, and its sequence starts with the seed, top bit first.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Scrambler {
    polynomial: Polynomial,
    seed: u16,
    /// The next 128 bits of the sequence.
    ahead: u128,
}

impl Scrambler {
    /// The scrambler at the start of a packet. The seed is 1 to 127, or to 2047 for EHT.
    pub fn new(format: Format, seed: u16) -> Result<Self, PpduError> {
        let polynomial = Polynomial::of(format);
        let max = low_mask(polynomial.cells) as u16;
        if !(1..=max).contains(&seed) {
            return Err(PpduError::Seed { max, actual: seed });
        }
        let mut scrambler =
            Self { polynomial, seed, ahead: polynomial.run_on(polynomial.reversed(seed).into()) };
        if format != Format::Eht {
            scrambler.take(polynomial.cells);
        }
        Ok(scrambler)
    }

    /// The scrambler that made a packet's first bits out of the SERVICE field's zeros. There is
    /// none if they are zeros still.
    pub(crate) fn recover(format: Format, first_bits: u16) -> Option<Self> {
        let polynomial @ Polynomial { cells, tap } = Polynomial::of(format);
        let mut bits = first_bits & low_mask(cells) as u16;
        if format != Format::Eht {
            for _ in 0..cells {
                let earlier = (bits >> (cells - 1) ^ bits >> (cells - 1 - tap)) & 1;
                bits = (bits << 1 | earlier) & low_mask(cells) as u16;
            }
        }
        Self::new(format, polynomial.reversed(bits)).ok()
    }

    /// The seed that it started from.
    pub const fn seed(&self) -> u16 {
        self.seed
    }

    /// Scrambles the packet's next `bits` in place.
    pub fn apply(&mut self, bits: &mut Bits) {
        let mut bytes = [0; 256];
        for start in (0..bits.len()).step_by(8 * bytes.len()) {
            let end = bits.len().min(start + 8 * bytes.len());
            let chunk = &mut bits[start..end];
            pack(chunk, &mut bytes);
            self.apply_packed(&mut bytes, chunk.len());
            unpack(&bytes, chunk);
        }
    }

    /// Scrambles the first `count` bits of `bytes`, whose length is a multiple of 8.
    pub(crate) fn apply_packed(&mut self, bytes: &mut [u8], count: usize) {
        let (words, _) = bytes.as_chunks_mut();
        let (whole_words, rest) = words.split_at_mut(words.len().min(count / 64));
        // A loop for each polynomial has constant shifts, and is twice as fast.
        if self.polynomial.cells == 7 {
            self.apply_words::<7>(whole_words);
        } else {
            self.apply_words::<11>(whole_words);
        }
        if let Some(word) = rest.first_mut().filter(|_| !count.is_multiple_of(64)) {
            *word = (u64::from_le_bytes(*word) ^ self.take(count % 64)).to_le_bytes();
        }
    }

    #[inline(always)]
    fn apply_words<const CELLS: usize>(&mut self, words: &mut [[u8; 8]]) {
        let mut ahead = self.ahead;
        for word in words {
            *word = (u64::from_le_bytes(*word) ^ ahead as u64).to_le_bytes();
            ahead = ahead >> 64 | following_bits(CELLS, ahead) << 64;
        }
        self.ahead = ahead;
    }

    /// The next 1 to 64 bits of the sequence.
    #[inline(always)]
    pub(crate) fn take(&mut self, count: usize) -> u64 {
        let ahead = self.ahead;
        let new = following_bits(self.polynomial.cells, ahead);
        self.ahead = ahead >> count | new << (128 - count);
        (ahead & low_mask(count)) as u64
    }
}

/// The 64 bits of the sequence that follow the 128 of `ahead`, and above those any bits.
///
/// Squaring a polynomial over GF(2) doubles its lags: 7 and 4 become 112 and 64, and 11 and 9
/// become 88 and 72. So 64 new bits depend on old ones alone.
#[inline(always)]
fn following_bits(cells: usize, ahead: u128) -> u128 {
    if cells == 7 { ahead >> 16 ^ ahead >> 64 } else { ahead >> 40 ^ ahead >> 56 }
}

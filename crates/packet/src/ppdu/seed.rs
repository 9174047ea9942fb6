//! The three ways in which EHT's scrambler seed is written as a number.

use crate::ppdu::error::PpduError;
use crate::ppdu::format::Format;
use crate::ppdu::scrambler::Scrambler;

const CELLS: u32 = 11;

/// How a number stands for the start of EHT's scrambler. Every function of this crate takes and
/// gives the default spelling.
///
/// ```
/// use wifi_ldpc::ppdu::SeedSpelling;
///
/// assert_eq!(SeedSpelling::FirstBitLowest.to_seed(1188)?, 297);
/// assert_eq!(SeedSpelling::Register.spell(297)?, 93);
/// # Ok::<(), wifi_ldpc::ppdu::PpduError>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SeedSpelling {
    /// The sequence's first 11 bits, with the first on top.
    #[default]
    FirstBitHighest,
    /// The same bits with the first lowest, as in SCRAMBLER_INITIAL_VALUE.
    FirstBitLowest,
    /// The register x1..x11 before the first clock, with x11 on top. The seeds of HT, VHT and HE
    /// are counted like this.
    Register,
}

impl SeedSpelling {
    /// The seed that `number` stands for in this spelling.
    ///
    /// # Errors
    /// If `number` is not 1 to 2047.
    pub fn to_seed(self, number: u16) -> Result<u16, PpduError> {
        Scrambler::new(Format::Eht, number)?;
        Ok(match self {
            Self::FirstBitHighest => number,
            Self::FirstBitLowest => reversed(number),
            // After 11 clocks the register holds the sequence's first 11 bits.
            Self::Register => (0..CELLS).fold(number, |register, _| clocked(register)),
        })
    }

    /// The number that stands for `seed` in this spelling.
    ///
    /// # Errors
    /// If `seed` is not 1 to 2047.
    pub fn spell(self, seed: u16) -> Result<u16, PpduError> {
        Scrambler::new(Format::Eht, seed)?;
        Ok(match self {
            Self::FirstBitHighest => seed,
            Self::FirstBitLowest => reversed(seed),
            Self::Register => (0..CELLS).fold(seed, |register, _| clocked_back(register)),
        })
    }
}

fn reversed(bits: u16) -> u16 {
    bits.reverse_bits() >> (u16::BITS - CELLS)
}

/// x11 ^ x9 enters at x1, and x11 drops out.
fn clocked(register: u16) -> u16 {
    let feedback = (register >> 10 ^ register >> 8) & 1;
    (register << 1 | feedback) & ((1 << CELLS) - 1)
}

fn clocked_back(register: u16) -> u16 {
    let dropped = (register ^ register >> 9) & 1;
    dropped << 10 | register >> 1
}

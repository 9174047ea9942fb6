//! One word of a memory file, as it was written, and the bits or the number that it means.

use wifi_ldpc::BitBuffer;

use crate::FormatError;
use crate::error::quoted;

/// The widest word, in bits.
const MAX_WIDTH: usize = 1 << 27;

/// The base in which words are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Radix {
    /// Base 2.
    Binary = 2,
    /// Base 8.
    Octal = 8,
    /// Base 10, with or without a minus sign.
    Decimal = 10,
    /// Base 16.
    Hex = 16,
}

impl Radix {
    /// The radix that a tool calls `name`.
    pub(crate) fn named(name: &str) -> Option<Self> {
        match name.to_ascii_lowercase().as_str() {
            "2" | "bin" | "binary" => Some(Self::Binary),
            "8" | "oct" | "octal" => Some(Self::Octal),
            "10" | "dec" | "uns" | "signed" | "unsigned" => Some(Self::Decimal),
            "16" | "hex" => Some(Self::Hex),
            _ => None,
        }
    }

    fn bits_a_digit(self) -> Option<usize> {
        (self != Self::Decimal).then(|| (self as usize).ilog2() as usize)
    }
}

/// A word of any width. It is a number, so it lines up at the right.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Word {
    /// Its position in the memory, counted in words.
    pub address: u64,
    /// The number of its line, from 1.
    pub line: usize,
    radix: Radix,
    digits: String,
}

fn is_unknown(digit: char) -> bool {
    matches!(digit, 'x' | 'X' | 'z' | 'Z' | '?')
}

impl Word {
    pub(crate) fn new(
        text: &str,
        radix: Radix,
        address: u64,
        line: usize,
    ) -> Result<Self, FormatError> {
        let digits = text.replace('_', "");
        let magnitude =
            digits.strip_prefix('-').filter(|_| radix == Radix::Decimal).unwrap_or(&digits);
        let is_digit = |digit: char| digit.is_digit(radix as u32) || is_unknown(digit);
        if magnitude.is_empty() || !magnitude.chars().all(is_digit) {
            let cause = format!("{} is not a word in base {}", quoted(text), radix as u32);
            return Err(FormatError::at(line, cause));
        }
        Ok(Self { address, line, radix, digits })
    }

    /// The digits, less any underscores.
    pub fn digits(&self) -> &str {
        &self.digits
    }

    /// The base of the digits.
    pub fn radix(&self) -> Radix {
        self.radix
    }

    /// Whether it has no `x` and no `z`, which a simulator writes for an undefined or undriven bit.
    pub fn is_known(&self) -> bool {
        !self.digits.contains(is_unknown)
    }

    /// The bits that its digits stand for, leading zeros included. A decimal word does not tell.
    pub fn written_width(&self) -> Option<usize> {
        Some(self.radix.bits_a_digit()? * self.digits.len())
    }

    /// The word as `width` bits, with its top bit first.
    ///
    /// # Errors
    /// If it has an `x` or a `z`, or does not fit.
    pub fn bits(&self, width: usize) -> Result<BitBuffer, FormatError> {
        if !(1..=MAX_WIDTH).contains(&width) {
            return Err(self.error(format!("a word has 1 to {MAX_WIDTH} bits, not {width}")));
        }
        self.require_known()?;
        let Some(bits_a_digit) = self.radix.bits_a_digit() else {
            return self.decimal_bits(width);
        };
        let mut bits = BitBuffer::repeat(false, width);
        let values = self.digits.chars().rev().filter_map(|digit| digit.to_digit(16));
        for (index, value) in values.enumerate() {
            for bit in (0..bits_a_digit).filter(|bit| value >> bit & 1 == 1) {
                let from_bottom = index * bits_a_digit + bit;
                if from_bottom >= width {
                    return Err(self.too_wide(width));
                }
                bits.set(width - 1 - from_bottom, true);
            }
        }
        Ok(bits)
    }

    /// The word as a two's complement number of `width` bits, up to 64. Its sign may be repeated
    /// in the digits' spare bits, so `32` and `f2` are both -14 in 6 bits.
    ///
    /// # Errors
    /// If it has an `x` or a `z`, or does not fit.
    pub fn signed(&self, width: usize) -> Result<i64, FormatError> {
        if !(1..=64).contains(&width) {
            return Err(self.error(format!("a number has 1 to 64 bits, not {width}")));
        }
        let value = self.value(width)?;
        let half = 1i128 << (width - 1);
        let beyond_digits = self.written_width().filter(|&bits| bits < 127).map(|bits| 1 << bits);
        match beyond_digits {
            _ if (-half..half).contains(&value) => Ok(value as i64),
            _ if (half..2 * half).contains(&value) => Ok((value - 2 * half) as i64),
            Some(beyond) if (-half..0).contains(&(value - beyond)) => Ok((value - beyond) as i64),
            _ => Err(self.too_wide(width)),
        }
    }

    pub(crate) fn error(&self, cause: impl Into<String>) -> FormatError {
        FormatError::at(self.line, cause)
    }

    fn value(&self, width: usize) -> Result<i128, FormatError> {
        self.require_known()?;
        i128::from_str_radix(&self.digits, self.radix as u32).map_err(|_| self.too_wide(width))
    }

    fn decimal_bits(&self, width: usize) -> Result<BitBuffer, FormatError> {
        let value = self.value(width)?;
        let bit = |position: usize| value >> position.min(127) & 1 == 1;
        let is_negative = value < 0;
        // What lies above the word may only repeat the sign, which a negative word must hold.
        let first_spare = width - usize::from(is_negative);
        if (first_spare..128).any(|position| bit(position) != is_negative) {
            return Err(self.too_wide(width));
        }
        Ok((0..width).rev().map(bit).collect())
    }

    fn require_known(&self) -> Result<(), FormatError> {
        if self.is_known() {
            return Ok(());
        }
        Err(self.error(format!("the word {} has an x or a z", quoted(&self.digits))))
    }

    fn too_wide(&self, width: usize) -> FormatError {
        self.error(format!("the word {} does not fit {width} bits", quoted(&self.digits)))
    }
}

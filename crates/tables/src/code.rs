//! Naming a code by its length and rate.

use core::{fmt, str::FromStr};

use crate::matrices::{self, BlockRow, COLUMNS};

/// A length or a rate that the standard does not define.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CodeError {
    /// The length is none of the three.
    #[error("no Wi-Fi code has length {0}: the lengths are 648, 1296 and 1944")]
    Length(usize),
    /// The rate is none of the four.
    #[error("no Wi-Fi code has that rate: the rates are 1/2, 2/3, 3/4 and 5/6")]
    Rate,
    /// The rate 4/5, a misprint in some descriptions of the standard.
    #[error("802.11 has no rate 4/5: its fourth rate is 5/6, which some sources misprint")]
    FourFifths,
}

/// The number of bits in a codeword.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum BlockLength {
    /// 648 bits, Z = 27.
    N648,
    /// 1296 bits, Z = 54.
    N1296,
    /// 1944 bits, Z = 81.
    N1944,
}

impl BlockLength {
    /// The length in bits.
    pub const fn bits(self) -> usize {
        648 * (self as usize + 1)
    }
}

impl TryFrom<usize> for BlockLength {
    type Error = CodeError;

    fn try_from(bits: usize) -> Result<Self, CodeError> {
        match bits {
            648 => Ok(Self::N648),
            1296 => Ok(Self::N1296),
            1944 => Ok(Self::N1944),
            _ => Err(CodeError::Length(bits)),
        }
    }
}

/// The share of a codeword that is information.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Rate {
    /// Rate 1/2.
    R1_2,
    /// Rate 2/3.
    R2_3,
    /// Rate 3/4.
    R3_4,
    /// Rate 5/6.
    R5_6,
}

impl Rate {
    /// The rate `numerator / denominator`, in lowest terms.
    ///
    /// # Errors
    ///
    /// If it is none of the four rates.
    pub const fn from_fraction(numerator: usize, denominator: usize) -> Result<Self, CodeError> {
        match (numerator, denominator) {
            (1, 2) => Ok(Self::R1_2),
            (2, 3) => Ok(Self::R2_3),
            (3, 4) => Ok(Self::R3_4),
            (5, 6) => Ok(Self::R5_6),
            (4, 5) => Err(CodeError::FourFifths),
            _ => Err(CodeError::Rate),
        }
    }

    /// The p of p/q.
    pub const fn numerator(self) -> usize {
        self.denominator() - 1
    }

    /// The q of p/q.
    pub const fn denominator(self) -> usize {
        match self {
            Self::R1_2 => 2,
            Self::R2_3 => 3,
            Self::R3_4 => 4,
            Self::R5_6 => 6,
        }
    }
}

impl FromStr for Rate {
    type Err = CodeError;

    /// Reads a fraction such as `3/4`.
    fn from_str(text: &str) -> Result<Self, CodeError> {
        let number = |part: &str| part.trim().parse().map_err(|_| CodeError::Rate);
        let (numerator, denominator) = text.split_once('/').ok_or(CodeError::Rate)?;
        Self::from_fraction(number(numerator)?, number(denominator)?)
    }
}

impl fmt::Display for Rate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.numerator(), self.denominator())
    }
}

/// One of the 12 codes. A codeword is `k` information bits and then `n - k` parity bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Code {
    length: BlockLength,
    rate: Rate,
}

impl Code {
    /// Every code, by length and then by rate.
    pub const ALL: &[Code] = &{
        let lengths = [BlockLength::N648, BlockLength::N1296, BlockLength::N1944];
        let rates = [Rate::R1_2, Rate::R2_3, Rate::R3_4, Rate::R5_6];
        let mut all = [Code::new(lengths[0], rates[0]); 12];
        let mut index = 0;
        while index < all.len() {
            all[index] = Code::new(lengths[index / 4], rates[index % 4]);
            index += 1;
        }
        all
    };

    /// The code of this length and rate.
    pub const fn new(length: BlockLength, rate: Rate) -> Self {
        Self { length, rate }
    }

    /// The code with `n` bits and a rate written as in `"3/4"`.
    ///
    /// ```
    /// let code = wifi_ldpc::Code::find(1296, "3/4")?;
    /// assert_eq!((code.k(), code.z()), (972, 54));
    /// # Ok::<(), wifi_ldpc::CodeError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If none of the 12 codes has that length, or that rate.
    pub fn find(n: usize, rate: &str) -> Result<Self, CodeError> {
        Ok(Self::new(n.try_into()?, rate.parse()?))
    }

    /// Its index in [`ALL`](Self::ALL), for tables that have an entry for each code.
    #[doc(hidden)]
    pub const fn index(self) -> usize {
        4 * self.length as usize + self.rate as usize
    }

    /// The codeword length.
    pub const fn length(self) -> BlockLength {
        self.length
    }

    /// The code rate.
    pub const fn rate(self) -> Rate {
        self.rate
    }

    /// Bits in a codeword.
    pub const fn n(self) -> usize {
        self.length.bits()
    }

    /// Information bits in a codeword.
    pub const fn k(self) -> usize {
        self.n() - self.m()
    }

    /// Parity bits in a codeword, which is also the number of checks.
    pub const fn m(self) -> usize {
        self.n() / self.rate.denominator()
    }

    /// The side of each block of the parity-check matrix.
    pub const fn z(self) -> usize {
        self.n() / COLUMNS
    }

    /// Bytes that hold one packed payload.
    pub const fn payload_bytes(self) -> usize {
        self.k().div_ceil(8)
    }

    /// Bytes that hold one packed codeword.
    pub const fn codeword_bytes(self) -> usize {
        self.n() / 8
    }

    /// The base matrix. An entry `s` in block row `i` and block column `j` puts bit
    /// `j*Z + (r + s) % Z` in check `i*Z + r`. An entry of -1 is an all-zero block.
    pub const fn base_matrix(self) -> &'static [BlockRow] {
        use {BlockLength::*, Rate::*};
        match (self.length, self.rate) {
            (N648, R1_2) => matrices::N648_R12,
            (N648, R2_3) => matrices::N648_R23,
            (N648, R3_4) => matrices::N648_R34,
            (N648, R5_6) => matrices::N648_R56,
            (N1296, R1_2) => matrices::N1296_R12,
            (N1296, R2_3) => matrices::N1296_R23,
            (N1296, R3_4) => matrices::N1296_R34,
            (N1296, R5_6) => matrices::N1296_R56,
            (N1944, R1_2) => matrices::N1944_R12,
            (N1944, R2_3) => matrices::N1944_R23,
            (N1944, R3_4) => matrices::N1944_R34,
            (N1944, R5_6) => matrices::N1944_R56,
        }
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} rate {}", self.n(), self.rate)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dimensions_are_the_standards() {
        let expected = [324, 432, 486, 540, 648, 864, 972, 1080, 972, 1296, 1458, 1620];
        for (code, k) in Code::ALL.iter().zip(expected) {
            assert_eq!(code.k(), k);
            assert_eq!(code.base_matrix().len() * code.z(), code.m());
        }
    }

    #[test]
    fn unknown_codes_are_named() {
        assert_eq!(Code::find(648, "4/5"), Err(CodeError::FourFifths));
        assert_eq!(Code::find(648, "7/8"), Err(CodeError::Rate));
        assert_eq!(Code::find(648, "half"), Err(CodeError::Rate));
        assert_eq!(Code::find(672, "1/2"), Err(CodeError::Length(672)));
    }

    #[test]
    fn circulating_errata_are_absent() {
        assert_eq!(Code::find(648, "1/2").unwrap().base_matrix()[10][4], 23);
        assert_eq!(Code::find(1296, "2/3").unwrap().base_matrix()[3][10], 22);
    }
}

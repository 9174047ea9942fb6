//! Naming the codes of 802.11bn and 802.11ad.

use core::fmt;

use crate::{matrices_672, matrices_3888};

/// A length and a rate that name no [`QcCode`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum UnknownQcCode {
    /// The length is neither of the two.
    #[error("no 802.11bn or 802.11ad code has length {0}: the lengths are 3888 and 672")]
    Length(usize),
    /// No code of this length has the rate.
    #[error("no code of length {n} has that rate: its rates are {rates}")]
    Rate {
        /// The length asked for.
        n: usize,
        /// The rates that it has.
        rates: &'static str,
    },
}

/// A Wi-Fi code beyond the 12 of [`Code`](crate::Code): one of the four of 802.11bn (Wi-Fi 8),
/// whose tables come from a draft, or of the four of 802.11ad.
///
/// A codeword is `k` information bits and then `n - k` parity bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum QcCode {
    /// 802.11bn: 3888 bits at rate 1/2.
    N3888R12,
    /// 802.11bn: 3888 bits at rate 2/3.
    N3888R23,
    /// 802.11bn: 3888 bits at rate 3/4.
    N3888R34,
    /// 802.11bn: 3888 bits at rate 5/6.
    N3888R56,
    /// 802.11ad: 672 bits at rate 1/2.
    N672R12,
    /// 802.11ad: 672 bits at rate 5/8.
    N672R58,
    /// 802.11ad: 672 bits at rate 3/4.
    N672R34,
    /// 802.11ad: 672 bits at rate 13/16.
    N672R1316,
}

impl QcCode {
    /// Every code of this type. A later release may add to it.
    pub const ALL: &[Self] = &[
        Self::N3888R12,
        Self::N3888R23,
        Self::N3888R34,
        Self::N3888R56,
        Self::N672R12,
        Self::N672R58,
        Self::N672R34,
        Self::N672R1316,
    ];

    /// The code with `n` bits and a rate written as in `"13/16"`.
    ///
    /// ```
    /// let code = wifi_ldpc::qc::QcCode::find(672, "13/16")?;
    /// assert_eq!((code.k(), code.z()), (546, 42));
    /// # Ok::<(), wifi_ldpc::qc::UnknownQcCode>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If no code has that length, or none of that length has that rate.
    pub fn find(n: usize, rate: &str) -> Result<Self, UnknownQcCode> {
        let rates = match n {
            3888 => "1/2, 2/3, 3/4 and 5/6",
            672 => "1/2, 5/8, 3/4 and 13/16",
            _ => return Err(UnknownQcCode::Length(n)),
        };
        let fraction = parse_fraction(rate);
        let found = Self::ALL.iter().find(|code| code.n() == n && Some(code.rate()) == fraction);
        found.copied().ok_or(UnknownQcCode::Rate { n, rates })
    }

    /// The code rate's numerator and denominator, in lowest terms.
    pub const fn rate(self) -> (usize, usize) {
        match self {
            Self::N3888R12 | Self::N672R12 => (1, 2),
            Self::N672R58 => (5, 8),
            Self::N3888R23 => (2, 3),
            Self::N3888R34 | Self::N672R34 => (3, 4),
            Self::N672R1316 => (13, 16),
            Self::N3888R56 => (5, 6),
        }
    }

    const fn is_802_11bn(self) -> bool {
        match self {
            Self::N3888R12 | Self::N3888R23 | Self::N3888R34 | Self::N3888R56 => true,
            Self::N672R12 | Self::N672R58 | Self::N672R34 | Self::N672R1316 => false,
        }
    }

    /// The side of each block of the parity-check matrix.
    pub const fn z(self) -> usize {
        if self.is_802_11bn() { 81 } else { 42 }
    }

    /// The columns of the base matrix.
    pub const fn block_columns(self) -> usize {
        if self.is_802_11bn() { 48 } else { 16 }
    }

    /// Bits in a codeword.
    pub const fn n(self) -> usize {
        self.block_columns() * self.z()
    }

    /// Information bits in a codeword.
    pub const fn k(self) -> usize {
        let (numerator, denominator) = self.rate();
        self.n() / denominator * numerator
    }

    /// Parity bits in a codeword, which is also the number of checks.
    pub const fn m(self) -> usize {
        self.n() - self.k()
    }

    /// Bytes that hold one packed payload.
    pub const fn payload_bytes(self) -> usize {
        self.k().div_ceil(8)
    }

    /// Bytes that hold one packed codeword.
    pub const fn codeword_bytes(self) -> usize {
        self.n().div_ceil(8)
    }

    /// The base matrix, row after row. Its entries mean what those of
    /// [`Code::base_matrix`](crate::Code::base_matrix) do.
    pub const fn shifts(self) -> &'static [i8] {
        match self {
            Self::N3888R12 => matrices_3888::N3888_R12.as_flattened(),
            Self::N3888R23 => matrices_3888::N3888_R23.as_flattened(),
            Self::N3888R34 => matrices_3888::N3888_R34.as_flattened(),
            Self::N3888R56 => matrices_3888::N3888_R56.as_flattened(),
            Self::N672R12 => matrices_672::N672_R12.as_flattened(),
            Self::N672R58 => matrices_672::N672_R58.as_flattened(),
            Self::N672R34 => matrices_672::N672_R34.as_flattened(),
            Self::N672R1316 => matrices_672::N672_R1316.as_flattened(),
        }
    }
}

fn parse_fraction(text: &str) -> Option<(usize, usize)> {
    let (numerator, denominator) = text.split_once('/')?;
    Some((numerator.trim().parse().ok()?, denominator.trim().parse().ok()?))
}

impl fmt::Display for QcCode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (numerator, denominator) = self.rate();
        write!(f, "{} rate {numerator}/{denominator}", self.n())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dimensions_are_the_standards() {
        let expected = [1944, 2592, 2916, 3240, 336, 420, 504, 546];
        for (code, k) in QcCode::ALL.iter().zip(expected) {
            assert_eq!(code.k(), k);
            assert_eq!(code.shifts().len() / code.block_columns() * code.z(), code.m());
        }
    }

    #[test]
    fn unknown_codes_are_named() {
        assert_eq!(QcCode::find(3888, " 5 / 6"), Ok(QcCode::N3888R56));
        assert_eq!(QcCode::find(648, "1/2"), Err(UnknownQcCode::Length(648)));
        assert!(matches!(QcCode::find(672, "5/6"), Err(UnknownQcCode::Rate { n: 672, .. })));
    }
}

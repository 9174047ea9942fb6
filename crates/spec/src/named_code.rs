//! The codes that a length and a rate name.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};
use wifi_ldpc::qc::{QcCode, UnknownQcCode};
use wifi_ldpc::{BlockLength, Code, CodeError, LiftedMatrix, Rate};

use crate::{SpecError, invalid};

/// The rate of a named code, such as 3/4.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct CodeRate {
    numerator: usize,
    denominator: usize,
}

crate::serde_as_text!(CodeRate);

impl CodeRate {
    /// The 3 of 3/4.
    pub const fn numerator(self) -> usize {
        self.numerator
    }

    /// The 4 of 3/4.
    pub const fn denominator(self) -> usize {
        self.denominator
    }

    /// The rate as a number.
    pub fn to_f64(self) -> f64 {
        self.numerator as f64 / self.denominator as f64
    }
}

impl From<Rate> for CodeRate {
    fn from(rate: Rate) -> Self {
        Self { numerator: rate.numerator(), denominator: rate.denominator() }
    }
}

impl TryFrom<CodeRate> for Rate {
    type Error = CodeError;

    fn try_from(rate: CodeRate) -> Result<Self, CodeError> {
        Self::from_fraction(rate.numerator, rate.denominator)
    }
}

impl FromStr for CodeRate {
    type Err = SpecError;

    /// Reads a rate that some named code has.
    fn from_str(text: &str) -> Result<Self, SpecError> {
        if let Ok(code) = QcCode::find(672, text) {
            return Ok(NamedCode::Qc(code).rate());
        }
        match text.parse::<Rate>() {
            Err(error @ CodeError::Rate) => {
                invalid(format!("{error}, and 802.11ad adds 5/8 and 13/16"))
            }
            other => Ok(other?.into()),
        }
    }
}

impl fmt::Display for CodeRate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{}/{}", self.numerator, self.denominator))
    }
}

/// A code that a standard defines. Its JSON is `{"n": 648, "rate": "1/2"}`.
///
/// ```
/// use wifi_ldpc_spec::NamedCode;
///
/// let code = NamedCode::new(1944, "5/6".parse()?)?;
/// assert_eq!((code.k(), code.z()), (1620, 81));
/// # Ok::<(), wifi_ldpc_spec::SpecError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(try_from = "LengthAndRate", into = "LengthAndRate")]
pub enum NamedCode {
    /// One of the 12 of 802.11n, ac, ax and be.
    Wifi(Code),
    /// One of those of 802.11bn and 802.11ad.
    Qc(QcCode),
}

impl NamedCode {
    /// The code with this length and rate.
    ///
    /// # Errors
    /// If there is none.
    pub fn new(n: usize, rate: CodeRate) -> Result<Self, SpecError> {
        Self::check_length(n)?;
        match QcCode::find(n, &rate.to_string()) {
            Ok(code) => Ok(Self::Qc(code)),
            Err(UnknownQcCode::Length(_)) => match Rate::try_from(rate) {
                Ok(rate) => Ok(Self::Wifi(Code::new(n.try_into()?, rate))),
                Err(_) => invalid(format!("rate {rate} is only for length 672, not for {n}")),
            },
            Err(error) => invalid(error.to_string()),
        }
    }

    /// Every named code, [`the_twelve`](Self::the_twelve) first.
    pub fn all() -> impl Iterator<Item = Self> {
        Self::the_twelve().chain(QcCode::ALL.iter().copied().map(Self::Qc))
    }

    /// The codes of 802.11n, ac, ax and be.
    pub fn the_twelve() -> impl Iterator<Item = Self> {
        Code::ALL.iter().copied().map(Self::Wifi)
    }

    /// Checks a length by itself.
    ///
    /// # Errors
    /// If no named code has it.
    pub fn check_length(n: usize) -> Result<(), SpecError> {
        match BlockLength::try_from(n) {
            Err(error) if QcCode::ALL.iter().all(|code| code.n() != n) => {
                invalid(format!("{error}, with 3888 in 802.11bn and 672 in 802.11ad"))
            }
            _ => Ok(()),
        }
    }

    /// The code as one of the 12 that packets use.
    ///
    /// # Errors
    /// If it is another.
    pub fn wifi(self) -> Result<Code, SpecError> {
        match self {
            Self::Wifi(code) => Ok(code),
            Self::Qc(_) => {
                invalid(format!("this takes only the lengths 648, 1296 and 1944, not {self}"))
            }
        }
    }

    /// Bits in a codeword.
    pub fn n(self) -> usize {
        self.matrix().column_count()
    }

    /// Information bits in a codeword.
    pub fn k(self) -> usize {
        self.n() * self.rate().numerator / self.rate().denominator
    }

    /// The rate.
    pub fn rate(self) -> CodeRate {
        match self {
            Self::Wifi(code) => code.rate().into(),
            Self::Qc(code) => {
                let (numerator, denominator) = code.rate();
                CodeRate { numerator, denominator }
            }
        }
    }

    /// The side of a block of H.
    pub fn z(self) -> usize {
        self.matrix().z()
    }

    /// H.
    pub fn matrix(self) -> LiftedMatrix<'static> {
        match self {
            Self::Wifi(code) => LiftedMatrix::of(code),
            Self::Qc(code) => LiftedMatrix::of_qc(code),
        }
    }
}

impl From<Code> for NamedCode {
    fn from(code: Code) -> Self {
        Self::Wifi(code)
    }
}

impl fmt::Display for NamedCode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} rate {}", self.n(), self.rate())
    }
}

/// A named code as JSON has it.
#[derive(Serialize, Deserialize)]
struct LengthAndRate {
    n: usize,
    rate: CodeRate,
}

impl From<NamedCode> for LengthAndRate {
    fn from(code: NamedCode) -> Self {
        Self { n: code.n(), rate: code.rate() }
    }
}

impl TryFrom<LengthAndRate> for NamedCode {
    type Error = SpecError;

    fn try_from(name: LengthAndRate) -> Result<Self, SpecError> {
        Self::new(name.n, name.rate)
    }
}

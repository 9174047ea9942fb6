//! The names of formats.

use clap::ValueEnum;
use wifi_ldpc_formats::bits::{BitFormat, BitOrder};
use wifi_ldpc_formats::llrs::LlrOutput;

/// The formats that an option such as `--to` takes.
pub(crate) trait NamedFormat: Sized {
    fn named(name: &str) -> Option<Self>;
}

impl<T: ValueEnum> NamedFormat for T {
    fn named(name: &str) -> Option<Self> {
        T::from_str(name, false).ok()
    }
}

/// A format in which bits can be written, and read.
#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum BitFormatArg {
    Hex,
    Bits,
    Bin,
    Unpacked,
}

impl BitFormatArg {
    pub(crate) fn is_text(self) -> bool {
        BitFormat::from(self).is_text()
    }
}

impl From<BitFormatArg> for BitFormat {
    fn from(format: BitFormatArg) -> Self {
        match format {
            BitFormatArg::Hex => Self::Hex,
            BitFormatArg::Bits => Self::Bits,
            BitFormatArg::Bin => Self::Bin,
            BitFormatArg::Unpacked => Self::Unpacked,
        }
    }
}

/// A format in which bits can be read.
#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum BitInputArg {
    Hex,
    Bits,
    Bin,
    Unpacked,
    Memh,
    Memb,
}

/// A format in which constellation points can be written.
#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum PointFormat {
    Cf32,
    Ci16,
    Npy,
}

/// A format in which LLRs can be written.
#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum LlrFormatArg {
    Llr,
    F32,
    F64,
    I8,
    Npy,
}

impl From<LlrFormatArg> for LlrOutput {
    fn from(format: LlrFormatArg) -> Self {
        match format {
            LlrFormatArg::Llr => Self::Text,
            LlrFormatArg::F32 => Self::F32,
            LlrFormatArg::F64 => Self::F64,
            LlrFormatArg::I8 => Self::I8,
            LlrFormatArg::Npy => Self::Npy,
        }
    }
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum BitOrderArg {
    Msb,
    Lsb,
}

impl From<BitOrderArg> for BitOrder {
    fn from(order: BitOrderArg) -> Self {
        [Self::Msb, Self::Lsb][order as usize]
    }
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum LlrSign {
    PositiveIsZero,
    PositiveIsOne,
}

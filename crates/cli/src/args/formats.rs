//! The names of formats.

use clap::ValueEnum;
use wifi_ldpc_formats::bits::{BitFormat, BitOrder};
use wifi_ldpc_formats::llrs::LlrFormat;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum BitFormatArg {
    Hex,
    Bits,
    Bin,
}

impl From<BitFormatArg> for BitFormat {
    fn from(format: BitFormatArg) -> Self {
        [Self::Hex, Self::Bits, Self::Bin][format as usize]
    }
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum LlrFormatArg {
    Llr,
    F32,
    I8,
    Npy,
}

impl From<LlrFormatArg> for LlrFormat {
    fn from(format: LlrFormatArg) -> Self {
        [Self::Text, Self::F32, Self::I8, Self::Npy][format as usize]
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

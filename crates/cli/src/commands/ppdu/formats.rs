//! The formats that packets have beside those of bits.

use clap::ValueEnum;
use clap::builder::{PossibleValuesParser, TypedValueParser};

use crate::args::NamedFormat;

/// Frames in a file.
#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum FrameFormat {
    Pcap,
}

/// A format of bits, or another that the same option takes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum BitsOr<Bits, Other> {
    Bits(Bits),
    Other(Other),
}

impl<Bits, Other> BitsOr<Bits, Other>
where
    Bits: ValueEnum + Send + Sync + 'static,
    Other: ValueEnum + Send + Sync + 'static,
{
    pub(super) fn other(self) -> Option<Other> {
        match self {
            Self::Bits(_) => None,
            Self::Other(format) => Some(format),
        }
    }

    /// Takes the names of both.
    pub(super) fn parser() -> impl TypedValueParser<Value = Self> {
        let of_bits = Bits::value_variants().iter().filter_map(Bits::to_possible_value);
        let others = Other::value_variants().iter().filter_map(Other::to_possible_value);
        let names = PossibleValuesParser::new(of_bits.chain(others));
        names.try_map(|name| Self::named(&name).ok_or("this is no format"))
    }
}

impl<Bits: ValueEnum, Other: ValueEnum> NamedFormat for BitsOr<Bits, Other> {
    fn named(name: &str) -> Option<Self> {
        Bits::named(name).map(Self::Bits).or_else(|| Other::named(name).map(Self::Other))
    }
}

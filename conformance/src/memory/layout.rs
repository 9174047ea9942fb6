//! How values are packed into words, and the header in which a file says so.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};
use wifi_ldpc_spec::PacketSpec;

use crate::{VectorDecoder, VectorError};

/// The most values in a word. Verilog need not have vectors of more than 65,536 bits.
const MAX_LANES: usize = 4096;

/// How many values a word holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bus {
    /// A block of the code.
    Z,
    /// So many.
    Lanes(usize),
}

wifi_ldpc_spec::serde_as_text!(Bus);

impl FromStr for Bus {
    type Err = VectorError;

    fn from_str(text: &str) -> Result<Self, VectorError> {
        match text.parse() {
            Ok(lanes @ 1..=MAX_LANES) => Ok(Self::Lanes(lanes)),
            _ if text.eq_ignore_ascii_case("z") => Ok(Self::Z),
            _ => Err(VectorError(format!("a bus has z lanes, or from 1 to {MAX_LANES}"))),
        }
    }
}

impl fmt::Display for Bus {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Z => f.write_str("z"),
            Self::Lanes(lanes) => lanes.fmt(f),
        }
    }
}

/// Which end of a word has its first value.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum BitOrder {
    /// The top.
    #[default]
    Msb,
    /// The bottom.
    Lsb,
}

/// How values are packed into words.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Layout {
    /// Without one, a payload or a codeword is one word, and any other value has a word to itself.
    pub bus: Option<Bus>,
    /// Where a word starts.
    pub bit_order: BitOrder,
}

/// How one field of one vector lies in its file. It starts a word, and its last may have spare lanes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Packing {
    pub(super) count: usize,
    pub(super) value_bits: usize,
    pub(super) lanes: usize,
    bit_order: BitOrder,
}

impl Layout {
    /// For `count` values of the field `name`, in a code with blocks of `z`.
    pub(super) fn packing(&self, name: &str, count: usize, value_bits: usize, z: usize) -> Packing {
        let lanes = match (name, self.bus) {
            ("status" | "seed", _) => 1,
            (_, Some(Bus::Z)) => z,
            (_, Some(Bus::Lanes(lanes))) => lanes.max(1),
            ("payload" | "codeword", None) => count,
            (_, None) => 1,
        };
        Packing { count, value_bits, lanes, bit_order: self.bit_order }
    }
}

impl Packing {
    pub(super) fn words(&self) -> usize {
        self.count.div_ceil(self.lanes)
    }

    pub(super) fn word_bits(&self) -> usize {
        self.lanes * self.value_bits
    }

    /// Where in its word a lane has its lowest bit, counted from the word's lowest.
    pub(super) fn lowest_bit(&self, lane: usize) -> usize {
        match self.bit_order {
            BitOrder::Msb => (self.lanes - 1 - lane) * self.value_bits,
            BitOrder::Lsb => lane * self.value_bits,
        }
    }
}

impl fmt::Display for Packing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.words() {
            1 => f.write_str("one word")?,
            words => write!(f, "{words} words")?,
        }
        match self.word_bits() {
            1 => f.write_str(" of 1 bit"),
            bits => write!(f, " of {bits} bits"),
        }
    }
}

/// What starts a header's line.
pub(super) const HEADER_START: &str = "// wifi-ldpc ";

/// What a set's file names do not say. Version 1 has no header, and the defaults hold.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Header {
    pub(super) version: u32,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) bus: Option<Bus>,
    #[serde(default)]
    pub(super) bit_order: BitOrder,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) decoder: Option<VectorDecoder>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) packet: Option<PacketSpec>,
}

impl Header {
    pub(super) fn layout(&self) -> Layout {
        Layout { bus: self.bus, bit_order: self.bit_order }
    }

    pub(super) fn from_json(text: &str) -> Result<Self, VectorError> {
        crate::json::check_version(text)?;
        Ok(serde_json::from_str(text)?)
    }
}

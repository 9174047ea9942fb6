//! The names of 802.11's constellations.

use std::{fmt, str::FromStr};

use wifi_ldpc::ppdu::Format;
use wifi_ldpc::symbols::Constellation;

use crate::{SpecError, invalid};

const NAMES: [&str; 7] = ["bpsk", "qpsk", "16qam", "64qam", "256qam", "1024qam", "4096qam"];

/// A constellation, from BPSK to 4096-QAM.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Modulation(usize);

wifi_ldpc_spec::serde_as_text!(Modulation);

impl Modulation {
    /// One bit a symbol.
    pub const BPSK: Self = Self(0);

    /// The constellation of an MCS, or BPSK for HT's unequal modulations.
    pub fn of_mcs(format: Format, mcs: u8) -> Self {
        let index = if format == Format::Ht && mcs < 32 { mcs % 8 } else { mcs };
        Self(
            [0, 1, 1, 2, 2, 3, 3, 3, 4, 4, 5, 5, 6, 6]
                .get(usize::from(index))
                .copied()
                .unwrap_or(0),
        )
    }

    pub(crate) fn constellation(self) -> Constellation {
        Constellation::with_bits(2 * self.0).unwrap_or(Constellation::BPSK)
    }
}

impl fmt::Display for Modulation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(NAMES[self.0])
    }
}

impl FromStr for Modulation {
    type Err = SpecError;

    /// Reads `bpsk`, `qpsk`, or `16qam` to `4096qam`, also spelled `16-QAM` or `qam16`.
    fn from_str(text: &str) -> Result<Self, SpecError> {
        let text = text.to_lowercase().replace('-', "");
        let text = text.strip_prefix("qam").map_or(text.clone(), |size| format!("{size}qam"));
        match NAMES.iter().position(|name| *name == text) {
            Some(index) => Ok(Self(index)),
            None => invalid(format!("the modulations are {}", NAMES.join(", "))),
        }
    }
}

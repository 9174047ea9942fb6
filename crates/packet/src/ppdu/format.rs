//! The four packet formats.

use core::fmt;

/// In every format, the SERVICE field comes before the PSDU.
pub(crate) const SERVICE_BITS: usize = 16;

/// The amendment whose rules a packet follows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// 802.11n.
    #[default]
    Ht,
    /// 802.11ac.
    Vht,
    /// 802.11ax.
    He,
    /// 802.11be.
    Eht,
}

impl Format {
    /// The most octets that [`Plan::new`](crate::ppdu::Plan::new) takes: the PSDU of HT, and the
    /// APEP_LENGTH of the later formats. Padding can make their
    /// [`psdu_length`](crate::ppdu::Plan::psdu_length) longer, by less than the data of one symbol, or
    /// of two with STBC.
    pub const fn max_length(self) -> usize {
        match self {
            Self::Ht => 65_535,
            Self::Vht => 4_692_480,
            Self::He => 6_500_631,
            Self::Eht => 15_523_200,
        }
    }

    /// Whether the last symbol is filled in quarters.
    pub(crate) const fn pads_in_quarters(self) -> bool {
        matches!(self, Self::He | Self::Eht)
    }

    /// The format with this name, or the one that this amendment added.
    pub(crate) fn named(name: &str) -> Option<Self> {
        let letters = name.strip_prefix("802.11").or(name.strip_prefix("11")).unwrap_or(name);
        let amendments = [(Self::Ht, "n"), (Self::Vht, "ac"), (Self::He, "ax"), (Self::Eht, "be")];
        for (format, amendment) in amendments {
            if format.name().eq_ignore_ascii_case(name) || amendment.eq_ignore_ascii_case(letters) {
                return Some(format);
            }
        }
        None
    }

    const fn name(self) -> &'static str {
        match self {
            Self::Ht => "HT",
            Self::Vht => "VHT",
            Self::He => "HE",
            Self::Eht => "EHT",
        }
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

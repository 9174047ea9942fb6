//! Channel widths and resource units, and the tones that each has.

use core::{fmt, str::FromStr};

use crate::ppdu::error::PpduError;
use crate::ppdu::format::Format;

/// The part of the spectrum that a user's data fills.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Width {
    /// A whole channel: 20, 40, 80, 160 (or 80+80) or 320 MHz.
    Mhz(u16),
    /// An HE or EHT resource unit, by all its tones: 484+242 is 726, and 2x996 is 1992.
    Ru(u16),
}

/// Data tones that the tone mapper spreads together: at most 80 MHz of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Block {
    pub(crate) tones: u16,
    /// D_TM without DCM and with it.
    pub(crate) distance: [u16; 2],
}

/// The data tones of a channel or a resource unit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Tones {
    pub(crate) blocks: &'static [Block],
    /// N_SD,short without DCM and with it, for HE and EHT.
    pub(crate) short: [u16; 2],
}

impl Tones {
    /// N_SD, before DCM halves it.
    pub(crate) fn count(self) -> usize {
        self.blocks.iter().map(|block| usize::from(block.tones)).sum()
    }
}

const fn block(tones: u16, distance: u16, with_dcm: u16) -> Block {
    Block { tones, distance: [distance, with_dcm] }
}

const B484: Block = block(468, 12, 9);
const B726: Block = block(702, 18, 9);
const B996: Block = block(980, 20, 14);

/// All tones, the name, the blocks and N_SD,short. HE has those up to 2x996 with no plus sign.
const RESOURCE_UNITS: &[(u16, &str, &[Block], [u16; 2])] = &[
    (26, "26", &[block(24, 1, 1)], [6, 2]),
    (52, "52", &[block(48, 3, 1)], [12, 6]),
    (78, "52+26", &[block(72, 4, 3)], [18, 8]),
    (106, "106", &[block(102, 6, 3)], [24, 12]),
    (132, "106+26", &[block(126, 6, 3)], [30, 14]),
    (242, "242", &[block(234, 9, 9)], [60, 30]),
    (484, "484", &[B484], [120, 60]),
    (726, "484+242", &[B726], [180, 90]),
    (996, "996", &[B996], [240, 120]),
    (1480, "996+484", &[B996, B484], [360, 180]),
    (1722, "996+484+242", &[B996, B726], [420, 210]),
    (1992, "2x996", &[B996; 2], [492, 246]),
    (2476, "2x996+484", &[B996, B996, B484], [612, 306]),
    (2988, "3x996", &[B996; 3], [732, 366]),
    (3472, "3x996+484", &[B996, B996, B996, B484], [852, 426]),
    (3984, "4x996", &[B996; 4], [984, 492]),
];

/// Each channel width, and the resource unit that fills it.
const CHANNELS: [(u16, u16); 5] = [(20, 242), (40, 484), (80, 996), (160, 1992), (320, 3984)];

/// HT MCS 32 sends the same 48 tones in both halves of 40 MHz.
pub(crate) const HT_DUPLICATE: Tones = Tones { blocks: &[block(48, 1, 1)], short: [0; 2] };

impl Width {
    /// The resource unit that it names or fills, or 0.
    pub(crate) fn resource_unit(self) -> u16 {
        match self {
            Self::Ru(tones) => tones,
            Self::Mhz(mhz) => {
                CHANNELS.iter().find(|channel| channel.0 == mhz).map_or(0, |channel| channel.1)
            }
        }
    }

    /// The width in MHz of the channel that it names or fills.
    pub(crate) fn channel_mhz(self) -> Option<u16> {
        let unit = self.resource_unit();
        CHANNELS.iter().find(|channel| channel.1 == unit).map(|channel| channel.0)
    }

    pub(crate) fn tones(self, format: Format) -> Result<Tones, PpduError> {
        let channel = |blocks| Ok(Tones { blocks, short: [0; 2] });
        match (format, self) {
            (Format::Ht, Self::Mhz(20)) => channel(const { &[block(52, 1, 1)] }),
            (Format::Ht, Self::Mhz(40)) => channel(const { &[block(108, 1, 1)] }),
            (Format::Ht, _) => Err(format.no_mode("the width is 20 or 40 MHz")),
            (Format::Vht, Self::Mhz(20)) => channel(const { &[block(52, 4, 4)] }),
            (Format::Vht, Self::Mhz(40)) => channel(const { &[block(108, 6, 6)] }),
            (Format::Vht, Self::Mhz(80)) => channel(const { &[block(234, 9, 9)] }),
            (Format::Vht, Self::Mhz(160)) => channel(const { &[block(234, 9, 9); 2] }),
            (Format::Vht, _) => Err(format.no_mode("the width is 20, 40, 80 or 160 MHz")),
            _ => match RESOURCE_UNITS.iter().find(|unit| unit.0 == self.resource_unit()) {
                Some(&(tones, name, blocks, short)) if format == Format::Eht || tones <= 1992 && !name.contains('+') => {
                    Ok(Tones { blocks, short })
                }
                _ if format == Format::He => {
                    Err(format.no_mode("the width is 20 to 160 MHz, or an RU of 26, 52, 106, 242, 484, 996 or 2x996 tones"))
                }
                _ => Err(format.no_mode("the width is 20 to 320 MHz, or an RU from 26 to 4x996 tones")),
            },
        }
    }
}

impl From<u16> for Width {
    /// A whole channel of so many MHz.
    fn from(mhz: u16) -> Self {
        Self::Mhz(mhz)
    }
}

impl FromStr for Width {
    type Err = PpduError;

    /// Reads a width in MHz, such as `40`, or a resource unit, such as `242` or `2x996+484`.
    fn from_str(name: &str) -> Result<Self, PpduError> {
        let mhz = if name == "80+80" { Ok(160) } else { name.parse() };
        let channel = CHANNELS
            .iter()
            .find(|channel| Ok(channel.0) == mhz)
            .map(|channel| Self::Mhz(channel.0));
        let unit = RESOURCE_UNITS
            .iter()
            .find(|unit| unit.1.eq_ignore_ascii_case(name))
            .map(|unit| Self::Ru(unit.0));
        channel.or(unit).ok_or(PpduError::UnknownWidth)
    }
}

impl fmt::Display for Width {
    /// Writes the name that [`FromStr`] reads.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self, RESOURCE_UNITS.iter().find(|unit| Self::Ru(unit.0) == *self)) {
            (_, Some(unit)) => f.write_str(unit.1),
            (Self::Mhz(number) | Self::Ru(number), None) => number.fmt(f),
        }
    }
}

//! HT MCS 33 to 76, whose streams have different constellations.

use wifi_ldpc_tables::Rate;

const FIRST_MCS: u8 = 33;

/// How many choices of constellations there are for two, three and four streams. The MCSs go
/// through each group once at rate 1/2, and again at 3/4.
const GROUP_SIZES: [u8; 3] = [3, 7, 12];

/// The choices, group after group. Each hex digit is the bits per tone of one stream.
const CHOICES: [u16; 22] = [
    0x4200, 0x6200, 0x6400, // Two streams.
    0x4220, 0x4420, 0x6220, 0x6420, 0x6440, 0x6620, 0x6640, // Three.
    0x4222, 0x4422, 0x4442, 0x6222, 0x6422, 0x6442, 0x6444, 0x6622, 0x6642, 0x6644, 0x6662, 0x6664,
];

/// One of those MCSs.
#[derive(Clone, Copy)]
pub(crate) struct Unequal {
    pub(crate) streams: u8,
    pub(crate) rate: Rate,
    digits: u16,
}

impl Unequal {
    pub(crate) fn of(mcs: u8) -> Option<Self> {
        let mut index = mcs.checked_sub(FIRST_MCS)?;
        let mut group_start = 0;
        for (streams, size) in (2..).zip(GROUP_SIZES) {
            if index < 2 * size {
                let rate = if index < size { Rate::R1_2 } else { Rate::R3_4 };
                let digits = *CHOICES.get(usize::from(group_start + index.checked_rem(size)?))?;
                return Some(Self { streams, rate, digits });
            }
            index -= 2 * size;
            group_start += size;
        }
        None
    }

    pub(crate) fn bits_of(self, stream: u8) -> u8 {
        (self.digits >> (12 - 4 * stream) & 0xf) as u8
    }

    pub(crate) fn bits_of_all_streams(self) -> u8 {
        (0..4).map(|stream| self.bits_of(stream)).sum()
    }
}

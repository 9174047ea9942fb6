//! Where the resource units of HE and EHT lie.
//!
//! A 20 MHz subchannel has nine 26-tone units, and larger units are made of them:
//!
//! ```text
//! │ 0 │ 1 │ 2 │ 3 │ 4 │ 5 │ 6 │ 7 │ 8 │   26 tones
//! │   0   │   1   │   │   2   │   3   │   52
//! │       0       │   │       1       │   106
//! │                 0                 │   242
//! ```

use crate::ppdu::Format;
use crate::tones::multi_ru::{PER_BLOCK, Subchannels};
use crate::tones::subcarriers::Occupied;

/// Where each 26-tone unit starts in a 20 MHz channel. The middle one straddles the centre.
const STARTS_IN_20_MHZ: [i16; 9] = [-121, -95, -68, -42, -16, 17, 43, 70, 96];

/// The same in each subchannel of a wider channel, counted from the start of its first unit.
const STARTS_IN_SUBCHANNEL: [i16; 9] = [0, 26, 54, 80, 107, 134, 160, 188, 214];

const MIDDLE_26: usize = 4;

/// The first 26-tone unit of each 52-tone unit, and of each 106-tone unit.
const FIRST_26_OF_52: [usize; 4] = [0, 2, 5, 7];
const FIRST_26_OF_106: [usize; 2] = [0, 5];

/// The 52-tone and the 26-tone unit of each 52+26.
const PARTS_OF_78: [(usize, usize); 3] = [(1, 1), (1, MIDDLE_26), (2, 7)];

/// An 80 MHz block numbers 37 units of 26 tones. The 19th is at its centre, and only HE has it.
const UNITS_26_PER_BLOCK: usize = 37;
const CENTRE_26: usize = 18;

/// The pilots of 996 tones, on both sides of their centre.
const HE_PILOTS_996: [i16; 8] = [24, 92, 158, 226, 266, 334, 400, 468];
const EHT_PILOTS_996: [i16; 8] = [18, 86, 152, 220, 266, 334, 400, 468];

/// The two pilots of the 26-tone unit that starts at `start`. Pilots are always even.
fn pilots_of_26(start: i16) -> [i16; 2] {
    let lower = (start + 6) & !1;
    [lower, lower + 14]
}

/// An HE or EHT channel, and the subcarriers that have been taken from it so far.
pub(crate) struct Channel {
    format: Format,
    bandwidth_mhz: u16,
    pub(crate) occupied: Occupied,
}

impl Channel {
    pub(crate) fn new(format: Format, bandwidth_mhz: u16) -> Self {
        Self { format, bandwidth_mhz, occupied: Occupied::NONE }
    }

    fn subchannels(&self) -> usize {
        usize::from(self.bandwidth_mhz / 20)
    }

    fn blocks(&self) -> usize {
        self.subchannels() / PER_BLOCK
    }

    /// Blocks are 1024 subcarriers apart.
    fn centre_of_block(&self, block: usize) -> i16 {
        1024 * block as i16 - 512 * (self.blocks() as i16 - 1)
    }

    /// Where each 26-tone unit of a subchannel starts.
    fn starts(&self, subchannel: usize) -> [i16; 9] {
        let first = match (self.bandwidth_mhz, self.format) {
            (20, _) => return STARTS_IN_20_MHZ,
            (40, _) => [-243, 4][subchannel],
            (_, format) => {
                let inner = if format == Format::He { [-257, 18] } else { [-252, 13] };
                let in_block = [-499, inner[0], inner[1], 260][subchannel % PER_BLOCK];
                self.centre_of_block(subchannel / PER_BLOCK) + in_block
            }
        };
        STARTS_IN_SUBCHANNEL.map(|offset| first + offset)
    }

    /// Takes the unit with so many `tones` and this `index`, from 1, if the channel has it.
    pub(crate) fn take(&mut self, tones: u16, index: usize) -> Option<()> {
        let position = index.checked_sub(1)?;
        let per_subchannel = match tones {
            26 => return self.take_numbered_26(position),
            52 => 4,
            78 => 3,
            106 | 132 => 2,
            _ => {
                self.take_subchannels(Subchannels::of(tones, index, self.bandwidth_mhz)?);
                return Some(());
            }
        };
        let (subchannel, unit) = (position / per_subchannel, position % per_subchannel);
        if subchannel >= self.subchannels() {
            return None;
        }
        match tones {
            52 => self.take_52(subchannel, unit),
            78 => {
                let (larger, smaller) = PARTS_OF_78[unit];
                self.take_52(subchannel, larger);
                self.take_26(subchannel, smaller);
            }
            _ => self.take_106(subchannel, unit),
        }
        if tones == 132 {
            self.take_26(subchannel, MIDDLE_26);
        }
        Some(())
    }

    fn take_numbered_26(&mut self, position: usize) -> Option<()> {
        let (block, in_block) = (position / UNITS_26_PER_BLOCK, position % UNITS_26_PER_BLOCK);
        if in_block == CENTRE_26 {
            let exists = self.format == Format::He && block < self.blocks();
            return exists.then(|| self.take_split_26(self.centre_of_block(block)));
        }
        let in_block = in_block - usize::from(in_block > CENTRE_26);
        let subchannel = PER_BLOCK * block + in_block / 9;
        (subchannel < self.subchannels()).then(|| self.take_26(subchannel, in_block % 9))
    }

    fn take_26(&mut self, subchannel: usize, unit: usize) {
        if self.bandwidth_mhz == 20 && unit == MIDDLE_26 {
            return self.take_split_26(0);
        }
        let start = self.starts(subchannel)[unit];
        self.occupied.add_run(start..=start + 25, pilots_of_26(start));
    }

    /// A 26-tone unit with 13 tones on each side of seven nulls.
    fn take_split_26(&mut self, centre: i16) {
        self.occupied.add_symmetric(centre, 4..=16, &[10]);
    }

    fn take_52(&mut self, subchannel: usize, unit: usize) {
        self.take_26(subchannel, FIRST_26_OF_52[unit]);
        self.take_26(subchannel, FIRST_26_OF_52[unit] + 1);
    }

    /// A 106-tone unit keeps the outer pilot of each of its four 26-tone units.
    fn pilots_of_106(&self, subchannel: usize, unit: usize) -> [i16; 4] {
        let starts = self.starts(subchannel);
        [0, 1, 2, 3].map(|part| pilots_of_26(starts[FIRST_26_OF_106[unit] + part])[part / 2])
    }

    fn take_106(&mut self, subchannel: usize, unit: usize) {
        let start = match (self.bandwidth_mhz, unit) {
            (20, 0) => -122,
            _ => self.starts(subchannel)[FIRST_26_OF_106[unit]],
        };
        let pilots = self.pilots_of_106(subchannel, unit);
        self.occupied.add_run(start..=start + 105, pilots);
    }

    /// A 242-tone unit has the pilots of its two 106-tone units.
    pub(crate) fn take_242(&mut self, subchannel: usize) {
        let pilots = [0, 1].map(|unit| self.pilots_of_106(subchannel, unit));
        if self.bandwidth_mhz == 20 {
            return self.occupied.add_symmetric(0, 2..=122, &pilots[1]);
        }
        let start = self.starts(subchannel)[0] - 1;
        self.occupied.add_run(start..=start + 241, pilots.into_iter().flatten());
    }

    /// A whole 80 MHz block is a 996-tone unit. Anything less is made of 242-tone units.
    fn take_subchannels(&mut self, taken: Subchannels) {
        let pilots = if self.format == Format::He { HE_PILOTS_996 } else { EHT_PILOTS_996 };
        for block in (0..self.blocks()).filter(|&block| taken.fills_block(block)) {
            self.occupied.add_symmetric(self.centre_of_block(block), 3..=500, &pilots);
        }
        for subchannel in 0..self.subchannels() {
            if taken.contains(subchannel) && !taken.fills_block(subchannel / PER_BLOCK) {
                self.take_242(subchannel);
            }
        }
    }
}

//! Which 20 MHz subchannels a resource unit of 242 tones or more covers.

/// A set of 20 MHz subchannels, with the lowest in bit 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Subchannels(u32);

/// An 80 MHz block has four subchannels.
pub(crate) const PER_BLOCK: usize = 4;

/// All four subchannels of a block.
const WHOLE_BLOCK: u32 = 0b1111;

const fn run(first: usize, count: usize) -> u32 {
    ((1 << count) - 1) << first
}

impl Subchannels {
    /// Those of the resource unit with so many `tones` and this `index`, from 1, if the channel has it.
    pub(crate) fn of(tones: u16, index: usize, bandwidth_mhz: u16) -> Option<Self> {
        // Each unit spans some subchannels. A multi-RU leaves a gap in its span, and its index
        // counts the gap's positions in one span and then in the next.
        let (span, gap) = match tones {
            242 => (1, 0),
            484 => (2, 0),
            726 => (4, 1),
            996 => (4, 0),
            1480 => (8, 2),
            1722 => (8, 1),
            1992 => (8, 0),
            2476 => (12, 2),
            2988 => (16, 4),
            3472 => (16, 2),
            3984 => (16, 0),
            _ => return None,
        };
        let gap_positions = usize::checked_div(span, gap).unwrap_or(1);
        let position = index.checked_sub(1)?;
        // The two spans of 2x996+484 overlap: the lower three blocks, and the upper three.
        let step = if span == 12 { PER_BLOCK } else { span };
        let first = (position / gap_positions).checked_mul(step)?;
        if first.checked_add(span)? > usize::from(bandwidth_mhz / 20) {
            return None;
        }
        let gap_start = first + position % gap_positions * gap;
        Some(Self(run(first, span) & !run(gap_start, gap)))
    }

    pub(crate) fn contains(self, subchannel: usize) -> bool {
        self.0 >> subchannel & 1 == 1
    }

    fn in_block(self, block: usize) -> u32 {
        self.0 >> (PER_BLOCK * block) & WHOLE_BLOCK
    }

    pub(crate) fn fills_block(self, block: usize) -> bool {
        self.in_block(block) == WHOLE_BLOCK
    }

    /// If it uses several 80 MHz blocks and one is partly filled: which of them, from 0.
    pub(crate) fn partial_block(self) -> Option<usize> {
        let mut used = (0..4).filter(|&block| self.in_block(block) != 0);
        if used.clone().count() < 2 {
            return None;
        }
        used.position(|block| !self.fills_block(block))
    }
}

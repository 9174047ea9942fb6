//! The LDPC tone mapper, which takes the place of an interleaver in VHT, HE and EHT.

use crate::ppdu::error::{PpduError, check_size};
use crate::ppdu::mode::Mode;
use crate::ppdu::width::Block;

/// Spreads one stream's constellation points over the data tones of one symbol.
///
/// Above 80 MHz, the points come block after block of 80 MHz, as the segment parser leaves them.
/// With DCM, each block's points are followed by their copies. HT's mapping is the identity.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ToneMapper {
    blocks: &'static [Block],
    dcm: bool,
    /// Where the last of `blocks` lies among them in frequency.
    last_block_at: usize,
}

impl ToneMapper {
    /// The mapper of a mode that was made from an MCS and a width.
    pub fn new(mode: &Mode) -> Result<Self, PpduError> {
        let tones = mode
            .tones
            .ok_or(mode.format().no_mode("tone mapping needs a width, not a raw N_CBPS"))?;
        let last_block_at = tones.blocks.len() - 1 - usize::from(mode.blocks_above_partial);
        Ok(Self { blocks: tones.blocks, dcm: mode.dcm, last_block_at })
    }

    /// For a multi-RU such as 2x996+484: which 80 MHz block, from 0, is the partly filled one.
    /// By default it is [the mode's](Mode::with_partial_block_at). A number past the end means
    /// the last.
    #[must_use]
    pub fn with_partial_block_at(self, block: usize) -> Self {
        Self { last_block_at: block.min(self.blocks.len() - 1), ..self }
    }

    /// The data tones of one stream in one symbol.
    pub fn tone_count(&self) -> usize {
        self.blocks.iter().map(|block| usize::from(block.tones)).sum()
    }

    /// The blocks from the lowest frequency up: the points of each, without DCM's copies, and its
    /// distance D_TM.
    pub(crate) fn blocks(&self) -> impl Iterator<Item = (usize, usize)> + use<> {
        let Self { blocks, dcm, last_block_at } = *self;
        let (others, last) = blocks.split_at(blocks.len() - 1);
        let (below, above) = others.split_at(last_block_at);
        below.iter().chain(last).chain(above).map(move |block| {
            let points = block.tones >> u8::from(dcm);
            (usize::from(points), usize::from(block.distance[usize::from(dcm)]))
        })
    }

    /// The data tone of each point in turn.
    pub fn tones(&self) -> impl Iterator<Item = usize> + use<> {
        // DCM's copies are mapped like a second block.
        let copies = if self.dcm { 2 } else { 1 };
        let parts = self.blocks().flat_map(move |block| core::iter::repeat_n(block, copies));
        let mut end = 0;
        parts.flat_map(move |(count, distance)| {
            let first = end;
            end += count;
            (first..first + distance)
                .flat_map(move |start| (start..first + count).step_by(distance))
        })
    }

    /// Moves each of `points` to its position in `tones`.
    pub fn map<T: Copy>(&self, points: &[T], tones: &mut [T]) -> Result<(), PpduError> {
        self.check(points, tones)?;
        self.tones().zip(points).for_each(|(tone, &point)| tones[tone] = point);
        Ok(())
    }

    /// The inverse of [`map`](Self::map).
    pub fn unmap<T: Copy>(&self, tones: &[T], points: &mut [T]) -> Result<(), PpduError> {
        self.check(points, tones)?;
        self.tones().zip(points).for_each(|(tone, point)| *point = tones[tone]);
        Ok(())
    }

    fn check<T>(&self, points: &[T], tones: &[T]) -> Result<(), PpduError> {
        check_size("points", self.tone_count(), points.len())?;
        check_size("tones", self.tone_count(), tones.len())
    }
}

//! The copies of a point that DCM and EHT's duplicate mode send.
//!
//! | Constellation | DCM's copy of point k of a block's N, which goes N tones higher |
//! |---|---|
//! | BPSK | The point times (-1)^(k + N) |
//! | QPSK | Its conjugate |
//! | 16-QAM | The point whose bits are swapped in pairs |
//!
//! The duplicate mode sends all those tones again in the channel's upper half, with the first half
//! of them negated.

use crate::symbols::Point;
use crate::symbols::layout::Layout;
use crate::symbols::rounds::Run;

/// One of the one, two or four times that each point is sent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Replica {
    is_dcm_copy: bool,
    is_in_upper_half: bool,
}

impl Replica {
    pub(crate) const ORIGINAL: Self = Self { is_dcm_copy: false, is_in_upper_half: false };
    const DCM_COPY: Self = Self { is_dcm_copy: true, is_in_upper_half: false };

    /// Those that a layout sends.
    pub(crate) fn all(layout: &Layout) -> &'static [Self] {
        const ALL: [Replica; 4] = [
            Replica::ORIGINAL,
            Replica::DCM_COPY,
            Replica { is_dcm_copy: false, is_in_upper_half: true },
            Replica { is_dcm_copy: true, is_in_upper_half: true },
        ];
        match (layout.has_dcm, layout.is_duplicated) {
            (false, _) => &ALL[..1],
            (true, false) => &ALL[..2],
            (true, true) => &ALL,
        }
    }

    /// The tone on which it sends a run's first point.
    pub(crate) fn first_tone(self, layout: &Layout, run: &Run) -> usize {
        let in_half = run.tone() + usize::from(self.is_dcm_copy) * run.block.points;
        in_half + usize::from(self.is_in_upper_half) * (layout.tones() / 2)
    }

    /// What it multiplies I and Q by, in a run's even points and in its odd ones.
    pub(crate) fn signs(self, layout: &Layout, run: &Run) -> [Point; 2] {
        let sign = |is_negative: bool| if is_negative { -1.0 } else { 1.0 };
        let is_negated =
            self.is_in_upper_half && self.first_tone(layout, run) < layout.tones() / 4 * 3;
        [run.point(), run.point() + run.point_step].map(|point| {
            match layout.constellations()[0].bits() {
                1 => {
                    let alternates = self.is_dcm_copy && (point + run.block.points) % 2 == 1;
                    [sign(alternates != is_negated), 1.0]
                }
                2 => [1.0, sign(self.is_dcm_copy)],
                _ => [1.0, 1.0],
            }
        })
    }

    /// Whether it swaps the two bits of each axis.
    pub(crate) fn swaps_bits(self, layout: &Layout) -> bool {
        self.is_dcm_copy && layout.constellations()[0].bits() == 4
    }
}

//! Where each of a symbol's bits goes: the segment parser and the tone mapper as one walk.
//!
//! Both parsers deal whole axes, so together with the tone mapper they only reorder axes. One
//! stream's axes, in the order of their bits, are its *slots*. The segment parser gives each block
//! its *share* of slots in turn. A *round* is two turns (one for BPSK), after which every block has
//! whole points. For 996+484, whose shares are 2 and 1:
//!
//! ```text
//! slot          0   1   2   3   4   5 | 6   7   8   9   10  11
//! 996 block     I0  Q0      I1  Q1    | I2  Q2      I3  Q3
//! 484 block             I0          Q0|         I1          Q1
//! ```
//!
//! Any range of rounds is thus a stretch of the symbol's bits that can be mapped or demapped by
//! itself. The partial block fills first, and the others go on in a second *section* without it.

use core::ops::Range;

use crate::symbols::layout::{Block, Layout, MAX_BLOCKS, MAX_STREAMS};

/// The most axes of all streams in a round: 3x996+484 and 996+484+242 have seven points in one.
pub(crate) const MAX_ROUND_AXES: usize = 7 * 2 * MAX_STREAMS;

/// The most points in a run. The max-log demapper holds one run at a time.
pub(crate) const MAX_RUN: usize = 64;

/// Rounds that all have the same shape.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Section {
    pub(crate) rounds: usize,
    /// The points that each block takes in a round.
    shares: [usize; MAX_BLOCKS],
    /// The points that each block took before this section.
    first_points: [usize; MAX_BLOCKS],
}

impl Section {
    /// A symbol's two sections. The second has no rounds unless there is a partial block.
    pub(crate) fn both(layout: &Layout) -> [Self; 2] {
        let blocks = layout.blocks();
        let fewest = blocks.iter().map(|block| block.points).min().unwrap_or(0);
        let most = blocks.iter().map(|block| block.points).max().unwrap_or(0);
        let (full_share, partial_share) = if fewest == most {
            (1, 1)
        } else if 2 * fewest < most {
            (2, 1) // The partial block is 484.
        } else {
            (4, 3) // It is 484+242.
        };
        // A block that goes on alone takes every slot, whatever its share.
        let later_share = if blocks.len() == 2 { 1 } else { full_share };

        let mut first = Self { rounds: fewest / partial_share, ..Self::default() };
        let taken_by_full = first.rounds * full_share;
        let mut second = Self { rounds: (most - taken_by_full) / later_share, ..Self::default() };
        for (index, block) in blocks.iter().enumerate() {
            let is_full = block.points == most;
            first.shares[index] = if is_full { full_share } else { partial_share };
            second.shares[index] = if is_full { later_share } else { 0 };
            second.first_points[index] = first.rounds * first.shares[index];
        }
        [first, second]
    }

    /// One stream's points in a round.
    pub(crate) fn points(&self) -> usize {
        self.shares.iter().sum()
    }

    /// `rounds` of its rounds, from `first_round` on.
    pub(crate) fn stretch(mut self, first_round: usize, rounds: usize) -> Self {
        for (first_point, share) in self.first_points.iter_mut().zip(self.shares) {
            *first_point += first_round * share;
        }
        Self { rounds, ..self }
    }

    /// One stream's slots in all its rounds.
    pub(crate) fn slots(&self, layout: &Layout) -> usize {
        self.rounds * self.points() * layout.axes()
    }

    /// The bits of all streams in all its rounds.
    pub(crate) fn bits(&self, layout: &Layout) -> usize {
        self.slots(layout) * layout.turn_bits()
    }

    /// The numbers of a block's points.
    pub(crate) fn points_of_block(&self, index: usize) -> Range<usize> {
        self.first_points[index]..self.first_points[index] + self.rounds * self.shares[index]
    }

    /// Calls `visit` with runs that together hold each of one stream's points once.
    #[inline(always)]
    #[allow(clippy::redundant_closure, reason = "a call through `&mut` would not be inlined")]
    pub(crate) fn for_each_run(&self, layout: &Layout, mut visit: impl FnMut(&Run)) {
        for index in 0..layout.blocks().len() {
            self.for_each_run_of_block(
                layout,
                index,
                #[inline(always)]
                |run| visit(run),
            );
        }
    }

    /// The same for the points of one block.
    #[inline(always)]
    pub(crate) fn for_each_run_of_block(
        &self,
        layout: &Layout,
        index: usize,
        mut visit: impl FnMut(&Run),
    ) {
        let block = layout.blocks()[index];
        let share = self.shares[index];
        let turn_slots = self.points();
        let slots_before_block: usize = self.shares[..index].iter().sum();
        // Nearly every share is 1, and a division takes longer than the test.
        let over_share = |count: usize| if share == 1 { count } else { count / share };
        for position in 0..share {
            let slot_of = |axis: usize| {
                let dealt = position * layout.axes() + axis;
                let turn = over_share(dealt);
                turn * turn_slots + slots_before_block + (dealt - turn * share)
            };
            let point = self.first_points[index] + position;
            let mut run = Run {
                block,
                count: 0,
                row: point / block.row_length,
                column: point % block.row_length,
                point_step: share,
                first_round: 0,
                slots: [slot_of(0), slot_of(1)],
                slots_in_round: turn_slots * layout.axes(),
            };
            while run.first_round < self.rounds {
                let left_in_row = over_share(block.row_length - run.column + share - 1);
                run.count = left_in_row.min(self.rounds - run.first_round).min(MAX_RUN);
                visit(&run);
                run.first_round += run.count;
                run.column += run.count * share;
                if run.column >= block.row_length {
                    run.column -= block.row_length;
                    run.row += 1;
                }
            }
        }
    }
}

/// Points of one block whose numbers, tones and slots all rise in even steps.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Run {
    pub(crate) block: Block,
    pub(crate) count: usize,
    /// Where the first point is in the tone mapper, which is filled by rows and read by columns.
    row: usize,
    column: usize,
    pub(crate) point_step: usize,
    /// The first point's round, counted from the first that was walked. Each has one point.
    pub(crate) first_round: usize,
    /// The slots of a point's I and Q within its round.
    pub(crate) slots: [usize; 2],
    pub(crate) slots_in_round: usize,
}

impl Run {
    /// The first point's number in its block, before the tone mapper.
    pub(crate) const fn point(&self) -> usize {
        self.row * self.block.row_length + self.column
    }

    /// The first point's data tone.
    pub(crate) const fn tone(&self) -> usize {
        self.block.first_tone + self.column * self.block.distance + self.row
    }

    pub(crate) const fn tone_step(&self) -> usize {
        self.point_step * self.block.distance
    }

    /// The slot of one axis of its point `index`, counted from the start of the rounds walked.
    pub(crate) const fn slot(&self, index: usize, axis: usize) -> usize {
        (self.first_round + index) * self.slots_in_round + self.slots[axis]
    }
}

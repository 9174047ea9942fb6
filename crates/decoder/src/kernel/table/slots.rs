//! Chooses the slot that each edge stores to, using as few as it can so that a codeword stays in
//! the cache.
//!
//! Slot `c` is the *home* of block column `c`: its last layer stores it there, and its first layer
//! finds it there in the next iteration. In between the home is empty, and other columns may
//! borrow it. Further slots are added when no home will do.

use crate::simd::{Word, read_word, write_word};

/// A slot that is never needed back.
const NO_DEADLINE: usize = u32::MAX as usize;

/// When each slot may be written to.
pub(super) struct Slots<'a> {
    /// For each slot, the first layer that may store to it.
    free_from: &'a mut [Word],
    /// For each slot, the layer that will store to it for certain. A borrower must have been read
    /// for the last time before that one.
    deadlines: &'a mut [Word],
    in_use: usize,
}

impl<'a> Slots<'a> {
    /// Starts with `homes` slots. `scratch` has two words for each slot that there may be.
    pub(super) fn new(scratch: &'a mut [Word], homes: usize) -> Self {
        let (free_from, deadlines) = scratch.split_at_mut(scratch.len() / 2);
        // A home that no layer uses is never free, so its column keeps its LLRs.
        free_from.fill([0; _]);
        deadlines.fill([0; _]);
        Self { free_from, deadlines, in_use: homes }
    }

    /// Lends out a home between its column's `first` layer and its `last`.
    pub(super) fn lend_home(&mut self, column: usize, first: usize, last: usize) {
        write_word(&mut self.free_from[column], first + 1);
        write_word(&mut self.deadlines[column], last);
    }

    /// A slot for values that `layer` stores and the later layer `reader` loads.
    pub(super) fn borrow(&mut self, layer: usize, reader: usize) -> usize {
        let deadline = |slot: &usize| read_word(self.deadlines[*slot]);
        let suits =
            |slot: &usize| read_word(self.free_from[*slot]) <= layer && deadline(slot) > reader;
        // The slot that is needed back soonest leaves the most choice to later edges.
        let slot = match (0..self.in_use).filter(suits).min_by_key(deadline) {
            Some(slot) => slot,
            None => self.add_slot(),
        };
        write_word(&mut self.free_from[slot], reader + 1);
        slot
    }

    fn add_slot(&mut self) -> usize {
        let slot = self.in_use;
        self.in_use += 1;
        write_word(&mut self.deadlines[slot], NO_DEADLINE);
        slot
    }

    pub(super) fn in_use(&self) -> usize {
        self.in_use
    }
}

//! A set of subcarriers.

use core::fmt;
use core::ops::RangeInclusive;

/// The lowest subcarrier of 320 MHz, which has 4096.
const LOWEST: i16 = -2048;

/// One bit for each subcarrier, from the lowest up.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Subcarriers([u64; 64]);

impl Subcarriers {
    pub(crate) const NONE: Self = Self([0; _]);

    fn word_and_mask(&mut self, subcarrier: i16) -> (&mut u64, u64) {
        let position = (subcarrier - LOWEST) as usize;
        (&mut self.0[position / 64], 1 << (position % 64))
    }

    pub(crate) fn insert(&mut self, subcarrier: i16) {
        let (word, mask) = self.word_and_mask(subcarrier);
        *word |= mask;
    }

    pub(crate) fn remove(&mut self, subcarrier: i16) {
        let (word, mask) = self.word_and_mask(subcarrier);
        *word &= !mask;
    }

    pub(crate) fn iter(&self) -> Ascending<'_> {
        let remaining = self.0.iter().map(|word| word.count_ones() as usize).sum();
        Ascending { words: &self.0, index: 0, unvisited: self.0[0], remaining }
    }
}

impl fmt::Debug for Subcarriers {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}

/// The members of a set, from the lowest up.
#[derive(Clone)]
pub(crate) struct Ascending<'a> {
    words: &'a [u64],
    index: usize,
    /// The bits of the word at `index` that are still to come.
    unvisited: u64,
    remaining: usize,
}

impl Iterator for Ascending<'_> {
    type Item = i16;

    #[inline]
    fn next(&mut self) -> Option<i16> {
        while self.unvisited == 0 {
            self.unvisited = *self.words.get(self.index + 1)?;
            self.index += 1;
        }
        let position = 64 * self.index + self.unvisited.trailing_zeros() as usize;
        self.unvisited &= self.unvisited - 1;
        self.remaining -= 1;
        Some(position as i16 + LOWEST)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.remaining, Some(self.remaining))
    }
}

impl ExactSizeIterator for Ascending<'_> {}

/// The data and pilot subcarriers of a channel or a resource unit.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Occupied {
    pub(crate) data: Subcarriers,
    pub(crate) pilots: Subcarriers,
}

impl Occupied {
    pub(crate) const NONE: Self = Self { data: Subcarriers::NONE, pilots: Subcarriers::NONE };

    /// Adds a run of subcarriers, which carry data unless they are among its `pilots`.
    pub(crate) fn add_run(
        &mut self,
        run: RangeInclusive<i16>,
        pilots: impl IntoIterator<Item = i16>,
    ) {
        for subcarrier in run {
            self.data.insert(subcarrier);
        }
        for pilot in pilots {
            self.data.remove(pilot);
            self.pilots.insert(pilot);
        }
    }

    /// Adds the subcarriers at these distances on both sides of `centre`.
    pub(crate) fn add_symmetric(&mut self, centre: i16, used: RangeInclusive<i16>, pilots: &[i16]) {
        let (nearest, farthest) = used.into_inner();
        let below = pilots.iter().map(|distance| centre - distance);
        let above = pilots.iter().map(|distance| centre + distance);
        self.add_run(centre - farthest..=centre - nearest, below);
        self.add_run(centre + nearest..=centre + farthest, above);
    }
}

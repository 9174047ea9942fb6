//! Ordered statistics: trust the most reliable bits, and solve the checks for the others.
//!
//! Nearly all of a failed decoding's errors lie among its least reliable bits. The checks can be
//! solved for up to m of those, which gives a codeword for any values of the *trusted* rest.
//! A few trusted bits may be wrong too, so sets of up to four are flipped, and the codeword that
//! is nearest to the received word wins.
//!
//! Some checks are kept spare, which involve trusted bits alone. A set of flips must satisfy
//! them, so a hash table finds the few sets that are worth weighing among millions.

mod elimination;
mod matching;

use wifi_ldpc_tables::MAX_N;

use crate::received::{Received, is_certain};
use crate::word::Word;
pub(crate) use elimination::MAX_CHECKS;
use elimination::{Column, Elimination};
pub(crate) use matching::Matcher;

/// The checks kept spare. With fewer, chance matches swamp the search. With more, too many
/// doubtful bits are trusted.
const SPARE_CHECKS: usize = 24;

/// The nearest codeword that the search finds, given an LLR of any scale for what is believed of
/// each bit. It keeps every certain bit. The code has at most [`MAX_CHECKS`] checks.
pub(crate) fn decode(received: &Received, beliefs: &[i16], matcher: &mut Matcher) -> Option<Word> {
    match received.code.m() {
        0..=128 => Solution::<2>::new(received, beliefs).nearest(matcher),
        129..=256 => Solution::<4>::new(received, beliefs).nearest(matcher),
        257..=MAX_CHECKS => Solution::<6>::new(received, beliefs).nearest(matcher),
        _ => None,
    }
}

/// The checks, solved for the least reliable bits.
struct Solution<'a, const WORDS: usize> {
    llrs: &'a [i8],
    elimination: Elimination<WORDS>,
    /// The trusted bits that may flip, the least reliable first.
    trusted: [u16; MAX_N],
    trusted_count: usize,
    /// What is believed of each trusted bit, and what was received of each other.
    start: Word,
}

impl<'a, const WORDS: usize> Solution<'a, WORDS> {
    fn new(received: &'a Received, beliefs: &[i16]) -> Self {
        let llrs = received.llrs();
        let mut this = Self {
            llrs,
            elimination: Elimination::new(received.code),
            trusted: [0; _],
            trusted_count: 0,
            start: Word::from_signs(llrs),
        };
        // A rank has the belief's size in its upper half, and the bit in its lower.
        let mut ranks = [0; MAX_N];
        let mut count = 0;
        for bit in (0..llrs.len()).filter(|&bit| !is_certain(llrs[bit])) {
            ranks[count] = u32::from(beliefs[bit].unsigned_abs()) << 16 | bit as u32;
            count += 1;
        }
        ranks[..count].sort_unstable();

        let most_solved = received.code.m() - SPARE_CHECKS;
        for &rank in &ranks[..count] {
            let bit = usize::from(rank as u16);
            let has_room = this.elimination.pivots().len() < most_solved;
            if !(has_room && this.elimination.solve_for(bit)) {
                this.trusted[this.trusted_count] = bit as u16;
                this.trusted_count += 1;
                this.start.0[bit] = beliefs[bit] < 0;
            }
        }
        this
    }

    fn nearest(&self, matcher: &mut Matcher) -> Option<Word> {
        let elimination = &self.elimination;
        let trusted = &self.trusted[..self.trusted_count];
        let keys = &mut [0; MAX_N][..trusted.len()];
        for (key, &bit) in keys.iter_mut().zip(trusted) {
            *key = elimination.key(&elimination.column(bit.into()));
        }
        // A failing row is mended by flipping its solved bit, which contradicts that bit's LLR.
        let mut row_costs = [0; MAX_CHECKS];
        for (row, bit) in elimination.pivots() {
            row_costs[row] = self.llrs[bit].unsigned_abs();
        }

        let syndrome = self.syndrome();
        let mut least_cost = i32::MAX;
        let mut nearest = None;
        matcher.find(keys, elimination.key(&syndrome), |set| {
            let flips = || set.iter().map(|&place| usize::from(trusted[place]));
            let mut failing = syndrome;
            flips().for_each(|bit| failing ^= elimination.column(bit));
            let cost =
                failing.weigh(&row_costs) + flips().map(|bit| self.flip_cost(bit)).sum::<i32>();
            // Keys are folded, so a match does not prove that the spare checks hold.
            if cost < least_cost && elimination.first_spare_row(&failing).is_none() {
                least_cost = cost;
                nearest = Some(self.codeword(flips(), &failing));
            }
        });
        nearest
    }

    /// The rows of the reduced matrix that the starting word fails.
    fn syndrome(&self) -> Column<WORDS> {
        let mut syndrome = Column::ZERO;
        for bit in (0..self.llrs.len()).filter(|&bit| self.start.0[bit]) {
            syndrome ^= self.elimination.column(bit);
        }
        syndrome
    }

    /// How the distance changes when this bit of the starting word flips.
    fn flip_cost(&self, bit: usize) -> i32 {
        let llr = i32::from(self.llrs[bit]);
        if self.start.0[bit] { -llr } else { llr }
    }

    /// The starting word with these trusted bits flipped, and the failing rows mended.
    fn codeword(&self, flips: impl Iterator<Item = usize>, failing: &Column<WORDS>) -> Word {
        let mut word = self.start.clone();
        for bit in flips {
            word.0[bit] ^= true;
        }
        for (row, bit) in self.elimination.pivots() {
            word.0[bit] ^= failing.has(row);
        }
        word
    }
}

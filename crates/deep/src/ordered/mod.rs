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

use wifi_ldpc_tables::{Code, MAX_N};

use crate::received::{Received, is_certain};
use crate::word::Word;
use elimination::{Column, Elimination, MAX_CHECKS};
pub(crate) use matching::Matcher;

/// The checks kept spare. With fewer, chance matches swamp the search. With more, too many
/// doubtful bits are trusted.
const fn spare_checks(code: Code) -> usize {
    code.m() / 5 + 12
}

/// How many of the trusted bits may flip. The more reliable ones are hardly ever wrong.
const MAX_DOUBTED: usize = 256;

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
    doubted: [u16; MAX_DOUBTED],
    doubted_count: usize,
    /// What is believed of each trusted bit, and what was received of each other.
    start: Word,
}

impl<'a, const WORDS: usize> Solution<'a, WORDS> {
    fn new(received: &'a Received, beliefs: &[i16]) -> Self {
        let llrs = received.llrs();
        let mut this = Self {
            llrs,
            elimination: Elimination::new(received.code),
            doubted: [0; _],
            doubted_count: 0,
            start: Word::from_signs(llrs),
        };
        // A rank has the belief's magnitude in its upper half, and the bit in its lower.
        let mut ranks = [0; MAX_N];
        let mut count = 0;
        for bit in (0..llrs.len()).filter(|&bit| !is_certain(llrs[bit])) {
            ranks[count] = u32::from(beliefs[bit].unsigned_abs()) << 16 | bit as u32;
            count += 1;
        }
        ranks[..count].sort_unstable();

        let most_solved = received.code.m() - spare_checks(received.code);
        for &rank in &ranks[..count] {
            let bit = usize::from(rank as u16);
            let has_room = this.elimination.pivots().len() < most_solved;
            if has_room && this.elimination.solve_for(bit) {
                continue;
            }
            this.start.0[bit] = beliefs[bit] < 0;
            if this.doubted_count < MAX_DOUBTED {
                this.doubted[this.doubted_count] = bit as u16;
                this.doubted_count += 1;
            }
        }
        this
    }

    fn nearest(&self, matcher: &mut Matcher) -> Option<Word> {
        let elimination = &self.elimination;
        let doubted = &self.doubted[..self.doubted_count];
        let mut columns = [Column::ZERO; MAX_DOUBTED];
        let keys = &mut [0; MAX_DOUBTED][..doubted.len()];
        for (position, &bit) in doubted.iter().enumerate() {
            columns[position] = elimination.column(bit.into());
            keys[position] = elimination.key(&columns[position]);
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
            let mut failing = syndrome;
            let mut cost = 0;
            for &position in set {
                failing ^= columns[position];
                cost += self.flip_cost(doubted[position].into());
            }
            cost += failing.weigh(&row_costs);
            // Keys are folded, so a match does not prove that the spare checks hold.
            if cost < least_cost && elimination.first_spare_row(&failing).is_none() {
                least_cost = cost;
                nearest = Some(self.codeword(set, &failing));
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

    /// The starting word with these doubted bits flipped, and the failing rows mended.
    fn codeword(&self, positions: &[usize], failing: &Column<WORDS>) -> Word {
        let mut word = self.start.clone();
        for &position in positions {
            word.0[usize::from(self.doubted[position])] ^= true;
        }
        for (row, bit) in self.elimination.pivots() {
            word.0[bit] ^= failing.has(row);
        }
        word
    }
}

#[cfg(test)]
mod tests {
    extern crate std;
    use std::vec::Vec;

    use rand::{RngExt, SeedableRng};
    use rand_xoshiro::Xoshiro256PlusPlus;
    use wifi_ldpc_decoder::{Backend, CERTAIN, Llrs};

    use super::*;

    #[test]
    fn it_mends_every_solved_bit_and_up_to_four_trusted_ones() {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
        for &code in Code::ALL.iter().filter(|code| code.m() <= MAX_CHECKS) {
            let sent = Word(core::array::from_fn(|_| rng.random())).reencoded(code).unwrap();
            let sign = |bit: usize| if sent.0[bit] { -1 } else { 1 };
            let llrs: Vec<i8> = (0..code.n()).map(|bit| 20 * sign(bit)).collect();
            let received = Received::new(code, Llrs::Fixed(&llrs), Backend::best()).unwrap();
            let mut beliefs: Vec<i16> =
                (0..code.n()).map(|bit| rng.random_range(1..9000) * i16::from(sign(bit))).collect();
            let solution = Solution::<6>::new(&received, &beliefs);
            for (_, bit) in solution.elimination.pivots() {
                beliefs[bit] *= -1;
            }
            for (errors, position) in [0, 7, 20, 90, 3].into_iter().enumerate() {
                let found = decode(&received, &beliefs, &mut Matcher::new());
                assert!(found == Some(sent.clone()), "{code} with {errors} errors");
                beliefs[usize::from(solution.doubted[position])] *= -1;
            }
            assert!(decode(&received, &beliefs, &mut Matcher::new()) != Some(sent));
        }
    }

    /// Shortening leaves few enough codewords to try them all.
    #[test]
    fn no_codeword_within_two_flips_is_nearer() {
        const FREE: usize = 8;
        let code = Code::ALL[3];
        let codeword = |payload: u8| Word::unpack(&[payload]).reencoded(code).unwrap();
        let codewords: Vec<Word> = (0..=u8::MAX).map(codeword).collect();
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(2);
        let mut compared = 0;
        for _ in 0..200 {
            let mut llrs: Vec<i8> = (0..code.n()).map(|_| rng.random_range(-15..30)).collect();
            llrs[FREE..code.k()].fill(CERTAIN);
            let received = Received::new(code, Llrs::Marked(&llrs), Backend::best()).unwrap();
            let beliefs: Vec<i16> = llrs.iter().map(|&llr| llr.into()).collect();
            let solution = Solution::<2>::new(&received, &beliefs);
            let doubted = &solution.doubted[..solution.doubted_count];
            let flips = |word: &Word| {
                let is_flipped = |bit: usize| word.0[bit] != (beliefs[bit] < 0);
                doubted.iter().filter(|&&bit| is_flipped(bit.into())).count()
            };
            let in_reach = codewords.iter().filter(|word| flips(word) <= 2);
            let Some(least) = in_reach.filter_map(|word| received.distance(word)).min() else {
                continue;
            };
            let found = decode(&received, &beliefs, &mut Matcher::new()).unwrap();
            assert!(codewords.contains(&found) && flips(&found) <= 4);
            assert!(received.distance(&found).unwrap() <= least);
            compared += 1;
        }
        assert!(compared > 100, "{compared}");
    }
}

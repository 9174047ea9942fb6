//! Short runs of min-sum, each on an input that the runs before it have altered.
//!
//! A failed decoding is mostly right, but circles round a state that is no codeword. Each retry
//! starts with fresh messages, from
//!
//! ```text
//! the received LLR + a little of the last posterior - less of the posterior's running mean
//! ```
//!
//! The second term keeps what the last run achieved. The third wears down beliefs that have been
//! held for long without success. Then a few doubtful bits get a guessed value, so that no two
//! retries are alike.

use wifi_ldpc_decoder::{DecodeError, Decoder, LLR_LIMIT, Llrs, Outcome};
use wifi_ldpc_tables::{COLUMNS, MAX_LAYERS, MAX_N};

use crate::received::{FRACTION_BITS, Received, is_certain};

// These were tuned together, by simulation on the failures of short and long codes of all rates.

/// The first run has nothing to build on, and is simply longer than the failed decoding.
const FIRST_ITERATIONS: u16 = 30;
/// Many short runs do better than a few long ones.
const ITERATIONS: u16 = 14;
/// The share of the last posterior that is added, in 256ths. Much more freezes the state.
const LAST_WEIGHT: i16 = 16;
/// The share of the running mean that is taken away, in 256ths.
const MEAN_WEIGHT: i16 = 8;
/// The running mean moves 2^-this of the way to each new posterior.
const MEAN_SHIFT: u32 = 3;
/// The bits guessed in each retry.
const GUESSES: usize = 5;
/// The LLR of a guessed bit. It is small enough for the checks to overturn a wrong guess.
const GUESS_SIZE: i8 = 16;
/// How many guesses in 100 go against the last posterior.
const CONTRARY_PERCENT: usize = 40;

/// The fraction bits of the running mean.
const MEAN_FRACTION_BITS: u32 = 6;

/// The state that one retry hands to the next.
pub(crate) struct Retries<'a> {
    received: &'a Received,
    posteriors: [i8; MAX_N],
    mean: [i16; MAX_N],
    is_first: bool,
    /// Each block column that may be guessed in, once for each of its checks, since a guess
    /// tells more the more checks it reaches.
    lottery: [u8; MAX_LAYERS * COLUMNS],
    tickets: usize,
    dice: Dice,
}

impl<'a> Retries<'a> {
    pub(crate) fn new(received: &'a Received) -> Self {
        let mut lottery = [0; _];
        let mut tickets = 0;
        for (column, llrs) in received.llrs().chunks(received.code.z()).enumerate() {
            if llrs.iter().all(|&llr| is_certain(llr)) {
                continue;
            }
            let degree = received.code.base_matrix().iter().filter(|row| row[column] >= 0).count();
            lottery[tickets..tickets + degree].fill(column as u8);
            tickets += degree;
        }
        let dice = Dice::new();
        Self { received, posteriors: [0; _], mean: [0; _], is_first: true, lottery, tickets, dice }
    }

    /// Runs the next retry on `decoder`, which is set to the received word's code.
    pub(crate) fn run(&mut self, decoder: &mut Decoder) -> Result<Outcome, DecodeError> {
        let n = self.received.code.n();
        let input = &mut [0; MAX_N][..n];
        self.feed_back(input);
        if !self.is_first {
            self.guess(input);
        }
        decoder.set_max_iterations(if self.is_first { FIRST_ITERATIONS } else { ITERATIONS });
        self.is_first = false;
        let outcome = decoder.decode_soft(Llrs::Marked(input), &mut self.posteriors[..n])?;
        for (mean, &posterior) in self.mean.iter_mut().zip(&self.posteriors[..n]) {
            *mean += ((i16::from(posterior) << MEAN_FRACTION_BITS) - *mean) >> MEAN_SHIFT;
        }
        Ok(outcome)
    }

    /// The last retry's soft output.
    pub(crate) fn posteriors(&self) -> &[i8] {
        &self.posteriors[..self.received.code.n()]
    }

    /// Drops the last posteriors, which after a convergence would only lead to the same word.
    pub(crate) fn forget_last(&mut self) {
        self.posteriors.fill(0);
    }

    /// Writes what the retries believe of each bit, as an LLR of no particular scale. The mean
    /// evens out min-sum's swings, and the last posterior makes each call differ.
    pub(crate) fn beliefs(&self, beliefs: &mut [i16]) {
        for ((belief, mean), &last) in beliefs.iter_mut().zip(&self.mean).zip(&self.posteriors) {
            *belief = mean + 16 * i16::from(last);
        }
    }

    /// Writes the received LLRs, altered by the earlier retries. Certain bits stay as they are.
    fn feed_back(&self, input: &mut [i8]) {
        const HALF: i16 = 1 << (FRACTION_BITS - 1);
        const LIMIT: i16 = LLR_LIMIT as i16;
        // Slices of one length let the compiler drop the bounds checks and use SIMD.
        let n = input.len();
        let llrs = &self.received.llrs()[..n];
        let fine = &self.received.fine()[..n];
        let posteriors = &self.posteriors[..n];
        let mean = &self.mean[..n];
        for bit in 0..n {
            let kept = LAST_WEIGHT * i16::from(posteriors[bit]);
            let worn = MEAN_WEIGHT * (mean[bit] >> MEAN_FRACTION_BITS);
            let units = (fine[bit] + kept - worn + HALF) >> FRACTION_BITS;
            let altered = units.clamp(-LIMIT, LIMIT) as i8;
            input[bit] = if is_certain(llrs[bit]) { llrs[bit] } else { altered };
        }
    }

    /// Guesses the most doubtful bit in each of a few block columns.
    fn guess(&mut self, input: &mut [i8]) {
        let z = self.received.code.z();
        for _ in 0..GUESSES.min(self.tickets) {
            let first = z * usize::from(self.lottery[self.dice.below(self.tickets)]);
            let bit = first + self.most_doubtful(first, z);
            let is_contrary = self.dice.below(100) < CONTRARY_PERCENT;
            let is_one = (self.posteriors[bit] < 0) != is_contrary;
            if !is_certain(input[bit]) {
                input[bit] = if is_one { -GUESS_SIZE } else { GUESS_SIZE };
            }
        }
    }

    /// Which of the `count` bits from `first` on has the least belief, mostly by its last posterior.
    fn most_doubtful(&self, first: usize, count: usize) -> usize {
        /// A key has the magnitude above the position, so the least key names the bit.
        const POSITION_BITS: u32 = 7;
        let posteriors = &self.posteriors[first..][..count];
        let means = &self.mean[first..][..count];
        let mut least = i16::MAX;
        for position in 0..count {
            let belief =
                3 * i16::from(posteriors[position]) + (means[position] >> MEAN_FRACTION_BITS);
            least = least.min(belief.abs().min(255) << POSITION_BITS | position as i16);
        }
        least as usize % (1 << POSITION_BITS)
    }
}

/// Knuth's 64-bit linear congruential generator. Every word starts it afresh, so the same input
/// always gives the same result.
struct Dice(u64);

impl Dice {
    fn new() -> Self {
        Self(1)
    }

    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005);
        self.0 = self.0.wrapping_add(1_442_695_040_888_963_407);
        (((self.0 >> 32) * bound as u64) >> 32) as usize
    }
}

#[cfg(test)]
mod tests {
    extern crate std;
    use std::vec::Vec;

    use wifi_ldpc_tables::Code;

    use super::*;

    #[test]
    fn the_input_follows_the_formula_but_for_a_few_guesses() {
        let code = Code::ALL[4];
        let mut llrs: Vec<f32> = (0..code.n()).map(|bit| (bit * 37 % 101) as f32 - 30.0).collect();
        llrs[54..200].fill(f32::NEG_INFINITY);
        let received =
            Received::new(code, Llrs::Float(&llrs), wifi_ldpc_decoder::Backend::best()).unwrap();
        let mut retries = Retries::new(&received);
        let mut decoder = Decoder::new(code);
        let mut mean = std::vec![0.0; code.n()];
        for _ in 0..30 {
            assert!(!retries.run(&mut decoder).unwrap().converged);
            let mut input = std::vec![0; code.n()];
            retries.feed_back(&mut input);
            let mut guessed = input.clone();
            retries.guess(&mut guessed);
            assert!(guessed[54..200].iter().all(|&llr| llr == -127));

            let mut guesses = 0;
            for bit in (0..54).chain(200..code.n()) {
                let last = f32::from(retries.posteriors[bit]);
                mean[bit] += (last - mean[bit]) / (1 << MEAN_SHIFT) as f32;
                let feedback = f32::from(LAST_WEIGHT) * last - f32::from(MEAN_WEIGHT) * mean[bit];
                let expected = (f32::from(received.fine()[bit]) + feedback) / 256.0;
                assert!((f32::from(input[bit]) - expected.clamp(-60.0, 60.0)).abs() < 0.6);
                if guessed[bit] != input[bit] {
                    assert_eq!(guessed[bit].abs(), GUESS_SIZE);
                    guesses += 1;
                }
            }
            assert!((1..=GUESSES).contains(&guesses));
        }
    }
}

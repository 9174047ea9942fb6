//! The search for one codeword: retries and ordered statistics in turn, until one of them finds a
//! word that can be trusted or the effort is spent.

use wifi_ldpc_decoder::{DecodeError, Decoder, LLR_LIMIT, Llrs};
use wifi_ldpc_tables::{Code, MAX_N};

use crate::Effort;
use crate::ordered::{self, Matcher};
use crate::plausibility::is_plausible;
use crate::received::Received;
use crate::retries::Retries;
use crate::word::Word;

/// The votes that a plausible codeword needs. Min-sum seldom converges on a wrong word, so a retry
/// casts them all. Ordered statistics finds wrong words readily, but seldom the same one from
/// different beliefs, so it casts one each time.
const VOTES_NEEDED: u32 = 3;

/// Enough for min-sum to fill in any erasures that it can.
const ERASURE_ITERATIONS: u16 = 50;

/// The nearest codeword so far.
pub(crate) struct Candidate {
    pub(crate) word: Word,
    distance: u32,
    is_plausible: bool,
    votes: u32,
}

impl Candidate {
    pub(crate) fn is_trusted(&self) -> bool {
        self.is_plausible && self.votes >= VOTES_NEEDED
    }
}

/// One word's search, and what it has found.
pub(crate) struct Search<'a> {
    received: &'a Received,
    pub(crate) nearest: Option<Candidate>,
    pub(crate) iterations: u16,
}

impl<'a> Search<'a> {
    pub(crate) fn new(received: &'a Received) -> Self {
        Self { received, nearest: None, iterations: 0 }
    }

    /// Takes a codeword that min-sum has found already, in place of a search.
    pub(crate) fn adopt(&mut self, codeword: Word) {
        self.vote(codeword, VOTES_NEEDED);
    }

    /// Searches until a codeword is trusted or `effort` is spent.
    pub(crate) fn run(
        &mut self,
        effort: Effort,
        decoder: &mut Decoder,
        matcher: &mut Matcher,
    ) -> Result<(), DecodeError> {
        let code = self.received.code;
        decoder.set_code(code)?;
        let mut retries = Retries::new(self.received);
        let mut work_left = effort.retries(code);
        let mut retries_in_a_row = 0;
        while work_left > 0 && !self.nearest.as_ref().is_some_and(Candidate::is_trusted) {
            match ordered_turn(code) {
                Some(turn) if retries_in_a_row >= turn.after && work_left >= turn.work => {
                    self.order(&retries, matcher);
                    retries_in_a_row = 0;
                    work_left -= turn.work;
                }
                _ => {
                    self.retry(&mut retries, decoder)?;
                    retries_in_a_row += 1;
                    work_left -= 1;
                }
            }
        }
        self.doubt_erased_bits(decoder)
    }

    fn retry(&mut self, retries: &mut Retries, decoder: &mut Decoder) -> Result<(), DecodeError> {
        let outcome = retries.run(decoder)?;
        self.iterations = self.iterations.saturating_add(outcome.iterations);
        let codeword = if outcome.converged {
            Some(Word::from_signs(retries.posteriors()))
        } else if self.received.is_punctured() && !outcome.undecided {
            self.received.completed(&Word::from_signs(retries.posteriors()))
        } else {
            None
        };
        if let Some(codeword) = codeword {
            self.vote(codeword, VOTES_NEEDED);
            retries.forget_last();
        }
        Ok(())
    }

    fn order(&mut self, retries: &Retries, matcher: &mut Matcher) {
        let beliefs = &mut [0; MAX_N][..self.received.code.n()];
        retries.beliefs(beliefs);
        if let Some(codeword) = ordered::decode(self.received, beliefs, matcher) {
            self.vote(codeword, 1);
        }
    }

    /// Counts `votes` for the codeword if none that was found before is nearer.
    fn vote(&mut self, word: Word, votes: u32) {
        let Some(distance) = self.received.distance(&word) else { return };
        match &mut self.nearest {
            Some(nearest) if nearest.word == word => nearest.votes += votes,
            Some(nearest) if nearest.distance <= distance => {}
            _ => {
                let is_plausible = is_plausible(self.received, distance);
                self.nearest = Some(Candidate { word, distance, is_plausible, votes });
            }
        }
    }

    /// Two codewords that differ only in erased bits fit equally well, and the search picks one
    /// by chance. So a word is trusted only if its other bits decide its erased information bits.
    fn doubt_erased_bits(&mut self, decoder: &mut Decoder) -> Result<(), DecodeError> {
        let code = self.received.code;
        let erased = self.received.erased();
        let Some(nearest) = &mut self.nearest else { return Ok(()) };
        if !nearest.is_trusted() || !erased[..code.k()].contains(&true) {
            return Ok(());
        }
        let known = &mut [0; MAX_N][..code.n()];
        for bit in (0..code.n()).filter(|&bit| !erased[bit]) {
            known[bit] = if nearest.word.0[bit] { -LLR_LIMIT } else { LLR_LIMIT };
        }
        decoder.set_max_iterations(ERASURE_ITERATIONS);
        let outcome = decoder.decode_soft(Llrs::Fixed(known), &mut [0; MAX_N][..code.k()])?;
        self.iterations = self.iterations.saturating_add(outcome.iterations);
        nearest.is_plausible = !outcome.undecided;
        Ok(())
    }
}

/// When ordered statistics takes its turn.
struct Turn {
    /// After this many retries.
    after: usize,
    /// It takes about as long as this many retries.
    work: usize,
}

/// Elimination's time grows as the cube of the checks, and it gains the most at high rates. On the
/// other codes, retries make as good a use of the time.
fn ordered_turn(code: Code) -> Option<Turn> {
    match (code.n(), code.m()) {
        (648, 108) => Some(Turn { after: 16, work: 45 }),
        (648, 162) => Some(Turn { after: 32, work: 50 }),
        (648, 216) => Some(Turn { after: 80, work: 55 }),
        (648, 324) => Some(Turn { after: 200, work: 65 }),
        (1296, 216) => Some(Turn { after: 30, work: 35 }),
        _ => None,
    }
}

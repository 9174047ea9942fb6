//! The textbook decoders, in floating point. A positive LLR means 0.

mod bit_flipping;
mod rules;
mod schedule;

use wifi_ldpc::{DecodeError, Llrs, Outcome};
use wifi_ldpc_decoder::interface::{CodewordDecoder, Posteriors, SoftOutput, decode_in_turn};

use crate::ParityCheck;
use bit_flipping::BitFlipping;
use rules::{OnLlrs, OnProbabilities};
use schedule::Propagation;

/// What a check tells its bits.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum CheckRule {
    /// The XOR of its other bits' hard decisions.
    BitFlipping,
    /// 2 atanh(∏ tanh(Q/2)) over its other bits.
    SumProduct,
    /// The same, worked in probabilities.
    SumProductProbabilities,
    /// The product of their signs, and the least of their magnitudes.
    MinSum,
    /// Min-sum times this factor.
    NormalisedMinSum(f32),
    /// Min-sum less this LLR.
    OffsetMinSum(f32),
}

/// When the bits are updated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Schedule {
    /// After all the checks.
    Flooding,
    /// After each check.
    Layered,
}

/// A decoder's settings: a rule, a schedule and when to stop.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Textbook {
    /// The check rule.
    pub rule: CheckRule,
    /// The schedule.
    pub schedule: Schedule,
    /// The most iterations.
    pub max_iterations: u16,
    /// Whether to stop as soon as the word has converged.
    pub early_stop: bool,
}

/// A word after some iterations.
#[derive(Clone, Debug, PartialEq)]
pub struct Decoded {
    /// The hard decisions.
    pub bits: Vec<bool>,
    /// The total LLRs, or ±1 from bit flipping.
    pub llrs: Vec<f32>,
    /// Whether every check holds and no information bit is undecided, with an LLR of 0.
    pub converged: bool,
    /// Whether an information bit is undecided.
    pub undecided: bool,
    /// The iterations so far.
    pub iterations: u16,
    /// The checks that fail.
    pub unsatisfied_checks: usize,
}

impl Decoded {
    /// How it went, as the library's decoders report it.
    pub fn outcome(&self) -> Outcome {
        let mut outcome = Outcome::default();
        outcome.converged = self.converged;
        outcome.undecided = self.undecided;
        outcome.iterations = self.iterations;
        outcome.unsatisfied_checks = self.unsatisfied_checks.try_into().unwrap_or(u16::MAX);
        outcome
    }
}

/// What a trace sees after each iteration. The numbers are LLRs, or P(0), or bits, as the rule
/// passes them.
#[derive(Clone, Debug)]
pub struct Step<'a> {
    /// From checks to bits, row after row.
    pub messages: Vec<f32>,
    /// Each bit's total.
    pub totals: Vec<f32>,
    /// The word so far.
    pub word: &'a Decoded,
}

trait Iterate {
    fn iterate(&mut self);
    fn llrs(&self) -> Vec<f32>;
    /// The messages and the totals, for a trace.
    fn shown(&self) -> [Vec<f32>; 2];
}

/// A textbook decoder on one matrix.
#[derive(Clone, Debug)]
pub struct TextbookDecoder {
    matrix: ParityCheck,
    settings: Textbook,
    information: Vec<usize>,
}

impl TextbookDecoder {
    /// A decoder for which every bit counts as an information bit.
    pub fn new(matrix: ParityCheck, settings: Textbook) -> Self {
        Self { information: (0..matrix.n()).collect(), matrix, settings }
    }

    /// Says where the information bits are, in rising order. A word can converge while one of its
    /// other bits is undecided.
    #[must_use]
    pub fn with_information_positions(self, information: Vec<usize>) -> Self {
        Self { information, ..self }
    }

    /// Decodes one word's n LLRs, and shows each iteration to any `trace`.
    ///
    /// # Errors
    /// If there are not n LLRs, or one is NaN.
    pub fn decode<'a>(
        &self,
        llrs: impl Into<Llrs<'a>>,
        mut trace: Option<&mut dyn FnMut(Step<'_>)>,
    ) -> Result<Decoded, DecodeError> {
        let mut state = self.settings.start(&self.matrix, &self.floats(llrs.into())?);
        let mut iterations = 0;
        loop {
            let llrs = state.llrs();
            let bits: Vec<bool> = llrs.iter().map(|&llr| llr < 0.0).collect();
            let unsatisfied_checks = self.matrix.unsatisfied_checks(&bits);
            let undecided = self.information.iter().any(|&bit| llrs.get(bit) == Some(&0.0));
            let converged = unsatisfied_checks == 0 && !undecided;
            let word = Decoded { bits, llrs, converged, undecided, iterations, unsatisfied_checks };
            if let (Some(trace), 1..) = (&mut trace, iterations) {
                let [messages, totals] = state.shown();
                trace(Step { messages, totals, word: &word });
            }
            if converged && self.settings.early_stop || iterations == self.settings.max_iterations {
                return Ok(word);
            }
            state.iterate();
            iterations += 1;
        }
    }

    fn floats(&self, llrs: Llrs<'_>) -> Result<Vec<f32>, DecodeError> {
        if llrs.len() != self.n() {
            return Err(DecodeError::LlrCount { expected: self.n(), actual: llrs.len() });
        }
        let mut floats = vec![0.0; llrs.len()];
        llrs.to_floats(&mut floats);
        match floats.iter().position(|llr| llr.is_nan()) {
            Some(index) => Err(DecodeError::NotANumber { index }),
            None => Ok(floats),
        }
    }

    fn soft_output(&self, llrs: Llrs<'_>) -> Result<SoftOutput, DecodeError> {
        let word = self.decode(llrs, None)?;
        Ok((word.outcome(), Posteriors::Float(word.llrs)))
    }
}

impl CodewordDecoder for TextbookDecoder {
    fn n(&self) -> usize {
        self.matrix.n()
    }

    fn k(&self) -> usize {
        self.information.last().map_or(0, |last| last + 1)
    }

    fn decode_batch(
        &mut self,
        llrs: Llrs<'_>,
        rows: &mut [u8],
        outcomes: &mut [Outcome],
    ) -> Result<(), DecodeError> {
        decode_in_turn((self.n(), self.k()), llrs, rows, outcomes, |llrs| self.soft_output(llrs))
    }

    fn decode_soft(&mut self, llrs: Llrs<'_>) -> Result<Option<SoftOutput>, DecodeError> {
        self.soft_output(llrs).map(Some)
    }
}

impl Textbook {
    fn start<'a>(&self, matrix: &'a ParityCheck, llrs: &[f32]) -> Box<dyn Iterate + 'a> {
        // Sum-product's messages stop at 80, and two of them must outvote any finite LLR.
        let limit = if self.rule == CheckRule::SumProduct { 60.0 } else { 1e28 };
        let llrs: Vec<f32> = llrs
            .iter()
            .map(|&llr| if llr.is_finite() { llr.clamp(-limit, limit) } else { llr })
            .collect();
        let rule = match self.rule {
            CheckRule::BitFlipping => {
                return Box::new(BitFlipping::new(matrix, self.schedule, &llrs));
            }
            CheckRule::SumProductProbabilities => {
                return Box::new(Propagation::new(matrix, OnProbabilities, self.schedule, &llrs));
            }
            CheckRule::SumProduct => OnLlrs::SumProduct,
            CheckRule::MinSum => OnLlrs::MinSum { factor: 1.0, offset: 0.0 },
            CheckRule::NormalisedMinSum(factor) => OnLlrs::MinSum { factor, offset: 0.0 },
            CheckRule::OffsetMinSum(offset) => OnLlrs::MinSum { factor: 1.0, offset },
        };
        Box::new(Propagation::new(matrix, rule, self.schedule, &llrs))
    }
}

//! The textbook decoders, in floating point. A positive LLR means 0.

mod bit_flipping;
mod rules;
mod schedule;

use crate::{GraphError, ParityCheck, require};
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
    /// The product of their signs, and the least of their sizes.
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

/// A decoder: a rule, a schedule and when to stop.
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
    /// The iterations so far.
    pub iterations: u16,
    /// The checks that fail.
    pub unsatisfied_checks: usize,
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

impl Textbook {
    /// Decodes one word's n LLRs, and shows each iteration to any `trace`. Every bit counts as
    /// an information bit.
    ///
    /// # Errors
    /// If there are not n LLRs, or one is NaN.
    pub fn decode(
        &self,
        matrix: &ParityCheck,
        llrs: &[f32],
        trace: Option<&mut dyn FnMut(Step<'_>)>,
    ) -> Result<Decoded, GraphError> {
        let every_bit: Vec<usize> = (0..matrix.n()).collect();
        self.decode_for(matrix, &every_bit, llrs, trace)
    }

    /// The same for a code with its information bits at these places. A word can converge while
    /// one of its other bits is undecided.
    ///
    /// # Errors
    /// As [`decode`](Self::decode).
    pub fn decode_for(
        &self,
        matrix: &ParityCheck,
        information: &[usize],
        llrs: &[f32],
        mut trace: Option<&mut dyn FnMut(Step<'_>)>,
    ) -> Result<Decoded, GraphError> {
        require(llrs.len() == matrix.n(), || {
            format!("expected {} LLRs, got {}", matrix.n(), llrs.len())
        })?;
        require(!llrs.iter().any(|llr| llr.is_nan()), || "an LLR is not a number".into())?;
        let mut state = self.start(matrix, llrs);
        let mut iterations = 0;
        loop {
            let llrs = state.llrs();
            let bits: Vec<bool> = llrs.iter().map(|&llr| llr < 0.0).collect();
            let unsatisfied_checks = matrix.unsatisfied_checks(&bits);
            let is_undecided = |&bit: &usize| llrs.get(bit) == Some(&0.0);
            let converged = unsatisfied_checks == 0 && !information.iter().any(is_undecided);
            let word = Decoded { bits, llrs, converged, iterations, unsatisfied_checks };
            if let (Some(trace), 1..) = (&mut trace, iterations) {
                let [messages, totals] = state.shown();
                trace(Step { messages, totals, word: &word });
            }
            if converged && self.early_stop || iterations == self.max_iterations {
                return Ok(word);
            }
            state.iterate();
            iterations += 1;
        }
    }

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

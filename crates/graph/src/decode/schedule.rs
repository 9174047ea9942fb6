//! When checks and bits are updated, whatever the rule.

use super::rules::Rule;
use super::{Iterate, Schedule};
use crate::ParityCheck;

/// Belief propagation on one word.
pub(super) struct Propagation<'a, R: Rule> {
    matrix: &'a ParityCheck,
    rule: R,
    schedule: Schedule,
    channel: Vec<R::Belief>,
    totals: Vec<R::Belief>,
    /// From checks to bits, row after row.
    messages: Vec<R::Belief>,
}

impl<'a, R: Rule> Propagation<'a, R> {
    pub(super) fn new(matrix: &'a ParityCheck, rule: R, schedule: Schedule, llrs: &[f32]) -> Self {
        let channel: Vec<_> = llrs.iter().map(|&llr| rule.belief(llr)).collect();
        let messages = vec![rule.belief(0.0); matrix.edges()];
        Self { matrix, rule, schedule, totals: channel.clone(), channel, messages }
    }
}

impl<R: Rule> Iterate for Propagation<'_, R> {
    fn iterate(&mut self) {
        let Self { matrix, rule, schedule, channel, totals, messages } = self;
        let (mut inputs, mut first) = (Vec::new(), 0);
        for row in matrix.rows() {
            let messages = &mut messages[first..first + row.len()];
            first += row.len();
            inputs.clear();
            inputs.extend(
                row.iter()
                    .zip(&*messages)
                    .map(|(&bit, &message)| rule.without(totals[bit], message)),
            );
            rule.check(&inputs, messages);
            if *schedule == Schedule::Layered {
                for (edge, &bit) in row.iter().enumerate() {
                    totals[bit] = rule.join(inputs[edge], messages[edge]);
                }
            }
        }
        if *schedule == Schedule::Flooding {
            totals.copy_from_slice(channel);
            for (&bit, &message) in matrix.rows().iter().flatten().zip(&*messages) {
                totals[bit] = rule.join(totals[bit], message);
            }
        }
    }

    fn llrs(&self) -> Vec<f32> {
        self.totals.iter().map(|&total| self.rule.llr(total)).collect()
    }

    fn shown(&self) -> [Vec<f32>; 2] {
        [&self.messages, &self.totals]
            .map(|beliefs| beliefs.iter().map(|&belief| self.rule.shown(belief)).collect())
    }
}

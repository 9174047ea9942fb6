//! Gallager's hard-decision decoder.

use super::{Iterate, Schedule};
use crate::ParityCheck;

/// Each check tells each of its bits the XOR of its other bits. Each bit takes the majority of
/// those and its received value, which wins a tie.
pub(super) struct BitFlipping<'a> {
    matrix: &'a ParityCheck,
    schedule: Schedule,
    received: Vec<bool>,
    bits: Vec<bool>,
    /// For each bit, its checks' votes for 0 less their votes for 1.
    margins: Vec<i32>,
    /// From checks to bits, row after row: 1 for 0, -1 for 1, and 0 before the first.
    votes: Vec<i32>,
}

impl<'a> BitFlipping<'a> {
    pub(super) fn new(matrix: &'a ParityCheck, schedule: Schedule, llrs: &[f32]) -> Self {
        let received: Vec<bool> = llrs.iter().map(|&llr| llr < 0.0).collect();
        Self {
            matrix,
            schedule,
            bits: received.clone(),
            received,
            margins: vec![0; matrix.n()],
            votes: vec![0; matrix.edges()],
        }
    }

    fn decide(&mut self, bit: usize) {
        self.bits[bit] =
            if self.received[bit] { self.margins[bit] <= 1 } else { self.margins[bit] < -1 };
    }
}

impl Iterate for BitFlipping<'_> {
    fn iterate(&mut self) {
        let mut edge = 0;
        for row in self.matrix.rows() {
            let sum = row.iter().fold(false, |sum, &bit| sum ^ self.bits[bit]);
            for &bit in row {
                let vote = if sum ^ self.bits[bit] { -1 } else { 1 };
                self.margins[bit] += vote - std::mem::replace(&mut self.votes[edge], vote);
                edge += 1;
                if self.schedule == Schedule::Layered {
                    self.decide(bit);
                }
            }
        }
        (0..self.bits.len()).for_each(|bit| self.decide(bit));
    }

    fn llrs(&self) -> Vec<f32> {
        self.bits.iter().map(|&bit| if bit { -1.0 } else { 1.0 }).collect()
    }

    fn shown(&self) -> [Vec<f32>; 2] {
        [
            self.votes.iter().map(|&vote| f32::from(vote < 0)).collect(),
            self.bits.iter().map(|&bit| f32::from(bit)).collect(),
        ]
    }
}

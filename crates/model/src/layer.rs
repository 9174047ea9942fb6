//! The update of one layer: the Z checks of a block row, side by side as in hardware.
//!
//! For each check, and each of its bits, with P the posterior and R the stored message:
//!
//! ```text
//! Q = saturate(P - R)        what the bit believes without this check
//! R = the other bits' product of signs, times their corrected least size
//! P = saturate(Q + R)
//! ```

use crate::{Correction, Settings};

/// A block of H that is not null.
///
/// Check `lane` of its block row holds bit `column * Z + (lane + shift) % Z`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Block {
    /// Its block column.
    pub column: usize,
    /// How far the identity is shifted to the right. It is less than Z.
    pub shift: usize,
}

/// What one layer worked out.
///
/// `q`, `r` and `p` each hold Z values for each of `blocks` in turn. Within a block they are in
/// the order of the checks, as they are after a decoder's cyclic shifter.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct LayerValues<'a> {
    /// The iteration, from 1.
    pub iteration: u16,
    /// The block row, from 0.
    pub row: usize,
    /// The row's blocks, from left to right.
    pub blocks: &'a [Block],
    /// The posteriors less the old messages.
    pub q: &'a [i16],
    /// The new messages.
    pub r: &'a [i16],
    /// The new posteriors.
    pub p: &'a [i16],
}

/// What a check has found among its bits' Q.
#[derive(Clone, Copy, Debug)]
struct Check {
    least: u16,
    second_least: u16,
    /// Whether an odd number are negative.
    odd: bool,
}

impl Check {
    const EMPTY: Self = Self { least: u16::MAX, second_least: u16::MAX, odd: false };
}

/// The Z check units, with the values of the layer that they updated last.
#[derive(Clone, Debug)]
pub(crate) struct CheckUnits {
    settings: Settings,
    checks: Vec<Check>,
    pub(crate) q: Vec<i16>,
    pub(crate) p: Vec<i16>,
}

impl CheckUnits {
    pub(crate) fn new(settings: Settings, z: usize) -> Self {
        Self { settings, checks: vec![Check::EMPTY; z], q: Vec::new(), p: Vec::new() }
    }

    /// Updates a layer's `messages`, and the `posteriors` of its bits.
    pub(crate) fn update(
        &mut self,
        blocks: &[Block],
        messages: &mut [i16],
        posteriors: &mut [i16],
    ) {
        let z = self.checks.len();
        self.q.clear();
        for block in blocks {
            let column = &posteriors[block.column * z..][..z];
            self.q.extend_from_slice(&column[block.shift..]);
            self.q.extend_from_slice(&column[..block.shift]);
        }
        self.subtract_old_messages(messages);
        self.find_least_sizes();
        self.make_messages(messages);
        self.add_new_messages(messages);
        for (block, values) in blocks.iter().zip(self.p.chunks(z)) {
            let column = &mut posteriors[block.column * z..][..z];
            column.copy_from_slice(values);
            column.rotate_right(block.shift);
        }
    }

    fn subtract_old_messages(&mut self, messages: &[i16]) {
        let largest = self.settings.largest_posterior();
        for (q, &message) in self.q.iter_mut().zip(messages) {
            *q = saturate(q.saturating_sub(message), largest);
        }
    }

    fn find_least_sizes(&mut self) {
        self.checks.fill(Check::EMPTY);
        for block in self.q.chunks(self.checks.len()) {
            for (check, &q) in self.checks.iter_mut().zip(block) {
                let size = q.unsigned_abs();
                check.second_least = check.second_least.min(size.max(check.least));
                check.least = check.least.min(size);
                check.odd ^= q < 0;
            }
        }
    }

    fn make_messages(&self, messages: &mut [i16]) {
        let z = self.checks.len();
        for (block, messages) in self.q.chunks(z).zip(messages.chunks_mut(z)) {
            for ((check, &q), message) in self.checks.iter().zip(block).zip(messages) {
                *message = self.message(check, q);
            }
        }
    }

    /// What `check` tells the bit that gave it `q`.
    #[inline]
    fn message(&self, check: &Check, q: i16) -> i16 {
        let is_least = q.unsigned_abs() == check.least;
        let least_of_others = i32::from(if is_least { check.second_least } else { check.least });
        let corrected = match self.settings.correction {
            Correction::Offset(units) => least_of_others - i32::from(units),
            Correction::Factor(sixteenths) => (least_of_others * i32::from(sixteenths) + 8) >> 4,
        };
        let size = corrected.clamp(0, self.settings.largest_message().into()) as i16;

        let others_are_odd = check.odd != (q < 0);
        let largest = self.settings.largest_posterior();
        let is_saturated = q == largest || q == -largest - 1;
        let positive = if is_saturated && self.settings.zero_when_saturated { 0 } else { size };
        if others_are_odd { -size } else { positive }
    }

    fn add_new_messages(&mut self, messages: &[i16]) {
        let largest = self.settings.largest_posterior();
        self.p.clone_from(&self.q);
        for (p, &message) in self.p.iter_mut().zip(messages) {
            *p = saturate(p.saturating_add(message), largest);
        }
    }
}

/// Clamps to the two's complement range that ends at `largest`.
#[inline]
fn saturate(value: i16, largest: i16) -> i16 {
    value.min(largest).max(-largest - 1)
}

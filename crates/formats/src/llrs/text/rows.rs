//! The values that were read, and wait to be handed out.
//!
//! ```text
//! values:  | handed out | ready, in rows that have ended | the open row |
//!          0          taken                          row_start
//! ```

use super::shape::Shape;
use super::spelling::number;
use crate::array::twos_complement;
use crate::llrs::LlrOptions;
use crate::memory::{Radix, Word};
use crate::text::MAX_LINE;

/// The most values that are held back to see whether a table lies on its side.
const MAX_HELD_BACK: usize = 1 << 22;

pub(super) struct Rows {
    values: Vec<f32>,
    taken: usize,
    row_start: usize,
    shape: Shape,
    word_bits: Option<usize>,
}

impl Rows {
    pub(super) fn new(options: &LlrOptions) -> Self {
        let shape = Shape::new(options.n);
        Self { values: Vec::new(), taken: 0, row_start: 0, shape, word_bits: options.word_bits }
    }

    /// Whether no value was read yet.
    pub(super) fn is_untouched(&self) -> bool {
        self.shape.row_count() == 0 && self.values.is_empty()
    }

    pub(super) fn has_ended_a_row(&self) -> bool {
        self.shape.row_count() > 0
    }

    /// The number of values in the open row.
    pub(super) fn open_length(&self) -> usize {
        self.values.len() - self.row_start
    }

    /// The width of two's complement words, if the user gave one.
    pub(super) fn word_bits(&self) -> Option<usize> {
        self.word_bits
    }

    /// Adds a plainly spelled number to the open row.
    pub(super) fn push_field(&mut self, field: &str) -> Result<(), String> {
        let value = match (self.word_bits, number(field)) {
            (Some(width), Ok(_)) => signed_word(field, width),
            (_, value) => value,
        };
        let place = self.open_length() + 1;
        self.push(value.map_err(|cause| format!("value {place}: {cause}"))?)
    }

    pub(super) fn push(&mut self, value: f32) -> Result<(), String> {
        if self.open_length() >= MAX_LINE / 2 {
            return Err("a row has more than 16 million values".into());
        }
        self.values.push(value);
        Ok(())
    }

    /// Ends the open row, if it has values. Fails if the rows so far are no codewords.
    pub(super) fn end_row(&mut self) -> Result<(), String> {
        if self.open_length() > 0 {
            self.shape.add_row(&self.values[self.row_start..])?;
            self.pass_on();
        }
        Ok(())
    }

    /// Makes the open row ready as it is, for a dialect that knows it to be part of one stream.
    pub(super) fn pass_on(&mut self) {
        self.row_start = self.values.len();
    }

    pub(super) fn finish(&mut self) -> Result<(), String> {
        self.end_row()?;
        self.shape.finish()
    }

    pub(super) fn ready(&self) -> usize {
        self.row_start - self.taken
    }

    /// Whether each column may yet turn out to be a codeword, which only the end of the text tells.
    pub(super) fn may_be_sideways(&self) -> bool {
        self.shape.may_be_sideways() && self.values.len() < MAX_HELD_BACK
    }

    /// After a fault, drops values whose order is not sure.
    pub(super) fn drop_doubtful(&mut self) {
        if self.shape.may_be_sideways() {
            self.taken = self.row_start;
        }
    }

    pub(super) fn take(&mut self, count: usize, target: &mut Vec<f32>) {
        let end = self.taken + count.min(self.ready());
        target.extend(&self.values[self.taken..end]);
        self.taken = end;
    }

    pub(super) fn forget_taken(&mut self) {
        self.values.drain(..self.taken);
        self.row_start -= self.taken;
        self.taken = 0;
    }
}

/// A two's complement word in decimal. It is parsed as an integer, as a float rounds a wide one.
fn signed_word(field: &str, width: usize) -> Result<f32, String> {
    match Word::new(field, Radix::Decimal, 0, 0).and_then(|word| word.signed(width)) {
        Ok(value) => Ok(value as f32),
        Err(_) => twos_complement(field.parse().unwrap_or(f64::NAN), width),
    }
}

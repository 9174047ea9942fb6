//! Cells as floats. They wait here until it is clear that they lie codeword after codeword.
//!
//! ```text
//! values:  | handed out | ready, in rows that have ended | the open row |
//!          0          taken                          row_start
//! ```

use super::Cells;
use super::shape::{Shape, Thousands};
use super::spelling::{complex_parts, number};
use crate::memory::{Radix, Word};
use crate::numbers::Options;
use crate::numbers::element::twos_complement;
use crate::text::MAX_LINE;

/// The most values that are held back to see whether a table lies on its side.
const MAX_HELD_BACK: usize = 1 << 22;

/// What came last, since a complex number may be several cells: `1 - 2i` or `(1, -2)`.
#[derive(Clone, Copy, Default, PartialEq)]
enum Last {
    #[default]
    Whole,
    Real,
    Sign(f32),
    OpenPair,
}

#[derive(Default)]
pub(super) struct Rows {
    values: Vec<f32>,
    taken: usize,
    row_start: usize,
    shape: Shape,
    thousands: Thousands,
    word_bits: Option<usize>,
    may_be_complex: bool,
    pub(super) is_complex: bool,
    last: Last,
}

impl Cells for Rows {
    fn push(&mut self, cell: &str) -> Result<(), String> {
        if self.values.len() - self.row_start >= MAX_LINE / 2 {
            return Err("a row has more than 16 million values".into());
        }
        let value = match (number(cell), self.word_bits) {
            (Ok(_), Some(width)) => signed_word(cell, width)?,
            (Ok(value), None) if !self.is_complex => value,
            (Err(cause), _) if !self.may_be_complex => return Err(cause),
            (real, _) => {
                return self
                    .push_complex(cell)
                    .ok_or_else(|| real.err().unwrap_or("a complex number is cut short".into()));
            }
        };
        self.values.push(value);
        self.last = Last::Real;
        self.thousands.watch(cell, value)
    }

    fn end_row(&mut self, is_wrapped: bool) -> Result<(), String> {
        if matches!(std::mem::take(&mut self.last), Last::Sign(_) | Last::OpenPair) {
            return Err("a complex number lacks its imaginary part".into());
        }
        self.shape.add_row(&self.values[self.row_start..], is_wrapped)?;
        self.row_start = self.values.len();
        Ok(())
    }
}

impl Rows {
    pub(super) fn new(options: &Options) -> Self {
        let may_be_complex = options.subject.may_be_complex();
        let shape = Shape::new(options.n);
        Self { shape, word_bits: options.word_bits, may_be_complex, ..Self::default() }
    }

    /// Adds a complex number, or a part of one. NaN passes, since a point of weight 0 may be that.
    fn push_complex(&mut self, cell: &str) -> Option<()> {
        let bare = cell.trim_matches(['(', ')']);
        let real = bare.parse::<f32>().ok();
        if !self.is_complex && bare == cell && real.is_some() {
            self.values.extend(real);
            return Some(());
        }
        let (new_real, imaginary, last) = match (self.last, real, complex_parts(bare)) {
            (Last::Real, ..) if cell == "+" => (None, 0.0, Last::Sign(1.0)),
            (Last::Real, ..) if cell == "-" => (None, 0.0, Last::Sign(-1.0)),
            (Last::Sign(sign), _, Some((None, part))) => (None, sign * part, Last::Whole),
            (Last::OpenPair, Some(part), _) | (Last::Real, _, Some((None, part))) => {
                (None, part, Last::Whole)
            }
            (Last::Sign(_) | Last::OpenPair, ..) => return None,
            (_, _, Some((real, part))) => (real.or(Some(0.0)), part, Last::Whole),
            (_, Some(_), _) if bare == cell => (real, 0.0, Last::Real),
            (_, Some(_), _) if !cell.ends_with(')') => (real, 0.0, Last::OpenPair),
            _ => return None,
        };
        if !self.is_complex {
            self.values = self.values.iter().flat_map(|&real| [real, 0.0]).collect();
            self.row_start *= 2;
            self.shape.double();
            self.is_complex = true;
        }
        self.values.extend(new_real.iter().flat_map(|&real| [real, 0.0]));
        *self.values.last_mut()? = imaginary;
        self.last = last;
        Some(())
    }

    pub(super) fn finish(&self) -> Result<(), String> {
        self.shape.finish()
    }

    /// The length of each axis, given how many brackets opened at each depth.
    pub(super) fn shape(&self, nesting: &[usize]) -> Vec<usize> {
        self.shape.lengths(nesting)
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
        // What was handed out as real cannot be made complex afterwards.
        self.may_be_complex &= self.is_complex;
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

//! Arrays of numbers in binary, from NumPy and MATLAB. They may hold LLRs, bits or a matrix.

mod element;
pub(crate) mod mat;
pub(crate) mod npy;

use std::io::{Cursor, Read};

use crate::FormatError;
use crate::error::refuse;
pub(crate) use element::{Element, Kind, narrow, twos_complement};

/// An array whose values are still to be read.
pub(crate) struct Array<'a> {
    source: Box<dyn Read + Send + 'a>,
    pub(crate) element: Element,
    pub(crate) shape: Vec<usize>,
    is_column_after_column: bool,
    /// The most bytes that may be read whole, to reorder them.
    max_transposed: usize,
    /// How many values are left.
    left: usize,
    /// Those that were read last.
    bytes: Vec<u8>,
}

impl Array<'_> {
    /// Makes the values come codeword after codeword, whether each is a row or a column of `n`.
    /// Without an `n`, they come row after row.
    pub(crate) fn put_in_rows_of(&mut self, n: Option<usize>) -> Result<(), FormatError> {
        let (rows, columns) = match self.shape[..] {
            [_] | [1, _] | [_, 1] => return Ok(()),
            [rows, columns] => (rows, columns),
            _ => {
                let dimensions = self.shape.len();
                return refuse(format!("the array has {dimensions} dimensions, not one or two"));
            }
        };
        let along_rows = match n {
            None => true,
            Some(n) if columns == n => true,
            Some(n) if rows == n => false,
            Some(n) => {
                return refuse(format!(
                    "the array is {rows} by {columns}, but a row or a column must have {n} values"
                ));
            }
        };
        match (along_rows, self.is_column_after_column) {
            (true, true) => self.transpose(rows),
            (false, false) => self.transpose(columns),
            _ => Ok(()),
        }
    }

    /// Reorders data that is stored in runs of `run` values, one of each codeword.
    fn transpose(&mut self, run: usize) -> Result<(), FormatError> {
        let count = self.left;
        let size = self.element.size;
        if count.saturating_mul(size) > self.max_transposed {
            return refuse(
                "the array's codewords are not contiguous, and above 24 MiB they must be: \
                 save it as frames by n in C order",
            );
        }
        self.read_bytes(count)?;
        let stored = std::mem::take(&mut self.bytes);
        let mut ordered = Vec::with_capacity(stored.len());
        for first in 0..run.min(count) {
            ordered.extend(stored.chunks(size).skip(first).step_by(run).flatten());
        }
        self.source = Box::new(Cursor::new(ordered));
        self.left = count;
        Ok(())
    }

    fn read_bytes(&mut self, count: usize) -> Result<(), FormatError> {
        let length = count.saturating_mul(self.element.size);
        self.bytes.clear();
        if self.source.by_ref().take(length as u64).read_to_end(&mut self.bytes)? < length {
            return refuse("the .npy file has fewer values than its header says");
        }
        self.left -= count;
        if self.left == 0 && self.source.by_ref().take(1).read_to_end(&mut Vec::new())? > 0 {
            return refuse("the .npy file goes on after its array");
        }
        Ok(())
    }

    /// Appends the next `count` values, or all that are left, or those before a fault.
    /// With a `width`, each is a two's complement word.
    pub(crate) fn read(
        &mut self,
        count: usize,
        width: Option<usize>,
        target: &mut Vec<f32>,
    ) -> Result<(), FormatError> {
        let outcome = self.read_bytes(count.min(self.left));
        self.element.append(&self.bytes, width, target).map_err(FormatError::Input)?;
        outcome
    }
}

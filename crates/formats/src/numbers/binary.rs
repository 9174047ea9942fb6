//! Numbers in binary: a raw file, or the data after the header of an array.

use std::io::{self, Cursor, Read};

use super::Element;
use crate::FormatError;
use crate::error::refuse;

/// The values that are converted at a time.
const BLOCK: usize = 1 << 14;

pub(crate) struct Binary<'a> {
    source: Box<dyn Read + Send + 'a>,
    pub(crate) element: Element,
    /// A raw file has none.
    pub(super) shape: Option<Vec<usize>>,
    pub(super) is_column_major: bool,
    /// A sparse array stores only some values. This is the row and the column of each.
    pub(crate) positions: Option<Vec<(usize, usize)>>,
    /// The bytes of an array that are still to be read.
    pub(super) left: Option<usize>,
    /// The bytes that may follow them.
    pub(super) padding: usize,
    /// The most bytes that may be read whole, to reorder them.
    pub(super) max_transposed: usize,
}

impl<'a> Binary<'a> {
    pub(super) fn raw(source: Box<dyn Read + Send + 'a>, element: Element) -> Self {
        Self {
            source,
            element,
            shape: None,
            is_column_major: false,
            positions: None,
            left: None,
            padding: 0,
            max_transposed: 24 << 20,
        }
    }

    /// Makes it an array. `None` is a shape too large to address.
    pub(super) fn with_shape(self, shape: Vec<usize>, is_column_major: bool) -> Option<Self> {
        let bytes = self.element.size << u8::from(self.element.is_complex);
        let left = shape.iter().try_fold(bytes, |bytes, &length| bytes.checked_mul(length))?;
        Some(Self { shape: Some(shape), is_column_major, left: Some(left), ..self })
    }

    pub(super) fn put_in_rows_of(&mut self, n: Option<usize>) -> Result<(), FormatError> {
        let (rows, columns) = match self.shape.as_deref() {
            None | Some([_] | [1, _] | [_, 1]) => return Ok(()),
            Some(&[rows, columns]) => (rows, columns),
            Some(shape) => {
                return refuse(format!("the array has {} dimensions, not one or two", shape.len()));
            }
        };
        if let Some(n) = n.filter(|&n| n != rows && n != columns) {
            return refuse(format!(
                "the array is {rows} by {columns}, but a row or a column must have {n} values"
            ));
        }
        match (n.is_none_or(|n| n == columns), self.is_column_major) {
            (true, true) => self.transpose(rows),
            (false, false) => self.transpose(columns),
            _ => Ok(()),
        }
    }

    /// Reorders data that is stored in runs of `run` values, one of each codeword.
    fn transpose(&mut self, run: usize) -> Result<(), FormatError> {
        let length = self.left.unwrap_or(0);
        if length > self.max_transposed {
            return refuse(format!(
                "the array's codewords are not contiguous, and above {} MiB they must be: \
                 save it as frames by n from NumPy, or as n by frames from MATLAB",
                self.max_transposed >> 20
            ));
        }
        let mut stored = vec![0; length];
        self.read_bytes(&mut stored).1?;
        let mut ordered = Vec::with_capacity(length);
        for first in 0..run.min(length) {
            ordered.extend(stored.chunks(self.element.size).skip(first).step_by(run).flatten());
        }
        self.source = Box::new(Cursor::new(ordered));
        self.left = Some(length);
        Ok(())
    }

    /// With a `width`, each value is a two's complement word.
    pub(super) fn read(
        &mut self,
        mut count: usize,
        width: Option<usize>,
        target: &mut Vec<f32>,
    ) -> Result<(), FormatError> {
        let mut bytes = vec![0; count.min(BLOCK) * self.element.size];
        while count > 0 {
            let wanted = count.min(BLOCK);
            let (got, outcome) = self.read_bytes(&mut bytes[..wanted * self.element.size]);
            let bytes = &bytes[..got * self.element.size];
            self.element.append(bytes, width, target).map_err(FormatError::Input)?;
            outcome?;
            count = if got < wanted { 0 } else { count - got };
        }
        Ok(())
    }

    /// Fills `buffer` with values as they are stored. It gives their number, even after a fault.
    pub(crate) fn read_bytes(&mut self, buffer: &mut [u8]) -> (usize, Result<(), FormatError>) {
        let wanted = buffer.len().min(self.left.unwrap_or(usize::MAX));
        let mut length = 0;
        while length < wanted {
            match self.source.read(&mut buffer[length..wanted]) {
                Ok(0) => break,
                Ok(more) => length += more,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return (length / self.element.size, Err(error.into())),
            }
        }
        self.left = self.left.map(|left| left - length);
        (length / self.element.size, self.check_end(length, wanted))
    }

    fn check_end(&mut self, length: usize, wanted: usize) -> Result<(), FormatError> {
        let size = self.element.size << u8::from(self.element.is_complex);
        let mut rest = self.source.by_ref().take(self.padding as u64 + 1);
        match (self.left, length % size) {
            (Some(_), _) if length < wanted => {
                refuse("the file is cut short: it has fewer values than its header says")
            }
            (Some(0), _) if rest.read_to_end(&mut Vec::new())? > self.padding => {
                refuse("the file goes on after its array")
            }
            (None, spare @ 1..) if length < wanted => refuse(format!(
                "the last value has only {spare} of its {size} bytes: \
                 is the file cut short, or in another format?"
            )),
            _ => Ok(()),
        }
    }
}

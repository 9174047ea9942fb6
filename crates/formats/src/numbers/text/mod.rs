//! Numbers as text. A [`Table`] finds the cells in each line, and hands them to [`Cells`]: that is
//! `rows.rs` for floats, and bits and matrices each have their own.
//!
//! | File | Its job |
//! |---|---|
//! | table.rs | Skips titles, and passes each line through the files below |
//! | header.rs, columns.rs | A line of names, and the columns that it selects |
//! | c_array.rs | `int8_t llr[648] = {-14, 11};` |
//! | matlab_display.rs | A long row under `Columns 1 through 8` |
//! | spelling.rs | Quotes, decimal commas, and what NumPy prints around values |
//! | list.rs | Cells and rows, perhaps in brackets |

mod c_array;
mod columns;
mod header;
mod list;
mod matlab_display;
mod rows;
mod shape;
mod spelling;
mod table;

use super::Options;
use crate::FormatError;
use crate::detect::Input;
use crate::text::Lines;
use rows::Rows;
pub(crate) use table::Table;

/// What takes the cells of a text.
pub(crate) trait Cells {
    /// Adds a plainly spelled cell to the open row.
    fn push(&mut self, cell: &str) -> Result<(), String>;

    /// Ends the open row, which has cells. If it `is_wrapped`, it is only part of one long row.
    fn end_row(&mut self, _is_wrapped: bool) -> Result<(), String> {
        Ok(())
    }
}

/// A text's cells as floats.
pub(crate) struct TextNumbers<'a> {
    lines: Lines<'a>,
    table: Table,
    rows: Rows,
    /// How the text ended, once it has. The rows before a fault are handed out first.
    end: Option<Result<(), FormatError>>,
}

impl<'a> TextNumbers<'a> {
    pub(super) fn new(input: Input<'a>, options: &Options) -> Result<Self, FormatError> {
        let table = Table::new(&input, options.clone());
        let lines = Lines::new(input.into_reader())?;
        Ok(Self { lines, table, rows: Rows::new(options), end: None })
    }

    /// Reads until `count` values are ready, or the text ends.
    pub(super) fn fill(&mut self, count: usize) {
        while self.end.is_none() && (self.rows.ready() < count || self.rows.may_be_sideways()) {
            if let Err(fault) = self.read_line() {
                self.rows.drop_doubtful();
                self.end = Some(Err(fault));
            }
        }
    }

    pub(super) fn read(&mut self, count: usize, target: &mut Vec<f32>) -> Result<(), FormatError> {
        self.fill(count);
        let is_last = self.rows.ready() <= count;
        self.rows.take(count, target);
        match &mut self.end {
            Some(end) if is_last => std::mem::replace(end, Ok(())),
            _ => Ok(()),
        }
    }

    pub(super) fn is_complex(&self) -> bool {
        self.rows.is_complex || self.table.has_complex_columns()
    }

    pub(super) fn shape(&self) -> Option<Vec<usize>> {
        self.end.as_ref()?.as_ref().ok()?;
        let mut shape = self.rows.shape(self.table.nesting());
        *shape.last_mut()? >>= u8::from(self.is_complex());
        Some(shape)
    }

    fn read_line(&mut self) -> Result<(), FormatError> {
        self.rows.forget_taken();
        match self.lines.next_line()? {
            Some(line) => self.table.read_line(line, &mut self.rows),
            None => {
                self.table.finish(&mut self.rows)?;
                self.rows.finish().map_err(FormatError::Input)?;
                self.end = Some(Ok(()));
                Ok(())
            }
        }
    }
}

//! LLRs as decimal text. The start of the text chooses a dialect, which reads each line's values
//! into [`Rows`]. That holds them until it is clear that they lie codeword after codeword.
//!
//! | File | Reads |
//! |---|---|
//! | table.rs | Plain lists and tables, perhaps under a title or a header |
//! | list.rs | Their values, perhaps in the brackets of MATLAB or Python |
//! | analyser.rs | A logic analyser's export, with its buses and radixes |
//! | c_array.rs | `int8_t llr[648] = {-14, 11};` |
//! | matlab_display.rs | A long row under `Columns 1 through 8` |

mod analyser;
mod c_array;
mod columns;
mod header;
mod list;
mod matlab_display;
mod rows;
mod shape;
mod spelling;
mod table;

use super::LlrOptions;
use crate::FormatError;
use crate::detect::Input;
use crate::error::refuse;
use crate::text::{Line, Lines};
use analyser::Analyser;
use c_array::CArray;
use matlab_display::MatlabDisplay;
use rows::Rows;
use table::Table;

/// What the reader of each dialect does.
trait Dialect {
    fn read_line(&mut self, line: Line<'_>, rows: &mut Rows) -> Result<(), String>;

    /// Fails if the text may not end here.
    fn finish(&self) -> Result<(), String> {
        Ok(())
    }
}

pub(super) struct TextReader<'a> {
    lines: Lines<'a>,
    dialect: Box<dyn Dialect + Send>,
    rows: Rows,
    /// How the text ended, once it has. The rows before a fault are handed out first.
    end: Option<Result<(), FormatError>>,
}

impl<'a> TextReader<'a> {
    pub(super) fn new(input: Input<'a>, options: &LlrOptions) -> Result<Self, FormatError> {
        let start = input.text();
        let has_no_columns = c_array::is_start(start) || matlab_display::is_start(start);
        let dialect: Box<dyn Dialect + Send> = if analyser::is_start(start) {
            Box::new(Analyser::new(options))
        } else if has_no_columns && options.column.is_some() {
            return refuse(table::NO_HEADER);
        } else if c_array::is_start(start) {
            Box::new(CArray::new())
        } else if matlab_display::is_start(start) {
            Box::new(MatlabDisplay::new())
        } else {
            Box::new(Table::new(options))
        };
        let lines = Lines::new(input.into_reader())?;
        Ok(Self { lines, dialect, rows: Rows::new(options), end: None })
    }

    /// Appends the next `count` values, or all that are left, or those before a fault.
    pub(super) fn read(&mut self, count: usize, target: &mut Vec<f32>) -> Result<(), FormatError> {
        while self.end.is_none() && (self.rows.ready() <= count || self.rows.may_be_sideways()) {
            if let Err(fault) = self.read_line() {
                self.rows.drop_doubtful();
                self.end = Some(Err(fault));
            }
        }
        let is_last = self.rows.ready() <= count;
        self.rows.take(count, target);
        match &mut self.end {
            Some(end) if is_last => std::mem::replace(end, Ok(())),
            _ => Ok(()),
        }
    }

    fn read_line(&mut self) -> Result<(), FormatError> {
        self.rows.forget_taken();
        let Some(line) = self.lines.next_line()? else {
            self.dialect.finish().and_then(|()| self.rows.finish()).map_err(FormatError::Input)?;
            self.end = Some(Ok(()));
            return Ok(());
        };
        self.dialect.read_line(line, &mut self.rows).map_err(|cause| line.error(cause))
    }
}

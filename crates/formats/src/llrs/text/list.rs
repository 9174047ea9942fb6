//! Values between blanks, commas or semicolons, perhaps in the brackets of MATLAB or Python.
//!
//! A row ends with its line, at a closing bracket, or at a semicolon in brackets. In nested
//! brackets a row may be wrapped, so there only its bracket ends it.

use super::rows::Rows;
use super::spelling::{Commas, plain};
use crate::text::{Brackets, Marks, Token};

const MARKS: Marks = Marks::new(b",;[]{}");

#[derive(Default)]
pub(super) struct List {
    pub(super) brackets: Brackets,
    commas: Commas,
}

/// What came last in a line, by which an empty cell is told.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Last {
    Value,
    Delimiter,
    EmptyCell,
}

impl List {
    /// Reads a line that has no comment.
    pub(super) fn read(&mut self, line: &str, rows: &mut Rows) -> Result<(), String> {
        let depth = self.brackets.depth();
        // MATLAB's mark for a line that goes on. NumPy's, in nested brackets, stands for values.
        let continued = line.strip_suffix("...").filter(|rest| !rest.is_empty() && depth < 2);
        let is_cells = depth == 0 && !line.contains('[');
        let line = plain(continued.unwrap_or(line), depth > 0, self.commas)?;
        if line.contains(',') {
            self.commas = Commas::PartValues;
        }
        let starts_empty = is_cells && line.starts_with([',', ';']);
        let mut last = if starts_empty { Last::EmptyCell } else { Last::Value };
        for token in MARKS.tokens(&line) {
            last = self.read_token(token, last, rows)?;
        }
        if self.brackets.depth() < 2 && continued.is_none() {
            rows.end_row()?;
        }
        Ok(())
    }

    fn read_token(
        &mut self,
        token: Token<'_>,
        last: Last,
        rows: &mut Rows,
    ) -> Result<Last, String> {
        match token {
            Token::Word(_) if last == Last::EmptyCell => {
                return Err(format!("value {} is missing", rows.open_length() + 1));
            }
            Token::Word(field) => return rows.push_field(field).map(|()| Last::Value),
            Token::Mark('[' | '{') => self.brackets.open()?,
            Token::Mark(']' | '}') => {
                self.brackets.close()?;
                rows.end_row()?;
            }
            Token::Mark(';') if self.brackets.depth() > 0 => rows.end_row()?,
            Token::Mark(_) if last == Last::Value => return Ok(Last::Delimiter),
            Token::Mark(_) if rows.open_length() > 0 => return Ok(Last::EmptyCell),
            Token::Mark(_) => {}
        }
        Ok(last)
    }
}

//! Cells between blanks, commas or semicolons, perhaps in the brackets of MATLAB, Python or C.
//!
//! A row ends with its line, at a closing bracket, or at a semicolon in brackets. In nested
//! brackets a row may be wrapped, so there only its bracket ends it.

use super::Cells;
use super::spelling::{Commas, plain};
use crate::numbers::Subject;
use crate::text::{Brackets, Marks, Start, Token};

const MARKS: Marks = Marks::new(b",;[]{}");

pub(super) struct List {
    subject: Subject,
    pub(super) brackets: Brackets,
    commas: Commas,
    pub(super) has_cells: bool,
    /// The cells in the open row.
    open: usize,
}

impl List {
    /// A reader of the text that begins with `start`.
    pub(super) fn new(subject: Subject, start: &str) -> Self {
        let has_minus_after_comma = Start::contents(start).any(|line| line.contains(",-"));
        let commas = match subject.is_whole() {
            true => Commas::NeverDecimal,
            false if has_minus_after_comma => Commas::PartValues,
            false => Commas::Unknown,
        };
        Self { subject, brackets: Brackets::default(), commas, has_cells: false, open: 0 }
    }

    /// Reads a line that has no comment.
    pub(super) fn read(&mut self, line: &str, cells: &mut dyn Cells) -> Result<(), String> {
        let depth = self.brackets.depth();
        // MATLAB's mark for a line that goes on. NumPy's, in nested brackets, stands for values.
        let continued = line.strip_suffix("...").filter(|rest| !rest.is_empty() && depth < 2);
        let line = plain(continued.unwrap_or(line), depth > 0, &mut self.commas)?;
        // Among whole numbers a semicolon ends a row, in brackets or not, if others part the cells.
        let has_cells = |(row, _): (&str, &str)| self.open + MARKS.words(row).take(2).count() > 1;
        let has_rows = self.subject.is_whole().then(|| line.split_once(';').is_some_and(has_cells));
        let mut has_gap = depth == 0 && !line.contains(['[', '{']) && line.starts_with([',', ';']);
        let mut is_after_delimiter = false;
        for token in MARKS.tokens(&line) {
            match token {
                Token::Word(_) if has_gap => return Err(self.gap()),
                Token::Word(cell) => {
                    self.push(cell, cells)?;
                    is_after_delimiter = false;
                }
                Token::Mark('[' | '{') => self.brackets.open()?,
                Token::Mark(']' | '}') => {
                    self.brackets.close()?;
                    self.end_row(false, cells)?;
                }
                Token::Mark(';') if has_rows.unwrap_or(self.brackets.depth() > 0) => {
                    self.end_row(false, cells)?;
                }
                Token::Mark(_) => {
                    has_gap |= is_after_delimiter && self.open > 0;
                    is_after_delimiter = true;
                }
            }
        }
        if self.brackets.depth() < 2 && continued.is_none() {
            self.end_row(false, cells)?;
        }
        Ok(())
    }

    pub(super) fn push(&mut self, cell: &str, cells: &mut dyn Cells) -> Result<(), String> {
        self.has_cells = true;
        self.open += 1;
        cells.push(cell).map_err(|cause| format!("value {}: {cause}", self.open))
    }

    /// Ends the open row, if it has cells.
    pub(super) fn end_row(
        &mut self,
        is_wrapped: bool,
        cells: &mut dyn Cells,
    ) -> Result<(), String> {
        if std::mem::take(&mut self.open) > 0 { cells.end_row(is_wrapped) } else { Ok(()) }
    }

    pub(super) fn finish(&mut self, cells: &mut dyn Cells) -> Result<(), String> {
        self.brackets.finish()?;
        self.end_row(false, cells)
    }

    fn gap(&self) -> String {
        let advice = match self.subject {
            Subject::Matrix | Subject::Shifts { .. } => {
                ". A table has a cell for each entry, with -1 for a null block, \
                 and a list of rows, columns and shifts is not read"
            }
            _ => "",
        };
        format!("value {0} is missing: cell {0} is empty{advice}", self.open + 1)
    }
}

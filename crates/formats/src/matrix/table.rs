//! A matrix file's text as rows of fields, whichever program or spreadsheet wrote it.

use crate::FormatError;
use crate::error::quoted;
use crate::text::{Marks, whole_number};

const MARKS: Marks = Marks::new(b",;[]\"");

/// A line that has something on it, or one row of a line that has several.
#[derive(Clone, Copy)]
pub(super) struct Line<'a> {
    pub(super) number: usize,
    pub(super) text: &'a str,
}

impl<'a> Line<'a> {
    pub(super) fn fields(self) -> impl Iterator<Item = &'a str> + Clone {
        MARKS.words(self.text)
    }

    /// Semicolons end rows, as in MATLAB, unless they are what parts the fields.
    fn rows(self) -> impl Iterator<Item = Self> + Clone {
        let first = Self { text: self.text.split(';').next().unwrap_or_default(), ..self };
        let at_semicolons = first.fields().nth(1).is_some();
        let ends_row = move |character| character == ']' || character == ';' && at_semicolons;
        self.text.split(ends_row).map(move |text| Self { text, ..self })
    }

    /// Whether a spreadsheet's cell is empty, and a later one is not.
    pub(super) fn has_gap(self) -> bool {
        let is_empty = |cell: &str| cell.trim().is_empty();
        let mut from_first_empty = self.text.split([',', ';']).skip_while(|cell| !is_empty(cell));
        !from_first_empty.all(is_empty) && !self.text.contains('[')
    }

    /// Whether a spreadsheet's last cell is empty. It may be only a comma that ends the row.
    pub(super) fn ends_in_empty_cell(self) -> bool {
        self.text.trim_end().ends_with([',', ';'])
    }

    pub(super) fn error(self, cause: impl Into<String>) -> FormatError {
        FormatError::at(self.number, cause)
    }

    /// A whole number, however it is spelled.
    pub(super) fn parse<T: TryFrom<i64>>(self, field: &str) -> Result<T, FormatError> {
        let number = whole_number(field).and_then(|number| T::try_from(number).ok());
        number
            .ok_or_else(|| self.error(format!("{} is not a whole number in range", quoted(field))))
    }
}

pub(super) fn lines(text: &str) -> impl Iterator<Item = Line<'_>> + Clone {
    let lines = text.lines().zip(1..).map(|(text, number)| Line { number, text });
    lines.flat_map(Line::rows).filter(|line| line.fields().next().is_some())
}

/// The text less MATLAB's `%` comments and its `H =`, and with each line that ends in `...` joined
/// to the next. Later lines keep their numbers.
pub(super) fn without_matlab_syntax(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    let mut lines_joined = 0;
    for line in text.lines() {
        let code = line.split('%').next().unwrap_or_default().trim_end();
        lines_joined += 1;
        // Dots alone on a line stand for rows that NumPy left out, and are refused later.
        match code.strip_suffix("...").filter(|start| !start.trim().is_empty()) {
            Some(start) => plain.extend([start, " "]),
            None => {
                plain.extend([code, &"\n".repeat(lines_joined)]);
                lines_joined = 0;
            }
        }
    }
    let is_name =
        |name: &str| name.trim().chars().all(|next| next.is_alphanumeric() || next == '_');
    match plain.split_once('=') {
        Some((name, value)) if is_name(name) && value.trim_start().starts_with('[') => {
            "\n".repeat(name.matches('\n').count()) + value
        }
        _ => plain,
    }
}

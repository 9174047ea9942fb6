//! A matrix file's text as rows of cells. It is kept as plain text, in which each line has its
//! number from the file, a blank ends a cell, and a semicolon ends a row.

use crate::FormatError;
use crate::detect::Input;
use crate::error::{quoted, refuse};
use crate::numbers::Subject;
use crate::numbers::text::{Cells, Table};
use crate::text::{self, Lines, MAX_DOCUMENT, whole_number};

/// One row.
#[derive(Clone, Copy)]
pub(super) struct Line<'a> {
    pub(super) number: usize,
    pub(super) text: &'a str,
}

impl<'a> Line<'a> {
    pub(super) fn fields(self) -> impl Iterator<Item = &'a str> + Clone {
        self.text.split_ascii_whitespace()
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
    let lines = text.lines().zip(1..);
    lines.flat_map(|(line, number)| {
        line.split_terminator(';').map(move |text| Line { number, text })
    })
}

impl Cells for String {
    fn push(&mut self, cell: &str) -> Result<(), String> {
        self.extend([cell, " "]);
        Ok(())
    }

    fn end_row(&mut self, is_wrapped: bool) -> Result<(), String> {
        if is_wrapped {
            return Err("the rows of this array are not marked: put each in brackets".into());
        }
        String::push(self, ';');
        Ok(())
    }
}

/// Reads the text, and shows each line of the file to `watch` first.
pub(super) fn read(
    input: Input<'_>,
    subject: Subject,
    mut watch: impl FnMut(text::Line<'_>) -> Result<(), String>,
) -> Result<String, FormatError> {
    let mut table = Table::new(&input, subject.into());
    let mut lines = Lines::of_document(input.into_reader())?;
    let mut plain = String::new();
    // The line ends that wait for the end of a row that spans them.
    let mut line_ends = 0;
    while let Some(line) = lines.next_line()? {
        if plain.len() + line.raw.len() + line_ends > MAX_DOCUMENT {
            return Err(line.error("the file is larger than the limit of 128 MiB"));
        }
        watch(line).map_err(|cause| line.error(cause))?;
        table.read_line(line, &mut plain)?;
        line_ends += 1;
        if !plain.ends_with(' ') {
            plain.push_str(&"\n".repeat(std::mem::take(&mut line_ends)));
        }
    }
    table.finish(&mut plain)?;
    if table.nesting().len() > 2 {
        return refuse(
            "a matrix has two dimensions, and these brackets have three or more: \
             for a block with two shifts, write out H itself",
        );
    }
    Ok(plain)
}

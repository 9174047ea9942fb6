//! The lines of a text of numbers. Titles and a header may come before the values.

use super::Cells;
use super::c_array::{self, CArray};
use super::columns::{delimiter_of, fields};
use super::header::{Header, is_analysers};
use super::list::List;
use super::matlab_display::{self, MatlabDisplay};
use crate::FormatError;
use crate::detect::Input;
use crate::error::refuse;
use crate::numbers::Options;
use crate::text::{Line, Start};

enum Dialect {
    /// Whatever comes before a logic analyser's header is a title.
    BeforeAnalyser,
    /// With the last line of names before the values.
    Plain(Option<Header>),
    C(CArray),
    Display(MatlabDisplay),
}

pub(crate) struct Table {
    options: Options,
    dialect: Dialect,
    list: List,
    /// Whether a comment was a number, as each line of a simulator's transcript is.
    has_commented_number: bool,
    /// Whether a line above the values was taken for a title or a header.
    pub(crate) has_title: bool,
}

impl Table {
    pub(crate) fn new(input: &Input<'_>, options: Options) -> Self {
        let start = input.text();
        let dialect = match options.column {
            _ if Start::contents(start).take(8).any(is_analysers) => Dialect::BeforeAnalyser,
            None if c_array::is_start(start) => Dialect::C(CArray::new(options.word_bits)),
            None if matlab_display::is_start(start) => Dialect::Display(MatlabDisplay::new()),
            _ => Dialect::Plain(None),
        };
        let list = List::new(options.subject, start);
        Self { options, dialect, list, has_commented_number: false, has_title: false }
    }

    pub(crate) fn read_line(
        &mut self,
        line: Line<'_>,
        cells: &mut dyn Cells,
    ) -> Result<(), FormatError> {
        let outcome = match &mut self.dialect {
            Dialect::BeforeAnalyser if !is_analysers(line.content()) => Ok(()),
            Dialect::BeforeAnalyser => {
                self.dialect = Dialect::Plain(None);
                self.read_plain(line, cells)
            }
            Dialect::Plain(_) => self.read_plain(line, cells),
            Dialect::C(array) => array.read(line.raw, &mut self.list, cells),
            Dialect::Display(display) => display.read(line.content(), &mut self.list, cells),
        };
        outcome.map_err(|cause| line.error(cause))
    }

    /// Fails if the text may not end here.
    pub(crate) fn finish(&mut self, cells: &mut dyn Cells) -> Result<(), FormatError> {
        if self.has_commented_number && !self.list.has_cells {
            return refuse(
                "there are no values, as every line with a number is a comment: \
                 remove the # that a simulator's transcript puts before each",
            );
        }
        self.list.finish(cells).map_err(FormatError::Input)
    }

    pub(crate) fn has_header(&self) -> bool {
        matches!(self.dialect, Dialect::Plain(Some(_)))
    }

    pub(super) fn has_complex_columns(&self) -> bool {
        matches!(&self.dialect, Dialect::Plain(Some(header)) if header.is_complex())
    }

    /// How many brackets have opened at each depth.
    pub(crate) fn nesting(&self) -> &[usize] {
        &self.list.brackets.opened
    }

    fn read_plain(&mut self, whole: Line<'_>, cells: &mut dyn Cells) -> Result<(), String> {
        let Self { options, list, dialect: Dialect::Plain(header), .. } = self else {
            return Ok(());
        };
        if whole.raw.starts_with("# type: sparse") || whole.raw.starts_with("# ndims:") {
            return Err("Octave's text lists the indices of a sparse matrix, and the dimensions \
                        of some others, among the values: use save -v7"
                .into());
        }
        let in_brackets = list.brackets.depth() > 0;
        let is_at_start = !list.has_cells && !in_brackets;
        let mut line = whole.content();
        if options.subject.is_whole() {
            line = line.split('%').next().unwrap_or(line).trim_end();
        }
        if is_at_start {
            let last_word = whole.raw.rsplit([' ', '\t', ',', '=']).find(|word| !word.is_empty());
            self.has_commented_number |= last_word.is_some_and(|word| word.parse::<f32>().is_ok())
                && whole.raw.trim_start().starts_with(['#', '/', '%']);
            line = without_name(line);
        }
        if !in_brackets && line.bytes().all(|byte| b",;\t \"".contains(&byte)) {
            return Ok(());
        }
        if is_at_start && Header::update(header, line, whole.raw, options) {
            self.has_title = true;
            return Ok(());
        }
        if let Some(names) = header.as_ref().filter(|_| !in_brackets && !line.contains('['))
            && let Some(selected) = names.select(line, is_at_start, options.word_bits)?
        {
            return list.read(&selected, cells);
        }
        if is_at_start {
            // It was only a title.
            *header = None;
        }
        let line = before_matlab_comment(line);
        match &options.column {
            Some(column) => list.read(numbered_field(line, column)?, cells),
            None => list.read(line, cells),
        }
    }
}

fn numbered_field<'l>(line: &'l str, column: &str) -> Result<&'l str, String> {
    let Ok(number @ 1..) = column.parse::<usize>() else {
        return Err("--column NAME needs a header, and this table has none: give a number".into());
    };
    let field = fields(line, delimiter_of(line)).get(number - 1).copied();
    field.filter(|field| !field.is_empty()).ok_or(format!("this row has no column {number}"))
}

/// The list of an assignment such as `llr = [1 2 3]`, or else the whole line.
fn without_name(line: &str) -> &str {
    match line.split_once('=') {
        Some((name, list)) if list.contains('[') && !name.starts_with('%') => list,
        _ => line,
    }
}

/// A `%` that follows a digit is a percentage, which is left to be refused.
fn before_matlab_comment(line: &str) -> &str {
    match line.split_once('%') {
        Some((values, _)) if values.is_empty() || values.ends_with([' ', '\t', ';']) => {
            values.trim_end()
        }
        _ => line,
    }
}

//! Plain lists and tables. Titles and a header may come before the values.

use super::Dialect;
use super::header::{Header, Selection};
use super::list::List;
use super::rows::Rows;
use crate::llrs::LlrOptions;
use crate::text::Line;

pub(super) const NO_HEADER: &str = "--column needs a table with a header, and this has none";

pub(super) struct Table {
    options: LlrOptions,
    /// The last line of names before the values.
    header: Option<Header>,
    list: List,
}

impl Table {
    pub(super) fn new(options: &LlrOptions) -> Self {
        Self { options: options.clone(), header: None, list: List::default() }
    }

    /// The header that a line is, unless it is values.
    fn header_in(&self, line: &str, raw: &str) -> Option<Header> {
        let header = Header::read(line, &self.options)?;
        // pandas leaves a blank over its index, and with tabs that was trimmed.
        let untrimmed = raw.starts_with('\t').then(|| format!("\t{line}"));
        untrimmed.and_then(|line| Header::read(&line, &self.options)).or(Some(header))
    }
}

impl Dialect for Table {
    fn read_line(&mut self, whole: Line<'_>, rows: &mut Rows) -> Result<(), String> {
        let in_brackets = self.list.brackets.depth() > 0;
        let is_at_start = rows.is_untouched() && !in_brackets;
        let line = if is_at_start { without_name(whole.content()) } else { whole.content() };
        let has_only_empty_cells = line.bytes().all(|byte| b",;\t \"".contains(&byte));
        if has_only_empty_cells && !in_brackets {
            return Ok(());
        }
        if is_at_start && let Some(header) = self.header_in(line, whole.raw) {
            self.header = Some(header);
            return Ok(());
        }
        let selection = match &self.header {
            Some(header) if !in_brackets && !line.contains('[') => header.select(line)?,
            _ => Selection::WholeLine,
        };
        match selection {
            Selection::Llrs(llrs) => self.list.read(&llrs, rows),
            Selection::NotValid => Ok(()),
            Selection::WholeLine if self.options.column.is_some() => Err(NO_HEADER.into()),
            Selection::WholeLine => {
                if !rows.has_ended_a_row() {
                    // It was only a title.
                    self.header = None;
                }
                self.list.read(before_matlab_comment(line), rows)
            }
        }
    }

    fn finish(&self) -> Result<(), String> {
        self.list.brackets.finish()
    }
}

/// The list of an assignment such as `llr = [1 2 3]`, or else the whole line.
fn without_name(line: &str) -> &str {
    line.split_once('=').map(|(_, value)| value).filter(|value| value.contains('[')).unwrap_or(line)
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

//! LLR text as rows and columns: which of them are LLRs, and in what order.

use super::fields::{is_separator, number, plain};
use super::header::{COUNTING, Header};
use crate::FormatError;
use crate::text::{Line, Lines};

const MAX_NESTING: usize = 8;
/// Rows up to this wide may be one stream that was wrapped.
const WIDEST_WRAP: usize = 128;
/// So many values of 0 and 1 are no LLRs.
const BITS_IN_A_ROW: usize = 100;

pub(super) struct Table<'a> {
    lines: Lines<'a>,
    rows: Rows,
    ended: bool,
}

#[derive(Default)]
struct Rows {
    n: Option<usize>,
    /// Values that were read. Those before `taken` were handed out, and those from `row_start` on
    /// are in a row that is still open.
    values: Vec<f32>,
    taken: usize,
    row_start: usize,
    depth: usize,
    header: Option<Header>,
    commas_separate: bool,
    count: usize,
    first_width: usize,
    ragged: bool,
    /// The first column's last value, while it has done nothing but count up.
    counter: Option<f32>,
    /// Whether the first column, and whether the second, has had a value other than 0 and 1.
    beyond_bits: [bool; 2],
}

impl<'a> Table<'a> {
    pub(super) fn new(lines: Lines<'a>, n: Option<usize>) -> Self {
        Self { lines, rows: Rows { n, ..Rows::default() }, ended: false }
    }

    pub(super) fn read(&mut self, count: usize, target: &mut Vec<f32>) -> Result<(), FormatError> {
        let rows = &mut self.rows;
        // A table that may lie on its side is told only at its end, so that much is read ahead.
        let may_be_sideways = |rows: &Rows| {
            rows.is_narrow() && Some(rows.count) <= rows.n && rows.values.len() < 1 << 22
        };
        while !self.ended && (rows.row_start - rows.taken <= count || may_be_sideways(rows)) {
            rows.values.drain(..rows.taken);
            rows.row_start -= std::mem::take(&mut rows.taken);
            match self.lines.next_line()? {
                Some(line) => rows.read_line(line).map_err(|cause| line.error(cause))?,
                None => {
                    self.ended = true;
                    rows.finish().map_err(FormatError::Input)?;
                }
            }
        }
        let end = rows.row_start.min(rows.taken.saturating_add(count));
        target.clear();
        target.extend(&rows.values[rows.taken..end]);
        rows.taken = end;
        Ok(())
    }
}

impl Rows {
    fn read_line(&mut self, whole: Line<'_>) -> Result<(), String> {
        let mut line = whole.content();
        let at_start = self.count == 0 && self.values.is_empty() && self.depth == 0;
        if at_start
            && let Some((_, value)) = line.split_once('=').filter(|(_, value)| value.contains('['))
        {
            line = value;
        }
        if line.bytes().all(|byte| b",;\t \"".contains(&byte)) && self.depth == 0 {
            return Ok(());
        }
        if at_start && let Some(header) = Header::read(line, self.n) {
            // pandas leaves a blank over its index, and with tabs that was trimmed.
            let blank_first = whole.raw.starts_with('\t').then(|| format!("\t{line}"));
            self.header = blank_first.and_then(|line| Header::read(&line, self.n)).or(Some(header));
            return Ok(());
        }
        let in_table = self.depth == 0 && !line.contains('[');
        let header = self.header.as_ref().filter(|_| in_table);
        let selected = header.map(|header| header.select(line)).transpose()?.flatten();
        if selected.is_none() && self.count == 0 {
            self.header = None;
        }
        let line = selected.as_deref().unwrap_or(line);
        // MATLAB's comment, and its mark for a line that goes on.
        let comment = line.split_once('%').filter(|(values, _)| {
            selected.is_none() && (values.is_empty() || values.ends_with([' ', '\t', ';']))
        });
        let line = comment.map_or(line, |(values, _)| values.trim_end());
        let continued = line.strip_suffix("...").filter(|rest| !rest.is_empty() && self.depth < 2);
        let line = plain(continued.unwrap_or(line), self.depth > 0, self.commas_separate)?;
        self.commas_separate |= line.contains(',');
        let (mut start, mut after_delimiter, mut gap) =
            (0, false, in_table && line.starts_with([',', ';']));
        for (end, byte) in
            line.bytes().chain([b' ']).enumerate().filter(|&(_, byte)| is_separator(byte))
        {
            if start < end {
                let column = self.values.len() - self.row_start + 1;
                if gap {
                    return Err(format!("value {column} is missing"));
                }
                self.values.push(
                    number(&line[start..end])
                        .map_err(|cause| format!("value {column}: {cause}"))?,
                );
                after_delimiter = false;
            }
            start = end + 1;
            match byte {
                b'[' | b'{' if self.depth == MAX_NESTING => {
                    return Err("brackets nest more than 8 deep".into());
                }
                b'[' | b'{' => self.depth += 1,
                b']' | b'}' => {
                    self.depth =
                        self.depth.checked_sub(1).ok_or("a bracket closes that was not opened")?;
                    self.end_row()?;
                }
                b';' if self.depth > 0 => self.end_row()?,
                b',' | b';' => {
                    gap |= std::mem::replace(&mut after_delimiter, true)
                        && self.values.len() > self.row_start
                }
                _ => {}
            }
        }
        if self.values.len() - self.row_start > crate::text::MAX_LINE / 2 {
            return Err("a row has more than 16 million values".into());
        }
        if self.depth < 2 && continued.is_none() { self.end_row() } else { Ok(()) }
    }

    fn end_row(&mut self) -> Result<(), String> {
        let Some(&first) = self.values.get(self.row_start) else { return Ok(()) };
        let width = self.values.len() - self.row_start;
        if self.count == 0 {
            (self.first_width, self.counter) = (width, Some(first - 1.0));
        }
        self.count += 1;
        self.ragged |= width != self.first_width;
        self.counter = self
            .counter
            .filter(|previous| width > 1 && first == previous + 1.0 && first != *previous)
            .and(Some(first));
        for (beyond, value) in self.beyond_bits.iter_mut().zip(&self.values[self.row_start..]) {
            *beyond |= ![0.0, 1.0].contains(value);
        }
        self.row_start = self.values.len();
        if self.count == BITS_IN_A_ROW && self.is_narrow() && self.beyond_bits == [false, true] {
            return Err(
                "the first column is bits: remove it, or head the LLRs' column \"llr\"".into()
            );
        }
        if self.count == COUNTING && self.counter.is_some() {
            return Err("the first column counts the rows: remove it, or head it \"index\"".into());
        }
        match self.n {
            Some(n)
                if self.count > 1
                    && self.first_width.is_multiple_of(n)
                    && !width.is_multiple_of(n)
                    && n > WIDEST_WRAP =>
            {
                Err(format!("this row has {width} values, but a codeword has {n}"))
            }
            Some(n)
                if self.count == 2
                    && self.is_narrow()
                    && width > WIDEST_WRAP
                    && !n.is_multiple_of(width) =>
            {
                Err(format!(
                    "the rows have {width} values, but a codeword has {n}: each row must be a codeword"
                ))
            }
            _ => Ok(()),
        }
    }

    /// Whether the rows are alike, and neither single values nor whole codewords.
    fn is_narrow(&self) -> bool {
        !self.ragged
            && self.first_width > 1
            && self.n.is_some_and(|n| !self.first_width.is_multiple_of(n))
    }

    fn finish(&mut self) -> Result<(), String> {
        if self.depth > 0 {
            return Err("a bracket is never closed".into());
        }
        self.end_row()?;
        if self.is_narrow() && Some(self.count) == self.n {
            return Err(format!(
                "{} rows of {} values may have a codeword in each column: transpose them, so that each is a row",
                self.count, self.first_width
            ));
        }
        Ok(())
    }
}

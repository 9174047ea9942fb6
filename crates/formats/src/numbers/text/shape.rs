//! What the values of a table show about it: its shape, and that it would be misread.

use super::columns::COUNTING;

/// Rows up to this wide may be one stream that was wrapped.
const WIDEST_WRAP: usize = 128;
/// So many values of 0 and 1 are no LLRs.
const BITS_IN_A_ROW: usize = 100;
const CHOOSE: &str = "remove it, or choose another with --column NUMBER";

#[derive(Default)]
pub(super) struct Shape {
    /// The LLRs of a codeword.
    n: Option<usize>,
    value_count: usize,
    row_count: usize,
    first_width: usize,
    is_ragged: bool,
    /// The first column's last value, and how often it has risen, and risen by just 1.
    last_first: f32,
    rises: usize,
    unit_rises: usize,
    has_negative: bool,
    /// Whether the first column, and whether the second, has had a value other than 0 and 1.
    beyond_bits: [bool; 2],
}

impl Shape {
    pub(super) fn new(n: Option<usize>) -> Self {
        Self { n, ..Self::default() }
    }

    /// The values so far have become pairs.
    pub(super) fn double(&mut self) {
        self.value_count *= 2;
        self.first_width *= 2;
    }

    pub(super) fn add_row(&mut self, row: &[f32], is_wrapped: bool) -> Result<(), String> {
        self.value_count = self.value_count.saturating_add(row.len());
        let (Some(&first), false) = (row.first(), is_wrapped) else { return Ok(()) };
        if self.row_count == 0 {
            self.first_width = row.len();
        } else if row.len() > 1 && first > self.last_first {
            self.rises += 1;
            self.unit_rises += usize::from(first == self.last_first + 1.0);
        }
        self.last_first = first;
        self.row_count += 1;
        self.is_ragged |= row.len() != self.first_width;
        self.has_negative = self.has_negative || row[1..].iter().any(|&value| value < 0.0);
        for (beyond, value) in self.beyond_bits.iter_mut().zip(row) {
            *beyond |= ![0.0, 1.0].contains(value);
        }
        self.check_first_column()?;
        self.check_width(row.len())
    }

    fn check_first_column(&self) -> Result<(), String> {
        let rows = self.row_count;
        if rows == BITS_IN_A_ROW && self.is_narrow() && self.beyond_bits == [false, true] {
            Err(format!("the first column is bits: {CHOOSE}"))
        } else if rows == COUNTING && self.unit_rises == rows - 1 {
            Err(format!("the first column counts the rows: {CHOOSE}, or head it \"index\""))
        } else if rows == 2 * COUNTING
            && self.rises == rows - 1
            && self.has_negative
            && self.first_width <= 8
        {
            Err(format!("the first column only rises, as a time does: {CHOOSE}"))
        } else {
            Ok(())
        }
    }

    fn check_width(&self, width: usize) -> Result<(), String> {
        let Some(n) = self.n else { return Ok(()) };
        let rows_were_codewords = self.first_width.is_multiple_of(n) && n > WIDEST_WRAP;
        if rows_were_codewords && !width.is_multiple_of(n) {
            return Err(format!("this row has {width} values, but a codeword has {n}"));
        }
        let could_be_wrapped = width <= WIDEST_WRAP || n.is_multiple_of(width);
        if self.row_count == 2 && self.is_narrow() && !could_be_wrapped {
            return Err(format!(
                "the rows have {width} values, but a codeword has {n}: each row must be a codeword"
            ));
        }
        Ok(())
    }

    /// Whether the rows are alike, and neither single values nor whole codewords.
    fn is_narrow(&self) -> bool {
        let is_not_codewords = self.n.is_some_and(|n| !self.first_width.is_multiple_of(n));
        !self.is_ragged && self.first_width > 1 && is_not_codewords
    }

    /// Whether there may be exactly n rows in the end, with a codeword in each column.
    pub(super) fn may_be_sideways(&self) -> bool {
        self.is_narrow() && Some(self.row_count) <= self.n
    }

    pub(super) fn finish(&self) -> Result<(), String> {
        if self.is_narrow() && Some(self.row_count) == self.n {
            return Err(format!(
                "{} rows of {} values may have a codeword in each column: \
                 transpose them, or choose one with --column NUMBER",
                self.row_count, self.first_width
            ));
        }
        Ok(())
    }

    /// Rows that differ are one axis. Brackets around rows that are alike may add more axes.
    pub(super) fn lengths(&self, nesting: &[usize]) -> Vec<usize> {
        if self.is_ragged || self.row_count.saturating_mul(self.first_width) != self.value_count {
            return vec![self.value_count];
        }
        match *nesting {
            [1, outer, rows] if rows == self.row_count && rows.is_multiple_of(outer) => {
                vec![outer, rows / outer, self.first_width]
            }
            [1, outer, inner, rows]
                if rows == self.row_count
                    && rows.is_multiple_of(inner)
                    && inner.is_multiple_of(outer) =>
            {
                vec![outer, inner / outer, rows / inner, self.first_width]
            }
            _ => vec![self.row_count, self.first_width],
        }
    }
}

/// Watches for whole numbers with a thousands separator, which reads as a decimal mark.
#[derive(Default)]
pub(super) struct Thousands {
    /// Whether a value had a fraction that no group of thousands could be.
    has_decimals: bool,
    grouped: usize,
    /// The whole numbers from 100 to 999 that differed from the last such, as clipped ones do not.
    hundreds: usize,
    last_hundred: f32,
}

impl Thousands {
    pub(super) fn watch(&mut self, cell: &str, value: f32) -> Result<(), String> {
        const ENOUGH: usize = 6;
        if self.has_decimals {
            return Ok(());
        }
        let magnitude = value.abs();
        match cell.split_once('.') {
            Some((_, group)) if group.len() == 3 && (1.0..1000.0).contains(&magnitude) => {
                self.grouped += 1
            }
            None if magnitude < 100.0 || magnitude == self.last_hundred => {}
            None if magnitude < 1000.0 => {
                self.hundreds += 1;
                self.last_hundred = magnitude;
            }
            _ => self.has_decimals = true,
        }
        if self.grouped >= ENOUGH && self.hundreds >= ENOUGH {
            return Err("the comma or point in values such as 1,028 seems to separate thousands, \
                        and not decimals: save them without a thousands separator"
                .into());
        }
        Ok(())
    }
}

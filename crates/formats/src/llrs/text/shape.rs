//! The shape of a table with no header, which may show that it is not codeword after codeword.

/// Numbers that count this far are no LLRs.
pub(super) const COUNTING: usize = 12;
/// Rows up to this wide may be one stream that was wrapped.
const WIDEST_WRAP: usize = 128;
/// So many values of 0 and 1 are no LLRs.
const BITS_IN_A_ROW: usize = 100;

#[derive(Default)]
pub(super) struct Shape {
    /// The LLRs of a codeword.
    n: Option<usize>,
    row_count: usize,
    first_width: usize,
    is_ragged: bool,
    /// The first column's last value, while it has done nothing but count up.
    counter: Option<f32>,
    /// Whether the first column, and whether the second, has had a value other than 0 and 1.
    beyond_bits: [bool; 2],
}

impl Shape {
    pub(super) fn new(n: Option<usize>) -> Self {
        Self { n, ..Self::default() }
    }

    pub(super) fn row_count(&self) -> usize {
        self.row_count
    }

    pub(super) fn add_row(&mut self, row: &[f32]) -> Result<(), String> {
        let Some(&first) = row.first() else { return Ok(()) };
        if self.row_count == 0 {
            self.first_width = row.len();
            self.counter = Some(first - 1.0);
        }
        self.row_count += 1;
        self.is_ragged |= row.len() != self.first_width;
        // A large float does not change when 1 is added, so it must also differ.
        let counts_on = self.counter.is_some_and(|last| first == last + 1.0 && first != last);
        self.counter = (counts_on && row.len() > 1).then_some(first);
        for (beyond, value) in self.beyond_bits.iter_mut().zip(row) {
            *beyond |= ![0.0, 1.0].contains(value);
        }
        self.check_first_column()?;
        self.check_width(row.len())
    }

    fn check_first_column(&self) -> Result<(), String> {
        if self.row_count == BITS_IN_A_ROW && self.is_narrow() && self.beyond_bits == [false, true]
        {
            Err("the first column is bits: remove it, or head the LLRs' column \"llr\"".into())
        } else if self.row_count == COUNTING && self.counter.is_some() {
            Err("the first column counts the rows: remove it, or head it \"index\"".into())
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
                 transpose them, so that each is a row",
                self.row_count, self.first_width
            ));
        }
        Ok(())
    }
}

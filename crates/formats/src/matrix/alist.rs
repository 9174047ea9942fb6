//! MacKay's alist: the sizes, the largest weights, all weights, and then the ones of each column
//! and of each row, counted from 1. Zeros pad the lists, and the rows' may be left out.

use std::iter::Peekable;

use wifi_ldpc_graph::{MAX_EDGES, ParityCheck, SystematicEncoder, check_size};

use super::table::{Line, lines};
use super::{MatrixFile, joined};
use crate::FormatError;
use crate::text::whole_number;

struct Numbers<'a, I: Iterator<Item = (Line<'a>, &'a str)>> {
    fields: Peekable<I>,
    /// Where the last number was.
    line: Line<'a>,
}

impl<'a, I: Iterator<Item = (Line<'a>, &'a str)>> Numbers<'a, I> {
    /// Takes `count` numbers. Memory grows only as they are really there.
    fn take(&mut self, count: usize, what: &str) -> Result<Vec<usize>, FormatError> {
        let mut numbers = Vec::new();
        while numbers.len() < count {
            let Some((line, field)) = self.fields.next() else {
                return Err(self.line.error(format!("the file ends within the {what}")));
            };
            self.line = line;
            numbers.push(self.line.parse(field)?);
        }
        Ok(numbers)
    }

    fn skip_padding(&mut self) {
        while self.fields.next_if(|(_, field)| whole_number(field) == Some(0)).is_some() {}
    }

    /// The list of the row or column `name`, in rising order and counted from 0.
    fn list(&mut self, name: &str, weight: usize, range: usize) -> Result<Vec<usize>, FormatError> {
        self.skip_padding();
        let mut list = self.take(weight, &format!("list of {name}"))?;
        list.sort_unstable();
        if list.iter().any(|entry| !(1..=range).contains(entry))
            || list.windows(2).any(|pair| pair[0] == pair[1])
        {
            return Err(self
                .line
                .error(format!("{name} needs {weight} different entries from 1 to {range}")));
        }
        Ok(list.into_iter().map(|entry| entry - 1).collect())
    }
}

/// The last line of a file of ours that would otherwise seem to have its rows first.
pub(super) const COLUMNS_FIRST: &str = "# columns first";

/// Radford Neal's tools write the rows first, and nothing in the file says so. Read the usual way,
/// such a matrix has more rows than columns, and leaves few information bits or none. A matrix with
/// many redundant checks is tall too, but it leaves a useful share.
fn seems_transposed(matrix: &ParityCheck) -> bool {
    let n = matrix.n();
    let k = || SystematicEncoder::new(matrix).map_or(0, |encoder| n - encoder.rank());
    matrix.m() > n && 10 * k() <= n
}

/// A file that `has_columns_first` said so itself.
pub(super) fn read(text: &str, has_columns_first: bool) -> Result<MatrixFile, FormatError> {
    let matrix = read_columns_first(text)?;
    let (m, n) = (matrix.m(), matrix.n());
    if m <= n || has_columns_first {
        return Ok(matrix.into());
    }
    if !seems_transposed(&matrix) {
        let note = format!(
            "this alist has more rows ({m}) than columns ({n}): \
             if its rows were written first, it needs to be transposed"
        );
        return Ok(MatrixFile { matrix, notes: vec![note] });
    }
    let note = format!(
        "this alist seems to have its rows first, so it is read as {n} rows of {m} columns: \
         if that is wrong, end it with the line \"{COLUMNS_FIRST}\""
    );
    let transposed = ParityCheck::from_rows(m, matrix.columns().to_vec())?;
    Ok(MatrixFile { matrix: transposed, notes: vec![note] })
}

fn read_columns_first(text: &str) -> Result<ParityCheck, FormatError> {
    let fields =
        lines(text).flat_map(|line| line.fields().map(move |field| (line, field))).peekable();
    let mut numbers = Numbers { fields, line: Line { number: 1, text } };
    let size = numbers.take(2, "header")?;
    let (n, m) = (size[0], size[1]);
    check_size(n, m, 0)?;
    numbers.take(2, "header")?;
    let column_weights = numbers.take(n, "column weights")?;
    let row_weights = numbers.take(m, "row weights")?;
    let weights_line = numbers.line;
    check_size(n, m, column_weights.iter().fold(0, |sum, &weight| weight.saturating_add(sum)))?;

    let mut rows = vec![Vec::new(); m];
    for (column, &weight) in column_weights.iter().enumerate() {
        numbers
            .list(&format!("column {}", column + 1), weight, m)?
            .into_iter()
            .for_each(|row| rows[row].push(column));
    }
    numbers.skip_padding();
    let has_row_lists = numbers.fields.peek().is_some();
    for (row, (expected, &weight)) in (1..).zip(rows.iter().zip(&row_weights)) {
        if has_row_lists {
            let listed = numbers.list(&format!("row {row}"), weight.min(MAX_EDGES), n)?;
            let missing_from = |list: &[usize], others: &[usize]| {
                others
                    .iter()
                    .find(|column| list.binary_search(column).is_err())
                    .map(|column| column + 1)
            };
            if let Some(column) = missing_from(expected, &listed) {
                return Err(numbers.line.error(format!(
                    "row {row} lists column {column}, but column {column} does not list row {row}"
                )));
            } else if let Some(column) = missing_from(&listed, expected) {
                return Err(numbers.line.error(format!(
                    "column {column} lists row {row}, but row {row} does not list column {column}"
                )));
            }
        } else if expected.len() != weight {
            return Err(weights_line.error(format!(
                "row {row} has the weight {weight}, but {} columns list it",
                expected.len()
            )));
        }
    }
    numbers.skip_padding();
    match numbers.fields.next() {
        Some((line, _)) => Err(line.error("the file goes on after the last row's list")),
        None => Ok(ParityCheck::from_rows(n, rows)?),
    }
}

pub(super) fn write(matrix: &ParityCheck) -> String {
    let sides = [matrix.columns(), matrix.rows()];
    let widest = sides.map(|lists| lists.iter().map(Vec::len).max().unwrap_or(0));
    let mut text = joined([matrix.n(), matrix.m()]) + &joined(widest);
    text.extend(sides.map(|lists| joined(lists.iter().map(Vec::len))));
    for (lists, widest) in sides.into_iter().zip(widest) {
        // One dense row must not make every other as long.
        let padded = if widest.saturating_mul(lists.len()) <= 4 * MAX_EDGES { widest } else { 0 };
        text.extend(lists.iter().map(|list| {
            joined((0..padded.max(list.len())).map(|at| list.get(at).map_or(0, |entry| entry + 1)))
        }));
    }
    if seems_transposed(matrix) {
        text.extend([COLUMNS_FIRST, "\n"]);
    }
    text
}

//! Matrix Market: a banner, `%` comments, the sizes, and then the entries, counted from 1.
//!
//! ```text
//! %%MatrixMarket matrix coordinate pattern general
//! 2 3 4      rows, columns and entries
//! 1 1        an entry's row and column, and its value unless this is a pattern
//! ```
//!
//! The layout `array` lists every value instead, column after column.

use wifi_ldpc_graph::{ParityCheck, check_size};

use super::table::{Line, lines};
use crate::FormatError;
use crate::error::refuse;

pub(super) const BANNER: &str = "%%MatrixMarket";

fn numbers(line: Line<'_>) -> Result<Vec<usize>, FormatError> {
    line.fields().take(4).map(|field| line.parse(field)).collect()
}

pub(super) fn read(banner: &str, text: &str) -> Result<ParityCheck, FormatError> {
    let banner = banner.to_ascii_lowercase();
    let says = |word: &str| banner.split_whitespace().any(|said| said == word);
    let is_array = says("array");
    // SciPy stores only one triangle of a matrix that happens to be symmetric.
    let is_symmetric = says("symmetric") && !is_array;
    if !says("general") && !is_symmetric || says("complex") {
        return refuse("this kind of Matrix Market file cannot be read: write it as general");
    }
    let mut lines = lines(text);
    let Some(header) = lines.next() else { return refuse("the Matrix Market file has no sizes") };
    let (m, n, count) = match (&numbers(header)?[..], is_array) {
        (&[m, n], true) => (m, n, m.saturating_mul(n)),
        (&[m, n, count], false) => (m, n, count),
        _ => return Err(header.error("expected the numbers of rows, columns and entries")),
    };
    check_size(n, m, if is_array { 0 } else { count })?;

    let mut rows = vec![Vec::new(); m];
    let mut found = 0;
    for line in lines {
        let (row, column, value) = match (&numbers(line)?[..], is_array) {
            (&[value], true) => (found % m + 1, found / m + 1, value),
            (&[row, column], false) => (row, column, 1),
            (&[row, column, value], false) => (row, column, value),
            _ => return Err(line.error("this is not an entry of the matrix")),
        };
        if !(1..=m).contains(&row) || !(1..=n).contains(&column) || value > 1 {
            let cause = format!("an entry is 0 or 1, in row 1 to {m} and column 1 to {n}");
            return Err(line.error(cause));
        }
        found += 1;
        if value == 1 {
            rows[row - 1].push(column - 1);
            if is_symmetric && row != column && column <= m {
                rows[column - 1].push(row - 1);
            }
        }
    }
    if found != count {
        return Err(
            header.error(format!("the header has {count} entries, and the file has {found}"))
        );
    }
    Ok(ParityCheck::from_rows(n, rows)?)
}

pub(super) fn write(matrix: &ParityCheck) -> String {
    let mut text = format!("{BANNER} matrix coordinate pattern general\n");
    text += &super::joined([matrix.m(), matrix.n(), matrix.edges()]);
    for (row, columns) in (1..).zip(matrix.rows()) {
        text.extend(columns.iter().map(|column| format!("{row} {}\n", column + 1)));
    }
    text
}

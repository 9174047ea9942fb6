//! Matrices of entries: rows of 0 and 1, and arrays of NumPy and MATLAB.

use wifi_ldpc_graph::{ParityCheck, check_size};

use super::table::{Line, lines};
use super::{MatrixFile, shifts};
use crate::FormatError;
use crate::error::refuse;
use crate::numbers::{Numbers, Source};
use crate::text::whole_number;

/// The most entries that are written as rows of 0 and 1.
const MAX_ROWS_TEXT: usize = 1 << 26;

/// A field's entries: a run of 0 and 1, or one of them as a float.
fn entries(field: &str) -> Option<&str> {
    if field.bytes().all(|digit| matches!(digit, b'0' | b'1')) {
        return Some(field);
    }
    match whole_number(field)? {
        0 => Some("0"),
        1 => Some("1"),
        _ => None,
    }
}

fn digits(line: Line<'_>) -> impl Iterator<Item = u8> {
    line.fields().filter_map(entries).flat_map(str::bytes)
}

/// Whether the text is rows of 0 and 1, and not an alist or a .qc that has no other digit.
pub(super) fn is_rows(text: &str) -> bool {
    let Some(first) = lines(text).next() else { return false };
    let width = digits(first).count();
    let could_be_header = matches!(first.fields().count(), 2 | 3);
    lines(text).all(|line| line.fields().all(|field| entries(field).is_some()))
        && (!could_be_header || lines(text).all(|line| digits(line).count() == width))
}

pub(super) fn read_rows(text: &str) -> Result<ParityCheck, FormatError> {
    let n = lines(text).next().map_or(0, |first| digits(first).count());
    let ones = lines(text).flat_map(digits).filter(|&digit| digit == b'1').count();
    check_size(n, lines(text).count(), ones)?;
    let mut rows = Vec::new();
    for line in lines(text) {
        let width = digits(line).count();
        if width != n {
            return Err(line.error(format!("this row has {width} entries, and the first has {n}")));
        }
        let ones = digits(line).enumerate().filter(|&(_, digit)| digit == b'1');
        rows.push(ones.map(|(column, _)| column).collect());
    }
    Ok(ParityCheck::from_rows(n, rows)?)
}

pub(super) fn write_rows(matrix: &ParityCheck) -> Result<String, FormatError> {
    if matrix.n().saturating_mul(matrix.m()) > MAX_ROWS_TEXT {
        return refuse("the matrix is too large for rows of 0 and 1: use alist");
    }
    let mut text = String::new();
    for row in matrix.rows() {
        let digit = |column| if row.binary_search(&column).is_ok() { '1' } else { '0' };
        text.extend((0..matrix.n()).map(digit));
        text.push('\n');
    }
    Ok(text)
}

/// An array of 0 and 1, or with `z` of shifts. It is read in the order stored, so it may be large.
pub(super) fn read_array(
    mut numbers: Numbers<'_>,
    z: Option<usize>,
) -> Result<MatrixFile, FormatError> {
    let (m, n) = match numbers.shape().unwrap_or_default()[..] {
        _ if numbers.is_complex() => return refuse("the array is complex, and so is no matrix"),
        [m, n] => (m, n),
        ref shape => {
            return refuse(format!(
                "a matrix has two dimensions, and the array has {}",
                shape.len()
            ));
        }
    };
    check_size(n, m, 0)?;
    let mut entries = Vec::new();
    if let Some(z) = z {
        check_size(n.saturating_mul(z), m.saturating_mul(z), n.saturating_mul(m))?;
        numbers.put_in_rows()?;
        numbers.read(n * m, &mut entries)?;
        if let Some(wrong) = entries.iter().find(|&&shift| shift < -1.0 || shift.fract() != 0.0) {
            return refuse(format!("{wrong} is neither a shift nor -1"));
        }
        let table = entries.iter().map(|&shift| shift as i64).collect();
        return shifts::lift_bare(shifts::base(table, n, z));
    }
    let is_column_major = numbers.is_column_major();
    let sparse = match &mut numbers.source {
        Source::Binary(binary) => binary.positions.take(),
        _ => None,
    };
    let position = |index: usize| match &sparse {
        Some(positions) => positions[index],
        None if is_column_major => (index % m, index / m),
        None => (index / n, index % n),
    };
    let mut rows = vec![Vec::new(); m];
    let (mut first, mut ones) = (0, 0);
    loop {
        numbers.read(1 << 16, &mut entries)?;
        if entries.is_empty() {
            let notes = numbers.note.into_iter().collect();
            return Ok(MatrixFile { matrix: ParityCheck::from_rows(n, rows)?, notes });
        }
        for (index, &entry) in (first..).zip(&entries).filter(|&(_, &entry)| entry != 0.0) {
            let (row, column) = position(index);
            if entry != 1.0 {
                return refuse(format!(
                    "row {} has {entry}, not 0 or 1: a table of shifts needs its Z, as in -z 27",
                    row + 1
                ));
            }
            rows[row].push(column);
            ones += 1;
        }
        check_size(n, m, ones)?;
        first += entries.drain(..).len();
    }
}

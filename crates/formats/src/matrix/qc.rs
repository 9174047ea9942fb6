//! AFF3CT's .qc: "columns rows Z", a table of shifts, and perhaps a line that has 0 for each
//! punctured block column.

use wifi_ldpc_graph::{BaseMatrix, check_size};

use super::table::{Line, lines};
use super::{MatrixFile, joined, shifts};
use crate::FormatError;
use crate::memory::Radix;

fn header(line: Line<'_>) -> Result<[usize; 3], FormatError> {
    let sizes = line.fields().take(4).map(|field| line.parse(field));
    let sizes = sizes.collect::<Result<Vec<usize>, _>>()?;
    sizes.try_into().map_err(|_| line.error("expected \"columns rows Z\""))
}

/// Whether a text that came with its `z` has a header, and is not a bare table of three columns.
pub(super) fn has_header(text: &str, z: usize) -> bool {
    let mut lines = lines(text);
    let Some(Ok([columns, rows, own_z])) = lines.next().map(header) else { return false };
    let has_that_width = lines.clone().all(|line| line.fields().count() == columns);
    let count = lines.count();
    has_that_width && count > 0 && (columns != 3 || own_z == z && count == rows)
}

/// `given_z` is the block size that the user gave, which must be the file's own.
pub(super) fn read(text: &str, given_z: Option<usize>) -> Result<MatrixFile, FormatError> {
    let mut lines = lines(text);
    let first = lines.next().unwrap_or(Line { number: 1, text });
    let [columns, rows, z] = header(first)?;
    if given_z.is_some_and(|given| given != z) {
        return Err(first.error(format!("this .qc file has its own Z of {z}: leave out -z")));
    }
    check_size(columns.saturating_mul(z), rows.saturating_mul(z), 0)?;
    let mut base = shifts::table(lines.by_ref().take(rows), columns, z, Radix::Decimal)?;
    let found = base.shifts.len() / columns;
    if found < rows {
        return Err(
            first.error(format!("the header has {rows} block rows, and the file has {found}"))
        );
    }
    for line in lines {
        let pattern = shifts::row(line, columns, Radix::Decimal)?;
        if !base.transmitted.is_empty() || pattern.iter().any(|flag| !(0..=1).contains(flag)) {
            let cause = format!("the header has {rows} block rows, and the file has more");
            return Err(line.error(cause));
        }
        base.transmitted = pattern.into_iter().map(|flag| flag == 1).collect();
    }
    shifts::lift(base)
}

pub(super) fn write(base: &BaseMatrix) -> String {
    let mut text = joined([base.columns, base.shifts.len() / base.columns, base.z]) + "\n";
    text.extend(
        base.shifts
            .chunks(base.columns)
            .map(|row| joined(row.iter().map(|shift| format!("{shift:2}")))),
    );
    if !base.transmitted.is_empty() {
        text.extend(["\n".into(), joined(base.transmitted.iter().map(|&flag| u8::from(flag)))]);
    }
    text
}

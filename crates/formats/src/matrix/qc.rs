//! Tables of shifts: bare, or as AFF3CT's .qc, which starts with "columns rows Z" and may end
//! with a line that has 0 for each punctured block column.

use super::{Line, joined, lines};
use wifi_ldpc_graph::{BaseMatrix, GraphError, ParityCheck, check_size};

fn shifts(line: Line<'_>, columns: usize) -> Result<Vec<i64>, GraphError> {
    if line.fields().count() != columns {
        return Err(line.error(format!(
            "this row has {} entries, and the matrix has {columns} block columns",
            line.fields().count()
        )));
    }
    let shift = |field| match field {
        "-" | "-1" | "\u{2013}" | "\u{2014}" | "\u{2212}" | "\u{2212}1" => Ok(-1),
        _ => line.parse::<u32>(field).map(i64::from),
    };
    line.fields().map(shift).collect()
}

fn table<'a>(
    rows: impl Iterator<Item = Line<'a>>,
    columns: usize,
    z: usize,
) -> Result<BaseMatrix, GraphError> {
    let mut base = BaseMatrix { shifts: Vec::new(), columns, z, transmitted: Vec::new() };
    for (count, line) in (1usize..).zip(rows) {
        check_size(columns.saturating_mul(z), count.saturating_mul(z), 0)?;
        base.shifts.extend(shifts(line, columns)?);
    }
    Ok(base)
}

pub(super) fn read_shifts(text: &str, z: usize) -> Result<ParityCheck, GraphError> {
    ParityCheck::lift(table(
        lines(text),
        lines(text).next().map_or(0, |line| line.fields().count()),
        z,
    )?)
}

pub(super) fn read(text: &str) -> Result<ParityCheck, GraphError> {
    let mut lines = lines(text);
    let header = lines.next().unwrap_or(Line { number: 1, text });
    let sizes =
        header.fields().map(|field| header.parse(field)).collect::<Result<Vec<usize>, _>>()?;
    let &[columns, rows, z] = &sizes[..] else {
        return Err(header.error("expected \"columns rows Z\""));
    };
    check_size(columns.saturating_mul(z), rows.saturating_mul(z), 0)?;
    let mut base = table(lines.by_ref().take(rows), columns, z)?;
    if base.shifts.len() / columns < rows {
        return Err(header.error(format!(
            "the header has {rows} block rows, and the file has {}",
            base.shifts.len() / columns
        )));
    }
    for line in lines {
        let pattern = shifts(line, columns)?;
        if !base.transmitted.is_empty() || pattern.iter().any(|flag| !(0..=1).contains(flag)) {
            return Err(
                line.error(format!("the header has {rows} block rows, and the file has more"))
            );
        }
        base.transmitted = pattern.into_iter().map(|flag| flag == 1).collect();
    }
    ParityCheck::lift(base)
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

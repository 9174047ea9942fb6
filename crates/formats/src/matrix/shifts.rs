//! A bare table of shifts, in decimal or as an FPGA's table in hex.

use wifi_ldpc_graph::{BaseMatrix, ParityCheck, check_size};

use super::MatrixFile;
use super::table::{Line, lines};
use crate::FormatError;
use crate::error::quoted;
use crate::memory::Radix;
use crate::text::whole_number;

pub(super) const NULL: i64 = -1;

fn shift(line: Line<'_>, field: &str, radix: Radix) -> Result<i64, FormatError> {
    if ["-", "\u{2014}"].contains(&field) {
        return Ok(NULL);
    }
    let in_hex = |digits| u32::from_str_radix(digits, 16).ok().map(i64::from);
    let number = match field.strip_prefix("0x") {
        Some(digits) => in_hex(digits),
        None if radix == Radix::Hex && field != "-1" => in_hex(field),
        None => whole_number(field),
    };
    match number {
        Some(shift) if (NULL..=u32::MAX.into()).contains(&shift) => Ok(shift),
        None if in_hex(field).is_some() => Err(line.error(format!(
            "{} is not a decimal number: a table in hex needs 0x, or a name that ends in .mem",
            quoted(field)
        ))),
        _ => Err(line.error(format!("{} is not a whole number in range", quoted(field)))),
    }
}

/// One row of `columns` shifts.
pub(super) fn row(line: Line<'_>, columns: usize, radix: Radix) -> Result<Vec<i64>, FormatError> {
    let count = line.fields().count();
    if count != columns {
        let cause =
            format!("this row has {count} entries, and the matrix has {columns} block columns");
        return Err(line.error(cause));
    }
    line.fields().map(|field| shift(line, field, radix)).collect()
}

pub(super) fn base(shifts: Vec<i64>, columns: usize, z: usize) -> BaseMatrix {
    BaseMatrix { shifts, columns, z, transmitted: Vec::new() }
}

pub(super) fn table<'a>(
    rows: impl Iterator<Item = Line<'a>>,
    columns: usize,
    z: usize,
    radix: Radix,
) -> Result<BaseMatrix, FormatError> {
    let mut shifts = Vec::new();
    for (count, line) in (1usize..).zip(rows) {
        check_size(columns.saturating_mul(z), count.saturating_mul(z), 0)?;
        shifts.extend(row(line, columns, radix)?);
    }
    Ok(base(shifts, columns, z))
}

/// A table that `may_be_hex` is so if it has a letter.
pub(super) fn read(text: &str, z: usize, may_be_hex: bool) -> Result<MatrixFile, FormatError> {
    let columns = lines(text).next().map_or(0, |line| line.fields().count());
    let mut fields = lines(text).flat_map(Line::fields);
    let has_letter = fields.any(|field| {
        field.chars().all(|digit| digit.is_ascii_hexdigit()) && field.contains(char::is_alphabetic)
    });
    let radix = if may_be_hex && has_letter { Radix::Hex } else { Radix::Decimal };
    lift_bare(table(lines(text), columns, z, radix)?)
}

/// Fails for a line that would be misread: the header of a list, or a row with a block of two
/// shifts. Those show as small groups, where one separator parts blocks and another their shifts.
pub(super) fn check_is_table(line: &str, has_shifts: bool) -> Result<(), String> {
    let mut words =
        line.split(|next: char| !next.is_alphanumeric()).filter(|word| !word.is_empty());
    let is_column =
        |word: &str| ["col", "column"].iter().any(|name| word.eq_ignore_ascii_case(name));
    if words.next().is_some_and(|word| word.eq_ignore_ascii_case("row"))
        && words.any(is_column)
        && !line.contains(['1', '2'])
    {
        return Err("this lists the row, the column and the shifts of each block, and is not a \
                    table: write a cell for every block, with -1 for a null one"
            .into());
    }
    let is_shift = |number: &str| number.parse::<u32>().is_ok();
    let has_groups = |separator: char| {
        let groups = line.split(separator).map(|cell| {
            cell.split([' ', ',', '+', '/', '|', '&', ':', '(', ')', '"'])
                .filter(|number| !number.is_empty())
                .collect::<Vec<_>>()
        });
        let several: Vec<_> = groups.clone().filter(|group| group.len() > 1).collect();
        let is_block = |group: &Vec<&str>| group.len() <= 3 && group.iter().copied().all(is_shift);
        !several.is_empty()
            && several.iter().all(is_block)
            && groups.filter(|group| !group.is_empty()).count() > 2
    };
    let has_quoted_group = || {
        line.split('"')
            .skip(1)
            .step_by(2)
            .any(|cell| cell.split(',').count() == 2 && cell != line.trim_matches('"'))
    };
    if has_shifts
        && ([' ', ',', '\t'].into_iter().any(has_groups)
            || has_quoted_group() && !line.contains(char::is_alphabetic))
    {
        return Err("a block seems to have two shifts, and a table holds only one: write out H \
                    itself, as an alist or rows of 0 and 1"
            .into());
    }
    Ok(())
}

/// As [`lift`], for a table with no header to vouch for it.
pub(super) fn lift_bare(base: BaseMatrix) -> Result<MatrixFile, FormatError> {
    let BaseMatrix { shifts, columns, .. } = &base;
    let rows = shifts.len() / columns.max(&1);
    let counts = |step: usize, length: usize| {
        let counted = shifts.iter().step_by(step.max(1)).take(length);
        length > 3
            && (0..=1).contains(&shifts[0])
            && counted.copied().eq((shifts[0]..).take(length))
    };
    let doubt = if rows > *columns {
        Some(
            "the table has more rows than columns: a list of rows, columns and shifts is not read as such",
        )
    } else if rows > 0 && (counts(1, *columns) || counts(*columns, rows)) {
        Some(
            "the first row or column counts up, and is read as shifts: if it is a heading, remove it",
        )
    } else if shifts.len() > 64 && shifts.iter().all(|shift| (0..=1).contains(shift)) {
        Some("every shift is 0 or 1: if this is H itself, leave out -z")
    } else {
        None
    };
    let mut file = lift(base)?;
    file.notes.extend(doubt.map(String::from));
    Ok(file)
}

/// Expands the table, and says what became of any shift that is not below Z.
pub(super) fn lift(mut base: BaseMatrix) -> Result<MatrixFile, FormatError> {
    let z = base.z as i64;
    let mut large = base.shifts.iter().copied().filter(|&shift| shift >= z);
    let Some(first) = large.next().filter(|_| z > 0) else {
        return Ok(ParityCheck::lift(base)?.into());
    };
    // A table for several block sizes has many large shifts, and marks its null blocks with -1.
    let is_all_ones = first >= 3 && first.checked_add(1).is_some_and(|next| next.count_ones() == 1);
    let is_null = is_all_ones && large.all(|shift| shift == first) && !base.shifts.contains(&NULL);
    let note = if is_null {
        for shift in base.shifts.iter_mut().filter(|shift| **shift == first) {
            *shift = NULL;
        }
        format!(
            "{first} is all ones and not below Z = {z}, so it is taken for a null block: \
             if it is a shift, write {}",
            first % z
        )
    } else {
        format!(
            "shifts such as {first} are not below Z = {z}, so they are taken modulo Z, as in \
             5G NR. That is not the rule of 802.16e (WiMAX), which scales most of its shifts to \
             floor(s Z / 96): scale those first. Write -1 for a null block"
        )
    };
    Ok(MatrixFile { matrix: ParityCheck::lift(base)?, notes: vec![note] })
}

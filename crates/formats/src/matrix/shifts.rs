//! A bare table of shifts, in decimal or as an FPGA's table in hex.

use wifi_ldpc_graph::{BaseMatrix, ParityCheck, check_size};

use super::MatrixFile;
use super::table::{Line, lines};
use crate::FormatError;
use crate::error::quoted;
use crate::memory::Radix;
use crate::text::{Marks, whole_number};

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
        return Err(line.error(format!(
            "this row has {count} entries, and the matrix has {columns} block columns: \
             each needs one entry, and a block with two shifts cannot be read"
        )));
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

/// Whether this heads a list that gives the row, the column and the shifts of each block.
pub(super) fn heads_a_list(line: &str) -> bool {
    let line = line.to_ascii_lowercase();
    let mut words =
        line.split(|next: char| !next.is_alphanumeric()).filter(|word| !word.is_empty());
    words.next() == Some("row") && words.take(4).any(|word| ["col", "column"].contains(&word))
}

/// Whether one separator parts a row's blocks, and another the two or three shifts of a block.
pub(super) fn has_block_of_several(line: &str) -> bool {
    const JOINERS: Marks = Marks::new(b",+/|&:()\"");
    let several = |cell: &&str| JOINERS.words(cell).count() > 1;
    let is_block = |cell: &str| {
        JOINERS.words(cell).count() <= 3
            && JOINERS.words(cell).all(|shift| shift.parse::<u32>().is_ok())
    };
    let has_blocks = |separator: char| {
        let cells = line.split(separator).filter(|cell| !cell.trim().is_empty());
        let mut groups = cells.clone().filter(several).peekable();
        cells.count() > 2 && groups.peek().is_some() && groups.all(is_block)
    };
    let mut quoted = line.split('"').skip(1).step_by(2);
    let has_quoted_block = quoted.any(|cell| JOINERS.words(cell).count() == 2 && is_block(cell));
    let is_title = line.contains(char::is_alphabetic);
    !is_title && (has_quoted_block || [' ', ',', '\t'].into_iter().any(has_blocks))
}

/// As [`lift`], with a note if a table that has no header seems to be something else.
pub(super) fn lift_bare(base: BaseMatrix) -> Result<MatrixFile, FormatError> {
    const LIST: &str = "the table has more rows than columns: \
                        if it lists rows, columns and shifts, write a cell for every block";
    const HEADING: &str = "the first row or column counts up: if it is a heading, remove it";
    const H: &str = "every shift is 0 or 1: if this is H itself, leave out -z";
    let (shifts, columns) = (&base.shifts, base.columns.max(1));
    let rows = shifts.len() / columns;
    let counts_up = |step: usize, length: usize| {
        let line = shifts.iter().copied().step_by(step).take(length);
        length > 3 && [0, 1].into_iter().any(|first| line.clone().eq((first..).take(length)))
    };
    let doubts = [
        (rows > columns, LIST),
        (counts_up(1, columns) || counts_up(columns, rows), HEADING),
        (shifts.len() > 64 && shifts.iter().all(|shift| (0..=1).contains(shift)), H),
    ];
    let mut file = lift(base)?;
    file.notes.extend(doubts.iter().find(|(applies, _)| *applies).map(|&(_, note)| note.into()));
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

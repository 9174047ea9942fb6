//! Bits as the characters 0 and 1: in runs, in cells, or as the floats of `numpy.savetxt`.

use super::Written;
use crate::error::quoted;
use crate::text::{Line, Marks, Token, whole_number};

const MARKS: Marks = Marks::new(b",;\t[]{}\"'");
const DELIMITERS: [char; 3] = [',', ';', '\t'];

#[derive(Debug, Default)]
pub(super) struct ZerosAndOnes {
    /// Once there were brackets, this is a program's list, whose lines may start with a comma.
    is_list: bool,
    margin: Margin,
}

/// Watches the ends of a table's rows. An empty last cell may be a lost bit, or only a delimiter
/// that ends every row, or the room after the last bit.
#[derive(Debug, Default)]
struct Margin {
    /// The cells in the latest row that ended in a bit.
    full_width: Option<usize>,
    /// The line and the cells of the latest row that ended in an empty cell.
    short_row: Option<(usize, usize)>,
    /// Whether bits came after such a row.
    was_passed: bool,
}

impl Margin {
    /// Fails if this row shows that an earlier one lacks its last bit.
    fn add_row(&mut self, line: usize, row: &str) -> Result<(), String> {
        if !row.contains(['0', '1']) {
            return Ok(());
        }
        let delimiter = delimiter_of(row).unwrap_or(',');
        let width = row.split(delimiter).count();
        let is_short = row.trim_end_matches([' ', '"']).ends_with(delimiter);
        if !is_short {
            self.full_width = Some(width);
        }
        if let Some((short_line, short_width)) = self.short_row {
            self.was_passed = true;
            if self.full_width == Some(short_width) {
                return Err(format!(
                    "cell {short_width} of line {short_line} is empty: write 0 or 1 in it"
                ));
            }
        }
        if is_short {
            self.short_row = Some((line, width));
        }
        Ok(())
    }
}

impl ZerosAndOnes {
    /// Whether rows ended in a delimiter, which may hide a column that is wholly empty.
    pub(super) fn has_empty_last_column(&self) -> bool {
        self.margin.was_passed
    }

    /// For a reader whose every line is a payload, so that no row can shift the next.
    pub(super) fn forget_rows(&mut self) {
        self.margin = Margin::default();
    }

    pub(super) fn read(&mut self, line: Line<'_>, bits: &mut Written) -> Result<(), String> {
        let content = line.content();
        let text = content.strip_prefix("0b").unwrap_or(content);
        self.is_list |= text.contains(['[', '{']);
        if !self.is_list {
            require_no_empty_cell(text)?;
            // The content has lost any tab at its end.
            let row = if line.raw.trim() == content { line.raw } else { text };
            self.margin.add_row(line.number, row)?;
        }
        for token in MARKS.tokens(text) {
            if let Token::Word(word) = token {
                push_word(word, bits)?;
            }
        }
        Ok(())
    }
}

fn delimiter_of(row: &str) -> Option<char> {
    DELIMITERS.into_iter().find(|&delimiter| row.contains(delimiter))
}

/// An empty cell would shift all the later bits. [`Margin`] judges those at the end of a row.
fn require_no_empty_cell(row: &str) -> Result<(), String> {
    let Some(delimiter) = delimiter_of(row) else {
        return Ok(());
    };
    let cells = row.split(delimiter).map(|cell| cell.trim_matches([' ', '\t', '"']));
    // Tabs may also merely line up runs of bits.
    if delimiter == '\t' && cells.clone().any(|cell| cell.len() > 1) {
        return Ok(());
    }
    let mut from_first_empty = cells.enumerate().skip_while(|(_, cell)| !cell.is_empty());
    match from_first_empty.next() {
        Some((index, _)) if from_first_empty.any(|(_, cell)| cell.contains(['0', '1'])) => {
            Err(format!("cell {} is empty: write 0 or 1 in it", index + 1))
        }
        _ => Ok(()),
    }
}

fn push_word(word: &str, bits: &mut Written) -> Result<(), String> {
    let is_wrong = |&(_, character): &(usize, char)| !matches!(character, '0' | '1' | '_');
    let Some((index, wrong)) = word.chars().enumerate().find(is_wrong) else {
        bits.extend(word.chars().filter(|&digit| digit != '_').map(|digit| digit == '1'));
        return Ok(());
    };
    // A float has one digit before its point, so `01.` is not taken for one bit.
    match whole_number(word) {
        Some(bit @ (0 | 1)) if index == 1 && ".eE".contains(wrong) => bits.push(bit == 1),
        _ => {
            let place = format!("character {} of {}", index + 1, quoted(word));
            return Err(format!("{wrong:?} is not 0 or 1 ({place})"));
        }
    }
    Ok(())
}

//! Bits as the characters 0 and 1: in runs, in cells, or as the floats of `numpy.savetxt`.

use super::Written;
use crate::FormatError;
use crate::detect::Input;
use crate::error::quoted;
use crate::numbers::Subject;
use crate::numbers::text::{Cells, Table};
use crate::text::{Line, whole_number};

pub(super) struct ZerosAndOnes {
    pub(super) table: Table,
    pub(super) margin: Margin,
}

impl ZerosAndOnes {
    pub(super) fn new(input: &Input<'_>) -> Self {
        Self { table: Table::new(input, Subject::Bits.into()), margin: Margin::default() }
    }

    pub(super) fn read(&mut self, line: Line<'_>, bits: &mut Written) -> Result<(), FormatError> {
        let before = bits.len();
        self.table.read_line(line, bits)?;
        // A header names each row's cells, and a program's list may end any line with a comma.
        if bits.len() == before || self.table.has_header() || !self.table.nesting().is_empty() {
            return Ok(());
        }
        // The content has lost any tab at its end.
        let row = if line.raw.trim() == line.content() { line.raw } else { line.content() };
        self.margin.add_row(line.number, row).map_err(|cause| line.error(cause))
    }
}

impl Cells for Written {
    fn push(&mut self, cell: &str) -> Result<(), String> {
        let word = cell.strip_prefix("0b").unwrap_or(cell).trim_matches('\'');
        let is_wrong = |&(_, character): &(usize, char)| !matches!(character, '0' | '1' | '_');
        let Some((index, wrong)) = word.chars().enumerate().find(is_wrong) else {
            self.extend(word.chars().filter(|&digit| digit != '_').map(|digit| digit == '1'));
            return Ok(());
        };
        // A float has one digit before its point, so `01.` is not taken for one bit.
        match whole_number(word) {
            Some(bit @ (0 | 1)) if index == 1 && ".eE".contains(wrong) => self.extend([bit == 1]),
            _ => {
                return Err(format!(
                    "{wrong:?} is not 0 or 1 (character {} of {})",
                    index + 1,
                    quoted(word)
                ));
            }
        }
        Ok(())
    }
}

/// Watches for the empty cells that a table lets pass, though they would shift the later bits.
/// One at the end of a row may also be a delimiter that ends every row, or follow the last bit.
#[derive(Default)]
pub(super) struct Margin {
    /// The cells in the latest row that ended in a bit.
    full_width: Option<usize>,
    /// The line and the cells of the latest row that ended in an empty cell.
    short_row: Option<(usize, usize)>,
    /// Whether bits came after such a row.
    pub(super) was_passed: bool,
}

impl Margin {
    fn add_row(&mut self, line: usize, row: &str) -> Result<(), String> {
        let delimiter = [',', ';', '\t'].into_iter().find(|&mark| row.contains(mark));
        let split = |row| {
            str::split(row, delimiter.unwrap_or(',')).map(|cell| cell.trim_matches([' ', '"']))
        };
        // Tabs may also merely line up runs of bits.
        if split(row.trim()).all(|cell| cell.len() <= 1)
            && delimiter == Some('\t')
            && let Some(index) = split(row.trim()).position(str::is_empty)
        {
            return Err(format!("cell {} is empty: write 0 or 1 in it", index + 1));
        }
        let width = split(row).count();
        let is_short = split(row).next_back() == Some("");
        if !is_short {
            self.full_width = Some(width);
        }
        self.was_passed |= self.short_row.is_some();
        if let Some((line, _)) = self.short_row.filter(|&(_, short)| self.full_width == Some(short))
        {
            let cell = self.full_width.unwrap_or(width);
            return Err(format!("cell {cell} of line {line} is empty: write 0 or 1 in it"));
        }
        if is_short {
            self.short_row = Some((line, width));
        }
        Ok(())
    }
}

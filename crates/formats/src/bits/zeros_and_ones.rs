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
}

impl ZerosAndOnes {
    pub(super) fn read(&mut self, line: Line<'_>, bits: &mut Written) -> Result<(), String> {
        let content = line.content();
        let text = content.strip_prefix("0b").unwrap_or(content);
        self.is_list |= text.contains(['[', '{']);
        if !self.is_list {
            require_no_empty_cell(text)?;
        }
        for token in MARKS.tokens(text) {
            if let Token::Word(word) = token {
                push_word(word, bits)?;
            }
        }
        Ok(())
    }
}

/// An empty cell would shift all the later bits. Those at the end of a row are only its margin.
fn require_no_empty_cell(row: &str) -> Result<(), String> {
    let Some(delimiter) = DELIMITERS.into_iter().find(|&delimiter| row.contains(delimiter)) else {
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

//! An array in C: `static const int8_t llr[2][648] = {{-14, 0xf2, ...}, {...}};`

use super::Cells;
use super::list::List;
use crate::error::quoted;
use crate::numbers::element::twos_complement;
use crate::text::{Comments, Marks, Token};

const MARKS: Marks = Marks::new(b"=,;{}[]");

/// Whether the text's first assignment has a brace on its right.
pub(super) fn is_start(text: &str) -> bool {
    let mut comments = Comments::C;
    let code: String = text.lines().map(|line| comments.strip(line) + " ").collect();
    code.split_once('=').is_some_and(|(_, value)| value.trim_start().starts_with('{'))
}

/// The bits of an integer type, which tell the sign of a number in hex.
fn width_of_type(name: &str) -> Option<usize> {
    match name.trim_start_matches("std::").trim_start_matches('u') {
        "char" | "int8_t" => Some(8),
        "short" | "int16_t" => Some(16),
        "int" | "int32_t" => Some(32),
        _ => None,
    }
}

pub(super) struct CArray {
    comments: Comments,
    /// Whether the declaration is over.
    has_started: bool,
    type_width: Option<usize>,
    word_bits: Option<usize>,
}

impl CArray {
    pub(super) fn new(word_bits: Option<usize>) -> Self {
        Self { comments: Comments::C, has_started: false, type_width: None, word_bits }
    }

    pub(super) fn read(
        &mut self,
        line: &str,
        list: &mut List,
        cells: &mut dyn Cells,
    ) -> Result<(), String> {
        let code = self.comments.strip(line);
        for token in MARKS.tokens(code.trim_end().trim_end_matches('\\')) {
            match (self.has_started, token) {
                (false, Token::Mark('=')) => self.has_started = true,
                (false, Token::Mark(';')) => self.type_width = None,
                (false, Token::Word(word)) => {
                    self.type_width = self.type_width.or(width_of_type(word))
                }
                (true, Token::Mark('{')) if list.brackets.have_all_closed() => {
                    return Err("there is a second array: keep only one".into());
                }
                (true, _) if list.brackets.have_all_closed() => {}
                (true, Token::Word(word)) => list.push(&self.in_decimal(word)?, cells)?,
                (true, Token::Mark('{')) => list.brackets.open()?,
                (true, Token::Mark('}')) => {
                    list.brackets.close()?;
                    list.end_row(list.brackets.depth() == 0, cells)?;
                }
                (true, Token::Mark(mark)) if mark != ',' => {
                    return Err(format!("{mark:?} cannot be among the array's values"));
                }
                _ => {}
            }
        }
        // A flat array is one row, however it is wrapped.
        if list.brackets.depth() == 1 { list.end_row(true, cells) } else { Ok(()) }
    }

    fn in_decimal(&self, word: &str) -> Result<String, String> {
        let Some(digits) = word.strip_prefix("0x").or(word.strip_prefix("0X")) else {
            return Ok(without_suffix(word).into());
        };
        let Some(width) = self.word_bits.or(self.type_width) else {
            return Err(format!("the sign of {} is unknown: give --llr-bits", quoted(word)));
        };
        let value = u32::from_str_radix(digits.trim_end_matches(['u', 'U']), 16);
        let value = value.map_err(|_| format!("{} is not a number", quoted(word)))?;
        twos_complement(value.into(), width).map(|value| value.to_string())
    }
}

/// `1.5` for `1.5f`. The `f` of `inf` stays.
fn without_suffix(word: &str) -> &str {
    let number = word.trim_end_matches(['f', 'F', 'l', 'L', 'u', 'U']);
    if number.ends_with(|last: char| last.is_ascii_digit() || last == '.') { number } else { word }
}

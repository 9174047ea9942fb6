//! An array in C: `static const int8_t llr[2][648] = {{-14, 0xf2, ...}, {...}};`

use super::Dialect;
use super::rows::Rows;
use crate::array::twos_complement;
use crate::error::quoted;
use crate::text::{Brackets, Comments, Line, Marks, Token};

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

enum Place {
    Declaration,
    Values,
    AfterArray,
}

pub(super) struct CArray {
    comments: Comments,
    brackets: Brackets,
    place: Place,
    type_width: Option<usize>,
}

impl CArray {
    pub(super) fn new() -> Self {
        let brackets = Brackets::default();
        Self { comments: Comments::C, brackets, place: Place::Declaration, type_width: None }
    }

    fn read_token(&mut self, token: Token<'_>, rows: &mut Rows) -> Result<(), String> {
        match (&self.place, token) {
            (Place::Declaration, Token::Mark('=')) => self.place = Place::Values,
            (Place::Declaration, Token::Mark(';')) => self.type_width = None,
            (Place::Declaration, Token::Word(word)) => {
                self.type_width = self.type_width.or(width_of_type(word));
            }
            (Place::Values, Token::Word(word)) => self.push(word, rows)?,
            (Place::Values, Token::Mark('{')) => self.brackets.open()?,
            (Place::Values, Token::Mark('}')) => self.close(rows)?,
            (Place::Values, Token::Mark(mark)) if mark != ',' => {
                return Err(format!("{mark:?} cannot be among the array's values"));
            }
            (Place::AfterArray, Token::Mark('{')) => {
                return Err("there is a second array: keep only that of the LLRs".into());
            }
            _ => {}
        }
        Ok(())
    }

    fn close(&mut self, rows: &mut Rows) -> Result<(), String> {
        self.brackets.close()?;
        if self.brackets.depth() > 0 {
            return rows.end_row();
        }
        self.place = Place::AfterArray;
        rows.pass_on();
        Ok(())
    }

    fn push(&self, word: &str, rows: &mut Rows) -> Result<(), String> {
        let Some(digits) = word.strip_prefix("0x").or(word.strip_prefix("0X")) else {
            return rows.push_field(without_suffix(word));
        };
        let Some(width) = rows.word_bits().or(self.type_width) else {
            return Err(format!("the sign of {} is unknown: give --llr-bits", quoted(word)));
        };
        let value = u32::from_str_radix(digits.trim_end_matches(['u', 'U']), 16);
        let value = value.map_err(|_| format!("{} is not a number", quoted(word)))?;
        rows.push(twos_complement(value.into(), width)?)
    }
}

/// `1.5` for `1.5f`. The `f` of `inf` stays.
fn without_suffix(word: &str) -> &str {
    let number = word.trim_end_matches(['f', 'F', 'l', 'L', 'u', 'U']);
    if number.ends_with(|last: char| last.is_ascii_digit() || last == '.') { number } else { word }
}

impl Dialect for CArray {
    fn read_line(&mut self, line: Line<'_>, rows: &mut Rows) -> Result<(), String> {
        let code = self.comments.strip(line.raw);
        for token in MARKS.tokens(code.trim_end().trim_end_matches('\\')) {
            self.read_token(token, rows)?;
        }
        // A flat array is one stream, however it is wrapped.
        if self.brackets.depth() == 1 {
            rows.pass_on();
        }
        Ok(())
    }

    fn finish(&self) -> Result<(), String> {
        self.brackets.finish()
    }
}

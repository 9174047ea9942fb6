//! Hex as it is typed or pasted. This file hands each line, or each word of it, to its dialect:
//!
//! | File | Reads |
//! |---|---|
//! | dump.rs | `00000000: dead beef  ....` |
//! | python.rs | `b'\xde\xad#,'` |
//! | verilog.rs | `32'hdead_beef` |
//! | array.rs | `uint8_t a[] = {0xde, 0xA};` |
//! | digits.rs | `deadbeef`, `de:ad`, `0xde 0xad` and `\xde\xad` |

mod array;
mod digits;
mod dump;
mod python;
mod verilog;

use super::{MAX_BITS_A_LINE, Written, push_bytes};
use crate::error::quoted;
use crate::text::{Brackets, Comments, Line, Marks, Token, whole_number};
use digits::{Group, Groups};
use dump::{Dump, starts_dump};

const MARKS: Marks = Marks::new(b",:;-\"(){}[]");

/// One payload's hex, line by line.
#[derive(Debug)]
pub(super) enum HexText {
    Dump(Dump),
    Words(Words),
}

impl Default for HexText {
    fn default() -> Self {
        Self::Words(Words {
            comments: Comments::C,
            brackets: Brackets::default(),
            groups: Groups::default(),
            has_wide_type: false,
        })
    }
}

impl HexText {
    pub(super) fn read(&mut self, line: Line<'_>, bits: &mut Written) -> Result<(), String> {
        match self {
            Self::Words(words) if words.comments.is_open() => words.read_tokens(line, bits),
            _ if line.content().is_empty() => Ok(()),
            Self::Dump(dump) => dump.read(line).map(|bytes| push_bytes(bits, &bytes)),
            Self::Words(words) if words.is_at_start() && starts_dump(line)? => {
                *self = Self::Dump(Dump::default());
                self.read(line, bits)
            }
            Self::Words(words) => words.read(line, bits),
        }
    }

    /// Ends the payload. A last half byte is clear if it makes the length that was expected.
    pub(super) fn finish(&self, is_as_long_as_expected: bool) -> Result<(), String> {
        match self {
            Self::Dump(dump) => dump.finish(),
            Self::Words(words) if words.brackets.depth() > 0 || words.comments.is_open() => {
                Err("a bracket or a comment is never closed".into())
            }
            Self::Words(_) if is_as_long_as_expected => Ok(()),
            Self::Words(words) => words.groups.finish(),
        }
    }

    /// The number of digits so far, if they could all be bits.
    pub(super) fn binary_digits(&self) -> Option<usize> {
        match self {
            Self::Dump(_) => None,
            Self::Words(words) => words.groups.binary_digits(),
        }
    }
}

/// Hex that is no dump, in which each word has its own spelling.
#[derive(Debug)]
pub(super) struct Words {
    comments: Comments,
    brackets: Brackets,
    groups: Groups,
    pub(super) has_wide_type: bool,
}

impl Words {
    fn is_at_start(&self) -> bool {
        self.groups.is_empty() && self.brackets.depth() == 0
    }

    fn read(&mut self, line: Line<'_>, bits: &mut Written) -> Result<(), String> {
        let Some(bytes) = python::bytes_literal(line.raw) else {
            return self.read_tokens(line, bits);
        };
        self.groups.count_literal()?;
        push_bytes(bits, &bytes?);
        Ok(())
    }

    fn read_tokens(&mut self, line: Line<'_>, bits: &mut Written) -> Result<(), String> {
        // C may continue a line with a backslash, and Verilog may have a space before the digits.
        let text = self.comments.strip(line.raw);
        let text = text.trim_end().trim_end_matches('\\').replace("'h ", "'h");
        let text = self.without_declaration(&text)?;
        let is_alone = MARKS.words(text).take(2).count() == 1;
        let limit = bits.len() + MAX_BITS_A_LINE;
        for token in MARKS.tokens(text) {
            match token {
                Token::Word(word) => self.read_word(word, line.number, is_alone, bits)?,
                Token::Mark('{' | '[') => self.brackets.open()?,
                Token::Mark('}' | ']') => self.brackets.close()?,
                Token::Mark('-') if self.brackets.depth() > 0 => {
                    return Err("an array has a minus sign: write its bytes as 0x00 to 0xff".into());
                }
                Token::Mark(_) => {}
            }
            if bits.len() > limit {
                return Err("one line gives more than 16 MiB".into());
            }
        }
        Ok(())
    }

    /// `text` less what comes before the `=` of an assignment.
    fn without_declaration<'t>(&mut self, text: &'t str) -> Result<&'t str, String> {
        let Some((declaration, value)) = text.split_once('=') else { return Ok(text) };
        if self.brackets.have_all_closed() && array::declares_length(declaration) {
            return Ok("");
        }
        self.has_wide_type = array::has_wide_type(declaration);
        Ok(if self.is_at_start() { value } else { text })
    }

    fn read_word(
        &mut self,
        word: &str,
        line: usize,
        is_alone: bool,
        bits: &mut Written,
    ) -> Result<(), String> {
        if word.starts_with("b'") {
            return Err("a bytes literal must have its line to itself".into());
        }
        if let Some(literal) = verilog::Literal::parse(word) {
            self.groups.count_literal()?;
            return literal.push(bits);
        }
        let word = word.trim_matches('\'');
        if word.is_empty() {
            return Ok(());
        }
        if let Some(prefix) = digits::prefix_of_each_byte(word) {
            self.groups.count_literal()?;
            return digits::push_prefixed_bytes(bits, word, prefix);
        }
        if word.contains('.') && matches!(whole_number(word), Some(0 | 1)) {
            return Err(format!("{} is not hex: if each is a bit, use --from bits", quoted(word)));
        }
        let group = Group::parse(word, line)?;
        let group = if self.brackets.depth() > 0 { array::item(group)? } else { group };
        self.groups.push(group, is_alone, bits)
    }
}

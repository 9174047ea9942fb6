//! Verilog's `$readmemh` and `$readmemb`: words between blanks, and `@address` in hex.

use super::bus::Shape;
use super::{Dialect, MemoryFormat, Radix, Word};
use crate::FormatError;
use crate::error::quoted;
use crate::text::{Comments, Lines, Marks, Start, Token, TokenStream};

const MARKS: Marks = Marks::new(b"@");

pub(super) struct Readmem<'a> {
    tokens: TokenStream<'a>,
    radix: Radix,
    address: u64,
}

impl<'a> Readmem<'a> {
    pub(super) fn new(lines: Lines<'a>, radix: Radix) -> Self {
        Self { tokens: TokenStream::new(lines, MARKS, Comments::C), radix, address: 0 }
    }

    fn read_address(&mut self) -> Result<u64, FormatError> {
        let digits = self.tokens.word("an address after @")?.replace('_', "");
        u64::from_str_radix(&digits, 16)
            .map_err(|_| self.tokens.error(format!("{} is not an address", quoted(&digits))))
    }
}

impl Dialect for Readmem<'_> {
    fn next_word(&mut self) -> Result<Option<Word>, FormatError> {
        loop {
            match self.tokens.next()? {
                None => return Ok(None),
                Some(Token::Mark(_)) => self.address = self.read_address()?,
                Some(Token::Word(text)) => {
                    let text = text.to_owned();
                    let word = Word::new(&text, self.radix, self.address, self.tokens.line())?;
                    self.address = self.address.wrapping_add(1);
                    return Ok(Some(word));
                }
            }
        }
    }
}

/// An address shows such a file, and so does a stated width that its words have.
pub(super) fn announced_by(text: &str, is_cut: bool) -> Option<MemoryFormat> {
    let tokens = Start::contents(text).flat_map(str::split_whitespace);
    let is_address = |token: &&str| {
        token.strip_prefix('@').is_some_and(|digits| u64::from_str_radix(digits, 16).is_ok())
    };
    let has_address = tokens.clone().any(|token| is_address(&token));
    let words: Vec<&str> = tokens.filter(|token| !is_address(token)).collect();
    // The last word may have been cut short, or be all that there is of a very wide one.
    let whole_words =
        &words[..words.len().saturating_sub(usize::from(is_cut && !text.ends_with('\n')))];
    let all_have = |length: usize| whole_words.iter().all(|word| word.len() == length);
    let digits = words.concat();
    let is_binary = digits.chars().all(|digit| "01_xXzZ".contains(digit));
    let is_hex = digits.chars().all(|digit| digit.is_ascii_hexdigit() || "xXzZ".contains(digit));
    match Shape::in_comments(text).map(|shape| shape.width) {
        Some(width) if is_hex && all_have(width.div_ceil(4)) && !digits.starts_with("0x") => {
            Some(MemoryFormat::Memh)
        }
        Some(width) if is_binary && all_have(width) => Some(MemoryFormat::Memb),
        // Hex with so many ones and no other digit is all but impossible.
        _ if has_address && is_binary && digits.matches('1').count() >= 16 => {
            Some(MemoryFormat::Memb)
        }
        _ => has_address.then_some(MemoryFormat::Memh),
    }
}

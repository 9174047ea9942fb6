//! Verilog's `$readmemh` and `$readmemb`: words between blanks, and `@address` in hex.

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

/// The width in a comment at the top, such as `// one word of 486 bits`.
pub(super) fn width_in_comment(text: &str) -> Option<usize> {
    let lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
    lines.take_while(|line| line.starts_with("//")).find_map(|comment| {
        let words: Vec<&str> = comment.split_whitespace().collect();
        words.windows(4).find_map(|phrase| match phrase {
            ["word" | "words", "of", width, bits] if bits.starts_with("bit") => width.parse().ok(),
            _ => None,
        })
    })
}

/// An address or a stated width shows such a file. It is binary if it can be nothing else.
pub(super) fn announced_by(text: &str) -> Option<MemoryFormat> {
    let lines = Start::contents(text);
    let width = width_in_comment(text);
    if width.is_none() && !lines.clone().any(|line| line.starts_with('@')) {
        return None;
    }
    let words = lines.flat_map(str::split_whitespace).filter(|word| !word.starts_with('@'));
    let mut digits = words.map(|word| word.replace('_', ""));
    let first = digits.next().unwrap_or_default();
    if !first.chars().all(|digit| digit.is_ascii_hexdigit() || "xXzZ/*".contains(digit)) {
        return None;
    }
    let is_binary = |word: &str| word.chars().all(|digit| "01xXzZ".contains(digit));
    let is_memb = match width {
        Some(width) => width > 1 && first.len() == width && is_binary(&first),
        // Hex of this length with no other digit is all but impossible, unless it is all zeros.
        None => {
            let all: String = digits.chain([first]).collect();
            is_binary(&all) && all.matches('1').count() >= 16
        }
    };
    Some(if is_memb { MemoryFormat::Memb } else { MemoryFormat::Memh })
}

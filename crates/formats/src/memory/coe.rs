//! Xilinx's .coe: `memory_initialization_radix=16; memory_initialization_vector=de, ad;`

use super::{Dialect, Radix, Word};
use crate::FormatError;
use crate::error::quoted;
use crate::text::{Comments, Lines, Marks, Start, Token, TokenStream, before_comment};

const MARKS: Marks = Marks::new(b"=,;");
const RADIX_KEYS: [&str; 2] = ["memory_initialization_radix", "radix"];
const VECTOR_KEYS: [&str; 2] = ["memory_initialization_vector", "coefdata"];

/// Whether the first word of `text` is one of `keys`.
fn starts_with_key(text: &str, keys: [&str; 2]) -> bool {
    let first = MARKS.words(text).next().unwrap_or_default();
    keys.iter().any(|key| first.eq_ignore_ascii_case(key))
}

/// A semicolon ends a statement and starts a comment, unless the words' statement follows it.
fn before_semicolon_comment(line: &str) -> &str {
    let line = before_comment(line);
    let Some((statement, after)) = line.split_once(';') else { return line };
    if statement.trim().is_empty() {
        // Alone on its line, it may end the list. With text after it, it is only a comment.
        return if after.trim().is_empty() { line } else { "" };
    }
    let next_length = match after.find(';') {
        _ if !starts_with_key(after, VECTOR_KEYS) => 0,
        Some(end) => end + 1,
        None => after.len(),
    };
    &line[..statement.len() + 1 + next_length]
}

pub(super) fn is_start(text: &str) -> bool {
    let mut statements = Start::contents(text).filter(|line| !line.starts_with(';'));
    statements.any(|line| starts_with_key(line, RADIX_KEYS) && line.contains('='))
}

pub(super) struct Coe<'a> {
    tokens: TokenStream<'a>,
    radix: Radix,
    address: u64,
    ended: bool,
}

impl<'a> Coe<'a> {
    /// Reads up to the first word.
    pub(super) fn new(lines: Lines<'a>) -> Result<Self, FormatError> {
        let comments = Comments::new(before_semicolon_comment, ("/*", "*/"));
        let mut tokens = TokenStream::new(lines, MARKS, comments);
        let mut radix = None;
        loop {
            let key = match tokens.next()? {
                Some(Token::Word(key)) => key.to_owned(),
                Some(Token::Mark(_)) => continue,
                None => return Err(tokens.error("there is no memory_initialization_vector")),
            };
            if starts_with_key(&key, RADIX_KEYS) {
                tokens.expect('=')?;
                let name = tokens.word("a radix")?;
                let unknown = || tokens.error(format!("{} is not 2, 10 or 16", quoted(&name)));
                radix = Some(Radix::named(&name).ok_or_else(unknown)?);
            } else if starts_with_key(&key, VECTOR_KEYS) {
                tokens.expect('=')?;
                let missing = || tokens.error("memory_initialization_radix must come first");
                let radix = radix.ok_or_else(missing)?;
                return Ok(Self { tokens, radix, address: 0, ended: false });
            }
        }
    }
}

impl Dialect for Coe<'_> {
    fn next_word(&mut self) -> Result<Option<Word>, FormatError> {
        let mut commas = 0;
        loop {
            match self.tokens.next()? {
                None => return Ok(None),
                // Before the first word, a semicolon can only start a line of comment.
                Some(Token::Mark(';')) => self.ended = self.address > 0,
                Some(Token::Mark(',')) => commas += 1,
                Some(Token::Mark(_)) => return Err(self.tokens.error("expected a word")),
                Some(Token::Word(_)) if self.ended => {
                    return Err(self.tokens.error("words follow the semicolon that ends the list"));
                }
                Some(Token::Word(_)) if commas > 1 => {
                    return Err(self.tokens.error("a word is missing between two commas"));
                }
                Some(Token::Word(text)) => {
                    let text = text.to_owned();
                    let word = Word::new(&text, self.radix, self.address, self.tokens.line())?;
                    self.address += 1;
                    return Ok(Some(word));
                }
            }
        }
    }
}

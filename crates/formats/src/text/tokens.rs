//! The tokeniser that the dialects share. A dialect names its marks, and all else between blanks
//! is words. With the marks `{,}`, the text `{0xde, ad be}` is:
//!
//! ```text
//! Mark('{')  Word("0xde")  Mark(',')  Word("ad")  Word("be")  Mark('}')
//! ```

use super::{Comments, Lines, is_blank};
use crate::FormatError;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Token<'a> {
    Word(&'a str),
    Mark(char),
}

/// The ASCII characters that are tokens by themselves, as a set of their codes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Marks(u128);

impl Marks {
    pub(crate) const fn new(mut marks: &[u8]) -> Self {
        let mut set = 0;
        while let [mark, rest @ ..] = marks {
            set |= 1 << *mark;
            marks = rest;
        }
        Self(set)
    }

    fn contains(self, character: char) -> bool {
        character.is_ascii() && self.0 >> (character as u32) & 1 == 1
    }

    /// The first token of `text`, and the text after it.
    fn first_token(self, text: &str) -> Option<(Token<'_>, &str)> {
        let text = text.trim_start_matches(|next| is_blank(next) && !self.contains(next));
        let first = text.chars().next()?;
        if self.contains(first) {
            return Some((Token::Mark(first), &text[1..]));
        }
        let end = text.find(|next| is_blank(next) || self.contains(next)).unwrap_or(text.len());
        Some((Token::Word(&text[..end]), &text[end..]))
    }

    /// The tokens of one line.
    pub(crate) fn tokens(self, mut line: &str) -> impl Iterator<Item = Token<'_>> + Clone {
        std::iter::from_fn(move || {
            let (token, rest) = self.first_token(line)?;
            line = rest;
            Some(token)
        })
    }

    /// The words of one line.
    pub(crate) fn words(self, line: &str) -> impl Iterator<Item = &str> + Clone {
        self.tokens(line).filter_map(|token| match token {
            Token::Word(word) => Some(word),
            Token::Mark(_) => None,
        })
    }
}

/// The tokens of a whole text, for a dialect in which line ends mean nothing.
pub(crate) struct TokenStream<'a> {
    lines: Lines<'a>,
    marks: Marks,
    comments: Comments,
    /// The current line less its comments, of which `used` bytes were handed out.
    text: String,
    used: usize,
    line: usize,
}

impl<'a> TokenStream<'a> {
    pub(crate) fn new(lines: Lines<'a>, marks: Marks, comments: Comments) -> Self {
        Self { lines, marks, comments, text: String::new(), used: 0, line: 0 }
    }

    /// The next token, or `None` at the end of the text.
    pub(crate) fn next(&mut self) -> Result<Option<Token<'_>>, FormatError> {
        while self.marks.first_token(&self.text[self.used..]).is_none() {
            let Some(line) = self.lines.next_line()? else {
                if self.comments.is_open() {
                    return Err(self.error("a comment is never closed"));
                }
                return Ok(None);
            };
            self.text = self.comments.strip(line.raw);
            self.used = 0;
            self.line = line.number;
        }
        Ok(self.marks.first_token(&self.text[self.used..]).map(|(token, rest)| {
            self.used = self.text.len() - rest.len();
            token
        }))
    }

    /// The next token, which must be a word. An error calls it `what`.
    pub(crate) fn word(&mut self, what: &str) -> Result<String, FormatError> {
        match self.next()? {
            Some(Token::Word(word)) => Ok(word.to_owned()),
            _ => Err(self.error(format!("expected {what}"))),
        }
    }

    /// Passes the next token, which must be `mark`.
    pub(crate) fn expect(&mut self, mark: char) -> Result<(), FormatError> {
        if self.next()? == Some(Token::Mark(mark)) {
            return Ok(());
        }
        Err(self.error(format!("expected {mark:?}")))
    }

    /// The number of the last token's line.
    pub(crate) fn line(&self) -> usize {
        self.line
    }

    /// An error at the last token's line.
    pub(crate) fn error(&self, cause: impl Into<String>) -> FormatError {
        FormatError::at(self.line, cause)
    }
}

//! The one layer that reads text: bytes become lines, and lines become tokens.

mod brackets;
mod comments;
mod encoding;
mod start;
mod tokens;

use std::io::{self, BufRead, Read};

use crate::FormatError;
pub(crate) use brackets::Brackets;
pub(crate) use comments::{Comments, before_comment};
pub(crate) use start::Start;
pub(crate) use tokens::{Marks, Token, TokenStream};

pub(crate) const NOT_TEXT: &str = "this is binary data, not text: name its format with --from";

/// The longest line, in bytes.
pub const MAX_LINE: usize = 32 << 20;
/// The largest text that is read whole, such as a matrix or a JSON file, in bytes.
pub const MAX_DOCUMENT: usize = 128 << 20;

/// Reads UTF-8 or UTF-16, with or without a byte-order mark and with any line ends.
pub struct Lines<'a> {
    source: Box<dyn BufRead + Send + 'a>,
    text: String,
    number: usize,
    after_carriage_return: bool,
    /// What to say of a zero byte.
    not_text: &'static str,
}

/// One line, without its end.
#[derive(Clone, Copy, Debug)]
pub struct Line<'a> {
    /// Its number, from 1.
    pub number: usize,
    /// All of it, comments included.
    pub raw: &'a str,
}

impl<'a> Line<'a> {
    /// The line less any `#` or `//` comment outside double quotes, and less outer white space.
    pub fn content(&self) -> &'a str {
        before_comment(self.raw).trim_matches(is_blank)
    }

    /// An error at this line.
    pub fn error(&self, cause: impl Into<String>) -> FormatError {
        FormatError::at(self.number, cause)
    }
}

/// White space, and the invisible marks that editors and joined files leave.
pub(crate) fn is_blank(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{feff}' | '\u{200b}' | '\u{1a}')
}

impl<'a> Lines<'a> {
    /// Tells the encoding from the first bytes.
    ///
    /// # Errors
    /// If reading fails, or the text is UTF-32.
    pub fn new(source: impl Read + Send + 'a) -> Result<Self, FormatError> {
        let source = encoding::as_utf8(source)?;
        Ok(Self {
            source,
            text: String::new(),
            number: 0,
            after_carriage_return: false,
            not_text: NOT_TEXT,
        })
    }

    /// As [`new`](Self::new), for a file that can only be text, so that no error names `--from`.
    ///
    /// # Errors
    /// As [`new`](Self::new).
    pub fn of_document(source: impl Read + Send + 'a) -> Result<Self, FormatError> {
        Ok(Self { not_text: "this is binary data, not text", ..Self::new(source)? })
    }

    /// The next line, blank or not. Bytes of an old code page become U+FFFD, which is harmless
    /// in a comment and an error in data.
    ///
    /// # Errors
    /// If reading fails, the line is longer than [`MAX_LINE`], or it has a zero byte.
    pub fn next_line(&mut self) -> Result<Option<Line<'_>>, FormatError> {
        // The last line's memory serves again.
        let mut bytes = std::mem::take(&mut self.text).into_bytes();
        bytes.clear();
        self.skip_line_feed_of_last_line()?;
        if self.source.fill_buf()?.is_empty() {
            return Ok(None);
        }
        self.number += 1;
        self.read_to_line_end(&mut bytes)?;
        self.text = String::from_utf8(bytes)
            .unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned());
        Ok(Some(Line { number: self.number, raw: &self.text }))
    }

    /// Windows ends a line with two characters, and the line was over at the first.
    fn skip_line_feed_of_last_line(&mut self) -> io::Result<()> {
        if self.after_carriage_return && self.source.fill_buf()?.starts_with(b"\n") {
            self.source.consume(1);
        }
        self.after_carriage_return = false;
        Ok(())
    }

    fn read_to_line_end(&mut self, bytes: &mut Vec<u8>) -> Result<(), FormatError> {
        loop {
            let available = self.source.fill_buf()?;
            if available.is_empty() {
                return Ok(());
            }
            let end = available.iter().position(|byte| matches!(byte, b'\n' | b'\r' | 0));
            let length = end.unwrap_or(available.len());
            if bytes.len() + length > MAX_LINE {
                let cause = "longer than the limit of 32 MiB: wrap it, or use a binary format";
                return Err(FormatError::at(self.number, cause));
            }
            bytes.extend_from_slice(&available[..length]);
            let end = end.map(|end| available[end]);
            self.source.consume(length + usize::from(end.is_some()));
            match end {
                Some(0) => return Err(FormatError::at(self.number, self.not_text)),
                Some(end) => {
                    self.after_carriage_return = end == b'\r';
                    return Ok(());
                }
                None => {}
            }
        }
    }
}

/// A whole text as UTF-8 without its comments. Every line keeps its number.
///
/// ```
/// let text = wifi_ldpc_formats::text::read_document(&b"1 0 # first\r\n0 1"[..])?;
/// assert_eq!(text, "1 0\n0 1\n");
/// # Ok::<(), wifi_ldpc_formats::FormatError>(())
/// ```
///
/// # Errors
/// As [`Lines::next_line`], or if the text is longer than [`MAX_DOCUMENT`].
pub fn read_document(source: impl Read + Send) -> Result<String, FormatError> {
    let mut lines = Lines::of_document(source)?;
    let mut document = String::new();
    while let Some(line) = lines.next_line()? {
        if document.len() + line.raw.len() > MAX_DOCUMENT {
            return Err(line.error("the file is larger than the limit of 128 MiB"));
        }
        document.extend([line.content(), "\n"]);
    }
    Ok(document)
}

/// The whole number that `field` is, however a program spelled it: `17`, `17.` or `1.7E+01`.
pub(crate) fn whole_number(field: &str) -> Option<i64> {
    // Below this, a double holds every whole number exactly.
    const EXACT: f64 = (1u64 << 53) as f64;
    if let Ok(number) = field.parse() {
        return Some(number);
    }
    let number: f64 = field.parse().ok()?;
    (number.fract() == 0.0 && number.abs() < EXACT).then_some(number as i64)
}

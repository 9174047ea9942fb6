//! The one layer that reads text: encodings, line ends and comments.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use crate::FormatError;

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
        FormatError::Line { line: self.number, cause: cause.into() }
    }
}

/// `text` up to any `#` or `//` outside double quotes.
pub(crate) fn before_comment(text: &str) -> &str {
    let bytes = text.as_bytes();
    if !bytes.contains(&b'#') && !bytes.contains(&b'/') {
        return text;
    }
    let (mut in_quotes, mut escaped) = (false, false);
    let is_comment = |&at: &usize| {
        in_quotes ^= bytes[at] == b'"' && !escaped;
        escaped = bytes[at] == b'\\' && !escaped;
        !in_quotes && starts_comment(&bytes[at..])
    };
    &text[..(0..bytes.len()).find(is_comment).unwrap_or(bytes.len())]
}

/// A spreadsheet's error value is data, which a comment would hide along with the rest of its row.
fn starts_comment(text: &[u8]) -> bool {
    const ERRORS: [&str; 8] =
        ["#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!", "#SPILL!"];
    text.starts_with(b"//")
        || text.starts_with(b"#") && !ERRORS.iter().any(|error| text.starts_with(error.as_bytes()))
}

/// White space, and the invisible marks that editors and joined files leave.
pub(crate) fn is_blank(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{feff}' | '\u{200b}' | '\u{1a}')
}

impl<'a> Lines<'a> {
    /// Tells the encoding from the first bytes.
    pub fn new(source: impl Read + Send + 'a) -> Result<Self, FormatError> {
        let (start, source) = peek(source, 4)?;
        let from_bytes: Option<fn([u8; 2]) -> u16> = match start[..] {
            [0xff, 0xfe, 0, 0] | [0, 0, 0xfe, 0xff] => {
                return Err(FormatError::Input("this is UTF-32: save it as UTF-8".into()));
            }
            [0xff, 0xfe, ..] | [1..=127, 0, 1..=127, 0] => Some(u16::from_le_bytes),
            [0xfe, 0xff, ..] | [0, 1..=127, 0, 1..=127] => Some(u16::from_be_bytes),
            _ => None,
        };
        let source = BufReader::with_capacity(1 << 16, source);
        let source: Box<dyn BufRead + Send> = match from_bytes {
            Some(from_bytes) => Box::new(BufReader::new(Utf16 { source, from_bytes })),
            None => Box::new(source),
        };
        Ok(Self { source, text: String::new(), number: 0, after_carriage_return: false })
    }

    /// The next line, blank or not. Bytes of an old code page become U+FFFD, which is harmless
    /// in a comment and an error in data.
    pub fn next_line(&mut self) -> Result<Option<Line<'_>>, FormatError> {
        let mut bytes = std::mem::take(&mut self.text).into_bytes();
        bytes.clear();
        let fault = |cause: &str| FormatError::Line { line: self.number + 1, cause: cause.into() };
        loop {
            let available = self.source.fill_buf()?;
            match available.first() {
                None if bytes.is_empty() => return Ok(None),
                None => break,
                Some(&first)
                    if std::mem::take(&mut self.after_carriage_return) && first == b'\n' =>
                {
                    self.source.consume(1);
                    continue;
                }
                Some(_) => {}
            }
            let length = available
                .iter()
                .position(|byte| matches!(byte, b'\n' | b'\r' | 0))
                .unwrap_or(available.len());
            if bytes.len() + length > MAX_LINE {
                return Err(fault(
                    "longer than the limit of 32 MiB: wrap it, or use a binary format",
                ));
            }
            bytes.extend_from_slice(&available[..length]);
            let end = available.get(length).copied();
            self.source.consume(length + usize::from(end.is_some()));
            self.after_carriage_return = end == Some(b'\r');
            match end {
                Some(0) => {
                    return Err(fault(
                        "this is binary data, not text: name its format with --from",
                    ));
                }
                Some(_) => break,
                None => {}
            }
        }
        self.number += 1;
        self.text = String::from_utf8(bytes)
            .unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned());
        Ok(Some(Line { number: self.number, raw: &self.text }))
    }
}

/// A whole text as UTF-8 without its comments. Every line keeps its number.
pub fn read_document(source: impl Read + Send) -> Result<String, FormatError> {
    let (mut lines, mut document) = (Lines::new(source)?, String::new());
    while let Some(line) = lines.next_line()? {
        if document.len() + line.raw.len() > MAX_DOCUMENT {
            return Err(line.error("the file is larger than the limit of 128 MiB"));
        }
        document.extend([line.content(), "\n"]);
    }
    Ok(document)
}

/// Up to `count` first bytes, and a reader that still yields them.
pub(crate) fn peek<R: Read>(
    mut source: R,
    count: u64,
) -> io::Result<(Vec<u8>, impl Read + use<R>)> {
    let mut start = Vec::new();
    source.by_ref().take(count).read_to_end(&mut start)?;
    Ok((start.clone(), Cursor::new(start).chain(source)))
}

/// UTF-16 read as UTF-8. No data has characters beyond 16 bits, so their halves become U+FFFD.
struct Utf16<R> {
    source: R,
    from_bytes: fn([u8; 2]) -> u16,
}

impl<R: BufRead> Read for Utf16<R> {
    fn read(&mut self, target: &mut [u8]) -> io::Result<usize> {
        let mut length = 0;
        while length + 3 <= target.len() && !self.source.fill_buf()?.is_empty() {
            let mut unit = [0; 2];
            self.source.read_exact(&mut unit).map_err(|error| match error.kind() {
                io::ErrorKind::UnexpectedEof => {
                    io::Error::other("the UTF-16 text ends in the middle of a character")
                }
                _ => error,
            })?;
            let character = char::from_u32((self.from_bytes)(unit).into())
                .unwrap_or(char::REPLACEMENT_CHARACTER);
            length += character.encode_utf8(&mut target[length..]).len();
        }
        Ok(length)
    }
}

//! A look at the start of an input, which leaves it whole for its reader.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use super::{Line, encoding};

/// Enough for a licence in a comment, and then a header or some hundred values.
const LENGTH: usize = 4096;

/// The first bytes of an input.
pub(crate) struct Start {
    pub(crate) bytes: Vec<u8>,
    /// The bytes as text with plain line ends. What is no text becomes U+FFFD.
    pub(crate) text: String,
    /// Whether the input may go on, so that the last word may be only part of one.
    pub(crate) is_cut: bool,
}

impl Start {
    /// The start of `source`, and a reader that still yields all of it. Once it has `enough`
    /// bytes beside comments, it does not wait for more.
    pub(crate) fn of<R: Read>(source: R, enough: usize) -> io::Result<(Self, impl Read + use<R>)> {
        let mut source = BufReader::with_capacity(LENGTH, source);
        let is_comment = |line: &&[u8]| line.is_ascii() && matches!(line, [b'#' | b'/' | b'%', ..]);
        let mut bytes = Vec::new();
        let is_cut = loop {
            let more = source.fill_buf()?;
            let length = more.len().min(LENGTH - bytes.len());
            bytes.extend(&more[..length]);
            source.consume(length);
            let comments = bytes.split_inclusive(|&byte| byte == b'\n').filter(is_comment);
            let content = bytes.len() - comments.map(<[u8]>::len).sum::<usize>();
            if length == 0 || bytes.len() == LENGTH || content >= enough {
                break length > 0;
            }
        };
        let mut utf8 = Vec::new();
        let decoded = encoding::as_utf8(&bytes[..]).map(|mut text| text.read_to_end(&mut utf8));
        let utf8 = if matches!(decoded, Ok(Ok(_))) { &utf8 } else { &bytes };
        let text = String::from_utf8_lossy(utf8).replace('\r', "\n").replace('\u{feff}', "");
        let whole = Cursor::new(bytes.clone()).chain(source);
        Ok((Self { bytes, text, is_cut }, whole))
    }

    /// The lines of a text that have more than a comment, less their comments.
    pub(crate) fn contents(text: &str) -> impl Iterator<Item = &str> + Clone {
        let contents = text.lines().map(|raw| Line { number: 0, raw }.content());
        contents.filter(|content| !content.is_empty())
    }
}

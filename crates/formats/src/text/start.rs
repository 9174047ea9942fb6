//! A look at the start of an input, which leaves it whole for its reader.

use std::io::{self, Cursor, Read};

use super::{Line, encoding};

/// Enough for a licence in a comment, and then a header or some hundred values.
const LENGTH: usize = 4096;

/// The first bytes of an input.
pub(crate) struct Start {
    pub(crate) bytes: Vec<u8>,
}

impl Start {
    /// The start of `source`, and a reader that still yields all of it.
    pub(crate) fn of<R: Read>(mut source: R) -> io::Result<(Self, impl Read + use<R>)> {
        let mut bytes = Vec::with_capacity(LENGTH);
        source.by_ref().take(LENGTH as u64).read_to_end(&mut bytes)?;
        let whole = Cursor::new(bytes.clone()).chain(source);
        Ok((Self { bytes }, whole))
    }

    /// The bytes as text with plain line ends. What is no text becomes U+FFFD.
    pub(crate) fn text(&self) -> String {
        let mut utf8 = Vec::new();
        let decoded =
            encoding::as_utf8(&self.bytes[..]).map(|mut text| text.read_to_end(&mut utf8));
        if !matches!(decoded, Ok(Ok(_))) {
            utf8.clone_from(&self.bytes);
        }
        String::from_utf8_lossy(&utf8).replace('\r', "\n").replace('\u{feff}', "")
    }

    /// Whether the input may go on, so that the last word may be only part of one.
    pub(crate) fn is_cut(&self) -> bool {
        self.bytes.len() == LENGTH
    }

    /// The lines of [`text`](Self::text) that have more than a comment, less their comments.
    pub(crate) fn contents(text: &str) -> impl Iterator<Item = &str> + Clone {
        let contents = text.lines().map(|raw| Line { number: 0, raw }.content());
        contents.filter(|content| !content.is_empty())
    }
}

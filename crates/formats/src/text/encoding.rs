//! UTF-8 and UTF-16, with or without a byte-order mark.

use std::collections::VecDeque;
use std::io::{self, BufRead, BufReader, Cursor, Read};

use crate::FormatError;
use crate::error::refuse;

/// `source` as UTF-8. Without a mark, UTF-16 shows by the zero bytes of its first characters.
pub(super) fn as_utf8<'a>(
    mut source: impl Read + Send + 'a,
) -> Result<Box<dyn BufRead + Send + 'a>, FormatError> {
    let mut start = Vec::new();
    source.by_ref().take(4).read_to_end(&mut start)?;
    let from_bytes: Option<fn([u8; 2]) -> u16> = match start[..] {
        [0xff, 0xfe, 0, 0] | [0, 0, 0xfe, 0xff] => {
            return refuse("this is UTF-32: save it as UTF-8");
        }
        [0xff, 0xfe, ..] | [1..=127, 0, 1..=127, 0] => Some(u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=127, 0, 1..=127] => Some(u16::from_be_bytes),
        _ => None,
    };
    let source = BufReader::with_capacity(1 << 16, Cursor::new(start).chain(source));
    Ok(match from_bytes {
        Some(from_bytes) => {
            Box::new(BufReader::new(Utf16 { source, from_bytes, waiting: VecDeque::new() }))
        }
        None => Box::new(source),
    })
}

/// UTF-16 read as UTF-8. No data has characters beyond 16 bits, so their halves become U+FFFD.
struct Utf16<R> {
    source: R,
    from_bytes: fn([u8; 2]) -> u16,
    /// UTF-8 that was converted, and not yet read.
    waiting: VecDeque<u8>,
}

impl<R: BufRead> Read for Utf16<R> {
    fn read(&mut self, target: &mut [u8]) -> io::Result<usize> {
        while self.waiting.len() < target.len() && !self.source.fill_buf()?.is_empty() {
            let mut unit = [0; 2];
            self.source.read_exact(&mut unit).map_err(|error| match error.kind() {
                io::ErrorKind::UnexpectedEof => {
                    io::Error::other("the UTF-16 text ends in the middle of a character")
                }
                _ => error,
            })?;
            let code = (self.from_bytes)(unit).into();
            let character = char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER);
            self.waiting.extend(character.encode_utf8(&mut [0; 4]).bytes());
        }
        self.waiting.read(target)
    }
}

//! What an input is, by its first bytes and by its name.

mod raw;
mod words;

use std::io::Read;
use std::path::Path;

use crate::FormatError;
use crate::memory::{Bus, MemoryFormat, WordReader};
use crate::numbers::{MAT_MAGIC, npy};
use crate::text::{Comments, Start};
pub(crate) use raw::{RawLlrs, raw_llrs};
pub(crate) use words::BareWords;

/// What the first bytes of an input show.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Content {
    /// A NumPy array.
    Npy,
    /// A file of MATLAB's.
    Mat,
    /// A memory file with a header, a stated width or addresses.
    Memory(MemoryFormat),
    /// Bytes that are all 0 or 1, with too many ones to be chance.
    Unpacked,
    /// Other text.
    Text,
    /// Anything else.
    Binary,
}

/// An input that has been looked at, and is still whole.
///
/// ```
/// use wifi_ldpc_formats::detect::{Content, Input};
/// use wifi_ldpc_formats::memory::MemoryFormat;
///
/// let input = Input::new(":01000000DE21\n".as_bytes(), None)?;
/// assert_eq!(input.content(), Content::Memory(MemoryFormat::IntelHex));
/// # Ok::<(), wifi_ldpc_formats::FormatError>(())
/// ```
pub struct Input<'a> {
    source: Box<dyn Read + Send + 'a>,
    start: Start,
    content: Content,
    /// In lower case, and empty if there is none.
    extension: String,
}

impl<'a> Input<'a> {
    /// Looks at the start of `source`, and at the `name` of its file.
    ///
    /// # Errors
    /// If reading fails.
    pub fn new(source: impl Read + Send + 'a, name: Option<&Path>) -> Result<Self, FormatError> {
        Self::of_pipe(source, name, usize::MAX)
    }

    /// As [`new`](Self::new), but it waits for no more once it has `enough` bytes of data.
    ///
    /// # Errors
    /// If reading fails.
    pub fn of_pipe(
        source: impl Read + Send + 'a,
        name: Option<&Path>,
        enough: usize,
    ) -> Result<Self, FormatError> {
        let (mut start, source) = Start::of(source, enough)?;
        let extension = name.and_then(Path::extension).unwrap_or_default();
        let extension = extension.to_string_lossy().to_ascii_lowercase();
        let content = if start.bytes.starts_with(npy::MAGIC) {
            Content::Npy
        } else if is_text(&start.text) {
            let dialect = MemoryFormat::announced_by(&start).or(dialect_named(&extension, &start));
            dialect.map_or(Content::Text, Content::Memory)
        } else if start.bytes.starts_with(MAT_MAGIC) {
            Content::Mat
        } else if raw::is_unpacked(&start.bytes) {
            Content::Unpacked
        } else {
            Content::Binary
        };
        if !matches!(content, Content::Text | Content::Memory(_)) {
            start.text.clear();
        }
        Ok(Self { source: Box::new(source), start, content, extension })
    }

    /// What its first bytes show.
    pub fn content(&self) -> Content {
        self.content
    }

    /// The end of its file's name after the last point, in lower case.
    pub fn extension(&self) -> &str {
        &self.extension
    }

    /// All of the input, from its first byte.
    pub fn into_reader(self) -> Box<dyn Read + Send + 'a> {
        self.source
    }

    /// Whether it is surely text, and so no raw numbers.
    pub fn is_written_numbers(&self) -> bool {
        matches!(self.content, Content::Memory(_)) || words::are_written_numbers(&self.start.text)
    }

    /// How to read a text that was given as raw bytes.
    pub fn advice_for_text(&self) -> String {
        let characters = || Start::contents(&self.start.text).flat_map(str::chars);
        match self.bare_words() {
            _ if matches!(self.content, Content::Memory(_)) => "leave out --from".into(),
            Some(words) => words.advice(),
            None if characters().all(|next| "01, \t".contains(next)) => "use --from bits".into(),
            None if characters().all(|next| next.is_ascii_hexdigit())
                && characters().any(char::is_alphabetic) =>
            {
                "use --from hex".into()
            }
            None => "use --from llr".into(),
        }
    }

    /// Whether its start has a zero byte, which no text in UTF-8 does.
    pub fn has_zero_byte(&self) -> bool {
        self.start.bytes.contains(&0)
    }

    /// Whether its file is called .mem, and differs from plain hex: it has a word of `expected`
    /// bits, whose spare bits are at its left.
    pub fn is_right_aligned_word(&self, expected: usize) -> bool {
        if self.extension != "mem" || expected.is_multiple_of(4) {
            return false;
        }
        let words = WordReader::new(self.start.text.as_bytes(), MemoryFormat::Memh);
        let Ok(Some(first)) = words.and_then(|mut words| words.next_word()) else { return false };
        first.digits().len() == expected.div_ceil(4) && first.bits(expected).is_ok()
    }

    /// Whether it is a memory file whose words are single bits, or whole codewords of `n` bits.
    pub fn is_memory_of_bits(&self, n: Option<usize>) -> bool {
        let Content::Memory(dialect) = self.content else { return false };
        if let Some(bus) = n.and_then(|n| Bus::of(&self.start.text, n)) {
            return bus.value_bits == 1;
        }
        let Ok(mut words) = WordReader::new(self.start.text.as_bytes(), dialect) else {
            return false;
        };
        let width = words.width().or_else(|| words.next()?.ok()?.written_width());
        width.is_some_and(|width| width == 1 || Some(width) == n && width > 64)
    }

    pub(crate) fn bytes(&self) -> &[u8] {
        &self.start.bytes
    }

    pub(crate) fn start(&self) -> &Start {
        &self.start
    }

    /// The start as text, or nothing if it is none.
    pub(crate) fn text(&self) -> &str {
        &self.start.text
    }

    pub(crate) fn has_addresses(&self) -> bool {
        Start::contents(&self.start.text).any(|line| line.contains('@'))
    }

    /// What its words are, if it is only a list of words in hex or binary.
    pub(crate) fn bare_words(&self) -> Option<BareWords> {
        BareWords::of(&self.start.text, self.start.is_cut)
    }
}

/// Text has no control characters, and few bytes of an old code page.
fn is_text(text: &str) -> bool {
    let is_control = |character: char| {
        character.is_ascii_control() && !matches!(character, '\t' | '\n' | '\x0b' | '\x0c' | '\x1a')
    };
    !text.contains(is_control) && text.matches('\u{fffd}').count() <= 8 + text.len() / 16
}

/// The dialect that an extension stands for, unless the text has what no word of it has.
fn dialect_named(extension: &str, start: &Start) -> Option<MemoryFormat> {
    let (dialect, radix) = match extension {
        "memh" => (MemoryFormat::Memh, 16),
        "memb" => (MemoryFormat::Memb, 2),
        _ => return None,
    };
    let mut comments = Comments::C;
    let code: String = start.text.lines().map(|line| comments.strip(line) + " ").collect();
    let is_foreign =
        |next: char| "-.,".contains(next) || next.is_ascii_hexdigit() && !next.is_digit(radix);
    (!code.contains(is_foreign) && !code.trim_start().starts_with("0x")).then_some(dialect)
}

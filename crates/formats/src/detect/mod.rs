//! What an input is, by its first bytes and by its name.

mod raw;
mod words;

use std::io::Read;
use std::path::Path;

use crate::FormatError;
use crate::array::{mat, npy};
use crate::memory::{Bus, MemoryFormat, WordReader};
use crate::text::Start;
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
    /// The start as text, if it is that.
    text: String,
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
        let (start, source) = Start::of(source)?;
        let extension = name.and_then(Path::extension).unwrap_or_default();
        let extension = extension.to_string_lossy().to_ascii_lowercase();
        let text = Some(start.text()).filter(|text| is_text(text));
        let content = match &text {
            _ if start.bytes.starts_with(npy::MAGIC) => Content::Npy,
            None if start.bytes.starts_with(mat::MAGIC) => Content::Mat,
            None if raw::is_unpacked(&start.bytes) => Content::Unpacked,
            None => Content::Binary,
            Some(text) => {
                let dialect = MemoryFormat::announced_by(text).or(dialect_named(&extension));
                dialect.map_or(Content::Text, Content::Memory)
            }
        };
        let text = text.unwrap_or_default();
        Ok(Self { source: Box::new(source), start, text, content, extension })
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
        matches!(self.content, Content::Memory(_)) || words::are_written_numbers(&self.text)
    }

    /// How to read a text that was given as raw bytes.
    pub fn advice_for_text(&self) -> String {
        let characters = || Start::contents(&self.text).flat_map(str::chars);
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
        let words = WordReader::new(self.text.as_bytes(), MemoryFormat::Memh);
        let Ok(Some(first)) = words.and_then(|mut words| words.next_word()) else { return false };
        first.digits().len() == expected.div_ceil(4) && first.bits(expected).is_ok()
    }

    /// Whether it is a memory file whose words are single bits, or whole codewords of `n` bits.
    pub fn is_memory_of_bits(&self, n: Option<usize>) -> bool {
        let Content::Memory(dialect) = self.content else { return false };
        if let Some(bus) = n.and_then(|n| Bus::of(&self.text, n)) {
            return bus.value_bits == 1;
        }
        let Ok(mut words) = WordReader::new(self.text.as_bytes(), dialect) else { return false };
        let width = words.width().or_else(|| words.next()?.ok()?.written_width());
        width.is_some_and(|width| width == 1 || Some(width) == n && width > 64)
    }

    pub(crate) fn bytes(&self) -> &[u8] {
        &self.start.bytes
    }

    pub(crate) fn text(&self) -> &str {
        &self.text
    }

    pub(crate) fn has_addresses(&self) -> bool {
        Start::contents(&self.text).any(|line| line.contains('@'))
    }

    /// What its words are, if it is only a list of words in hex or binary.
    pub(crate) fn bare_words(&self) -> Option<BareWords> {
        BareWords::of(&self.text, self.start.is_cut())
    }
}

/// Text has no control characters, and few bytes of an old code page.
fn is_text(text: &str) -> bool {
    let is_control = |character: char| {
        character.is_ascii_control() && !matches!(character, '\t' | '\n' | '\x0b' | '\x0c' | '\x1a')
    };
    !text.contains(is_control) && text.matches('\u{fffd}').count() <= 8 + text.len() / 16
}

/// The dialect that an extension stands for, where only one does.
fn dialect_named(extension: &str) -> Option<MemoryFormat> {
    match extension {
        "memh" => Some(MemoryFormat::Memh),
        "memb" => Some(MemoryFormat::Memb),
        _ => None,
    }
}

//! Memory files, which are lists of words: Verilog's `$readmemh` and `$readmemb`, Xilinx's .coe,
//! Intel's .mif and Intel HEX. Each dialect has its own small reader, and all give [`Word`]s.

mod bus;
mod coe;
mod intel_hex;
mod lanes;
mod mif;
mod readmem;
mod word;

use std::io::Read;

use crate::FormatError;
use crate::text::{Lines, Start};
pub(crate) use bus::Bus;
pub(crate) use lanes::Lanes;
pub use word::{Radix, Word};

/// The dialect of a memory file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MemoryFormat {
    /// As `$readmemh` reads and `$writememh` writes.
    Memh,
    /// As `$readmemb` reads and `$writememb` writes.
    Memb,
    /// Xilinx's coefficient file.
    Coe,
    /// Intel's memory initialisation file.
    Mif,
    /// Intel HEX records, whose words are bytes.
    IntelHex,
}

impl MemoryFormat {
    /// The dialect that the start of a text names or shows by its marks, if any.
    pub(crate) fn announced_by(start: &Start) -> Option<Self> {
        let text = &start.text;
        if coe::is_start(text) {
            Some(Self::Coe)
        } else if mif::is_start(text) {
            Some(Self::Mif)
        } else if intel_hex::is_start(text) {
            Some(Self::IntelHex)
        } else {
            readmem::announced_by(text, start.is_cut)
        }
    }
}

/// What the reader of each dialect does.
trait Dialect {
    fn next_word(&mut self) -> Result<Option<Word>, FormatError>;
}

/// Reads the words of a memory file one by one, in constant memory.
///
/// ```
/// use wifi_ldpc_formats::memory::{MemoryFormat, WordReader};
///
/// let file = "// a comment\n@10 3f_2 /* another */ 1x0\n";
/// let reader = WordReader::new(file.as_bytes(), MemoryFormat::Memh)?;
/// let words = reader.collect::<Result<Vec<_>, _>>()?;
/// assert_eq!((words[0].address, words[0].signed(10)?), (0x10, -14));
/// assert_eq!((words[1].address, words[1].is_known()), (0x11, false));
/// # Ok::<(), wifi_ldpc_formats::FormatError>(())
/// ```
pub struct WordReader<'a> {
    dialect: Box<dyn Dialect + Send + 'a>,
    width: Option<usize>,
    last_address: Option<u64>,
}

impl<'a> WordReader<'a> {
    /// Reads the file's header, if its dialect has one.
    ///
    /// # Errors
    /// If reading fails, or the header is damaged.
    pub fn new(source: impl Read + Send + 'a, format: MemoryFormat) -> Result<Self, FormatError> {
        let (start, source) = Start::of(source, 8)?;
        let lines = Lines::of_document(source)?;
        let mut width = bus::Shape::in_comments(&start.text).map(|shape| shape.width);
        let dialect: Box<dyn Dialect + Send> = match format {
            MemoryFormat::Memh => Box::new(readmem::Readmem::new(lines, Radix::Hex)),
            MemoryFormat::Memb => Box::new(readmem::Readmem::new(lines, Radix::Binary)),
            MemoryFormat::Coe => Box::new(coe::Coe::new(lines)?),
            MemoryFormat::Mif => {
                let mif = mif::Mif::new(lines)?;
                width = Some(mif.width);
                Box::new(mif)
            }
            MemoryFormat::IntelHex => {
                width = Some(8);
                Box::new(intel_hex::IntelHex::new(lines))
            }
        };
        Ok(Self { dialect, width, last_address: None })
    }

    /// The bits of a word, if the file says. A comment at its top may: `// 648 words of 8 bits`.
    pub fn width(&self) -> Option<usize> {
        self.width
    }

    /// The next word, or `None` after the last. An `x` or a `z` is no error here: see
    /// [`Word::is_known`].
    ///
    /// # Errors
    /// If reading fails, or the text is not of the dialect.
    pub fn next_word(&mut self) -> Result<Option<Word>, FormatError> {
        self.dialect.next_word()
    }

    /// As [`next_word`](Self::next_word), for a file that must be one unbroken run of words.
    ///
    /// # Errors
    /// Also if the word's address is not the one after the last word's.
    pub fn next_in_order(&mut self) -> Result<Option<Word>, FormatError> {
        let Some(word) = self.next_word()? else { return Ok(None) };
        let expected = self.last_address.map_or(word.address, |last| last.wrapping_add(1));
        if word.address != expected {
            return Err(word.error(format!(
                "the address is {:#x}, but {expected:#x} is next: list each word once, in order",
                word.address
            )));
        }
        self.last_address = Some(word.address);
        Ok(Some(word))
    }
}

impl Iterator for WordReader<'_> {
    type Item = Result<Word, FormatError>;

    fn next(&mut self) -> Option<Self::Item> {
        self.next_word().transpose()
    }
}

//! LLRs as text, raw numbers, arrays or the words of a memory file.

mod buffer;
mod choose;
mod doubts;
mod raw;
mod text;
mod words;
mod writer;

use std::io::Read;

use crate::FormatError;
use crate::array::{Array, Element, Kind, mat, npy};
use crate::detect::Input;
use crate::error::refuse;
use crate::memory::{Bus, Lanes, MemoryFormat};
pub use buffer::LlrBuffer;
use raw::Raw;
use text::TextReader;
use words::WordLlrs;
pub use writer::{LlrOutput, LlrWriter};

/// How LLRs are stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LlrFormat {
    /// Decimal text: a list, a table, a C array or MATLAB's display.
    Text,
    /// Raw little-endian `f32`.
    F32,
    /// Raw little-endian `f64`.
    F64,
    /// Raw pairs of little-endian `f32`, of which the first is the LLR: complex samples of BPSK.
    C64,
    /// Raw `i8` in the decoder's units.
    I8,
    /// Raw little-endian `i16`.
    I16,
    /// A NumPy array.
    Npy,
    /// A variable in MATLAB's file.
    Mat,
    /// Two's complement words. Those of 6 to 8 bits are in the decoder's units.
    Memory(MemoryFormat),
}

/// How to read LLRs.
#[derive(Clone, Debug, Default)]
pub struct LlrOptions {
    /// Without one, the input's header or extension tells, or else it is text.
    pub format: Option<LlrFormat>,
    /// The LLRs of a codeword, by which a table's rows are told from its columns. A packet has
    /// none, and is read row after row.
    pub n: Option<usize>,
    /// Each value is a two's complement word of this many bits, however it is written.
    pub word_bits: Option<usize>,
    /// The column of a table, or the variable of a .mat file, that holds the LLRs.
    pub column: Option<String>,
}

enum Source<'a> {
    Text(Box<TextReader<'a>>),
    Raw(Raw<'a>),
    Array(Array<'a>),
    Words(WordLlrs<'a>),
    Lanes(Lanes<'a>),
}

/// Reads a stream of LLRs in constant memory.
///
/// ```
/// use wifi_ldpc::Llrs;
/// use wifi_ldpc_formats::llrs::{LlrBuffer, LlrFormat, LlrReader};
///
/// let table = "index,llr\n0,1.5\n1,-2\n";
/// let mut buffer = LlrBuffer::default();
/// LlrReader::new(table.as_bytes(), LlrFormat::Text, None)?.read(100, &mut buffer)?;
/// assert!(matches!(buffer.llrs(), Llrs::Float([1.5, -2.0])));
/// # Ok::<(), wifi_ldpc_formats::FormatError>(())
/// ```
pub struct LlrReader<'a> {
    source: Source<'a>,
    options: LlrOptions,
    /// A fault that came after the whole codewords that were handed out last.
    fault: Option<FormatError>,
}

impl<'a> LlrReader<'a> {
    /// A reader of codewords of `n` LLRs, or without an `n` of a packet's.
    ///
    /// # Errors
    /// As [`open`](Self::open).
    pub fn new(
        source: impl Read + Send + 'a,
        format: LlrFormat,
        n: Option<usize>,
    ) -> Result<Self, FormatError> {
        let options = LlrOptions { format: Some(format), n, ..LlrOptions::default() };
        Self::open(Input::new(source, None)?, options)
    }

    /// A reader with all its options.
    ///
    /// # Errors
    /// If reading fails, the header is damaged, or the start of the input shows that it is in
    /// another format.
    pub fn open(input: Input<'a>, options: LlrOptions) -> Result<Self, FormatError> {
        let format = choose::format(&input, &options)?;
        if options.column.is_some() && !matches!(format, LlrFormat::Text | LlrFormat::Mat) {
            return refuse("--column is for a table with a header, or a .mat file");
        }
        let in_rows =
            |mut array: Array<'a>| array.put_in_rows_of(options.n).map(|()| Source::Array(array));
        let source = match format {
            LlrFormat::Text => Source::Text(Box::new(TextReader::new(input, &options)?)),
            LlrFormat::F32 => Source::Raw(Raw::real(input, Element::F32)),
            LlrFormat::F64 => Source::Raw(Raw::real(input, Element::F64)),
            LlrFormat::C64 => Source::Raw(Raw::complex(input)),
            LlrFormat::I8 => Source::Raw(Raw::real(input, Element::I8)),
            LlrFormat::I16 => Source::Raw(Raw::real(input, Element::I16)),
            LlrFormat::Npy => in_rows(npy::open(input.into_reader())?)?,
            LlrFormat::Mat => {
                let name = options.column.as_deref();
                in_rows(mat::open(input.into_reader(), name, &["llr", "llrs"])?)?
            }
            LlrFormat::Memory(_) if Bus::is_declared(input.text()) => {
                Source::Lanes(Lanes::new(input, options.n.unwrap_or(0))?)
            }
            LlrFormat::Memory(dialect) => {
                Source::Words(WordLlrs::new(input, dialect, options.word_bits)?)
            }
        };
        let options = LlrOptions { format: Some(format), ..options };
        Ok(Self { source, options, fault: None })
    }

    /// Puts the next `count` LLRs in `buffer`. It gets fewer at the end of the input, and also
    /// before a fault: then it has the whole codewords that were good, and the next call fails.
    ///
    /// # Errors
    /// If reading fails, or the input is damaged or ambiguous.
    pub fn read(&mut self, count: usize, buffer: &mut LlrBuffer) -> Result<(), FormatError> {
        if let Some(fault) = self.fault.take() {
            buffer.truncate(0);
            return Err(fault);
        }
        let Err(fault) = self.read_up_to_fault(count, buffer) else { return Ok(()) };
        let good = buffer.llrs().len();
        let whole = self.options.n.and_then(|n| Some(good - good.checked_rem(n)?)).unwrap_or(0);
        buffer.truncate(whole);
        if whole == 0 {
            return Err(fault);
        }
        self.fault = Some(fault);
        Ok(())
    }

    fn read_up_to_fault(
        &mut self,
        count: usize,
        buffer: &mut LlrBuffer,
    ) -> Result<(), FormatError> {
        let width = self.options.word_bits;
        if !matches!(self.source, Source::Raw(_)) {
            buffer.truncate(0);
        }
        match &mut self.source {
            Source::Text(text) => text.read(count, &mut buffer.floats),
            Source::Raw(raw) => raw.read(count, width, buffer),
            Source::Array(array) => array.read(count, width, &mut buffer.floats),
            Source::Words(words) => words.read(count, buffer),
            Source::Lanes(lanes) => words::read_lanes(lanes, count, buffer),
        }
    }

    /// Checks that the first values that were read are LLRs, and not bits or unsigned words.
    /// Those would decode to all zeros, and pass for a success. A mere doubt gives a hint.
    ///
    /// # Errors
    /// If they are surely or probably something else. The error says how to read them.
    pub fn check_are_llrs(&self, first: &LlrBuffer) -> Result<Option<String>, FormatError> {
        let can_be_negative = match &self.source {
            _ if self.options.word_bits.is_some() => true,
            Source::Text(_) => false,
            Source::Raw(_) | Source::Lanes(_) => true,
            Source::Array(array) => array.element.kind != Kind::Unsigned,
            Source::Words(words) => words.is_width_stated,
        };
        let format = self.options.format.unwrap_or(LlrFormat::Text);
        doubts::check(first, format, can_be_negative).map_err(FormatError::Input)
    }
}

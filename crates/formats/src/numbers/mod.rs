//! The one reader of numbers. It gives values, a shape, and whether they are complex, from raw
//! bytes, `.npy`, `.mat`, text and memory files. LLRs, points, weights, bits and matrices use it.

mod binary;
mod choose;
mod element;
mod mat;
pub(crate) mod npy;
pub(crate) mod text;
mod words;

use crate::FormatError;
use crate::detect::Input;
use crate::error::refuse;
use crate::memory::MemoryFormat;
pub(crate) use binary::Binary;
pub use element::Element;
pub(crate) use mat::MAGIC as MAT_MAGIC;
use text::TextNumbers;
use words::Words;

/// How numbers are stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// Decimal text: a list, a table, a C array or MATLAB's display.
    Text,
    /// One element after another, with no header.
    Raw(Element),
    /// A NumPy array.
    Npy,
    /// A variable in MATLAB's file.
    Mat,
    /// Two's complement words.
    Memory(MemoryFormat),
}

/// What the numbers stand for. It settles what a file leaves open, such as which column to read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Subject {
    /// LLRs.
    #[default]
    Llrs,
    /// A packet's LLRs or its points, whichever the file turns out to hold.
    Packet,
    /// Constellation points.
    Points,
    /// The weights of points.
    Weights,
    /// Bits.
    Bits,
    /// A parity-check matrix.
    Matrix,
    /// A table of shifts.
    Shifts {
        /// Whether a word such as `1f` is a value, and not a name.
        may_be_hex: bool,
    },
}

impl Subject {
    /// What its column or its variable is usually called.
    fn names(self) -> &'static [&'static str] {
        match self {
            Self::Llrs | Self::Packet => &["llr"],
            Self::Points => &["point"],
            Self::Weights => &["weight", "snr", "csi"],
            Self::Bits => &["bit"],
            Self::Matrix | Self::Shifts { .. } => &["H"],
        }
    }

    fn may_be_complex(self) -> bool {
        matches!(self, Self::Packet | Self::Points)
    }

    /// Whether its values are whole numbers, so that no comma is a decimal comma.
    fn is_whole(self) -> bool {
        matches!(self, Self::Bits | Self::Matrix | Self::Shifts { .. })
    }
}

/// How to read numbers.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// What they stand for.
    pub subject: Subject,
    /// Without one, the input's header or extension tells.
    pub format: Option<Format>,
    /// The LLRs of a codeword, by which a table's rows are told from its columns.
    pub n: Option<usize>,
    /// Each value is a two's complement word of this many bits, however it is written.
    pub word_bits: Option<usize>,
    /// The name or the number of a table's column, or the name of a .mat file's variable.
    pub column: Option<String>,
}

impl From<Subject> for Options {
    fn from(subject: Subject) -> Self {
        Self { subject, ..Self::default() }
    }
}

pub(crate) enum Source<'a> {
    Binary(Binary<'a>),
    Text(Box<TextNumbers<'a>>),
    Words(Words<'a>),
}

/// A stream of numbers, which is read in constant memory.
pub struct Numbers<'a> {
    pub(crate) source: Source<'a>,
    pub(crate) format: Format,
    pub(crate) options: Options,
    /// What the user should know about how the file was understood.
    pub(crate) note: Option<String>,
}

impl<'a> Numbers<'a> {
    /// Chooses the format, and reads its header.
    ///
    /// # Errors
    /// If reading fails, the header is damaged, or the input is plainly in another format.
    pub fn open(input: Input<'a>, options: Options) -> Result<Self, FormatError> {
        let (format, mut note) = choose::format(&input, &options)?;
        if options.column.is_some() && !matches!(format, Format::Text | Format::Mat) {
            return refuse("--column is for a table or a .mat file");
        }
        let source = match format {
            Format::Text => Source::Text(Box::new(TextNumbers::new(input, &options)?)),
            Format::Raw(element) => Source::Binary(Binary::raw(input.into_reader(), element)),
            Format::Npy => Source::Binary(npy::open(input.into_reader())?),
            Format::Mat => Source::Binary(mat::open(input.into_reader(), &options, &mut note)?),
            Format::Memory(dialect) => Source::Words(Words::new(input, dialect, &options)?),
        };
        Ok(Self { source, format, options, note })
    }

    /// Reads more than `count` values of a text ahead, so that it shows whether they are complex,
    /// and its shape if it ends there. The other formats know from the start.
    pub fn look_ahead(&mut self, count: usize) {
        if let Source::Text(text) = &mut self.source {
            text.fill(count.saturating_add(1));
        }
    }

    /// The format that is being read.
    pub fn format(&self) -> Format {
        self.format
    }

    /// Whether each number is two values: its real part, and then its imaginary part.
    pub fn is_complex(&self) -> bool {
        match &self.source {
            Source::Binary(binary) => binary.element.is_complex,
            Source::Text(text) => text.is_complex(),
            Source::Words(_) => false,
        }
    }

    /// The length of each axis, if that is known.
    pub fn shape(&self) -> Option<Vec<usize>> {
        match &self.source {
            Source::Binary(binary) => binary.shape.clone(),
            Source::Text(text) => text.shape(),
            Source::Words(_) => None,
        }
    }

    /// Whether the first axis changes fastest, as in MATLAB, and not the last.
    pub(crate) fn is_column_major(&self) -> bool {
        matches!(&self.source, Source::Binary(binary) if binary.is_column_major)
    }

    /// Makes a real array come codeword after codeword, whether each is a row or a column of `n`.
    /// Without an `n`, it comes row after row.
    pub(crate) fn put_in_rows(&mut self) -> Result<(), FormatError> {
        match &mut self.source {
            Source::Binary(binary) => binary.put_in_rows_of(self.options.n),
            _ => Ok(()),
        }
    }

    /// Appends the next `count` values, or all that are left, or those before a fault.
    ///
    /// # Errors
    /// If reading fails, or the input is damaged or ambiguous.
    pub fn read(&mut self, count: usize, target: &mut Vec<f32>) -> Result<(), FormatError> {
        match &mut self.source {
            Source::Binary(binary) => binary.read(count, self.options.word_bits, target),
            Source::Text(text) => text.read(count, target),
            Source::Words(words) => words.read(count, target),
        }
    }

    /// Whether they are integers that span the fast decoder's range and little more, and so are
    /// taken to be in its units. That is known once a value was read.
    pub(crate) fn are_in_decoder_units(&self) -> bool {
        match &self.source {
            Source::Words(words) => matches!(words.width, Some(6..=8)),
            _ => self.format == Format::Raw(Element::I8),
        }
    }
}

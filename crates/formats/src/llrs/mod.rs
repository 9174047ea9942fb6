//! LLRs as decimal text, raw `f32`, raw `i8` or NumPy's .npy.

mod fields;
mod header;
mod npy;
mod table;
mod writer;

use std::io::{self, Read};

use wifi_ldpc::Llrs;

use crate::FormatError;
use crate::text::{Lines, Start};
use npy::Npy;
use table::Table;
pub use writer::LlrWriter;

/// How LLRs are stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LlrFormat {
    /// Decimal text.
    Text,
    /// Raw little-endian `f32`.
    F32,
    /// Raw `i8` in the decoder's units.
    I8,
    /// A NumPy array.
    Npy,
}

enum Source<'a> {
    Text(Box<Table<'a>>),
    F32(Box<dyn Read + Send + 'a>),
    I8(Box<dyn Read + Send + 'a>),
    Npy(Npy<'a>),
}

/// A stretch of LLRs. Reading into the same one again allocates nothing.
#[derive(Clone, Debug, Default)]
pub struct LlrBuffer {
    floats: Vec<f32>,
    fixed: Vec<i8>,
}

impl LlrBuffer {
    /// The LLRs, for a decoder.
    pub fn llrs(&self) -> Llrs<'_> {
        if self.fixed.is_empty() { Llrs::Float(&self.floats) } else { Llrs::Fixed(&self.fixed) }
    }

    /// Changes to the other sign convention.
    pub fn negate(&mut self) {
        self.floats.iter_mut().for_each(|llr| *llr = -*llr);
        self.fixed.iter_mut().for_each(|llr| *llr = llr.saturating_neg());
    }
}

/// Reads a stream of LLRs in constant memory.
pub struct LlrReader<'a> {
    source: Source<'a>,
}

impl<'a> LlrReader<'a> {
    /// A reader of codewords of `n` LLRs, by which it tells a table's rows from its columns.
    /// A packet's LLRs have no `n`, and are read row after row.
    pub fn new(
        source: impl Read + Send + 'a,
        format: LlrFormat,
        n: Option<usize>,
    ) -> Result<Self, FormatError> {
        let (start, source) = Start::of(source)?;
        let start = &start.bytes[..start.bytes.len().min(64)];
        let is_text = start.len() == 64
            && start.iter().all(|byte| b"0123456789+-.,;eE[] \t\r\n".contains(byte))
            && start.iter().any(u8::is_ascii_digit)
            && start.iter().any(|byte| b" \n,".contains(byte));
        let source = match format {
            LlrFormat::Npy => Source::Npy(Npy::new(Box::new(source), n)?),
            _ if start.starts_with(npy::MAGIC) => {
                return Err(FormatError::Input("this is a NumPy file: use --from npy".into()));
            }
            LlrFormat::Text => Source::Text(Box::new(Table::new(Lines::new(source)?, n))),
            _ if is_text => {
                return Err(FormatError::Input(
                    "this is text, not raw LLRs: use --from llr".into(),
                ));
            }
            LlrFormat::F32 => Source::F32(Box::new(source)),
            LlrFormat::I8 => Source::I8(Box::new(source)),
        };
        Ok(Self { source })
    }

    /// Puts the next `count` LLRs in `buffer`, or all that are left.
    pub fn read(&mut self, count: usize, buffer: &mut LlrBuffer) -> Result<(), FormatError> {
        match &mut self.source {
            Source::Text(table) => table.read(count, &mut buffer.floats),
            Source::Npy(array) => array.read(count, &mut buffer.floats),
            Source::I8(source) => read_raw(source, count, &mut buffer.fixed),
            Source::F32(source) => {
                read_raw(source, count, &mut buffer.floats)?;
                if cfg!(target_endian = "big") {
                    buffer
                        .floats
                        .iter_mut()
                        .for_each(|llr| *llr = f32::from_bits(llr.to_bits().swap_bytes()));
                }
                Ok(())
            }
        }
    }
}

/// Reads straight into `values`, as a copy would cost a tenth of the decoding time.
fn read_raw<T: bytemuck::Pod>(
    source: &mut dyn Read,
    count: usize,
    values: &mut Vec<T>,
) -> Result<(), FormatError> {
    values.resize(count, T::zeroed());
    let length = fill(source, bytemuck::cast_slice_mut(values))?;
    values.truncate(length / size_of::<T>());
    match length % size_of::<T>() {
        0 => Ok(()),
        spare => Err(FormatError::Input(format!(
            "the last f32 has only {spare} of its 4 bytes: is the file cut short, or in another format?"
        ))),
    }
}

/// Reads until `bytes` is full or the input ends, and gives the length.
fn fill(source: &mut dyn Read, bytes: &mut [u8]) -> io::Result<usize> {
    let mut length = 0;
    while length < bytes.len() {
        match source.read(&mut bytes[length..]) {
            Ok(0) => break,
            Ok(count) => length += count,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
    Ok(length)
}

/// A finite number stays finite, as an infinite LLR is a certain bit.
fn narrow(value: f64) -> f32 {
    if value.is_finite() { (value as f32).clamp(f32::MIN, f32::MAX) } else { value as f32 }
}

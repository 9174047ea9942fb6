//! NumPy arrays of LLRs. npyz reads the header, and the data streams past it.

use std::io::{Cursor, Read};

use npyz::{DType, Endianness, NpyHeader, Order, TypeChar};

use super::{fill, narrow};
use crate::FormatError;

pub(super) const MAGIC: &[u8] = b"\x93NUMPY";
/// A header of numbers takes about 120 bytes and three brackets.
const MAX_HEADER: usize = 4096;
const MAX_BRACKETS: usize = 6;
/// The most bytes of an array whose codewords are not contiguous, and which is read whole.
const MAX_TRANSPOSED: usize = 24 << 20;

pub(super) struct Npy<'a> {
    source: Box<dyn Read + Send + 'a>,
    /// Takes a value's little-endian bytes, padded with zeros.
    convert: fn(u64) -> f32,
    size: usize,
    big_endian: bool,
    left: usize,
    bytes: Vec<u8>,
}

fn refuse<T>(cause: impl Into<String>) -> Result<T, FormatError> {
    Err(FormatError::Input(cause.into()))
}

fn read_header(source: &mut dyn Read) -> Result<NpyHeader, FormatError> {
    let mut bytes = Vec::new();
    source.take(12).read_to_end(&mut bytes)?;
    let end = match bytes.strip_prefix(MAGIC) {
        Some(&[1, _, a, b, _, _]) => 10 + usize::from(u16::from_le_bytes([a, b])),
        Some(&[2 | 3, _, a, b, c, d]) => {
            (u32::from_le_bytes([a, b, c, d]) as usize).saturating_add(12)
        }
        _ if bytes.starts_with(b"PK") => {
            return refuse("this is a .npz archive: save one array with numpy.save");
        }
        _ => return refuse("this is not a .npy file"),
    };
    if !(12..=MAX_HEADER).contains(&end) {
        return refuse(format!(
            "the .npy header claims {end} bytes, and the limit is {MAX_HEADER}"
        ));
    }
    source.take(end as u64 - 12).read_to_end(&mut bytes)?;
    // npyz multiplies the dimensions unchecked, and its parser slows with each level of nesting.
    let text = bytes.get(10..).unwrap_or_default();
    let digits = text.iter().filter(|byte| byte.is_ascii_digit()).count();
    let in_other_base = text.windows(2).any(|pair| pair[0] == b'0' && b"xXoObB".contains(&pair[1]));
    if text.iter().filter(|byte| b"([{".contains(byte)).count() > MAX_BRACKETS
        || digits > 18
        || in_other_base
    {
        return refuse("the .npy header is not that of a plain array of numbers");
    }
    NpyHeader::from_reader(&bytes[..]).or_else(|error| {
        refuse(format!(
            "the .npy header is damaged: {}",
            error.to_string().lines().next().unwrap_or_default().escape_debug()
        ))
    })
}

impl<'a> Npy<'a> {
    pub(super) fn new(
        mut source: Box<dyn Read + Send + 'a>,
        n: Option<usize>,
    ) -> Result<Self, FormatError> {
        let header = read_header(&mut source)?;
        let DType::Plain(kind) = header.dtype() else {
            return refuse("the array holds records, not numbers");
        };
        let size = kind.size_field() as usize;
        let convert: fn(u64) -> f32 = match (kind.type_char(), size) {
            (TypeChar::Float, 2) => |raw| half::f16::from_bits(raw as u16).into(),
            (TypeChar::Float, 4) => |raw| f32::from_bits(raw as u32),
            (TypeChar::Float, 8) => |raw| narrow(f64::from_bits(raw)),
            (TypeChar::Int, 1) => |raw| (raw as i8).into(),
            (TypeChar::Int, 2) => |raw| (raw as i16).into(),
            (TypeChar::Int, 4) => |raw| raw as i32 as f32,
            (TypeChar::Int, 8) => |raw| raw as i64 as f32,
            (TypeChar::Uint, 1 | 2 | 4 | 8) => |raw| raw as f32,
            _ => {
                return refuse(format!(
                    "the array's type is {kind}, and LLRs are real floats or integers of up to 64 bits"
                ));
            }
        };
        let Ok(left) = usize::try_from(header.shape().iter().product::<u64>()) else {
            return refuse("the array is too large");
        };
        let mut array = Self {
            source,
            convert,
            size,
            big_endian: kind.endianness() == Endianness::Big,
            left,
            bytes: Vec::new(),
        };

        let (rows, columns) = match *header.shape() {
            [_] | [1, _] | [_, 1] => return Ok(array),
            [rows, columns] => (rows as usize, columns as usize),
            ref shape => {
                return refuse(format!(
                    "the array has {} dimensions, and LLRs have one or two",
                    shape.len()
                ));
            }
        };
        let along_rows = match n {
            Some(n) if columns != n && rows != n => {
                return refuse(format!(
                    "the array is {rows} by {columns}, but a codeword has {n} LLRs"
                ));
            }
            _ => n.is_none_or(|n| columns == n),
        };
        match (along_rows, header.order()) {
            (true, Order::C) | (false, Order::Fortran) => {}
            (true, Order::Fortran) => array.transpose(rows)?,
            (false, Order::C) => array.transpose(columns)?,
        }
        Ok(array)
    }

    /// Reorders data that is stored in runs of `run` values, one of each codeword.
    fn transpose(&mut self, run: usize) -> Result<(), FormatError> {
        if self.left.saturating_mul(self.size) > MAX_TRANSPOSED {
            return refuse(
                "the array's codewords are not contiguous, and above 24 MiB they must be: save it as frames by n in C order",
            );
        }
        let (count, size) = (self.left, self.size);
        self.read_bytes(count)?;
        let stored = std::mem::take(&mut self.bytes);
        let mut ordered = Vec::with_capacity(stored.len());
        for first in 0..run.min(count) {
            ordered.extend(stored.chunks(size).skip(first).step_by(run).flatten());
        }
        (self.source, self.left) = (Box::new(Cursor::new(ordered)), count);
        Ok(())
    }

    fn read_bytes(&mut self, count: usize) -> Result<(), FormatError> {
        self.bytes.clear();
        if self.source.by_ref().take((count * self.size) as u64).read_to_end(&mut self.bytes)?
            < count * self.size
        {
            return refuse("the .npy file has fewer values than its header says");
        }
        self.left -= count;
        if self.left == 0 && fill(&mut self.source, &mut [0])? > 0 {
            return refuse("the .npy file goes on after its array");
        }
        Ok(())
    }

    pub(super) fn read(&mut self, count: usize, target: &mut Vec<f32>) -> Result<(), FormatError> {
        self.read_bytes(count.min(self.left))?;
        target.clear();
        if let (4, false) = (self.size, self.big_endian) {
            target.extend(
                self.bytes
                    .as_chunks()
                    .0
                    .iter()
                    .map(|&bytes| (self.convert)(u32::from_le_bytes(bytes).into())),
            );
            return Ok(());
        }
        let append = |raw: u64, byte: &u8| raw << 8 | u64::from(*byte);
        target.extend(self.bytes.chunks(self.size).map(|bytes| {
            (self.convert)(if self.big_endian {
                bytes.iter().fold(0, append)
            } else {
                bytes.iter().rfold(0, append)
            })
        }));
        Ok(())
    }
}

//! The bytes of a .mat file. After a header come the variables, each perhaps compressed. A
//! variable is a list of parts: its flags, its dimensions, its name, and then its values.

use std::io::{self, Cursor, Read};

use crate::FormatError;
use crate::error::refuse;
use crate::numbers::element::Kind;
use crate::numbers::{Binary, Element};

/// The most bytes that are held of the file, and of one part once it is inflated.
pub(super) const MAX_SIZE: usize = 128 << 20;
pub(super) const TOO_LARGE: &str = "the variable takes more than the limit of 128 MiB: \
                                    save a matrix as sparse, and fwrite other values as raw f32";

/// The type of a part that is a compressed variable.
const COMPRESSED: u32 = 15;
/// Classes of variable. Those from double to uint64 are full arrays of numbers.
pub(super) const TEXT: u32 = 4;
pub(super) const SPARSE: u32 = 5;
pub(super) const FULL: std::ops::RangeInclusive<u32> = 6..=15;
const OPAQUE: u32 = 17;

fn damaged() -> FormatError {
    FormatError::Input("the .mat file is damaged or cut short".into())
}

/// What a variable's first parts say.
pub(super) struct Heading {
    pub(super) class: u32,
    pub(super) is_complex: bool,
    is_logical: bool,
    pub(super) shape: Vec<usize>,
    pub(super) name: String,
}

pub(super) struct Parts<'a> {
    pub(super) source: Box<dyn Read + Send + 'a>,
    pub(super) is_big_endian: bool,
}

impl<'a> Parts<'a> {
    pub(super) fn bytes(&mut self, length: usize) -> Result<Vec<u8>, FormatError> {
        if length > MAX_SIZE {
            return refuse(TOO_LARGE);
        }
        let mut bytes = Vec::new();
        let read = self.source.by_ref().take(length as u64).read_to_end(&mut bytes);
        if read.is_ok_and(|read| read == length) { Ok(bytes) } else { Err(damaged()) }
    }

    /// Passes over up to `length` bytes.
    pub(super) fn skip(&mut self, length: usize) -> io::Result<()> {
        io::copy(&mut self.source.by_ref().take(length as u64), &mut io::sink()).map(drop)
    }

    pub(super) fn word(&mut self) -> Result<u32, FormatError> {
        let bytes = self.bytes(4)?.try_into().map_err(|_| damaged())?;
        Ok(if self.is_big_endian { u32::from_be_bytes(bytes) } else { u32::from_le_bytes(bytes) })
    }

    /// The next part's type, its length, and the padding after it.
    fn tag(&mut self) -> Result<(u32, usize, usize), FormatError> {
        let first = self.word()?;
        // A part of up to four bytes has its length beside its type.
        if let length @ 1..=4 = (first >> 16) as usize {
            return Ok((first & 0xffff, length, 4 - length));
        }
        let length = self.word()? as usize;
        Ok((first, length, length.wrapping_neg() % 8))
    }

    /// Values are stored in the narrowest type that holds them, whatever their class.
    fn element(&self, part_type: u32) -> Result<Element, FormatError> {
        let (kind, size) = match part_type {
            1 | 3 | 5 => (Kind::Signed, 1 << (part_type / 2)),
            2 | 4 | 6 => (Kind::Unsigned, 1 << (part_type / 2 - 1)),
            7 => (Kind::Float, 4),
            9 => (Kind::Float, 8),
            12 => (Kind::Signed, 8),
            13 => (Kind::Unsigned, 8),
            _ => return Err(damaged()),
        };
        Ok(Element { is_big_endian: self.is_big_endian, ..Element::new(kind, size) })
    }

    fn part(&mut self) -> Result<(u32, Vec<u8>), FormatError> {
        let (part_type, length, padding) = self.tag()?;
        let bytes = self.bytes(length)?;
        self.skip(padding)?;
        Ok((part_type, bytes))
    }

    fn values<T>(&mut self, convert: fn(f64) -> T) -> Result<Vec<T>, FormatError> {
        let (part_type, bytes) = self.part()?;
        let element = self.element(part_type)?;
        if bytes.len() / element.size > MAX_SIZE / 8 {
            return refuse(TOO_LARGE);
        }
        Ok(bytes.chunks_exact(element.size).map(|raw| convert(element.value(raw))).collect())
    }

    /// Opens a variable of this file, which was `stored` as a part of this type.
    pub(super) fn variable(
        &self,
        part_type: u32,
        stored: Vec<u8>,
    ) -> Result<(Heading, Self), FormatError> {
        let mut parts =
            Self { source: Box::new(Cursor::new(stored)), is_big_endian: self.is_big_endian };
        if part_type == COMPRESSED {
            parts.source =
                Box::new(libflate::zlib::Decoder::new(parts.source).map_err(|_| damaged())?);
            parts.tag()?;
        }
        let flags = *parts.values(|flags| flags as u32)?.first().ok_or_else(damaged)?;
        let (class, is_complex, is_logical) =
            (flags & 0xff, flags & 0x800 != 0, flags & 0x200 != 0);
        let lengths =
            if class == OPAQUE { vec![] } else { parts.values(|length| length as usize)? };
        let shape = lengths.iter().copied().take(32).collect();
        let name = String::from_utf8_lossy(&parts.part()?.1).chars().take(64).collect();
        Ok((Heading { class, is_complex, is_logical, shape, name }, parts))
    }

    /// The values that follow a heading. Those of a full, real array are inflated as they are read.
    pub(super) fn into_array(mut self, heading: Heading) -> Result<Binary<'a>, FormatError> {
        let (length, array) = if heading.class == SPARSE {
            return self.into_sparse(heading);
        } else if heading.is_complex {
            let real = self.values(|part| part as f32)?;
            let imaginary = self.values(|part| part as f32)?;
            let pairs = real.iter().zip(&imaginary).flat_map(|(&re, &im)| [re, im]);
            (4 * (real.len() + imaginary.len()), in_memory(pairs, Element::F32.complex()))
        } else {
            let (part_type, length, _) = self.tag()?;
            let element = self.element(part_type)?;
            (length, Binary::raw(self.source, element))
        };
        let array = array.with_shape(heading.shape, true);
        let mut array = array.filter(|array| array.left == Some(length)).ok_or_else(damaged)?;
        array.padding = 7;
        array.max_transposed = MAX_SIZE;
        Ok(array)
    }

    /// A sparse array lists each value's row, and then where each column starts in that list.
    fn into_sparse(mut self, heading: Heading) -> Result<Binary<'a>, FormatError> {
        let rows = self.values(|row| row as usize)?;
        let starts = self.values(|start| start as usize)?;
        let [m, n] = heading.shape[..] else { return Err(damaged()) };
        let mut positions = Vec::new();
        for (column, range) in starts.windows(2).enumerate() {
            let rows = rows.get(range[0]..range[1]).ok_or_else(damaged)?;
            positions.extend(rows.iter().map(|&row| (row, column)));
        }
        // MATLAB gives logical values a type that they do not have. All that it stores are true.
        let count = positions.len();
        let values =
            if heading.is_logical { vec![1.0; count] } else { self.values(|value| value as f32)? };
        if values.len() < count
            || starts.len().checked_sub(1) != Some(n)
            || positions.iter().any(|&(row, _)| row >= m)
        {
            return Err(damaged());
        }
        let element = Element { is_complex: heading.is_complex, ..Element::F32 };
        let mut array = in_memory(values.into_iter().take(count), element);
        array.shape = Some(heading.shape);
        array.positions = Some(positions);
        Ok(array)
    }
}

fn in_memory<'a>(values: impl Iterator<Item = f32>, element: Element) -> Binary<'a> {
    let bytes: Vec<u8> = values.flat_map(f32::to_le_bytes).collect();
    Binary::raw(Box::new(Cursor::new(bytes)), element)
}

//! NumPy's .npy. npyz reads the header, and the data streams past it.

use std::io::Read;

use npyz::{DType, Endianness, NpyHeader, Order, TypeChar};

use super::element::Kind;
use super::{Binary, Element};
use crate::FormatError;
use crate::error::refuse;

pub(crate) const MAGIC: &[u8] = b"\x93NUMPY";
/// A header of numbers takes about 120 bytes and three brackets.
const MAX_HEADER: usize = 4096;
const MAX_BRACKETS: usize = 6;

pub(super) fn open<'a>(mut source: Box<dyn Read + Send + 'a>) -> Result<Binary<'a>, FormatError> {
    let header = read_header(&mut source)?;
    let DType::Plain(described) = header.dtype() else {
        return refuse("the array holds records, not numbers");
    };
    let size = described.size_field() as usize;
    let element = match (described.type_char(), size) {
        (TypeChar::Float, 2 | 4 | 8) => Element::new(Kind::Float, size),
        (TypeChar::Complex, 8 | 16) => Element::new(Kind::Float, size / 2).complex(),
        (TypeChar::Int, 1 | 2 | 4 | 8) => Element::new(Kind::Signed, size),
        (TypeChar::Uint, 1 | 2 | 4 | 8) | (TypeChar::Bool, 1) => Element::new(Kind::Unsigned, size),
        _ => {
            return refuse(format!("the array's type is {described}, not numbers of 8 to 64 bits"));
        }
    };
    let element = Element { is_big_endian: described.endianness() == Endianness::Big, ..element };
    let shape = header.shape().iter().map(|&length| length.try_into().unwrap_or(usize::MAX));
    let array = Binary::raw(source, element);
    let array = array.with_shape(shape.collect(), header.order() == Order::Fortran);
    array.map_or_else(|| refuse("the array is too large"), Ok)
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

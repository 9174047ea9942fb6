//! MATLAB's .mat, versions 5 to 7. The matfile crate parses each variable.
//!
//! It trusts its input: it adds lengths unchecked, inflates without limit, prints to standard
//! output at an unknown element, and stops without a word at a damaged one. So the variables are
//! cut apart, inflated and measured here, and it gets one plain, full array at a time.

use std::io::{Cursor, Read};

use matfile::{MatFile, NumericData};

use super::{Array, Element};
use crate::FormatError;
use crate::error::{quoted, refuse};

pub(crate) const MAGIC: &[u8] = b"MATLAB ";
/// The most bytes of the file, and of all its variables once inflated.
const MAX_SIZE: usize = 128 << 20;
/// The most values of one variable, each of which takes 8 bytes here.
const MAX_VALUES: u64 = 1 << 24;
const HEADER_LENGTH: usize = 128;
/// Each element starts with its type and its length, of four bytes each.
const TAG_LENGTH: usize = 8;
const ARRAY: u32 = 14;
const COMPRESSED: u32 = 15;
/// The classes of array that hold numbers in full, from double to uint64.
const NUMERIC_CLASSES: std::ops::RangeInclusive<u32> = 6..=15;
const DOUBLE_CLASS: u8 = 6;
const INT32_CLASS: u32 = 12;

fn damaged() -> FormatError {
    FormatError::Input("the .mat file is damaged or cut short".into())
}

/// The variable called `asked`. Otherwise the only array, or the one with a `usual` name.
pub(crate) fn open<'a>(
    source: impl Read,
    asked: Option<&str>,
    usual: &[&str],
) -> Result<Array<'a>, FormatError> {
    let variables = variables(&read_limited(source, MAX_SIZE)?)?;
    let variable = choose(&variables, asked, usual)?;
    let Some(values) = real_values(variable.data()) else {
        let name = quoted(variable.name());
        return refuse(format!("the variable {name} is complex: save its real part"));
    };
    let bytes: Vec<u8> = values.iter().flat_map(|value| value.to_le_bytes()).collect();
    Ok(Array {
        source: Box::new(Cursor::new(bytes)),
        element: Element::F64,
        shape: variable.size().clone(),
        is_column_after_column: true,
        max_transposed: usize::MAX,
        left: values.len(),
        bytes: Vec::new(),
    })
}

fn read_limited(source: impl Read, limit: usize) -> Result<Vec<u8>, FormatError> {
    let mut bytes = Vec::new();
    if source.take(limit as u64 + 1).read_to_end(&mut bytes)? > limit {
        return refuse("the .mat file holds more than the limit of 128 MiB: fwrite it as raw f64");
    }
    Ok(bytes)
}

/// The file's first 128 bytes.
struct Header<'f> {
    bytes: &'f [u8],
    is_big_endian: bool,
}

impl Header<'_> {
    /// The number of four bytes at this place in an element.
    fn number(&self, element: &[u8], at: usize) -> Result<u32, FormatError> {
        let bytes = *element.get(at..).and_then(<[u8]>::first_chunk).ok_or_else(damaged)?;
        Ok(if self.is_big_endian { u32::from_be_bytes(bytes) } else { u32::from_le_bytes(bytes) })
    }

    /// Fails unless the element and each of its parts are as long as their tags say.
    fn check_lengths(&self, element: &[u8]) -> Result<(), FormatError> {
        if Some(self.number(element, 4)? as usize) != element.len().checked_sub(TAG_LENGTH) {
            return Err(damaged());
        }
        let mut at = TAG_LENGTH;
        while at < element.len() {
            // A part of up to four bytes has its length beside its type, and its data in its tag.
            let is_small = self.number(element, at)? >> 16 != 0;
            let length = if is_small { 0 } else { self.number(element, at + 4)? as usize };
            at += TAG_LENGTH;
            if length > element.len().saturating_sub(at) {
                return Err(damaged());
            }
            at += length.next_multiple_of(8);
        }
        Ok(())
    }

    /// The array in an element, unless it is of another class, such as text or a structure.
    fn parse(&self, mut element: Vec<u8>) -> Result<Option<matfile::Array>, FormatError> {
        // After the tag come the flags, whose low byte is the class, and then the dimensions.
        const FLAGS: usize = 16;
        const DIMENSIONS_LENGTH: usize = 28;
        const DIMENSIONS: usize = 32;
        if self.number(&element, 0)? != ARRAY {
            return Err(damaged());
        }
        let class = self.number(&element, FLAGS)? & 0xff;
        if !NUMERIC_CLASSES.contains(&class) {
            return Ok(None);
        }
        self.check_lengths(&element)?;
        // matfile takes int32 for uint32, but reads the same data well as doubles.
        if class == INT32_CLASS {
            element[FLAGS + if self.is_big_endian { 3 } else { 0 }] = DOUBLE_CLASS;
        }
        // It also multiplies the dimensions unchecked.
        let mut count = 1;
        for index in 0..self.number(&element, DIMENSIONS_LENGTH)? as usize / 4 {
            count *= u64::from(self.number(&element, DIMENSIONS + 4 * index)?.max(1));
            if count > MAX_VALUES {
                return refuse(format!("a variable has more than {MAX_VALUES} values"));
            }
        }
        let file = MatFile::parse(self.bytes.chain(&element[..])).map_err(|_| damaged())?;
        Ok(file.arrays().first().cloned())
    }
}

fn variables(file: &[u8]) -> Result<Vec<matfile::Array>, FormatError> {
    if file.starts_with(b"MATLAB 7.3") {
        return refuse("this .mat file is of version 7.3: save it with -v7");
    }
    if !file.starts_with(MAGIC) {
        return refuse("this is not a .mat file of version 5 to 7: save it with -v7");
    }
    let (bytes, mut rest) = file.split_at_checked(HEADER_LENGTH).ok_or_else(damaged)?;
    let header = Header { bytes, is_big_endian: bytes.ends_with(b"MI") };
    let mut variables = Vec::new();
    let mut room = MAX_SIZE;
    while !rest.is_empty() {
        let length = (header.number(rest, 4)? as usize).saturating_add(TAG_LENGTH);
        let (stored, after) = rest.split_at_checked(length).ok_or_else(damaged)?;
        let element = if header.number(stored, 0)? == COMPRESSED {
            let inflating = libflate::zlib::Decoder::new(&stored[TAG_LENGTH..]);
            read_limited(inflating.map_err(|_| damaged())?, room)?
        } else {
            stored.to_vec()
        };
        room = room.saturating_sub(element.len());
        variables.extend(header.parse(element)?);
        rest = after;
    }
    Ok(variables)
}

fn choose<'v>(
    variables: &'v [matfile::Array],
    asked: Option<&str>,
    usual: &[&str],
) -> Result<&'v matfile::Array, FormatError> {
    // Single numbers are settings that were saved beside the data.
    let is_array = |variable: &&matfile::Array| variable.size().iter().product::<usize>() > 1;
    let arrays: Vec<_> = variables.iter().filter(is_array).collect();
    let is_wanted = |name: &str| match asked {
        Some(asked) => name == asked,
        None => arrays.len() == 1 || usual.iter().any(|usual| name.eq_ignore_ascii_case(usual)),
    };
    let wanted: Vec<_> = arrays.iter().filter(|array| is_wanted(array.name())).collect();
    let names: Vec<_> = arrays.iter().take(12).map(|array| quoted(array.name())).collect();
    let names = names.join(", ");
    match (&wanted[..], asked) {
        ([only], _) => Ok(only),
        _ if arrays.is_empty() => refuse(
            "the .mat file has no full array of numbers: \
             save one outside any structure or cell, and a sparse one as full(H)",
        ),
        (_, Some(asked)) => {
            refuse(format!("no array is called {}: there are {names}", quoted(asked)))
        }
        _ if usual.contains(&"llr") => {
            refuse(format!("the .mat file has the arrays {names}: choose one with --column NAME"))
        }
        _ => refuse(format!("the .mat file has the arrays {names}: save only one")),
    }
}

fn real_values(data: &NumericData) -> Option<Vec<f64>> {
    macro_rules! widen {
        ($($class:ident),+) => {
            match data {
                $(NumericData::$class { real, imag: None } => {
                    Some(real.iter().map(|&value| value as f64).collect())
                })+
                _ => None,
            }
        };
    }
    widen!(Double, Single, Int8, Int16, Int32, Int64, UInt8, UInt16, UInt32, UInt64)
}

//! MATLAB's .mat, versions 5 to 7. After a header come the variables, each perhaps compressed.
//! A variable is a list of parts: its flags, its dimensions, its name, and then its values.
//!
//! The matfile crate reads no sparse array, and inflates every variable, wanted or not.

use std::io::{self, Cursor, Read};

use super::element::Kind;
use super::{Binary, Element, Options, Subject};
use crate::FormatError;
use crate::error::{quoted, refuse};

pub(crate) const MAGIC: &[u8] = b"MATLAB ";
/// The most bytes that are held of the file, and of one part once it is inflated.
const MAX_SIZE: usize = 128 << 20;
const TOO_LARGE: &str = "the variable takes more than the limit of 128 MiB: \
                         save a matrix as sparse, and fwrite other values as raw f32";

/// The type of a part that is a compressed variable.
const COMPRESSED: u32 = 15;
/// Classes of variable. Those from double to uint64 are full arrays of numbers.
const TEXT: u32 = 4;
const SPARSE: u32 = 5;
const FULL: std::ops::RangeInclusive<u32> = 6..=15;
const OPAQUE: u32 = 17;
/// The bits beside the class in a variable's flags.
const IS_LOGICAL: u32 = 0x200;
const IS_COMPLEX: u32 = 0x800;

fn damaged() -> FormatError {
    FormatError::Input("the .mat file is damaged or cut short".into())
}

struct Parts<'a> {
    source: Box<dyn Read + Send + 'a>,
    is_big_endian: bool,
}

impl<'a> Parts<'a> {
    fn bytes(&mut self, length: usize) -> Result<Vec<u8>, FormatError> {
        if length > MAX_SIZE {
            return refuse(TOO_LARGE);
        }
        let mut bytes = Vec::new();
        let read = self.source.by_ref().take(length as u64).read_to_end(&mut bytes);
        if read.is_ok_and(|read| read == length) { Ok(bytes) } else { Err(damaged()) }
    }

    fn word(&mut self) -> Result<u32, FormatError> {
        let bytes = self.bytes(4)?;
        Ok(self.element(6)?.value(&bytes) as u32)
    }

    /// The next part's type, its length, and the padding after it.
    fn tag(&mut self) -> Result<(u32, usize, usize), FormatError> {
        let first = self.word()?;
        // A part of up to four bytes has its length beside its type.
        match (first >> 16) as usize {
            0 => self
                .word()
                .map(|length| (first, length as usize, length.wrapping_neg() as usize % 8)),
            length @ 1..=4 => Ok((first & 0xffff, length, 4 - length)),
            _ => Err(damaged()),
        }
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
        io::copy(&mut self.source.by_ref().take(padding as u64), &mut io::sink())?;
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

    /// The parts of a variable that was stored as a part of this type.
    fn of_variable(
        part_type: u32,
        stored: Vec<u8>,
        is_big_endian: bool,
    ) -> Result<Self, FormatError> {
        if part_type != COMPRESSED {
            return Ok(Self { source: Box::new(Cursor::new(stored)), is_big_endian });
        }
        let inflating = libflate::zlib::Decoder::new(Cursor::new(stored)).map_err(|_| damaged())?;
        let mut parts = Self { source: Box::new(inflating), is_big_endian };
        parts.tag()?;
        Ok(parts)
    }

    fn heading(&mut self) -> Result<Heading, FormatError> {
        let flags = *self.values(|flags| flags as u32)?.first().ok_or_else(damaged)?;
        let class = flags & 0xff;
        let shape = if class == OPAQUE { vec![] } else { self.values(|length| length as usize)? };
        let name = String::from_utf8_lossy(&self.part()?.1).chars().take(64).collect();
        if shape.len() > 32 { Err(damaged()) } else { Ok(Heading { flags, class, shape, name }) }
    }

    /// The values that follow a heading. Those of a full, real array are inflated as they are read.
    fn into_array(mut self, heading: &Heading) -> Result<Binary<'a>, FormatError> {
        let shape = heading.shape.clone();
        let in_memory = |values: &[f32], element| {
            let bytes: Vec<u8> = values.iter().flat_map(|value| value.to_le_bytes()).collect();
            (bytes.len(), Binary::raw(Box::new(Cursor::new(bytes)), element))
        };
        let (length, array) = if heading.class == SPARSE {
            let positions = self.sparse_positions(&shape)?;
            // MATLAB gives logical values a type that they do not have. All that it stores are true.
            let is_logical = heading.flags & IS_LOGICAL != 0;
            let values = if is_logical {
                vec![1.0; positions.len()]
            } else {
                self.values(|value| value as f32)?
            };
            let (_, mut array) =
                in_memory(values.get(..positions.len()).ok_or_else(damaged)?, Element::F32);
            array.element.is_complex = heading.is_complex();
            (array.shape, array.positions) = (Some(shape), Some(positions));
            return Ok(array);
        } else if heading.is_complex() {
            let (real, imaginary) =
                (self.values(|part| part as f32)?, self.values(|part| part as f32)?);
            let pairs: Vec<f32> =
                real.iter().zip(&imaginary).flat_map(|(&re, &im)| [re, im]).collect();
            in_memory(&pairs, Element::F32.complex())
        } else {
            let (part_type, length, _) = self.tag()?;
            let element = self.element(part_type)?;
            (length, Binary::raw(self.source, element))
        };
        let array = array.with_shape(shape, true).filter(|array| array.left == Some(length));
        let mut array = array.ok_or_else(damaged)?;
        (array.padding, array.max_transposed) = (7, MAX_SIZE);
        Ok(array)
    }

    /// A sparse array lists each value's row, and then where each column starts in that list.
    fn sparse_positions(&mut self, shape: &[usize]) -> Result<Vec<(usize, usize)>, FormatError> {
        let (rows, starts) =
            (self.values(|row| row as usize)?, self.values(|start| start as usize)?);
        let &[row_count, column_count] = shape else { return Err(damaged()) };
        let mut positions = Vec::new();
        for (column, range) in starts.windows(2).enumerate() {
            let rows = rows.get(range[0]..range[1]).ok_or_else(damaged)?;
            positions.extend(rows.iter().map(|&row| (row, column)));
        }
        let is_inside = |&(row, column): &(usize, usize)| row < row_count && column < column_count;
        if positions.iter().all(is_inside) { Ok(positions) } else { Err(damaged()) }
    }
}

struct Heading {
    flags: u32,
    class: u32,
    shape: Vec<usize>,
    name: String,
}

impl Heading {
    fn is_complex(&self) -> bool {
        self.flags & IS_COMPLEX != 0
    }

    /// Text and single numbers are settings. An array with no name belongs to MATLAB's objects.
    fn may_hold_data(&self) -> bool {
        let is_array = self.shape.iter().any(|&length| length > 1) && !self.shape.contains(&0);
        !self.name.is_empty() && self.class != TEXT && (is_array || !self.is_numbers())
    }

    fn is_numbers(&self) -> bool {
        self.class == SPARSE || FULL.contains(&self.class)
    }

    fn is_named_as(&self, subject: Subject) -> bool {
        let name = self.name.trim_end_matches(['s', 'S']);
        subject.names().iter().any(|usual| name.eq_ignore_ascii_case(usual))
    }
}

/// The variable that was asked for, or else the one that suits the subject. A guess sets `note`.
pub(super) fn open<'a>(
    source: Box<dyn Read + Send + 'a>,
    options: &Options,
    note: &mut Option<String>,
) -> Result<Binary<'a>, FormatError> {
    /// Enough of a variable for its heading, even if its first compressed block is a long one.
    const START: usize = 1 << 20;
    const MAX_VARIABLES: usize = 1 << 16;
    let mut file = Parts { source, is_big_endian: false };
    let header = file.bytes(128).unwrap_or_default();
    if !header.starts_with(MAGIC) || header.starts_with(b"MATLAB 7.3") {
        return refuse("this is not a .mat file of version 5 to 7: save it with -v7");
    }
    let is_big_endian = header.ends_with(b"MI");
    file.is_big_endian = is_big_endian;
    let (mut headings, mut variables) = (Vec::new(), Vec::new());
    let mut held = 0;
    // The bytes of a type, which are missing only at the end of the file.
    while let Ok(first) = file.bytes(4)
        && headings.len() < MAX_VARIABLES
    {
        let part_type = file.element(6)?.value(&first) as u32;
        let length = file.word()? as usize;
        let mut stored = file.bytes(length.min(START))?;
        let heading = Parts::of_variable(part_type, stored.clone(), is_big_endian)?.heading()?;
        let rest = length - stored.len();
        let is_named =
            heading.is_named_as(options.subject) || options.column.as_ref() == Some(&heading.name);
        // Only a variable that is surely wanted may go beyond what the others have left.
        let is_held = length <= MAX_SIZE && held + length <= MAX_SIZE << u8::from(is_named);
        if is_held {
            held += length;
            stored.extend(file.bytes(rest)?);
        } else if io::copy(&mut file.source.by_ref().take(rest as u64), &mut io::sink())?
            < rest as u64
        {
            return Err(damaged());
        }
        if heading.may_hold_data() {
            headings.push(heading);
            variables.push(is_held.then_some((part_type, stored)));
        }
    }
    let index = choose(&headings, options)?;
    let Heading { name, .. } = &headings[index];
    let is_guess =
        !headings[index].is_named_as(options.subject) && (headings.len() > 1 || name == "G");
    if is_guess && options.subject == Subject::Matrix {
        *note = Some(format!("no array is called H, so {} is taken for H", quoted(name)));
    }
    let Some((part_type, stored)) = variables.swap_remove(index) else { return refuse(TOO_LARGE) };
    let mut parts = Parts::of_variable(part_type, stored, is_big_endian)?;
    let heading = parts.heading()?;
    parts.into_array(&heading)
}

/// The index of the variable to read: the first rule that fits just one array decides.
fn choose(headings: &[Heading], options: &Options) -> Result<usize, FormatError> {
    let Options { subject, column, .. } = options;
    let is_usable = |heading: &Heading| {
        FULL.contains(&heading.class) || heading.class == SPARSE && *subject == Subject::Matrix
    };
    let suits_subject = |heading: &Heading| match subject {
        Subject::Packet | Subject::Points => heading.is_complex(),
        Subject::Weights => !heading.is_complex(),
        Subject::Matrix => !heading.name.starts_with(['G', 'g']),
        _ => false,
    };
    let is_asked = |heading: &Heading| column.as_ref() == Some(&heading.name);
    let rules: [&dyn Fn(&Heading) -> bool; 6] = [
        &|heading| subject.names().contains(&heading.name.as_str()),
        &|heading| heading.is_named_as(*subject),
        &|heading| subject.may_be_complex() && heading.is_named_as(Subject::Points),
        &|_| true,
        &suits_subject,
        &|heading| heading.class != SPARSE,
    ];
    let only = |rule: &dyn Fn(&Heading) -> bool| {
        let mut fitting =
            (0..headings.len()).filter(|&at| is_usable(&headings[at]) && rule(&headings[at]));
        fitting.next().filter(|_| fitting.next().is_none())
    };
    let chosen = if column.is_some() { only(&is_asked) } else { rules.into_iter().find_map(only) };
    let arrays = headings.iter().filter(|heading| is_usable(heading));
    let names = arrays.take(12).map(|heading| quoted(&heading.name)).collect::<Vec<_>>().join(", ");
    match (chosen, column, subject) {
        (Some(index), ..) => Ok(index),
        _ if names.is_empty() => refuse(
            "the .mat file has no array to read: save one outside any structure, cell or object, \
             and in full unless it is H itself",
        ),
        (_, Some(asked), _) => {
            refuse(format!("no array is called {}: there are {names}", quoted(asked)))
        }
        (_, _, Subject::Llrs | Subject::Packet | Subject::Points) => {
            refuse(format!("the .mat file has the arrays {names}: choose one with --column NAME"))
        }
        _ => {
            refuse(format!("the .mat file has the arrays {names}: call one {}", subject.names()[0]))
        }
    }
}

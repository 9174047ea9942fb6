//! The format to read: the one that was asked for or that the file names, unless the bytes deny it.

use super::{Element, Format, Options, Subject};
use crate::FormatError;
use crate::detect::{Content, Input, RawLlrs, raw_llrs};
use crate::error::refuse;
use crate::memory::MemoryFormat::{self, Memb, Memh};

/// The format, and a note if it is in doubt.
pub(super) fn format(
    input: &Input<'_>,
    options: &Options,
) -> Result<(Format, Option<String>), FormatError> {
    let format = options.format.unwrap_or_else(|| named_by(input, options.subject));
    match options.subject {
        Subject::Llrs | Subject::Packet => Ok((of_llrs(input, format, options)?, None)),
        Subject::Points | Subject::Weights => Ok(of_points_or_weights(input, format)),
        _ => Ok((format, None)),
    }
}

/// The format that the input's header or its file's extension names.
fn named_by(input: &Input<'_>, subject: Subject) -> Format {
    match (input.content(), input.extension()) {
        (Content::Npy, _) => Format::Npy,
        (Content::Mat, _) => Format::Mat,
        (Content::Text, "mem") => {
            input.bare_words().map_or(Format::Text, |words| Format::Memory(words.format))
        }
        _ if input.is_written_numbers() => Format::Text,
        (_, "f64") => Format::Raw(Element::F64),
        (Content::Text, "txt" | "csv") => Format::Text,
        _ if subject == Subject::Weights => Format::Raw(Element::F32),
        (Content::Binary, "npy" | "npz") => Format::Npy,
        (Content::Binary, "mat") => Format::Mat,
        (_, "f32") => Format::Raw(Element::F32),
        (_, "c64") => Format::Raw(Element::F32.complex()),
        (_, "i8") => Format::Raw(Element::I8),
        (_, "i16") => Format::Raw(Element::I16),
        _ => Format::Text,
    }
}

/// A raw format is the only way to say that a file holds points, so a header or text overrules it.
fn of_points_or_weights(input: &Input<'_>, format: Format) -> (Format, Option<String>) {
    // No mode has so few tones that its raw weights would be shorter than this.
    let is_short = input.bytes().len() < 64;
    let format = match input.content() {
        Content::Npy => Format::Npy,
        Content::Mat => Format::Mat,
        Content::Text if is_short || input.is_written_numbers() => Format::Text,
        _ => format,
    };
    let are_doubles = raw_llrs(input.bytes()) == RawLlrs::F64;
    let note = match format {
        Format::Raw(Element::F32) if are_doubles => "raw doubles: name the file .f64",
        Format::Raw(element) if element == Element::F32.complex() && are_doubles => {
            "pairs of doubles (complex128): use --from cf64"
        }
        _ => return (format, None),
    };
    (format, Some(format!("the values look like {note}")))
}

fn of_llrs(input: &Input<'_>, format: Format, options: &Options) -> Result<Format, FormatError> {
    // A name such as .memh gives way to --from llr, if the words can be decimal.
    let is_only_named = MemoryFormat::announced_by(input.start()).is_none();
    let is_decimal = options.format.is_some() && is_only_named && input.bare_words().is_none();
    match (format, input.content()) {
        (Format::Npy, Content::Npy) | (Format::Mat, Content::Mat) => Ok(format),
        (_, Content::Npy) => refuse("this is a NumPy file: use --from npy"),
        (_, Content::Mat) => refuse("this is a MATLAB file: use --from mat"),
        (Format::Npy | Format::Mat, _) => Ok(format),
        // A header knows best, but an address does not say in which base the words are.
        (Format::Memory(Memh | Memb), Content::Memory(Memh | Memb)) => Ok(format),
        (Format::Text, Content::Memory(_)) if is_decimal => Ok(format),
        (Format::Text | Format::Memory(_), Content::Memory(dialect)) => Ok(Format::Memory(dialect)),
        (Format::Text | Format::Memory(_), _) => check_is_text(input, format, options.subject),
        (Format::Raw(element), _) => check_is_raw(input, element),
    }
}

const UNPACKED: &str = "every byte is 0 or 1, so these are hard bits: use --from unpacked";

fn check_is_text(
    input: &Input<'_>,
    format: Format,
    subject: Subject,
) -> Result<Format, FormatError> {
    match (input.content(), input.bare_words()) {
        (Content::Unpacked, _) => refuse(UNPACKED),
        // A comment may hold anything, so only bytes that seem to be numbers are refused here.
        (Content::Binary, _) => match raw_advice(raw_llrs(input.bytes())) {
            Some(advice) if subject == Subject::Packet => refuse(format!(
                "this is binary data, not text, and {advice}, or for points --from cf32, cf64 or ci16"
            )),
            Some(advice) => refuse(format!("this is binary data, not text, and {advice}")),
            None => Ok(format),
        },
        (_, Some(words)) if format == Format::Text => {
            refuse(format!("these are not decimal LLRs: {}", words.advice()))
        }
        (_, Some(words))
            if format == Format::Memory(Memh) && words.format == Memb && words.width > 2 =>
        {
            refuse(format!("these words are not hex: {}", words.advice()))
        }
        _ => Ok(format),
    }
}

fn check_is_raw(input: &Input<'_>, element: Element) -> Result<Format, FormatError> {
    if input.is_written_numbers() {
        let advice = input.advice_for_text();
        return refuse(format!("this is text, not raw LLRs: {advice}"));
    }
    // Bytes of 0 and 1 could be weak i8 LLRs, so those are judged by how many are zero.
    if input.content() == Content::Unpacked && !matches!(element, Element::I8 | Element::I16) {
        return refuse(UNPACKED);
    }
    // Saturated integers look like floats, and weak bits look like an imaginary part.
    let seeming = raw_llrs(input.bytes());
    let is_denied = match (Element { is_complex: false, ..element }) {
        Element::F32 => {
            seeming == RawLlrs::I16 || seeming == RawLlrs::F64 && !could_be_erasures(input.bytes())
        }
        Element::F64 => matches!(seeming, RawLlrs::F32 | RawLlrs::Complex | RawLlrs::I16),
        Element::I8 => seeming == RawLlrs::I16 && are_sign_bytes(input.bytes()),
        _ => false,
    };
    match raw_advice(seeming) {
        Some(advice) if is_denied => refuse(format!("the input is not of that type, and {advice}")),
        _ => Ok(Format::Raw(element)),
    }
}

/// Whether every second `f32` is zero, which is so both for erasures and for round doubles.
fn could_be_erasures(bytes: &[u8]) -> bool {
    bytes.chunks_exact(8).all(|pair| pair[..4] == [0; 4])
}

/// Whether every second byte is all zeros or all ones, which no second LLR would be.
fn are_sign_bytes(bytes: &[u8]) -> bool {
    bytes.iter().skip(1).step_by(2).all(|byte| matches!(byte, 0 | 0xff))
}

fn raw_advice(seeming: RawLlrs) -> Option<&'static str> {
    match seeming {
        RawLlrs::F32 => Some("it looks like raw floats: use --from f32"),
        RawLlrs::Complex => {
            Some("it looks like complex samples: for BPSK use --from c64, and for LLRs --from f32")
        }
        RawLlrs::F64 => Some("it looks like raw doubles: use --from f64"),
        RawLlrs::I16 => Some("it looks like 16-bit integers: use --from i16"),
        RawLlrs::Unknown => None,
    }
}

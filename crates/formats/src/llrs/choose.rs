//! The format of LLRs: the one that was asked for or that the file names, unless the bytes deny it.

use super::{LlrFormat, LlrOptions};
use crate::FormatError;
use crate::detect::{Content, Input, RawLlrs, raw_llrs};
use crate::error::refuse;
use crate::memory::MemoryFormat::{Memb, Memh};

pub(super) fn format(input: &Input<'_>, options: &LlrOptions) -> Result<LlrFormat, FormatError> {
    let format = options.format.unwrap_or_else(|| named_by(input));
    match (format, input.content()) {
        (LlrFormat::Npy, Content::Npy) | (LlrFormat::Mat, Content::Mat) => Ok(format),
        (_, Content::Npy) => refuse("this is a NumPy file: use --from npy"),
        (_, Content::Mat) => refuse("this is a MATLAB file: use --from mat"),
        (LlrFormat::Npy | LlrFormat::Mat, _) => Ok(format),
        // A header knows best, but an address does not say in which base the words are.
        (LlrFormat::Memory(Memh | Memb), Content::Memory(Memh | Memb)) => Ok(format),
        (LlrFormat::Text | LlrFormat::Memory(_), Content::Memory(dialect)) => {
            Ok(LlrFormat::Memory(dialect))
        }
        (LlrFormat::Text | LlrFormat::Memory(_), _) => check_is_text(input, format),
        _ => check_is_raw(input, format),
    }
}

/// The format that the input's header or its file's extension names.
fn named_by(input: &Input<'_>) -> LlrFormat {
    match (input.content(), input.extension()) {
        (Content::Npy, _) => LlrFormat::Npy,
        (Content::Mat, _) => LlrFormat::Mat,
        (Content::Text, "mem") => {
            input.bare_words().map_or(LlrFormat::Text, |words| LlrFormat::Memory(words.format))
        }
        _ if input.is_written_numbers() => LlrFormat::Text,
        (_, "f32") => LlrFormat::F32,
        (_, "f64") => LlrFormat::F64,
        (_, "c64") => LlrFormat::C64,
        (_, "i8") => LlrFormat::I8,
        (_, "i16") => LlrFormat::I16,
        (Content::Binary, "npy" | "npz") => LlrFormat::Npy,
        (Content::Binary, "mat") => LlrFormat::Mat,
        _ => LlrFormat::Text,
    }
}

const UNPACKED: &str = "every byte is 0 or 1, so these are hard bits: use --from unpacked";

fn check_is_text(input: &Input<'_>, format: LlrFormat) -> Result<LlrFormat, FormatError> {
    match (input.content(), input.bare_words()) {
        (Content::Unpacked, _) => refuse(UNPACKED),
        // A comment may hold anything, so only bytes that seem to be numbers are refused here.
        (Content::Binary, _) => match raw_advice(raw_llrs(input.bytes())) {
            Some(advice) => refuse(format!("this is binary data, not text, and {advice}")),
            None => Ok(format),
        },
        (_, Some(words)) if format == LlrFormat::Text => {
            refuse(format!("these are not decimal LLRs: {}", words.advice()))
        }
        (_, Some(words))
            if format == LlrFormat::Memory(Memh) && words.format == Memb && words.width > 2 =>
        {
            refuse(format!("these words are not hex: {}", words.advice()))
        }
        _ => Ok(format),
    }
}

fn check_is_raw(input: &Input<'_>, format: LlrFormat) -> Result<LlrFormat, FormatError> {
    if input.is_written_numbers() {
        let advice = input.advice_for_text();
        return refuse(format!("this is text, not raw LLRs: {advice}"));
    }
    // Bytes of 0 and 1 could be weak i8 LLRs, so those are judged by how many are zero.
    if input.content() == Content::Unpacked && !matches!(format, LlrFormat::I8 | LlrFormat::I16) {
        return refuse(UNPACKED);
    }
    // Saturated integers look like floats, and weak bits look like an imaginary part.
    let seeming = raw_llrs(input.bytes());
    let is_denied = match format {
        LlrFormat::F32 | LlrFormat::C64 => {
            seeming == RawLlrs::I16 || seeming == RawLlrs::F64 && !could_be_erasures(input.bytes())
        }
        LlrFormat::F64 => matches!(seeming, RawLlrs::F32 | RawLlrs::Complex | RawLlrs::I16),
        LlrFormat::I8 => seeming == RawLlrs::I16 && are_sign_bytes(input.bytes()),
        _ => false,
    };
    match raw_advice(seeming) {
        Some(advice) if is_denied => refuse(format!("the input is not of that type, and {advice}")),
        _ => Ok(format),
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

//! The hex strings of a vector file.

use wifi_ldpc::BitBuffer;
use wifi_ldpc_formats::bits::{BitFormat, BitOrder, BitReader};

use crate::VectorError;
use crate::field::{Given, Type};

/// The digits that a simulator prints for a value that is unknown or not driven.
const UNKNOWN_DIGITS: [char; 4] = ['x', 'X', 'z', 'Z'];

/// The bits that a value takes up: one, or whole bytes.
fn stored_bits(value_type: Type) -> usize {
    match value_type {
        Type::Bit => 1,
        _ => value_type.bits().next_multiple_of(8),
    }
}

/// Values as hex, each with its top bit first, and with zeros to fill the last byte.
pub(crate) fn write(values: &[i32], value_type: Type) -> String {
    let mut bits = BitBuffer::new();
    for value in values {
        bits.extend((0..stored_bits(value_type)).rev().map(|bit| value >> bit & 1 == 1));
    }
    wifi_ldpc_formats::bits::to_hex(&bits)
}

/// The `count` values of the field `name`.
pub(crate) fn read(
    name: &str,
    text: &str,
    value_type: Type,
    count: usize,
) -> Result<Vec<Given>, VectorError> {
    let width = stored_bits(value_type);
    let (bits, unknown) = read_bits(name, text, count * width)?;
    let mut values = Vec::with_capacity(count);
    for (bits, unknown) in bits.chunks(width).zip(unknown.chunks(width)) {
        let is_negative = matches!(value_type, Type::Signed(_)) && bits[0];
        let start = if is_negative { -1 } else { 0 };
        let value = bits.iter().fold(start, |value, bit| value << 1 | i32::from(*bit));
        values.push(unknown.not_any().then_some(value));
    }
    Ok(values)
}

/// Exactly `length` bits, and which of them are unknown.
fn read_bits(name: &str, text: &str, length: usize) -> Result<(BitBuffer, BitBuffer), VectorError> {
    let parse = |text: &str| {
        let mut reader = BitReader::new(text.as_bytes(), BitFormat::Hex, BitOrder::Msb, length)?;
        reader.read(length + 9)
    };
    let fits = |bits: &BitBuffer| (length..=length.next_multiple_of(8)).contains(&bits.len());
    let plain = parse(text);
    if let Ok(bits) = &plain
        && fits(bits)
        && bits[length..].not_any()
    {
        return Ok((bits[..length].to_bitvec(), BitBuffer::repeat(false, length)));
    }

    // The unknown bits are those that differ between reading x as 0 and reading it as f.
    // A leading 0x is either a prefix or two such digits, and only one of those has the length.
    if text.contains(UNKNOWN_DIGITS) {
        for digits in [text, text.strip_prefix("0x").unwrap_or(text)] {
            let as_zeros = parse(&digits.replace(UNKNOWN_DIGITS, "0"));
            let as_ones = parse(&digits.replace(UNKNOWN_DIGITS, "f"));
            if let (Ok(zeros), Ok(ones)) = (as_zeros, as_ones)
                && fits(&zeros)
                && fits(&ones)
                && zeros[length..].not_any()
            {
                let bits = zeros[..length].to_bitvec();
                return Ok((bits.clone(), bits ^ &ones[..length]));
            }
        }
    }
    Err(VectorError(match plain {
        Err(error) => format!("{name}: {error}"),
        Ok(_) => format!("{name} must be {length} bits, and then only zeros to fill the last byte"),
    }))
}

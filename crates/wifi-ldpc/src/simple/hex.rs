//! Hex as the command line reads and prints it: the most significant bit of each digit first.

use std::string::String;
use std::vec::Vec;

use super::error::Error;
use crate::{BitBuffer, Bits};

const DIGIT_BITS: usize = 4;

/// The bits of one run of digits, or of a list of octets.
///
/// Groups of other lengths are refused, since one might be the offset of a hex dump.
pub(super) fn to_bits(text: &str) -> Result<BitBuffer, Error> {
    let is_separator = |character: char| character.is_whitespace() || ":,".contains(character);
    let words = text.split(is_separator).filter(|word| !word.is_empty());
    let groups: Vec<&str> = words.map(without_prefix).collect();
    let is_run = matches!(groups[..], [run] if !run.is_empty());
    let is_list = groups.len() > 1 && groups.iter().all(|group| group.len() == 2);
    let has_offset = text.split_whitespace().any(|word| word.ends_with(':'));
    if !(is_run || is_list) || has_offset {
        return Err(Error::Hex);
    }
    let mut bits = BitBuffer::new();
    for digit in groups.concat().chars() {
        let value = digit.to_digit(16).ok_or(Error::Hex)?;
        bits.extend((0..DIGIT_BITS).rev().map(|bit| value >> bit & 1 == 1));
    }
    Ok(bits)
}

fn without_prefix(word: &str) -> &str {
    word.strip_prefix("0x").or(word.strip_prefix("0X")).unwrap_or(word)
}

/// Two digits for each octet. Zeros fill the last one.
pub(super) fn from_bits(bits: &Bits) -> String {
    let mut padded = bits.to_bitvec();
    padded.resize(bits.len().next_multiple_of(8), false);
    let value = |digit: &Bits| digit.iter().fold(0, |high, bit| high << 1 | u32::from(*bit));
    padded.chunks(DIGIT_BITS).filter_map(|digit| char::from_digit(value(digit), 16)).collect()
}

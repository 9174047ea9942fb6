//! Groups of hex digits, and the rule for a group that is not whole bytes.
//!
//! In `de ad b ef`, the `b` may be the byte 0b or half of a byte, so it is refused. But a long
//! run of digits may be wrapped anywhere, and a payload may end in half a byte.

use crate::bits::{Written, push_bytes};
use crate::error::quoted;

/// A word such as `dead`, `de_ad` or `0xdeU`.
#[derive(Debug)]
pub(super) struct Group<'a> {
    pub(super) word: &'a str,
    pub(super) has_prefix: bool,
    pub(super) digits: String,
    line: usize,
}

impl<'a> Group<'a> {
    pub(super) fn parse(word: &'a str, line: usize) -> Result<Self, String> {
        let after_prefix = word.strip_prefix("0x").or(word.strip_prefix("0X"));
        let body = after_prefix.map_or(word, |body| body.trim_end_matches(['u', 'U']));
        let underscores_part_bytes = body.split('_').all(|part| part.len() <= 2);
        if underscores_part_bytes && body.split('_').rev().skip(1).any(|part| part.len() == 1) {
            return Err(half_byte(word, line));
        }
        let digits = body.replace('_', "");
        if digits.is_empty() {
            return Err(format!("{} has no digits", quoted(word)));
        }
        Ok(Self { word, has_prefix: after_prefix.is_some(), digits, line })
    }
}

/// What the groups so far tell about the next.
#[derive(Debug, Default)]
pub(super) struct Groups {
    count: usize,
    /// The digits of the longest group.
    widest: usize,
    digit_count: usize,
    /// Whether anything had more than the digits 0 and 1.
    is_surely_hex: bool,
    /// The fault of a group that ends in half a byte. It is one only if another group follows.
    loose_end: Option<String>,
}

impl Groups {
    pub(super) fn is_empty(&self) -> bool {
        self.count == 0
    }

    pub(super) fn binary_digits(&self) -> Option<usize> {
        (!self.is_surely_hex).then_some(self.digit_count)
    }

    /// Counts a literal, whose length is never in doubt.
    pub(super) fn count_literal(&mut self) -> Result<(), String> {
        self.is_surely_hex = true;
        self.count_one()
    }

    fn count_one(&mut self) -> Result<(), String> {
        self.count += 1;
        self.loose_end.clone().map_or(Ok(()), Err)
    }

    /// Appends a group's bits. It `is_alone` if it has its line to itself.
    pub(super) fn push(
        &mut self,
        group: Group<'_>,
        is_alone: bool,
        bits: &mut Written,
    ) -> Result<(), String> {
        self.count_one()?;
        let length = group.digits.len();
        let is_wrapped_run = !group.has_prefix && is_alone && (length > 1 || self.widest > 2);
        let is_listed_byte = group.has_prefix && length == 1 && (!is_alone || self.count > 1);
        self.widest = self.widest.max(length);
        self.digit_count += length;
        self.is_surely_hex |= group.has_prefix || group.digits.contains(|digit| digit > '1');
        if is_listed_byte {
            push_digits(bits, "0")?;
        } else if length % 2 == 1 && !is_wrapped_run {
            self.loose_end = Some(half_byte(group.word, group.line));
        }
        push_digits(bits, &group.digits)
    }

    /// Fails if the last of a list of bytes has one digit, as it may have lost its zero.
    pub(super) fn finish(&self) -> Result<(), String> {
        match &self.loose_end {
            Some(fault) if self.count > 1 && self.widest <= 2 => Err(fault.clone()),
            _ => Ok(()),
        }
    }
}

fn half_byte(word: &str, line: usize) -> String {
    format!("{} on line {line} is not whole bytes: write each byte with two digits", quoted(word))
}

/// The prefix of a word such as `\xde\xad` or `0xde_0xad`.
pub(super) fn prefix_of_each_byte(word: &str) -> Option<&'static str> {
    let prefix = if word.matches("0x").nth(1).is_some() { "0x" } else { "\\x" };
    word.starts_with(prefix).then_some(prefix)
}

pub(super) fn push_prefixed_bytes(
    bits: &mut Written,
    word: &str,
    prefix: &str,
) -> Result<(), String> {
    for byte in word.split(prefix).skip(1) {
        let digits = byte.trim_end_matches('_');
        if digits.len() != 2 {
            return Err(format!("{prefix} needs exactly two digits, not {}", quoted(digits)));
        }
        push_digits(bits, digits)?;
    }
    Ok(())
}

/// Appends four bits for each digit.
pub(super) fn push_digits(bits: &mut Written, digits: &str) -> Result<(), String> {
    if let Some((at, wrong)) = digits.char_indices().find(|(_, digit)| !digit.is_ascii_hexdigit()) {
        let position = format!("character {} of {}", at + 1, quoted(digits));
        return Err(format!("{wrong:?} is not a hex digit ({position})"));
    }
    let length = bits.len() + 4 * digits.len();
    let filler = if digits.len() % 2 == 1 { "0" } else { "" };
    let bytes = hex::decode([digits, filler].concat()).map_err(|error| error.to_string())?;
    push_bytes(bits, &bytes);
    bits.truncate(length);
    Ok(())
}

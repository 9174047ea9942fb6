//! Hex as it is typed, or pasted from C, Python and Verilog.

use super::dump::{Dump, starts_dump};
use super::python::bytes_literal;
use super::{MAX_BITS_A_LINE, Written};
use crate::error::quoted;
use crate::text::{Line, before_comment, is_blank};

const MAX_NESTING: usize = 8;
const WIDE_TYPES: [&str; 3] = ["int16_t", "int32_t", "int64_t"];

/// One payload's hex, line by line.
#[derive(Debug, Default)]
pub(super) struct HexText {
    dump: Option<Dump>,
    depth: usize,
    in_block_comment: bool,
    /// Whether an array has been closed.
    closed: bool,
    groups: usize,
    widest_group: usize,
    digits: usize,
    not_only_zeros_and_ones: bool,
    /// A group with half a byte, which is clear only if nothing follows it, and its line.
    loose_end: Option<(String, usize)>,
}

impl HexText {
    pub(super) fn is_dump(&self) -> bool {
        self.dump.is_some()
    }

    /// The number of digits so far, if they could all be bits.
    pub(super) fn binary_digits(&self) -> Option<usize> {
        (!self.not_only_zeros_and_ones && !self.is_dump()).then_some(self.digits)
    }

    pub(super) fn read(&mut self, line: Line<'_>, bits: &mut Written) -> Result<(), String> {
        if !self.in_block_comment {
            if line.content().is_empty() {
                return Ok(());
            }
            if self.groups == 0 && self.depth == 0 && !self.is_dump() && starts_dump(line)? {
                self.dump = Some(Dump::default());
            }
            if let Some(dump) = &mut self.dump {
                push_bytes(bits, &dump.read(line)?);
                return Ok(());
            }
            if let Some(bytes) = bytes_literal(line.raw) {
                self.start_group()?;
                self.not_only_zeros_and_ones = true;
                push_bytes(bits, &bytes?);
                return Ok(());
            }
        }
        self.read_groups(line, bits)
    }

    fn read_groups(&mut self, line: Line<'_>, bits: &mut Written) -> Result<(), String> {
        // C may continue a line with a backslash, and Verilog may have a space before the digits.
        let text = self.without_comments(line.raw);
        let text = text.trim_end().trim_end_matches('\\').replace("'h ", "'h");
        let text = match text.split_once('=') {
            // xxd -i ends with the array's length.
            Some((name, _))
                if self.closed && name.trim_end().to_ascii_lowercase().ends_with("_len") =>
            {
                ""
            }
            Some((name, _)) if WIDE_TYPES.iter().any(|wide| name.contains(wide)) => {
                return Err(
                    "this type is wider than a byte, so the order of its bytes is unknown".into()
                );
            }
            Some((_, value)) if self.groups == 0 && self.depth == 0 => value,
            _ => &text,
        };
        let is_separator = |character| is_blank(character) || ",:;-\"(){}[]".contains(character);
        let alone = text.split(is_separator).filter(|group| !group.is_empty()).take(2).count() == 1;
        let limit = bits.len() + MAX_BITS_A_LINE;
        for piece in text.split_inclusive(is_separator) {
            self.read_group(piece.trim_end_matches(is_separator), alone, line.number, bits)?;
            match piece.chars().next_back() {
                _ if bits.len() > limit => return Err("one line gives more than 16 MiB".into()),
                Some('{' | '[') if self.depth == MAX_NESTING => {
                    return Err("brackets nest more than 8 deep".into());
                }
                Some('-') if self.depth > 0 => {
                    return Err("an array has a minus sign: write its bytes as 0x00 to 0xff".into());
                }
                Some('{' | '[') => self.depth += 1,
                Some('}' | ']') => {
                    self.depth =
                        self.depth.checked_sub(1).ok_or("a bracket closes that was not opened")?;
                    self.closed = self.depth == 0;
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// Ends the payload. A last half byte is clear if it makes the length that was `expected`.
    pub(super) fn finish(&self, as_expected: bool) -> Result<(), String> {
        match (&self.dump, &self.loose_end) {
            (Some(dump), _) => dump.finish(),
            _ if self.depth > 0 || self.in_block_comment => {
                Err("a bracket or a comment is never closed".into())
            }
            (_, Some((group, line)))
                if self.groups > 1 && self.widest_group <= 2 && !as_expected =>
            {
                Err(half_byte(group, *line))
            }
            _ => Ok(()),
        }
    }

    /// Whichever kind of comment starts first hides the marks of the other.
    fn without_comments(&mut self, mut text: &str) -> String {
        let mut kept = String::new();
        loop {
            if self.in_block_comment {
                let Some((_, after)) = text.split_once("*/") else { return kept };
                (text, self.in_block_comment) = (after, false);
            }
            // With its slash, in case that ends a `//`.
            match text.find("/*").filter(|&at| before_comment(&text[..=at]).len() > at) {
                Some(at) => {
                    kept.extend([&text[..at], " "]);
                    (text, self.in_block_comment) = (&text[at + 2..], true);
                }
                None => return kept + before_comment(text),
            }
        }
    }

    fn start_group(&mut self) -> Result<(), String> {
        self.groups += 1;
        self.loose_end.as_ref().map_or(Ok(()), |(group, line)| Err(half_byte(group, *line)))
    }

    fn read_group(
        &mut self,
        group: &str,
        alone: bool,
        line: usize,
        bits: &mut Written,
    ) -> Result<(), String> {
        if group.starts_with("b'") {
            return Err("a bytes literal must have its line to itself".into());
        }
        let literal = verilog_literal(group);
        let group = if literal.is_some() { group } else { group.trim_matches('\'') };
        if group.is_empty() {
            return Ok(());
        }
        self.start_group()?;
        if let Some((width, digits)) = literal {
            self.not_only_zeros_and_ones = true;
            return push_literal(bits, width, &digits.replace('_', ""));
        }
        // A prefix before every byte, as in \xde\xad and 0xde_0xad.
        let prefix = if group.matches("0x").nth(1).is_some() { "0x" } else { "\\x" };
        if let Some(bytes) = group.strip_prefix(prefix) {
            self.not_only_zeros_and_ones = true;
            return bytes.split(prefix).try_for_each(|digits| match digits.trim_end_matches('_') {
                digits if digits.len() == 2 => push_digits(bits, digits),
                _ => Err(format!("{prefix} needs exactly two digits, not {}", quoted(digits))),
            });
        }
        let prefixed = group
            .strip_prefix("0x")
            .or(group.strip_prefix("0X"))
            .map(|rest| rest.trim_end_matches(['u', 'U']));
        let parts = || prefixed.unwrap_or(group).split('_');
        if parts().all(|part| part.len() <= 2) && parts().rev().skip(1).any(|part| part.len() == 1)
        {
            return Err(half_byte(group, line));
        }
        let digits: String = parts().collect();
        let has_letter = digits.contains(|digit: char| !digit.is_ascii_digit());
        self.not_only_zeros_and_ones |=
            prefixed.is_some() || digits.contains(|digit| digit != '0' && digit != '1');
        self.digits += digits.len();
        let after_wide_group = self.widest_group > 2;
        self.widest_group = self.widest_group.max(digits.len());
        match (prefixed, digits.len()) {
            (_, 0) => return Err(format!("{} has no digits", quoted(group))),
            (Some(_), 3..) if self.depth > 0 => {
                return Err(format!(
                    "{} is wider than a byte, so the order of its bytes is unknown",
                    quoted(group)
                ));
            }
            (None, _) if self.depth > 0 && digits != "0" && !(has_letter && digits.len() > 2) => {
                return Err(format!(
                    "{} in an array may be decimal or hex: write it with 0x",
                    quoted(group)
                ));
            }
            (_, 1) if self.depth > 0 || prefixed.is_some() && (!alone || self.groups > 1) => {
                return push_digits(bits, &format!("0{digits}"));
            }
            // A wrapped line may end anywhere, but a lone digit among bytes may have lost its zero.
            (None, length) if length % 2 == 1 && alone && (length > 1 || after_wide_group) => {}
            (_, length) if length % 2 == 1 => self.loose_end = Some((group.to_owned(), line)),
            _ => {}
        }
        push_digits(bits, &digits)
    }
}

fn half_byte(group: &str, line: usize) -> String {
    format!("{} on line {line} is not whole bytes: write each byte with two digits", quoted(group))
}

/// The width and the digits of a group such as `324'hdead_beef`.
fn verilog_literal(group: &str) -> Option<(Option<usize>, &str)> {
    let (width, rest) = group.split_once('\'')?;
    let digits = rest.strip_prefix(['h', 'H'])?;
    width
        .bytes()
        .all(|digit| digit.is_ascii_digit())
        .then(|| ((!width.is_empty()).then(|| width.parse().unwrap_or(usize::MAX)), digits))
}

/// A sized literal is a number, so it lines up at the right.
fn push_literal(bits: &mut Written, width: Option<usize>, digits: &str) -> Result<(), String> {
    let mut value = Written::new();
    push_digits(&mut value, digits)?;
    let width = width.unwrap_or(value.len());
    let (surplus, kept) = value.split_at(value.len().saturating_sub(width));
    if digits.is_empty() || !(1..=MAX_BITS_A_LINE).contains(&width) || surplus.any() {
        return Err(format!("the literal's digits do not fit its width of {width} bits"));
    }
    bits.resize(bits.len() + width - kept.len(), false);
    bits.extend_from_bitslice(kept);
    Ok(())
}

fn push_digits(bits: &mut Written, digits: &str) -> Result<(), String> {
    if let Some((at, wrong)) = digits.char_indices().find(|(_, digit)| !digit.is_ascii_hexdigit()) {
        return Err(format!(
            "{wrong:?} is not a hex digit (character {} of {})",
            at + 1,
            quoted(digits)
        ));
    }
    let length = bits.len() + 4 * digits.len();
    let bytes = hex::decode([digits, &"0"[..digits.len() % 2]].concat())
        .map_err(|error| error.to_string())?;
    push_bytes(bits, &bytes);
    bits.truncate(length);
    Ok(())
}

fn push_bytes(bits: &mut Written, bytes: &[u8]) {
    let start = bits.len();
    bits.resize(start + 8 * bytes.len(), false);
    bits[start..].copy_from_bitslice(wifi_ldpc::bitvec::slice::BitSlice::from_slice(bytes));
}

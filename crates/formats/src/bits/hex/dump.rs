//! Lines of xxd, hexdump -C, Wireshark and tcpdump: an offset, bytes, and perhaps their text.

use crate::bits::MAX_BITS_A_LINE;
use crate::error::quoted;
use crate::text::{Line, is_blank};

/// A dump that is being read. Its offsets must agree with its bytes.
#[derive(Debug, Default)]
pub(in crate::bits) struct Dump {
    next_offset: Option<u64>,
    previous: Vec<u8>,
    /// Whether a `*` stands for repeats of `previous`, up to the next offset.
    repeating: bool,
}

fn is_hex(word: &str) -> bool {
    !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_hexdigit())
}

/// A line's offset, whether a colon follows it, and the rest.
fn split_offset(line: &str) -> Option<(&str, bool, &str)> {
    let line = line.trim_start_matches(is_blank);
    let (word, rest) = line.split_at(line.find(is_blank).unwrap_or(line.len()));
    let digits = word.trim_end_matches(':').trim_start_matches("0x");
    let colon = word.ends_with(':');
    let shortest = if colon { 1 } else { 4 };
    (is_hex(digits) && (shortest..=16).contains(&digits.len())).then_some((digits, colon, rest))
}

/// Each word of `text` with the width of the gap before it, and the text from that gap on.
fn words(mut text: &str) -> impl Iterator<Item = (usize, &str, &str)> {
    std::iter::from_fn(move || {
        let from_gap = text;
        let start = text.trim_start_matches(is_blank);
        let gap = text[..text.len() - start.len()]
            .chars()
            .map(|blank| if blank == '\t' { 3 } else { 1 })
            .sum();
        let (word, rest) = start.split_at(start.find(is_blank).unwrap_or(start.len()));
        text = rest;
        (!word.is_empty()).then_some((gap, word, from_gap))
    })
}

/// Whether a payload's first line is a dump's.
pub(super) fn starts_dump(line: Line<'_>) -> Result<bool, String> {
    let Some((offset, colon, rest)) = split_offset(line.content()) else { return Ok(false) };
    let Some((gap, first, _)) = words(rest).next() else { return Ok(false) };
    let bytes = words(rest).take_while(|(_, word, _)| word.len() == 2 && is_hex(word)).count();
    let from_zero = offset.bytes().all(|digit| digit == b'0');
    let round = offset.ends_with('0');
    let is_dump = match (colon, offset.len()) {
        (true, 4..) => is_hex(first),
        (true, _) => bytes > 1 && round,
        (false, length) => {
            bytes > 0 && round && (gap > 1 || from_zero && (bytes > 1 || length > 4))
        }
    };
    // A first word that is set apart from the rest, by a mark, by its width or by a wider gap.
    let unlike_the_rest = if colon {
        offset.len() >= 4 || first.starts_with("0x") && round || bytes > 1
    } else {
        let stands_out = |(next_gap, _, _)| gap > next_gap || first.len() < offset.len();
        round && (bytes > 1 || first == "-")
            || from_zero && words(rest).nth(1).is_some_and(stands_out)
    };
    if is_dump {
        Ok(true)
    } else if !colon && from_zero && offset.len() == 7 {
        Err("plain hexdump and od swap the bytes of each word: use hexdump -C or xxd".into())
    } else if unlike_the_rest {
        Err(format!(
            "{} may be a dump's offset or data: remove the offsets, or use xxd",
            quoted(offset)
        ))
    } else {
        Ok(false)
    }
}

impl Dump {
    /// The bytes of the next line, after any that a `*` before it stands for.
    pub(super) fn read(&mut self, line: Line<'_>) -> Result<Vec<u8>, String> {
        if line.content() == "*" {
            self.repeating = true;
            return Ok(Vec::new());
        }
        let (digits, colon, rest) =
            split_offset(line.raw).ok_or("a line of a dump must start with its offset")?;
        let offset = u64::from_str_radix(digits, 16).map_err(|error| error.to_string())?;
        let expected = self.next_offset.unwrap_or(offset);
        let width = self.previous.len() as u64;
        let mut bytes = match offset.checked_sub(expected) {
            Some(0) => Vec::new(),
            Some(gap)
                if self.repeating
                    && gap.is_multiple_of(width)
                    && gap <= MAX_BITS_A_LINE as u64 / 8 =>
            {
                self.previous.repeat((gap / width) as usize)
            }
            _ => {
                return Err(format!(
                    "the offset is {offset:#x}, but the bytes so far end at {expected:#x}"
                ));
            }
        };
        self.previous = line_bytes(rest, colon)?;
        self.next_offset = Some(offset.saturating_add(self.previous.len() as u64));
        self.repeating = false;
        bytes.extend(&self.previous);
        Ok(bytes)
    }

    pub(super) fn finish(&self) -> Result<(), String> {
        if self.repeating {
            Err("the dump ends at a *, so its length is unknown: use hexdump -v".into())
        } else {
            Ok(())
        }
    }
}

/// The bytes of a line, from what follows its offset. A wide gap or a bar sets the text column
/// off. Without one, the column must spell the bytes.
fn line_bytes(rest: &str, colon: bool) -> Result<Vec<u8>, String> {
    let mut groups: Vec<Vec<u8>> = Vec::new();
    let mut count = 0;
    for (gap, word, column) in words(rest) {
        if count > 0 && spells(groups.iter().flatten(), column) {
            break;
        }
        // hexdump and Wireshark leave two spaces after the eighth byte.
        let are_single_bytes = groups.len() == count;
        let is_halfway = gap == 2 && are_single_bytes && count % 8 == 0 && !(colon && count > 8);
        let is_after_wide_gap = count > 0 && gap > 1 && !is_halfway;
        let is_marked = word.starts_with(['|', '#', '>']) || word.starts_with("//");
        let is_set_off = is_after_wide_gap || is_marked;
        match hex::decode(word) {
            Ok(group) if !is_set_off && (colon || group.len() == 1) => {
                count += group.len();
                groups.push(group);
            }
            _ if !is_set_off && gap < 2 => {
                return Err(format!("{} is neither a byte of the dump nor its text", quoted(word)));
            }
            _ => {
                check_text_column(&groups, word, column)?;
                break;
            }
        }
        if count > 256 {
            return Err("a line of a dump has at most 256 bytes".into());
        }
    }
    Ok(groups.concat())
}

/// Fails if a column that does not spell the bytes shows that they were misread.
fn check_text_column(groups: &[Vec<u8>], first_word: &str, column: &str) -> Result<(), String> {
    if is_little_endian(groups, first_word, column) {
        return Err("this dump has little-endian words: make it without xxd -e".into());
    }
    let count = groups.iter().flatten().count();
    let is_too_long = column.trim_matches(is_blank).chars().count() > 2 * count + 2;
    if is_too_long && words(column).all(|(_, word, _)| is_hex(word)) {
        return Err("uneven gaps hide where the bytes of the dump end".into());
    }
    // Eight binary digits, read as hex, make four bytes where the text has one character.
    let has_only_zeros_and_ones = groups.iter().flatten().all(|byte| byte & 0xee == 0);
    if count == 4 * groups.len() && has_only_zeros_and_ones && column.trim().len() <= groups.len() {
        return Err("this dump is in binary digits: make it without xxd -b".into());
    }
    Ok(())
}

/// Whether the text spells each group backwards. `column` starts with `word`, which may still be a
/// last short group, as xxd -e lines that up at the right.
fn is_little_endian(groups: &[Vec<u8>], word: &str, column: &str) -> bool {
    let spelled_with = |last: &[u8], text: &str| {
        spells(groups.iter().flat_map(|group| group.iter().rev()).chain(last.iter().rev()), text)
    };
    let after_word = &column.trim_start_matches(is_blank)[word.len()..];
    groups.iter().any(|group| group.len() > 1)
        && (spelled_with(&[], column)
            || hex::decode(word).is_ok_and(|last| spelled_with(&last, after_word)))
}

/// Whether `column` is `bytes` as a dump prints them.
fn spells<'a>(bytes: impl Iterator<Item = &'a u8>, column: &str) -> bool {
    let expected = bytes
        .filter(|&&byte| byte != b' ')
        .map(|&byte| if byte.is_ascii_graphic() { byte.into() } else { '.' });
    let printed = column.chars().filter(|&character| !is_blank(character));
    printed.map(|character| if character == '·' { '.' } else { character }).eq(expected)
}

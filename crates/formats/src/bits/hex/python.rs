//! Python's bytes literals, in which a printable byte stands for itself and separates nothing.

use crate::error::quoted;
use crate::text::{before_comment, is_blank};

/// The bytes of a line such as `data = b'\x0a#,'`, or `None` if it is no bytes literal.
pub(super) fn bytes_literal(line: &str) -> Option<Result<Vec<u8>, String>> {
    let is_name = |character: char| character.is_alphanumeric() || "_ ".contains(character);
    let line = line.trim_start_matches(is_blank);
    let named = line.split_once('=').filter(|(name, _)| name.chars().all(is_name));
    let value = named.map_or(line, |(_, value)| value.trim_start());
    let value = value.strip_prefix("bytearray(").unwrap_or(value).strip_prefix('b')?;
    let quote = value.chars().next().filter(|quote| ['\'', '"'].contains(quote))?;
    Some(unescape(&value[1..], quote))
}

fn unescape(text: &str, quote: char) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    let mut rest = text.chars();
    let mut any_escape = false;
    loop {
        bytes.push(match rest.next().ok_or("the bytes literal is never closed")? {
            end if end == quote => break,
            '\\' => {
                any_escape = true;
                escaped_byte(&mut rest)
                    .ok_or("an escape in a bytes literal is \\x and two digits")?
            }
            printable @ ' '..='~' => printable as u8,
            other => return Err(format!("{other:?} cannot be in a bytes literal")),
        });
    }
    let after = before_comment(rest.as_str()).trim_start_matches(')').trim_matches(is_blank);
    if !after.is_empty() {
        Err(format!("{} follows the bytes literal", quoted(after)))
    } else if !any_escape && bytes.iter().any(u8::is_ascii_hexdigit) {
        Err("this bytes literal may be hex digits or their characters: give bare hex".into())
    } else {
        Ok(bytes)
    }
}

fn escaped_byte(rest: &mut std::str::Chars<'_>) -> Option<u8> {
    match rest.next()? {
        'x' => Some((16 * rest.next()?.to_digit(16)? + rest.next()?.to_digit(16)?) as u8),
        'n' => Some(b'\n'),
        'r' => Some(b'\r'),
        't' => Some(b'\t'),
        itself @ ('\\' | '\'' | '"') => Some(itself as u8),
        _ => None,
    }
}

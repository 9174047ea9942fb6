//! An array of C, Python or Rust, each of whose items is a byte.

use super::digits::Group;
use crate::error::quoted;
use crate::text::Marks;

/// Whether this declares the length that `xxd -i` writes after its array.
pub(super) fn declares_length(declaration: &str) -> bool {
    declaration.trim_end().to_ascii_lowercase().ends_with("_len")
}

/// Whether this declares an array such as `short a[]`, whose items could have several bytes.
pub(super) fn has_wide_type(declaration: &str) -> bool {
    let words = Marks::new(b"[]*&:;<>,").words(declaration);
    let has = |names: &[&str]| words.clone().any(|word| names.contains(&word));
    // A lone word is a variable's name, whatever it is.
    let is_typed_array = words.clone().count() > 1 && declaration.contains('[');
    let is_wide = has(&["int", "short", "long", "u16", "u32", "u64", "i16", "i32", "i64"])
        || has(&["unsigned", "signed"]) && !has(&["char", "reg", "wire", "logic", "bit"]);
    let is_sized = ["int16_t", "int32_t", "int64_t"].iter().any(|name| declaration.contains(name));
    is_sized || is_typed_array && is_wide
}

/// An item, with the zero that `0xA` leaves out. A quoted string of hex may be one too.
pub(super) fn item(mut group: Group<'_>) -> Result<Group<'_>, String> {
    let word = || quoted(group.word);
    let is_long = group.digits.len() > 2;
    let has_letter = group.digits.contains(|digit: char| !digit.is_ascii_digit());
    if group.has_prefix && is_long {
        return Err(format!(
            "{} is wider than a byte, so the order of its bytes is unknown",
            word()
        ));
    }
    if !(group.has_prefix || group.digits == "0" || is_long && has_letter) {
        return Err(format!("{} in an array may be decimal or hex: write it with 0x", word()));
    }
    if group.digits.len() == 1 {
        group.digits.insert(0, '0');
    }
    Ok(group)
}

//! An array of C, Python or Rust, each of whose items is a byte.

use super::digits::Group;
use crate::error::quoted;
use crate::text::Marks;

/// Whether this declares the length that `xxd -i` writes after its array.
pub(super) fn declares_length(declaration: &str) -> bool {
    declaration.trim_end().to_ascii_lowercase().ends_with("_len")
}

/// What the type in a declaration says about the items.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ItemType {
    Byte,
    /// `int` is often used for bytes, which then show by their two digits.
    Int,
}

const TOO_WIDE: &str = "this type is wider than a byte, so the order of its bytes is unknown: \
                        list the bytes, as uint8_t";

/// Fails for a declaration such as `short a[]`, whose items have several bytes in an unknown order.
pub(super) fn item_type(declaration: &str) -> Result<ItemType, String> {
    let words = Marks::new(b"[]*&:;<>,").words(declaration);
    let has = |names: &[&str]| words.clone().any(|word| names.contains(&word));
    // A lone word is a variable's name, whatever it is.
    let is_typed_array = words.clone().count() > 1 && declaration.contains('[');
    let is_wide = has(&["short", "long", "u16", "u32", "u64", "i16", "i32", "i64"]);
    let is_sized = ["int16_t", "int32_t", "int64_t"].iter().any(|name| declaration.contains(name));
    if is_sized || is_typed_array && is_wide {
        return Err(TOO_WIDE.into());
    }
    let is_int = has(&["int"])
        || has(&["unsigned", "signed"]) && !has(&["char", "reg", "wire", "logic", "bit"]);
    Ok(if is_typed_array && is_int { ItemType::Int } else { ItemType::Byte })
}

/// An item, with the zero that `0xA` leaves out. A quoted string of hex may be one too.
pub(super) fn item(mut group: Group<'_>, item_type: ItemType) -> Result<Group<'_>, String> {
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
        if item_type == ItemType::Int {
            return Err(TOO_WIDE.into());
        }
        group.digits.insert(0, '0');
    }
    Ok(group)
}

//! Verilog's literals, such as `324'hdead_beef`. Each is a number, so it lines up at the right.

use super::digits::push_digits;
use crate::bits::{MAX_BITS_A_LINE, Written};

pub(super) struct Literal<'a> {
    /// Without one, the digits give the width.
    width: Option<usize>,
    digits: &'a str,
}

impl<'a> Literal<'a> {
    /// The literal that `word` is, if it is one.
    pub(super) fn parse(word: &'a str) -> Option<Self> {
        let (width, rest) = word.split_once('\'')?;
        let digits = rest.strip_prefix(['h', 'H'])?;
        if !width.bytes().all(|digit| digit.is_ascii_digit()) {
            return None;
        }
        let width = (!width.is_empty()).then(|| width.parse().unwrap_or(usize::MAX));
        Some(Self { width, digits })
    }

    pub(super) fn push(&self, bits: &mut Written) -> Result<(), String> {
        let mut value = Written::new();
        push_digits(&mut value, &self.digits.replace('_', ""))?;
        let width = self.width.unwrap_or(value.len());
        let (surplus, kept) = value.split_at(value.len().saturating_sub(width));
        if value.is_empty() || !(1..=MAX_BITS_A_LINE).contains(&width) || surplus.any() {
            return Err(format!("the literal's digits do not fit its width of {width} bits"));
        }
        bits.resize(bits.len() + width - kept.len(), false);
        bits.extend_from_bitslice(kept);
        Ok(())
    }
}

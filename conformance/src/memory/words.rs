//! The words of a memory file, by address, and the values in their lanes.

use wifi_ldpc_formats::memory::{MemoryFormat, WordReader};

use super::layout::Packing;
use crate::VectorError;
use crate::field::{Given, Type};

/// Where a word is. The fields are narrow because a file may have millions of one-bit words.
#[derive(Clone, Copy, Debug)]
struct Entry {
    address: u32,
    line: u32,
    /// Its part of [`Words::digits`].
    start: u32,
    end: u32,
}

/// A memory as `$readmemh` would fill it.
#[derive(Clone, Debug, Default)]
pub(super) struct Words {
    digits: String,
    /// In order of address, and then of line.
    entries: Vec<Entry>,
}

/// One word's hex digits, which line up at the right.
#[derive(Clone, Copy)]
struct Digits<'a>(&'a [u8]);

impl Digits<'_> {
    /// A bit, counted from the lowest. `None` is in a digit that is `x` or `z`.
    fn bit(self, position: usize) -> Option<bool> {
        let Some(&digit) = self.0.iter().rev().nth(position / 4) else { return Some(false) };
        Some(char::from(digit).to_digit(16)? >> (position % 4) & 1 == 1)
    }

    fn value(self, lowest_bit: usize, value_type: Type) -> Given {
        let positions = lowest_bit..lowest_bit + value_type.bits();
        let is_negative = matches!(value_type, Type::Signed(_)) && self.bit(positions.end - 1)?;
        let mut value = if is_negative { -1 } else { 0 };
        for position in positions.rev() {
            value = value << 1 | i32::from(self.bit(position)?);
        }
        Some(value)
    }

    /// Whether the bits above the word's width are zeros, or repeat a lone value's sign.
    fn fit(self, packing: Packing, value_type: Type) -> bool {
        let width = packing.word_bits();
        let spare = || (width..4 * self.0.len()).filter_map(|position| self.bit(position));
        let has_sign = packing.lanes == 1 && matches!(value_type, Type::Signed(_));
        let may_be_negative = has_sign && self.bit(width - 1) != Some(false);
        spare().all(|bit| !bit) || may_be_negative && spare().all(|bit| bit)
    }
}

impl Words {
    pub(super) fn read(text: &[u8]) -> Result<Self, VectorError> {
        let mut words = Self::default();
        for word in WordReader::new(text, MemoryFormat::Memh)? {
            let word = word?;
            let narrow = |number: u64| {
                u32::try_from(number).map_err(|_| {
                    VectorError(format!("line {}: the memory is too large", word.line))
                })
            };
            let start = narrow(words.digits.len() as u64)?;
            words.digits.push_str(word.digits());
            let end = narrow(words.digits.len() as u64)?;
            let (address, line) = (narrow(word.address)?, narrow(word.line as u64)?);
            words.entries.push(Entry { address, line, start, end });
        }
        words.entries.sort_by_key(|entry| entry.address);
        Ok(words)
    }

    fn digits(&self, entry: &Entry) -> Digits<'_> {
        Digits(&self.digits.as_bytes()[entry.start as usize..entry.end as usize])
    }

    /// The last word that was written to `address`.
    fn at(&self, address: usize) -> Option<&Entry> {
        let after = self.entries.partition_point(|entry| entry.address as usize <= address);
        self.entries[..after].last().filter(|entry| entry.address as usize == address)
    }

    /// How many words there are, less any at the end that a simulator never wrote to.
    pub(super) fn used(&self) -> usize {
        let is_written = |entry: &&Entry| self.digits(entry).0.iter().any(u8::is_ascii_hexdigit);
        self.entries.iter().rfind(is_written).map_or(0, |entry| entry.address as usize + 1)
    }

    /// How many words the text lists.
    pub(super) fn listed(&self) -> usize {
        self.entries.len()
    }

    /// One vector's values, from the word at `first` up to any that is missing.
    pub(super) fn values(
        &self,
        first: usize,
        packing: Packing,
        value_type: Type,
    ) -> Result<Vec<Given>, VectorError> {
        let mut values = Vec::new();
        for entry in (first..first + packing.words()).map_while(|address| self.at(address)) {
            let digits = self.digits(entry);
            if !digits.fit(packing, value_type) {
                return Err(VectorError(format!(
                    "line {}: the word is too wide, as a vector has {packing}",
                    entry.line
                )));
            }
            let lanes = packing.lanes.min(packing.count - values.len());
            values
                .extend((0..lanes).map(|lane| digits.value(packing.lowest_bit(lane), value_type)));
        }
        Ok(values)
    }
}

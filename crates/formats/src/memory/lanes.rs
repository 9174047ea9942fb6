//! The values of a file that is packed for a bus.

use wifi_ldpc::BitBuffer;

use super::bus::Bus;
use super::{MemoryFormat, WordReader};
use crate::FormatError;
use crate::detect::Input;
use crate::error::refuse;

/// Reads vectors of one length value by value, and leaves out the spare lanes after each.
pub(crate) struct Lanes<'a> {
    words: WordReader<'a>,
    pub(crate) bus: Bus,
    /// The values of a vector.
    count: usize,
    /// Those of the current vector that were read.
    position: usize,
    /// The rest of the current word, last value first.
    waiting: Vec<BitBuffer>,
}

impl<'a> Lanes<'a> {
    pub(crate) fn new(input: Input<'a>, count: usize) -> Result<Self, FormatError> {
        let Some(bus) = Bus::of(input.text(), count) else {
            return refuse(
                "this file is packed for a bus, and its vectors are not of this code: \
                 a packet's can be read only by conform",
            );
        };
        let words = WordReader::new(input.into_reader(), MemoryFormat::Memh)?;
        Ok(Self { words, bus, count, position: 0, waiting: Vec::new() })
    }

    /// The next value's bits, the top one first.
    pub(crate) fn next_value(&mut self) -> Result<Option<BitBuffer>, FormatError> {
        if self.waiting.is_empty() {
            let Some(word) = self.words.next_in_order()? else { return Ok(None) };
            let bits = word.bits(self.bus.lanes * self.bus.value_bits)?;
            let mut values = self.bus.values(&bits);
            values.truncate(self.count - self.position);
            self.position = (self.position + values.len()) % self.count;
            self.waiting = values.into_iter().rev().map(BitBuffer::from_bitslice).collect();
        }
        Ok(self.waiting.pop())
    }
}

//! A stream of bits in any [`BitFormat`], in constant memory.

use std::io::Read;

use wifi_ldpc::BitBuffer;

use super::hex::HexText;
use super::source::Source;
use super::{BitFormat, BitOrder, Written};
use crate::FormatError;
use crate::detect::Input;
use crate::memory::MemoryFormat;

/// How to read bits.
#[derive(Clone, Copy, Debug)]
pub struct BitOptions {
    /// Hex and the characters 0 and 1 give way to a memory file that says what it is.
    pub format: BitFormat,
    /// With hex: read words of this dialect, though the file does not announce it.
    pub memory: Option<MemoryFormat>,
    /// The bits of a memory file's word, where the file does not say.
    pub word_bits: Option<usize>,
    /// Which end of each byte comes first.
    pub order: BitOrder,
    /// The bits of a whole payload, or 0. At that length, a last half byte of hex is clear.
    pub expected: usize,
}

/// Reads bits as one stream, however it is wrapped, or line by line.
///
/// ```
/// use wifi_ldpc_formats::bits::{BitFormat, BitOrder, BitReader, to_hex};
///
/// let text = "uint8_t a[] = {0xde, 0xA};";
/// let mut reader = BitReader::new(text.as_bytes(), BitFormat::Hex, BitOrder::Msb, 0)?;
/// assert_eq!(to_hex(&reader.read(100)?), "de0a");
/// # Ok::<(), wifi_ldpc_formats::FormatError>(())
/// ```
pub struct BitReader<'a> {
    source: Source<'a>,
    order: BitOrder,
    expected: usize,
    /// Bits that were read, of which the first `taken` were handed out.
    pending: Written,
    taken: usize,
    total: usize,
    ended: bool,
}

impl<'a> BitReader<'a> {
    /// A reader of payloads that are `expected` bits long, if they are whole.
    ///
    /// # Errors
    /// As [`open`](Self::open).
    pub fn new(
        source: impl Read + Send + 'a,
        format: BitFormat,
        order: BitOrder,
        expected: usize,
    ) -> Result<Self, FormatError> {
        let options = BitOptions { format, memory: None, word_bits: None, order, expected };
        Self::open(Input::new(source, None)?, &options)
    }

    /// A reader with all its options.
    ///
    /// # Errors
    /// If reading fails, or the start of the input shows that it is in another format.
    pub fn open(input: Input<'a>, options: &BitOptions) -> Result<Self, FormatError> {
        let source = Source::open(input, options)?;
        let has_bytes = match &source {
            Source::Hex(..) | Source::Packed(_) => true,
            Source::Memory(memory) => memory.width != Some(1),
            _ => false,
        };
        Ok(Self {
            source,
            order: if has_bytes { options.order } else { BitOrder::Msb },
            expected: options.expected,
            pending: Written::new(),
            taken: 0,
            total: 0,
            ended: false,
        })
    }

    /// Whether zeros fill the last byte of each payload, as they do in hex and in raw bytes.
    pub fn has_whole_bytes(&self) -> bool {
        matches!(self.source, Source::Hex(..) | Source::Packed(_))
    }

    /// Whether the input has lines, or words that stand for them.
    pub fn has_lines(&self) -> bool {
        matches!(self.source, Source::Hex(..) | Source::ZerosAndOnes(..) | Source::Memory(_))
    }

    /// The next `count` bits, or all that are left.
    ///
    /// # Errors
    /// If reading fails, or the input is damaged or ambiguous. The next call then gives what was
    /// good before the fault.
    pub fn read(&mut self, count: usize) -> Result<BitBuffer, FormatError> {
        // With LSB first, a bit's position is known only when its byte is whole.
        let rest_of_byte = self.taken.wrapping_add(count).wrapping_neg() % 8;
        let needed =
            count.saturating_add(if self.order == BitOrder::Lsb { rest_of_byte } else { 0 });
        while !self.ended && self.pending.len() - self.taken < needed {
            self.forget_taken();
            if self.read_more(needed - (self.pending.len() - self.taken))?.is_none() {
                self.finish().map_err(FormatError::Input)?;
            }
        }
        Ok(self.take(count))
    }

    /// The number and the bits of the next line that has any.
    ///
    /// # Errors
    /// If reading fails, or the line is damaged, ambiguous or part of a dump.
    pub fn read_line(&mut self) -> Result<Option<(usize, BitBuffer)>, FormatError> {
        loop {
            self.start_payload();
            let Some(line) = self.read_more(usize::MAX)? else { return Ok(None) };
            if let Source::Hex(_, HexText::Dump(_)) = self.source {
                return Err(FormatError::at(line, "a dump is one payload, not one a line"));
            }
            self.finish().map_err(|cause| FormatError::at(line, cause))?;
            if !self.pending.is_empty() {
                return Ok(Some((line, self.take(usize::MAX))));
            }
        }
    }

    /// How many hex digits the payload had so far, if all were 0 or 1 and so may be meant as bits.
    pub fn binary_digits(&self) -> Option<usize> {
        match &self.source {
            Source::Hex(_, hex) => hex.binary_digits(),
            _ => None,
        }
    }

    /// What the user should know about how the payload was understood.
    pub fn note(&self) -> Option<&'static str> {
        match &self.source {
            Source::ZerosAndOnes(_, reader) if reader.margin.was_passed => {
                Some("the rows end in an empty cell, which is skipped: if it is a bit, write it")
            }
            Source::ZerosAndOnes(_, reader) if reader.table.has_title => {
                Some("a line above the first bit is skipped as a title")
            }
            Source::Hex(_, HexText::Words(words)) if words.has_wide_type => {
                Some("the array's type is wider than a byte, but each item is read as one byte")
            }
            _ => None,
        }
    }

    fn start_payload(&mut self) {
        match &mut self.source {
            Source::Hex(_, hex) => *hex = HexText::default(),
            Source::ZerosAndOnes(_, reader) => reader.margin = Default::default(),
            _ => {}
        }
        self.pending.clear();
        self.taken = 0;
        self.total = 0;
    }

    fn read_more(&mut self, wanted: usize) -> Result<Option<usize>, FormatError> {
        let before = self.pending.len();
        let line = self.source.read_more(wanted, &mut self.pending);
        if line.is_err() && self.has_lines() {
            // The start of a bad line may be misread too.
            self.pending.truncate(before);
        }
        self.ended = !matches!(line, Ok(Some(_)));
        self.total = self.total.wrapping_add(self.pending.len() - before);
        line
    }

    fn finish(&self) -> Result<(), String> {
        if let Source::Hex(_, hex) = &self.source {
            hex.finish(self.total == self.expected)?;
        }
        if self.order == BitOrder::Lsb && !self.total.is_multiple_of(8) {
            let total = self.total;
            return Err(format!("{total} bits are not whole bytes, which LSB-first hex needs"));
        }
        Ok(())
    }

    /// Frees the whole bytes that were handed out.
    fn forget_taken(&mut self) {
        let bytes = self.taken / 8;
        if bytes > 0 {
            let length = self.pending.len() - 8 * bytes;
            self.pending = Written::from_slice(&self.pending.as_raw_slice()[bytes..]);
            self.pending.truncate(length);
            self.taken %= 8;
        }
    }

    /// Hands out up to `count` bits. A `BitBuffer` has each byte's bottom bit first.
    fn take(&mut self, count: usize) -> BitBuffer {
        let end = self.taken.saturating_add(count).min(self.pending.len());
        let mut bytes = self.pending.as_raw_slice()[self.taken / 8..end.div_ceil(8)].to_vec();
        if self.order == BitOrder::Msb {
            bytes.iter_mut().for_each(|byte| *byte = byte.reverse_bits());
        }
        let mut bits = BitBuffer::from_vec(bytes);
        if !self.taken.is_multiple_of(8) {
            bits.copy_within(self.taken % 8.., 0);
        }
        bits.truncate(end - self.taken);
        bits.set_uninitialized(false);
        self.taken = end;
        bits
    }
}

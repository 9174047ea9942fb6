//! A stream of bits in any [`BitFormat`], in constant memory.

use std::io::Read;

use wifi_ldpc::BitBuffer;

use super::hex_text::HexText;
use super::{BitFormat, BitOrder, Written};
use crate::FormatError;
use crate::text::{Line, Lines, is_blank};

enum Source<'a> {
    Raw(Box<dyn Read + Send + 'a>),
    Text(Lines<'a>),
}

/// Reads bits as one stream, however it is wrapped, or line by line.
pub struct BitReader<'a> {
    source: Source<'a>,
    format: BitFormat,
    order: BitOrder,
    hex: HexText,
    /// Bits that were read, of which the first `taken` were handed out.
    pending: Written,
    taken: usize,
    total: usize,
    ended: bool,
    /// A length that makes a last half byte of hex unambiguous.
    expected: usize,
}

impl<'a> BitReader<'a> {
    /// A reader of payloads that are `expected` bits long, if they are whole.
    pub fn new(
        source: impl Read + Send + 'a,
        format: BitFormat,
        order: BitOrder,
        expected: usize,
    ) -> Result<Self, FormatError> {
        let source = if format == BitFormat::Bin {
            Source::Raw(Box::new(source))
        } else {
            Source::Text(Lines::new(source)?)
        };
        // The characters 0 and 1 have no bytes to turn round.
        let order = if format == BitFormat::Bits { BitOrder::Msb } else { order };
        Ok(Self {
            source,
            format,
            order,
            hex: HexText::default(),
            pending: Written::new(),
            taken: 0,
            total: 0,
            ended: false,
            expected,
        })
    }

    /// The next `count` bits, or all that are left.
    pub fn read(&mut self, count: usize) -> Result<BitBuffer, FormatError> {
        // With LSB first, a bit's place is known only when its byte is whole.
        while !self.ended && self.pending.len() < self.taken.saturating_add(count).saturating_add(8)
        {
            self.forget_taken();
            if self.refill()?.is_none() {
                self.ended = true;
                self.finish().map_err(FormatError::Input)?;
            }
        }
        Ok(self.take(count))
    }

    /// The number and the bits of the next line that has any.
    pub fn read_line(&mut self) -> Result<Option<(usize, BitBuffer)>, FormatError> {
        loop {
            (self.hex, self.pending, self.taken, self.total) = Default::default();
            let Some(line) = self.refill()? else { return Ok(None) };
            let checked = if self.hex.is_dump() {
                Err("a dump is one payload, not one a line".into())
            } else {
                self.finish()
            };
            checked.map_err(|cause| FormatError::Line { line, cause })?;
            if !self.pending.is_empty() {
                return Ok(Some((line, self.take(usize::MAX))));
            }
        }
    }

    /// How many hex digits the payload had so far, if all were 0 or 1 and so may be meant as bits.
    pub fn binary_digits(&self) -> Option<usize> {
        self.hex.binary_digits().filter(|_| self.format == BitFormat::Hex)
    }

    /// Reads one more line or block, and gives its line number.
    fn refill(&mut self) -> Result<Option<usize>, FormatError> {
        let before = self.pending.len();
        let number = match &mut self.source {
            Source::Raw(source) => {
                let mut bytes = std::mem::take(&mut self.pending).into_vec();
                let count = source.take(1 << 16).read_to_end(&mut bytes)?;
                self.pending = Written::from_vec(bytes);
                (count > 0).then_some(0)
            }
            Source::Text(lines) => {
                let Some(line) = lines.next_line()? else { return Ok(None) };
                match self.format {
                    BitFormat::Hex => self.hex.read(line, &mut self.pending),
                    _ => read_zeros_and_ones(line, &mut self.pending),
                }
                .map_err(|cause| line.error(cause))?;
                Some(line.number)
            }
        };
        self.total = self.total.wrapping_add(self.pending.len() - before);
        Ok(number)
    }

    fn finish(&self) -> Result<(), String> {
        self.hex.finish(self.total == self.expected)?;
        if self.order == BitOrder::Lsb && !self.total.is_multiple_of(8) {
            return Err(format!(
                "{} bits are not whole bytes, which LSB-first hex needs",
                self.total
            ));
        }
        Ok(())
    }

    fn forget_taken(&mut self) {
        if self.taken >= 8 {
            let (length, whole) = (self.pending.len(), self.taken / 8);
            self.pending = Written::from_slice(&self.pending.as_raw_slice()[whole..]);
            self.pending.truncate(length - 8 * whole);
            self.taken %= 8;
        }
    }

    fn take(&mut self, count: usize) -> BitBuffer {
        let end = self.taken.saturating_add(count).min(self.pending.len());
        let bytes = self.pending.as_raw_slice()[self.taken / 8..end.div_ceil(8)].iter();
        let mut bits = BitBuffer::from_vec(
            bytes
                .map(|&byte| if self.order == BitOrder::Msb { byte.reverse_bits() } else { byte })
                .collect(),
        );
        if !self.taken.is_multiple_of(8) {
            bits.copy_within(self.taken % 8.., 0);
        }
        bits.truncate(end - self.taken);
        bits.set_uninitialized(false);
        self.taken = end;
        bits
    }
}

fn read_zeros_and_ones(line: Line<'_>, bits: &mut Written) -> Result<(), String> {
    let content = line.content();
    let digits = content.strip_prefix("0b").unwrap_or(content);
    for (index, character) in digits.chars().enumerate() {
        match character {
            '0' | '1' => bits.push(character == '1'),
            _ if is_blank(character) || ",;_[]{}\"'".contains(character) => {}
            _ => {
                return Err(format!(
                    "{character:?} is not 0 or 1 (character {})",
                    index + 1 + content.len() - digits.len()
                ));
            }
        }
    }
    Ok(())
}

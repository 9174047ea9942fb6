//! Where a [`BitReader`](super::BitReader) gets its bits: the reader of one format.

use std::io::Read;

use super::hex::HexText;
use super::zeros_and_ones::ZerosAndOnes;
use super::{BitFormat, BitOptions, Written, push_bytes};
use crate::FormatError;
use crate::detect::{Content, Input};
use crate::error::{quoted, refuse};
use crate::memory::{Bus, Lanes, MemoryFormat, Radix, Word, WordReader};
use crate::numbers::{Element, Format, Numbers, Options, Subject};
use crate::text::Lines;

/// The most bytes or values that are read at a time.
const BLOCK: usize = 1 << 16;

pub(super) enum Source<'a> {
    Hex(Lines<'a>, HexText),
    ZerosAndOnes(Lines<'a>, Box<ZerosAndOnes>),
    Packed(Box<dyn Read + Send + 'a>),
    Memory(MemoryBits<'a>),
    Lanes(Lanes<'a>),
    Numbers(Numbers<'a>),
}

impl<'a> Source<'a> {
    pub(super) fn open(input: Input<'a>, options: &BitOptions) -> Result<Self, FormatError> {
        let memory = match (input.content(), options.memory) {
            (Content::Memory(MemoryFormat::Memh | MemoryFormat::Memb), Some(asked)) => Some(asked),
            (Content::Memory(announced), _) => Some(announced),
            (_, asked) => asked,
        };
        let is_readmem = matches!(memory, Some(MemoryFormat::Memh | MemoryFormat::Memb));
        Ok(match (options.format, input.content(), memory) {
            (BitFormat::Bin, ..) => Self::Packed(input.into_reader()),
            (BitFormat::Unpacked, ..) => Self::numbers(input, Format::Raw(Element::U8), options)?,
            (BitFormat::Bits, Content::Npy, _) => Self::numbers(input, Format::Npy, options)?,
            (BitFormat::Bits, Content::Mat, _) => Self::numbers(input, Format::Mat, options)?,
            (_, Content::Npy | Content::Mat, _) => {
                return refuse("this is an array of numbers, not hex: use --from bits");
            }
            (_, Content::Unpacked, _) => {
                return refuse(
                    "this is binary data, and every byte is 0 or 1: \
                     use --from unpacked if each is a bit, or else --from bin",
                );
            }
            _ if Bus::is_declared(input.text()) => {
                let lanes = Lanes::new(input, options.expected)?;
                if lanes.bus.value_bits > 1 {
                    return refuse("the lanes of this file hold numbers, not bits");
                }
                Self::Lanes(lanes)
            }
            (BitFormat::Bits, _, Some(_)) if is_readmem && input.has_addresses() => {
                Self::Memory(MemoryBits::open(input, MemoryFormat::Memb, options)?)
            }
            (format, _, Some(memory)) if format == BitFormat::Hex || !is_readmem => {
                Self::Memory(MemoryBits::open(input, memory, options)?)
            }
            (BitFormat::Hex, ..) => Self::Hex(Lines::new(input.into_reader())?, HexText::default()),
            (BitFormat::Bits, ..) => {
                let reader = Box::new(ZerosAndOnes::new(&input));
                Self::ZerosAndOnes(Lines::new(input.into_reader())?, reader)
            }
        })
    }

    fn numbers(
        input: Input<'a>,
        format: Format,
        options: &BitOptions,
    ) -> Result<Self, FormatError> {
        let n = Some(options.expected).filter(|&length| length > 0);
        let mut numbers =
            Numbers::open(input, Options { format: Some(format), n, ..Subject::Bits.into() })?;
        if numbers.is_complex() {
            return refuse("the array is complex, and so holds no bits");
        }
        numbers.put_in_rows()?;
        Ok(Self::Numbers(numbers))
    }

    /// Appends a line, a word or about `wanted` bits, and gives the line's number. `None` is the end.
    pub(super) fn read_more(
        &mut self,
        wanted: usize,
        bits: &mut Written,
    ) -> Result<Option<usize>, FormatError> {
        match self {
            Self::Hex(lines, hex) => {
                let Some(line) = lines.next_line()? else { return Ok(None) };
                hex.read(line, bits).map_err(|cause| line.error(cause))?;
                Ok(Some(line.number))
            }
            Self::ZerosAndOnes(lines, reader) => {
                let Some(line) = lines.next_line()? else {
                    return reader.table.finish(bits).map(|()| None);
                };
                reader.read(line, bits)?;
                Ok(Some(line.number))
            }
            Self::Memory(memory) => memory.read_word(bits),
            Self::Lanes(lanes) => {
                let Some(bit) = lanes.next_value()? else { return Ok(None) };
                bits.extend_from_bitslice(&bit);
                Ok(Some(0))
            }
            Self::Packed(source) => {
                let mut bytes = Vec::new();
                source.take(wanted.div_ceil(8).min(BLOCK) as u64).read_to_end(&mut bytes)?;
                push_bytes(bits, &bytes);
                Ok((!bytes.is_empty()).then_some(0))
            }
            Self::Numbers(numbers) => {
                let mut values = Vec::new();
                let outcome = numbers.read(wanted.min(BLOCK), &mut values);
                for &value in &values {
                    if value != 0.0 && value != 1.0 {
                        return refuse(format!("each value must be 0 or 1, but one is {value}"));
                    }
                    bits.push(value == 1.0);
                }
                outcome.map(|()| (!values.is_empty()).then_some(0))
            }
        }
    }
}

/// The words of a memory file, each with its top bit first.
pub(super) struct MemoryBits<'a> {
    words: WordReader<'a>,
    /// As the user or the file stated it.
    pub(super) width: Option<usize>,
    /// Otherwise the first word's digits tell the width, and all must have as many.
    first_digit_count: Option<usize>,
    expected: usize,
}

impl<'a> MemoryBits<'a> {
    fn open(
        input: Input<'a>,
        format: MemoryFormat,
        options: &BitOptions,
    ) -> Result<Self, FormatError> {
        let words = WordReader::new(input.into_reader(), format)?;
        let width = options.word_bits.or(words.width());
        Ok(Self { words, width, first_digit_count: None, expected: options.expected })
    }

    fn read_word(&mut self, bits: &mut Written) -> Result<Option<usize>, FormatError> {
        let Some(word) = self.words.next_in_order()? else { return Ok(None) };
        let Some(width) = self.width.or_else(|| self.width_by_digits(&word)) else {
            let digits = quoted(word.digits());
            return Err(word.error(format!(
                "the word {digits} does not show how many bits it has: give --word-bits"
            )));
        };
        bits.extend_from_bitslice(&word.bits(width)?);
        Ok(Some(word.line))
    }

    fn width_by_digits(&mut self, word: &Word) -> Option<usize> {
        let count = word.digits().len();
        if *self.first_digit_count.get_or_insert(count) != count {
            return None;
        }
        match word.radix() {
            Radix::Binary => Some(count),
            Radix::Hex if count == self.expected.div_ceil(4) => Some(self.expected),
            // Half a byte more suggests a width such as 27 bits, which the digits round up.
            Radix::Hex if count.is_multiple_of(2) => Some(4 * count),
            _ => None,
        }
    }
}

//! Numbers as the two's complement words of a memory file.

use super::Options;
use crate::FormatError;
use crate::detect::Input;
use crate::error::refuse;
use crate::memory::{Bus, Lanes, MemoryFormat, Radix, Word, WordReader};

const DEFAULT_WIDTH: usize = 8;

enum Reader<'a> {
    OneAWord(WordReader<'a>),
    Lanes(Lanes<'a>),
}

pub(crate) struct Words<'a> {
    reader: Reader<'a>,
    /// The bits of a value. Unless that was stated, the first word settles it.
    pub(super) width: Option<usize>,
}

impl<'a> Words<'a> {
    pub(super) fn new(
        input: Input<'a>,
        format: MemoryFormat,
        options: &Options,
    ) -> Result<Self, FormatError> {
        let (width, reader) = if Bus::is_declared(input.text()) {
            let lanes = Lanes::new(input, options.n.unwrap_or(0))?;
            (Some(lanes.bus.value_bits), Reader::Lanes(lanes))
        } else {
            let words = WordReader::new(input.into_reader(), format)?;
            (options.word_bits.or(words.width()), Reader::OneAWord(words))
        };
        if let Some(width @ (0 | 1 | 65..)) = width {
            return refuse(format!(
                "the words have {width} bits, and an LLR has 2 to 64: for hard bits use --from hex"
            ));
        }
        Ok(Self { reader, width })
    }

    pub(super) fn read(&mut self, count: usize, target: &mut Vec<f32>) -> Result<(), FormatError> {
        for _ in 0..count {
            let value = match &mut self.reader {
                Reader::OneAWord(words) => {
                    let Some(word) = words.next_in_order()? else { break };
                    let width = *self.width.get_or_insert_with(|| width_shown_by(&word));
                    word.signed(width).map_err(|error| with_advice(error, &word, width))?
                }
                Reader::Lanes(lanes) => {
                    let Some(bits) = lanes.next_value()? else { break };
                    let sign = -i64::from(bits[0]);
                    bits.iter().by_vals().fold(sign, |value, bit| value << 1 | i64::from(bit))
                }
            };
            target.push(value as f32);
        }
        Ok(())
    }
}

/// Binary digits show a word's width, unless leading zeros are left out. Then a later and wider
/// word is refused.
fn width_shown_by(word: &Word) -> usize {
    match word.written_width() {
        Some(width @ 2..=64) if word.radix() == Radix::Binary => width,
        _ => DEFAULT_WIDTH,
    }
}

fn with_advice(error: FormatError, word: &Word, width: usize) -> FormatError {
    const PACKED: &str = "if a word packs several LLRs, write each as a word of its own";
    let advice = match word.written_width() {
        _ if !word.is_known() => return error,
        Some(65..) => format!("{PACKED}, and for hard bits use --from hex"),
        Some(written) if written >= 2 * width => {
            format!("{PACKED}, and if it is only one, use --llr-bits {written}")
        }
        Some(written) => format!("give the width, as in --llr-bits {written}"),
        None => "give the width with --llr-bits".into(),
    };
    FormatError::Input(format!("{error}: {advice}"))
}

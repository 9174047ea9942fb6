//! LLRs as the two's complement words of a memory file.

use super::LlrBuffer;
use crate::FormatError;
use crate::detect::Input;
use crate::error::refuse;
use crate::memory::{Lanes, MemoryFormat, Radix, Word, WordReader};

const DEFAULT_WIDTH: usize = 8;
/// Words that can span the decoder's range, and little more, are taken to be in its units.
/// Narrower and wider ones would not fit it, so their scale is found.
const WIDTHS_IN_UNITS: std::ops::RangeInclusive<usize> = 6..=8;

pub(super) struct WordLlrs<'a> {
    words: WordReader<'a>,
    /// Unless it was stated, the first word settles it.
    width: Option<usize>,
    pub(super) is_width_stated: bool,
}

impl<'a> WordLlrs<'a> {
    pub(super) fn new(
        input: Input<'a>,
        format: MemoryFormat,
        asked_width: Option<usize>,
    ) -> Result<Self, FormatError> {
        let words = WordReader::new(input.into_reader(), format)?;
        let width = asked_width.or(words.width());
        if let Some(width @ 65..) = width {
            return refuse(format!(
                "the words have {width} bits, and an LLR has at most 64: \
                 for hard bits use --from hex"
            ));
        }
        Ok(Self { words, width, is_width_stated: width.is_some() })
    }

    pub(super) fn read(&mut self, count: usize, buffer: &mut LlrBuffer) -> Result<(), FormatError> {
        for _ in 0..count {
            let Some(word) = self.words.next_in_order()? else { break };
            let width = *self.width.get_or_insert_with(|| width_shown_by(&word));
            let value = word.signed(width).map_err(|error| with_advice(error, &word))?;
            push(value, width, buffer);
        }
        Ok(())
    }
}

/// Reads up to `count` LLRs from a file that is packed for a bus.
pub(super) fn read_lanes(
    lanes: &mut Lanes<'_>,
    count: usize,
    buffer: &mut LlrBuffer,
) -> Result<(), FormatError> {
    for _ in 0..count {
        let Some(bits) = lanes.next_value()? else { break };
        if !(2..=64).contains(&bits.len()) {
            return refuse("the lanes of this file hold no LLRs: for hard bits use --from hex");
        }
        let sign = if bits[0] { -1 } else { 0 };
        let value = bits.iter().by_vals().fold(sign, |value: i64, bit| value << 1 | i64::from(bit));
        push(value, bits.len(), buffer);
    }
    Ok(())
}

fn push(value: i64, width: usize, buffer: &mut LlrBuffer) {
    if WIDTHS_IN_UNITS.contains(&width) {
        buffer.fixed.push(value as i8);
    } else {
        buffer.floats.push(value as f32);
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

fn with_advice(error: FormatError, word: &Word) -> FormatError {
    let advice = match word.written_width() {
        _ if !word.is_known() => return error,
        Some(65..) => "for hard bits use --from hex".into(),
        Some(width) => format!("give the width, as in --llr-bits {width}"),
        None => "give the width with --llr-bits".into(),
    };
    FormatError::Input(format!("{error}: {advice}"))
}

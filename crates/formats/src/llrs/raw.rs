//! Raw LLRs, with no header.

use std::io::{self, Read};

use super::LlrBuffer;
use crate::FormatError;
use crate::array::Element;
use crate::detect::Input;
use crate::error::refuse;

pub(super) struct Raw<'a> {
    source: Box<dyn Read + Send + 'a>,
    element: Element,
    /// The numbers for each LLR, of which the first is kept.
    parts: usize,
    /// Where numbers wait to be converted.
    bytes: Vec<u8>,
}

impl<'a> Raw<'a> {
    pub(super) fn real(input: Input<'a>, element: Element) -> Self {
        Self { source: input.into_reader(), element, parts: 1, bytes: Vec::new() }
    }

    pub(super) fn complex(input: Input<'a>) -> Self {
        Self { parts: 2, ..Self::real(input, Element::F32) }
    }

    /// With a `width`, each number is a two's complement word.
    pub(super) fn read(
        &mut self,
        count: usize,
        width: Option<usize>,
        buffer: &mut LlrBuffer,
    ) -> Result<(), FormatError> {
        let size = self.parts * self.element.size;
        let is_native = self.parts == 1 && width.is_none() && cfg!(target_endian = "little");
        // The decoder's own types go straight to its buffer: a copy would cost a tenth of its time.
        let length = if is_native && self.element == Element::F32 {
            buffer.fixed.clear();
            read_values(&mut self.source, count, &mut buffer.floats)?
        } else if is_native && self.element == Element::I8 {
            buffer.floats.clear();
            read_values(&mut self.source, count, &mut buffer.fixed)?
        } else {
            buffer.truncate(0);
            let length =
                read_values(&mut self.source, count.saturating_mul(size), &mut self.bytes)?;
            self.bytes.truncate(length - length % size);
            self.convert(width, buffer).map_err(FormatError::Input)?;
            length
        };
        match length % size {
            0 => Ok(()),
            spare => refuse(format!(
                "the last value has only {spare} of its {size} bytes: \
                 is the file cut short, or in another format?"
            )),
        }
    }

    fn convert(&self, width: Option<usize>, buffer: &mut LlrBuffer) -> Result<(), String> {
        let outcome = self.element.append(&self.bytes, width, &mut buffer.floats);
        if self.parts > 1 {
            buffer.floats = buffer.floats.iter().copied().step_by(self.parts).collect();
        }
        if self.element == Element::I8 {
            buffer.fixed.extend(buffer.floats.drain(..).map(|units| units as i8));
        }
        outcome
    }
}

/// Reads up to `count` values over those in `values`, and gives the number of bytes.
fn read_values<T: bytemuck::Pod>(
    source: &mut dyn Read,
    count: usize,
    values: &mut Vec<T>,
) -> io::Result<usize> {
    if values.len() < count {
        // Fresh zeros come from the system for free, whereas `resize` would write each.
        *values = vec![T::zeroed(); count];
    }
    let bytes: &mut [u8] = bytemuck::cast_slice_mut(&mut values[..count]);
    let mut length = 0;
    let outcome = loop {
        match source.read(&mut bytes[length..]) {
            Ok(more) if more == 0 || length + more == bytes.len() => break Ok(length + more),
            Ok(more) => length += more,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => break Err(error),
        }
    };
    values.truncate(*outcome.as_ref().unwrap_or(&length) / size_of::<T>());
    outcome
}

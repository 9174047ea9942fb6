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
        let length = if is_native && [Element::F32, Element::I8].contains(&self.element) {
            let room: &mut [u8] = if self.element == Element::F32 {
                bytemuck::cast_slice_mut(buffer.room_for_floats(count))
            } else {
                bytemuck::cast_slice_mut(buffer.room_for_fixed(count))
            };
            let (length, outcome) = fill(&mut self.source, room);
            buffer.truncate(length / size);
            outcome?;
            length
        } else {
            buffer.truncate(0);
            let wanted = count.saturating_mul(size);
            if self.bytes.len() < wanted {
                self.bytes = vec![0; wanted];
            }
            let (length, outcome) = fill(&mut self.source, &mut self.bytes[..wanted]);
            outcome?;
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

/// Reads until `room` is full or the input ends. It gives the number of bytes, even after an error.
fn fill(source: &mut dyn Read, room: &mut [u8]) -> (usize, io::Result<()>) {
    let mut length = 0;
    while length < room.len() {
        match source.read(&mut room[length..]) {
            Ok(0) => break,
            Ok(more) => length += more,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return (length, Err(error)),
        }
    }
    (length, Ok(()))
}

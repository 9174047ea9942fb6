//! A decoder's input once it is open: a stream of LLRs or of hard bits.

use anyhow::{Result, bail};
use wifi_ldpc::{BitBuffer, Llrs};
use wifi_ldpc_formats::llrs::{LlrBuffer, LlrReader, check_are_llrs};
use wifi_ldpc_formats::numbers::Format;
use wifi_ldpc_spec::LlrUnits;

use super::batches::Batches;
use super::{LlrSign, Rows};

pub(super) enum Reader {
    Llrs(Box<LlrReader<'static>>),
    Hard { rows: Box<Rows>, is_packet: bool },
    Pipe(Batches),
}

impl Reader {
    fn read(&mut self, count: usize, chunk: &mut Chunk) -> Result<()> {
        match (self, &mut *chunk) {
            (Self::Pipe(batches), _) => batches.read(chunk),
            (Self::Llrs(reader), Chunk::Llrs(buffer)) => Ok(reader.read(count, buffer)?),
            (Self::Llrs(_), Chunk::Hard(_)) => bail!("the input changed from bits to LLRs"),
            (Self::Hard { rows, is_packet }, _) => {
                *chunk = Chunk::Hard(rows.read(count / rows.length)?);
                if *is_packet { rows.check_no_fault() } else { Ok(()) }
            }
        }
    }
}

pub(crate) struct SoftInput {
    pub(super) reader: Reader,
    pub(super) sign: LlrSign,
    pub(super) units: LlrUnits,
    /// The format of LLRs whose first values are still to be checked.
    pub(super) unchecked: Option<Format>,
}

impl SoftInput {
    /// Makes each read give the codewords of `n` LLRs that have come, up to `capacity` LLRs.
    pub(super) fn into_batches(self, n: usize, capacity: usize) -> Result<Self> {
        let mut reader = self.reader;
        let batches = Batches::start(move |codeword| reader.read(n, codeword), n, capacity)?;
        Ok(Self { reader: Reader::Pipe(batches), ..self })
    }

    /// Reads `count` LLRs, which is whole codewords or whole bytes, or all that are left. Before a
    /// fault come the codewords that were good, and the next call fails. `is_data` says whether
    /// another reading of the first LLRs decodes to bits that are not all alike.
    pub(crate) fn read(
        &mut self,
        count: usize,
        chunk: &mut Chunk,
        is_data: &dyn Fn(&[f32]) -> bool,
    ) -> Result<()> {
        self.reader.read(count, chunk)?;
        let Chunk::Llrs(buffer) = chunk else { return Ok(()) };
        if let Some(format) = self.unchecked.take()
            && let Some(hint) = check_are_llrs(buffer, format, is_data)?
        {
            note!("hint: {hint}");
        }
        if let Some(floats) = self.units.convert(buffer.llrs()) {
            *buffer = floats.into();
        }
        if self.sign == LlrSign::PositiveIsOne {
            buffer.negate();
        }
        Ok(())
    }

    /// Whether it is a packet's hard bits, of which zeros fill the last byte.
    pub(crate) fn has_whole_bytes(&self) -> bool {
        matches!(&self.reader, Reader::Hard { rows, .. } if rows.has_whole_bytes())
    }

    pub(crate) fn is_pipe(&self) -> bool {
        matches!(self.reader, Reader::Pipe(_))
    }
}

/// A stretch of the input.
#[derive(Clone)]
pub(crate) enum Chunk {
    Llrs(LlrBuffer),
    Hard(BitBuffer),
}

impl Default for Chunk {
    fn default() -> Self {
        Self::Llrs(LlrBuffer::default())
    }
}

impl Chunk {
    pub(crate) fn llrs(&self) -> Llrs<'_> {
        match self {
            Self::Llrs(buffer) => buffer.llrs(),
            Self::Hard(bits) => Llrs::Hard(bits),
        }
    }

    pub(super) fn clear(&mut self) {
        match self {
            Self::Llrs(buffer) => buffer.truncate(0),
            Self::Hard(bits) => bits.clear(),
        }
    }

    /// Appends more of the same input, which has only one kind of values.
    pub(super) fn extend(&mut self, more: &Self) {
        match (&mut *self, more) {
            (Self::Llrs(buffer), Self::Llrs(more)) => buffer.extend(more),
            (Self::Hard(bits), Self::Hard(more)) => bits.extend_from_bitslice(more),
            _ => *self = more.clone(),
        }
    }
}

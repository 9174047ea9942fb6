//! A decoder's input: LLRs in any format, or hard bits.

use anyhow::{Context, Result, bail, ensure};
use clap::{Args, ValueEnum};
use wifi_ldpc::{BitBuffer, Llrs};
use wifi_ldpc_formats::bits::{BitFormat, BitOrder, BitReader};
use wifi_ldpc_formats::llrs::{LlrBuffer, LlrFormat, LlrReader};

use super::{BitOrderArg, InputArgs, LlrSign};

#[derive(Clone, Copy, ValueEnum)]
enum SoftFormat {
    Llr,
    F32,
    I8,
    Npy,
    Hex,
    Bits,
    Bin,
}

#[derive(Args)]
pub(crate) struct SoftInputArgs {
    #[command(flatten)]
    pub(crate) input: InputArgs,
    /// The input's format: LLRs as text, raw f32, raw i8 (4 units to 1) or NumPy, or hard bits
    #[arg(long, value_name = "FORMAT", default_value = "llr")]
    from: SoftFormat,
    /// Which bit a positive LLR stands for
    #[arg(long, value_name = "SIGN", default_value = "positive-is-zero")]
    pub(crate) llr_sign: LlrSign,
    /// Which end of each byte comes first, in hex and bin
    #[arg(long, value_name = "ORDER", default_value = "msb")]
    pub(crate) bit_order: BitOrderArg,
}

/// Reads words of one length. In hex and bin, zeros fill each one's last byte.
pub(crate) struct Rows {
    reader: BitReader<'static>,
    pub(crate) length: usize,
    padded: usize,
    started: bool,
}

impl Rows {
    pub(crate) fn open(
        input: &InputArgs,
        format: BitFormat,
        order: BitOrder,
        length: usize,
    ) -> Result<Self> {
        let reader =
            BitReader::new(input.open()?, format, order, length).with_context(|| input.name())?;
        Ok(Self {
            reader,
            length,
            started: false,
            padded: if format == BitFormat::Bits { length } else { length.next_multiple_of(8) },
        })
    }

    /// Up to `count` words without their padding. The last may be cut short.
    pub(crate) fn read(&mut self, count: usize) -> Result<BitBuffer> {
        let bits = self.reader.read(count.saturating_mul(self.padded))?;
        if !std::mem::replace(&mut self.started, true)
            && self.reader.binary_digits().is_some_and(|digits| digits >= 64)
            && bits.any()
        {
            note!("hint: every hex digit is 0 or 1, so you may want --from bits");
        }
        if self.padded == self.length {
            return Ok(bits);
        }
        let mut words = BitBuffer::new();
        for row in bits.chunks(self.padded) {
            let (word, padding) = row.split_at(self.length.min(row.len()));
            ensure!(
                padding.not_any(),
                "the bits that fill the last byte of a {}-bit word must be zero",
                self.length
            );
            words.extend_from_bitslice(word);
        }
        Ok(words)
    }
}

pub(crate) enum SoftInput {
    Llrs { reader: LlrReader<'static>, negate: bool },
    Hard(Rows),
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

    /// Refuses bits that were given as LLRs, and warns of other unsigned values. Both would
    /// decode to all zeros.
    pub(crate) fn check_is_not_bits(&self) -> Result<()> {
        const HINT: &str = "every LLR is 0 or 1, so these look like hard bits: use --from bits";
        let sample = self.llrs().len().min(4096);
        let values: Vec<f32> = match self.llrs() {
            Llrs::Float(llrs) => llrs[..sample].to_vec(),
            Llrs::Fixed(llrs) => llrs[..sample].iter().map(|&llr| llr.into()).collect(),
            _ => return Ok(()),
        };
        let count = |value: f32| values.iter().filter(|&&llr| llr == value).count();
        // With the other sign convention, the ones were negated on the way in.
        let (zeros, ones) = (count(0.0), count(1.0).max(count(-1.0)));
        let one_sign = values.iter().all(|&llr| llr >= 0.0) || values.iter().all(|&llr| llr <= 0.0);
        match (zeros, ones) {
            (1.., 1..) if zeros + ones == sample && zeros > sample / 4 => bail!(HINT),
            (1.., 1..) if zeros + ones == sample => note!("hint: {HINT}"),
            _ if one_sign && sample >= 64 && count(values[0]) < sample => note!(
                "hint: the LLRs all have one sign: unless all the bits are alike, they are unsigned values or probabilities"
            ),
            _ => {}
        }
        Ok(())
    }
}

impl SoftInputArgs {
    /// Opens codewords of `n` LLRs, or without an `n` a packet's stream.
    pub(crate) fn open(&self, n: Option<usize>) -> Result<SoftInput> {
        let negate = self.llr_sign == LlrSign::PositiveIsOne;
        let soft = |format| {
            Ok(SoftInput::Llrs {
                reader: LlrReader::new(self.input.open()?, format, n)
                    .with_context(|| self.input.name())?,
                negate,
            })
        };
        let hard = |format| {
            ensure!(!negate, "--llr-sign is for LLRs, not for hard bits");
            Ok(SoftInput::Hard(Rows::open(
                &self.input,
                format,
                self.bit_order.into(),
                n.unwrap_or(8),
            )?))
        };
        match self.from {
            SoftFormat::Llr => soft(LlrFormat::Text),
            SoftFormat::F32 => soft(LlrFormat::F32),
            SoftFormat::I8 => soft(LlrFormat::I8),
            SoftFormat::Npy => soft(LlrFormat::Npy),
            SoftFormat::Hex => hard(BitFormat::Hex),
            SoftFormat::Bits => hard(BitFormat::Bits),
            SoftFormat::Bin => hard(BitFormat::Bin),
        }
    }

    /// Whether the input comes in whole bytes of hard bits.
    pub(crate) fn is_bytes(&self) -> bool {
        matches!(self.from, SoftFormat::Hex | SoftFormat::Bin)
    }
}

impl SoftInput {
    /// Reads `count` LLRs, which is whole codewords or whole bytes, or all that are left.
    pub(crate) fn read(&mut self, count: usize, chunk: &mut Chunk) -> Result<()> {
        match (self, &mut *chunk) {
            (Self::Llrs { reader, negate }, Chunk::Llrs(buffer)) => {
                reader.read(count, buffer)?;
                if *negate {
                    buffer.negate();
                }
            }
            (Self::Llrs { .. }, Chunk::Hard(_)) => bail!("the input changed from bits to LLRs"),
            (Self::Hard(rows), _) => *chunk = Chunk::Hard(rows.read(count / rows.length)?),
        }
        Ok(())
    }
}

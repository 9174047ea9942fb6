//! A decoder's input: LLRs in any format, or hard bits.

use anyhow::{Context, Result, bail, ensure};
use clap::builder::RangedU64ValueParser;
use clap::{Args, ValueEnum};
use wifi_ldpc::{BitBuffer, Llrs};
use wifi_ldpc_formats::detect::{Content, Input};
use wifi_ldpc_formats::llrs::{LlrBuffer, LlrFormat, LlrOptions, LlrReader};
use wifi_ldpc_formats::memory::MemoryFormat;
use wifi_ldpc_spec::LlrUnits;

use super::{BitInputArg, BitOrderArg, InputArgs, LlrSign, PointFormat, Rows};

#[derive(Clone, Copy, ValueEnum)]
enum SoftFormat {
    Llr,
    F32,
    F64,
    C64,
    I8,
    I16,
    Npy,
    Mat,
    Memh,
    Memb,
    Hex,
    Bits,
    Bin,
    Unpacked,
    Cf32,
    Ci16,
}

/// What an input holds, and in which format, unless the file is to say.
enum Values {
    Soft(Option<LlrFormat>),
    Hard(BitInputArg),
    Points,
}

#[derive(Args)]
pub(crate) struct SoftInputArgs {
    #[command(flatten)]
    pub(crate) input: InputArgs,
    /// The input's format. LLRs are text (llr), raw numbers (f32 to i16; c64 is complex BPSK),
    /// arrays (npy, mat) or two's complement words (memh, memb). Points (cf32, ci16) are for
    /// ppdu decode. The rest are hard bits
    /// [default: what the file's header or name says, or llr]
    #[arg(long, value_name = "FORMAT")]
    from: Option<SoftFormat>,
    /// Each LLR is a two's complement word of this many bits [default for memh: 8]
    #[arg(long, value_name = "W", value_parser = RangedU64ValueParser::<usize>::new().range(2..=64))]
    llr_bits: Option<usize>,
    /// The column of a table with a header, or the variable of a .mat file, that holds the LLRs
    #[arg(long, value_name = "NAME")]
    column: Option<String>,
    /// The value that stands for an LLR of 1, or auto for any scale
    /// [default: 4 for i8 and for words of 6 to 8 bits, and auto for the rest]
    #[arg(long, value_name = "VALUE", default_value = "default", hide_default_value = true)]
    pub(crate) llr_units: LlrUnits,
    /// Take the values for LLRs even if they look like unsigned words or hard bits, as those of
    /// an all-zero codeword may
    #[arg(long)]
    trust_llrs: bool,
    /// Which bit a positive LLR stands for
    #[arg(long, value_name = "SIGN", default_value = "positive-is-zero")]
    pub(crate) llr_sign: LlrSign,
    /// Which end of each byte comes first, in hex and bin
    #[arg(long, value_name = "ORDER", default_value = "msb")]
    pub(crate) bit_order: BitOrderArg,
}

impl SoftInputArgs {
    /// Opens codewords of `n` LLRs, or without an `n` a packet's stream.
    pub(crate) fn open(&self, n: Option<usize>) -> Result<SoftInput> {
        let input = self.input.examine()?;
        match self.values(&input, n) {
            Values::Soft(format) => self.open_llrs(input, format, n),
            Values::Hard(format) => self.open_bits(input, format, n),
            Values::Points => bail!(
                "points need a packet's mode, so they are for ppdu decode: \
                 for complex BPSK, use --from c64"
            ),
        }
    }

    /// The format, if the input is constellation points.
    pub(crate) fn point_format(&self) -> Result<Option<PointFormat>> {
        let format = match self.from {
            Some(SoftFormat::Cf32) => PointFormat::Cf32,
            Some(SoftFormat::Ci16) => PointFormat::Ci16,
            None if self.input.has_extension(&["cf32"]) => PointFormat::Cf32,
            None if self.input.has_extension(&["ci16"]) => PointFormat::Ci16,
            _ => return Ok(None),
        };
        self.refuse_llr_options("points")?;
        Ok(Some(format))
    }

    fn refuse_llr_options(&self, values: &str) -> Result<()> {
        for (option, is_given) in [
            ("--llr-sign", self.llr_sign == LlrSign::PositiveIsOne),
            ("--llr-bits", self.llr_bits.is_some()),
            ("--llr-units", self.llr_units != LlrUnits::default()),
            ("--column", self.column.is_some()),
            ("--trust-llrs", self.trust_llrs),
        ] {
            ensure!(!is_given, "{option} is for LLRs, not for {values}");
        }
        Ok(())
    }

    fn values(&self, input: &Input<'_>, n: Option<usize>) -> Values {
        let has_word_bits = self.input.word_bits.is_some();
        let are_words_bits = has_word_bits || self.llr_bits.is_none() && input.is_memory_of_bits(n);
        let soft = |format| Values::Soft(Some(format));
        match self.from {
            None if input.content() == Content::Unpacked && input.extension() == "u8" => {
                Values::Hard(BitInputArg::Unpacked)
            }
            None if are_words_bits => Values::Hard(BitInputArg::Hex),
            None => Values::Soft(None),
            Some(SoftFormat::Llr) => soft(LlrFormat::Text),
            Some(SoftFormat::F32) => soft(LlrFormat::F32),
            Some(SoftFormat::F64) => soft(LlrFormat::F64),
            Some(SoftFormat::C64) => soft(LlrFormat::C64),
            Some(SoftFormat::I8) => soft(LlrFormat::I8),
            Some(SoftFormat::I16) => soft(LlrFormat::I16),
            Some(SoftFormat::Npy) => soft(LlrFormat::Npy),
            Some(SoftFormat::Mat) => soft(LlrFormat::Mat),
            Some(SoftFormat::Memh) if are_words_bits => Values::Hard(BitInputArg::Memh),
            Some(SoftFormat::Memb) if are_words_bits => Values::Hard(BitInputArg::Memb),
            Some(SoftFormat::Memh) => soft(LlrFormat::Memory(MemoryFormat::Memh)),
            Some(SoftFormat::Memb) => soft(LlrFormat::Memory(MemoryFormat::Memb)),
            Some(SoftFormat::Hex) => Values::Hard(BitInputArg::Hex),
            Some(SoftFormat::Bits) => Values::Hard(BitInputArg::Bits),
            Some(SoftFormat::Bin) => Values::Hard(BitInputArg::Bin),
            Some(SoftFormat::Unpacked) => Values::Hard(BitInputArg::Unpacked),
            Some(SoftFormat::Cf32 | SoftFormat::Ci16) => Values::Points,
        }
    }

    fn open_llrs(
        &self,
        input: Input<'static>,
        format: Option<LlrFormat>,
        n: Option<usize>,
    ) -> Result<SoftInput> {
        ensure!(self.input.word_bits.is_none(), "--word-bits is for hard bits: use --llr-bits");
        let column = self.column.clone();
        let options = LlrOptions { format, n, word_bits: self.llr_bits, column };
        let reader = LlrReader::open(input, options).with_context(|| self.input.name())?;
        let stream = LlrStream {
            reader,
            sign: self.llr_sign,
            units: self.llr_units,
            is_checked: self.trust_llrs,
        };
        Ok(SoftInput::Llrs(Box::new(stream)))
    }

    fn open_bits(
        &self,
        input: Input<'static>,
        format: BitInputArg,
        n: Option<usize>,
    ) -> Result<SoftInput> {
        self.refuse_llr_options("hard bits")?;
        let order = self.bit_order.into();
        let rows = Rows::new(&self.input, input, Some(format), order, n.unwrap_or(8))?;
        Ok(SoftInput::Hard { rows: Box::new(rows), is_packet: n.is_none() })
    }
}

pub(crate) enum SoftInput {
    Llrs(Box<LlrStream>),
    Hard { rows: Box<Rows>, is_packet: bool },
}

impl SoftInput {
    /// Reads `count` LLRs, which is whole codewords or whole bytes, or all that are left. Before a
    /// fault come the codewords that were good, and the next call fails.
    pub(crate) fn read(&mut self, count: usize, chunk: &mut Chunk) -> Result<()> {
        match (self, &mut *chunk) {
            (Self::Llrs(stream), Chunk::Llrs(buffer)) => stream.read(count, buffer),
            (Self::Llrs(_), Chunk::Hard(_)) => bail!("the input changed from bits to LLRs"),
            (Self::Hard { rows, is_packet }, _) => {
                *chunk = Chunk::Hard(rows.read(count / rows.length)?);
                if *is_packet { rows.check_no_fault() } else { Ok(()) }
            }
        }
    }

    /// Whether it is hard bits, of which zeros fill the last byte.
    pub(crate) fn has_whole_bytes(&self) -> bool {
        matches!(self, Self::Hard { rows, .. } if rows.has_whole_bytes())
    }
}

pub(crate) struct LlrStream {
    reader: LlrReader<'static>,
    sign: LlrSign,
    units: LlrUnits,
    is_checked: bool,
}

impl LlrStream {
    fn read(&mut self, count: usize, buffer: &mut LlrBuffer) -> Result<()> {
        self.reader.read(count, buffer)?;
        if !self.is_checked {
            self.is_checked = true;
            if let Some(hint) = self.reader.check_are_llrs(buffer)? {
                note!("hint: {hint}");
            }
        }
        if let Some(floats) = self.units.convert(buffer.llrs()) {
            *buffer = floats.into();
        }
        if self.sign == LlrSign::PositiveIsOne {
            buffer.negate();
        }
        Ok(())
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
}

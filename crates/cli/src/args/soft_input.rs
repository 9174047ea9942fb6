//! The options of a decoder's input, which is LLRs, hard bits or a packet's points.

use std::fs::File;
use std::io::BufReader;

use anyhow::{Context, Result, bail, ensure};
use clap::builder::RangedU64ValueParser;
use clap::{Args, ValueEnum};
use wifi_ldpc_formats::detect::{Content, Input};
use wifi_ldpc_formats::llrs::LlrReader;
use wifi_ldpc_formats::memory::MemoryFormat;
use wifi_ldpc_formats::numbers::{Element, Format, Numbers, Options, Subject};
use wifi_ldpc_spec::LlrUnits;

use super::input::extension_of;
use super::soft_stream::{Reader, SoftInput};
use super::{BitInputArg, BitOrderArg, InputArgs, LlrSign, Rows, sigmf};

/// What a pipe holds, and so the most that one read of it gives.
const PIPE_BYTES: usize = 1 << 16;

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
    Cf64,
    Ci16,
}

/// What an input holds, and in which format, unless the file is to say.
enum Values {
    Soft(Option<Format>),
    Hard(BitInputArg),
    Points(Element),
}

pub(crate) enum PacketInput {
    Soft(SoftInput),
    Points(Numbers<'static>),
}

#[derive(Args)]
pub(crate) struct SoftInputArgs {
    #[command(flatten)]
    pub(crate) input: InputArgs,
    /// The input's format. LLRs are text (llr), raw numbers (f32 to i16; c64 is complex BPSK),
    /// arrays (npy, mat) or two's complement words (memh, memb). Points (cf32, cf64, ci16) are
    /// for ppdu decode. The rest are hard bits
    /// [default: what the file's header or name says, or llr]
    #[arg(long, value_name = "FORMAT")]
    from: Option<SoftFormat>,
    /// Each LLR is a two's complement word of this many bits [default for memh: 8]
    #[arg(long, value_name = "W", value_parser = RangedU64ValueParser::<usize>::new().range(2..=64))]
    llr_bits: Option<usize>,
    /// The name or the number of a table's column to read, or the name of a .mat file's variable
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
    /// Opens codewords of `n` LLRs, which will be read `capacity` LLRs at a time.
    pub(crate) fn open_codewords(&self, n: usize, capacity: usize) -> Result<SoftInput> {
        let may_pause = self.input.may_pause();
        // To tell the format, a pipe is not made to give more than one codeword.
        let codeword_bytes = match self.from {
            Some(SoftFormat::Hex | SoftFormat::Bin) => n / 8,
            _ => n,
        };
        let input = self.examine(may_pause.then_some(codeword_bytes.max(64)))?;
        let input = match self.values(&input, Some(n))? {
            Values::Soft(format) => {
                self.open_llrs(self.numbers(input, Subject::Llrs, format, Some(n))?)?
            }
            Values::Hard(format) => self.open_bits(input, format, Some(n))?,
            Values::Points(_) => bail!(
                "points need a packet's mode, so they are for ppdu decode: \
                 for complex BPSK, use --from c64"
            ),
        };
        if may_pause { input.into_batches(n, capacity) } else { Ok(input) }
    }

    /// Opens a packet that has this many `points`. Real numbers of some shape are the I and Q of
    /// those points if `are_pairs` says so.
    pub(crate) fn open_packet(
        &self,
        points: usize,
        are_pairs: impl Fn(&[usize]) -> bool,
    ) -> Result<PacketInput> {
        let input = self.examine(None)?;
        let numbers = match self.values(&input, None)? {
            Values::Hard(format) => {
                return self.open_bits(input, format, None).map(PacketInput::Soft);
            }
            Values::Points(element) => {
                self.numbers(input, Subject::Points, Some(Format::Raw(element)), None)?
            }
            Values::Soft(format) => {
                let mut numbers = self.numbers(input, Subject::Packet, format, None)?;
                numbers.look_ahead(2 * points);
                let are_points = match numbers.is_complex() {
                    // Raw complex numbers that were not called points are LLRs of BPSK.
                    true => !matches!(numbers.format(), Format::Raw(_)),
                    false => numbers.shape().is_some_and(|shape| are_pairs(&shape)),
                };
                if !are_points {
                    return self.open_llrs(numbers).map(PacketInput::Soft);
                }
                numbers
            }
        };
        self.refuse_llr_options("points")?;
        Ok(PacketInput::Points(numbers))
    }

    /// Either file of a SigMF recording stands for its samples. A pipe is looked at once it has
    /// given `enough` bytes.
    fn examine(&self, enough: Option<usize>) -> Result<Input<'static>> {
        let path = self.input.file();
        let input = match path.filter(|_| self.input.has_extension(&["sigmf-meta"])) {
            Some(metadata) => {
                let data = metadata.with_extension("sigmf-data");
                let file = File::open(&data);
                Input::new(file.with_context(|| format!("cannot read {}", data.display()))?, path)
            }
            None => match enough {
                None => Input::new(self.input.open()?, path),
                Some(enough) => {
                    let pipe = BufReader::with_capacity(PIPE_BYTES, self.input.open()?);
                    Input::of_pipe(pipe, path, enough)
                }
            },
        };
        input.with_context(|| self.input.name())
    }

    fn refuse_llr_options(&self, values: &str) -> Result<()> {
        for (option, is_given) in [
            ("--llr-sign", self.llr_sign == LlrSign::PositiveIsOne),
            ("--llr-bits", self.llr_bits.is_some()),
            ("--llr-units", self.llr_units != LlrUnits::default()),
            ("--trust-llrs", self.trust_llrs),
        ] {
            ensure!(!is_given, "{option} is for LLRs, not for {values}");
        }
        Ok(())
    }

    fn values(&self, input: &Input<'_>, n: Option<usize>) -> Result<Values> {
        let has_word_bits = self.input.word_bits.is_some();
        let are_words_bits = has_word_bits || self.llr_bits.is_none() && input.is_memory_of_bits(n);
        let soft = |format| Values::Soft(Some(format));
        Ok(match self.from {
            None if input.content() == Content::Unpacked && input.extension() == "u8" => {
                Values::Hard(BitInputArg::Unpacked)
            }
            None if are_words_bits => Values::Hard(BitInputArg::Hex),
            None => match self.element_by_name()? {
                Some(element) if element.is_complex => Values::Points(element),
                element => Values::Soft(element.map(Format::Raw)),
            },
            Some(SoftFormat::Llr) => soft(Format::Text),
            Some(SoftFormat::F32) => soft(Format::Raw(Element::F32)),
            Some(SoftFormat::F64) => soft(Format::Raw(Element::F64)),
            Some(SoftFormat::C64) => soft(Format::Raw(Element::F32.complex())),
            Some(SoftFormat::I8) => soft(Format::Raw(Element::I8)),
            Some(SoftFormat::I16) => soft(Format::Raw(Element::I16)),
            Some(SoftFormat::Npy) => soft(Format::Npy),
            Some(SoftFormat::Mat) => soft(Format::Mat),
            Some(SoftFormat::Memh) if are_words_bits => Values::Hard(BitInputArg::Memh),
            Some(SoftFormat::Memb) if are_words_bits => Values::Hard(BitInputArg::Memb),
            Some(SoftFormat::Memh) => soft(Format::Memory(MemoryFormat::Memh)),
            Some(SoftFormat::Memb) => soft(Format::Memory(MemoryFormat::Memb)),
            Some(SoftFormat::Hex) => Values::Hard(BitInputArg::Hex),
            Some(SoftFormat::Bits) => Values::Hard(BitInputArg::Bits),
            Some(SoftFormat::Bin) => Values::Hard(BitInputArg::Bin),
            Some(SoftFormat::Unpacked) => Values::Hard(BitInputArg::Unpacked),
            Some(SoftFormat::Cf32) => Values::Points(Element::F32.complex()),
            Some(SoftFormat::Cf64) => Values::Points(Element::F64.complex()),
            Some(SoftFormat::Ci16) => Values::Points(Element::I16.complex()),
        })
    }

    /// The type of raw samples that the file's name says, as radio programs spell it.
    fn element_by_name(&self) -> Result<Option<Element>> {
        let Some(path) = self.input.file() else { return Ok(None) };
        Ok(match extension_of(Some(path)).as_str() {
            "cf32" | "fc32" | "cfile" => Some(Element::F32.complex()),
            "cf64" | "fc64" => Some(Element::F64.complex()),
            "ci16" | "sc16" | "cs16" => Some(Element::I16.complex()),
            "sigmf-data" | "sigmf-meta" => sigmf::element(path)?,
            "sigmf" => bail!("{}: unpack this SigMF archive with tar", path.display()),
            _ => None,
        })
    }

    fn numbers(
        &self,
        input: Input<'static>,
        subject: Subject,
        format: Option<Format>,
        n: Option<usize>,
    ) -> Result<Numbers<'static>> {
        ensure!(self.input.word_bits.is_none(), "--word-bits is for hard bits: use --llr-bits");
        let column = self.column.clone();
        let options = Options { subject, format, n, word_bits: self.llr_bits, column };
        Numbers::open(input, options).with_context(|| self.input.name())
    }

    fn open_llrs(&self, numbers: Numbers<'static>) -> Result<SoftInput> {
        let unchecked = (!self.trust_llrs).then_some(numbers.format());
        let reader = LlrReader::new(numbers).with_context(|| self.input.name())?;
        let reader = Reader::Llrs(Box::new(reader));
        Ok(SoftInput { reader, sign: self.llr_sign, units: self.llr_units, unchecked })
    }

    fn open_bits(
        &self,
        input: Input<'static>,
        format: BitInputArg,
        n: Option<usize>,
    ) -> Result<SoftInput> {
        self.refuse_llr_options("hard bits")?;
        ensure!(self.column.is_none(), "--column is for LLRs, not for hard bits");
        let order = self.bit_order.into();
        let rows = Rows::new(&self.input, input, Some(format), order, n.unwrap_or(8))?;
        let reader = Reader::Hard { rows: Box::new(rows), is_packet: n.is_none() };
        Ok(SoftInput { reader, sign: self.llr_sign, units: self.llr_units, unchecked: None })
    }
}

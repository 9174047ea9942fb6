//! `wifi-ldpc encode`

use anyhow::{Context, Result, bail, ensure};
use clap::Args;
use wifi_ldpc::{BitBuffer, Bits};
use wifi_ldpc_formats::bits::{BitReader, packed, write_line};
use wifi_ldpc_spec::AnyCode;

use crate::Status;
use crate::args::{
    BIT_INPUT_HELP, BitFormatArg, BitInputArg, BitOrderArg, CodeArgs, InputArgs, OutputArgs,
    note_doubt, open_bits,
};
use crate::output::Output;

#[derive(Args)]
#[command(after_help = "\
Examples:
  wifi-ldpc encode -n 648 -r 1/2 --parity deadbeef
  wifi-ldpc encode -n 1296 -r 2/3 --from bin --split -i photo.jpg -o codewords.hex

The whole input is one payload, however it is wrapped. One that is shorter than k is padded with
zeros. Hex may be pasted from C, Verilog, xxd, hexdump -C or Wireshark, or be a memory file.")]
pub(crate) struct Encode {
    #[command(flatten)]
    code: CodeArgs,
    /// Print only the parity bits
    #[arg(long)]
    parity: bool,
    /// Take each line as a payload
    #[arg(long)]
    lines: bool,
    /// Cut a long payload into blocks of k bits
    #[arg(long)]
    split: bool,
    #[command(flatten)]
    input: InputArgs,
    #[arg(long, value_name = "FORMAT", help = BIT_INPUT_HELP)]
    from: Option<BitInputArg>,
    /// The output's format [default: hex]
    #[arg(long, value_name = "FORMAT")]
    to: Option<BitFormatArg>,
    /// Which end of each byte comes first, in hex and bin
    #[arg(long, value_name = "ORDER", default_value = "msb")]
    bit_order: BitOrderArg,
    #[command(flatten)]
    output: OutputArgs,
}

/// Encodes and prints payloads, and counts them.
struct Printer<'a> {
    args: &'a Encode,
    code: AnyCode,
    to: BitFormatArg,
    k: usize,
    parity_positions: Vec<usize>,
    output: Output,
    count: usize,
    /// How many were shorter than k.
    short_count: usize,
    last_short_length: usize,
}

impl Encode {
    pub(crate) fn run(&self) -> Result<Status> {
        let code = self.code.code()?;
        let (k, information) = (code.k()?, code.information_positions()?);
        if information.last() != Some(&(k - 1)) {
            note!("note: this matrix cannot have all its information bits first: see matrix info");
        }
        let parity_positions = code.parity_positions()?;
        let mut reader = open_bits(&self.input, self.from, self.bit_order.into(), k)?;
        let mut printer = Printer {
            args: self,
            code,
            to: self.output.format(self.to, BitFormatArg::Hex)?,
            k,
            parity_positions,
            output: self.output.create()?,
            count: 0,
            short_count: 0,
            last_short_length: 0,
        };
        if self.lines { printer.each_line(&mut reader) } else { printer.whole(&mut reader) }?;
        note_doubt(&reader);

        ensure!(printer.count > 0, "{}: there is no payload in it", self.input.name());
        match (printer.short_count, printer.last_short_length) {
            (0, _) => {}
            (1, length) => {
                note!("note: a payload of {length} bits was padded with zeros to k = {k}")
            }
            (count, _) => note!("note: {count} payloads were padded with zeros to k = {k}"),
        }
        printer.output.commit().map(|()| Status::Success)
    }
}

impl Printer<'_> {
    fn whole(&mut self, reader: &mut BitReader<'_>) -> Result<()> {
        let mut bits = self.read_blocks(reader)?;
        let hint = reader.binary_digits() == Some(self.k);
        while self.args.split && bits.len() == 8 * self.k {
            bits.chunks(self.k).try_for_each(|block| self.print(block))?;
            bits = self.read_blocks(reader)?;
        }
        self.payload(&bits, hint, &self.args.input.name())
    }

    /// Eight blocks, which are whole bytes, and enough to see k bits that were read as hex. With
    /// `--split`, the whole blocks before a fault are still printed.
    fn read_blocks(&mut self, reader: &mut BitReader<'_>) -> Result<BitBuffer> {
        let bits = reader.read(8 * self.k);
        if bits.is_err() && self.args.split {
            let good = reader.read(usize::MAX).unwrap_or_default();
            good.chunks_exact(self.k).try_for_each(|block| self.print(block))?;
        }
        bits.with_context(|| self.args.input.name())
    }

    fn each_line(&mut self, reader: &mut BitReader<'_>) -> Result<()> {
        let name = self.args.input.name();
        loop {
            let next = if reader.has_lines() {
                reader.read_line()
            } else {
                let length =
                    if reader.has_whole_bytes() { self.k.next_multiple_of(8) } else { self.k };
                reader.read(length).map(|bits| (!bits.is_empty()).then_some((self.count + 1, bits)))
            };
            let Some((line, bits)) = next.with_context(|| name.clone())? else { return Ok(()) };
            self.payload(
                &bits,
                reader.binary_digits() == Some(self.k),
                &format!("{name}: line {line}"),
            )?;
        }
    }

    fn payload(&mut self, mut bits: &Bits, looks_like_bits: bool, origin: &str) -> Result<()> {
        let k = self.k;
        let blocks_end = if self.args.split { bits.len() / k * k } else { k };
        if blocks_end > 0
            && bits.len() > blocks_end
            && bits.len() <= blocks_end.next_multiple_of(8)
            && bits[blocks_end..].not_any()
        {
            bits = &bits[..blocks_end];
        }
        let hint = format!("it is {k} digits that are all 0 or 1, so you may want --from bits");
        match (bits.len() > k && !self.args.split, looks_like_bits) {
            (true, true) => bail!(
                "{origin}: the payload is longer than k = {k} bits; {hint}, or else --split or ppdu encode"
            ),
            (true, false) => bail!(
                "{origin}: the payload is longer than k = {k} bits: cut it into blocks with --split, or send it as a packet with ppdu encode"
            ),
            (false, true) if self.count == 0 => note!("hint: {origin}: {hint}"),
            _ => {}
        }
        bits.chunks(k).try_for_each(|block| self.print(block))
    }

    fn print(&mut self, payload: &Bits) -> Result<()> {
        self.count += 1;
        if payload.len() < self.k {
            self.short_count += 1;
            self.last_short_length = payload.len();
        }
        let mut codeword = BitBuffer::repeat(false, self.code.n());
        let mut bytes = packed(payload);
        bytes.resize(self.k.div_ceil(8), 0);
        self.code.encode_batch(&bytes, codeword.as_raw_mut_slice())?;
        if self.args.parity {
            codeword = self.parity_positions.iter().map(|&bit| codeword[bit]).collect();
        }
        Ok(write_line(&mut self.output, &codeword, self.to.into(), self.args.bit_order.into())?)
    }
}

//! `wifi-ldpc channel`

use anyhow::{Context, Result, ensure};
use clap::Args;
use wifi_ldpc_formats::bits::packed;
use wifi_ldpc_formats::llrs::LlrWriter;
use wifi_ldpc_sim::{Channel, ChannelKind, Modulation, seeded};

use super::not_whole_codewords;
use crate::Status;
use crate::args::{
    BIT_INPUT_HELP, BitInputArg, BitOrderArg, CodeArgs, InputArgs, LlrFormatArg, LlrSign,
    OutputArgs, Rows,
};

/// The most coded bits of a packet, which is held whole.
const MAX_PACKET_BITS: usize = 1 << 25;

#[derive(Args)]
#[command(after_help = "\
Examples:
  wifi-ldpc encode -n 648 -r 1/2 deadbeef | wifi-ldpc channel -n 648 -r 1/2 --ebn0 2.5 --seed 1
  wifi-ldpc ppdu encode --mcs 4 --to bits 0123 | wifi-ldpc channel -r 3/4 --from bits --ebn0 5

With -r and no -n, the input is one packet of any length at that rate.")]
pub(crate) struct AddNoise {
    #[command(flatten)]
    code: CodeArgs,
    /// The energy of an information bit over the noise density
    #[arg(long, value_name = "DB", allow_negative_numbers = true)]
    ebn0: f64,
    /// The same seed gives the same noise
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// bpsk, qpsk, 16qam, 64qam, 256qam, 1024qam or 4096qam
    #[arg(long, default_value = "bpsk")]
    modulation: Modulation,
    /// awgn, rayleigh or bsc
    #[arg(long, default_value = "awgn")]
    channel: ChannelKind,
    #[command(flatten)]
    input: InputArgs,
    #[arg(long, value_name = "FORMAT", help = BIT_INPUT_HELP)]
    from: Option<BitInputArg>,
    /// Which end of each byte comes first, in hex and bin
    #[arg(long, value_name = "ORDER", default_value = "msb")]
    bit_order: BitOrderArg,
    /// The output's format: text, raw floats, raw i8 (4 units to 1) or NumPy
    /// [default: what -o's name says, or llr]
    #[arg(long, value_name = "FORMAT")]
    to: Option<LlrFormatArg>,
    /// Which bit a positive LLR stands for
    #[arg(long, value_name = "SIGN", default_value = "positive-is-zero")]
    llr_sign: LlrSign,
    #[command(flatten)]
    output: OutputArgs,
}

impl AddNoise {
    pub(crate) fn run(&self) -> Result<Status> {
        let (n, rate) = match (self.code.n, self.code.rate) {
            (None, Some(rate)) => (None, rate.numerator() as f64 / rate.denominator() as f64),
            _ => self
                .code
                .code()
                .and_then(|code| Ok((Some(code.n()), code.k()? as f64 / code.n() as f64)))?,
        };
        let mut channel = Channel::new(self.modulation, self.channel, self.ebn0, rate)?;
        let mut rows = Rows::open(
            &self.input,
            self.from,
            self.bit_order.into(),
            n.unwrap_or(MAX_PACKET_BITS),
        )?;
        let to = self.output.format(self.to, LlrFormatArg::Llr)?;
        let mut output = self.output.create()?;
        let mut writer = LlrWriter::new(to.into())?;
        let sent =
            self.send_all(&mut rows, n, &mut channel, |llrs| writer.write_row(&mut output, llrs));
        // A NumPy file is written only at the end, and must get the codewords before a fault too.
        if sent.is_ok() || writer.has_rows() {
            writer.finish(&mut output)?;
        }
        sent?;
        output.commit().map(|()| Status::Success)
    }

    /// Sends each codeword of `n` bits, or without an `n` one packet.
    fn send_all(
        &self,
        rows: &mut Rows,
        n: Option<usize>,
        channel: &mut Channel,
        mut write_row: impl FnMut(&[f32]) -> std::io::Result<()>,
    ) -> Result<()> {
        let (mut llrs, mut total) = (Vec::new(), 0);
        for index in 0.. {
            let bits = rows.read(1).with_context(|| self.input.name())?;
            total += bits.len();
            match n {
                _ if bits.is_empty() && index > 0 => break,
                Some(n) if bits.len() < n => {
                    return Err(not_whole_codewords(total, n, "bits").context(self.input.name()));
                }
                Some(_) => {}
                None => ensure!(
                    (1..MAX_PACKET_BITS).contains(&total),
                    "{}: expected a packet of 1 to {MAX_PACKET_BITS} bits",
                    self.input.name()
                ),
            }
            llrs.resize(bits.len(), 0.0);
            channel.transmit(&packed(&bits), &mut seeded(&[self.seed, index]), &mut llrs);
            if self.llr_sign == LlrSign::PositiveIsOne {
                llrs.iter_mut().for_each(|llr| *llr = -*llr);
            }
            write_row(&llrs)?;
        }
        Ok(())
    }
}

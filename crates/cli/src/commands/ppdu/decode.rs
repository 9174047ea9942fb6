//! `wifi-ldpc ppdu decode`

use std::io::Write;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use clap::Args;
use wifi_ldpc::ppdu::{self, Plan};
use wifi_ldpc::{Bits, Received, symbols};
use wifi_ldpc_formats::bits::{BitOrder, write_line};
use wifi_ldpc_formats::numbers::Numbers;
use wifi_ldpc_formats::pcap;
use wifi_ldpc_spec::{Algorithm, AnyCode, WifiDecoder};

use super::PlanArgs;
use super::formats::{BitsOr, FrameFormat};
use super::points::{PointBuffer, ScaleArgs, point_count, read_weight_file};
use super::verdict::{self, Hints};
use crate::Status;
use crate::args::{
    BitFormatArg, Chunk, DecoderArgs, LlrSign, OutputArgs, PacketInput, SoftInput, SoftInputArgs,
    algorithm_help,
};

type OutputFormat = BitsOr<BitFormatArg, FrameFormat>;

/// LLRs read at a time. A packet at a tie, whose layout is told by its length, is far shorter,
/// and only a packet that fits can be decoded again with the opposite sign.
const CHUNK: usize = 1 << 20;

/// Turn a packet's LLRs, hard bits or constellation points into its PSDU or its frames
#[derive(Args)]
#[command(after_help = "\
Examples:
  wifi-ldpc ppdu decode --mcs 4 --bandwidth 20 --length 100 --from f32 -i llrs.f32 --fcs
  wifi-ldpc ppdu decode --format he --mcs 7 --ru 242 --symbols 5 --padding-factor 2 -i llrs.txt
  wifi-ldpc ppdu decode --format he --mcs 7 --length 4134 --from cf32 -i points.cf32 --to pcap

Leave the post-FEC padding of HE and EHT out of LLRs and bits. Points are whole symbols at a mean
power of 1. Raw pairs (cf32, cf64, ci16, SigMF) are in the order symbol, stream and data tone. A
.npy, a .mat or a text table may have those axes in any order.")]
pub(crate) struct Receive {
    #[command(flatten)]
    input: SoftInputArgs,
    #[command(flatten)]
    scale: ScaleArgs,
    /// Numbers in proportion to the points' signal-to-noise ratios, as text, .npy, .mat or raw f32:
    /// one for each stream and tone, or one for each point. Zero erases a point
    #[arg(long, value_name = "FILE")]
    weights: Option<PathBuf>,
    /// The output's format: the PSDU, whose octets as bits are LSB first, or with pcap its frames
    /// [default: what -o's name says, or hex]
    #[arg(long, value_name = "FORMAT", value_parser = OutputFormat::parser())]
    to: Option<OutputFormat>,
    /// When the packet arrived, for a pcap file: seconds from 1970, or from any other start
    #[arg(long, value_name = "SECONDS", value_parser = parse_timestamp)]
    timestamp: Option<Duration>,
    /// Fail unless the PSDU ends with a valid frame check sequence, or is an A-MPDU whose frames do
    #[arg(long)]
    fcs: bool,
    /// One JSON object, with how each codeword and each frame went
    #[arg(long, conflicts_with = "to")]
    json: bool,
    #[command(flatten)]
    output: OutputArgs,
    #[arg(long, value_name = "NAME", help = algorithm_help("The decoder"))]
    algorithm: Option<Algorithm>,
    #[command(flatten)]
    decoder: DecoderArgs,
    #[command(flatten)]
    plan: PlanArgs,
}

fn parse_timestamp(text: &str) -> Result<Duration> {
    let seconds: f64 = text.parse()?;
    ensure!((0.0..f64::from(u32::MAX)).contains(&seconds), "expected 0 to {} seconds", u32::MAX);
    Ok(Duration::from_micros((seconds * 1e6).round() as u64))
}

impl Receive {
    pub(crate) fn run(&self) -> Result<Status> {
        let plan = self.plan.plan(None)?;
        let format = plan.mode().format();
        let spec = self.decoder.spec(self.algorithm, &AnyCode::from(plan.code()))?;
        let spec = self.input.llr_units.decoder(spec);
        let decoder = WifiDecoder::new(plan.code(), &spec, self.decoder.backend())?;
        let hex = BitsOr::Bits(BitFormatArg::Hex);
        let to = if self.json { hex } else { self.output.format(self.to, hex)? };
        ensure!(self.timestamp.is_none() || to.other().is_some(), "--timestamp is for --to pcap");
        let (received, hints) = match self.open(&plan)? {
            PacketInput::Points(numbers) => self.receive_points(decoder, &plan, numbers)?,
            PacketInput::Soft(input) => self.receive_llrs(decoder, plan, input)?,
        };

        let mut output = self.output.create()?;
        match to {
            _ if self.json => writeln!(output, "{}", verdict::to_json(&received, format))?,
            BitsOr::Other(FrameFormat::Pcap) => {
                let preamble = self.plan.preamble()?;
                let packet =
                    pcap::Packet { plan: &plan, preamble: preamble.as_ref(), time: self.timestamp };
                pcap::Writer::new(&mut output)?.write_packet(&packet, received.frames())?;
            }
            BitsOr::Bits(to) => {
                write_line(
                    &mut output,
                    Bits::from_slice(received.psdu()),
                    to.into(),
                    BitOrder::Lsb,
                )?;
            }
        }
        output.commit()?;

        verdict::explain(&received, &hints, self.fcs || to.other().is_some());
        let fails_fcs = self.fcs && !received.verdict().is_intact();
        Ok(Status::success_if(received.is_success() && !fails_fcs))
    }

    /// Real numbers are points if they have an axis for I and Q, and are not as many as the LLRs.
    /// Weights leave no doubt.
    fn open(&self, plan: &Plan) -> Result<PacketInput> {
        let points = point_count(plan).unwrap_or(0);
        self.input.open_packet(points, |shape| {
            let count = shape.iter().product();
            let may_be_llrs =
                plan.for_coded_bits(count).n_avbits() == count || plan.n_avbits() == count;
            count == 2 * points && (self.weights.is_some() || shape.contains(&2) && !may_be_llrs)
        })
    }

    fn receive_points(
        &self,
        decoder: WifiDecoder,
        plan: &Plan,
        numbers: Numbers<'_>,
    ) -> Result<(Received, Hints)> {
        let weights =
            self.weights.as_deref().map(|path| read_weight_file(path, plan)).transpose()?;
        let buffer = PointBuffer::read(numbers, plan, &self.scale)
            .with_context(|| self.input.input.name())?;
        let (points, weights) = (buffer.points(), weights.as_deref());
        let mut received = Received::from_points(decoder, plan, points, weights)
            .map_err(|error| self.blame(error))?;
        // If the first codeword converged, the library has already gone by its SERVICE field.
        if received.outcomes().first().is_some_and(|first| !first.converged) {
            received.check_sign_of_points(points, weights)?;
        }
        let for_sign = "negate the points: their phase is off by 180 degrees";
        Ok((received, Hints { for_sign, for_total_failure: buffer.hint() }))
    }

    /// Puts the name of the file at fault before an error.
    fn blame(&self, error: symbols::SymbolError) -> anyhow::Error {
        use symbols::SymbolError::{PacketWeightCount, Weight};
        let name = match (&error, &self.weights) {
            (PacketWeightCount { .. } | Weight { .. }, Some(path)) => path.display().to_string(),
            _ => self.input.input.name(),
        };
        anyhow::Error::new(error).context(name)
    }

    fn receive_llrs(
        &self,
        decoder: WifiDecoder,
        mut plan: Plan,
        mut input: SoftInput,
    ) -> Result<(Received, Hints)> {
        ensure!(self.weights.is_none(), "--weights is for points, as with --from cf32");
        let name = || self.input.input.name();
        self.scale.scale(false)?;
        // A packet is scrambled, so its bits are never all alike.
        let is_data = &|_: &[f32]| true;
        let mut chunk = Chunk::default();
        input.read(CHUNK, &mut chunk, is_data).with_context(name)?;
        if self.plan.packet.extra.is_none() {
            plan = plan.for_coded_bits(chunk.llrs().len());
        }

        let expected = plan.n_avbits();
        let mut receiver = ppdu::Receiver::new(decoder);
        let mut psdu = vec![0; plan.psdu_length()];
        let mut outcomes = Vec::new();
        let mut total = 0;
        receiver.start(&plan);
        loop {
            let is_last = chunk.llrs().len() < CHUNK;
            if input.has_whole_bytes() {
                drop_last_bytes_padding(&mut chunk, expected.saturating_sub(total));
            }
            total += chunk.llrs().len();
            check_llr_count(&plan, total, is_last).with_context(name)?;
            let deliver = |codeword: ppdu::DecodedCodeword<'_>| {
                codeword.copy_to(&mut psdu);
                outcomes.push(codeword.outcome);
            };
            receiver.push(chunk.llrs(), deliver).with_context(name)?;
            if is_last {
                break;
            }
            input.read(CHUNK, &mut chunk, is_data).with_context(name)?;
        }
        let mut received = Received::new(&plan, receiver.finish()?, psdu, outcomes);
        let is_all_at_hand = chunk.llrs().len() == expected;
        if is_all_at_hand && (!received.is_success() || received.report().service != 0) {
            received.check_sign_of_llrs(chunk.llrs())?;
        }
        let for_sign = match (&chunk, self.input.llr_sign) {
            (Chunk::Hard(_), _) => "invert the bits",
            (_, LlrSign::PositiveIsZero) => "try --llr-sign positive-is-one",
            (_, LlrSign::PositiveIsOne) => "try --llr-sign positive-is-zero",
        };
        let mut for_total_failure =
            String::from("if the signal was good, check the mode and --llr-sign");
        if point_count(&plan).is_ok_and(|points| 2 * points == expected) {
            for_total_failure += ", and if these are the I and Q of points, use --from cf32";
        }
        Ok((received, Hints { for_sign, for_total_failure }))
    }
}

/// Takes off the zeros that fill the last byte of hard bits, of which the packet has `left` to come.
fn drop_last_bytes_padding(chunk: &mut Chunk, left: usize) {
    if let Chunk::Hard(bits) = chunk
        && (left..=left.next_multiple_of(8)).contains(&bits.len())
        && bits[left..].not_any()
    {
        bits.truncate(left);
    }
}

/// Checks the `total` so far, which is all there are if it `is_last`.
fn check_llr_count(plan: &Plan, total: usize, is_last: bool) -> Result<()> {
    let expected = plan.n_avbits();
    ensure!(is_last || total <= expected, "expected {expected} LLRs, got more");
    if !is_last || total == expected {
        return Ok(());
    }
    let is_every_point = |count: usize| {
        point_count(plan).is_ok_and(|points| count == points || count == points.saturating_mul(2))
    };
    let hint = if total == expected.next_multiple_of(8) {
        ": hex is padded to whole bytes, so encode with --to bits"
    } else if is_every_point(total) {
        ": that fits the packet's points, which need --from cf32 or --from ci16"
    } else {
        ""
    };
    bail!("expected {expected} LLRs, got {total}{hint}")
}

//! `wifi-ldpc ppdu encode`

use std::io::{Read, Write};

use anyhow::{Context, Result, bail, ensure};
use clap::Args;
use wifi_ldpc::BitBuffer;
use wifi_ldpc::ppdu::{self, Format, Plan};
use wifi_ldpc_formats::bits::{BitOrder, write_line};
use wifi_ldpc_formats::pcap;

use super::PlanArgs;
use super::formats::{BitsOr, FrameFormat};
use super::frames::Payload;
use super::points::{self, ScaleArgs};
use super::seed::{SpellingArg, seed_of};
use super::trace::{self, Packet};
use crate::Status;
use crate::args::{
    BitFormatArg, BitInputArg, BitOrderArg, InputArgs, OutputArgs, PointFormat, Rows, note_doubt,
    open_bits,
};

type InputFormat = BitsOr<BitInputArg, FrameFormat>;
type OutputFormat = BitsOr<BitFormatArg, PointFormat>;

/// Padding may take a PSDU up to a symbol past its format's limit. This is more than any holds.
const MOST_PADDING_OCTETS: usize = 1 << 18;

/// The longest MPDU that any receiver must take.
const MAX_MPDU_OCTETS: usize = 11_454;

/// No capture whose frames fit one packet is this long.
const MOST_CAPTURE_BYTES: u64 = 1 << 28;

/// Turn a PSDU or frames into coded bits or constellation points, in transmit order
#[derive(Args)]
#[command(after_help = "\
Examples:
  wifi-ldpc ppdu encode --mcs 4 --bandwidth 20 --scrambler-seed 93 --to bits 0402002e
  wifi-ldpc ppdu encode --format he --mcs 7 --ru 242 --from bin -i frame.bin --trace
  wifi-ldpc ppdu encode --format he --mcs 7 --from pcap -i frames.pcap --to cf32 -o points.cf32

A PSDU is octets, and each goes out LSB first whatever --bit-order says.")]
pub(crate) struct Transmit {
    #[command(flatten)]
    input: InputArgs,
    /// The input's format: a PSDU, or with pcap the frames of an A-MPDU
    /// [default: what the file's header or name says, or hex]
    #[arg(long, value_name = "FORMAT", value_parser = InputFormat::parser())]
    from: Option<InputFormat>,
    /// The output's format: coded bits, or points as raw pairs of f32 (cf32) or of i16 (ci16), or
    /// as a complex NumPy array (npy) [default: what -o's name says, or hex]
    #[arg(long, value_name = "FORMAT", value_parser = OutputFormat::parser())]
    to: Option<OutputFormat>,
    #[command(flatten)]
    scale: ScaleArgs,
    /// Which end of each byte of coded or scrambled bits comes first, in hex and bin
    #[arg(long, value_name = "ORDER", default_value = "msb")]
    bit_order: BitOrderArg,
    /// The input is one frame, with its FCS: send it in an A-MPDU
    #[arg(long)]
    ampdu: bool,
    /// 1 to 127, or to 2047 for EHT
    #[arg(long, value_name = "SEED", default_value_t = 93)]
    scrambler_seed: u16,
    /// How an EHT seed is written [default: first-bit-highest]
    #[arg(long, value_name = "SPELLING")]
    seed_spelling: Option<SpellingArg>,
    /// The SERVICE field as a number, its first bit lowest
    #[arg(long, value_name = "N", default_value_t = 0)]
    service: u16,
    /// The input is all n_pld data bits, already padded and scrambled
    #[arg(long, conflicts_with_all = ["scrambler_seed", "seed_spelling", "service", "trace", "ampdu"])]
    scrambled: bool,
    /// Print every stage as JSON
    #[arg(long)]
    trace: bool,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    plan: PlanArgs,
}

impl Transmit {
    pub(crate) fn run(&self) -> Result<Status> {
        let to = self.output.format(self.to, BitsOr::Bits(BitFormatArg::Hex))?;
        let scale = self.scale.scale(to.other() == Some(PointFormat::Ci16))?;
        if self.trace {
            return self.print_trace(to);
        }
        let (plan, coded) = if self.scrambled { self.encode_scrambled()? } else { self.encode()? };
        let mut output = self.output.create()?;
        match to {
            BitsOr::Bits(to) => write_line(&mut output, &coded, to.into(), self.bit_order.into())?,
            BitsOr::Other(to) => points::write(&mut output, &plan, &coded, to, scale)?,
        }
        output.commit().map(|()| Status::Success)
    }

    fn encode(&self) -> Result<(Plan, BitBuffer)> {
        let Packet { plan, scrambler_seed, service, psdu } = self.read_packet()?;
        let mut coded = BitBuffer::repeat(false, plan.n_avbits());
        ppdu::transmit_with_service(&plan, scrambler_seed, service, &psdu, &mut coded)?;
        Ok((plan, coded))
    }

    fn encode_scrambled(&self) -> Result<(Plan, BitBuffer)> {
        let plan = self.plan.plan(None)?;
        let n_pld = plan.n_pld();
        let name = || self.input.name();
        let from = match self.from {
            Some(BitsOr::Other(_)) => bail!("--scrambled takes bits, not frames"),
            Some(BitsOr::Bits(from)) => Some(from),
            None => None,
        };
        let mut rows = Rows::open(&self.input, from, self.bit_order.into(), n_pld)?;
        let data = rows.read(2).with_context(name)?;
        rows.check_no_fault().with_context(name)?;
        ensure!(data.len() <= n_pld, "{}: expected {n_pld} scrambled bits, got more", name());
        let mut coded = BitBuffer::repeat(false, plan.n_avbits());
        ppdu::encode_scrambled(&plan, &data, &mut coded)?;
        Ok((plan, coded))
    }

    fn print_trace(&self, to: OutputFormat) -> Result<Status> {
        let to = match to {
            BitsOr::Bits(to) if to.is_text() => to,
            _ => bail!("--trace needs --to hex or --to bits"),
        };
        let trace = trace::to_json(&self.read_packet()?, to.into(), self.bit_order.into())?;
        let mut output = self.output.create()?;
        writeln!(output, "{trace:#}")?;
        output.commit().map(|()| Status::Success)
    }

    fn read_packet(&self) -> Result<Packet> {
        let format = self.plan.format()?;
        let payload = self.read_payload(format)?;
        let plan = self.plan.plan(Some(payload.length(format)?))?;
        // Delimiters, padding and any added FCS make a length that the user cannot see.
        if (self.ampdu || self.reads_capture()) && !self.plan.states_size() {
            note!("note: to decode this packet, give --length {}", plan.length());
        }
        Ok(Packet {
            plan,
            scrambler_seed: seed_of(format, self.scrambler_seed, self.seed_spelling)?,
            service: self.service,
            psdu: payload.into_psdu(format, plan.psdu_length())?,
        })
    }

    fn reads_capture(&self) -> bool {
        match self.from {
            Some(from) => from.other().is_some(),
            None => self.input.has_extension(&["pcap", "pcapng", "cap"]),
        }
    }

    fn read_payload(&self, format: Format) -> Result<Payload> {
        if self.reads_capture() {
            return self.read_capture(format);
        }
        let from = match self.from {
            Some(BitsOr::Bits(from)) => Some(from),
            _ => None,
        };
        let octets = self.read_octets(format, from)?;
        if pcap::is_capture(&octets) {
            note!(
                "note: this is a pcap file, and all its bytes are sent as they are: \
                 to send its frames, use --from pcap"
            );
        }
        if !self.ampdu {
            return Ok(Payload::Psdu(octets));
        }
        if !ppdu::fcs_is_valid(&octets) {
            note!(
                "note: the frame does not end in a valid FCS, and is sent as it is: \
                 its FCS would be {}",
                hex::encode(ppdu::fcs(&octets))
            );
        }
        let frames = vec![octets];
        note_odd_frames(&frames);
        Ok(Payload::Aggregate(frames))
    }

    fn read_capture(&self, format: Format) -> Result<Payload> {
        let name = || self.input.name();
        let mut file = Vec::new();
        self.input.open()?.take(MOST_CAPTURE_BYTES).read_to_end(&mut file).with_context(name)?;
        ensure!((file.len() as u64) < MOST_CAPTURE_BYTES, "{}: too long for one packet", name());
        let pcap::Capture { frames, notes } = pcap::read(&file).with_context(name)?;
        for note in notes {
            note!("note: {}: {note}", name());
        }
        note_odd_frames(&frames);
        Payload::of_frames(format, frames, self.ampdu).with_context(name)
    }

    fn read_octets(&self, format: Format, from: Option<BitInputArg>) -> Result<Vec<u8>> {
        let name = self.input.name();
        let longest = format.max_length();
        let most = 8 * (longest + MOST_PADDING_OCTETS);
        let mut reader = open_bits(&self.input, from, BitOrder::Lsb, 0)?;
        let bits = reader.read(most).context(name.clone())?;
        note_doubt(&reader);
        ensure!(bits.len() < most, "{name}: expected a PSDU of at most {longest} octets");
        ensure!(
            bits.len().is_multiple_of(8),
            "{name}: expected a PSDU of whole octets, got {} bits",
            bits.len()
        );
        Ok(bits.into_vec())
    }
}

/// Such frames are still sent, since a test of a receiver may want them.
fn note_odd_frames(frames: &[Vec<u8>]) {
    if let Some(length) = frames.iter().map(Vec::len).find(|&length| length > MAX_MPDU_OCTETS) {
        note!("note: a frame has {length} octets, and 802.11 allows an MPDU {MAX_MPDU_OCTETS}");
    }
    let has_two = |frame: &Vec<u8>| {
        let before_fcs = frame.split_last_chunk::<4>().map(|(before, _)| before);
        before_fcs.is_some_and(|before| before.len() > 4 && ppdu::fcs_is_valid(before))
    };
    if frames.iter().any(has_two) {
        note!("note: a frame has a valid FCS before its last four octets, so its FCS is doubled");
    }
}

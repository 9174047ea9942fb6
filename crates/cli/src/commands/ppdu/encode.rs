//! `wifi-ldpc ppdu encode`

use std::io::Write;

use anyhow::{Context, Result, ensure};
use clap::Args;
use serde_json::json;
use wifi_ldpc::ppdu::{self, Plan};
use wifi_ldpc::{BitBuffer, Bits};
use wifi_ldpc_conformance::PacketStages;
use wifi_ldpc_formats::bits::{BitOrder, BitReader, append, packed, write_line};

use super::PlanArgs;
use crate::Status;
use crate::args::{BitFormatArg, BitOrderArg, InputArgs, OutputArgs, Rows};

/// Turn a PSDU into coded bits, in transmit order
#[derive(Args)]
#[command(after_help = "\
Examples:
  wifi-ldpc ppdu encode --mcs 4 --bandwidth 20 --scrambler-seed 93 --to bits 0402002e
  wifi-ldpc ppdu encode --format he --mcs 7 --ru 242 --from bin -i frame.bin --trace

A PSDU is octets, and each goes out LSB first whatever --bit-order says.")]
pub(crate) struct Transmit {
    #[command(flatten)]
    input: InputArgs,
    /// The input's format
    #[arg(long, value_name = "FORMAT", default_value = "hex")]
    from: BitFormatArg,
    /// The output's format
    #[arg(long, value_name = "FORMAT", default_value = "hex")]
    to: BitFormatArg,
    /// Which end of each byte of coded or scrambled bits comes first, in hex and bin
    #[arg(long, value_name = "ORDER", default_value = "msb")]
    bit_order: BitOrderArg,
    /// 1 to 127, or to 2047 for EHT
    #[arg(long, value_name = "SEED", default_value_t = 93)]
    scrambler_seed: u16,
    /// The SERVICE field as a number, its first bit lowest
    #[arg(long, value_name = "N", default_value_t = 0)]
    service: u16,
    /// The input is all n_pld data bits, already padded and scrambled
    #[arg(long, conflicts_with_all = ["scrambler_seed", "service", "trace"])]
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
        let mut coded;
        if self.scrambled {
            let plan = self.plan.plan(None)?;
            let mut rows =
                Rows::open(&self.input, self.from.into(), self.bit_order.into(), plan.n_pld())?;
            coded = BitBuffer::repeat(false, plan.n_avbits());
            let data = rows.read(2).with_context(|| self.input.name())?;
            rows.check_no_fault().with_context(|| self.input.name())?;
            let (name, n_pld) = (self.input.name(), plan.n_pld());
            ensure!(data.len() <= n_pld, "{name}: expected {n_pld} scrambled bits, got more");
            ppdu::encode_scrambled(&plan, &data, &mut coded)?;
        } else {
            let psdu = self.read_psdu().with_context(|| self.input.name())?;
            let plan = self.plan.plan(Some(psdu.len()))?;
            if self.trace {
                return self.print_trace(&plan, &psdu);
            }
            coded = BitBuffer::repeat(false, plan.n_avbits());
            ppdu::transmit_with_service(
                &plan,
                self.scrambler_seed,
                self.service,
                &psdu,
                &mut coded,
            )?;
        }
        let mut output = self.output.create()?;
        write_line(&mut output, &coded, self.to.into(), self.bit_order.into())?;
        output.commit().map(|()| Status::Success)
    }

    fn read_psdu(&self) -> Result<Vec<u8>> {
        // Padding may take a PSDU up to a symbol past the limit.
        let most = 8 * self.plan.packet.format.unwrap_or_default().max_length() + (1 << 21);
        let bits =
            BitReader::new(self.input.open()?, self.from.into(), BitOrder::Lsb, 0)?.read(most)?;
        ensure!(bits.len() < most, "expected a PSDU of at most {} octets", most / 8 - (1 << 18));
        ensure!(
            bits.len().is_multiple_of(8),
            "expected a PSDU of whole octets, got {} bits",
            bits.len()
        );
        Ok(bits.into_vec())
    }

    fn print_trace(&self, plan: &Plan, psdu: &[u8]) -> Result<Status> {
        ensure!(self.to.is_text(), "--trace needs --to hex or --to bits");
        let spell = |bits: &Bits| {
            let mut text = Vec::new();
            append(&mut text, &packed(bits), bits.len(), self.to.into(), self.bit_order.into());
            String::from_utf8_lossy(&text).into_owned()
        };
        let stages = PacketStages::new(plan, self.scrambler_seed, self.service, psdu)?;
        let codewords = stages.codewords.iter().map(|stage| {
            json!({
                "n_shrt": stage.layout.shortened,
                "n_punc": stage.layout.punctured,
                "n_rep": stage.layout.repeated,
                "shortened": spell(&stage.codeword[..plan.code().k()]),
                "codeword": spell(&stage.codeword),
                "transmitted": spell(&stage.transmitted),
            })
        });
        let trace = json!({
            "plan": super::plan::to_json(plan),
            "scrambler_seed": self.scrambler_seed,
            "psdu": hex::encode(psdu),
            "data": spell(&stages.data),
            "scrambled": spell(&stages.scrambled),
            "codewords": codewords.collect::<Vec<_>>(),
            "coded": spell(&stages.coded),
        });
        let mut output = self.output.create()?;
        writeln!(output, "{trace:#}")?;
        output.commit().map(|()| Status::Success)
    }
}

//! `wifi-ldpc ppdu decode`

use std::io::Write;

use anyhow::{Context, Result, bail, ensure};
use clap::Args;
use serde_json::json;
use wifi_ldpc::ppdu::{self, Plan, Receiver, Report};
use wifi_ldpc::{Bits, Outcome};
use wifi_ldpc_formats::bits::{BitOrder, write_line};
use wifi_ldpc_spec::{Algorithm, AnyCode, WifiDecoder};

use super::PlanArgs;
use crate::Status;
use crate::args::{BitFormatArg, Chunk, DecoderArgs, OutputArgs, SoftInputArgs, algorithm_help};

/// LLRs read at a time. A packet at a tie, whose layout is told by its length, is far shorter.
const CHUNK: usize = 1 << 16;

/// Turn a packet's LLRs or hard bits into its PSDU
#[derive(Args)]
#[command(after_help = "\
Examples:
  wifi-ldpc ppdu decode --mcs 4 --bandwidth 20 --length 100 --from f32 -i llrs.f32 --fcs
  wifi-ldpc ppdu decode --format he --mcs 7 --ru 242 --symbols 5 --padding-factor 2 -i llrs.txt

Leave out the post-FEC padding of HE and EHT.")]
pub(crate) struct Receive {
    #[command(flatten)]
    input: SoftInputArgs,
    /// The output's format. A PSDU is octets, and as bits each is LSB first
    #[arg(long, value_name = "FORMAT", default_value = "hex")]
    to: BitFormatArg,
    /// Fail unless the PSDU ends with a valid frame check sequence
    #[arg(long)]
    fcs: bool,
    /// One JSON object, with how each codeword went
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

impl Receive {
    pub(crate) fn run(&self) -> Result<Status> {
        let plan = self.plan.plan(None)?;
        let spec = self.decoder.spec(self.algorithm, &AnyCode::Wifi(plan.code()))?;
        let spec = self.input.llr_units.decoder(spec);
        let decoder = WifiDecoder::new(plan.code(), &spec, self.decoder.backend())?;
        let (mut psdu, mut outcomes) = (vec![0; plan.length()], Vec::new());
        let report = self.receive(Receiver::new(decoder), plan, &mut psdu, &mut outcomes)?;
        let fcs_valid = (self.fcs || self.json) && ppdu::fcs_is_valid(&psdu);

        let mut output = self.output.create()?;
        if self.json {
            let status = |outcome: &Outcome| {
                json!({
                    "converged": outcome.converged,
                    "iterations": outcome.iterations,
                    "unsatisfied_checks": outcome.unsatisfied_checks,
                    "rescued": outcome.rescued,
                    "guessed": outcome.guessed,
                })
            };
            let result = json!({
                "psdu": hex::encode(&psdu),
                "success": report.is_success(),
                "fcs_valid": fcs_valid,
                "scrambler_seed": report.scrambler_seed,
                "service": report.service,
                "codewords": outcomes.iter().map(status).collect::<Vec<_>>(),
            });
            writeln!(output, "{result}")?;
        } else {
            write_line(&mut output, Bits::from_slice(&psdu), self.to.into(), BitOrder::Lsb)?;
        }
        output.commit()?;

        if let Some(first) = outcomes.iter().position(|outcome| !outcome.converged) {
            note!(
                "{} of {} codewords did not converge, the first being number {}",
                report.failed_codewords,
                outcomes.len(),
                first + 1
            );
            if report.failed_codewords == outcomes.len() {
                note!("hint: if the signal was good, check the mode and --llr-sign");
            }
        } else if report.scrambler_seed.is_none() {
            note!("the scrambler seed came out as zero, which no transmitter uses");
        } else if self.fcs && !fcs_valid {
            note!("the frame check sequence is wrong");
        }
        Ok(Status::success_if(report.is_success() && (fcs_valid || !self.fcs)))
    }

    fn receive(
        &self,
        mut receiver: Receiver<WifiDecoder>,
        mut plan: Plan,
        psdu: &mut [u8],
        outcomes: &mut Vec<Outcome>,
    ) -> Result<Report> {
        let name = || self.input.input.name();
        let (mut input, mut chunk, mut total) = (self.input.open(None)?, Chunk::default(), 0);
        loop {
            input.read(CHUNK, &mut chunk).with_context(name)?;
            if total == 0 {
                plan = if self.plan.packet.extra.is_none() {
                    plan.for_coded_bits(chunk.llrs().len())
                } else {
                    plan
                };
                receiver.start(&plan);
            }
            let (expected, is_last) = (plan.n_avbits(), chunk.llrs().len() < CHUNK);
            if let Chunk::Hard(bits) = &mut chunk
                && input.has_whole_bytes()
                && (expected..=expected.next_multiple_of(8)).contains(&(total + bits.len()))
                && bits[expected.saturating_sub(total)..].not_any()
            {
                bits.truncate(expected.saturating_sub(total));
            }
            total += chunk.llrs().len();
            ensure!(is_last || total <= expected, "{}: expected {expected} LLRs, got more", name());
            if is_last && total != expected {
                let padded = total == expected.next_multiple_of(8);
                let hint = if padded {
                    ": hex is padded to whole bytes, so encode with --to bits"
                } else {
                    ""
                };
                bail!("{}: expected {expected} LLRs, got {total}{hint}", name());
            }
            let deliver = |codeword: ppdu::DecodedCodeword<'_>| {
                codeword.copy_to(psdu);
                outcomes.push(codeword.outcome);
            };
            receiver.push(chunk.llrs(), deliver).with_context(name)?;
            if is_last {
                return Ok(receiver.finish()?);
            }
        }
    }
}

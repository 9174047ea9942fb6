//! `wifi-ldpc ppdu plan`

use anyhow::Result;
use clap::Args;
use serde_json::{Value, json};
use wifi_ldpc::ppdu::{CodewordPlan, Format, InitialDuration, Plan};
use wifi_ldpc_spec::plan_fields;

use super::PlanArgs;
use crate::Status;
use crate::args::OutputArgs;

/// Show how a packet is cut into codewords, and what happens to each
#[derive(Args)]
#[command(after_help = "\
Examples:
  wifi-ldpc ppdu plan --mcs 4 --bandwidth 20 --length 100
  wifi-ldpc ppdu plan --format he --mcs 11 --ru 484 --streams 2 --length 1500 --json
  wifi-ldpc ppdu plan --format vht --mcs 3 --bandwidth 80 --symbols 12 --extra true")]
pub(crate) struct ShowPlan {
    /// One JSON object
    #[arg(long)]
    json: bool,
    /// Show instead how long a multi-user packet must be for a BCC user with this mode and length,
    /// who has one encoder or so many
    #[arg(long, value_name = "ENCODERS", num_args = 0..=1, default_missing_value = "1", conflicts_with_all = ["symbols", "min_symbols", "extra"])]
    bcc: Option<usize>,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    plan: PlanArgs,
}

impl ShowPlan {
    pub(crate) fn run(&self) -> Result<Status> {
        let plan = self.plan.plan(None)?;
        let text = match self.bcc {
            Some(encoders) => self.describe_bcc_user(&plan, encoders)?,
            None if self.json => format!("{}\n", to_json(&plan)),
            None => describe(&plan),
        };
        self.output.save(&text)
    }

    fn describe_bcc_user(&self, plan: &Plan, encoders: usize) -> Result<String> {
        let InitialDuration { symbols, padding_factor } =
            InitialDuration::of_bcc_user(plan.mode(), plan.length(), encoders)?;
        Ok(if self.json {
            format!("{}\n", json!({"min_symbols": symbols, "min_padding_factor": padding_factor}))
        } else {
            format!(
                "a BCC user needs --min-symbols {symbols} --min-padding-factor {padding_factor}\n"
            )
        })
    }
}

pub(super) fn to_json(plan: &Plan) -> Value {
    let more = [
        ("n_cbps", json!(plan.mode().n_cbps())),
        ("rate", json!(plan.mode().rate().to_string())),
        ("psdu_length", json!(plan.psdu_length())),
        ("tie", json!(plan.is_tie())),
    ];
    let fields = plan_fields(plan).map(|(name, value)| (name, json!(value)));
    fields.into_iter().chain(more).collect()
}

fn describe(plan: &Plan) -> String {
    let (mode, format) = (plan.mode(), plan.mode().format());
    let mut text = format!("{format}, {} octets\n", plan.length());
    text += &format!(
        "data bits:   {}, with room for {} octets after the SERVICE field\n",
        plan.n_pld(),
        plan.psdu_length()
    );
    text += &format!("coded bits:  {}\n", plan.n_avbits());
    text += &format!(
        "symbols:     {} of {} bits, {}",
        plan.n_sym(),
        mode.n_cbps(),
        if plan.extra() { "with the extra one" } else { "with no extra one" }
    );
    if matches!(format, Format::He | Format::Eht) {
        text += &format!(", and a padding factor of {}", plan.padding_factor());
    }
    text += &format!("\ncodewords:   {} of {}\n\n", plan.n_cw(), plan.code());
    text += "   codeword   data  shortened  parity  punctured  repeated    sent\n";
    let layouts: Vec<CodewordPlan> = plan.codewords().collect();
    let mut first = 1;
    for run in layouts.chunk_by(PartialEq::eq) {
        let CodewordPlan { data, shortened, parity, punctured, repeated, .. } = run[0];
        let numbers = if run.len() == 1 {
            first.to_string()
        } else {
            format!("{first}-{}", first + run.len() - 1)
        };
        text += &format!(
            "{numbers:>11} {data:6} {shortened:10} {parity:7} {punctured:10} {repeated:9} {:7}\n",
            run[0].transmitted()
        );
        first += run.len();
    }
    if plan.is_tie() {
        text += "\nThe test for the extra symbol is an exact tie. The standard adds none, but\n\
                 implementations in floating point may: --extra true gives their layout.\n";
    }
    text
}

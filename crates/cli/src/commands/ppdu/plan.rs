//! `wifi-ldpc ppdu plan`

use anyhow::{Context, Result, ensure};
use clap::Args;
use clap::builder::Resettable;
use serde_json::{Value, json};
use wifi_ldpc::ppdu::{CodewordPlan, Format, InitialDuration, Mode, ModeParams, Plan, Width};
use wifi_ldpc::signal::Preamble;
use wifi_ldpc::tones::Tones;
use wifi_ldpc_spec::{find_tones, plan_fields};

use super::preamble::{self, PreambleArgs};
use super::{PlanArgs, tones};
use crate::Status;
use crate::args::OutputArgs;

/// Show how a packet is cut into codewords, and what happens to each
#[derive(Args)]
#[command(after_help = "\
Examples:
  wifi-ldpc ppdu plan --mcs 4 --bandwidth 20 --length 100
  wifi-ldpc ppdu plan --format he --mcs 11 --ru 484 --streams 2 --length 1500 --json
  wifi-ldpc ppdu plan --format vht --mcs 3 --bandwidth 80 --symbols 12 --extra true
  wifi-ldpc ppdu plan --l-sig-length 172 --he-sig-a 1111000000000010000011000011111111000010101000000000
  wifi-ldpc ppdu plan --format he --mcs 7 --length 1500 --guard-interval 1.6 --ltf-size 2x
  wifi-ldpc ppdu plan --format he --bandwidth 80 --ru 106 --ru-index 3 --tones")]
// Here a resource unit may go with a bandwidth, which names the channel that it lies in.
#[command(mut_arg("ru", |ru| ru.conflicts_with(Resettable::Reset)))]
pub(crate) struct ShowPlan {
    /// One JSON object
    #[arg(long)]
    json: bool,
    /// Show instead how long a multi-user packet must be for a BCC user with this mode and length,
    /// who has one encoder or so many
    #[arg(long, value_name = "ENCODERS", num_args = 0..=1, default_missing_value = "1", conflicts_with_all = ["symbols", "min_symbols", "extra"])]
    bcc: Option<usize>,
    /// Show the data and pilot subcarriers too, or alone if the packet has no length
    #[arg(long, conflicts_with = "bcc")]
    tones: bool,
    /// Which resource unit of its size --ru is, from 1 at the lowest frequency. --bandwidth then
    /// names its channel, which is otherwise the narrowest that has it
    #[arg(long, value_name = "N", requires = "ru", conflicts_with = "partial_block")]
    ru_index: Option<u8>,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    plan: PlanArgs,
    #[command(flatten)]
    preamble: PreambleArgs,
}

impl ShowPlan {
    pub(crate) fn run(&self) -> Result<Status> {
        let packet = &self.plan.packet;
        ensure!(
            packet.ru.is_none()
                || packet.bandwidth.is_none()
                || self.tones
                || self.ru_index.is_some(),
            "--ru cannot be used with --bandwidth, except to find it with --ru-index or --tones"
        );
        if let Some(encoders) = self.bcc {
            return self.output.save(&self.describe_bcc_user(&self.plan.plan(None)?, encoders)?);
        }
        let shown = self.gather()?;
        self.output.save(&if self.json {
            format!("{}\n", shown.to_json())
        } else {
            shown.describe()
        })
    }

    fn gather(&self) -> Result<Shown> {
        if let Some(preamble) = self.plan.preamble()? {
            let tones = self.tones.then(|| preamble.tones()).transpose()?;
            return Ok(Shown { plan: Some(*preamble.plan()), preamble: Some(preamble), tones });
        }
        if self.tones && !self.plan.states_size() && self.preamble.params().is_none() {
            return Ok(Shown { plan: None, preamble: None, tones: Some(self.named_tones()?) });
        }
        let partial_block = match self.ru_index {
            Some(_) => self.named_tones()?.partial_block(),
            None => self.plan.partial_block,
        };
        let plan = self.plan.plan_from_options(None, partial_block)?;
        let preamble = self.preamble.params().map(|mut params| {
            // Only the index of what is left of a punctured channel is signalled.
            let is_punctured = !params.extended_range && Tones::new(&plan.mode()).is_err();
            params.ru_index = self.ru_index.filter(|_| is_punctured).unwrap_or(0);
            Preamble::new(&plan, params)
        });
        let preamble = preamble.transpose()?;
        let tones = match preamble {
            _ if !self.tones => None,
            Some(preamble) => Some(preamble.tones()?),
            None => Some(self.named_tones()?),
        };
        Ok(Shown { plan: Some(plan), preamble, tones })
    }

    /// The tones that the options name. They need no MCS, although two duplicate modes change them.
    fn named_tones(&self) -> Result<Tones> {
        ensure!(self.plan.n_cbps.is_none(), "a raw N_CBPS has no tones");
        let packet = &self.plan.packet;
        let params = match packet.mcs {
            Some(_) => packet.mode_params()?,
            None => ModeParams::new(packet.format.unwrap_or_default(), 0, packet.width()),
        };
        let channel_mhz = match (packet.ru, packet.bandwidth) {
            (Some(_), Some(Width::Mhz(mhz))) => Some(mhz),
            _ => None,
        };
        let tones = find_tones(&Mode::new(params)?, channel_mhz, self.ru_index.map(usize::from));
        tones.context("finding the tones, for which a resource unit may need --ru-index")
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

/// What the options ask to see.
struct Shown {
    plan: Option<Plan>,
    preamble: Option<Preamble>,
    tones: Option<Tones>,
}

impl Shown {
    fn to_json(&self) -> Value {
        let mut object = self.plan.as_ref().map_or(json!({}), to_json);
        if let Some(preamble) = &self.preamble {
            preamble::add_to_json(preamble, &mut object);
        }
        if let Some(tones) = &self.tones {
            tones::add_to_json(tones, &mut object);
        }
        object
    }

    fn describe(&self) -> String {
        let paragraphs = [
            self.plan.as_ref().map(describe),
            self.preamble.as_ref().map(preamble::describe),
            self.tones.as_ref().map(tones::describe),
        ];
        Vec::from_iter(paragraphs.into_iter().flatten()).join("\n")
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
        "data bits:   {}, which hold {} octets after the SERVICE field\n",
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

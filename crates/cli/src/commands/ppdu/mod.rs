//! `wifi-ldpc ppdu`

mod decode;
mod encode;
mod plan;

use anyhow::{Context, Result};
use clap::{Args, Subcommand};
use wifi_ldpc::Rate;
use wifi_ldpc::ppdu::{Mode, Plan};

use crate::Status;
use crate::args::PacketArgs;

/// Whole packets: a PSDU to coded bits and back, for 802.11n, ac, ax and be
#[derive(Subcommand)]
pub(crate) enum Ppdu {
    Plan(plan::ShowPlan),
    Encode(encode::Transmit),
    Decode(decode::Receive),
}

impl Ppdu {
    pub(crate) fn run(&self) -> Result<Status> {
        match self {
            Self::Plan(command) => command.run(),
            Self::Encode(command) => command.run(),
            Self::Decode(command) => command.run(),
        }
    }
}

/// A packet by its MCS or its raw sizes, and by its length or its signalled fields.
#[derive(Args)]
struct PlanArgs {
    #[command(flatten)]
    packet: PacketArgs,
    /// Coded bits in a symbol, with --rate, instead of an MCS (HT and VHT)
    #[arg(long, value_name = "BITS", requires = "rate", conflicts_with_all = ["mcs", "bandwidth", "ru", "streams", "dcm"])]
    n_cbps: Option<usize>,
    /// The code rate that goes with --n-cbps
    #[arg(short, long, requires = "n_cbps", conflicts_with = "mcs")]
    rate: Option<Rate>,
    /// The signalled number of symbols, instead of a length (VHT, HE and EHT)
    #[arg(long, value_name = "N", conflicts_with = "length")]
    symbols: Option<usize>,
    /// The signalled pre-FEC padding factor, 1 to 4, that goes with --symbols [default: 4]
    #[arg(long, value_name = "A", requires = "symbols")]
    padding_factor: Option<u8>,
}

impl PlanArgs {
    /// The plan, for a PSDU of `octets` unless the options give its size.
    fn plan(&self, octets: Option<usize>) -> Result<Plan> {
        let mode = match self.n_cbps.zip(self.rate) {
            Some((n_cbps, rate)) => {
                Mode::raw(self.packet.format.unwrap_or_default(), n_cbps, rate, self.packet.stbc)?
            }
            None => self.packet.spec_of_length(0)?.mode()?,
        };
        let plan = match self.symbols {
            Some(symbols) => Plan::from_signalled(
                mode,
                symbols,
                self.padding_factor.unwrap_or(4),
                self.packet.extra == Some(true),
            )?,
            None => {
                Plan::new(mode, self.packet.length.or(octets).context("a packet needs --length")?)?
            }
        };
        Ok(self.packet.extra.map_or(plan, |extra| plan.with_extra(extra)))
    }
}

//! `wifi-ldpc ppdu`

mod decode;
mod encode;
mod formats;
mod frames;
mod plan;
mod points;
mod preamble;
mod seed;
mod signal;
mod tones;
mod trace;
mod verdict;

use anyhow::{Context, Result};
use clap::{Args, Subcommand};
use wifi_ldpc::Rate;
use wifi_ldpc::ppdu::{Format, InitialDuration, Plan};
use wifi_ldpc::signal::Preamble;
use wifi_ldpc_spec::{ModeSpec, PlanSpec, SizeSpec};

use self::signal::SignalArgs;
use crate::Status;
use crate::args::{PacketArgs, note_caveat};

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
    /// The signalled pre-FEC padding factor, 1 to 4, that goes with --symbols. 0 means 4
    /// [default: 4]
    #[arg(long, value_name = "A", requires = "symbols")]
    padding_factor: Option<u8>,
    /// Which 80 MHz block of a multi-RU is the partly filled one, from 0 at the lowest frequency
    /// [default: the highest]
    #[arg(long, value_name = "BLOCK", conflicts_with = "n_cbps")]
    partial_block: Option<usize>,
    /// Pad to at least this N_SYM,init, which another user of the packet needs (VHT, HE and EHT)
    #[arg(long, value_name = "N", conflicts_with = "symbols")]
    min_symbols: Option<usize>,
    /// That user's a_init, 1 to 4, which goes with --min-symbols [default: 4]
    #[arg(long, value_name = "A", requires = "min_symbols")]
    min_padding_factor: Option<u8>,
    #[command(flatten)]
    signal: SignalArgs,
}

impl PlanArgs {
    /// What the signal fields say, if they were given.
    fn preamble(&self) -> Result<Option<Preamble>> {
        self.signal.preamble(self.packet.format)
    }

    fn states_size(&self) -> bool {
        self.packet.length.is_some() || self.symbols.is_some() || self.signal.is_given()
    }

    fn format(&self) -> Result<Format> {
        let signalled = self.preamble()?.map(|preamble| preamble.mode_params().format);
        Ok(signalled.or(self.packet.format).unwrap_or_default())
    }

    /// The plan, for a PSDU of `octets` unless the options give its size.
    fn plan(&self, octets: Option<usize>) -> Result<Plan> {
        match self.preamble()? {
            Some(preamble) => Ok(*preamble.plan()),
            None => self.plan_from_options(octets, self.partial_block),
        }
    }

    fn plan_from_options(
        &self,
        octets: Option<usize>,
        partial_block: Option<usize>,
    ) -> Result<Plan> {
        let PacketArgs { format, stbc, length, extra, .. } = self.packet;
        let mode = match self.n_cbps.zip(self.rate) {
            Some((n_cbps, rate)) => {
                ModeSpec::Raw { format: format.unwrap_or_default(), n_cbps, rate, stbc }
            }
            None => {
                let params = self.packet.mode_params()?;
                match partial_block {
                    Some(partial_block) => ModeSpec::MultiRu { params, partial_block },
                    None => ModeSpec::Mcs(params),
                }
            }
        };
        let size = match self.symbols {
            Some(symbols) => SizeSpec::Signalled { symbols, padding_factor: self.padding_factor },
            None => SizeSpec::Octets(length.or(octets).context("a packet needs --length")?),
        };
        let alone = PlanSpec { mode, size, extra }.plan()?;
        note_caveat(&alone.mode());
        let Some(symbols) = self.min_symbols else { return Ok(alone) };
        let padding_factor = self.min_padding_factor.unwrap_or(4);
        let mut users = [alone];
        Plan::align_users_to(&mut users, InitialDuration { symbols, padding_factor })?;
        let [aligned] = users;
        Ok(extra.map_or(aligned, |extra| aligned.with_extra(extra)))
    }
}

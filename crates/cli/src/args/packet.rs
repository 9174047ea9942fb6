//! Choosing a packet's mode and length.

use anyhow::{Context, Result, ensure};
use clap::Args;
use wifi_ldpc::ppdu::{Format, Mode, ModeParams, Width};
use wifi_ldpc_spec::PacketSpec;

#[derive(Args)]
#[command(next_help_heading = "Packet")]
pub(crate) struct PacketArgs {
    /// ht, vht, he or eht [default: ht]
    #[arg(long)]
    pub(crate) format: Option<Format>,
    /// The modulation and coding scheme
    #[arg(long)]
    pub(crate) mcs: Option<u8>,
    /// The channel width: 20, 40, 80, 160 or 320 [default: 20]
    #[arg(long, value_name = "MHZ", value_parser = parse_bandwidth)]
    pub(crate) bandwidth: Option<Width>,
    /// An HE or EHT resource unit instead, such as 26, 242, 484+242 or 2x996
    #[arg(long, value_name = "TONES", conflicts_with = "bandwidth", value_parser = parse_resource_unit)]
    pub(crate) ru: Option<Width>,
    /// Spatial streams, beyond HT [default: 1]
    #[arg(long, value_name = "N")]
    streams: Option<u8>,
    /// Space-time block coding
    #[arg(long)]
    pub(crate) stbc: bool,
    /// HE's dual carrier modulation
    #[arg(long)]
    dcm: bool,
    /// The PSDU's octets, or beyond HT the APEP_LENGTH
    #[arg(long, value_name = "OCTETS")]
    pub(crate) length: Option<usize>,
    /// Force the extra symbol on or off, or with --symbols give its signalled flag
    #[arg(long, value_name = "true|false", value_parser = clap::builder::BoolishValueParser::new(), hide_possible_values = true)]
    pub(crate) extra: Option<bool>,
}

fn parse_bandwidth(text: &str) -> Result<Width> {
    let width = text.parse()?;
    ensure!(matches!(width, Width::Mhz(_)), "that is a resource unit: use --ru");
    Ok(width)
}

fn parse_resource_unit(text: &str) -> Result<Width> {
    let width = text.parse()?;
    ensure!(matches!(width, Width::Ru(_)), "that is a width in MHz: use --bandwidth");
    Ok(width)
}

impl PacketArgs {
    pub(crate) fn is_given(&self) -> bool {
        self.format.is_some()
            || self.mcs.is_some()
            || self.bandwidth.is_some()
            || self.ru.is_some()
            || self.streams.is_some()
            || self.stbc
            || self.dcm
            || self.length.is_some()
            || self.extra.is_some()
    }

    pub(crate) fn width(&self) -> Width {
        self.ru.or(self.bandwidth).unwrap_or(Width::Mhz(20))
    }

    pub(crate) fn mode_params(&self) -> Result<ModeParams> {
        let mcs = self.mcs.context("a packet needs --mcs")?;
        Ok(ModeParams::new(self.format.unwrap_or_default(), mcs, self.width())
            .with_streams(self.streams.unwrap_or(1))
            .with_stbc(self.stbc)
            .with_dcm(self.dcm))
    }

    pub(crate) fn spec(&self) -> Result<PacketSpec> {
        let length = self.length.context("a packet needs --length")?;
        let params = self.mode_params()?;
        note_caveat(&Mode::new(params)?);
        Ok(PacketSpec { extra: self.extra, ..PacketSpec::in_mode(params, length) })
    }
}

/// Says so if the standard may not have this mode.
pub(crate) fn note_caveat(mode: &Mode) {
    if let Some(caveat) = mode.caveat() {
        note!("note: {caveat}");
    }
}

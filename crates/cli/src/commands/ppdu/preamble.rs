//! A transmitter's preamble: its options, and how `ppdu plan` shows any preamble.

use anyhow::{Result, bail};
use clap::Args;
use serde_json::{Value, json};
use wifi_ldpc::Bits;
use wifi_ldpc::ppdu::{Format, Width};
use wifi_ldpc::signal::{Preamble, PreambleParams};

use super::signal::U_SIG_BITS;

#[derive(Args, Default, PartialEq)]
#[command(
    next_help_heading = "A transmitter's preamble (any of these adds L-SIG's length and the signal fields)"
)]
#[group(conflicts_with_all = ["signal_fields", "bcc"])]
pub(super) struct PreambleArgs {
    /// 0.4 or 0.8 in HT and VHT, and 0.8, 1.6 or 3.2 in HE and EHT [default: 0.8]
    #[arg(long, visible_alias = "gi", value_name = "µS", value_parser = parse_guard_interval)]
    guard_interval: Option<u16>,
    /// HE and EHT: 1x, 2x or 4x [default: 4x with a guard interval of 3.2, or else 2x]
    #[arg(long, visible_alias = "ltf", value_name = "SIZE", value_parser = parse_ltf_size)]
    ltf_size: Option<u8>,
    /// The LTF symbols. EHT may have more than the default [default: what the streams need]
    #[arg(long, value_name = "N")]
    ltf_symbols: Option<u8>,
    /// HE and EHT: 0, 4, 8, 12 or 16, or in EHT 20 [default: 0]
    #[arg(long, value_name = "µS")]
    packet_extension: Option<u8>,
    /// HE: send a midamble after every 10 or 20 symbols
    #[arg(long, value_name = "SYMBOLS")]
    midamble_period: Option<u8>,
    /// HE: the extended-range format, with --ru 242 or --ru 106
    #[arg(long)]
    extended_range: bool,
    /// HT: 3 for two streams with STBC on only one of them [default: all are doubled, up to 4]
    #[arg(long, value_name = "N")]
    space_time_streams: Option<u8>,
    /// HT: the extension spatial streams [default: 0]
    #[arg(long, value_name = "N")]
    extension_streams: Option<u8>,
    /// HT: the PSDU is an A-MPDU
    #[arg(long)]
    aggregated: bool,
    /// EHT: the MCS of EHT-SIG, which is 0, 1, 3 or 15 [default: 0]
    #[arg(long, value_name = "MCS")]
    eht_sig_mcs: Option<u8>,
    /// EHT: the symbols of EHT-SIG [default: what its MCS needs]
    #[arg(long, value_name = "N")]
    eht_sig_symbols: Option<u8>,
    /// EHT: the 320 MHz channel is one of the set 320-2
    #[arg(long = "320-2")]
    is_320_2: bool,
    /// The packet is beamformed
    #[arg(long)]
    beamformed: bool,
    /// The packet is for an access point
    #[arg(long)]
    uplink: bool,
    /// VHT's partial AID, or EHT's STA-ID [default: 0]
    #[arg(long, value_name = "ID")]
    station_id: Option<u16>,
    /// HE and EHT: 0 to 63 [default: 0]
    #[arg(long, value_name = "N")]
    bss_color: Option<u8>,
    /// HE and EHT: the subfield's value, 0 to 15 [default: 0]
    #[arg(long, value_name = "N")]
    spatial_reuse: Option<u8>,
    /// HE and EHT: the subfield's value, 0 to 127 [default: 127, which states no duration]
    #[arg(long, value_name = "N")]
    txop: Option<u8>,
}

/// Nanoseconds, from either microseconds or nanoseconds.
fn parse_guard_interval(text: &str) -> Result<u16> {
    Ok(match text.trim_end_matches(['u', 'µ', 'n', 's', ' ']) {
        "0.4" | "400" => 400,
        "0.8" | "800" => 800,
        "1.6" | "1600" => 1600,
        "3.2" | "3200" => 3200,
        _ => bail!("expected 0.4, 0.8, 1.6 or 3.2"),
    })
}

fn parse_ltf_size(text: &str) -> Result<u8> {
    match text.trim_end_matches(['x', 'X']).parse() {
        Ok(size @ (1 | 2 | 4)) => Ok(size),
        _ => bail!("expected 1x, 2x or 4x"),
    }
}

impl PreambleArgs {
    /// The parameters, if any option was given.
    pub(super) fn params(&self) -> Option<PreambleParams> {
        let mut params = PreambleParams::default();
        params.guard_interval_ns = self.guard_interval.unwrap_or(params.guard_interval_ns);
        params.ltf_size = self.ltf_size.unwrap_or(0);
        params.ltf_symbols = self.ltf_symbols.unwrap_or(0);
        params.packet_extension_us = self.packet_extension.unwrap_or(0);
        params.midamble_period = self.midamble_period.unwrap_or(0);
        params.extended_range = self.extended_range;
        params.space_time_streams = self.space_time_streams.unwrap_or(0);
        params.extension_streams = self.extension_streams.unwrap_or(0);
        params.aggregated = self.aggregated;
        params.eht_sig_mcs = self.eht_sig_mcs.unwrap_or(0);
        params.eht_sig_symbols = self.eht_sig_symbols.unwrap_or(0);
        params.is_320_2 = self.is_320_2;
        params.beamformed = self.beamformed;
        params.uplink = self.uplink;
        params.station_id = self.station_id.unwrap_or(0);
        params.bss_color = self.bss_color.unwrap_or(0);
        params.spatial_reuse = self.spatial_reuse.unwrap_or(0);
        params.txop = self.txop.unwrap_or(params.txop);
        (*self != Self::default()).then_some(params)
    }
}

/// Each signal field's name in the standard, and its bits as text.
fn fields(preamble: &Preamble) -> Vec<(&'static str, String)> {
    let bits = preamble.bits();
    let fields: Vec<(_, &Bits)> = match preamble.mode_params().format {
        Format::Ht => vec![("HT-SIG", bits)],
        Format::Vht => vec![("VHT-SIG-A", bits), ("VHT-SIG-B", preamble.vht_sig_b())],
        Format::He => vec![("HE-SIG-A", bits)],
        _ => vec![("U-SIG", &bits[..U_SIG_BITS]), ("EHT-SIG", &bits[U_SIG_BITS..])],
    };
    let spell = |bits: &Bits| bits.iter().map(|bit| if *bit { '1' } else { '0' }).collect();
    let present = fields.into_iter().filter(|(_, bits)| !bits.is_empty());
    present.map(|(name, bits)| (name, spell(bits))).collect()
}

pub(super) fn add_to_json(preamble: &Preamble, object: &mut Value) {
    let (mode, params) = (preamble.mode_params(), preamble.params());
    for (key, value) in [
        ("format", json!(mode.format.to_string().to_lowercase())),
        ("mcs", json!(mode.mcs)),
        ("bandwidth", json!(preamble.bandwidth_mhz())),
        ("streams", json!(mode.streams)),
        ("stbc", json!(mode.stbc)),
        ("dcm", json!(mode.dcm)),
        ("guard_interval_ns", json!(params.guard_interval_ns)),
        ("ltf_size", json!(params.ltf_size)),
        ("ltf_symbols", json!(params.ltf_symbols)),
        ("packet_extension_us", json!(params.packet_extension_us)),
        ("midamble_period", json!(params.midamble_period)),
        ("extended_range", json!(params.extended_range)),
        ("duration_ns", json!(preamble.duration_ns())),
        ("l_sig_length", json!(preamble.l_sig_length())),
    ] {
        object[key] = value;
    }
    if let Width::Ru(_) = mode.width {
        object["ru"] = json!(mode.width.to_string());
    }
    for (name, bits) in fields(preamble) {
        object[name.to_lowercase().replace('-', "_")] = json!(bits);
    }
    if !preamble.vht_sig_b().is_empty() {
        object["service"] = json!(preamble.service());
    }
}

pub(super) fn describe(preamble: &Preamble) -> String {
    let (mode, params) = (preamble.mode_params(), preamble.params());
    let part = |is_present: bool, text: String| is_present.then_some(text);
    let plural = |count: u8| if count == 1 { "" } else { "s" };
    let mode_parts = [
        Some(format!("MCS {}, {} MHz", mode.mcs, preamble.bandwidth_mhz())),
        part(matches!(mode.width, Width::Ru(_)), format!("{} tones", mode.width)),
        Some(format!("{} stream{}", mode.streams, plural(mode.streams))),
        part(mode.stbc, "STBC".into()),
        part(mode.dcm, "DCM".into()),
        part(params.extended_range, "extended range".into()),
    ];
    let timing_parts = [
        Some(format!("{} µs", preamble.duration_ns() as f64 / 1e3)),
        Some(format!("guard interval {}", f64::from(params.guard_interval_ns) / 1e3)),
        Some(format!("{} LTF symbol{}", params.ltf_symbols, plural(params.ltf_symbols))),
        part(params.ltf_size != 0, format!("{}x LTF", params.ltf_size)),
        part(params.midamble_period != 0, format!("midamble period {}", params.midamble_period)),
        part(params.packet_extension_us != 0, format!("extension {}", params.packet_extension_us)),
    ];
    let join = |parts: [Option<String>; 6]| Vec::from_iter(parts.into_iter().flatten()).join(", ");
    let mut rows = vec![
        ("mode", join(mode_parts)),
        ("timing", join(timing_parts)),
        ("L-SIG", format!("length {}", preamble.l_sig_length())),
    ];
    rows.extend(fields(preamble));
    if !preamble.vht_sig_b().is_empty() {
        rows.push(("SERVICE", preamble.service().to_string()));
    }
    rows.iter().map(|(name, value)| format!("{:13}{value}\n", format!("{name}:"))).collect()
}

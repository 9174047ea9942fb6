//! The signal fields that a receiver decoded, as options.

use anyhow::{Context, Result, bail, ensure};
use clap::{ArgGroup, Args};
use wifi_ldpc::BitBuffer;
use wifi_ldpc::ppdu::Format;
use wifi_ldpc::signal::Preamble;

/// The options that the signal fields stand in for.
const REPLACED: [&str; 15] = [
    "mcs",
    "bandwidth",
    "ru",
    "streams",
    "stbc",
    "dcm",
    "length",
    "extra",
    "n_cbps",
    "rate",
    "symbols",
    "padding_factor",
    "partial_block",
    "min_symbols",
    "min_padding_factor",
];

pub(super) const U_SIG_BITS: usize = 52;

#[derive(Args)]
#[command(
    next_help_heading = "Signal fields, in place of the packet's options (0s and 1s in the order sent, with CRC and tail)",
    group = ArgGroup::new("signal_fields").args(["ht_sig", "vht_sig_a", "he_sig_a", "u_sig"]).conflicts_with_all(REPLACED),
)]
pub(super) struct SignalArgs {
    /// The length in L-SIG. HT needs it only at a tie
    #[arg(long, value_name = "LENGTH", requires = "signal_fields")]
    l_sig_length: Option<u16>,
    /// The 48 bits of HT-SIG
    #[arg(long, value_name = "BITS", value_parser = parse_bits)]
    ht_sig: Option<BitBuffer>,
    /// The 48 bits of VHT-SIG-A
    #[arg(long, value_name = "BITS", value_parser = parse_bits, requires = "l_sig_length")]
    vht_sig_a: Option<BitBuffer>,
    /// The 52 bits of HE-SIG-A, from a single-user or an extended-range packet
    #[arg(long, value_name = "BITS", value_parser = parse_bits, requires = "l_sig_length")]
    he_sig_a: Option<BitBuffer>,
    /// The 52 bits of U-SIG, from a single-user packet
    #[arg(long, value_name = "BITS", value_parser = parse_bits, requires_all = ["l_sig_length", "eht_sig"])]
    u_sig: Option<BitBuffer>,
    /// The 52 bits of EHT-SIG that go with --u-sig
    #[arg(long, value_name = "BITS", value_parser = parse_bits, requires = "u_sig")]
    eht_sig: Option<BitBuffer>,
}

fn parse_bits(text: &str) -> Result<BitBuffer> {
    let is_separator = |character: char| character.is_whitespace() || ",_".contains(character);
    let digits = text.chars().filter(|&character| !is_separator(character));
    digits
        .map(|digit| match digit {
            '0' => Ok(false),
            '1' => Ok(true),
            _ => bail!("expected 0s and 1s, got {digit:?}"),
        })
        .collect()
}

impl SignalArgs {
    pub(super) fn is_given(&self) -> bool {
        self.l_sig_length.is_some() || self.ht_sig.is_some()
    }

    /// What the fields say, if there are any. A `--format` beside them must be theirs.
    pub(super) fn preamble(&self, named_format: Option<Format>) -> Result<Option<Preamble>> {
        let fields = [
            (Format::Ht, &self.ht_sig),
            (Format::Vht, &self.vht_sig_a),
            (Format::He, &self.he_sig_a),
            (Format::Eht, &self.u_sig),
        ];
        let given = fields.into_iter().find_map(|(format, bits)| Some((format, bits.clone()?)));
        let Some((format, mut bits)) = given else { return Ok(None) };
        ensure!(
            named_format.is_none_or(|named| named == format),
            "the signal fields are those of {format}, which --format contradicts"
        );
        if format == Format::Eht {
            let count = bits.len();
            ensure!(
                count == U_SIG_BITS,
                "expected the {U_SIG_BITS} bits of U-SIG, with CRC and tail, got {count}"
            );
            bits.extend_from_bitslice(self.eht_sig.as_ref().context("--u-sig needs --eht-sig")?);
        }
        Ok(Some(Preamble::read(format, self.l_sig_length.unwrap_or(0), &bits)?))
    }
}

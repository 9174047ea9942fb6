//! From a packet's options to its [`Plan`].

use serde::{Deserialize, Serialize};
use wifi_ldpc::Rate;
use wifi_ldpc::ppdu::{Format, Mode, ModeParams, Plan, PpduError, Width};

/// How a packet's mode is given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ModeSpec {
    /// By its MCS and its width.
    Mcs(ModeParams),
    /// The same, on a multi-RU such as 2x996+484 whose partly filled 80 MHz block is named.
    MultiRu {
        /// The MCS and the width.
        params: ModeParams,
        /// The block, from 0 at the lowest frequency.
        partial_block: usize,
    },
    /// By its sizes, whether or not an MCS has them. This is for HT and VHT.
    Raw {
        /// The packet format.
        format: Format,
        /// Coded bits in a symbol.
        n_cbps: usize,
        /// The code rate.
        rate: Rate,
        /// Space-time block coding.
        stbc: bool,
    },
}

impl ModeSpec {
    /// The mode.
    ///
    /// # Errors
    /// If the standard has no such mode.
    pub fn mode(&self) -> Result<Mode, PpduError> {
        match *self {
            Self::Mcs(params) => Mode::new(params),
            Self::MultiRu { params, partial_block } => {
                Mode::new(params)?.with_partial_block_at(partial_block)
            }
            Self::Raw { format, n_cbps, rate, stbc } => Mode::raw(format, n_cbps, rate, stbc),
        }
    }
}

/// How a packet's size is given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SizeSpec {
    /// The PSDU's octets, or beyond HT the APEP_LENGTH.
    Octets(usize),
    /// What a receiver beyond HT learns from the preamble.
    Signalled {
        /// OFDM symbols.
        symbols: usize,
        /// The pre-FEC padding factor, 1 to 4. `None` means 4, a whole last symbol.
        padding_factor: Option<u8>,
    },
}

/// Any packet's options, from which a front gets its [`Plan`].
///
/// ```
/// use wifi_ldpc::ppdu::{Format, ModeParams, Width};
/// use wifi_ldpc_spec::{ModeSpec, PlanSpec, SizeSpec};
///
/// let mode = ModeSpec::Mcs(ModeParams::new(Format::Ht, 4, Width::Mhz(20)));
/// let plan = PlanSpec { mode, size: SizeSpec::Octets(100), extra: None }.plan()?;
/// assert_eq!(plan.n_avbits(), 1248);
/// # Ok::<(), wifi_ldpc::ppdu::PpduError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PlanSpec {
    /// The mode.
    pub mode: ModeSpec,
    /// The size.
    pub size: SizeSpec,
    /// Forces the extra symbol on or off. With signalled fields it is the signalled flag, and
    /// `None` means off.
    pub extra: Option<bool>,
}

impl PlanSpec {
    /// The plan. This never allocates.
    ///
    /// # Errors
    /// If the standard has no such mode, or no packet of this size.
    pub fn plan(&self) -> Result<Plan, PpduError> {
        let mode = self.mode.mode()?;
        match self.size {
            SizeSpec::Octets(length) => {
                let plan = Plan::new(mode, length)?;
                Ok(self.extra.map_or(plan, |extra| plan.with_extra(extra)))
            }
            SizeSpec::Signalled { symbols, padding_factor } => {
                let extra = self.extra.unwrap_or(false);
                Plan::from_signalled(mode, symbols, padding_factor.unwrap_or(4), extra)
            }
        }
    }
}

/// A packet by its MCS and its length, as vector files and simulation results store it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct PacketSpec {
    /// The packet format.
    #[serde(with = "crate::text")]
    pub format: Format,
    /// The modulation and coding scheme.
    pub mcs: u8,
    /// The channel or the resource unit.
    #[serde(with = "crate::text")]
    pub width: Width,
    /// Spatial streams, which an HT MCS sets for itself.
    #[serde(default = "one")]
    pub streams: u8,
    /// Space-time block coding.
    #[serde(default)]
    pub stbc: bool,
    /// Dual carrier modulation.
    #[serde(default)]
    pub dcm: bool,
    /// Octets.
    pub length: usize,
    /// The extra symbol, if it is forced on or off.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub extra: Option<bool>,
}

fn one() -> u8 {
    1
}

impl PacketSpec {
    /// One stream, with no options.
    pub fn new(format: Format, mcs: u8, width: Width, length: usize) -> Self {
        Self::in_mode(ModeParams::new(format, mcs, width), length)
    }

    /// A packet of `length` octets in this mode.
    pub fn in_mode(params: ModeParams, length: usize) -> Self {
        let ModeParams { format, mcs, width, streams, stbc, dcm, .. } = params;
        Self { format, mcs, width, streams, stbc, dcm, length, extra: None }
    }

    /// Its mode's parameters.
    pub fn mode_params(&self) -> ModeParams {
        ModeParams::new(self.format, self.mcs, self.width)
            .with_streams(self.streams)
            .with_stbc(self.stbc)
            .with_dcm(self.dcm)
    }

    /// The plan.
    ///
    /// # Errors
    /// As [`PlanSpec::plan`].
    pub fn plan(&self) -> Result<Plan, PpduError> {
        let mode = ModeSpec::Mcs(self.mode_params());
        PlanSpec { mode, size: SizeSpec::Octets(self.length), extra: self.extra }.plan()
    }
}

/// One figure of a plan. In JSON it is a bare number or boolean.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(untagged)]
pub enum PlanField {
    /// A number of bits, symbols or the like.
    Count(usize),
    /// Yes or no.
    Flag(bool),
}

/// A plan's figures, under the standard's names.
pub fn plan_fields(plan: &Plan) -> [(&'static str, PlanField); 10] {
    use PlanField::{Count, Flag};
    [
        ("n_pld", Count(plan.n_pld())),
        ("n_cw", Count(plan.n_cw())),
        ("l_ldpc", Count(plan.code().n())),
        ("n_avbits", Count(plan.n_avbits())),
        ("n_shrt", Count(plan.n_shrt())),
        ("n_punc", Count(plan.n_punc())),
        ("n_rep", Count(plan.n_rep())),
        ("n_sym", Count(plan.n_sym())),
        ("extra", Flag(plan.extra())),
        ("padding_factor", Count(plan.padding_factor().into())),
    ]
}

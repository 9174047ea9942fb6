//! A packet's parameters, as files and front ends carry them.

use serde::{Deserialize, Serialize};
use wifi_ldpc::ppdu::{Mode, ModeParams, Plan, PpduError};

/// What a [`Plan`] is made from. Its JSON is part of the vector and simulation formats.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct PacketSpec {
    /// `ht`, `vht`, `he` or `eht`.
    pub format: String,
    /// The modulation and coding scheme.
    pub mcs: u8,
    /// MHz, or a resource unit such as `484+242`.
    pub width: String,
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
    pub fn new(format: &str, mcs: u8, width: &str, length: usize) -> Self {
        Self {
            format: format.into(),
            mcs,
            width: width.into(),
            streams: 1,
            stbc: false,
            dcm: false,
            length,
            extra: None,
        }
    }

    /// The mode, if it exists.
    pub fn mode(&self) -> Result<Mode, PpduError> {
        let params = ModeParams::new(self.format.parse()?, self.mcs, self.width.parse()?);
        Mode::new(params.with_streams(self.streams).with_stbc(self.stbc).with_dcm(self.dcm))
    }

    /// The plan, if the packet exists.
    pub fn plan(&self) -> Result<Plan, PpduError> {
        let plan = Plan::new(self.mode()?, self.length)?;
        Ok(self.extra.map_or(plan, |extra| plan.with_extra(extra)))
    }
}

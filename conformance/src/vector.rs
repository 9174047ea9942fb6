//! The vector file's JSON.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use wifi_ldpc_spec::{CodeRate, PacketSpec};

use crate::{VectorCorrection, VectorError};

/// The newest version of the format. A file has the oldest version that can hold its vectors.
pub const VECTOR_VERSION: u32 = 2;

/// A file of vectors.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct VectorFile {
    pub(crate) version: u32,
    /// Any text for a reader.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub description: String,
    /// The vectors.
    pub vectors: Vec<Vector>,
}

/// One input, and what it must give.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Vector {
    /// A payload and its codeword.
    Encode(EncodeVector),
    /// LLRs and the decoder's results.
    Decode(DecodeVector),
    /// A PSDU and its stages.
    Packet(PacketVector),
}

/// A payload and its codeword, in hex.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[allow(missing_docs)]
pub struct EncodeVector {
    pub name: String,
    pub n: usize,
    pub rate: CodeRate,
    pub payload: String,
    pub codeword: String,
}

/// A fixed-point decoder's settings, input and results. LLRs are two's-complement bytes in hex.
///
/// It has a `correction` or a `model`, and a `codeword` or a `payload`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[allow(missing_docs)]
pub struct DecodeVector {
    pub name: String,
    pub n: usize,
    pub rate: CodeRate,
    pub max_iterations: u16,
    pub early_stop: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub correction: Option<VectorCorrection>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub model: Option<String>,
    pub llrs: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub codeword: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub payload: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub posteriors: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub converged: Option<bool>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub iterations: Option<u16>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub unsatisfied_checks: Option<u16>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub layers: Option<Vec<LayerDump>>,
}

/// The values of one layer in one iteration, as [`wifi_ldpc_model::LayerValues`] orders them.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[allow(missing_docs)]
pub struct LayerDump {
    pub iteration: u16,
    pub row: usize,
    pub q: String,
    pub r: String,
    pub p: String,
}

/// A packet. `psdu` is octets, `constellation` and `points` are a byte for each I and Q, and the
/// other stages are bits in transmit order.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[allow(missing_docs)]
pub struct PacketVector {
    pub name: String,
    pub packet: PacketSpec,
    pub scrambler_seed: u16,
    #[serde(default)]
    pub service: u16,
    pub psdu: String,
    #[serde(default)]
    pub plan: BTreeMap<String, serde_json::Value>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub scrambled: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub codewords: Option<Vec<String>>,
    pub coded: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub padded: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub streams: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub segments: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub constellation: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub points: Option<String>,
}

impl PacketVector {
    /// The stages after the coded bits, the earliest first.
    pub(crate) fn point_stages(&self) -> [&Option<String>; 5] {
        [&self.padded, &self.streams, &self.segments, &self.constellation, &self.points]
    }

    pub(crate) fn has_point_stages(&self) -> bool {
        self.point_stages().iter().any(|stage| stage.is_some())
    }
}

impl Vector {
    /// The name by which a mismatch is reported.
    pub fn name(&self) -> &str {
        match self {
            Self::Encode(EncodeVector { name, .. })
            | Self::Decode(DecodeVector { name, .. })
            | Self::Packet(PacketVector { name, .. }) => name,
        }
    }

    /// Whether it has the stages that are written only on request.
    pub(crate) fn has_every_stage(&self) -> bool {
        match self {
            Self::Encode(_) => false,
            Self::Decode(vector) => vector.layers.is_some(),
            Self::Packet(vector) => vector.has_point_stages(),
        }
    }

    /// The oldest version of the format that has all of this vector's fields.
    fn version(&self) -> u32 {
        let has_new_fields = match self {
            Self::Decode(vector) => {
                vector.model.is_some() || vector.payload.is_some() || vector.layers.is_some()
            }
            Self::Packet(vector) => vector.has_point_stages(),
            Self::Encode(_) => false,
        };
        if has_new_fields { 2 } else { 1 }
    }
}

impl VectorFile {
    /// A file of these vectors.
    pub fn new(description: impl Into<String>, vectors: Vec<Vector>) -> Self {
        let version = vectors.iter().map(Vector::version).max().unwrap_or(1);
        Self { version, description: description.into(), vectors }
    }

    /// Reads a file's text.
    ///
    /// # Errors
    /// If it is not a vector file of a known version. The error names the line and the key.
    pub fn from_json(text: &str) -> Result<Self, VectorError> {
        crate::json::read_file(text)
    }

    /// The file's text.
    ///
    /// # Errors
    /// If the JSON writer fails.
    pub fn to_json(&self) -> Result<String, VectorError> {
        Ok(serde_json::to_string_pretty(self)? + "\n")
    }
}

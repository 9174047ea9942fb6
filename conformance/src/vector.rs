//! The vector file's JSON.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use wifi_ldpc::{BitBuffer, Correction};
use wifi_ldpc_formats::bits::{BitFormat, BitOrder, BitReader};
use wifi_ldpc_spec::{Algorithm, CodeRate, DecoderSpec, NamedCode, PacketSpec};

use crate::VectorError;

/// The version of the format that this release writes.
pub const VECTOR_VERSION: u32 = 1;

/// A file of vectors.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct VectorFile {
    version: u32,
    /// Any text for a reader.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub description: String,
    /// The vectors.
    pub vectors: Vec<Vector>,
}

/// One input, and what it must give.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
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

/// The fixed-point decoder's settings, input and results. LLRs are two's-complement bytes in hex.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[allow(missing_docs)]
pub struct DecodeVector {
    pub name: String,
    pub n: usize,
    pub rate: CodeRate,
    pub max_iterations: u16,
    pub early_stop: bool,
    pub correction: VectorCorrection,
    pub llrs: String,
    pub codeword: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub posteriors: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub converged: Option<bool>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub iterations: Option<u16>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub unsatisfied_checks: Option<u16>,
}

/// The correction, spelled out so that a vector does not depend on a release's default.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum VectorCorrection {
    /// Units.
    Offset(u8),
    /// Sixteenths.
    Normalised(u8),
}

/// A packet. `psdu` is octets, and the stages are bits in transmit order.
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
}

impl EncodeVector {
    /// Its code.
    ///
    /// # Errors
    /// If no code has its length and rate.
    pub fn code(&self) -> Result<NamedCode, VectorError> {
        Ok(NamedCode::new(self.n, self.rate)?)
    }
}

impl DecodeVector {
    /// Its code.
    ///
    /// # Errors
    /// If no code has its length and rate.
    pub fn code(&self) -> Result<NamedCode, VectorError> {
        Ok(NamedCode::new(self.n, self.rate)?)
    }

    /// Its decoder.
    pub fn decoder(&self) -> DecoderSpec {
        let correction = match self.correction {
            VectorCorrection::Offset(units) => Correction::Offset(units),
            VectorCorrection::Normalised(sixteenths) => Correction::Normalised(sixteenths),
        };
        DecoderSpec {
            algorithm: Algorithm::Fast(correction),
            max_iterations: self.max_iterations,
            early_stop: self.early_stop,
            ..DecoderSpec::default()
        }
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
}

impl VectorFile {
    /// A file of the current version.
    pub fn new(description: impl Into<String>, vectors: Vec<Vector>) -> Self {
        Self { version: VECTOR_VERSION, description: description.into(), vectors }
    }

    /// Reads a file's text.
    pub fn from_json(text: &str) -> Result<Self, VectorError> {
        #[derive(Deserialize)]
        struct Versioned {
            version: u32,
        }
        match serde_json::from_str::<Versioned>(text)
            .map_err(|error| VectorError(format!("this is not a vector file: {error}")))?
            .version
        {
            VECTOR_VERSION => Ok(serde_json::from_str(text)?),
            other => Err(VectorError(format!(
                "the file has version {other}, and this release reads version {VECTOR_VERSION}"
            ))),
        }
    }

    /// The file's text.
    pub fn to_json(&self) -> Result<String, VectorError> {
        Ok(serde_json::to_string_pretty(self)? + "\n")
    }
}

/// The `length` bits of the hex field `name`, which zeros may pad to a whole byte.
pub(crate) fn field_bits(name: &str, text: &str, length: usize) -> Result<BitBuffer, VectorError> {
    let mut bits = BitReader::new(text.as_bytes(), BitFormat::Hex, BitOrder::Msb, length)
        .and_then(|mut reader| reader.read(length + 9))
        .map_err(|error| VectorError(format!("{name}: {error}")))?;
    if !(length..=length.next_multiple_of(8)).contains(&bits.len()) || bits[length..].any() {
        return Err(VectorError(format!(
            "{name} must be {length} bits, and then only zeros to fill the last byte"
        )));
    }
    bits.truncate(length);
    Ok(bits)
}

/// The `length` bytes of the hex field `name`.
pub(crate) fn field_bytes(name: &str, text: &str, length: usize) -> Result<Vec<u8>, VectorError> {
    Ok(field_bits(name, text, 8 * length)?.into_vec().into_iter().map(u8::reverse_bits).collect())
}

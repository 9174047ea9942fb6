//! Reference vectors: their JSON format, a seeded generator, a runner and the built-in suite.
//! conformance/README.md describes the format.
//!
//! This crate serves the `wifi-ldpc` command line, and its API is not stable. Its JSON is.
#![forbid(unsafe_code)]

mod case;
mod check;
mod code;
mod decoder;
mod field;
mod generate;
mod hex_field;
mod json;
pub mod memory;
mod points;
mod stages;
mod vector;

pub use check::{Judge, Judged, Verdict, check};
pub use decoder::{VectorCorrection, VectorDecoder};
pub use field::Mismatch;
pub use generate::{Generator, builtin_files};
pub use points::{StageValues, traced_points};
pub use stages::{CodewordStages, PacketStages};
pub use vector::{
    DecodeVector, EncodeVector, LayerDump, PacketVector, VECTOR_VERSION, Vector, VectorFile,
};

/// The built-in suite: each file's name and text.
pub const BUILTIN: [(&str, &str); 3] = [
    ("encode.json", include_str!("../vectors/encode.json")),
    ("decode.json", include_str!("../vectors/decode.json")),
    ("packets.json", include_str!("../vectors/packets.json")),
];

/// A vector that cannot be run or made. One that runs and disagrees is a [`Mismatch`].
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct VectorError(String);

macro_rules! from_errors {
    ($($error:ty),+) => {$(
        impl From<$error> for VectorError {
            fn from(error: $error) -> Self {
                Self(error.to_string())
            }
        }
    )+};
}

from_errors!(
    serde_json::Error,
    wifi_ldpc::CodeError,
    wifi_ldpc::DecodeError,
    wifi_ldpc::EncodeError,
    wifi_ldpc::ppdu::PpduError,
    wifi_ldpc::symbols::SymbolError,
    wifi_ldpc_formats::FormatError,
    wifi_ldpc_model::ModelError,
    wifi_ldpc_spec::SpecError
);

//! What a user asks for, typed: a code, a packet and a decoder by name, and their JSON.
//!
//! This crate serves the fronts and the simulator, and its API is not stable. Its JSON is.
#![forbid(unsafe_code)]

mod algorithm;
mod codec;
mod packet;

pub use algorithm::{Algorithm, DecoderSpec};
pub use codec::{AnyCode, AnyDecoder, GeneralCode};
pub use packet::PacketSpec;

/// A code, a packet or a decoder that cannot be had.
#[derive(Debug, thiserror::Error)]
pub enum SpecError {
    /// The request makes no sense.
    #[error("{0}")]
    Invalid(String),
    /// The code does not exist.
    #[error(transparent)]
    Code(#[from] wifi_ldpc::CodeError),
    /// The packet does not exist.
    #[error(transparent)]
    Packet(#[from] wifi_ldpc::ppdu::PpduError),
    /// The encoder refused.
    #[error(transparent)]
    Encode(#[from] wifi_ldpc::EncodeError),
    /// The decoder refused.
    #[error(transparent)]
    Decode(#[from] wifi_ldpc::DecodeError),
    /// The matrix cannot be used.
    #[error(transparent)]
    Graph(#[from] wifi_ldpc_graph::GraphError),
}

fn invalid<T>(cause: impl Into<String>) -> Result<T, SpecError> {
    Err(SpecError::Invalid(cause.into()))
}

/// Gives a type with `Display` and `FromStr` the same spelling in JSON.
#[macro_export]
macro_rules! serde_as_text {
    ($type:ty) => {
        impl serde::Serialize for $type {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.collect_str(self)
            }
        }

        impl<'de> serde::Deserialize<'de> for $type {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                String::deserialize(deserializer)?.parse().map_err(serde::de::Error::custom)
            }
        }
    };
}

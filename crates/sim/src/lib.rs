//! Monte Carlo error rates for codewords and packets.
//!
//! Every frame has its own seed, and frames are counted in order. So the counts do not depend on
//! the number of threads, a run can be resumed, and shards add up to the whole.
//!
//! This crate serves the `wifi-ldpc` command line and the Python package, and its API is not
//! stable. The JSON of [`Record`] is.
#![forbid(unsafe_code)]

mod algorithm;
mod channel;
mod codec;
mod counts;
mod frame;
mod modulation;
mod noise;
mod record;
mod run;
mod setup;
mod workload;

pub use algorithm::{Algorithm, DecoderSpec};
pub use channel::{Channel, ChannelKind};
pub use codec::{AnyCode, AnyDecoder, GeneralCode};
pub use counts::Counts;
pub use modulation::Modulation;
pub use noise::{Rng, fill_bits, seeded};
pub use record::{RECORD_VERSION, Record, Shard};
pub use run::{Limits, Simulation};
pub use setup::{Setup, Subject};
pub use workload::{Work, Workload};

/// A simulation that cannot be run, or results that cannot be used.
#[derive(Debug, thiserror::Error)]
pub enum SimError {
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

fn invalid<T>(cause: impl Into<String>) -> Result<T, SimError> {
    Err(SimError::Invalid(cause.into()))
}

/// Gives a type with `Display` and `FromStr` the same spelling in JSON.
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
use serde_as_text;

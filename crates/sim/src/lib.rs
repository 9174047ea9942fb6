//! Monte Carlo error rates for codewords and packets.
//!
//! Every frame has its own seed, and frames are counted in order. So the counts do not depend on
//! the number of threads, a run can be resumed, and shards add up to the whole.
//!
//! This crate serves the `wifi-ldpc` command line and the Python package, and its API is not
//! stable. The JSON of [`Record`] is.
#![forbid(unsafe_code)]

mod channel;
mod counts;
mod frame;
mod llr_link;
mod modulation;
mod multipath;
mod noise;
mod point_link;
mod record;
mod run;
mod setup;
mod shard;

pub use channel::{Channel, ChannelKind};
pub use counts::Counts;
pub use modulation::Modulation;
pub use multipath::Multipath;
pub use noise::{Rng, fill_bits, fill_gaussian, seeded};
pub use record::{RECORD_VERSION, Record};
pub use run::{Limits, Simulation};
pub use setup::{Fingerprint, Setup, Subject};
pub use shard::{MissingShards, Shard};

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
    /// The packet has no points, or its receiver refused them.
    #[error(transparent)]
    Points(#[from] wifi_ldpc::symbols::SymbolError),
    /// The encoder refused.
    #[error(transparent)]
    Encode(#[from] wifi_ldpc::EncodeError),
    /// The decoder refused.
    #[error(transparent)]
    Decode(#[from] wifi_ldpc::DecodeError),
    /// The code, the packet or the decoder cannot be had.
    #[error(transparent)]
    Spec(#[from] wifi_ldpc_spec::SpecError),
}

fn invalid<T>(cause: impl Into<String>) -> Result<T, SimError> {
    Err(SimError::Invalid(cause.into()))
}

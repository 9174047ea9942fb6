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
pub use wifi_ldpc_spec::SpecError;

use wifi_ldpc_spec::invalid;

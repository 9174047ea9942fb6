//! Whole packets: the LDPC encoding process of 802.11n (HT), ac (VHT), ax (HE) and be (EHT).
//!
//! A [`Mode`] and a length make a [`Plan`]. [`transmit`] turns a PSDU into coded bits by it, and
//! a [`Receiver`] turns their LLRs back. [`frames()`] finds the frames in a PSDU, a [`Verdict`]
//! judges the packet by them, and [`ampdu`] builds a PSDU from frames. Nothing allocates.

pub mod ampdu;
#[cfg(feature = "alloc")]
mod boxed;
mod coded_stream;
mod codewords;
mod deframer;
mod diagnosis;
pub(crate) mod error;
mod fcs;
mod format;
mod frames;
mod mode;
mod plan;
mod progress;
mod rate_dematcher;
mod rate_match;
mod receiver;
pub(crate) mod reception;
pub(crate) mod report;
mod scrambler;
mod seed;
mod tone_mapper;
mod transmit;
mod unequal;
mod verdict;
mod width;

pub(crate) use coded_stream::CodedStream;
#[cfg(feature = "alloc")]
pub(crate) use diagnosis::may_be_inverted;
pub use diagnosis::{Cause, Diagnosis};
pub use error::PpduError;
pub use fcs::{fcs, fcs_is_valid};
pub use format::Format;
use format::SERVICE_BITS;
pub use frames::{Frames, frames};
pub use mode::{Mode, ModeParams};
pub use plan::{InitialDuration, Plan};
pub use rate_match::CodewordPlan;
pub use receiver::Receiver;
pub use report::{DecodedCodeword, Report};
pub use scrambler::Scrambler;
pub use seed::SeedSpelling;
pub use tone_mapper::ToneMapper;
pub use transmit::{encode_scrambled, transmit, transmit_with_service};
pub use verdict::Verdict;
pub use width::Width;

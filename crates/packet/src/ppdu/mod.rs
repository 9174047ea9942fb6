//! Whole packets: the LDPC encoding process of 802.11n (HT), ac (VHT), ax (HE) and be (EHT).
//!
//! A [`Mode`] and a length make a [`Plan`]. [`transmit`] turns a PSDU into coded bits by it, and
//! a [`Receiver`] turns their LLRs back. [`frames()`] finds the frames in a PSDU, a [`Verdict`]
//! judges the packet by them, and [`ampdu`] builds a PSDU from frames. Nothing allocates.
#![forbid(unsafe_code)]

pub mod ampdu;
mod arrivals;
mod assembler;
#[cfg(feature = "alloc")]
mod boxed;
mod coded_stream;
mod deframer;
mod diagnosis;
mod error;
mod fcs;
mod format;
mod frames;
mod mode;
mod plan;
mod rate_match;
mod receiver;
mod scrambler;
mod seed;
mod tone_mapper;
mod transmit;
mod unequal;
mod verdict;
mod width;

#[doc(hidden)]
pub use coded_stream::CodedStream;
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
#[doc(hidden)]
pub use rate_match::Shares;
pub use receiver::{DecodedCodeword, Receiver, Report};
pub use scrambler::Scrambler;
pub use seed::SeedSpelling;
pub use tone_mapper::ToneMapper;
pub use transmit::{encode_scrambled, transmit, transmit_with_service};
pub use verdict::Verdict;
pub use width::Width;

//! Whole packets: the LDPC encoding process of 802.11n (HT), ac (VHT), ax (HE) and be (EHT).
//!
//! A [`Mode`] and a length make a [`Plan`]. [`transmit`] turns a PSDU into coded bits by it, and
//! a [`Receiver`] turns their LLRs back. [`ampdu`] finds the frames in a PSDU, and builds one from
//! frames. Nothing allocates.
#![forbid(unsafe_code)]

pub mod ampdu;
mod arrivals;
mod assembler;
#[cfg(feature = "alloc")]
mod boxed;
mod coded_stream;
mod deframer;
mod error;
mod fcs;
mod format;
mod mode;
mod plan;
mod rate_match;
mod receiver;
mod scrambler;
mod seed;
mod tone_mapper;
mod transmit;
mod unequal;
mod width;

#[doc(hidden)]
pub use coded_stream::CodedStream;
pub use error::PpduError;
pub use fcs::{fcs, fcs_is_valid};
pub use format::Format;
use format::SERVICE_BITS;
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
pub use width::Width;

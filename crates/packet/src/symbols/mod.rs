//! From a PSDU to constellation points, and back, for HT, VHT, HE and EHT. Nothing allocates.
//!
//! ```text
//! coded bits → post-FEC padding → stream parser → segment parser → QAM, DCM → tone mapper
//! ```
//!
//! Points have a mean power of 1. They are in the order symbol, spatial stream, and data tone from
//! the lowest frequency up, with no pilots or nulls. The preamble, the FFT, the equaliser and
//! space-time coding are the caller's.
//!
//! ```
//! use wifi_ldpc::ppdu::{Mode, Plan};
//! use wifi_ldpc::symbols::{Layout, Receiver, transmit};
//!
//! let plan = Plan::new(Mode::ht(7, 20, false)?, 5)?;
//! let layout = Layout::new(&plan.mode())?;
//! let mut points = vec![[0.0; 2]; plan.n_sym() * layout.points_per_symbol()];
//! transmit(&plan, 93, b"hello", &mut points)?;
//!
//! let mut psdu = [0; 5];
//! let report = Receiver::default().receive(&plan, &points[..], None, &mut psdu, &mut [])?;
//! assert!(report.is_success() && psdu == *b"hello");
//! # Ok::<(), wifi_ldpc::symbols::SymbolError>(())
//! ```
//!
//! [`Transmitter`] and [`Receiver::push`] work one symbol at a time, and [`Layout`] has each stage
//! by itself.

mod bounds;
#[cfg(feature = "alloc")]
mod boxed;
mod combine;
mod constellation;
mod dcm;
mod demapper;
mod error;
mod filler;
mod fixed_point;
mod gain;
mod gather;
mod group;
mod lanes;
mod layout;
mod levels;
mod link;
mod mapper;
mod max_log;
mod noise;
mod points;
mod queue;
mod receiver;
mod reception;
mod rounds;
mod sample;
mod scatter;
mod simulated;
mod stages;
mod strip;
mod symbol;
mod transmitter;

#[doc(hidden)]
pub use constellation::Constellation;
pub use error::SymbolError;
pub use layout::Layout;
pub use points::{Point, Points};
pub use receiver::Receiver;
pub use transmitter::{Transmitter, transmit};

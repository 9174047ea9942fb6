//! The signal fields of a single-user packet's preamble: from their bits to a plan, and back.
//!
//! A receiver decodes L-SIG and the format's own signal fields, which are BCC-coded and the caller's
//! job, and [`Preamble::read`] does the rest:
//!
//! ```
//! use wifi_ldpc::BitBuffer;
//! use wifi_ldpc::ppdu::Format;
//! use wifi_ldpc::signal::Preamble;
//!
//! let he_sig_a = "1111000000000010000011000011111111000010101000000000";
//! let bits: BitBuffer = he_sig_a.chars().map(|bit| bit == '1').collect();
//! let preamble = Preamble::read(Format::He, 172, &bits)?;
//! assert_eq!((preamble.mode_params().mcs, preamble.bandwidth_mhz()), (1, 80));
//! assert_eq!((preamble.plan().n_sym(), preamble.plan().psdu_length()), (15, 1773));
//! # Ok::<(), wifi_ldpc::signal::SignalError>(())
//! ```
//!
//! A transmitter starts from its plan:
//!
//! ```
//! use wifi_ldpc::ppdu::Mode;
//! use wifi_ldpc::signal::{Preamble, PreambleParams};
//!
//! let mut params = PreambleParams::default();
//! params.guard_interval_ns = 1600;
//! let preamble = Preamble::new(&Mode::he(7, 80)?.plan(4134)?, params)?;
//! assert_eq!((preamble.l_sig_length(), preamble.bits().len()), (91, 52));
//! # Ok::<(), wifi_ldpc::signal::SignalError>(())
//! ```
#![forbid(unsafe_code)]

mod eht;
mod error;
mod field;
mod he;
mod ht;
mod params;
mod preamble;
mod puncturing;
mod timing;
mod vht;

pub use error::SignalError;
pub use params::PreambleParams;
pub use preamble::Preamble;

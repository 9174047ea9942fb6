//! Which subcarriers carry data and pilots, and how data tones get into and out of an FFT.
//!
//! Subcarriers are numbered from 0 at the centre of the channel. They are 312.5 kHz apart in HT and
//! VHT, and 78.125 kHz in HE and EHT.
//!
//! ```
//! use wifi_ldpc::ppdu::Mode;
//! use wifi_ldpc::tones::{BinOrder, Tones};
//!
//! let tones = Tones::new(&Mode::he(7, 20)?)?;
//! assert!(tones.pilots().eq([-116, -90, -48, -22, 22, 48, 90, 116]));
//!
//! let bins = [[0.0_f32; 2]; 256]; // From your FFT.
//! let mut data = [[0.0; 2]; 234];
//! tones.extract(&bins, BinOrder::Natural, &mut data)?;
//! # Ok::<(), wifi_ldpc::ppdu::PpduError>(())
//! ```
#![forbid(unsafe_code)]

mod allocation;
pub(crate) mod multi_ru;
mod resource_unit;
mod subcarriers;

pub use allocation::{BinOrder, Tones};

//! A Wi-Fi packet, from its frames to its constellation points and back.
//!
//! ```text
//! frames ↔ A-MPDU ↔ PSDU ↔ coded bits ↔ points
//! └─────────────── ppdu ─────────────┘└ symbols ┘
//! ```
//!
//! This crate is a part of `wifi-ldpc`, which is the one to depend on.
#![no_std]
#![forbid(unsafe_code)]

#[cfg(feature = "alloc")]
extern crate alloc;

pub mod ppdu;
#[cfg(feature = "alloc")]
mod received;
pub mod signal;
pub mod symbols;
pub mod tones;

#[cfg(feature = "alloc")]
pub use received::Received;

//! A Wi-Fi packet, from its frames to its constellation points and back.
//!
//! ```text
//! frames ↔ A-MPDU ↔ PSDU ↔ coded bits ↔ points
//! └─────────────── ppdu ─────────────┘└ symbols ┘
//! ```
//!
//! This crate is a part of `wifi-ldpc`, which is the one to depend on.
#![no_std]

pub mod ppdu;
pub mod symbols;

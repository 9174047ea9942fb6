//! The 12 LDPC codes of IEEE 802.11n, which 802.11ac, ax and be use too, and the eight further
//! codes of 802.11bn and 802.11ad.
//!
//! This crate is a part of `wifi-ldpc`, which is the one to depend on.
#![no_std]
#![forbid(unsafe_code)]

mod code;
pub mod codes;
mod matrices;
mod matrices_3888;
mod matrices_672;
mod qc_code;

pub use code::{BlockLength, Code, CodeError, Rate};
pub use matrices::{BlockRow, COLUMNS, NULL};
pub use qc_code::{QcCode, UnknownQcCode};

/// The longest codeword of the 12 codes, in bits.
pub const MAX_N: usize = 1944;
/// The most block rows in a base matrix of the 12 codes.
pub const MAX_LAYERS: usize = 12;

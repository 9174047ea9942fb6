//! The 12 LDPC codes of IEEE 802.11n, which 802.11ac, ax and be use too.
//!
//! This crate is a part of `wifi-ldpc`, which is the one to depend on.
#![no_std]
#![forbid(unsafe_code)]

mod code;
pub mod codes;
mod matrices;

pub use code::{BlockLength, Code, CodeError, Rate};
pub use matrices::{BlockRow, COLUMNS, NULL};

/// The longest codeword, in bits.
pub const MAX_N: usize = 1944;
/// The most block rows in a base matrix.
pub const MAX_LAYERS: usize = 12;

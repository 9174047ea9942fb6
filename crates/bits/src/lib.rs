//! Packed bits and loop unrolling, which the encoder, the decoder and the packet stages share.
//!
//! This crate is a part of `wifi-ldpc`, which is the one to depend on.
#![no_std]
#![forbid(unsafe_code)]

pub mod packed;
mod unroll;

pub use unroll::{MAX_COPIES, UNROLLED, inlined};

/// The bit type at the API: bit `i` is bit `i % 8` of byte `i / 8`, the order in which Wi-Fi
/// sends octets.
pub type Bits = bitvec::slice::BitSlice<u8, bitvec::order::Lsb0>;

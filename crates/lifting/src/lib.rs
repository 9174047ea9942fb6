//! From a base matrix to a parity-check matrix: cyclic-permutation blocks, expansion and the
//! syndrome, with the packed-bit helpers that the encoder and the decoder share.
//!
//! This crate is a part of `wifi-ldpc`, which is the one to depend on.
#![no_std]
#![forbid(unsafe_code)]

mod lifted;
pub mod packed;
mod permutation;
mod unroll;

pub use lifted::{LiftError, LiftedMatrix};
pub use permutation::Permutation;
pub use unroll::{UNROLLED, inlined};

/// The bit type at the API: bit `i` is bit `i % 8` of byte `i / 8`, the order in which Wi-Fi
/// sends octets.
pub type Bits = bitvec::slice::BitSlice<u8, bitvec::order::Lsb0>;

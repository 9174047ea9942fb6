//! From a base matrix to a parity-check matrix: cyclic-permutation blocks, expansion and the
//! syndrome.
//!
//! This crate is a part of `wifi-ldpc`, which is the one to depend on.
#![no_std]
#![forbid(unsafe_code)]

mod lifted;
mod permutation;

pub use lifted::{LiftError, LiftedMatrix};
pub use permutation::Permutation;

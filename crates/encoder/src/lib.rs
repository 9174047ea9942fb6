//! Systematic encoders for the Wi-Fi LDPC codes and other quasi-cyclic ones: linear in time, with
//! no generator matrix.
//!
//! This crate is a part of `wifi-ldpc`, which is the one to depend on.
#![no_std]
#![forbid(unsafe_code)]

mod encoder;
mod error;
mod parity;
mod qc;

pub use encoder::Encoder;
pub use error::EncodeError;
pub use qc::QcEncoder;

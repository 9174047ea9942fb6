//! Bits, LLRs, points, matrices and captures as people bring them. An ambiguous file is refused
//! with its cause and its line. docs/formats.md lists the dialects.
//!
//! [`detect`] looks at the start of an input, and [`numbers`] reads it, whatever it stands for.
//! [`llrs`], [`points`], [`bits`] and [`matrix`] then add only what their own subject needs.
//!
//! This crate serves the `wifi-ldpc` command line, and its API is not stable.
#![forbid(unsafe_code)]

pub mod bits;
pub mod detect;
mod error;
pub mod llrs;
pub mod matrix;
pub mod memory;
pub mod numbers;
pub mod pcap;
pub mod points;
pub mod text;

pub use error::FormatError;

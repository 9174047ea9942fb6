//! Bits, LLRs and matrices as people bring them. An ordinary file reads as a clean one does, and
//! an ambiguous one is refused with its cause and its place. docs/formats.md lists the dialects.
//!
//! This crate serves the `wifi-ldpc` command line, and its API is not stable.
#![forbid(unsafe_code)]

mod array;
pub mod bits;
pub mod detect;
mod error;
pub mod llrs;
pub mod matrix;
pub mod memory;
pub mod pcap;
pub mod points;
pub mod text;

pub use error::FormatError;

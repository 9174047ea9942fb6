//! Any binary LDPC code: its Tanner graph, an encoder, the textbook decoders and three
//! constructions. It is written to be read, and the fast Wi-Fi path does not depend on it.
//!
//! This crate serves the `wifi-ldpc` command line, and its API is not stable.
#![forbid(unsafe_code)]

mod base_matrix;
pub mod construct;
mod cycles;
pub mod decode;
pub mod draw;
mod encoder;
mod matrix;

pub use base_matrix::BaseMatrix;
pub use encoder::SystematicEncoder;
pub use matrix::{MAX_EDGES, MAX_SIDE, ParityCheck, check_size};

/// A matrix or a request that cannot be used.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum GraphError {
    /// What is wrong with it.
    #[error("{0}")]
    Invalid(String),
}

/// Fails with `cause` unless the condition `holds`.
fn require(holds: bool, cause: impl FnOnce() -> String) -> Result<(), GraphError> {
    if holds { Ok(()) } else { Err(GraphError::Invalid(cause())) }
}

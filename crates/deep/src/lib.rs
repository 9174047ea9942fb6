//! A search for the codewords that belief propagation fails on.
//!
//! | Module | Its job |
//! |---|---|
//! | `deep` | The API: min-sum first, and a search for each failure |
//! | `effort` | How much work a search may do |
//! | `received` | One word's LLRs at a known scale, and a candidate's distance from them |
//! | `search` | Takes the two stages below in turn, and keeps the nearest codeword |
//! | `retries` | Short runs of min-sum, each on an input that the runs before it have altered |
//! | `ordered` | Ordered statistics: solves the checks for the least reliable bits |
//! | `plausibility` | How near a codeword must be for chance not to explain it |
//!
//! This crate is a part of `wifi-ldpc`, which is the one to depend on.
#![no_std]
#![forbid(unsafe_code)]

mod deep;
mod effort;
mod ordered;
mod plausibility;
mod received;
mod retries;
mod search;
mod word;

pub use deep::Deep;
pub use effort::{Effort, EffortError};

//! Decoders for the Wi-Fi LDPC codes and other quasi-cyclic ones: layered min-sum in 8-bit SIMD,
//! its quantiser, and layered sum-product for the codewords that min-sum cannot decode.
//!
//! This crate is a part of `wifi-ldpc`, which is the one to depend on.
#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;

mod arithmetic;
mod backend;
mod batch;
mod code_set;
mod config;
mod decoder;
mod error;
#[cfg(feature = "alloc")]
pub mod interface;
mod job;
mod kernel;
mod llrs;
mod outcome;
mod pieces;
mod pipeline;
mod posteriors;
mod qc_decoder;
mod quantiser;
mod rescue;
mod simd;
mod staging;
#[doc(hidden)]
pub mod stream;
mod sum_product;
mod sum_product_rule;

pub use arithmetic::{CERTAIN, LLR_LIMIT, UNITS_PER_LLR};
pub use backend::Backend;
pub use batch::Decode;
pub use code_set::{AllCodes, CodeSet};
pub use config::{Config, Correction};
pub use decoder::Decoder;
pub use error::DecodeError;
pub use llrs::Llrs;
pub use outcome::Outcome;
pub use qc_decoder::{QcDecoder, qc_memory_size};
pub use quantiser::{Quantised, Quantiser, Scale};
pub use rescue::Rescue;
pub use sum_product::SumProduct;
pub use sum_product_rule::sum_product_rule;

//! The C interface. cbindgen makes include/wifi_ldpc.h from this crate, with its comments.
//!
//! The safety contract of every function is stated once, at the top of that header.
#![allow(unsafe_code, clippy::missing_safety_doc)]

pub mod codes;
pub mod config;
pub mod decoder;
pub mod frames;
pub mod layout;
pub mod packet;
mod pointers;
pub mod points;
pub mod receiver;
pub mod soft;
pub mod status;
pub mod table;
pub mod transmit;
pub mod version;

//! The C interface. cbindgen makes include/wifi_ldpc.h from this crate, with its comments.
//!
//! The safety contract of every function is stated once, at the top of that header.
#![allow(unsafe_code, clippy::missing_safety_doc)]

mod pointers;

// The header has its functions in the order of these groups.
pub mod status;
pub mod version;

// Codewords.
pub mod codes;
pub mod config;
pub mod decoder;
pub mod layers;
pub mod soft;
pub mod table;

// Packets as coded bits.
pub mod packet;
pub mod receiver;
pub mod transmit;

// Packets as points.
pub mod demap;
pub mod points;

// What a PHY needs before it has points.
pub mod signal;
pub mod tones;

// What is inside a packet.
pub mod frames;
pub mod layout;
pub mod verdict;

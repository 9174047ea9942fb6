//! The calls that allocate their results: octets in and octets out, with the default settings.

mod codec;
mod error;
mod hex;
mod packets;

pub use codec::{Codec, Decoded};
pub use error::Error;
pub use packets::{Transmitted, demap, receive, receive_llrs, transmit_frames};

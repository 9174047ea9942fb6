//! Vectors as memory files, for Verilog's `$readmemh` and from its `$writememh`.
//!
//! A *set* is the files whose names share a stem, such as `encode-648-12.payload.mem` and
//! `encode-648-12.codeword.mem`. Each holds one field, with the vectors one after another.

mod file;
mod judge;
mod layout;
mod set;
mod words;
mod write;

pub use file::MemoryFile;
pub use judge::SetReport;
pub use layout::{BitOrder, Bus, Layout};
pub use write::{Image, images};

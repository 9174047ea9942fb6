//! The Rust blocks of the manual's guides, as doctests. `crates/cli/tests/guides.rs` runs their
//! commands. They have a crate of their own because a published one cannot reach `docs/`.

#[cfg(doctest)]
#[doc = include_str!("../../../docs/parity.md")]
struct Parity;

#[cfg(doctest)]
#[doc = include_str!("../../../docs/checking.md")]
struct Checking;

#[cfg(doctest)]
#[doc = include_str!("../../../docs/embedding.md")]
struct Embedding;

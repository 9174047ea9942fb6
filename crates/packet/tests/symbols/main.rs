//! From coded bits to points and back.

mod packets;
mod stages;
mod support;

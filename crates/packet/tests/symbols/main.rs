//! From coded bits to points and back.

mod links;
mod packets;
mod stages;
mod support;

//! From a PSDU to coded bits and back.

mod ampdu;
mod assembly;
mod packets;
mod plan;
mod signal;
mod support;
mod tones;
mod users;
mod verdicts;

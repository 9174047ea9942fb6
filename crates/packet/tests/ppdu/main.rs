//! From a PSDU to coded bits and back.

mod ampdu;
mod assembly;
mod packets;
mod plan;
mod support;
mod users;
mod verdicts;

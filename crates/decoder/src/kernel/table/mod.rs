//! The kernel of any quasi-cyclic matrix. It has no code for any one matrix: each address comes
//! from a table, and the check rule is unrolled once for each degree.
//!
//! The slots and rotations are those that the [parent module](super) pictures. Here every slot
//! repeats its first vector from position Z on, so any rotation of any vector is a single load.
//!
//! A codeword's state is:
//!
//! ```text
//! | slot 0 | slot 1 | ... | spare | layer 0's messages | layer 1's messages | ...
//! ```
//!
//! The tables are words of 32 bits:
//!
//! | Part | Words |
//! |---|---|
//! | For each layer | Its degree |
//! | For each block column | The offset of its resting slot, and its resting shift |
//! | For each layer | Each edge's target slot; then, vector by vector, where each edge loads from |
//! | For each layer | Vector by vector, where each edge loads from between iterations |

mod build;
mod geometry;
mod iterate;
mod load;
mod slots;
mod steps;

pub(crate) use build::{Blocks, build};
pub(crate) use geometry::{Geometry, MAX_ROW_BLOCKS, MAX_Z};
pub(crate) use steps::TableSteps;

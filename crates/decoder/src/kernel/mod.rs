//! Layered min-sum, written once over [`Simd`](crate::simd::Simd). docs/fixed-point.md specifies
//! its arithmetic.
//!
//! # One layer, worked through
//!
//! A *layer* is a block row of H: Z checks that share no bit. Lane `r` of a vector works on check
//! `r`, so one codeword fills the lanes by itself. Each block of the row is an *edge*. An edge with
//! shift `s` gives check `r` bit `(r + s) % Z` of its block column.
//!
//! Take Z = 5, vectors of 8 lanes, and a block column whose posteriors are `a b c d e`. One layer
//! has it with shift 1, and the next layer that uses it has shift 4.
//!
//! ```text
//!                lane   0 1 2 3 4   5 6 7
//!                     +-----------+-------+
//!   slot 3            | b c d e a | b c d |   as the first layer stored it: shifted by 1
//!                     +-----------+-------+
//!                             \
//!                              load from position 4 - 1 = 3, and wrap round at Z
//!                             /
//!   posteriors          e a b c d   e a b     shifted by 4, as this layer needs them
//!
//!   - old messages    \
//!   the check rule     >  lane by lane, with the layer's other edges
//!   + new messages    /
//!                     +-----------+-------+
//!   slot 7            | E A B C D | E A B |   stored as they are: shifted by 4
//!                     +-----------+-------+
//! ```
//!
//! - A column is never shifted back. It lies in a *slot*, in the order of the last layer that
//!   used it, and the next layer rotates it by the difference of the two shifts. That rotation is
//!   only a load from another address, and every store is aligned.
//! - The new values go to another slot. With several vectors to a column, storing the first in
//!   place would overwrite values that the last has yet to load.
//! - Lanes past Z repeat the first checks. They cost nothing, and the copies that they leave let a
//!   load run past the column's end.
//! - Between iterations a column *rests* in the slot, and with the shift, of its last layer.
//! - A layer's vectors are a loop. Without it, an iteration would overflow the CPU's cache of decoded
//!   instructions, and that limits its speed before the arithmetic does.
//!
//! # The files
//!
//! | File | Its job |
//! |---|---|
//! | `rule`, `correction` | The check rule, on one vector of checks |
//! | `registers` | Which of the rule's values stay in registers |
//! | `layout` | The slots and rotations of the 12 codes, worked out at compile time |
//! | `shape` | Whether a step is unrolled for one code, for one degree or not at all |
//! | `rotation` | The loads that rotate |
//! | `load`, `iterate`, `syndrome`, `extract` | The steps of a decoding, for the 12 codes |
//! | `steps` | Those steps, as the pipeline sees them |
//! | `table/` | The same steps for any quasi-cyclic matrix, driven by tables |

mod correction;
mod extract;
mod iterate;
pub(crate) mod layout;
mod load;
mod registers;
mod rotation;
mod rule;
pub(crate) mod shape;
pub(crate) mod steps;
mod syndrome;
pub(crate) mod table;

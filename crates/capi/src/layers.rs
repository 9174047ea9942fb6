//! The bit-true model's values after each layer, for checking a hardware decoder.

use codec::Llrs;
use wifi_ldpc_spec::LayerValues;

use crate::config::Outcome;
use crate::decoder::Decoder;
use crate::pointers::{Growable, guard};
use crate::status::{Status, check_length};

/// The model's update of one 1 of H, which is an edge of the Tanner graph. It can grow.
#[repr(C)]
pub struct Edge {
    /// The iteration, from 1.
    pub iteration: u32,
    /// The block row, which is the layer.
    pub row: u32,
    /// The block column.
    pub column: u32,
    /// The check within the block row. With a shift s, its bit is (lane + s) % z of the column.
    pub lane: u32,
    /// Q: the posterior less the old message.
    pub q: i32,
    /// R: the new message.
    pub r: i32,
    /// P: the new posterior.
    pub p: i32,
}

// SAFETY: its fields are all of one size.
unsafe impl Growable for Edge {
    const FIRST_SIZE: usize = 28;
}

fn edges_of(layer: LayerValues<'_>) -> impl Iterator<Item = Edge> {
    let lanes = layer.q.len() / layer.blocks.len().max(1);
    (0..layer.q.len()).map(move |index| Edge {
        iteration: layer.iteration.into(),
        row: layer.row as u32,
        column: layer.blocks[index / lanes].column as u32,
        lane: (index % lanes) as u32,
        q: layer.q[index].into(),
        r: layer.r[index].into(),
        p: layer.p[index].into(),
    })
}

/// Decodes one codeword, and gives the values of every layer. The decoder's algorithm must be
/// "model", with any settings, or else it is `WIFI_LDPC_ERROR_VALUE`. `posteriors` gets all n, and
/// a negative one is a decision for 1.
///
/// The edges are in the order iteration, layer, block from the left, and lane. `edge_size` is
/// `sizeof *edges`. `count` gets how many there are, and the first `capacity` of them are written.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wifi_ldpc_decode_layers(
    decoder: *mut Decoder,
    llrs: *const i8,
    llr_count: usize,
    posteriors: *mut i16,
    posterior_count: usize,
    outcome: *mut Outcome,
    edges: *mut Edge,
    edge_size: usize,
    capacity: usize,
    count: *mut usize,
) -> Status {
    // SAFETY: the header's contract.
    guard(|borrows| unsafe {
        let llrs = borrows.input(llrs, llr_count)?;
        let decoder = borrows.exclusive(decoder)?;
        let posteriors = borrows.output(posteriors, posterior_count)?;
        let outcome = borrows.exclusive(outcome)?;
        let mut edges = borrows.growable(edges, edge_size, capacity)?;
        let count = borrows.exclusive(count)?;
        *count = 0;

        let (model, llrs) = decoder.model_and_input(Llrs::Fixed(llrs))?;
        check_length(posteriors.len(), model.posteriors().len())?;
        let keep = |layer: LayerValues<'_>| {
            for edge in edges_of(layer) {
                edges.write(*count, edge);
                *count = count.saturating_add(1);
            }
        };
        *outcome = model.decode_traced(llrs, keep)?.into();
        posteriors.copy_from_slice(model.posteriors());
        Ok(())
    })
}

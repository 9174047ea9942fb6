//! Writes the tables of a matrix.

use wifi_ldpc_lifting::LiftedMatrix;

use super::slots::Slots;
use super::{Geometry, MAX_ROW_BLOCKS};
use crate::simd::{Word, read_word, write_word};

/// A base matrix, whatever type its shifts have.
pub(crate) trait Blocks {
    fn z(&self) -> usize;
    fn rows(&self) -> usize;
    fn columns(&self) -> usize;
    fn shift(&self, row: usize, column: usize) -> Option<usize>;
}

impl<Shift: Copy + Into<i64>> Blocks for LiftedMatrix<'_, Shift> {
    fn z(&self) -> usize {
        LiftedMatrix::z(self)
    }

    fn rows(&self) -> usize {
        self.block_rows()
    }

    fn columns(&self) -> usize {
        self.block_columns()
    }

    fn shift(&self, row: usize, column: usize) -> Option<usize> {
        LiftedMatrix::shift(self, row, column)
    }
}

/// A block column's slot and shift, as two words.
type Position = [Word; 2];

fn set_position(position: &mut Position, offset: usize, shift: usize) {
    write_word(&mut position[0], offset);
    write_word(&mut position[1], shift);
}

/// Fills `tables`, and notes in `geometry` how many slots they use. `scratch` is one state's
/// memory, and is left with any contents.
pub(crate) fn build(
    matrix: &dyn Blocks,
    geometry: &mut Geometry,
    tables: &mut [i8],
    scratch: &mut [i8],
) {
    let [degree_words, column_words, iteration_words, _] = geometry.table_parts();
    let (degrees, rest) = words_mut(tables).split_at_mut(degree_words);
    let (resting, rest) = rest.split_at_mut(column_words);
    let (iteration, syndrome) = rest.split_at_mut(iteration_words);
    let resting: &mut [Position] = resting.as_chunks_mut().0;

    let (current, rest) = words_mut(scratch).split_at_mut(column_words);
    // Where each column is, as the layers go by.
    let current: &mut [Position] = current.as_chunks_mut().0;
    let mut slots = Slots::new(&mut rest[..2 * geometry.slots], geometry.columns);

    for (column, position) in resting.iter_mut().enumerate() {
        let has_block = |layer: &usize| matrix.shift(*layer, column).is_some();
        let first = (0..geometry.layers).find(has_block);
        let last = (0..geometry.layers).rfind(has_block);
        let shift = last.and_then(|last| matrix.shift(last, column));
        set_position(position, geometry.slot_offset(column), shift.unwrap_or(0));
        if let Some((first, last)) = first.zip(last) {
            slots.lend_home(column, first, last);
        }
    }
    current.copy_from_slice(resting);

    let mut iteration = iteration.iter_mut();
    let mut syndrome = syndrome.iter_mut();
    for (layer, degree) in degrees.iter_mut().enumerate() {
        let mut buffer = [Edge::default(); MAX_ROW_BLOCKS];
        let edges = list_edges(matrix, layer, &mut buffer);
        write_word(degree, edges.len());
        for edge in edges.iter_mut() {
            let has_block = |later: &usize| matrix.shift(*later, edge.column).is_some();
            let slot = match (layer + 1..geometry.layers).find(has_block) {
                Some(reader) => slots.borrow(layer, reader),
                None => edge.column,
            };
            edge.target = geometry.slot_offset(slot);
        }
        append(&mut iteration, edges.iter().map(|edge| edge.target));
        append(&mut iteration, loads(geometry, edges, current));
        append(&mut syndrome, loads(geometry, edges, resting));
        for edge in edges {
            set_position(&mut current[edge.column], edge.target, edge.shift);
        }
    }
    debug_assert!(current == resting, "an iteration must leave each column where it found it");
    geometry.slots = slots.in_use();
}

fn words_mut(memory: &mut [i8]) -> &mut [Word] {
    bytemuck::cast_slice_mut::<i8, u8>(memory).as_chunks_mut().0
}

#[derive(Clone, Copy, Default)]
struct Edge {
    column: usize,
    shift: usize,
    /// The offset of the slot that it stores to.
    target: usize,
}

/// A layer's edges. Those that it shares with a neighbouring layer come last, where the rule loads
/// them last and stores them first. That gives their stores the most time to reach the cache.
fn list_edges<'a>(matrix: &dyn Blocks, layer: usize, buffer: &'a mut [Edge]) -> &'a mut [Edge] {
    let mut degree = 0;
    for column in 0..matrix.columns() {
        if let Some(shift) = matrix.shift(layer, column) {
            buffer[degree] = Edge { column, shift, target: 0 };
            degree += 1;
        }
    }
    let neighbours = [(layer + matrix.rows() - 1) % matrix.rows(), (layer + 1) % matrix.rows()];
    let sharers = |edge: &Edge| {
        neighbours.iter().filter(|&&other| matrix.shift(other, edge.column).is_some()).count()
    };
    let edges = &mut buffer[..degree];
    edges.sort_unstable_by_key(|edge| (sharers(edge), edge.column));
    edges
}

/// Vector by vector, where each of `edges` loads from if the columns are at `positions`.
fn loads<'a>(
    geometry: &'a Geometry,
    edges: &'a [Edge],
    positions: &'a [Position],
) -> impl Iterator<Item = usize> + 'a {
    (0..geometry.z).step_by(geometry.lanes).flat_map(move |first_check| {
        edges.iter().map(move |edge| {
            let [offset, stored_shift] = positions[edge.column].map(read_word);
            offset + (first_check + edge.shift + geometry.z - stored_shift) % geometry.z
        })
    })
}

fn append<'a>(table: &mut impl Iterator<Item = &'a mut Word>, values: impl Iterator<Item = usize>) {
    for (value, word) in values.zip(table) {
        write_word(word, value);
    }
}

//! Where a codeword of one of the 12 codes lies while it is decoded, worked out at compile time.
//!
//! ```text
//! | margin | slot 0 | slot 1 | ... | zeros | layer 0's messages | layer 1's messages | ...
//! ```
//!
//! Slots are used again as soon as their column has moved on, so that a codeword stays small.

use wifi_ldpc_tables::{BlockRow, COLUMNS, Code, MAX_LAYERS, NULL};

/// The most blocks in a block row of any code.
pub(crate) const MAX_DEGREE: usize = 22;
/// The most blocks in a base matrix.
pub(crate) const MAX_EDGES: usize = 88;

/// One block of the base matrix.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Edge {
    pub(crate) column: u8,
    pub(crate) shift: u8,
    /// The slot that the column's previous layer stored to.
    pub(crate) source: u8,
    /// The slot that this layer stores to.
    pub(crate) target: u8,
    /// This shift less that of the column's previous layer, modulo Z.
    pub(crate) rotation: u8,
    /// The rotation of the edge that reads the target.
    pub(crate) next_rotation: u8,
    /// Whether the layer just before, in the same iteration, has this column.
    pub(crate) follows_at_once: bool,
    /// Whether the layer just after has.
    pub(crate) followed_at_once: bool,
}

impl Edge {
    const BLANK: Self = Self {
        column: 0,
        shift: 0,
        source: 0,
        target: 0,
        rotation: 0,
        next_rotation: 0,
        follows_at_once: false,
        followed_at_once: false,
    };
}

/// The schedule and memory plan of one code.
#[derive(Debug)]
pub(crate) struct Layout {
    pub(crate) z: usize,
    pub(crate) layers: usize,
    /// The block row that comes first. Layers are counted from it, and wrap round.
    first_row: usize,
    max_degree: usize,
    slots: usize,
    /// Where each block row starts in `edges`, and then where the last one ends.
    first_edges: [u8; MAX_LAYERS + 1],
    edges: [Edge; MAX_EDGES],
    /// The last edge of each column, whose target and shift hold between iterations.
    last_edges: [u8; COLUMNS],
}

impl Layout {
    pub(crate) const fn new(code: Code) -> Self {
        let base = code.base_matrix();
        let mut layout = Self {
            z: code.z(),
            layers: base.len(),
            first_row: 0,
            max_degree: 0,
            slots: 0,
            first_edges: [0; _],
            edges: [Edge::BLANK; _],
            last_edges: [0; _],
        };
        // `load_extended` and the edges' fields hold positions in a column in one byte.
        assert!(3 * layout.z <= 256);
        let mut layer = 0;
        while layer < base.len() {
            layout.add_layer(base, layer);
            layer += 1;
        }
        assert!(layout.max_degree <= MAX_DEGREE);
        layout.assign_slots(base);
        layout.link_edges();
        layout
    }

    /// The same memory as it is halfway through an iteration: the second half of the layers comes
    /// first, and each column rests where the first half leaves it.
    pub(crate) const fn halfway(mut self) -> Self {
        self.first_row = self.layers / 2;
        let mut index = 0;
        while index < self.first_edges[self.first_row] {
            self.last_edges[self.edges[index as usize].column as usize] = index;
            index += 1;
        }
        self
    }

    /// Lists a layer's edges, the least urgent first.
    const fn add_layer(&mut self, base: &[BlockRow], layer: usize) {
        let mut count = self.first_edges[layer];
        let mut wanted = 0;
        while wanted <= MAX_URGENCY {
            let mut column = 0;
            while column < COLUMNS {
                if base[layer][column] != NULL && urgency(base, layer, column) == wanted {
                    self.edges[count as usize] = Edge {
                        column: column as u8,
                        shift: base[layer][column] as u8,
                        follows_at_once: layer > 0 && base[layer - 1][column] != NULL,
                        followed_at_once: layer + 1 < base.len() && base[layer + 1][column] != NULL,
                        ..Edge::BLANK
                    };
                    self.last_edges[column] = count;
                    count += 1;
                }
                column += 1;
            }
            wanted += 1;
        }
        self.first_edges[layer + 1] = count;
        self.max_degree = max(self.max_degree, self.degree(layer));
    }

    /// Gives each edge the first slot that is free for as long as the edge's values are needed.
    const fn assign_slots(&mut self, base: &[BlockRow]) {
        // For each slot, the layers during which it is taken, as a bit set.
        let mut taken = [0; MAX_EDGES];
        let mut layer = 0;
        let mut index = 0;
        while index < self.edge_count() {
            if index == self.first_edges[layer + 1] as usize {
                layer += 1;
            }
            let lifetime = lifetime(base, layer, self.edges[index].column as usize);
            let mut slot = 0;
            while taken[slot] & lifetime != 0 {
                slot += 1;
            }
            taken[slot] |= lifetime;
            self.edges[index].target = slot as u8;
            self.slots = max(self.slots, slot + 1);
            index += 1;
        }
    }

    /// Points each edge at the one before it in its column.
    const fn link_edges(&mut self) {
        let z = self.z as u8;
        let mut previous_edges = self.last_edges;
        let mut index = 0;
        while index < self.edge_count() {
            let column = self.edges[index].column as usize;
            let previous = previous_edges[column] as usize;
            let rotation = (self.edges[index].shift + z - self.edges[previous].shift) % z;
            self.edges[index].source = self.edges[previous].target;
            self.edges[index].rotation = rotation;
            self.edges[previous].next_rotation = rotation;
            assert!(self.edges[index].source != self.edges[index].target);
            previous_edges[column] = index as u8;
            index += 1;
        }
    }

    const fn edge_count(&self) -> usize {
        self.first_edges[self.layers] as usize
    }

    /// The edges in a layer.
    pub(crate) const fn degree(&self, layer: usize) -> usize {
        self.layer(layer).1.len()
    }

    /// The number of a layer's first edge, and its edges.
    #[inline(always)]
    pub(crate) const fn layer(&self, layer: usize) -> (usize, &[Edge]) {
        let row = (self.first_row + layer) % self.layers;
        let (first, end) = (self.first_edges[row] as usize, self.first_edges[row + 1] as usize);
        let (up_to_end, _) = self.edges.split_at(end);
        (first, up_to_end.split_at(first).1)
    }

    /// The edge whose target slot and shift describe `column` between iterations.
    #[inline(always)]
    pub(crate) fn resting(&self, column: usize) -> Edge {
        self.edges[usize::from(self.last_edges[column])]
    }

    #[inline(always)]
    pub(crate) const fn information_columns(&self) -> usize {
        COLUMNS - self.layers
    }

    /// Vectors in one column.
    #[inline(always)]
    pub(crate) const fn vectors(&self, lanes: usize) -> usize {
        self.z.div_ceil(lanes)
    }

    /// Where a slot starts. The margin before the first is for loads that wrap, which reach up to
    /// Z back. Each slot has one spare vector. It holds the column's extension, and it keeps a load
    /// that overruns from waiting for a store to the next slot.
    #[inline(always)]
    pub(crate) const fn slot_offset(&self, slot: u8, lanes: usize) -> usize {
        (self.vectors(lanes) + slot as usize * (self.vectors(lanes) + 1)) * lanes
    }

    /// Where the zeros start that stand for the messages before the first iteration. Reading
    /// those saves clearing all the messages for each codeword.
    #[inline(always)]
    pub(crate) const fn zeros_offset(&self, lanes: usize) -> usize {
        self.slot_offset(self.slots as u8, lanes)
    }

    /// Where the messages start of the layer that begins with `edge`. They lie vector by vector.
    #[inline(always)]
    pub(crate) const fn messages_offset(&self, edge: usize, lanes: usize) -> usize {
        self.zeros_offset(lanes) + (self.max_degree + edge * self.vectors(lanes)) * lanes
    }

    /// Bytes for one codeword, in whole cache lines.
    #[inline(always)]
    pub(crate) const fn state_size(&self, lanes: usize) -> usize {
        self.messages_offset(self.edge_count(), lanes).next_multiple_of(64)
    }

    /// A codeword's memory, cut to its exact size. In unrolled code that is a constant, and this
    /// one check of bounds then stands for all the others.
    #[inline(always)]
    pub(crate) fn own_part<'a>(&self, memory: &'a [i8], lanes: usize) -> &'a [i8] {
        &memory[..self.state_size(lanes)]
    }

    /// As [`own_part`](Self::own_part), for writing.
    #[inline(always)]
    pub(crate) fn own_part_mut<'a>(&self, memory: &'a mut [i8], lanes: usize) -> &'a mut [i8] {
        &mut memory[..self.state_size(lanes)]
    }
}

/// The layers from `layer` up to the next that uses `column`, both included, as a bit set.
const fn lifetime(base: &[BlockRow], layer: usize, column: usize) -> u16 {
    let mut layers = 1 << layer;
    let mut next = layer;
    loop {
        next = (next + 1) % base.len();
        layers |= 1 << next;
        if base[next][column] != NULL {
            return layers;
        }
    }
}

pub(crate) const fn max(a: usize, b: usize) -> usize {
    if a > b { a } else { b }
}

const MAX_URGENCY: usize = 4;

/// How much a block ties its layer to the two neighbouring ones. The rule loads a layer's last
/// edges last and stores them first, so urgent ones go there: their stores get the
/// most time to reach the cache.
const fn urgency(base: &[BlockRow], layer: usize, column: usize) -> usize {
    let shift = base[layer][column];
    let above = base[(layer + base.len() - 1) % base.len()][column];
    let below = base[(layer + 1) % base.len()][column];
    tie(shift, above) + tie(shift, below)
}

/// With equal shifts a load meets its store exactly, and the CPU passes the value on sooner.
const fn tie(shift: i8, neighbour: i8) -> usize {
    if neighbour == NULL {
        0
    } else if neighbour == shift {
        1
    } else {
        2
    }
}

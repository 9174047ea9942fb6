//! Where a codeword's posteriors and messages lie while it is decoded.
//!
//! Lanes run along Z, so that lane `r` of a layer is its check `r`. Each layer stores a column in
//! its own rotation, with aligned stores, and the next layer folds the difference between the two
//! shifts into its loads. As a rotation cannot be done in place, every edge stores to a slot that
//! no live column occupies. Lanes past Z repeat the first ones.

use wifi_ldpc_tables::{COLUMNS, Code, MAX_LAYERS, NULL};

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

/// The schedule and memory plan of one code.
#[derive(Debug)]
pub(crate) struct Layout {
    pub(crate) code: Code,
    pub(crate) z: usize,
    pub(crate) layers: usize,
    max_degree: usize,
    slots: usize,
    first_edges: [u8; MAX_LAYERS + 1],
    edges: [Edge; MAX_EDGES],
    /// The last edge of each column, whose target and shift hold between iterations.
    last_edges: [u8; COLUMNS],
}

impl Layout {
    pub(crate) const fn new(code: Code) -> Self {
        let base = code.base_matrix();
        let mut layout = Self {
            code,
            z: code.z(),
            layers: base.len(),
            max_degree: 0,
            slots: 0,
            first_edges: [0; MAX_LAYERS + 1],
            edges: [Edge {
                column: 0,
                shift: 0,
                source: 0,
                target: 0,
                rotation: 0,
                next_rotation: 0,
                follows_at_once: false,
                followed_at_once: false,
            }; MAX_EDGES],
            last_edges: [0; COLUMNS],
        };
        // For each slot, the layers during which it is taken.
        let mut taken = [0u16; MAX_EDGES];
        let (mut cell, mut count) = (0, 0);
        while cell < base.len() * COLUMNS * URGENCIES {
            let (layer, column) = (cell / COLUMNS / URGENCIES, cell % COLUMNS);
            let wanted = cell / COLUMNS % URGENCIES;
            cell += 1;
            if base[layer][column] == NULL || urgency(code, layer, column) != wanted {
                continue;
            }
            let lifetime = lifetime(code, layer, column);
            let mut slot = 0;
            while taken[slot] & lifetime != 0 {
                slot += 1;
            }
            taken[slot] |= lifetime;
            let edge = &mut layout.edges[count];
            (edge.column, edge.shift, edge.target) =
                (column as u8, base[layer][column] as u8, slot as u8);
            edge.follows_at_once = layer > 0 && base[layer - 1][column] != NULL;
            edge.followed_at_once = layer + 1 < base.len() && base[layer + 1][column] != NULL;
            layout.last_edges[column] = count as u8;
            count += 1;
            layout.first_edges[layer + 1] = count as u8;
            layout.slots = max(layout.slots, slot + 1);
            layout.max_degree = max(layout.max_degree, layout.degree(layer));
        }
        layout.link_edges();
        layout
    }

    /// Points each edge at the one before it in its column.
    const fn link_edges(&mut self) {
        let mut previous = self.last_edges;
        let mut index = 0;
        while index < self.edge_count() {
            let column = self.edges[index].column as usize;
            let before = self.edges[previous[column] as usize];
            let edge = &mut self.edges[index];
            edge.source = before.target;
            edge.rotation = (edge.shift + self.z as u8 - before.shift) % self.z as u8;
            self.edges[previous[column] as usize].next_rotation = edge.rotation;
            previous[column] = index as u8;
            index += 1;
        }
    }

    const fn edge_count(&self) -> usize {
        self.first_edges[self.layers] as usize
    }

    /// The edges in a layer, or 0 past the last.
    pub(crate) const fn degree(&self, layer: usize) -> usize {
        self.first_edges[layer + 1].saturating_sub(self.first_edges[layer]) as usize
    }

    /// The number of a layer's first edge, and its edges.
    #[inline(always)]
    pub(crate) fn layer(&self, layer: usize) -> (usize, &[Edge]) {
        let (first, end) = (self.first_edges[layer].into(), self.first_edges[layer + 1].into());
        (first, &self.edges[first..end])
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

    /// Where a slot starts. Wrapping loads reach up to Z before it. A spare vector follows it, for
    /// its extension, and so that loads which overrun do not stall on a neighbour's fresh store.
    #[inline(always)]
    pub(crate) const fn slot_offset(&self, slot: usize, lanes: usize) -> usize {
        (self.vectors(lanes) + slot * (self.vectors(lanes) + 1)) * lanes
    }

    /// Where the zeros start that stand for the messages before the first iteration.
    #[inline(always)]
    pub(crate) const fn zeros_offset(&self, lanes: usize) -> usize {
        self.slot_offset(self.slots, lanes)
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
}

/// The layers from `layer` up to the next that uses `column`, both included, as a bit set.
const fn lifetime(code: Code, layer: usize, column: usize) -> u16 {
    let base = code.base_matrix();
    let (mut layers, mut next) = (1 << layer, layer);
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

const URGENCIES: usize = 5;

/// How much a block ties its layer to the neighbouring ones. Urgent blocks are loaded last and
/// stored first, so that the rest of the work covers the wait for their stores.
const fn urgency(code: Code, layer: usize, column: usize) -> usize {
    let base = code.base_matrix();
    let neighbours = [(layer + base.len() - 1) % base.len(), (layer + 1) % base.len()];
    let (mut total, mut side) = (0, 0);
    while side < 2 {
        let shift = base[neighbours[side]][column];
        total += if shift == NULL {
            0
        } else if shift == base[layer][column] {
            1
        } else {
            2
        };
        side += 1;
    }
    total
}

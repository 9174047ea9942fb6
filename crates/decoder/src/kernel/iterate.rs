//! One iteration on one of the 12 codes: where each layer's checks find and leave their values.

use wifi_ldpc_bits::{UNROLLED, repeat};
use wifi_ldpc_tables::COLUMNS;

use super::correction::Correct;
use super::layout::{Edge, Layout, MAX_DEGREE};
use super::rotation::{extend, load_extended, load_rotated};
use super::rule::{Edges, update_checks};
use super::shape::{LayerStep, Shape, for_each_layer};
use super::steps::{Layers, State};
use crate::simd::Simd;

/// Runs one iteration, or half of one, on each state.
///
/// A layer loads what the last one has just stored, but from other addresses, and such a load
/// waits until the stores have reached the cache. So the codewords take turns layer by layer:
/// while one's stores are on their way, the CPU works on another.
#[inline(never)]
pub(super) fn iterate<S: Simd, G: Shape>(
    simd: S,
    layout: &Layout,
    states: &mut [State<'_>],
    layers: Layers,
    correction: impl Correct,
) {
    simd.run(
        #[inline(always)]
        move || {
            if const { UNROLLED && S::ROTATES_IN_REGISTERS && has_one_vector::<S, G>() }
                && let [state] = states
            {
                debug_assert!(layers == Layers::All);
                let latest = [simd.splat(0); COLUMNS];
                let State { memory, fresh } = state;
                let mut step = UpdateAlone { simd, memory, fresh: *fresh, latest, correction };
                for_each_layer::<G>(layout, &mut step);
            } else {
                for_each_layer::<G>(layout, &mut UpdateInTurn { simd, states, layers, correction });
            }
        },
    );
}

/// Whether a column is known to be one vector, and so needs no loop.
const fn has_one_vector<S: Simd, G: Shape>() -> bool {
    G::Z > 0 && G::Z <= S::LANES
}

/// Updates a layer of each of several codewords.
struct UpdateInTurn<'a, 'b, S, C> {
    simd: S,
    states: &'a mut [State<'b>],
    layers: Layers,
    correction: C,
}

impl<S: Simd, C: Correct> LayerStep for UpdateInTurn<'_, '_, S, C> {
    #[inline(always)]
    fn run<G: Shape>(&mut self, layout: &Layout, layer: usize) -> bool {
        let Self { simd, correction, .. } = *self;
        let states = &mut *self.states;
        // Through `run`, the compiler optimises each layer by itself. That keeps the build time in
        // proportion to the number of layers.
        simd.run(
            #[inline(always)]
            move || update_layer::<S, G>(simd, G::layout(layout), layer, states, correction),
        );
        self.layers == Layers::All || layer + 1 != G::layout(layout).layers / 2
    }
}

#[inline(always)]
fn update_layer<S: Simd, G: Shape>(
    simd: S,
    layout: &Layout,
    layer: usize,
    states: &mut [State<'_>],
    correction: impl Correct,
) {
    let vectors = layout.vectors(S::LANES);
    for state in states {
        let fresh = state.fresh;
        let memory = layout.own_part_mut(state.memory, S::LANES);
        if const { has_one_vector::<S, G>() } {
            simd.start_loop_body();
            InMemory::<S, G>::new(simd, layout, memory, layer, 0, fresh).update(correction);
            continue;
        }
        let mut vector = 0;
        while vector < vectors {
            simd.start_loop_body();
            InMemory::<S, G>::new(simd, layout, memory, layer, vector, fresh).update(correction);
            vector = simd.hide(vector + 1);
            // An extension repeats part of the first vector. Made before the last one, it has
            // reached the cache when the next layer wants it.
            if vector == (vectors - 1).max(1) {
                let (_, edges) = G::edges(layout, layer);
                repeat!(edge in edges.len(), at most G::DEGREE, {
                    extend(simd, layout, memory, edges[edge]);
                });
            }
        }
    }
}

/// One vector of a layer's checks, whose values are all in the codeword's memory.
struct InMemory<'a, S, G> {
    simd: S,
    layout: &'a Layout,
    memory: &'a mut [i8],
    edges: &'a [Edge],
    vector: usize,
    /// Where the messages start that are read, and those that are written.
    old_messages: usize,
    new_messages: usize,
    shape: core::marker::PhantomData<G>,
}

impl<'a, S: Simd, G: Shape> InMemory<'a, S, G> {
    #[inline(always)]
    fn new(
        simd: S,
        layout: &'a Layout,
        memory: &'a mut [i8],
        layer: usize,
        vector: usize,
        fresh: bool,
    ) -> Self {
        let layout = G::layout(layout);
        let (first_edge, edges) = G::edges(layout, layer);
        let bytes = edges.len() * S::LANES;
        let new_messages = layout.messages_offset(first_edge, S::LANES) + vector * bytes;
        let old_messages = if fresh { layout.zeros_offset(S::LANES) } else { new_messages };
        // Checked once here, these spare the compiler a check of bounds on each edge.
        let last_start = memory.len() - bytes;
        assert!(old_messages <= last_start && new_messages <= last_start);
        assert!(vector < layout.vectors(S::LANES));
        let shape = core::marker::PhantomData;
        Self { simd, layout, memory, edges, vector, old_messages, new_messages, shape }
    }

    /// Unrolled code takes them from its shape, so that the compiler sees constants at once.
    #[inline(always)]
    fn edges(&self) -> &'a [Edge] {
        if const { G::LAYERS > 0 && UNROLLED } { G::edges(self.layout, 0).1 } else { self.edges }
    }

    #[inline(always)]
    fn update(&mut self, correction: impl Correct) {
        let degree = self.edges().len();
        update_checks::<S, G, MAX_DEGREE>(self.simd, self, degree, correction);
    }
}

impl<S: Simd, G: Shape> Edges<S> for InMemory<'_, S, G> {
    #[inline(always)]
    fn posterior(&self, edge: usize) -> S::Vector {
        let Edge { source, rotation, .. } = self.edges()[edge];
        let layout = G::layout(self.layout);
        if const { has_one_vector::<S, G>() } {
            load_rotated(self.simd, layout, self.memory, source, rotation.into(), self.vector)
        } else {
            load_extended(self.simd, layout, self.memory, source, rotation.into(), self.vector)
        }
    }

    #[inline(always)]
    fn set_posterior(&mut self, edge: usize, value: S::Vector) {
        let slot = G::layout(self.layout).slot_offset(self.edges()[edge].target, S::LANES);
        self.simd.store(&mut self.memory[slot + self.vector * S::LANES..], value);
    }

    #[inline(always)]
    fn old_message(&self, edge: usize) -> S::Vector {
        self.simd.load(&self.memory[self.old_messages + edge * S::LANES..])
    }

    #[inline(always)]
    fn set_message(&mut self, edge: usize, value: S::Vector) {
        self.simd.store(&mut self.memory[self.new_messages + edge * S::LANES..], value);
    }

    #[inline(always)]
    fn reload_message(&self, edge: usize) -> S::Vector {
        self.simd.reload(&self.memory[self.new_messages + edge * S::LANES..])
    }
}

/// Updates a layer of a lone codeword whose columns are one vector each.
///
/// There is then no other work to do while stores are on their way. So a column that two
/// neighbouring layers share skips the memory: it stays in `latest`, which the compiler keeps in
/// registers, and is rotated there.
struct UpdateAlone<'a, S: Simd, C> {
    simd: S,
    memory: &'a mut [i8],
    fresh: bool,
    latest: [S::Vector; COLUMNS],
    correction: C,
}

impl<S: Simd, C: Correct> LayerStep for UpdateAlone<'_, S, C> {
    #[inline(always)]
    fn run<G: Shape>(&mut self, layout: &Layout, layer: usize) -> bool {
        let layout = G::layout(layout);
        let memory = layout.own_part_mut(self.memory, S::LANES);
        let in_memory = InMemory::<S, G>::new(self.simd, layout, memory, layer, 0, self.fresh);
        let degree = in_memory.edges().len();
        let mut edges = InRegisters { in_memory, latest: &mut self.latest };
        update_checks::<S, G, MAX_DEGREE>(self.simd, &mut edges, degree, self.correction);
        true
    }
}

/// The edges of [`UpdateAlone`].
struct InRegisters<'a, S: Simd, G> {
    in_memory: InMemory<'a, S, G>,
    latest: &'a mut [S::Vector; COLUMNS],
}

impl<S: Simd, G: Shape> Edges<S> for InRegisters<'_, S, G> {
    #[inline(always)]
    fn posterior(&self, edge: usize) -> S::Vector {
        let Edge { column, rotation, follows_at_once, .. } = self.in_memory.edges()[edge];
        if !follows_at_once {
            return self.in_memory.posterior(edge);
        }
        let latest = self.latest[usize::from(column)];
        if rotation == 0 { latest } else { self.in_memory.simd.rotate_27(latest, rotation.into()) }
    }

    #[inline(always)]
    fn set_posterior(&mut self, edge: usize, value: S::Vector) {
        let Edge { column, followed_at_once, .. } = self.in_memory.edges()[edge];
        if followed_at_once {
            self.latest[usize::from(column)] = value;
        } else {
            self.in_memory.set_posterior(edge, value);
        }
    }

    #[inline(always)]
    fn old_message(&self, edge: usize) -> S::Vector {
        self.in_memory.old_message(edge)
    }

    #[inline(always)]
    fn set_message(&mut self, edge: usize, value: S::Vector) {
        self.in_memory.set_message(edge, value);
    }

    #[inline(always)]
    fn reload_message(&self, edge: usize) -> S::Vector {
        self.in_memory.reload_message(edge)
    }
}

//! One iteration, from the tables.

use wifi_ldpc_bits::{UNROLLED, repeat};

use super::{Geometry, MAX_ROW_BLOCKS};
use crate::kernel::correction::Correct;
use crate::kernel::rule::{Edges, update_checks};
use crate::kernel::shape::{Degree, Looped, OfDegree};
use crate::kernel::steps::State;
use crate::simd::{Offsets, Simd, Word, read_word};

/// One layer's part of the tables and of a state.
#[derive(Clone, Copy)]
struct Layer<'a> {
    z: usize,
    /// The table from this layer's part on.
    table: Offsets<'a>,
    zeros_offset: usize,
    messages_offset: usize,
}

/// Runs one iteration on each state. They take turns layer by layer, as those of the 12 codes do.
///
/// With `BY_DEGREE`, a layer of 3 to 22 edges gets code that was unrolled for its degree.
#[inline(never)]
pub(super) fn iterate<S: Simd, const BY_DEGREE: bool>(
    simd: S,
    geometry: &Geometry,
    degrees: &[Word],
    table: Offsets<'_>,
    states: &mut [State<'_>],
    correction: impl Correct,
) {
    let first = Layer {
        z: geometry.z,
        table,
        zeros_offset: geometry.zeros_offset(),
        messages_offset: geometry.messages_offset(),
    };
    simd.run(
        #[inline(always)]
        move || {
            let mut layer = first;
            let vectors = layer.z.div_ceil(S::LANES);
            for &degree in degrees {
                let degree = read_word(degree);
                update_any_layer::<S, BY_DEGREE>(simd, layer, degree, states, correction);
                layer.table.take(degree * (1 + vectors));
                layer.messages_offset += degree * vectors * S::LANES;
            }
        },
    );
}

#[inline(always)]
fn update_any_layer<S: Simd, const BY_DEGREE: bool>(
    simd: S,
    layer: Layer<'_>,
    degree: usize,
    states: &mut [State<'_>],
    correction: impl Correct,
) {
    macro_rules! by_degree {
        ($($degree:literal)+) => {
            match degree {
                $($degree => return update_layer::<S, OfDegree<$degree>>(simd, layer, $degree, states, correction),)+
                _ => {}
            }
        };
    }
    if const { UNROLLED && BY_DEGREE } {
        by_degree!(3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22);
    }
    if degree > 0 {
        update_layer::<S, Looped>(simd, layer, degree, states, correction);
    }
}

#[inline(always)]
fn update_layer<S: Simd, D: Degree>(
    simd: S,
    layer: Layer<'_>,
    degree: usize,
    states: &mut [State<'_>],
    correction: impl Correct,
) {
    // Through `run`, the compiler optimises each degree by itself, which builds sooner.
    simd.run(
        #[inline(always)]
        move || {
            let degree = if D::DEGREE > 0 { D::DEGREE } else { degree };
            for state in states {
                update_state::<S, D>(simd, layer, degree, state, correction);
            }
        },
    );
}

#[inline(always)]
fn update_state<S: Simd, D: Degree>(
    simd: S,
    layer: Layer<'_>,
    degree: usize,
    state: &mut State<'_>,
    correction: impl Correct,
) {
    let Layer { z, mut table, zeros_offset, messages_offset } = layer;
    let targets = table.take(degree);
    let bytes = degree * S::LANES;
    let memory = &mut *state.memory;
    // In the first iteration, every vector reads the same zeros.
    let (mut old_messages, old_step) =
        if state.fresh { (zeros_offset, 0) } else { (messages_offset, bytes) };
    let mut new_messages = messages_offset;
    let mut first_check = 0;
    while first_check < z {
        // Checked once here, these spare the compiler a check of bounds on each edge.
        let last_start = memory.len().checked_sub(bytes);
        assert!(last_start.is_some_and(|last| old_messages <= last && new_messages <= last));
        let sources = table.take(degree);
        let mut edges =
            FromTables { simd, memory, sources, targets, first_check, old_messages, new_messages };
        update_checks::<S, D, MAX_ROW_BLOCKS>(simd, &mut edges, degree, correction);
        old_messages += old_step;
        new_messages += bytes;
        // Hidden, it is added to the memory's address once, and not to each edge's offset.
        first_check = simd.hide(first_check + S::LANES);
    }
    // Each column's first vector is repeated from place Z on, for the loads that wrap round.
    repeat!(edge in degree, at most D::DEGREE, {
        let first_vector = targets.load(simd, memory, edge);
        targets.store(simd, &mut memory[z..], edge, first_vector);
    });
}

/// One vector of a layer's checks.
struct FromTables<'a, S> {
    simd: S,
    memory: &'a mut [i8],
    sources: Offsets<'a>,
    targets: Offsets<'a>,
    first_check: usize,
    old_messages: usize,
    new_messages: usize,
}

impl<S: Simd> Edges<S> for FromTables<'_, S> {
    #[inline(always)]
    fn posterior(&self, edge: usize) -> S::Vector {
        self.sources.load(self.simd, self.memory, edge)
    }

    #[inline(always)]
    fn set_posterior(&mut self, edge: usize, value: S::Vector) {
        self.targets.store(self.simd, &mut self.memory[self.first_check..], edge, value);
    }

    #[inline(always)]
    fn old_message(&self, edge: usize) -> S::Vector {
        self.simd.load(&self.memory[self.old_messages..][edge * S::LANES..])
    }

    #[inline(always)]
    fn set_message(&mut self, edge: usize, value: S::Vector) {
        self.simd.store(&mut self.memory[self.new_messages..][edge * S::LANES..], value);
    }

    #[inline(always)]
    fn reload_message(&self, edge: usize) -> S::Vector {
        self.simd.reload(&self.memory[self.new_messages..][edge * S::LANES..])
    }
}

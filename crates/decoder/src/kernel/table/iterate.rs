//! One iteration, from the tables.

use wifi_ldpc_bits::{UNROLLED, repeat};

use super::{Geometry, MAX_ROW_BLOCKS};
use crate::kernel::correction::Correct;
use crate::kernel::rule::{Edges, update_checks};
use crate::kernel::shape::{Degree, Looped, OfDegree};
use crate::kernel::steps::State;
use crate::simd::{Offsets, Simd, Word, read_word};

/// Some layers in a row that have one degree, and their part of the tables and of a state.
#[derive(Clone, Copy)]
struct Run<'a> {
    z: usize,
    layers: usize,
    /// The table from these layers' part on.
    table: Offsets<'a>,
    /// The bytes of all the slots.
    slots_size: usize,
    /// Where these layers' messages start among all the messages.
    messages_offset: usize,
}

/// Runs one iteration on each state. They take turns layer by layer, as those of the 12 codes do.
/// A lone state takes all the neighbouring layers of a degree at once, which saves setting out anew.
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
    let first = Run {
        z: geometry.z,
        layers: 0,
        table,
        slots_size: geometry.messages_offset(),
        messages_offset: 0,
    };
    simd.run(
        #[inline(always)]
        move || {
            let mut run = first;
            let vectors = run.z.div_ceil(S::LANES);
            let is_alone = states.len() == 1;
            for alike in degrees.chunk_by(|one, next| is_alone && one == next) {
                let degree = read_word(alike[0]);
                run.layers = alike.len();
                update_any_run::<S, BY_DEGREE>(simd, run, degree, states, correction);
                let edges = run.layers * degree;
                run.table.take(edges * (1 + vectors));
                run.messages_offset += edges * vectors * S::LANES;
            }
        },
    );
}

#[inline(always)]
fn update_any_run<S: Simd, const BY_DEGREE: bool>(
    simd: S,
    run: Run<'_>,
    degree: usize,
    states: &mut [State<'_>],
    correction: impl Correct,
) {
    macro_rules! by_degree {
        ($($degree:literal)+) => {
            match degree {
                $($degree => return update_run::<S, OfDegree<$degree>>(simd, run, $degree, states, correction),)+
                _ => {}
            }
        };
    }
    if const { UNROLLED && BY_DEGREE } {
        by_degree!(3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22);
    }
    if degree > 0 {
        update_run::<S, Looped>(simd, run, degree, states, correction);
    }
}

#[inline(always)]
fn update_run<S: Simd, D: Degree>(
    simd: S,
    run: Run<'_>,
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
                update_state::<S, D>(simd, run, degree, state, correction);
            }
        },
    );
}

#[inline(always)]
fn update_state<S: Simd, D: Degree>(
    simd: S,
    run: Run<'_>,
    degree: usize,
    state: &mut State<'_>,
    correction: impl Correct,
) {
    let Run { z, layers, mut table, slots_size, messages_offset } = run;
    let (slots, messages) = state.memory.split_at_mut(slots_size);
    let mut later_messages = &mut messages[messages_offset..];
    for _ in 0..layers {
        let targets = table.take(degree);
        let mut first_check = 0;
        while first_check < z {
            let messages;
            (messages, later_messages) = later_messages.split_at_mut(degree * S::LANES);
            let sources = table.take(degree);
            let mut edges = FromTables { simd, slots, messages, sources, targets, first_check };
            update_checks::<S, D, MAX_ROW_BLOCKS>(simd, &mut edges, degree, correction);
            // Hidden, it is added to the slots' address once, and not to each edge's offset.
            first_check = simd.hide(first_check + S::LANES);
        }
        // Each column's first vector is repeated from position Z on, for the loads that wrap round.
        repeat!(edge in degree, at most D::DEGREE, {
            let first_vector = targets.load(simd, slots, edge);
            targets.store(simd, &mut slots[z..], edge, first_vector);
        });
    }
}

/// One vector of a layer's checks.
struct FromTables<'a, S> {
    simd: S,
    slots: &'a mut [i8],
    /// The messages of these checks alone.
    messages: &'a mut [i8],
    sources: Offsets<'a>,
    targets: Offsets<'a>,
    first_check: usize,
}

impl<S: Simd> Edges<S> for FromTables<'_, S> {
    #[inline(always)]
    fn posterior(&self, edge: usize) -> S::Vector {
        self.sources.load(self.simd, self.slots, edge)
    }

    #[inline(always)]
    fn set_posterior(&mut self, edge: usize, value: S::Vector) {
        self.targets.store(self.simd, &mut self.slots[self.first_check..], edge, value);
    }

    #[inline(always)]
    fn old_message(&self, edge: usize) -> S::Vector {
        self.simd.load(&self.messages[edge * S::LANES..])
    }

    #[inline(always)]
    fn set_message(&mut self, edge: usize, value: S::Vector) {
        self.simd.store(&mut self.messages[edge * S::LANES..], value);
    }

    #[inline(always)]
    fn reload_message(&self, edge: usize) -> S::Vector {
        self.simd.reload(&self.messages[edge * S::LANES..])
    }
}

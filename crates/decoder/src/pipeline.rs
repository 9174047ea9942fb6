//! Keeps several codewords in flight, and replaces each as soon as it is done.

use crate::kernel::steps::{Faults, Limits, MAX_IN_FLIGHT, Sizes, State, Steps};
use crate::posteriors::Posteriors;
use crate::simd::{Engine, Prefetcher};
use crate::staging::{Staged, stage};
use crate::stream::{Output, Stream};
use crate::{Config, DecodeError, Llrs, Outcome, Quantiser};

/// Everything in a decoder but its code and its memory.
#[derive(Clone, Debug)]
pub(crate) struct Pipeline {
    pub(crate) config: Config,
    quantiser: Quantiser,
}

/// A place for one codeword, beside its [`State`].
#[derive(Default)]
struct Seat<'a> {
    /// Room for the codeword's input. It is empty if the kernel loads the caller's own LLRs.
    input: &'a mut [i8],
    staged: Staged,
    /// The codeword's number in the stream.
    index: usize,
    iterations: u16,
}

impl Pipeline {
    /// A pipeline with these settings, if they are valid and this CPU can run them.
    pub(crate) fn new(config: Config) -> Result<Self, DecodeError> {
        config.check()?;
        let unavailable = DecodeError::UnavailableBackend(config.backend);
        Ok(Self::on(Engine::new(config.backend).ok_or(unavailable)?, config))
    }

    pub(crate) fn on(engine: Engine, config: Config) -> Self {
        Self { config, quantiser: Quantiser::on(engine, config.scale) }
    }

    pub(crate) fn engine(&self) -> Engine {
        self.quantiser.engine
    }

    /// Decodes all of `stream`.
    ///
    /// `memory` has room for one or more states, and `staging` for one or more times n LLRs.
    /// `staging` may be empty if each codeword is one piece of [`Llrs::Fixed`].
    pub(crate) fn run(
        &mut self,
        steps: &dyn Steps,
        memory: &mut [i8],
        staging: &mut [i8],
        stream: &mut dyn Stream,
    ) -> Result<(), DecodeError> {
        let sizes = steps.sizes();
        let mut states: [State<'_>; MAX_IN_FLIGHT] = Default::default();
        let mut seats: [Seat<'_>; MAX_IN_FLIGHT] = Default::default();
        let capacity = share_out(&sizes, memory, staging, &mut states, &mut seats);
        debug_assert!(capacity > 0);

        // The first `active` seats are taken.
        let mut active = 0;
        let mut next_index = 0;
        let mut upcoming = Prefetcher::IDLE;
        loop {
            // Look at each codeword once. One that is done makes way for the next at once, and
            // that one is looked at too, since its input may be a codeword already.
            let mut place = 0;
            while place < active || active < capacity && stream.is_ready(next_index) {
                let (state, seat) = (&mut states[place], &mut seats[place]);
                if place == active {
                    self.start(steps, &sizes, state.memory, seat, next_index, stream)?;
                    if cfg!(any(x86_simd, neon_simd)) {
                        upcoming = Prefetcher::new(stream.following(next_index), sizes.n);
                        upcoming.burst();
                    }
                    next_index += 1;
                    active += 1;
                }
                if let Some(faults) = self.final_faults(steps, state.memory, seat.iterations) {
                    finish(steps, &sizes, state.memory, seat, faults, stream);
                    active -= 1;
                    states.swap(place, active);
                    seats.swap(place, active);
                } else {
                    state.fresh = seat.iterations == 0;
                    seat.iterations += 1;
                    place += 1;
                }
            }
            if active == 0 {
                return Ok(());
            }
            upcoming.burst();
            steps.iterate(&mut states[..active], self.config.correction);
        }
    }

    fn start(
        &mut self,
        steps: &dyn Steps,
        sizes: &Sizes,
        state: &mut [i8],
        seat: &mut Seat<'_>,
        index: usize,
        stream: &mut dyn Stream,
    ) -> Result<(), DecodeError> {
        seat.index = index;
        seat.iterations = 0;
        let pieces = stream.pieces(index)?;
        match pieces.data[0] {
            Llrs::Fixed(llrs) if llrs.len() == sizes.n => {
                seat.staged = Staged::default();
                steps.load(state, llrs, Limits::OF_INPUT);
            }
            _ => {
                seat.staged = stage(&mut self.quantiser, sizes.checks, &pieces, seat.input)
                    .map_err(|error| error.map_index(|place| index * sizes.n + place))?;
                steps.load(state, seat.input, Limits::NONE);
            }
        }
        Ok(())
    }

    /// The faults of a codeword that is done: it has converged, or it has had its iterations.
    fn final_faults(&self, steps: &dyn Steps, state: &[i8], iterations: u16) -> Option<Faults> {
        if iterations == self.config.max_iterations {
            return Some(steps.faults(state, true));
        }
        let has_converged =
            self.config.early_stop && steps.faults(state, false) == Faults::default();
        has_converged.then(Faults::default)
    }
}

/// Gives memory to as many seats as it can, and tells how many those are.
fn share_out<'a>(
    sizes: &Sizes,
    mut memory: &'a mut [i8],
    mut staging: &'a mut [i8],
    states: &mut [State<'a>],
    seats: &mut [Seat<'a>],
) -> usize {
    let input_bytes = if staging.is_empty() { 0 } else { sizes.n };
    for place in 0..sizes.in_flight {
        match (memory.split_off_mut(..sizes.state), staging.split_off_mut(..input_bytes)) {
            (Some(state), Some(input)) => {
                states[place].memory = state;
                seats[place].input = input;
            }
            _ => return place,
        }
    }
    sizes.in_flight
}

fn finish(
    steps: &dyn Steps,
    sizes: &Sizes,
    state: &mut [i8],
    seat: &mut Seat<'_>,
    faults: Faults,
    stream: &mut dyn Stream,
) {
    let mut outcome = Outcome {
        converged: faults == Faults::default(),
        iterations: seat.iterations,
        unsatisfied_checks: faults.unsatisfied_checks,
        undecided: faults.undecided,
        clipped: seat.staged.clipped,
        ..Outcome::default()
    };
    let posteriors = Posteriors { steps, z: sizes.z, state };
    if posteriors.overrule_certain_bits(seat.input, seat.staged.certain.clone()) {
        // The word is put right and loaded again, so that the usual steps can count and pack it.
        posteriors.copy_but_for_overruled(seat.input);
        steps.load(state, seat.input, Limits::NONE);
        outcome.unsatisfied_checks = steps.faults(state, true).unsatisfied_checks;
        outcome.converged = false;
    }
    match stream.output(seat.index, outcome.converged) {
        Output::Payload(row) => steps.pack(state, false, row),
        Output::Codeword(row) => steps.pack(state, true, row),
        Output::Soft(target) => Posteriors { steps, z: sizes.z, state }.copy_to(target),
    }
    stream.finished(seat.index, outcome);
}

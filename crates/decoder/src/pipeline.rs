//! Keeps several codewords in flight, and replaces each as soon as it is done.

use core::slice;

use crate::job::{Job, Slot};
use crate::kernel::steps::{MAX_IN_FLIGHT, Sizes, State, Steps};
use crate::simd::{Engine, HAS_SIMD, Prefetcher};
use crate::stream::Stream;
use crate::{Config, DecodeError, Quantiser};

/// Everything in a decoder but its code and its memory.
#[derive(Clone, Debug)]
pub(crate) struct Pipeline {
    pub(crate) config: Config,
    pub(crate) quantiser: Quantiser,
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

    /// Decodes all of `stream`. With the `halfway` steps, a codeword may stop within an iteration.
    ///
    /// `memory` holds one or more states, and `staging` one or more times n LLRs.
    /// `staging` may be empty if each codeword is one piece of [`Llrs::Fixed`].
    pub(crate) fn run(
        &mut self,
        steps: &dyn Steps,
        halfway: Option<&dyn Steps>,
        memory: &mut [i8],
        staging: &mut [i8],
        stream: &mut dyn Stream,
    ) -> Result<(), DecodeError> {
        let Self { config, quantiser } = self;
        let sizes = steps.sizes();
        // Without SIMD, nothing is gained by more than one in flight.
        let has_several = HAS_SIMD && sizes.in_flight > 1 && stream.has_several();
        let mut job = Job { config, quantiser, steps, sizes, stream, upcoming: Prefetcher::IDLE };
        if has_several && halfway.is_none() {
            run_side_by_side(&mut job, memory, staging)
        } else {
            run_one_by_one(&mut job, halfway, memory, staging)
        }
    }
}

fn run_one_by_one(
    job: &mut Job<'_>,
    halfway: Option<&dyn Steps>,
    memory: &mut [i8],
    staging: &mut [i8],
) -> Result<(), DecodeError> {
    let mut state = State { memory: &mut memory[..job.sizes.state], fresh: true };
    let mut slot = Slot::with_input(staging.get_mut(..job.sizes.n).unwrap_or_default());
    let mut index = 0;
    while job.stream.is_ready(index) {
        job.start(index, &mut state, &mut slot)?;
        while !job.finish_if_done(&mut state, &mut slot)? {
            let Some(halfway) = halfway else {
                job.iterate(slice::from_mut(&mut state));
                continue;
            };
            if job.iterate_or_finish_halfway(halfway, &mut state, &mut slot) {
                break;
            }
        }
        index += 1;
    }
    Ok(())
}

fn run_side_by_side(
    job: &mut Job<'_>,
    memory: &mut [i8],
    staging: &mut [i8],
) -> Result<(), DecodeError> {
    let mut states: [State<'_>; MAX_IN_FLIGHT] = Default::default();
    let mut slots: [Slot<'_>; MAX_IN_FLIGHT] = Default::default();
    let capacity = share_out(&job.sizes, memory, staging, &mut states, &mut slots);
    debug_assert!(capacity > 0);

    // The first `active` slots are taken.
    let mut active = 0;
    let mut next_index = 0;
    loop {
        // Look at each codeword once. One that is done makes way for the next at once, and that
        // one is looked at too, since its input may be a codeword already.
        let mut index = 0;
        while index < active || active < capacity && job.stream.is_ready(next_index) {
            let (state, slot) = (&mut states[index], &mut slots[index]);
            if index == active {
                job.start(next_index, state, slot)?;
                next_index += 1;
                active += 1;
            }
            if job.finish_if_done(state, slot)? {
                active -= 1;
                states.swap(index, active);
                slots.swap(index, active);
            } else {
                index += 1;
            }
        }
        if active == 0 {
            return Ok(());
        }
        job.iterate(&mut states[..active]);
    }
}

/// Gives memory to as many slots as it can, and tells how many those are.
fn share_out<'a>(
    sizes: &Sizes,
    mut memory: &'a mut [i8],
    mut staging: &'a mut [i8],
    states: &mut [State<'a>],
    slots: &mut [Slot<'a>],
) -> usize {
    let input_bytes = if staging.is_empty() { 0 } else { sizes.n };
    for index in 0..sizes.in_flight {
        match (memory.split_off_mut(..sizes.state), staging.split_off_mut(..input_bytes)) {
            (Some(state), Some(input)) => {
                states[index].memory = state;
                slots[index] = Slot::with_input(input);
            }
            _ => return index,
        }
    }
    sizes.in_flight
}

//! What happens to each codeword of a stream, from its LLRs to its outcome.

use core::slice;

use crate::kernel::steps::{Faults, Layers, Limits, Sizes, State, Steps};
use crate::posteriors::Posteriors;
use crate::simd::{HAS_SIMD, Prefetcher};
use crate::staging::{Staged, stage};
use crate::stream::{Output, Stream};
use crate::{Config, DecodeError, Llrs, Outcome, Quantiser};

/// A stream that is being decoded, and all that it is decoded with but the memory.
pub(crate) struct Job<'a> {
    pub(crate) config: &'a Config,
    pub(crate) quantiser: &'a mut Quantiser,
    pub(crate) steps: &'a dyn Steps,
    pub(crate) sizes: Sizes,
    pub(crate) stream: &'a mut dyn Stream,
    pub(crate) upcoming: Prefetcher,
}

/// A slot of the pipeline, for one codeword. It goes with its [`State`].
#[derive(Default)]
pub(crate) struct Slot<'a> {
    /// A buffer for the codeword's input. It is empty if the kernel loads the caller's own LLRs.
    input: &'a mut [i8],
    staged: Staged,
    /// The codeword's number in the stream.
    index: usize,
    iterations: u16,
    /// It is there once the codeword has failed and is being tried at other scales.
    retries: Option<Retries>,
}

/// What a codeword's earlier tries came to.
struct Retries {
    /// The first try's outcome. It stands, with that try's output, unless a retry converges.
    first: Outcome,
    iterations: u16,
    considered: usize,
}

impl<'a> Slot<'a> {
    pub(crate) fn with_input(input: &'a mut [i8]) -> Self {
        Self { input, ..Self::default() }
    }
}

impl Job<'_> {
    /// Loads the stream's codeword `index` into `state`.
    #[inline(always)]
    pub(crate) fn start(
        &mut self,
        index: usize,
        state: &mut State<'_>,
        slot: &mut Slot<'_>,
    ) -> Result<(), DecodeError> {
        let Sizes { n, checks, .. } = self.sizes;
        slot.index = index;
        slot.iterations = 0;
        // They are borrowed where they lie: a copy so soon after they were written would stall.
        let pieces = self.stream.pieces(index);
        let pieces = pieces.as_ref().map_err(|error| *error)?;
        if let Llrs::Fixed(llrs) = pieces.data[0]
            && llrs.len() == n
        {
            slot.staged = Staged::default();
            self.steps.load(state.memory, llrs, Limits::OF_INPUT);
            self.look_past(index);
            return Ok(());
        }

        self.upcoming.burst();
        stage(self.quantiser, checks, pieces, slot.input, &mut slot.staged)
            .map_err(|error| error.map_index(|position| index * n + position))?;
        self.look_past(index);
        self.steps.load(state.memory, slot.input, Limits::NONE);
        Ok(())
    }

    /// Starts to fetch the LLRs that follow those of codeword `index`.
    #[inline(always)]
    fn look_past(&mut self, index: usize) {
        if HAS_SIMD {
            self.upcoming.aim_at_llrs(self.stream.following(index), self.sizes.n);
            self.upcoming.burst();
        }
    }

    /// Runs one iteration on each of the states.
    #[inline(always)]
    pub(crate) fn iterate(&mut self, states: &mut [State<'_>]) {
        self.upcoming.burst();
        self.steps.iterate(states, Layers::All, self.config.correction);
    }

    /// Runs one iteration, unless the codeword has converged after the first half of the layers.
    /// It is then handed over, and the result is true. The `halfway` steps know where its
    /// posteriors lie at that point, and start with the other half.
    #[inline(always)]
    pub(crate) fn iterate_or_finish_halfway(
        &mut self,
        halfway: &dyn Steps,
        state: &mut State<'_>,
        slot: &mut Slot<'_>,
    ) -> bool {
        self.steps.iterate(slice::from_mut(state), Layers::FirstHalf, self.config.correction);
        let faults = halfway.faults(state.memory, false);
        if faults != Faults::default() {
            halfway.iterate(slice::from_mut(state), Layers::FirstHalf, self.config.correction);
            return false;
        }
        let outcome = self.outcome(halfway, state.memory, slot, faults);
        self.write_output(halfway, state.memory, slot.index, outcome.converged);
        self.stream.finished(slot.index, outcome);
        true
    }

    /// Hands the codeword over if it is done, and tells whether it was. If not, it is made ready
    /// for one more iteration.
    #[inline(always)]
    pub(crate) fn finish_if_done(
        &mut self,
        state: &mut State<'_>,
        slot: &mut Slot<'_>,
    ) -> Result<bool, DecodeError> {
        let Some(faults) = self.final_faults(state.memory, slot.iterations) else {
            state.fresh = slot.iterations == 0;
            slot.iterations += 1;
            return Ok(false);
        };
        let outcome = self.outcome(self.steps, state.memory, slot, faults);
        if !outcome.converged || slot.retries.is_some() {
            return self.finish_or_retry(state, slot, outcome);
        }
        self.write_output(self.steps, state.memory, slot.index, true);
        self.stream.finished(slot.index, outcome);
        Ok(true)
    }

    /// The faults of a codeword that is done: it has converged, or it has had its iterations.
    #[inline(always)]
    fn final_faults(&self, state: &[i8], iterations: u16) -> Option<Faults> {
        if iterations == self.config.max_iterations {
            return Some(self.steps.faults(state, true));
        }
        let has_converged =
            self.config.early_stop && self.steps.faults(state, false) == Faults::default();
        has_converged.then(Faults::default)
    }

    /// How a try went. If it overruled a certain bit, that is put right in `state`.
    #[inline(always)]
    fn outcome(
        &self,
        steps: &dyn Steps,
        state: &mut [i8],
        slot: &mut Slot<'_>,
        faults: Faults,
    ) -> Outcome {
        let z = self.sizes.z;
        let mut outcome = Outcome {
            converged: faults == Faults::default(),
            iterations: slot.iterations,
            unsatisfied_checks: faults.unsatisfied_checks,
            undecided: faults.undecided,
            clipped: slot.staged.clipped,
            ..Outcome::default()
        };
        let posteriors = Posteriors { steps, z, state };
        let certain = slot.staged.certain.clone();
        if !certain.is_empty() && posteriors.overrule_certain_bits(slot.input, certain) {
            // The word is put right and loaded again, so that the usual steps can count and pack it.
            posteriors.copy_but_for_overruled(slot.input);
            steps.load(state, slot.input, Limits::NONE);
            outcome.unsatisfied_checks = steps.faults(state, true).unsatisfied_checks;
            outcome.converged = false;
        }
        outcome
    }

    #[inline(always)]
    fn write_output(&mut self, steps: &dyn Steps, state: &[i8], index: usize, converged: bool) {
        let z = self.sizes.z;
        match self.stream.output(index, converged) {
            Output::Payload(row) => steps.pack(state, false, row),
            Output::Codeword(row) => steps.pack(state, true, row),
            Output::Soft(target) => Posteriors { steps, z, state }.copy_to(target),
        }
    }

    /// As [`finish_if_done`](Self::finish_if_done), after a failure or a retry.
    #[inline(never)]
    fn finish_or_retry(
        &mut self,
        state: &mut State<'_>,
        slot: &mut Slot<'_>,
        outcome: Outcome,
    ) -> Result<bool, DecodeError> {
        let earlier = slot.retries.take();
        let is_first_try = earlier.is_none();
        let mut retries =
            earlier.unwrap_or(Retries { first: outcome, iterations: 0, considered: 0 });
        retries.iterations = retries.iterations.saturating_add(outcome.iterations);
        if is_first_try || outcome.converged {
            self.write_output(self.steps, state.memory, slot.index, outcome.converged);
        }
        if outcome.converged {
            self.stream.finished(slot.index, Outcome { iterations: retries.iterations, ..outcome });
            return Ok(true);
        }

        let is_accepted = is_first_try && self.stream.accepts_failure(slot.index, outcome);
        if is_accepted || !self.stage_retry(slot, &mut retries.considered)? {
            self.stream.finished(slot.index, retries.first);
            return Ok(true);
        }
        self.steps.load(state.memory, slot.input, Limits::NONE);
        state.fresh = true;
        slot.iterations = 1;
        slot.retries = Some(retries);
        Ok(false)
    }

    /// Quantises the codeword again if a retry at another scale is worth making, and tells whether
    /// it is.
    fn stage_retry(
        &mut self,
        slot: &mut Slot<'_>,
        considered: &mut usize,
    ) -> Result<bool, DecodeError> {
        if self.config.max_iterations == 0 {
            return Ok(false);
        }
        let checks = self.sizes.checks;
        let pieces = self.stream.pieces(slot.index)?;
        let Some(mut quantiser) = self.quantiser.for_retry(checks, &pieces, considered) else {
            return Ok(false);
        };
        stage(&mut quantiser, checks, &pieces, slot.input, &mut slot.staged)?;
        Ok(true)
    }
}

//! What happens to each codeword of a stream, from its LLRs to its outcome.

use crate::kernel::steps::{Faults, Limits, Sizes, State, Steps};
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

/// A place for one codeword, beside its [`State`].
#[derive(Default)]
pub(crate) struct Seat<'a> {
    /// Room for the codeword's input. It is empty if the kernel loads the caller's own LLRs.
    input: &'a mut [i8],
    staged: Staged,
    /// The codeword's number in the stream.
    index: usize,
    iterations: u16,
}

impl<'a> Seat<'a> {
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
        seat: &mut Seat<'_>,
    ) -> Result<(), DecodeError> {
        let Sizes { n, checks, .. } = self.sizes;
        seat.index = index;
        seat.iterations = 0;
        // They are borrowed where they lie: a copy so soon after they were written would stall.
        let pieces = self.stream.pieces(index);
        let pieces = pieces.as_ref().map_err(|error| *error)?;
        if let Llrs::Fixed(llrs) = pieces.data[0]
            && llrs.len() == n
        {
            seat.staged = Staged::default();
            self.steps.load(state.memory, llrs, Limits::OF_INPUT);
            self.look_past(index);
            return Ok(());
        }

        self.upcoming.burst();
        stage(self.quantiser, checks, pieces, seat.input, &mut seat.staged)
            .map_err(|error| error.map_index(|place| index * n + place))?;
        self.look_past(index);
        self.steps.load(state.memory, seat.input, Limits::NONE);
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
        self.steps.iterate(states, self.config.correction);
    }

    /// Hands the codeword over if it is done, and tells whether it was. If not, it is made ready
    /// for one more iteration.
    #[inline(always)]
    pub(crate) fn finish_if_done(&mut self, state: &mut State<'_>, seat: &mut Seat<'_>) -> bool {
        let Some(faults) = self.final_faults(state.memory, seat.iterations) else {
            state.fresh = seat.iterations == 0;
            seat.iterations += 1;
            return false;
        };
        self.finish(state.memory, seat, faults);
        true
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

    #[inline(always)]
    fn finish(&mut self, state: &mut [i8], seat: &mut Seat<'_>, faults: Faults) {
        let (steps, z) = (self.steps, self.sizes.z);
        let mut outcome = Outcome {
            converged: faults == Faults::default(),
            iterations: seat.iterations,
            unsatisfied_checks: faults.unsatisfied_checks,
            undecided: faults.undecided,
            clipped: seat.staged.clipped,
            ..Outcome::default()
        };
        let posteriors = Posteriors { steps, z, state };
        let certain = seat.staged.certain.clone();
        if !certain.is_empty() && posteriors.overrule_certain_bits(seat.input, certain) {
            // The word is put right and loaded again, so that the usual steps can count and pack it.
            posteriors.copy_but_for_overruled(seat.input);
            steps.load(state, seat.input, Limits::NONE);
            outcome.unsatisfied_checks = steps.faults(state, true).unsatisfied_checks;
            outcome.converged = false;
        }
        match self.stream.output(seat.index, outcome.converged) {
            Output::Payload(row) => steps.pack(state, false, row),
            Output::Codeword(row) => steps.pack(state, true, row),
            Output::Soft(target) => Posteriors { steps, z, state }.copy_to(target),
        }
        self.stream.finished(seat.index, outcome);
    }
}

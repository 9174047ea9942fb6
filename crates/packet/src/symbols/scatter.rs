//! Undoes the stream and segment parsers, by writing each axis's LLRs to their coded position.

use crate::symbols::rounds::{MAX_RUN, Run};

/// Where the LLRs of one stream's run go.
pub(crate) struct Scatter<'a, Llr> {
    /// The LLRs of the run's rounds. Each round has one of its points.
    rounds: &'a mut [Llr],
    round_length: usize,
    /// Where in a round the LLRs of I start, and those of Q unless it is BPSK.
    i_offset: usize,
    q_offset: Option<usize>,
}

impl<'a, Llr: Copy> Scatter<'a, Llr> {
    /// `llrs` are those of all the rounds that `run` was found in. A turn of the stream parser has
    /// `turn_bits`, of which this stream's start at `offset_in_turn`.
    #[inline(always)]
    pub(crate) fn new(
        run: &Run,
        axes: usize,
        turn_bits: usize,
        offset_in_turn: usize,
        llrs: &'a mut [Llr],
    ) -> Self {
        let round_length = run.slots_in_round * turn_bits;
        let offset_of = |slot: usize| slot * turn_bits + offset_in_turn;
        Self {
            rounds: &mut llrs[run.first_round * round_length..][..run.count * round_length],
            round_length,
            i_offset: offset_of(run.slots[0]),
            q_offset: (axes == 2).then(|| offset_of(run.slots[1])),
        }
    }

    /// Takes the run's LLRs from every `step`-th point of `source`, which has `BITS` for each I and
    /// each Q in turn.
    #[inline(always)]
    pub(crate) fn copy_from<const BITS: usize>(self, source: &[Llr], step: usize) {
        let is_contiguous = self.q_offset.is_some() && self.round_length == 2 * BITS && step == 1;
        if is_contiguous {
            return self.rounds.copy_from_slice(&source[..self.rounds.len()]);
        }
        let stride = usize::from((2 * BITS * step) as u16);
        self.write::<BITS>(|point, axis, llrs| {
            llrs.copy_from_slice(&source[point * stride..][..2 * BITS][axis * BITS..][..BITS]);
        });
    }

    /// Calls `write` with each of the run's points and axes, and the `BITS` LLRs that it is to fill.
    #[inline(always)]
    fn write<const BITS: usize>(self, write: impl Fn(usize, usize, &mut [Llr])) {
        let Self { rounds, round_length, i_offset, q_offset } = self;
        let points = (0..MAX_RUN).zip(rounds.chunks_exact_mut(round_length));
        if let Some(q_offset) = q_offset {
            for (point, round) in points {
                write(point, 0, &mut round[i_offset..][..BITS]);
                write(point, 1, &mut round[q_offset..][..BITS]);
            }
        } else {
            for (point, round) in points {
                write(point, 0, &mut round[i_offset..][..BITS]);
            }
        }
    }
}

//! Undoes the stream and segment parsers, by writing each axis's LLRs to their coded position.

use crate::symbols::Layout;
use crate::symbols::rounds::Run;

/// Where the LLRs of one stream's run go.
pub(crate) struct Scatter<'a, Llr> {
    /// The LLRs of the run's rounds. Each round has one of its points.
    rounds: &'a mut [Llr],
    round_length: usize,
    /// Where in a round the LLRs of I start, and those of Q unless it is BPSK.
    i_offset: usize,
    q_offset: Option<usize>,
}

impl<'a, Llr> Scatter<'a, Llr> {
    /// `llrs` are those of all the rounds that `run` was found in.
    #[inline(always)]
    pub(crate) fn new(layout: &Layout, run: &Run, stream: usize, llrs: &'a mut [Llr]) -> Self {
        let turn_bits = layout.turn_bits();
        let round_length = run.slots_in_round * turn_bits;
        let offset_of = |slot: usize| slot * turn_bits + layout.turn_bits_before(stream);
        Self {
            rounds: &mut llrs[run.first_round * round_length..][..run.count * round_length],
            round_length,
            i_offset: offset_of(run.slots[0]),
            q_offset: (layout.axes() == 2).then(|| offset_of(run.slots[1])),
        }
    }

    /// Calls `write` with each axis of `points`, I before Q, and the `BITS` LLRs that it is to fill.
    #[inline(always)]
    pub(crate) fn write<const BITS: usize, Axis>(
        self,
        points: impl Iterator<Item = [Axis; 2]>,
        write: impl Fn(Axis, &mut [Llr]),
    ) {
        let Self { rounds, round_length, i_offset, q_offset } = self;
        let rounds = rounds.chunks_exact_mut(round_length);
        if let Some(q_offset) = q_offset {
            for (round, [i, q]) in rounds.zip(points) {
                write(i, &mut round[i_offset..][..BITS]);
                write(q, &mut round[q_offset..][..BITS]);
            }
        } else {
            for (round, [i, _]) in rounds.zip(points) {
                write(i, &mut round[i_offset..][..BITS]);
            }
        }
    }
}

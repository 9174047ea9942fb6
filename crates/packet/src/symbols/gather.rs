//! Undoes the tone mapper, by copying the points of a run into the order of their bits.

use crate::symbols::dcm::Replica;
use crate::symbols::rounds::{MAX_RUN, Run};
use crate::symbols::symbol::Symbol;
use crate::symbols::{Point, Points};

/// The points that the demapper's loops take at a time. Their 16 axes fill an AVX2 vector of `i16`.
pub(crate) const GROUP: usize = 8;

/// The groups in the longest run.
pub(crate) const MAX_GROUPS: usize = MAX_RUN / GROUP;

/// One stream's points of a run, as they were received, with their weights.
///
/// The last group is filled up with stale values, whose LLRs go unused.
pub(crate) struct Gathered {
    points: [[Point; GROUP]; MAX_GROUPS],
    weights: [[f32; GROUP]; MAX_GROUPS],
    count: usize,
}

impl Gathered {
    pub(crate) const fn new() -> Self {
        Self { points: [[[0.0; 2]; _]; _], weights: [[1.0; _]; _], count: 0 }
    }

    /// Each group's points and weights.
    #[inline(always)]
    pub(crate) fn groups(&self) -> impl Iterator<Item = (&[Point; GROUP], &[f32; GROUP])> {
        self.points.iter().zip(&self.weights).take(self.count.div_ceil(GROUP))
    }

    /// Takes one replica of a run from one stream, with the replica's signs undone.
    pub(crate) fn gather(
        &mut self,
        symbol: &Symbol<'_>,
        run: &Run,
        stream: usize,
        replica: Replica,
    ) {
        let layout = symbol.layout;
        let first = stream * layout.tones() + replica.first_tone(layout, run);
        self.count = run.count;
        let points = &mut self.points.as_flattened_mut()[..run.count];
        match symbol.points {
            Points::Float(received) => copy_strided(&received[first..], run.tone_step, points),
            Points::Fixed { points: received, .. } => {
                let fixed = &mut [[0; 2]; MAX_RUN][..run.count];
                copy_strided(&received[first..], run.tone_step, fixed);
                for (axis, &value) in points.as_flattened_mut().iter_mut().zip(fixed.as_flattened())
                {
                    *axis = value.into();
                }
            }
        }
        if let Some(received) = symbol.weights {
            let weights = &mut self.weights.as_flattened_mut()[..run.count];
            copy_strided(&received[first..], run.tone_step, weights);
        }
        if replica != Replica::ORIGINAL {
            let signs = replica.signs(layout, run);
            for (index, [i, q]) in points.iter_mut().enumerate() {
                *i *= signs[index % 2][0];
                *q *= signs[index % 2][1];
            }
        }
    }
}

/// Fills `target` with every `stride`-th item of `source`.
#[inline(always)]
fn copy_strided<T: Copy>(source: &[T], stride: usize, target: &mut [T]) {
    // Four at a time, one check of bounds serves them all.
    let (fours, rest) = target.as_chunks_mut::<4>();
    let mut first = 0;
    let stride = usize::from(stride as u16);
    for four in fours {
        let window = &source[first..][..3 * stride + 1];
        *four = [window[0], window[stride], window[2 * stride], window[3 * stride]];
        first += 4 * stride;
    }
    for (index, item) in rest.iter_mut().enumerate() {
        *item = source[first + index * stride];
    }
}

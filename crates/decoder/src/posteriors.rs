//! A state's posteriors in the order of the codeword's bits: the soft output, and the guard on
//! certain bits.

use core::ops::Range;

use crate::kernel::steps::Steps;
use crate::llrs::is_certain;

/// A codeword's state between iterations.
pub(crate) struct Posteriors<'a> {
    pub(crate) steps: &'a dyn Steps,
    pub(crate) z: usize,
    pub(crate) state: &'a [i8],
}

impl Posteriors<'_> {
    /// Copies the first posteriors, as many as `target` holds.
    pub(crate) fn copy_to(&self, target: &mut [i8]) {
        self.for_each_run(0..target.len(), |position, run| {
            target[position..][..run.len()].copy_from_slice(run);
        });
    }

    /// Whether the checks have outvoted any certain bit of `input`, all of which are in `stretch`.
    pub(crate) fn overrule_certain_bits(&self, input: &[i8], stretch: Range<usize>) -> bool {
        let mut any = false;
        self.for_each_run(stretch, |position, run| {
            for (&posterior, &llr) in run.iter().zip(&input[position..]) {
                any |= is_overruled(llr, posterior);
            }
        });
        any
    }

    /// Replaces `input` with the posteriors, except where one has overruled a certain bit.
    pub(crate) fn copy_but_for_overruled(&self, input: &mut [i8]) {
        self.for_each_run(0..input.len(), |position, run| {
            for (&posterior, llr) in run.iter().zip(&mut input[position..]) {
                if !is_overruled(*llr, posterior) {
                    *llr = posterior;
                }
            }
        });
    }

    /// Calls `visit` with each run of the posteriors of `bits` that lies together, and its position.
    fn for_each_run(&self, bits: Range<usize>, mut visit: impl FnMut(usize, &[i8])) {
        let z = self.z;
        let mut position = bits.start;
        while position < bits.end {
            let resting = self.steps.resting(position / z);
            let row = position % z;
            let start = if row < resting.shift { row + z } else { row } - resting.shift;
            // A run ends with its column, with its slot or with `bits`.
            let length = (z - row).min(z - start).min(bits.end - position);
            visit(position, &self.state[resting.offset + start..][..length]);
            position += length;
        }
    }
}

#[inline(always)]
fn is_overruled(llr: i8, posterior: i8) -> bool {
    is_certain(llr) & ((llr ^ posterior) < 0)
}

//! A codeword's floats, in the groups that the quantiser's passes take.

use crate::Llrs;
use crate::pieces::Pieces;
use crate::simd::HAS_SIMD;

/// The most runs in a group.
const MAX_RUNS: usize = 3;

/// The most floats in a group. The vector passes keep their counts in bytes, of which there may be
/// as few as 16, and each run's last vector may add one to every count.
pub(super) const MAX_GROUP: usize = (u8::MAX as usize - MAX_RUNS) * 16;

/// Floats that lie together. There may be none.
#[derive(Clone, Copy)]
pub(crate) struct Run<'a> {
    /// Where in the codeword they start.
    pub(crate) position: usize,
    pub(crate) llrs: &'a [f32],
}

/// The floats among a codeword's pieces.
pub(super) struct Runs<'a> {
    pieces: &'a Pieces<'a>,
    /// The runs of `f32`, with an empty one for each other piece.
    floats: [Run<'a>; MAX_RUNS],
    /// Whether those are all the LLRs, and make one group. They nearly always do.
    is_one_group: bool,
}

impl<'a> Runs<'a> {
    #[inline(always)]
    pub(super) fn of(pieces: &'a Pieces<'a>) -> Self {
        let mut is_one_group = true;
        let floats = pieces.runs().map(|(position, run)| {
            let llrs = if let Llrs::Float(llrs) = run { llrs } else { &[] };
            is_one_group &= llrs.len() == run.len() && position + llrs.len() <= MAX_GROUP;
            Run { position, llrs }
        });
        Self { pieces, floats, is_one_group }
    }

    /// The bits that were not sent, which count as LLRs of zero.
    pub(super) fn punctured(&self) -> usize {
        self.pieces.punctured
    }

    /// Calls `visit` with each group of at most [`MAX_GROUP`] floats.
    #[inline(always)]
    pub(super) fn for_each_group(&self, mut visit: impl FnMut(&[Run<'_>])) {
        // Without SIMD the short cut gains nothing, and would cost firmware its flash.
        if HAS_SIMD && self.is_one_group {
            visit(&self.floats);
        } else {
            visit_in_parts(self.pieces, &mut visit);
        }
    }
}

/// For very long codewords, and for `f64`, which is rounded to `f32` a little at a time.
#[inline(never)]
fn visit_in_parts(pieces: &Pieces<'_>, visit: &mut dyn FnMut(&[Run<'_>])) {
    const DOUBLES: usize = 128;
    let mut floats = [0.0; DOUBLES];
    for (start, run) in pieces.runs() {
        match run {
            Llrs::Float(llrs) => {
                for (index, llrs) in llrs.chunks(MAX_GROUP).enumerate() {
                    visit(&[Run { position: start + index * MAX_GROUP, llrs }]);
                }
            }
            Llrs::Double(llrs) => {
                for (index, doubles) in llrs.chunks(DOUBLES).enumerate() {
                    Llrs::Double(doubles).to_floats(&mut floats);
                    let llrs = &floats[..doubles.len()];
                    visit(&[Run { position: start + index * DOUBLES, llrs }]);
                }
            }
            _ => {}
        }
    }
}

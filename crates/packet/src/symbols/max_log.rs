//! Max-log LLRs in floats, for `Layout::demap` and the floating-point decoders.
//!
//! An axis's first bit is its sign. Folding the axis at zero, and shifting it, leaves a Gray map of
//! half the size, whose sign is the next bit. For 16-QAM:
//!
//! ```text
//! level       -3   -1   +1   +3        2 - |level|    -1   +1
//! first bit    0    0    1    1        second bit      0    1
//! ```
//!
//! For a received x > 0, the nearest level with a 0 is -1. If the nearest with a 1 is n, the
//! max-log LLR is (x - n)² - (x + 1)² = -(n + 1)(2x + 1 - n), times 1 / (2 σ²). The code works on
//! y = x / 2, where n = 2f + 1 with f = floor(y), so that is -8(f + 1)(y - f / 2). For the last bit
//! f is 0, and for the one before it 0 or 1, which gives those two shorter forms.

use wifi_ldpc_decoder::stream::Engine;

use crate::symbols::combine;
use crate::symbols::dcm::Replica;
use crate::symbols::demapper::{Rule, Stream};
use crate::symbols::gather::{Axes, MAX_AXES};
use crate::symbols::lanes::{at_most, floor};

/// The rule for exact max-log LLRs.
pub(crate) struct MaxLog;

impl Rule for MaxLog {
    type Llr = f32;

    fn demap<const BITS: usize>(&mut self, engine: Engine, stream: &Stream<'_>, llrs: &mut [f32]) {
        engine.run(
            #[inline(always)]
            || {
                let mut axes = Axes::new();
                let mut by_axis = [[0.0; BITS]; MAX_AXES];
                stream.rounds.for_each_run(
                    stream.symbol.layout,
                    #[inline(always)]
                    |run| {
                        axes.gather(stream, run, Replica::ORIGINAL);
                        demap_axes(&axes, &mut by_axis);
                        stream.scatter(run, llrs).copy_from::<BITS>(by_axis.as_flattened(), 1);
                    },
                );
            },
        );
    }

    fn combine(&mut self, engine: Engine, stream: &Stream<'_>, llrs: &mut [f32]) {
        combine::demap(engine, stream, llrs, |llr| llr);
    }
}

/// The compiler vectorises the loop over the axes.
#[inline(always)]
fn demap_axes<const BITS: usize>(axes: &Axes, by_axis: &mut [[f32; BITS]; MAX_AXES]) {
    for (axis, llrs) in by_axis[..axes.padded_count()].iter_mut().enumerate() {
        let (mut y, weight) = (axes.y[axis], axes.weights[axis]);
        for (bit, slot) in llrs.iter_mut().enumerate() {
            let positive_levels = (1 << (BITS - 1 - bit)) as f32;
            *slot = if bit == BITS - 1 { y * weight } else { llr(y, weight, positive_levels) };
            y = y.abs() - 0.5 * positive_levels;
        }
    }
}

/// The LLR of the bit that is the sign of `y`, on an axis with two or more levels on each side.
#[inline(always)]
fn llr(y: f32, weight: f32, positive_levels: f32) -> f32 {
    let magnitude = y.abs();
    let gap = if positive_levels == 2.0 {
        // The slope doubles beyond 1.
        magnitude - at_most(1.0 - magnitude, 0.0)
    } else {
        let f = floor(at_most(magnitude, positive_levels - 1.0));
        (magnitude - 0.5 * f) * (f + 1.0)
    };
    (gap * weight).copysign(y)
}

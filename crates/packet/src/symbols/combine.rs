//! Max-log LLRs of points together with the copies that DCM made of them.

use wifi_ldpc_decoder::stream::Engine;

use crate::symbols::dcm::Replica;
use crate::symbols::demapper::Stream;
use crate::symbols::gather::{Axes, MAX_AXES};
use crate::symbols::lanes::at_most;
use crate::symbols::rounds::Run;

/// Demaps a stream with DCM, and gives each LLR its form with `convert`.
pub(crate) fn demap<Llr: Copy + Default>(
    engine: Engine,
    stream: &Stream<'_>,
    llrs: &mut [Llr],
    convert: impl Fn(f32) -> Llr,
) {
    engine.run(
        #[inline(always)]
        || {
            let mut copies = [Axes::new(), Axes::new()];
            let mut floats = [[0.0; 2]; MAX_AXES];
            let mut converted = [Llr::default(); 2 * MAX_AXES];
            let bits = stream.constellation.axis_bits();
            stream.rounds.for_each_run(
                stream.symbol.layout,
                #[inline(always)]
                |run| {
                    if bits == 1 {
                        add_copies(stream, run, &mut copies[0], floats.as_flattened_mut());
                    } else {
                        compare_copies(stream, run, &mut copies, &mut floats);
                    }
                    let count = bits * copies[0].padded_count();
                    for (llr, &float) in converted.iter_mut().zip(&floats.as_flattened()[..count]) {
                        *llr = convert(float);
                    }
                    let target = stream.scatter(run, llrs);
                    if bits == 1 {
                        target.copy_from::<1>(&converted, 1)
                    } else {
                        target.copy_from::<2>(&converted, 1)
                    }
                },
            );
        },
    );
}

/// BPSK's and QPSK's LLRs are linear in the level, so those of the copies add up.
#[inline(always)]
fn add_copies(stream: &Stream<'_>, run: &Run, axes: &mut Axes, llrs: &mut [f32]) {
    llrs[..MAX_AXES].fill(0.0);
    for &replica in Replica::all(stream.symbol.layout) {
        axes.gather(stream, run, replica);
        for (axis, sum) in llrs[..axes.padded_count()].iter_mut().enumerate() {
            *sum += axes.y[axis] * axes.weights[axis];
        }
    }
}

/// 16-QAM's copy has the two bits of each axis swapped, which moves neighbouring levels apart.
/// Adding the LLRs of the two would waste that, so this compares the four pairs of levels.
#[inline(always)]
fn compare_copies(
    stream: &Stream<'_>,
    run: &Run,
    copies: &mut [Axes; 2],
    llrs: &mut [[f32; 2]; MAX_AXES],
) {
    for (axes, &replica) in copies.iter_mut().zip(Replica::all(stream.symbol.layout)) {
        axes.gather(stream, run, replica);
    }
    for (axis, llrs) in llrs[..copies[0].padded_count()].iter_mut().enumerate() {
        let (original, copy) = (costs(&copies[0], axis), costs(&copies[1], axis));
        // The levels' bits are 00, 01, 11 and 10.
        let cost_00 = original[0] + copy[0];
        let cost_01 = original[1] + copy[3];
        let cost_11 = original[2] + copy[2];
        let cost_10 = original[3] + copy[1];
        *llrs = [
            at_most(cost_10, cost_11) - at_most(cost_00, cost_01),
            at_most(cost_01, cost_11) - at_most(cost_00, cost_10),
        ];
    }
}

/// The weighted squared distance to the levels -3, -1, +1 and +3, less what they all share.
#[inline(always)]
fn costs(axes: &Axes, axis: usize) -> [f32; 4] {
    let (y, weight) = (axes.y[axis], 0.5 * axes.weights[axis]);
    [weight * (2.0 - 3.0 * y), weight * -y, weight * y, weight * (2.0 + 3.0 * y)]
}

//! Neighbouring points and their weights, as many as fill the widest vector.

use core::ops::Range;

use wifi_ldpc_decoder::stream::{Int16, MAX_INT16_LANES};

/// The points in a group.
pub(crate) const GROUP: usize = MAX_INT16_LANES / 2;

/// Calls `visit` with a group for each vector's worth of the points in `range`. The last may go
/// beyond it, with values that mean nothing.
#[inline(always)]
pub(crate) fn for_each_group<S: Int16, T: Axis>(
    points: &[[T; 2]],
    weights: Option<&[f32]>,
    range: Range<usize>,
    mut visit: impl FnMut(&[[T; 2]; GROUP], &[f32; GROUP]),
) {
    let step = S::LANES / 2;
    let mut points = &points[range.start..];
    // Without weights, the same ones serve every group.
    let (mut weights, weights_step) =
        weights.map_or((&[1.0; GROUP][..], 0), |weights| (&weights[range.start..], step));
    let mut left = range.len();
    let mut last_points;
    let mut last_weights;
    loop {
        while let (1.., Some(group), Some(its_weights)) =
            (left, points.first_chunk(), weights.first_chunk())
        {
            visit(group, its_weights);
            points = &points[step..];
            weights = &weights[weights_step..];
            left = left.saturating_sub(step);
        }
        if left == 0 {
            return;
        }
        // Less than a group is left of the symbol. The same loop goes on in a copy, to save code.
        let copies = (padded(points), padded(weights));
        (last_points, last_weights) = copies;
        (points, weights) = (&last_points, &last_weights);
    }
}

#[inline(always)]
fn padded<T: Copy + Default>(items: &[T]) -> [T; 2 * GROUP] {
    let mut copy = [T::default(); _];
    copy[..items.len()].copy_from_slice(items);
    copy
}

/// What a point's I and Q may be.
pub(crate) trait Axis: Copy + Default {
    /// The first points' axes as lanes: see [`Int16::round_floats`].
    fn round<S: Int16>(simd: S, points: &[[Self; 2]; GROUP], scale: f32, limit: f32) -> S::Vector;
}

impl Axis for f32 {
    #[inline(always)]
    fn round<S: Int16>(simd: S, points: &[[f32; 2]; GROUP], scale: f32, limit: f32) -> S::Vector {
        simd.round_floats(bytemuck::cast_ref(points), scale, limit)
    }
}

impl Axis for i16 {
    #[inline(always)]
    fn round<S: Int16>(simd: S, points: &[[i16; 2]; GROUP], scale: f32, limit: f32) -> S::Vector {
        simd.round_integers(bytemuck::cast_ref(points), scale, limit)
    }
}

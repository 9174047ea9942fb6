//! From neighbouring points or weights to lanes of `i16`, a vector at a time.

use core::array;

use wifi_ldpc_decoder::stream::{Int16, MAX_INT16_LANES};

/// The points in the widest vector.
pub(crate) const GROUP: usize = MAX_INT16_LANES / 2;

/// Gives `target`, which has whole vectors, two lanes for each of the first `items`. `convert` makes
/// one vector. If the items run out within the last vector, its other lanes mean nothing.
#[inline(always)]
pub(crate) fn convert_groups<S: Int16, T: Copy + Default>(
    simd: S,
    items: &[T],
    target: &mut [i16],
    convert: impl Fn(&[T]) -> S::Vector,
) {
    let groups = items.chunks_exact(S::LANES / 2);
    let rest = groups.remainder();
    let whole_lanes = S::LANES * groups.len();
    for (group, lanes) in groups.zip(target.chunks_exact_mut(S::LANES)) {
        simd.store(convert(group), lanes);
    }
    if S::LANES > 2 && whole_lanes < target.len() {
        simd.store(convert(&group_from(rest)), &mut target[whole_lanes..]);
    }
}

/// The first of `items`, and zeros if they run out.
#[inline(always)]
pub(crate) fn group_from<T: Copy + Default>(items: &[T]) -> [T; GROUP] {
    match items.first_chunk() {
        Some(group) => *group,
        None => array::from_fn(|index| items.get(index).copied().unwrap_or_default()),
    }
}

/// What a point's I and Q may be.
pub(crate) trait Axis: Copy + Default {
    /// The first points' axes as lanes: see [`Int16::round_floats`].
    fn round<S: Int16>(simd: S, points: &[[Self; 2]], scale: f32, limit: f32) -> S::Vector;
}

impl Axis for f32 {
    #[inline(always)]
    fn round<S: Int16>(simd: S, points: &[[f32; 2]], scale: f32, limit: f32) -> S::Vector {
        simd.round_floats(points.as_flattened(), scale, limit)
    }
}

impl Axis for i16 {
    #[inline(always)]
    fn round<S: Int16>(simd: S, points: &[[i16; 2]], scale: f32, limit: f32) -> S::Vector {
        simd.round_integers(points.as_flattened(), scale, limit)
    }
}

//! Neighbouring points or weights, as many as fill the widest vector.

use core::array;

use wifi_ldpc_decoder::stream::{Int16, MAX_INT16_LANES, PART_LANES, Parts};

/// The points in a group.
pub(crate) const GROUP: usize = MAX_INT16_LANES / 2;

/// The parts of a vector whose items lie side by side.
#[inline(always)]
pub(crate) fn parts_of<T>(items: &[T]) -> Parts<'_, T> {
    [items, items.get(PART_LANES / 2..).unwrap_or_default()]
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
    /// The points' axes as lanes: see [`Int16::round_floats`].
    fn round<S: Int16>(simd: S, points: Parts<'_, [Self; 2]>, scale: f32, limit: f32) -> S::Vector;
}

impl Axis for f32 {
    #[inline(always)]
    fn round<S: Int16>(simd: S, points: Parts<'_, [f32; 2]>, scale: f32, limit: f32) -> S::Vector {
        simd.round_floats([points[0].as_flattened(), points[1].as_flattened()], scale, limit)
    }
}

impl Axis for i16 {
    #[inline(always)]
    fn round<S: Int16>(simd: S, points: Parts<'_, [i16; 2]>, scale: f32, limit: f32) -> S::Vector {
        simd.round_integers([points[0].as_flattened(), points[1].as_flattened()], scale, limit)
    }
}

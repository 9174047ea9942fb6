//! The x86-64 back ends.

mod avx2;
mod avx512;
mod sse41;

pub(super) use {avx2::Avx2, avx512::Avx512, sse41::Sse41};

/// How many of a check's inputs and magnitudes stay in registers: the fastest of a sweep on each
/// degree.
#[inline(always)]
fn kept_in_sixteen_registers(degree: usize) -> (usize, usize) {
    match degree {
        ..=7 => (7, 2),
        8..=11 => (6, 2),
        _ => (2, 2),
    }
}

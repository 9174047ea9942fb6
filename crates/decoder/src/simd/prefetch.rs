//! Brings the next codeword's LLRs into the cache while the last is decoded.

use crate::Llrs;

const LINE: usize = 64;

/// The bytes asked for at a time. A core has about as many lines on their way at once, and a
/// longer burst would make it wait.
const BURST: usize = 32 * LINE;

/// Some memory that will be read soon. It is never read from here, so it need not stay valid.
pub(crate) struct Prefetcher {
    next: *const u8,
    bytes_left: usize,
}

impl Prefetcher {
    pub(crate) const IDLE: Self = Self { next: core::ptr::null(), bytes_left: 0 };

    /// For the first `count` of `llrs`, or as many as there are.
    #[inline]
    pub(crate) fn new(llrs: Llrs<'_>, count: usize) -> Self {
        match llrs {
            Llrs::Float(llrs) => Self::over(llrs, count),
            Llrs::Double(llrs) => Self::over(llrs, count),
            // These are small enough for the CPU's own prefetcher.
            Llrs::Fixed(_) | Llrs::Marked(_) | Llrs::Hard(_) => Self::IDLE,
        }
    }

    fn over<T>(llrs: &[T], count: usize) -> Self {
        Self { next: llrs.as_ptr().cast(), bytes_left: count.min(llrs.len()) * size_of::<T>() }
    }

    /// Asks for the next part.
    #[inline]
    pub(crate) fn burst(&mut self) {
        let bytes = self.bytes_left.min(BURST);
        for pair in 0..bytes.div_ceil(2 * LINE) {
            prefetch(self.next.wrapping_add(2 * pair * LINE));
            prefetch(self.next.wrapping_add((2 * pair + 1) * LINE));
        }
        self.next = self.next.wrapping_add(bytes);
        self.bytes_left -= bytes;
    }
}

#[inline(always)]
#[cfg_attr(not(any(x86_simd, neon_simd)), allow(unused_variables))]
fn prefetch(address: *const u8) {
    // SAFETY: every x86-64 CPU has the instruction. It is only a hint, and no address makes it fault.
    #[cfg(x86_simd)]
    unsafe {
        use core::arch::x86_64::{_MM_HINT_T1, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T1>(address.cast());
    }
    // SAFETY: the same holds for AArch64.
    #[cfg(neon_simd)]
    unsafe {
        core::arch::asm!("prfm pldl2keep, [{0}]", in(reg) address, options(readonly, nostack, preserves_flags));
    }
}

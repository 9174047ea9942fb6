//! Brings the next codewords' LLRs into the cache while the last is decoded.
//!
//! They are asked for in bursts, since a core can wait for only so many cache lines at once. The
//! sizes here are the fastest of a sweep on a Zen 4.

use core::ptr;

use super::HAS_SIMD;
use crate::Llrs;

const LINE: usize = 64;

/// The lines asked for in each turn of a loop.
const STEP: usize = 4;

/// A codeword of up to this many bytes is fetched into the first-level cache: a pass over it would
/// end before the CPU's own prefetcher began. A longer one would push the decoder's state out.
const SHORT_CODEWORD: usize = 48 * LINE;

/// The lines in a burst to the first-level cache, and in one to the second.
const FIRST_LEVEL_BURST: usize = 16;
const SECOND_LEVEL_BURST: usize = 32;

/// A buffer smaller than this has most likely just been written, and is in the cache already.
/// Asking for it again would cost up to a twentieth of the decoding.
const LIKELY_CACHED: usize = 256 * 1024;

const PAGE: usize = 4096;

/// The first touch of a page waits for the CPU to look up its address, which in a virtual machine
/// takes longer than reading all of it. Several lookups can overlap, so pages are touched in groups.
const PAGES_IN_GROUP: usize = 16;

/// Some memory that will be read soon. It is never read from here, so it need not stay valid.
#[derive(Debug)]
pub(crate) struct Prefetcher {
    next: *const u8,
    end: *const u8,
    is_short: bool,
    /// The pages before this have been touched.
    untouched: *const u8,
}

impl Prefetcher {
    /// One with nothing to fetch.
    pub(crate) const IDLE: Self =
        Self { next: ptr::null(), end: ptr::null(), is_short: false, untouched: ptr::null() };

    /// Moves on to the start of `llrs`, which are those of codewords of `n` bits.
    #[inline(always)]
    pub(crate) fn aim_at_llrs(&mut self, llrs: Llrs<'_>, n: usize) {
        match llrs {
            Llrs::Float(llrs) => self.aim_at(llrs, n),
            Llrs::Double(llrs) => self.aim_at(llrs, n),
            Llrs::Fixed(llrs) | Llrs::Marked(llrs) => self.aim_at(llrs, n),
            Llrs::Hard(_) => {}
        }
    }

    /// Moves on to the start of `items`, which will be read `count` at a time. They lie further on
    /// in the same buffer as those of the last call.
    #[inline(always)]
    fn aim_at<T>(&mut self, items: &[T], count: usize) {
        let is_first_call = self.end.is_null();
        if !HAS_SIMD || items.is_empty() || is_first_call && size_of_val(items) < LIKELY_CACHED {
            return;
        }
        // More than one codeword, since the next two may start in quick succession.
        let ahead = items[..items.len().min(count.saturating_add(count / 2))].as_ptr_range();
        self.next = self.next.max(ahead.start.cast());
        self.end = ahead.end.cast();
        self.is_short = count <= SHORT_CODEWORD / size_of::<T>().max(1);
        if self.untouched < self.end.wrapping_add(2 * PAGE) {
            self.touch_pages(items.as_ptr_range().end.cast());
        }
    }

    /// Touches the next group of pages, as far as `limit`.
    #[inline(always)]
    fn touch_pages(&mut self, limit: *const u8) {
        self.untouched = self.untouched.max(self.end);
        let stop = limit.min(self.untouched.wrapping_add(PAGES_IN_GROUP * PAGE));
        while self.untouched < stop {
            prefetch::<false>(self.untouched);
            self.untouched = self.untouched.wrapping_add(PAGE);
        }
    }

    /// Asks for the next part, if any is left.
    #[inline(always)]
    pub(crate) fn burst(&mut self) {
        if !HAS_SIMD || self.next >= self.end {
            return;
        }
        if self.is_short {
            self.ask_for::<true>(FIRST_LEVEL_BURST);
        } else {
            self.ask_for::<false>(SECOND_LEVEL_BURST);
        }
    }

    #[inline(always)]
    fn ask_for<const FIRST_LEVEL: bool>(&mut self, lines: usize) {
        let stop = self.end.min(self.next.wrapping_add(lines * LINE));
        while self.next < stop {
            for line in 0..STEP {
                prefetch::<FIRST_LEVEL>(self.next.wrapping_add(line * LINE));
            }
            self.next = self.next.wrapping_add(STEP * LINE);
        }
    }
}

#[inline(always)]
#[cfg_attr(not(any(x86_simd, neon_simd)), allow(unused_variables))]
fn prefetch<const FIRST_LEVEL: bool>(address: *const u8) {
    // SAFETY: every x86-64 CPU has the instructions. They are only hints, and no address makes
    // them fault.
    #[cfg(x86_simd)]
    unsafe {
        use core::arch::x86_64::{_MM_HINT_T0, _MM_HINT_T1, _mm_prefetch};
        if FIRST_LEVEL {
            _mm_prefetch::<_MM_HINT_T0>(address.cast());
        } else {
            _mm_prefetch::<_MM_HINT_T1>(address.cast());
        }
    }
    // SAFETY: the same holds for AArch64.
    #[cfg(neon_simd)]
    unsafe {
        use core::arch::asm;
        if FIRST_LEVEL {
            asm!("prfm pldl1keep, [{0}]", in(reg) address, options(readonly, nostack, preserves_flags));
        } else {
            asm!("prfm pldl2keep, [{0}]", in(reg) address, options(readonly, nostack, preserves_flags));
        }
    }
}

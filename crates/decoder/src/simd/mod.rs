//! The vector operations that the kernel needs, and each instruction set's version of them.
//!
//! A value of a type that implements [`Bytes`] is proof that the CPU has its instructions.
#![allow(unsafe_code)]

#[cfg(any(x86_simd, neon_simd))]
#[macro_use]
mod macros;

mod dispatch;
#[cfg(any(x86_simd, neon_simd))]
mod floats;
mod int16;
#[cfg(neon_simd)]
mod neon;
mod offsets;
mod portable;
mod prefetch;
#[cfg(x86_simd)]
mod x86;

use core::panic::RefUnwindSafe;

pub use dispatch::Engine;
#[cfg(any(x86_simd, neon_simd))]
pub(crate) use floats::{Floats, Rounded};
pub use int16::{
    INTERLEAVING_SPARE, Int16, Int16Job, MAX_INT16_LANES, PART_LANES, Parts, compress,
};
pub(crate) use offsets::{Offsets, WORD_BYTES, Word, read_word, write_word};
pub(crate) use prefetch::Prefetcher;

/// Whether this target has a SIMD back end.
pub const HAS_SIMD: bool = cfg!(any(x86_simd, neon_simd));

/// The widest vector of any kernel, in bytes.
pub(crate) const MAX_LANES: usize = 32;

/// The same with the quantiser's vectors, of which AVX-512's are wider than its kernel's.
pub(crate) const WIDEST_VECTOR: usize = if cfg!(x86_simd) { 64 } else { MAX_LANES };

/// The operations on lanes of `i8` that both the kernel and the quantiser need. Loads and stores
/// take the first `LANES` items of a slice, which the caller makes long enough.
pub(crate) trait Bytes: Copy + Sync + RefUnwindSafe + 'static {
    type Vector: Copy;
    const LANES: usize;

    /// Runs `work`, an `#[inline(always)]` closure, with these instructions open to the compiler.
    #[inline(always)]
    fn run<T>(self, work: impl FnOnce() -> T) -> T {
        work()
    }

    fn splat(self, value: i8) -> Self::Vector;
    fn load(self, source: &[i8]) -> Self::Vector;
    fn store(self, target: &mut [i8], value: Self::Vector);
    fn min(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn max(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn and(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
}

/// The further operations that the kernel needs.
pub(crate) trait Simd: Bytes {
    /// Whether it has a [`rotate_27`](Self::rotate_27) that is worth using.
    const ROTATES_IN_REGISTERS: bool = false;

    /// How many of a check's inputs, and how many of their magnitudes, stay in registers while it is
    /// updated. This suits 32 registers.
    #[inline(always)]
    fn kept_in_registers(degree: usize) -> (usize, usize) {
        if degree <= 11 { (degree, degree) } else { (14, 2) }
    }

    /// A load that the compiler may not replace with the value just stored. That is what frees the
    /// value's register.
    #[inline(always)]
    fn reload(self, source: &[i8]) -> Self::Vector {
        self.load(source)
    }

    /// Returns `value`, and makes the compiler work it out by this point. Left alone, it regroups
    /// a long chain of minimums or XORs into a tree, and all the chain's inputs then wait on the
    /// stack. Settled at each link, a chain needs one register.
    #[inline(always)]
    fn settle(self, value: Self::Vector) -> Self::Vector {
        value
    }

    /// Returns a loop's index, hidden from the compiler. It then cannot unroll the loop, which
    /// keeps an iteration within the CPU's cache of decoded instructions.
    #[inline(always)]
    fn hide(self, index: usize) -> usize {
        index
    }

    /// Goes first in a long loop's body. It changes no value, only how the CPU caches the body.
    #[inline(always)]
    fn start_loop_body(self) {}

    /// Copies 16 bytes, as one load and one store, where the compiler would shuffle registers.
    #[inline(always)]
    fn copy_16(self, bytes: &mut [i8], from: usize, to: usize) {
        bytes.copy_within(from..from + 16, to);
    }

    /// Lane i becomes lane `(i + rotation) % 27`.
    #[inline(always)]
    fn rotate_27(self, value: Self::Vector, rotation: usize) -> Self::Vector {
        let mut lanes = [0; MAX_LANES];
        self.store(&mut lanes, value);
        self.load(&core::array::from_fn::<_, MAX_LANES, _>(|lane| lanes[(lane + rotation) % 27]))
    }

    /// The first `seam` lanes of `head`, and the rest of `tail`.
    fn splice(self, head: Self::Vector, tail: Self::Vector, seam: usize) -> Self::Vector;

    /// Saturating.
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Saturating.
    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Saturating at zero.
    fn sub_unsigned(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn min_unsigned(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn xor(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// All ones where the lanes are equal.
    fn equal(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// The magnitude, unsigned: -128 gives 128.
    fn abs(self, value: Self::Vector) -> Self::Vector;
    /// All ones where the lane is negative.
    fn negative(self, value: Self::Vector) -> Self::Vector;
    /// `magnitude` times -1, 0 or 1, as `sign` is negative, zero or positive.
    fn with_sign(self, magnitude: Self::Vector, sign: Self::Vector) -> Self::Vector;
    /// `(magnitude * sixteenths + 8) / 16`, unsigned, for at most 16 sixteenths.
    fn scale(self, magnitude: Self::Vector, sixteenths: u8) -> Self::Vector;
    /// Bit i is set where lane i is negative.
    fn sign_bits(self, value: Self::Vector) -> u64;

    /// How many of the first `lanes` lanes are negative. `lanes` is 1 or more, and may be too many.
    #[inline(always)]
    fn count_negative(self, value: Self::Vector, lanes: usize) -> u32 {
        let counted = u64::MAX >> (64 - lanes.min(Self::LANES));
        (self.sign_bits(value) & counted).count_ones()
    }

    #[inline(always)]
    fn any_zero(self, value: Self::Vector) -> bool {
        self.sign_bits(self.equal(value, self.splat(0))) != 0
    }
}

/// A mask for any vector, that starts with `seam` lanes of zero and goes on with all ones.
#[inline(always)]
pub(crate) fn seam_mask(seam: usize) -> &'static [i8] {
    const MASKS: &[i8] = [[0; WIDEST_VECTOR], [-1; WIDEST_VECTOR]].as_flattened();
    &MASKS[WIDEST_VECTOR - seam.min(WIDEST_VECTOR)..]
}

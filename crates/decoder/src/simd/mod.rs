//! The vector operations that the kernel needs, and each instruction set's version of them.
//!
//! A value of a type that implements [`Simd`] is proof that the CPU has its instructions.
#![allow(unsafe_code)]

#[macro_use]
mod macros;

mod dispatch;
#[cfg(neon_simd)]
mod neon;
mod portable;
#[cfg(x86_simd)]
mod x86;

pub(crate) use dispatch::Engine;

/// The widest vector of any back end, in bytes.
pub(crate) const MAX_LANES: usize = 64;

/// Operations on lanes of `i8`. Loads and stores take the first `LANES` items of a slice, which
/// the layout makes long enough.
pub(crate) trait Simd: Copy {
    type Vector: Copy;
    const LANES: usize;
    /// Whether it has a [`rotate_27`](Self::rotate_27) that is worth using.
    const ROTATES_IN_REGISTERS: bool = false;

    /// How many of a check's inputs, and how many of their sizes, stay in registers while it is
    /// updated. This suits 32 registers.
    #[inline(always)]
    fn kept_in_registers(degree: usize) -> (usize, usize) {
        if degree <= 11 { (degree, degree) } else { (14, 2) }
    }

    /// Runs `work`, an `#[inline(always)]` closure, with these instructions open to the compiler.
    #[inline(always)]
    fn run<T>(self, work: impl FnOnce() -> T) -> T {
        work()
    }

    fn splat(self, value: i8) -> Self::Vector;
    fn load(self, source: &[i8]) -> Self::Vector;
    fn store(self, target: &mut [i8], value: Self::Vector);

    /// A load that the compiler may not replace with the value just stored.
    #[inline(always)]
    fn reload(self, source: &[i8]) -> Self::Vector {
        self.load(source)
    }

    /// Returns `value`, worked out by this point. Left alone, the compiler regroups a chain of
    /// operations and keeps all of its inputs waiting on the stack.
    #[inline(always)]
    fn settle(self, value: Self::Vector) -> Self::Vector {
        value
    }

    /// Returns a loop's index, hidden from the compiler so that the loop stays one.
    #[inline(always)]
    fn hide(self, index: usize) -> usize {
        index
    }

    /// Copies 16 bytes, as one load and one store.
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
    fn min(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn max(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn min_unsigned(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn and(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn xor(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// All ones where the lanes are equal.
    fn equal(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// The size, unsigned: -128 gives 128.
    fn abs(self, value: Self::Vector) -> Self::Vector;
    /// All ones where the lane is negative.
    fn negative(self, value: Self::Vector) -> Self::Vector;
    /// `size` times -1, 0 or 1, as `sign` is negative, zero or positive.
    fn with_sign(self, size: Self::Vector, sign: Self::Vector) -> Self::Vector;
    /// `(size * sixteenths + 8) / 16`, unsigned, for at most 16 sixteenths.
    fn scale(self, size: Self::Vector, sixteenths: u8) -> Self::Vector;
    /// Bit i is set where lane i is negative.
    fn sign_bits(self, value: Self::Vector) -> u64;
}

/// A mask for [`Simd::splice`] that starts with `seam` lanes of zero and goes on with all ones.
#[inline(always)]
fn seam_mask(seam: usize) -> &'static [i8] {
    const MASKS: &[i8] = [[0; MAX_LANES], [-1; MAX_LANES]].as_flattened();
    &MASKS[MAX_LANES - seam.min(MAX_LANES)..]
}

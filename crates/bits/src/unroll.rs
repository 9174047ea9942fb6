//! Loops that are unrolled for certain, so that table entries become constants in the code.

/// Whether this build unrolls. Debug builds, size-optimised builds and 32-bit targets do not.
pub const UNROLLED: bool = cfg!(unrolled);

/// The most copies that [`repeat!`](crate::repeat) lays down.
pub const MAX_COPIES: usize = 24;

/// Runs `$body` for each `$index` in `0..$count`.
///
/// `$bound` is a constant that says how many copies of the body to lay down, or 0 for an ordinary
/// loop. A bound above [`MAX_COPIES`] does not compile, and a count above a bound other than 0
/// fails a debug assertion.
///
/// ```
/// let mut sum = 0;
/// wifi_ldpc_bits::repeat!(index in 3, at most 4, { sum += index });
/// assert_eq!(sum, 3);
/// ```
///
/// ```compile_fail,E0080
/// wifi_ldpc_bits::repeat!(_index in 25, at most 25, {});
/// ```
#[macro_export]
macro_rules! repeat {
    ($index:ident in $count:expr, at most $bound:expr, $body:block) => {{
        const { assert!($bound <= $crate::MAX_COPIES, "repeat! has too few copies for this bound") };
        let count: usize = $count;
        debug_assert!(const { $bound == 0 } || count <= $bound, "repeat! would skip steps");
        #[allow(unused_mut)]
        let mut step = $crate::inlined(
            #[inline(always)]
            |$index: usize| $body,
        );
        if const { $crate::UNROLLED && $bound > 0 } {
            $crate::repeat!(@copies step, count, $bound,
                0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23);
        } else {
            for index in 0..count {
                step(index);
            }
        }
    }};
    (@copies $step:ident, $count:ident, $bound:expr, $($index:literal)+) => {$(
        if const { $index < $bound } {
            if $index < $count {
                $step($index);
            }
        }
    )+};
}

/// Returns its argument. A closure takes an attribute only where it is an argument.
#[doc(hidden)]
#[inline(always)]
pub fn inlined<F: FnMut(usize)>(closure: F) -> F {
    closure
}

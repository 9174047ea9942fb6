//! What the back ends have in common, as macros because `target_feature` cannot be generic.

/// Implements methods whose whole body is register-only intrinsics.
macro_rules! intrinsics {
    ($(fn $name:ident($($argument:ident $(: $type:ty)?),+) $(-> $result:ty)? $body:block)+) => {$(
        #[inline(always)]
        fn $name(self, $($argument: intrinsics!(@type $($type)?)),+) -> intrinsics!(@type $($result)?) {
            // SAFETY: `self` proves that the CPU has the instructions, and they touch no memory.
            unsafe { $body }
        }
    )+};
    (@type) => { Self::Vector };
    (@type $type:ty) => { $type };
}

/// Implements the methods of `Bytes` that are alike on every instruction set.
macro_rules! common_bytes_methods {
    ($features:literal) => {
        #[inline(always)]
        fn run<T>(self, work: impl FnOnce() -> T) -> T {
            #[inline]
            #[target_feature(enable = $features)]
            fn enabled<T>(work: impl FnOnce() -> T) -> T {
                work()
            }
            // SAFETY: `self` proves that the CPU has the features.
            unsafe { enabled(work) }
        }

        #[inline(always)]
        fn load(self, source: &[i8]) -> Self::Vector {
            // SAFETY: the slice is as long as a vector, and any bytes are a valid vector.
            unsafe { source[..Self::LANES].as_ptr().cast::<Self::Vector>().read_unaligned() }
        }

        #[inline(always)]
        fn store(self, target: &mut [i8], value: Self::Vector) {
            // SAFETY: the slice is as long as a vector.
            unsafe {
                target[..Self::LANES].as_mut_ptr().cast::<Self::Vector>().write_unaligned(value)
            }
        }
    };
}

/// The same for `Simd`. The module names its types `Vector` and `Vector128`.
macro_rules! common_simd_methods {
    ($features:literal, $register:ident) => {
        #[inline(always)]
        fn hide(self, mut index: usize) -> usize {
            // SAFETY: the template is empty, so the register keeps its value.
            unsafe { core::arch::asm!("/* {0} */", inout(reg) index, options(nomem, nostack, preserves_flags)) };
            index
        }

        #[inline(always)]
        fn settle(self, value: Self::Vector) -> Self::Vector {
            #[inline]
            #[target_feature(enable = $features)]
            #[allow(asm_sub_register)]
            fn opaque(mut value: Vector) -> Vector {
                // SAFETY: the template is empty, so the register keeps its value.
                unsafe { core::arch::asm!("/* {0} */", inout($register) value, options(nostack, preserves_flags)) };
                value
            }
            // SAFETY: `self` proves that the CPU has the features.
            unsafe { opaque(value) }
        }

        #[inline(always)]
        fn reload(self, source: &[i8]) -> Self::Vector {
            let source = source[..Self::LANES].as_ptr().cast::<$crate::simd::macros::Unaligned<Self::Vector>>();
            // SAFETY: the slice is as long as a vector, and `Unaligned` needs no alignment.
            unsafe { source.read_volatile().0 }
        }

        #[inline(always)]
        fn copy_16(self, bytes: &mut [i8], from: usize, to: usize) {
            type Bytes = $crate::simd::macros::Unaligned<Vector128>;
            // SAFETY: both slices are 16 bytes long. Volatile keeps the copy in one piece.
            unsafe {
                let value = bytes[from..from + 16].as_ptr().cast::<Bytes>().read_volatile().0;
                bytes[to..to + 16].as_mut_ptr().cast::<Vector128>().write_unaligned(value);
            }
        }
    };
}

/// A value at any address. A volatile read has no unaligned form of its own.
#[repr(C, packed)]
pub(super) struct Unaligned<T>(pub(super) T);

//! Which codes a decoder is built for, which sets its size and the code that it links.

use wifi_ldpc_tables::Code;
use wifi_ldpc_tables::codes::{self, StaticCode};

use crate::kernel::Kernel;
use crate::kernel::layout::{Layout, max};
use crate::simd::Engine;

/// The codes that a [`Decoder`](crate::Decoder) is built for: [`AllCodes`], or one of the types
/// in [`codes`].
pub trait CodeSet: sealed::Kernels {}

/// All 12 codes, chosen at run time.
#[derive(Clone, Copy, Debug)]
pub struct AllCodes;

pub(crate) mod sealed {
    pub trait Kernels {
        type Memory: AsMut<[i8]> + Clone + Send + Sync;
        const CLEARED: Self::Memory;

        fn kernel(code: super::Code, engine: super::Engine) -> Option<super::Kernel>;
    }
}

/// With SIMD, room for two of the longest codewords at once, which still leaves some of a 32 KiB
/// L1 cache. Elsewhere, room for one.
const fn memory_size(code: Code) -> usize {
    if cfg!(any(x86_simd, neon_simd)) { 28 * 1024 } else { Layout::new(code).state_size(16) }
}

macro_rules! code_sets {
    ($($name:ident $length:ident $rate:ident),+) => {
        $(
            impl CodeSet for codes::$name {}

            impl sealed::Kernels for codes::$name {
                type Memory = [i8; memory_size(Self::CODE)];
                const CLEARED: Self::Memory = [0; _];

                // Compiled here, so that the caller's optimisation level does not matter.
                #[inline(never)]
                fn kernel(code: Code, engine: Engine) -> Option<Kernel> {
                    (code == Self::CODE).then(|| engine.kernel::<Self>())
                }
            }
        )+

        impl CodeSet for AllCodes {}

        impl sealed::Kernels for AllCodes {
            type Memory = [i8; {
                let mut size = 0;
                $(size = max(size, memory_size(codes::$name::CODE));)+
                size
            }];
            const CLEARED: Self::Memory = [0; _];

            fn kernel(code: Code, engine: Engine) -> Option<Kernel> {
                Some(Self::any_kernel(code, engine))
            }
        }

        impl AllCodes {
            pub(crate) fn any_kernel(code: Code, engine: Engine) -> Kernel {
                $(if code == codes::$name::CODE {
                    return engine.kernel::<codes::$name>();
                })+
                engine.kernel::<codes::N1944R56>()
            }
        }
    };
}

wifi_ldpc_tables::with_all_codes!(code_sets);

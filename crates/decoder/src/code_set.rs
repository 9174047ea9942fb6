//! Which codes a decoder is built for, which sets its size and the code that it links.

use wifi_ldpc_tables::Code;
use wifi_ldpc_tables::codes::{self, StaticCode};

use crate::kernel::layout::{Layout, max};
use crate::kernel::shape::Halfway;
use crate::kernel::steps::Steps;
use crate::simd::{Engine, HAS_SIMD};

/// The codes that a [`Decoder`](crate::Decoder) is built for: [`AllCodes`], or one of the types
/// in [`codes`].
pub trait CodeSet: sealed::Kernels {}

/// All 12 codes, chosen at run time.
#[derive(Clone, Copy, Debug)]
pub struct AllCodes;

pub(crate) mod sealed {
    /// Bytes that start on a cache line, so that no aligned store of a vector crosses one.
    #[derive(Clone)]
    #[repr(align(64))]
    pub struct CacheAligned<const SIZE: usize>(pub(super) [i8; SIZE]);

    impl<const SIZE: usize> AsMut<[i8]> for CacheAligned<SIZE> {
        fn as_mut(&mut self) -> &mut [i8] {
            &mut self.0
        }
    }

    pub trait Kernels {
        type Memory: AsMut<[i8]> + Clone + Send + Sync;
        const CLEARED: Self::Memory;

        /// The kernel of `code`, if it is in the set.
        fn steps(code: super::Code, engine: super::Engine) -> Option<&'static dyn super::Steps>;

        /// The kernel that takes over halfway through an iteration of `code`, if it has one.
        fn halfway(code: super::Code, engine: super::Engine) -> Option<&'static dyn super::Steps>;
    }
}

/// The one code for which a test halfway through each iteration pays. On a good link it needs only
/// one or two iterations. The test needs codewords to go one at a time, and at lower rates that
/// costs as much as it saves. A test after every layer saves little more than this one.
type StopsHalfway = codes::N1944R56;

/// With SIMD, memory for two of the longest codewords at once, which still leaves some of a 32 KiB
/// L1 cache. Elsewhere, memory for one.
const fn memory_size(code: Code) -> usize {
    let narrow = Layout::new(code).state_size(16);
    if HAS_SIMD {
        const SIZE: usize = 28 * 1024;
        assert!(narrow <= SIZE && Layout::new(code).state_size(32) <= SIZE);
        SIZE
    } else {
        narrow
    }
}

macro_rules! code_sets {
    ($($name:ident $length:ident $rate:ident),+) => {
        $(
            impl CodeSet for codes::$name {}

            impl sealed::Kernels for codes::$name {
                type Memory = sealed::CacheAligned<{ memory_size(Self::CODE) }>;
                const CLEARED: Self::Memory = sealed::CacheAligned([0; _]);

                // Compiled here, so that the caller's optimisation level does not matter.
                #[inline(never)]
                fn steps(code: Code, engine: Engine) -> Option<&'static dyn Steps> {
                    (code == Self::CODE).then(|| engine.steps::<Self>())
                }

                fn halfway(code: Code, engine: Engine) -> Option<&'static dyn Steps> {
                    let has_one = const { Self::CODE.index() == StopsHalfway::CODE.index() };
                    if has_one { AllCodes::halfway(code, engine) } else { None }
                }
            }
        )+

        const LARGEST_MEMORY: usize = {
            let mut size = 0;
            $(size = max(size, memory_size(codes::$name::CODE));)+
            size
        };

        impl AllCodes {
            #[inline(never)]
            pub(crate) fn any_steps(code: Code, engine: Engine) -> &'static dyn Steps {
                const BY_CODE: &[fn(Engine) -> &'static dyn Steps] = &[$(Engine::steps::<codes::$name>),+];
                BY_CODE[code.index()](engine)
            }
        }
    };
}

wifi_ldpc_tables::with_all_codes!(code_sets);

impl CodeSet for AllCodes {}

impl sealed::Kernels for AllCodes {
    type Memory = sealed::CacheAligned<LARGEST_MEMORY>;
    const CLEARED: Self::Memory = sealed::CacheAligned([0; _]);

    fn steps(code: Code, engine: Engine) -> Option<&'static dyn Steps> {
        Some(Self::any_steps(code, engine))
    }

    #[inline(never)]
    fn halfway(code: Code, engine: Engine) -> Option<&'static dyn Steps> {
        (code == StopsHalfway::CODE).then(|| engine.steps::<Halfway<StopsHalfway>>())
    }
}

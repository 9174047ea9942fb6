//! From a back end's name to its code, by way of proof that the CPU can run it.

use wifi_ldpc_tables::codes::StaticCode;

#[cfg(x86_simd)]
use super::Simd;
use super::portable;
use crate::Backend;
use crate::kernel::Kernel;

/// A back end that this CPU can run.
#[derive(Clone, Copy, Debug)]
pub struct Engine(Proof);

#[derive(Clone, Copy, Debug)]
enum Proof {
    Portable,
    #[cfg(x86_simd)]
    Sse41(super::x86::Sse41),
    #[cfg(x86_simd)]
    Avx2(super::x86::Avx2),
    #[cfg(x86_simd)]
    Avx512(super::x86::Avx512, super::x86::Avx2),
    #[cfg(neon_simd)]
    Neon(super::neon::Neon),
}

impl Engine {
    pub(crate) fn new(backend: Backend) -> Option<Self> {
        Some(Self(match backend {
            Backend::Portable => Proof::Portable,
            #[cfg(x86_simd)]
            Backend::Sse41 => Proof::Sse41(super::x86::Sse41::detect()?),
            #[cfg(x86_simd)]
            Backend::Avx2 => Proof::Avx2(super::x86::Avx2::detect()?),
            #[cfg(x86_simd)]
            Backend::Avx512 => {
                Proof::Avx512(super::x86::Avx512::detect()?, super::x86::Avx2::detect()?)
            }
            #[cfg(neon_simd)]
            Backend::Neon => Proof::Neon(super::neon::Neon::detect()?),
            _ => return None,
        }))
    }

    pub(crate) fn best() -> Self {
        Self::new(Backend::best()).unwrap_or(Self(Proof::Portable))
    }

    pub(crate) fn kernel<C: StaticCode>(self) -> Kernel {
        match self.0 {
            Proof::Portable => portable::kernel::<C>(),
            #[cfg(x86_simd)]
            Proof::Sse41(simd) => simd.kernel::<C>(),
            #[cfg(x86_simd)]
            Proof::Avx2(simd) => simd.kernel::<C>(),
            // Z = 27 fits in 32 lanes already.
            #[cfg(x86_simd)]
            Proof::Avx512(wide, narrow) => {
                if const { C::CODE.z() > 32 } {
                    wide.kernel::<C>()
                } else {
                    narrow.kernel::<C>()
                }
            }
            #[cfg(neon_simd)]
            Proof::Neon(simd) => simd.kernel::<C>(),
        }
    }

    /// The quantiser's AVX2 passes, on the back ends that have them.
    #[cfg(x86_simd)]
    pub(crate) fn avx2_passes(self) -> Option<impl crate::quantiser::passes::Passes + use<>> {
        match self.0 {
            Proof::Avx2(simd) | Proof::Avx512(_, simd) => Some(simd),
            Proof::Portable | Proof::Sse41(_) => None,
        }
    }

    /// Runs `work`, an `#[inline(always)]` closure, compiled for AVX2 if this back end has it.
    #[inline(always)]
    pub(crate) fn run<T>(self, work: impl FnOnce() -> T) -> T {
        match self.0 {
            #[cfg(x86_simd)]
            Proof::Avx2(simd) | Proof::Avx512(_, simd) => simd.run(work),
            _ => work(),
        }
    }
}

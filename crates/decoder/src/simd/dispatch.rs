//! From a back end's name to its code, by way of proof that the CPU can run it.

#[cfg(neon_simd)]
use super::neon::Neon;
use super::portable::Portable;
#[cfg(x86_simd)]
use super::x86::{Avx2, Avx512, Sse41};
use super::{Bytes, Int16Job};
use crate::kernel::shape::StaticLayout;
use crate::kernel::steps::Steps;
use crate::kernel::table::{Geometry, TableSteps};
use crate::quantiser::passes::{Passes, Plain};
use crate::{Backend, Quantiser, Scale, UNITS_PER_LLR};

/// A back end that this CPU can run.
#[derive(Clone, Copy, Debug)]
pub struct Engine(Proof);

#[derive(Clone, Copy, Debug)]
enum Proof {
    Portable,
    #[cfg(x86_simd)]
    Sse41(Sse41),
    #[cfg(x86_simd)]
    Avx2(Avx2),
    /// The AVX2 kernel, with wider passes in the quantiser.
    #[cfg(x86_simd)]
    Avx512(Avx2, Avx512),
    #[cfg(neon_simd)]
    Neon(Neon),
}

impl Engine {
    pub(crate) fn new(backend: Backend) -> Option<Self> {
        Some(Self(match backend {
            Backend::Portable => Proof::Portable,
            #[cfg(x86_simd)]
            Backend::Sse41 => Proof::Sse41(Sse41::detect()?),
            #[cfg(x86_simd)]
            Backend::Avx2 => Proof::Avx2(Avx2::detect()?),
            #[cfg(x86_simd)]
            Backend::Avx512 => match Avx512::detect()? {
                wide if wide.pays() => Proof::Avx512(Avx2::detect()?, wide),
                _ => Proof::Avx2(Avx2::detect()?),
            },
            #[cfg(neon_simd)]
            Backend::Neon => Proof::Neon(Neon::detect()?),
            _ => return None,
        }))
    }

    /// The default for this CPU.
    pub fn best() -> Self {
        Self::new(Backend::best()).unwrap_or(Self(Proof::Portable))
    }

    /// `backend`, or the default if this CPU lacks it.
    pub fn or_best(backend: Backend) -> Self {
        Self::new(backend).unwrap_or_else(Self::best)
    }

    /// A quantiser with a fixed scale of [`UNITS_PER_LLR`].
    pub fn quantiser_of_true_llrs(self) -> Quantiser {
        Quantiser::on(self, Scale::Fixed(UNITS_PER_LLR.into()))
    }

    /// Whether `avx512` is faster than `avx2` on this CPU.
    pub(crate) fn prefers_avx512() -> bool {
        #[cfg(x86_simd)]
        return Avx512::detect().is_some_and(Avx512::pays);
        #[cfg(not(x86_simd))]
        return false;
    }

    /// The bytes in a vector of the kernel.
    pub(crate) fn lanes(self) -> usize {
        match self.0 {
            Proof::Portable => Portable::LANES,
            #[cfg(x86_simd)]
            Proof::Sse41(_) => Sse41::LANES,
            #[cfg(x86_simd)]
            Proof::Avx2(_) | Proof::Avx512(..) => Avx2::LANES,
            #[cfg(neon_simd)]
            Proof::Neon(_) => Neon::LANES,
        }
    }

    /// The kernel of one of the 12 codes.
    pub(crate) fn steps<C: StaticLayout>(self) -> &'static dyn Steps {
        match self.0 {
            Proof::Portable => Portable.steps::<C>(),
            #[cfg(x86_simd)]
            Proof::Sse41(simd) => simd.steps::<C>(),
            #[cfg(x86_simd)]
            Proof::Avx2(simd) | Proof::Avx512(simd, _) => simd.steps::<C>(),
            #[cfg(neon_simd)]
            Proof::Neon(simd) => simd.steps::<C>(),
        }
    }

    /// Calls `work` with the table-driven kernel on these tables.
    pub(crate) fn with_table_steps<T>(
        self,
        geometry: &Geometry,
        tables: &[i8],
        work: impl FnOnce(&dyn Steps) -> T,
    ) -> T {
        match self.0 {
            Proof::Portable => work(&TableSteps::<_, false>::new(Portable, geometry, tables)),
            #[cfg(x86_simd)]
            Proof::Sse41(simd) => work(&TableSteps::<_, true>::new(simd, geometry, tables)),
            #[cfg(x86_simd)]
            Proof::Avx2(simd) | Proof::Avx512(simd, _) => {
                work(&TableSteps::<_, true>::new(simd, geometry, tables))
            }
            #[cfg(neon_simd)]
            Proof::Neon(simd) => work(&TableSteps::<_, true>::new(simd, geometry, tables)),
        }
    }

    /// The quantiser's passes.
    pub(crate) fn passes(&self) -> &dyn Passes {
        match &self.0 {
            Proof::Portable => &Plain,
            #[cfg(x86_simd)]
            Proof::Sse41(simd) => simd,
            #[cfg(x86_simd)]
            Proof::Avx2(simd) => simd,
            #[cfg(x86_simd)]
            Proof::Avx512(_, simd) => simd,
            #[cfg(neon_simd)]
            Proof::Neon(simd) => simd,
        }
    }

    /// Runs `job` in this back end's lanes of `i16`.
    #[inline(always)]
    pub fn run_int16(self, job: impl Int16Job) {
        match self.0 {
            Proof::Portable => job.run(Portable),
            #[cfg(x86_simd)]
            Proof::Sse41(simd) => simd.run(
                #[inline(always)]
                || job.run(simd),
            ),
            #[cfg(x86_simd)]
            Proof::Avx2(simd) | Proof::Avx512(simd, _) => simd.run(
                #[inline(always)]
                || job.run(simd),
            ),
            #[cfg(neon_simd)]
            Proof::Neon(simd) => job.run(simd),
        }
    }

    /// Runs `work`, an `#[inline(always)]` closure, compiled for AVX2 if this back end has it.
    #[inline(always)]
    pub fn run<T>(self, work: impl FnOnce() -> T) -> T {
        match self.0 {
            #[cfg(x86_simd)]
            Proof::Avx2(simd) | Proof::Avx512(simd, _) => simd.run(work),
            _ => work(),
        }
    }
}

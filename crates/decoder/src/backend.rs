//! The instruction sets that the decoder can use.

use core::{fmt, str::FromStr};

use crate::DecodeError;
use crate::simd::Engine;

/// An instruction set for the decoder. All give the same bits, soft outputs and iteration counts.
///
/// ```
/// use wifi_ldpc::Backend;
///
/// assert_eq!(Backend::available().next(), Some(Backend::best()));
/// assert_eq!("portable".parse(), Ok(Backend::Portable));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Backend {
    /// Plain Rust, for any CPU.
    Portable,
    /// 128-bit x86-64 vectors.
    Sse41,
    /// 256-bit x86-64 vectors.
    Avx2,
    /// For x86-64 with AVX-512BW. It decodes with the 256-bit AVX2 kernel, since one codeword leaves
    /// too many of 64 lanes empty. On AMD's CPUs it quantises floats in 512-bit vectors, and is the
    /// default. On others it is the same as `Avx2`.
    Avx512,
    /// 128-bit AArch64 vectors.
    Neon,
}

impl Backend {
    /// In the usual order of preference.
    const ALL: [Self; 5] = [Self::Avx2, Self::Avx512, Self::Sse41, Self::Neon, Self::Portable];

    /// The back ends that this CPU can run, the default first.
    pub fn available() -> impl Iterator<Item = Self> {
        let mut backends = Self::ALL;
        if Engine::prefers_avx512() {
            backends.swap(0, 1);
        }
        backends.into_iter().filter(|&backend| Engine::new(backend).is_some())
    }

    /// The default for this CPU.
    pub fn best() -> Self {
        Self::available().next().unwrap_or(Self::Portable)
    }

    /// The name that [`FromStr`] reads.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Portable => "portable",
            Self::Sse41 => "sse4.1",
            Self::Avx2 => "avx2",
            Self::Avx512 => "avx512",
            Self::Neon => "neon",
        }
    }
}

impl fmt::Display for Backend {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Backend {
    type Err = DecodeError;

    fn from_str(name: &str) -> Result<Self, DecodeError> {
        let named = |backend: &Self| backend.name().eq_ignore_ascii_case(name);
        Self::ALL.into_iter().find(named).ok_or(DecodeError::UnknownBackend)
    }
}

//! A decoder's settings and results, as C structs. Enums cross as integers, which can be checked.

use codec::{Backend, Code, Correction, Rate};
use wifi_ldpc_spec::{Algorithm, DecoderSpec, WifiDecoder};

use crate::pointers::shared;
use crate::status::{Failure, Fallible, WIFI_LDPC_ERROR_VALUE};

/// The best back end for this CPU.
pub const WIFI_LDPC_BACKEND_AUTO: u32 = 0;
/// Plain code, for any CPU.
pub const WIFI_LDPC_BACKEND_PORTABLE: u32 = 1;
/// 128-bit x86-64 vectors.
pub const WIFI_LDPC_BACKEND_SSE41: u32 = 2;
/// 256-bit x86-64 vectors.
pub const WIFI_LDPC_BACKEND_AVX2: u32 = 3;
/// 512-bit x86-64 vectors.
pub const WIFI_LDPC_BACKEND_AVX512: u32 = 4;
/// 128-bit AArch64 vectors.
pub const WIFI_LDPC_BACKEND_NEON: u32 = 5;

/// Min-sum less 0 to 15 units.
pub const WIFI_LDPC_CORRECTION_OFFSET: u32 = 0;
/// Min-sum times 1 to 16 sixteenths.
pub const WIFI_LDPC_CORRECTION_NORMALISED: u32 = 1;

/// One of the 12 codes, such as `{1944, 5, 6}`.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct CodeName {
    /// 648, 1296 or 1944.
    pub n: u32,
    /// The rate is 1/2, 2/3, 3/4 or 5/6.
    pub rate_numerator: u32,
    /// See `rate_numerator`.
    pub rate_denominator: u32,
}

impl CodeName {
    pub(crate) fn code(self) -> Fallible<Code> {
        let rate =
            Rate::from_fraction(self.rate_numerator as usize, self.rate_denominator as usize)?;
        Ok(Code::new((self.n as usize).try_into()?, rate))
    }
}

/// A decoder's settings. Start from `wifi_ldpc_config_default()`.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct Config {
    /// The most iterations for a codeword, up to 65535.
    pub max_iterations: u32,
    /// 1 to stop as soon as a codeword has converged, or 0.
    pub early_stop: u32,
    /// 1 to give the codewords that fail up to 50 iterations of sum-product, or 0.
    pub rescue: u32,
    /// A `WIFI_LDPC_BACKEND_` value.
    pub backend: u32,
    /// A `WIFI_LDPC_CORRECTION_` value.
    pub correction: u32,
    /// Its units or sixteenths.
    pub correction_value: u32,
    /// The units for a float LLR of 1, or 0 to find each codeword's scale.
    pub scale: f32,
    /// Room for later settings. It must be zero.
    pub reserved: [u32; 5],
}

/// How the decoding of one codeword went.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct Outcome {
    /// The iterations used.
    pub iterations: u16,
    /// The checks that the output still fails.
    pub unsatisfied_checks: u16,
    /// The float LLRs that were clipped.
    pub clipped: u16,
    /// 1 if every check holds and no information bit is undecided, or 0.
    pub converged: u8,
    /// 1 if it was the rescue that converged, or 0.
    pub rescued: u8,
}

impl From<codec::Outcome> for Outcome {
    fn from(outcome: codec::Outcome) -> Self {
        let codec::Outcome { iterations, unsatisfied_checks, clipped, converged, rescued, .. } =
            outcome;
        Self {
            iterations,
            unsatisfied_checks,
            clipped,
            converged: converged.into(),
            rescued: rescued.into(),
        }
    }
}

/// The default settings: 20 iterations of offset min-sum, early stop and the automatic scale.
#[unsafe(no_mangle)]
pub extern "C" fn wifi_ldpc_config_default() -> Config {
    let codec::Config { max_iterations, early_stop, correction, .. } = codec::Config::default();
    Config {
        max_iterations: max_iterations.into(),
        early_stop: early_stop.into(),
        rescue: 0,
        backend: WIFI_LDPC_BACKEND_AUTO,
        correction: WIFI_LDPC_CORRECTION_OFFSET,
        correction_value: if let Correction::Offset(units) = correction { units.into() } else { 0 },
        scale: 0.0,
        reserved: [0; _],
    }
}

pub(crate) const INVALID: Failure = Failure(WIFI_LDPC_ERROR_VALUE);

pub(crate) fn flag(value: u32) -> Fallible<bool> {
    if value <= 1 { Ok(value == 1) } else { Err(INVALID) }
}

pub(crate) fn narrow<T: TryFrom<u32>>(value: u32) -> Fallible<T> {
    value.try_into().map_err(|_| INVALID)
}

impl Config {
    fn backend(&self) -> Fallible<Backend> {
        Ok(match self.backend {
            WIFI_LDPC_BACKEND_AUTO => Backend::best(),
            WIFI_LDPC_BACKEND_PORTABLE => Backend::Portable,
            WIFI_LDPC_BACKEND_SSE41 => Backend::Sse41,
            WIFI_LDPC_BACKEND_AVX2 => Backend::Avx2,
            WIFI_LDPC_BACKEND_AVX512 => Backend::Avx512,
            WIFI_LDPC_BACKEND_NEON => Backend::Neon,
            _ => return Err(INVALID),
        })
    }

    fn algorithm(&self) -> Fallible<Algorithm> {
        let value = narrow(self.correction_value)?;
        let correction = match self.correction {
            WIFI_LDPC_CORRECTION_OFFSET => Correction::Offset(value),
            WIFI_LDPC_CORRECTION_NORMALISED => Correction::Normalised(value),
            _ => return Err(INVALID),
        };
        if flag(self.rescue)? {
            return Ok(Algorithm::Rescue(correction));
        }
        Ok(Algorithm::Fast(correction))
    }

    fn spec(&self) -> Fallible<DecoderSpec> {
        if self.reserved.iter().any(|&word| word != 0) {
            return Err(INVALID);
        }
        Ok(DecoderSpec {
            algorithm: self.algorithm()?,
            max_iterations: narrow(self.max_iterations)?,
            early_stop: flag(self.early_stop)?,
            scale: (self.scale != 0.0).then_some(self.scale),
        })
    }
}

/// The decoder that `config` asks for. `config` is valid, or null for the default.
pub(crate) unsafe fn new_decoder(code: Code, config: *const Config) -> Fallible<WifiDecoder> {
    let config = if config.is_null() {
        wifi_ldpc_config_default()
    } else {
        // SAFETY: the caller vouches for it.
        *unsafe { shared(config) }?
    };
    Ok(WifiDecoder::new(code, &config.spec()?, config.backend()?)?)
}

//! A decoder's settings and results, as C structs. Enums cross as integers, which can be checked.

use codec::{Backend, Code, Correction};
use wifi_ldpc_spec::{Algorithm, DecoderSpec, LlrUnits, WifiDecoder};

use crate::pointers::guard;
use crate::status::{Fallible, INVALID, Status, flag, narrow};

/// The best back end for this CPU. All back ends give the same results.
pub const WIFI_LDPC_BACKEND_AUTO: u32 = 0;
/// Plain code, for any CPU.
pub const WIFI_LDPC_BACKEND_PORTABLE: u32 = 1;
/// x86-64 with SSE4.1, in 128-bit vectors.
pub const WIFI_LDPC_BACKEND_SSE41: u32 = 2;
/// x86-64 with AVX2, in 256-bit vectors.
pub const WIFI_LDPC_BACKEND_AVX2: u32 = 3;
/// x86-64 with AVX-512BW. It decodes with the same 256-bit kernel as AVX2. Only on AMD's CPUs does it
/// use 512-bit vectors, and only to quantise floats.
pub const WIFI_LDPC_BACKEND_AVX512: u32 = 4;
/// AArch64 with NEON, in 128-bit vectors.
pub const WIFI_LDPC_BACKEND_NEON: u32 = 5;

/// Offset min-sum: each message is 0 to 15 units smaller in magnitude. The default is 2.
pub const WIFI_LDPC_CORRECTION_OFFSET: u32 = 0;
/// Normalised min-sum: each message is multiplied by 1 to 16 sixteenths.
pub const WIFI_LDPC_CORRECTION_NORMALISED: u32 = 1;

/// `int8_t` LLRs have 4 units to an LLR of 1, and floats may have any scale.
pub const WIFI_LDPC_LLR_UNITS_DEFAULT: f32 = 0.0;
/// LLRs of either type may have any scale.
pub const WIFI_LDPC_LLR_UNITS_AUTO: f32 = -1.0;

/// The word of a config's `reserved` that holds the bits of its LLR units.
const LLR_UNITS: usize = 0;
const FIRST_UNUSED: usize = 1;

/// A decoder's settings. Start from `wifi_ldpc_config_default()`.
///
/// A zeroed config is valid, but is not the default. It runs no iteration, so it gives the signs of
/// the LLRs and corrects nothing.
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
    /// The offset in units, or the factor in sixteenths.
    pub correction_value: u32,
    /// The units for a float LLR of 1, or 0 to find each codeword's scale. One that is negative,
    /// infinite or NaN is `WIFI_LDPC_ERROR_VALUE`.
    pub scale: f32,
    /// Zero, but for what the `wifi_ldpc_config_set_` functions keep here.
    pub reserved: [u32; 5],
}

/// How the decoding of one codeword went.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct Outcome {
    /// The iterations used.
    pub iterations: u16,
    /// The checks that the output still fails. If none does and it has not converged, the output
    /// is a codeword but only a guess, which an outer check such as an FCS may confirm.
    pub unsatisfied_checks: u16,
    /// The float LLRs that were clipped.
    pub clipped: u16,
    /// 1 if every check holds and no information bit is undecided, or 0.
    pub converged: u8,
    /// 1 if min-sum failed and a stronger decoder converged instead, or 0.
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

/// Says which value stands for an LLR of 1, as the command line's `--llr-units` does. The same
/// numbers then decode alike as `int8_t` and as `float`. `units` is that positive value, or a
/// `WIFI_LDPC_LLR_UNITS_` value. A receiver of points takes only the default.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wifi_ldpc_config_set_llr_units(config: *mut Config, units: f32) -> Status {
    guard(|borrows| {
        // SAFETY: the header's contract.
        let config = unsafe { borrows.exclusive(config) }?;
        units_of(units.to_bits())?;
        config.reserved[LLR_UNITS] = units.to_bits();
        Ok(())
    })
}

fn units_of(word: u32) -> Fallible<LlrUnits> {
    match f32::from_bits(word) {
        WIFI_LDPC_LLR_UNITS_DEFAULT => Ok(LlrUnits::ByType),
        WIFI_LDPC_LLR_UNITS_AUTO => Ok(LlrUnits::Auto),
        value => Ok(LlrUnits::per_llr(value)?),
    }
}

fn backend_of(value: u32) -> Fallible<Backend> {
    Ok(match value {
        WIFI_LDPC_BACKEND_AUTO => Backend::best(),
        WIFI_LDPC_BACKEND_PORTABLE => Backend::Portable,
        WIFI_LDPC_BACKEND_SSE41 => Backend::Sse41,
        WIFI_LDPC_BACKEND_AVX2 => Backend::Avx2,
        WIFI_LDPC_BACKEND_AVX512 => Backend::Avx512,
        WIFI_LDPC_BACKEND_NEON => Backend::Neon,
        _ => return Err(INVALID),
    })
}

/// Whether this CPU can run a `WIFI_LDPC_BACKEND_`.
#[unsafe(no_mangle)]
pub extern "C" fn wifi_ldpc_backend_is_available(backend: u32) -> bool {
    backend_of(backend).is_ok_and(|wanted| Backend::available().any(|each| each == wanted))
}

impl Config {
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
        if self.reserved[FIRST_UNUSED..].iter().any(|&word| word != 0) {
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

/// What an algorithm's name and a config ask for.
pub(crate) struct Settings {
    pub(crate) spec: DecoderSpec,
    pub(crate) backend: Backend,
    pub(crate) units: LlrUnits,
}

impl Settings {
    /// Either may be left out.
    pub(crate) fn new(algorithm: Option<&str>, config: Option<&Config>) -> Fallible<Self> {
        let config = config.copied().unwrap_or_else(|| wifi_ldpc_config_default());
        let mut spec = config.spec()?;
        if let Some(name) = algorithm {
            spec.algorithm = name.parse().map_err(|_| INVALID)?;
        }
        let units = units_of(config.reserved[LLR_UNITS])?;
        Ok(Self { spec: units.decoder(spec), backend: backend_of(config.backend)?, units })
    }

    /// A decoder of the 12 codes, for a receiver.
    pub(crate) fn packet_decoder(&self) -> Fallible<WifiDecoder> {
        Ok(WifiDecoder::new(Code::ALL[0], &self.spec, self.backend)?)
    }
}

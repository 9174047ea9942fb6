//! The fixed-point layered min-sum decoder.

use core::fmt;

use wifi_ldpc_bits::Bits;
use wifi_ldpc_bits::packed::unpack;
use wifi_ldpc_tables::Code;
use wifi_ldpc_tables::codes::StaticCode;

use crate::batch::{check_llrs, row_bits};
use crate::kernel::PackedWord;
use crate::pipeline::{Output, Pipeline};
use crate::simd::Engine;
use crate::{AllCodes, CodeSet, Config, Decode, DecodeError, Llrs, Outcome, Quantiser};

#[derive(Clone)]
#[repr(align(64))]
struct CacheAligned<T>(T);

/// Layered min-sum in 8-bit fixed point.
///
/// It holds its own working memory, at most 32 KiB, and never allocates. No result depends on
/// what it decoded before.
#[derive(Clone)]
pub struct Decoder<C: CodeSet = AllCodes> {
    engine: Engine,
    pipeline: Pipeline,
    memory: CacheAligned<C::Memory>,
}

impl Decoder {
    /// A decoder with the default settings.
    pub fn new(code: Code) -> Self {
        let engine = Engine::best();
        Self::assemble(AllCodes::any_kernel(code, engine), engine, Config::default())
    }

    /// A decoder with these settings.
    pub fn with_config(code: Code, config: Config) -> Result<Self, DecodeError> {
        Self::build(code, config)
    }
}

impl<C: CodeSet + StaticCode> Decoder<C> {
    /// A decoder for a code that is known at compile time. It links none of the other eleven,
    /// and on a target without SIMD it has only the memory that this code needs.
    pub fn fixed(config: Config) -> Result<Self, DecodeError> {
        Self::build(C::CODE, config)
    }
}

impl<C: CodeSet> Decoder<C> {
    fn build(code: Code, config: Config) -> Result<Self, DecodeError> {
        config.check()?;
        let engine =
            Engine::new(config.backend).ok_or(DecodeError::UnavailableBackend(config.backend))?;
        let kernel = C::kernel(code, engine).ok_or(DecodeError::UnsupportedCode(code))?;
        Ok(Self::assemble(kernel, engine, config))
    }

    fn assemble(kernel: crate::kernel::Kernel, engine: Engine, config: Config) -> Self {
        let pipeline = Pipeline { kernel, config, quantiser: Quantiser::on(engine, config.scale) };
        Self { engine, pipeline, memory: CacheAligned(C::CLEARED) }
    }

    /// The code that it decodes.
    pub fn code(&self) -> Code {
        self.pipeline.kernel.layout.code
    }

    /// Its settings.
    pub fn config(&self) -> Config {
        self.pipeline.config
    }

    /// Changes the most iterations for a codeword, which costs nothing.
    pub fn set_max_iterations(&mut self, max_iterations: u16) {
        self.pipeline.config.max_iterations = max_iterations;
    }

    /// Changes to another code, which costs next to nothing.
    pub fn set_code(&mut self, code: Code) -> Result<(), DecodeError> {
        if code != self.code() {
            self.pipeline.kernel =
                C::kernel(code, self.engine).ok_or(DecodeError::UnsupportedCode(code))?;
        }
        Ok(())
    }

    /// Decodes the n LLRs of one codeword. `bits` gets the payload if it is k long, and the whole
    /// codeword if it is n long.
    pub fn decode<'a>(
        &mut self,
        llrs: impl Into<Llrs<'a>>,
        bits: &mut Bits,
    ) -> Result<Outcome, DecodeError> {
        let mut packed: PackedWord = [0; _];
        let output = Output::Hard { rows: &mut packed, whole: bits.len() == self.code().n() };
        let outcome = self.decode_one(llrs.into(), bits.len(), output)?;
        unpack(&packed, bits);
        Ok(outcome)
    }

    /// As [`decode`](Self::decode), but gives the k or n posterior LLRs, in the decoder's units.
    pub fn decode_soft<'a>(
        &mut self,
        llrs: impl Into<Llrs<'a>>,
        posteriors: &mut [i8],
    ) -> Result<Outcome, DecodeError> {
        self.decode_one(llrs.into(), posteriors.len(), Output::Soft(posteriors))
    }

    /// Decodes one codeword for each of `outcomes`, faster than one a call and with the same
    /// results. The buffers are those of [`Decode::decode_rows`].
    pub fn decode_batch<'a>(
        &mut self,
        llrs: impl Into<Llrs<'a>>,
        rows: &mut [u8],
        outcomes: &mut [Outcome],
    ) -> Result<(), DecodeError> {
        let llrs = llrs.into();
        let whole = row_bits(self.code(), llrs, rows, outcomes.len())? == self.code().n();
        self.pipeline.run(self.memory.0.as_mut(), llrs, Output::Hard { rows, whole }, outcomes)
    }

    fn decode_one(
        &mut self,
        llrs: Llrs<'_>,
        length: usize,
        output: Output<'_>,
    ) -> Result<Outcome, DecodeError> {
        let code = self.code();
        check_llrs(code, llrs, 1)?;
        if length != code.k() && length != code.n() {
            return Err(DecodeError::OutputLength { code, actual: length });
        }
        let mut outcomes = [Outcome::default()];
        self.pipeline.run(self.memory.0.as_mut(), llrs, output, &mut outcomes)?;
        Ok(outcomes[0])
    }
}

impl<C: CodeSet> Decode for Decoder<C> {
    fn decode_rows(
        &mut self,
        code: Code,
        llrs: Llrs<'_>,
        rows: &mut [u8],
        outcomes: &mut [Outcome],
    ) -> Result<(), DecodeError> {
        self.set_code(code)?;
        self.decode_batch(llrs, rows, outcomes)
    }
}

impl<C: CodeSet> fmt::Debug for Decoder<C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Decoder")
            .field("code", &self.code())
            .field("config", &self.config())
            .finish_non_exhaustive()
    }
}

//! The fixed-point layered min-sum decoder of the 12 codes.

use core::fmt;

use wifi_ldpc_bits::Bits;
use wifi_ldpc_tables::codes::StaticCode;
use wifi_ldpc_tables::{Code, MAX_N};

use crate::batch::{check_one, decode_one, row_bits};
use crate::kernel::steps::Steps;
use crate::pipeline::Pipeline;
use crate::simd::{Engine, HAS_SIMD};
use crate::stream::{Batch, LlrInput, Output, Stream};
use crate::{AllCodes, CodeSet, Config, Decode, DecodeError, Llrs, Outcome};

/// Stack for the quantised LLRs of the codewords in flight. Only SIMD gains by more than one.
const STAGING_BYTES: usize = if HAS_SIMD { 2 * MAX_N } else { MAX_N };

/// Layered min-sum in 8-bit fixed point.
///
/// It holds its own working memory, at most 32 KiB, and never allocates. No result depends on
/// what it decoded before.
///
/// ```
/// use wifi_ldpc::{Bits, Code, Decoder};
///
/// // The codeword of all zeros, with one wrong bit.
/// let mut llrs = [1.0f32; 648];
/// llrs[7] = -1.0;
/// let mut payload = [0xff; 54];
/// let mut decoder = Decoder::new(Code::find(648, "2/3")?);
/// let outcome = decoder.decode(&llrs, Bits::from_slice_mut(&mut payload))?;
/// assert!(outcome.converged && payload == [0; 54]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Decoder<C: CodeSet = AllCodes> {
    core: Core,
    memory: C::Memory,
}

/// All of a decoder but its memory. Not being generic, it is compiled once and in this crate.
#[derive(Clone)]
struct Core {
    code: Code,
    steps: &'static dyn Steps,
    pipeline: Pipeline,
}

impl Decoder {
    /// A decoder with the default settings.
    pub fn new(code: Code) -> Self {
        let engine = Engine::best();
        let steps = AllCodes::any_steps(code, engine);
        Self::around(Core { code, steps, pipeline: Pipeline::on(engine, Config::default()) })
    }

    /// A decoder with these settings.
    ///
    /// # Errors
    ///
    /// If the correction or the scale is out of range, or this CPU cannot run the back end.
    pub fn with_config(code: Code, config: Config) -> Result<Self, DecodeError> {
        Core::new::<AllCodes>(code, config).map(Self::around)
    }

    /// As [`with_config`](Self::with_config), on the heap. Even a debug build needs under 64 KiB
    /// of stack for it.
    ///
    /// # Errors
    ///
    /// As for `with_config`.
    #[cfg(feature = "alloc")]
    #[inline(never)]
    pub fn boxed(code: Code, config: Config) -> Result<alloc::boxed::Box<Self>, DecodeError> {
        use crate::code_set::sealed::Kernels;
        let core = Core::new::<AllCodes>(code, config)?;
        Ok(alloc::boxed::Box::new(Self { core, memory: AllCodes::CLEARED }))
    }
}

impl<C: CodeSet + StaticCode> Decoder<C> {
    /// A decoder for a code that is known at compile time. It links none of the other eleven,
    /// and on a target without SIMD it has only the memory that this code needs.
    ///
    /// ```
    /// use wifi_ldpc::codes::N648R12;
    /// use wifi_ldpc::{Config, Decoder};
    ///
    /// let decoder = Decoder::<N648R12>::fixed(Config::default())?;
    /// assert_eq!(decoder.code().k(), 324);
    /// # Ok::<(), wifi_ldpc::DecodeError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`with_config`](Decoder::with_config).
    pub fn fixed(config: Config) -> Result<Self, DecodeError> {
        Core::new::<C>(C::CODE, config).map(Self::around)
    }
}

impl<C: CodeSet> Decoder<C> {
    fn around(core: Core) -> Self {
        Self { core, memory: C::CLEARED }
    }

    /// The code that it decodes.
    pub fn code(&self) -> Code {
        self.core.code
    }

    /// Its settings.
    pub fn config(&self) -> Config {
        self.core.pipeline.config
    }

    /// Changes the most iterations for a codeword, which costs nothing.
    pub fn set_max_iterations(&mut self, max_iterations: u16) {
        self.core.pipeline.config.max_iterations = max_iterations;
    }

    /// Changes to another code, which costs next to nothing.
    ///
    /// # Errors
    ///
    /// If the decoder was made by [`fixed`](Self::fixed) for another code.
    pub fn set_code(&mut self, code: Code) -> Result<(), DecodeError> {
        if code != self.code() {
            let steps = C::steps(code, self.core.pipeline.engine());
            self.core.steps = steps.ok_or(DecodeError::UnsupportedCode(code))?;
            self.core.code = code;
        }
        Ok(())
    }

    /// Decodes the n LLRs of one codeword. `bits` gets the payload if it is k long, and the whole
    /// codeword if it is n long.
    ///
    /// # Errors
    ///
    /// If there are not n LLRs, one is NaN, or `bits` is neither k nor n long. A codeword that
    /// does not converge is no error: see the [`Outcome`].
    pub fn decode<'a>(
        &mut self,
        llrs: impl Into<Llrs<'a>>,
        bits: &mut Bits,
    ) -> Result<Outcome, DecodeError> {
        let llrs = llrs.into();
        decode_one(self.code(), llrs, bits, |row, outcome| self.decode_batch(llrs, row, outcome))
    }

    /// As [`decode`](Self::decode), but gives the k or n posterior LLRs, in the decoder's units.
    ///
    /// ```
    /// use wifi_ldpc::{Code, Decoder};
    ///
    /// let mut llrs = [8i8; 648];
    /// llrs[7] = -3;
    /// let mut posteriors = [0; 648];
    /// let outcome = Decoder::new(Code::find(648, "1/2")?).decode_soft(&llrs, &mut posteriors)?;
    /// assert!(outcome.converged && posteriors[7] > 0);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for `decode`.
    pub fn decode_soft<'a>(
        &mut self,
        llrs: impl Into<Llrs<'a>>,
        posteriors: &mut [i8],
    ) -> Result<Outcome, DecodeError> {
        let llrs = llrs.into();
        check_one(self.code(), llrs, posteriors.len())?;
        let mut outcomes = [Outcome::default()];
        let batch = Batch {
            n: self.code().n(),
            llrs,
            output_length: posteriors.len(),
            outputs: Output::Soft(posteriors),
            outcomes: &mut outcomes,
        };
        self.core.run_batch(self.memory.as_mut(), batch)?;
        Ok(outcomes[0])
    }

    /// Decodes one codeword for each of `outcomes`, faster than one a call and with the same
    /// results. The buffers are those of [`Decode::decode_rows`].
    ///
    /// ```
    /// use wifi_ldpc::{Code, Decoder, Outcome};
    ///
    /// let code = Code::find(648, "1/2")?;
    /// let mut payloads = vec![0; 3 * code.payload_bytes()];
    /// let mut outcomes = [Outcome::default(); 3];
    /// Decoder::new(code).decode_batch(&[8i8; 3 * 648], &mut payloads, &mut outcomes)?;
    /// assert!(outcomes.iter().all(|outcome| outcome.converged));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `llrs` or `rows` has the wrong length for that many codewords, or an LLR is NaN.
    pub fn decode_batch<'a>(
        &mut self,
        llrs: impl Into<Llrs<'a>>,
        rows: &mut [u8],
        outcomes: &mut [Outcome],
    ) -> Result<(), DecodeError> {
        let llrs = llrs.into();
        let n = self.code().n();
        let bits = row_bits(self.code(), llrs, rows, outcomes.len())?;
        let outputs = if bits == n { Output::Codeword(rows) } else { Output::Payload(rows) };
        let batch = Batch { n, llrs, outputs, output_length: bits.div_ceil(8), outcomes };
        self.core.run_batch(self.memory.as_mut(), batch)
    }

    /// As [`decode_batch`](Self::decode_batch), where a positive LLR means bit 1. This is for the
    /// C library, and not a stable part of the API.
    #[doc(hidden)]
    pub fn decode_batch_negated(
        &mut self,
        llrs: &[f32],
        rows: &mut [u8],
        outcomes: &mut [Outcome],
    ) -> Result<(), DecodeError> {
        self.core.pipeline.quantiser.negates = true;
        let result = self.decode_batch(llrs, rows, outcomes);
        self.core.pipeline.quantiser.negates = false;
        result
    }
}

impl Core {
    fn new<C: CodeSet>(code: Code, config: Config) -> Result<Self, DecodeError> {
        let pipeline = Pipeline::new(config)?;
        let steps = C::steps(code, pipeline.engine()).ok_or(DecodeError::UnsupportedCode(code))?;
        Ok(Self { code, steps, pipeline })
    }

    fn run_batch(&mut self, memory: &mut [i8], mut batch: Batch<'_>) -> Result<(), DecodeError> {
        if batch.needs_no_staging() {
            self.pipeline.run(self.steps, None, memory, &mut [], &mut batch)
        } else {
            self.run_staged(None, memory, &mut batch)
        }
    }

    /// Stages the LLRs in what the states leave of `memory`, if that is enough.
    fn run_staged(
        &mut self,
        halfway: Option<&dyn Steps>,
        memory: &mut [i8],
        stream: &mut dyn Stream,
    ) -> Result<(), DecodeError> {
        let sizes = self.steps.sizes();
        match memory.split_at_mut_checked(sizes.in_flight * sizes.state) {
            Some((states, staging)) if staging.len() >= sizes.in_flight * sizes.n => {
                self.pipeline.run(self.steps, halfway, states, staging, stream)
            }
            _ => self.run_staged_on_stack(halfway, memory, stream),
        }
    }

    /// Out of line, so that only a call that needs the stack pays for it.
    #[inline(never)]
    fn run_staged_on_stack(
        &mut self,
        halfway: Option<&dyn Steps>,
        memory: &mut [i8],
        stream: &mut dyn Stream,
    ) -> Result<(), DecodeError> {
        self.pipeline.run(self.steps, halfway, memory, &mut [0; STAGING_BYTES], stream)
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

    fn decode_stream(&mut self, code: Code, stream: &mut dyn Stream) -> Result<(), DecodeError> {
        self.set_code(code)?;
        let stops_halfway = stream.may_stop_halfway() && self.config().early_stop;
        let engine = self.core.pipeline.engine();
        let halfway = if stops_halfway { C::halfway(code, engine) } else { None };
        self.core.run_staged(halfway, self.memory.as_mut(), stream)
    }

    fn llr_input(&self) -> LlrInput {
        let engine = self.core.pipeline.engine();
        LlrInput { engine, scale: self.config().scale, is_fixed_point: true }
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

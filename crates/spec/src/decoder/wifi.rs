//! Any algorithm on the 12 Wi-Fi codes.

use std::fmt;

use wifi_ldpc::stream::{Engine, LlrInput, Stream};
use wifi_ldpc::{
    Backend, Code, Decode, DecodeError, Decoder, Deep, Llrs, Outcome, Rescue, SumProduct,
};
use wifi_ldpc_decoder::interface::CodewordDecoder;
use wifi_ldpc_graph::decode::{CheckRule, Schedule};

use super::build;
use crate::{Algorithm, DecoderSpec, SpecError};

/// The decoder that a [`DecoderSpec`] asks for, on whichever of the 12 codes each call names, as
/// a packet receiver needs. With the library's own decoders it allocates only when it is made.
///
/// ```
/// use wifi_ldpc::{Backend, Code, ppdu::Receiver};
/// use wifi_ldpc_spec::{DecoderSpec, WifiDecoder};
///
/// let decoder = WifiDecoder::new(Code::ALL[0], &DecoderSpec::default(), Backend::best())?;
/// let receiver = Receiver::new(decoder);
/// # Ok::<(), wifi_ldpc::DecodeError>(())
/// ```
pub struct WifiDecoder(Box<dyn Decode + Send + Sync>);

/// Whether the library has a [`Decode`] for the algorithm.
pub(super) fn is_in_the_library(algorithm: Algorithm) -> bool {
    match algorithm {
        Algorithm::Fast(_) | Algorithm::Rescue(_) | Algorithm::Deep(_) => true,
        Algorithm::Model(_) => false,
        Algorithm::Textbook(rule, schedule) => {
            rule == CheckRule::SumProduct && schedule == Schedule::Layered
        }
    }
}

impl WifiDecoder {
    /// A decoder that starts with `code`.
    ///
    /// # Errors
    /// If a setting is out of range, or this CPU lacks the back end.
    pub fn new(code: Code, spec: &DecoderSpec, backend: Backend) -> Result<Self, DecodeError> {
        if !is_in_the_library(spec.algorithm) {
            return Ok(Self(Box::new(OnEachCode::new(code, spec, backend)?)));
        }
        let fast = || Decoder::boxed(code, spec.config(backend));
        Ok(Self(match spec.algorithm {
            Algorithm::Rescue(_) => around(fast()?, Rescue::new),
            Algorithm::Deep(effort) => around(fast()?, |fast| Deep::new(fast, effort)),
            Algorithm::Textbook(..) => sum_product(spec, backend),
            _ => fast()?,
        }))
    }
}

/// Boxes a decoder that holds the fast one, in a stack frame of its own. In one shared frame,
/// every algorithm would need the stack of them all, which is more than the C header promises.
#[inline(never)]
#[allow(clippy::boxed_local, reason = "unboxed, it would lie in the caller's frame too")]
fn around<T>(fast: Box<Decoder>, make: impl FnOnce(Decoder) -> T) -> Box<T> {
    Box::new(make(*fast))
}

/// Out of line for the same reason as [`around`].
#[inline(never)]
fn sum_product(spec: &DecoderSpec, backend: Backend) -> Box<SumProduct> {
    let decoder = SumProduct::new(spec.max_iterations);
    Box::new(decoder.with_early_stop(spec.early_stop).with_backend(backend))
}

impl Decode for WifiDecoder {
    fn decode_rows(
        &mut self,
        code: Code,
        llrs: Llrs<'_>,
        rows: &mut [u8],
        outcomes: &mut [Outcome],
    ) -> Result<(), DecodeError> {
        self.0.decode_rows(code, llrs, rows, outcomes)
    }

    fn decode_stream(&mut self, code: Code, stream: &mut dyn Stream) -> Result<(), DecodeError> {
        self.0.decode_stream(code, stream)
    }

    fn llr_input(&self) -> LlrInput {
        self.0.llr_input()
    }
}

impl fmt::Debug for WifiDecoder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("WifiDecoder").finish_non_exhaustive()
    }
}

/// A decoder for one code, which is made anew when the code changes.
struct OnEachCode {
    code: Code,
    spec: DecoderSpec,
    backend: Backend,
    decoder: Box<dyn CodewordDecoder>,
}

impl OnEachCode {
    fn new(code: Code, spec: &DecoderSpec, backend: Backend) -> Result<Self, DecodeError> {
        match build::from_matrix(&code.into(), spec, spec.config(backend)) {
            Ok(decoder) => Ok(Self { code, spec: *spec, backend, decoder }),
            Err(SpecError::Decode(error)) => Err(error),
            // Such as a layer order that was listed for another code.
            Err(_) => Err(DecodeError::UnsupportedCode(code)),
        }
    }
}

impl Decode for OnEachCode {
    fn decode_rows(
        &mut self,
        code: Code,
        llrs: Llrs<'_>,
        rows: &mut [u8],
        outcomes: &mut [Outcome],
    ) -> Result<(), DecodeError> {
        if code != self.code {
            *self = Self::new(code, &self.spec, self.backend)?;
        }
        self.decoder.decode_batch(llrs, rows, outcomes)
    }

    fn llr_input(&self) -> LlrInput {
        LlrInput {
            scale: self.spec.config(self.backend).scale,
            ..LlrInput::floats(Engine::or_best(self.backend))
        }
    }
}

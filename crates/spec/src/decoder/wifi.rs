//! Any algorithm on the 12 Wi-Fi codes.

use wifi_ldpc::stream::Stream;
use wifi_ldpc::{
    Backend, Code, Decode, DecodeError, Decoder, Deep, Llrs, Outcome, Rescue, SumProduct,
};
use wifi_ldpc_graph::decode::{CheckRule, Schedule};
use wifi_ldpc_model::Model;

use super::{Row, TextbookDecoder, model};
use crate::{Algorithm, AnyCode, DecoderSpec, SpecError};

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
#[derive(Debug)]
pub struct WifiDecoder(Kind);

#[derive(Debug)]
enum Kind {
    Fast(Box<Decoder>),
    Rescue(Box<Rescue>),
    Deep(Box<Deep>),
    /// The textbook's layered sum-product, with many checks at a time.
    SumProduct(Box<SumProduct>),
    OnEachCode(Box<OnEachCode>),
}

impl WifiDecoder {
    /// A decoder that starts with `code`.
    ///
    /// # Errors
    /// If a setting is out of range, or this CPU lacks the back end.
    pub fn new(code: Code, spec: &DecoderSpec, backend: Backend) -> Result<Self, DecodeError> {
        let fast = || boxed(|| Decoder::with_config(code, spec.config(backend)));
        let kind = match spec.algorithm {
            Algorithm::Fast(_) => Kind::Fast(fast()?),
            Algorithm::Rescue(_) => Kind::Rescue(around(fast()?, Rescue::new)),
            Algorithm::Deep(effort) => Kind::Deep(around(fast()?, |fast| Deep::new(fast, effort))),
            Algorithm::Textbook(CheckRule::SumProduct, Schedule::Layered) => {
                let decoder = || SumProduct::new(spec.max_iterations);
                Kind::SumProduct(boxed(|| Ok(decoder().with_early_stop(spec.early_stop)))?)
            }
            Algorithm::Model(_) | Algorithm::Textbook(..) => {
                Kind::OnEachCode(Box::new(OnEachCode::new(code, spec)?))
            }
        };
        Ok(Self(kind))
    }

    /// The fast decoder, if that is all there is to it. It has a soft output.
    pub fn as_fast(&mut self) -> Option<&mut Decoder> {
        match &mut self.0 {
            Kind::Fast(decoder) => Some(decoder),
            _ => None,
        }
    }
}

/// Boxes a decoder in a stack frame of its own. In one shared frame, every algorithm would need
/// the stack of them all, which is more than the C header promises.
#[inline(never)]
fn boxed<T>(make: impl FnOnce() -> Result<T, DecodeError>) -> Result<Box<T>, DecodeError> {
    make().map(Box::new)
}

/// The same for a decoder that holds the fast one.
#[inline(never)]
#[allow(clippy::boxed_local, reason = "unboxed, it would lie in the caller's frame too")]
fn around<T>(fast: Box<Decoder>, make: impl FnOnce(Decoder) -> T) -> Box<T> {
    Box::new(make(*fast))
}

impl Decode for WifiDecoder {
    fn decode_rows(
        &mut self,
        code: Code,
        llrs: Llrs<'_>,
        rows: &mut [u8],
        outcomes: &mut [Outcome],
    ) -> Result<(), DecodeError> {
        self.inner().decode_rows(code, llrs, rows, outcomes)
    }

    fn decode_stream(&mut self, code: Code, stream: &mut dyn Stream) -> Result<(), DecodeError> {
        self.inner().decode_stream(code, stream)
    }
}

impl WifiDecoder {
    fn inner(&mut self) -> &mut dyn Decode {
        match &mut self.0 {
            Kind::Fast(decoder) => decoder.as_mut(),
            Kind::Rescue(decoder) => decoder.as_mut(),
            Kind::Deep(decoder) => decoder.as_mut(),
            Kind::SumProduct(decoder) => decoder.as_mut(),
            Kind::OnEachCode(decoder) => decoder.as_mut(),
        }
    }
}

/// A decoder for one code, which is made anew when the code changes.
#[derive(Debug)]
struct OnEachCode {
    code: Code,
    spec: DecoderSpec,
    decoder: OnOneCode,
}

#[derive(Debug)]
enum OnOneCode {
    Model(Box<Model>),
    Textbook(Box<TextbookDecoder>),
}

impl OnEachCode {
    fn new(code: Code, spec: &DecoderSpec) -> Result<Self, DecodeError> {
        let any = AnyCode::Wifi(code);
        let decoder = if matches!(spec.algorithm, Algorithm::Model(_)) {
            model::model_for(&any, spec).map(Box::new).map(OnOneCode::Model)
        } else {
            TextbookDecoder::new(&any, spec).map(Box::new).map(OnOneCode::Textbook)
        };
        let decoder = decoder.map_err(|error| match error {
            SpecError::Decode(error) => error,
            // Such as a layer order that was listed for another code.
            _ => DecodeError::UnsupportedCode(code),
        })?;
        Ok(Self { code, spec: *spec, decoder })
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
            *self = Self::new(code, &self.spec)?;
        }
        let row = Row::that_fills(code, rows, outcomes.len())?;
        match &mut self.decoder {
            OnOneCode::Model(model) => model::decode_batch(model, llrs, row, rows, outcomes),
            OnOneCode::Textbook(decoder) => decoder.decode_batch(llrs, row, rows, outcomes),
        }
    }
}

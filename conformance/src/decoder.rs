//! The decoder that a vector is for: the library's, or a model of a narrower one.

use serde::{Deserialize, Serialize};
use wifi_ldpc::{Backend, BitBuffer, Correction, Outcome};
use wifi_ldpc_model::Settings;
use wifi_ldpc_spec::{Algorithm, AnyDecoder, DecoderSpec, NamedCode, Posteriors, Row};

use crate::field::{Field, LayerBlock, Positions, Type};
use crate::{DecodeVector, VectorError};

/// The values of the field `status`.
pub(crate) const STATUS: &[&str] = &["converged", "iterations", "unsatisfied_checks"];

/// The correction, spelled out so that a vector does not depend on a release's default.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum VectorCorrection {
    /// Units.
    Offset(u8),
    /// Sixteenths.
    Normalised(u8),
}

/// A decoder's settings, under the keys that a vector has for them.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct VectorDecoder {
    /// The most iterations.
    pub max_iterations: u16,
    /// Whether to stop at convergence.
    pub early_stop: bool,
    /// The library's decoder, with this correction.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub correction: Option<VectorCorrection>,
    /// Or else the model, with these [`Settings`].
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub model: Option<String>,
}

/// The settings of memory files that state none. They are part of that format, and cannot change.
impl Default for VectorDecoder {
    fn default() -> Self {
        let correction = Some(VectorCorrection::Offset(2));
        Self { max_iterations: 20, early_stop: true, correction, model: None }
    }
}

/// What a decoder made of one input.
pub(crate) struct Decoding {
    pub(crate) outcome: Outcome,
    pub(crate) codeword: BitBuffer,
    pub(crate) posteriors: Field,
}

impl Decoding {
    pub(crate) fn status(&self) -> Field {
        let Outcome { converged, iterations, unsatisfied_checks, .. } = self.outcome;
        let values = [converged.into(), iterations, unsatisfied_checks];
        Field::new("status", Type::Unsigned(16), Positions::Named(STATUS), values)
    }
}

/// Every layer's values, one layer after another.
pub(crate) struct Layers {
    /// Where each Z values come from.
    pub(crate) blocks: Vec<LayerBlock>,
    /// Q, R and P.
    pub(crate) fields: [Field; 3],
}

/// The most values in one vector's layer dump, which bounds what a file can make us allocate.
const MAX_DUMP: usize = 1 << 22;

impl VectorDecoder {
    pub(crate) fn of(vector: &DecodeVector) -> Self {
        Self {
            max_iterations: vector.max_iterations,
            early_stop: vector.early_stop,
            correction: vector.correction,
            model: vector.model.clone(),
        }
    }

    /// The decoder that `spec` describes.
    ///
    /// # Errors
    /// Unless it is the fast decoder or the model, whose results are defined to the bit.
    pub fn from_spec(spec: &DecoderSpec) -> Result<Self, VectorError> {
        let DecoderSpec { max_iterations, early_stop, algorithm, .. } = *spec;
        let mut decoder = Self { max_iterations, early_stop, correction: None, model: None };
        match algorithm {
            Algorithm::Fast(Correction::Offset(units)) => {
                decoder.correction = Some(VectorCorrection::Offset(units));
            }
            Algorithm::Fast(Correction::Normalised(sixteenths)) => {
                decoder.correction = Some(VectorCorrection::Normalised(sixteenths));
            }
            Algorithm::Model(settings) => decoder.model = Some(format!("{settings:#}")),
            _ => {
                let cause = format!("vectors are for fast and for model, not for {algorithm}");
                return Err(VectorError(cause));
            }
        }
        Ok(decoder)
    }

    fn algorithm(&self) -> Result<Algorithm, VectorError> {
        Ok(match (self.correction, &self.model) {
            (None, Some(model)) => Algorithm::Model(model.parse()?),
            (Some(VectorCorrection::Offset(units)), None) => {
                Algorithm::Fast(Correction::Offset(units))
            }
            (Some(VectorCorrection::Normalised(sixteenths)), None) => {
                Algorithm::Fast(Correction::Normalised(sixteenths))
            }
            _ => return Err(VectorError("a decoder needs either `correction` or `model`".into())),
        })
    }

    /// The model's settings, which at the default widths describe the library's decoder too.
    pub(crate) fn settings(&self) -> Result<Settings, VectorError> {
        let mut settings = Settings::default();
        match self.algorithm()? {
            Algorithm::Model(given) => settings = given,
            Algorithm::Fast(Correction::Offset(units)) => {
                settings.correction = wifi_ldpc_model::Correction::Offset(units);
            }
            Algorithm::Fast(Correction::Normalised(sixteenths)) => {
                settings.correction = wifi_ldpc_model::Correction::Factor(sixteenths);
            }
            _ => {}
        }
        Ok(settings)
    }

    fn build(
        &self,
        code: NamedCode,
        algorithm: Algorithm,
        backend: Backend,
    ) -> Result<AnyDecoder, VectorError> {
        let Self { max_iterations, early_stop, .. } = *self;
        let spec = DecoderSpec { algorithm, max_iterations, early_stop, ..DecoderSpec::default() };
        Ok(AnyDecoder::new(&code.into(), &spec, backend, Row::Codeword)?)
    }

    /// Decodes, on `backend` unless this is a model.
    pub(crate) fn decode(
        &self,
        code: NamedCode,
        llrs: &[i8],
        backend: Backend,
    ) -> Result<Decoding, VectorError> {
        let mut decoder = self.build(code, self.algorithm()?, backend)?;
        // Bits and posteriors leave the decoder by different code, and both are under test.
        let mut codeword = BitBuffer::repeat(false, code.n());
        let mut outcomes = [Outcome::default()];
        decoder.decode_batch(llrs.into(), codeword.as_raw_mut_slice(), &mut outcomes)?;
        let (_, Posteriors::Fixed(values)) = decoder.decode_soft(llrs.into())? else {
            return Err(VectorError("vectors are for fixed-point decoders".into()));
        };
        let value_type = Type::Signed(self.settings()?.posterior_bits);
        let posteriors =
            Field::new("posteriors", value_type, Positions::Blocks { z: code.z() }, values);
        Ok(Decoding { outcome: outcomes[0], codeword, posteriors })
    }

    /// How many values of each of Q, R and P one iteration adds to the layer dump.
    pub(crate) fn values_per_iteration(&self, code: NamedCode) -> Result<usize, VectorError> {
        let once = Self { max_iterations: 1, early_stop: false, ..self.clone() };
        Ok(once.layers(code, &vec![0; code.n()])?.blocks.len() * code.z())
    }

    /// The layer dump, which always comes from the model.
    pub(crate) fn layers(&self, code: NamedCode, llrs: &[i8]) -> Result<Layers, VectorError> {
        let settings = self.settings()?;
        let mut model = self.build(code, Algorithm::Model(settings), Backend::Portable)?;
        let mut codeword = vec![0; model.row_bytes()];
        let mut blocks = Vec::new();
        let [mut q, mut r, mut p] = [const { Vec::<i16>::new() }; 3];
        let mut layer = 0;
        let _ = model.decode_layers(llrs.into(), &mut codeword, |values| {
            if q.len() > MAX_DUMP {
                return;
            }
            for block in values.blocks {
                let (iteration, row) = (values.iteration, values.row);
                blocks.push(LayerBlock { layer, iteration, row, column: block.column });
            }
            q.extend_from_slice(values.q);
            r.extend_from_slice(values.r);
            p.extend_from_slice(values.p);
            layer += 1;
        })?;
        if q.len() > MAX_DUMP {
            return Err(VectorError("the layer dump is too long: allow fewer iterations".into()));
        }

        let Settings { message_bits, posterior_bits, .. } = settings;
        let positions = Positions::Layers { z: code.z(), blocks: blocks.clone() };
        let field =
            |name, bits, values| Field::new(name, Type::Signed(bits), positions.clone(), values);
        let fields = [
            field("q", posterior_bits, q),
            field("r", message_bits, r),
            field("p", posterior_bits, p),
        ];
        Ok(Layers { blocks, fields })
    }
}

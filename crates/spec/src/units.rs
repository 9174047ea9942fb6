//! The units of the LLRs that a user brings.

use std::fmt;
use std::str::FromStr;

use wifi_ldpc::{Llrs, UNITS_PER_LLR};

use crate::{Algorithm, DecoderSpec, SpecError, invalid};

/// What value stands for an LLR of 1. Once that is stated, the same numbers decode alike whatever
/// their type or their file. Its text is `default`, `auto` or the value.
///
/// ```
/// use wifi_ldpc::Llrs;
/// use wifi_ldpc_spec::{DecoderSpec, LlrUnits};
///
/// let units: LlrUnits = "8".parse()?;
/// assert_eq!(units.convert(Llrs::Fixed(&[12, -4])), Some(vec![1.5, -0.5]));
/// assert_eq!(units.convert(Llrs::Double(&[12.0, -4.0])), Some(vec![1.5, -0.5]));
/// assert_eq!(LlrUnits::Auto.convert(Llrs::Double(&[12.0])), None);
/// assert_eq!(units.decoder(DecoderSpec::default()).scale, Some(4.0));
/// # Ok::<(), wifi_ldpc_spec::SpecError>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum LlrUnits {
    /// `i8` has the decoder's 4 units to an LLR, and floats may have any scale.
    #[default]
    ByType,
    /// Any scale, even for `i8`. A fixed-point decoder finds each codeword's.
    Auto,
    /// This value is an LLR of 1. It is finite, and positive unless the sign is the other one.
    PerLlr(f32),
}

impl LlrUnits {
    /// The units in which `value` is an LLR of 1.
    ///
    /// # Errors
    /// Unless it is positive and finite.
    pub fn per_llr(value: f32) -> Result<Self, SpecError> {
        if value.is_normal() && value > 0.0 {
            return Ok(Self::PerLlr(value));
        }
        invalid("the value of an LLR of 1 must be a positive number")
    }

    /// The floats to decode in place of `llrs`, or `None` if those serve as they are.
    pub fn convert(self, llrs: Llrs<'_>) -> Option<Vec<f32>> {
        let mut floats = Vec::new();
        self.convert_into(llrs, &mut floats);
        self.converts(llrs).then_some(floats)
    }

    /// Whether LLRs of this type need converting.
    pub fn converts(self, llrs: Llrs<'_>) -> bool {
        match (self, llrs) {
            (Self::ByType, _) | (_, Llrs::Hard(_)) => false,
            (Self::Auto, _) => !llrs.is_floating(),
            (Self::PerLlr(_), _) => true,
        }
    }

    /// What to decode in place of `llrs`: they themselves, or floats in `buffer`. It allocates
    /// only if that lacks the capacity.
    pub fn convert_into<'a>(self, llrs: Llrs<'a>, buffer: &'a mut Vec<f32>) -> Llrs<'a> {
        if !self.converts(llrs) {
            return llrs;
        }
        buffer.resize(llrs.len(), 0.0);
        llrs.to_floats(buffer);
        // That took integers for the decoder's units, which is undone here.
        let undo = if llrs.is_floating() { 1.0 } else { f32::from(UNITS_PER_LLR) };
        let per_llr = self.value_per_llr();
        for llr in buffer.iter_mut() {
            // Only an infinity is a certain bit, so a finite LLR must not overflow into one.
            let natural = *llr * undo / per_llr;
            *llr = if llr.is_finite() { natural.clamp(f32::MIN, f32::MAX) } else { natural };
        }
        Llrs::Float(buffer)
    }

    /// The units of floats that are like these, but for which a positive LLR means bit 1.
    #[must_use]
    pub fn with_other_sign(self) -> Self {
        Self::PerLlr(-self.value_per_llr())
    }

    fn value_per_llr(self) -> f32 {
        if let Self::PerLlr(value) = self { value } else { 1.0 }
    }

    /// The decoder for what [`convert`](Self::convert) gives. True LLRs need no search for their
    /// scale, so a fixed-point decoder gets its usual one, unless it was given another.
    pub fn decoder(self, spec: DecoderSpec) -> DecoderSpec {
        let is_known = matches!(self, Self::PerLlr(_)) && spec.algorithm.is_fixed_point();
        let usual = match spec.algorithm {
            Algorithm::Model(settings) => f32::from(settings.units_per_llr),
            _ => f32::from(UNITS_PER_LLR),
        };
        let scale = spec.scale.or(is_known.then_some(usual));
        DecoderSpec { scale, ..spec }
    }
}

impl FromStr for LlrUnits {
    type Err = SpecError;

    fn from_str(text: &str) -> Result<Self, SpecError> {
        match (text, text.parse()) {
            ("default", _) => Ok(Self::ByType),
            ("auto", _) => Ok(Self::Auto),
            (_, Ok(value)) => Self::per_llr(value),
            _ => invalid("the units are auto, or the value that stands for an LLR of 1"),
        }
    }
}

impl fmt::Display for LlrUnits {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::ByType => f.pad("default"),
            Self::Auto => f.pad("auto"),
            Self::PerLlr(value) => value.fmt(f),
        }
    }
}

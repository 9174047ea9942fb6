//! Decoders by name.

use std::{fmt, str::FromStr};

use serde::{Deserialize, Serialize};
use wifi_ldpc::{Backend, Config, Correction, Scale};
use wifi_ldpc_graph::decode::{CheckRule, Schedule};

use crate::{SpecError, invalid};

/// Which decoder to use.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Algorithm {
    /// The 8-bit SIMD decoder of the Wi-Fi codes.
    Fast(Correction),
    /// That, and then sum-product for the codewords that it fails on.
    Rescue(Correction),
    /// A floating-point decoder for any code.
    Textbook(CheckRule, Schedule),
}

crate::serde_as_text!(Algorithm);

impl Default for Algorithm {
    fn default() -> Self {
        Self::Fast(Correction::default())
    }
}

impl Algorithm {
    /// The same with a rescue, which only the fast decoder can have.
    pub fn with_rescue(self) -> Result<Self, SpecError> {
        match self {
            Self::Fast(correction) | Self::Rescue(correction) => Ok(Self::Rescue(correction)),
            Self::Textbook(..) => {
                invalid(format!("the rescue follows the fast Wi-Fi decoder, not {self}"))
            }
        }
    }
}

fn parameter<T: FromStr + PartialOrd + fmt::Debug>(
    given: Option<&str>,
    default: T,
    range: std::ops::RangeInclusive<T>,
) -> Result<T, SpecError> {
    match given.map(str::parse) {
        None => Ok(default),
        Some(Ok(value)) if range.contains(&value) => Ok(value),
        _ => invalid(format!(
            "the number after the colon must be from {:?} to {:?}",
            range.start(),
            range.end()
        )),
    }
}

impl FromStr for Algorithm {
    type Err = SpecError;

    fn from_str(text: &str) -> Result<Self, SpecError> {
        let text = text.to_lowercase().replace("ized", "ised");
        let (name, number) =
            text.split_once(':').map_or((&*text, None), |(name, number)| (name, Some(number)));
        if let (family @ ("fast" | "rescue"), rule) =
            name.split_once('-').unwrap_or((name, "offset"))
        {
            let correction = match rule {
                "offset" if number.is_none() => Correction::default(),
                "offset" => Correction::Offset(parameter(number, 0, 0..=15)?),
                "normalised" => Correction::Normalised(parameter(number, 13, 1..=16)?),
                _ => {
                    return invalid(format!(
                        "{family} has the corrections {family}-offset[:UNITS] and {family}-normalised[:SIXTEENTHS]"
                    ));
                }
            };
            return Ok(if family == "fast" {
                Self::Fast(correction)
            } else {
                Self::Rescue(correction)
            });
        }
        let (schedule, name) = match name.strip_prefix("layered-") {
            Some(name) => (Schedule::Layered, name),
            None => (Schedule::Flooding, name.strip_prefix("flooding-").unwrap_or(name)),
        };
        let rule = match (name, number) {
            ("bit-flipping", None) => CheckRule::BitFlipping,
            ("sum-product", None) => CheckRule::SumProduct,
            ("sum-product-probabilities", None) => CheckRule::SumProductProbabilities,
            ("min-sum", None) => CheckRule::MinSum,
            ("normalised-min-sum", _) => {
                CheckRule::NormalisedMinSum(parameter(number, 0.8, 0.01..=1.0)?)
            }
            ("offset-min-sum", _) => CheckRule::OffsetMinSum(parameter(number, 0.5, 0.0..=100.0)?),
            _ => {
                return invalid(
                    "the algorithms are fast, rescue, bit-flipping, sum-product, sum-product-probabilities, min-sum, \
                     normalised-min-sum and offset-min-sum, the last six also with layered- before them",
                );
            }
        };
        Ok(Self::Textbook(rule, schedule))
    }
}

impl fmt::Display for Algorithm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Fast(correction) | Self::Rescue(correction) => {
                f.write_str(if matches!(self, Self::Fast(_)) { "fast" } else { "rescue" })?;
                match correction {
                    Correction::Normalised(factor) => write!(f, "-normalised:{factor}"),
                    Correction::Offset(offset) if correction != Correction::default() => {
                        write!(f, "-offset:{offset}")
                    }
                    _ => Ok(()),
                }
            }
            Self::Textbook(rule, schedule) => {
                f.write_str(if schedule == Schedule::Layered { "layered-" } else { "" })?;
                match rule {
                    CheckRule::BitFlipping => f.write_str("bit-flipping"),
                    CheckRule::SumProduct => f.write_str("sum-product"),
                    CheckRule::SumProductProbabilities => f.write_str("sum-product-probabilities"),
                    CheckRule::MinSum => f.write_str("min-sum"),
                    CheckRule::NormalisedMinSum(factor) => write!(f, "normalised-min-sum:{factor}"),
                    CheckRule::OffsetMinSum(offset) => write!(f, "offset-min-sum:{offset}"),
                }
            }
        }
    }
}

/// A decoder and its settings.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct DecoderSpec {
    /// The decoder.
    pub algorithm: Algorithm,
    /// The most iterations, not counting a rescue's.
    pub max_iterations: u16,
    /// Whether to stop at convergence.
    pub early_stop: bool,
    /// Units to an LLR for the fast decoder, or `None` for the automatic scale.
    pub scale: Option<f32>,
}

impl Default for DecoderSpec {
    fn default() -> Self {
        let Config { max_iterations, early_stop, .. } = Config::default();
        Self { algorithm: Algorithm::default(), max_iterations, early_stop, scale: None }
    }
}

impl DecoderSpec {
    /// The fast decoder's settings.
    pub fn config(&self, backend: Backend) -> Config {
        let config = Config::default()
            .with_max_iterations(self.max_iterations)
            .with_early_stop(self.early_stop);
        let config =
            config.with_scale(self.scale.map_or(Scale::Auto, Scale::Fixed)).with_backend(backend);
        match self.algorithm {
            Algorithm::Fast(correction) | Algorithm::Rescue(correction) => {
                config.with_correction(correction)
            }
            Algorithm::Textbook(..) => config,
        }
    }
}

//! From LLRs of any type to the posteriors at which decoding starts.

use wifi_ldpc_decoder::{CERTAIN, DecodeError, Llrs};

use crate::Settings;
use crate::scale::automatic_scale;

/// The LLR that a hard bit stands for.
const HARD_BIT_LLR: i16 = 3;

/// One codeword's input, in the model's units.
#[derive(Clone, Debug, Default)]
pub(crate) struct Input {
    /// Each bit's first posterior.
    pub(crate) values: Vec<i16>,
    /// The positions of the certain bits.
    pub(crate) certain: Vec<usize>,
    /// How many finite floats the clamp changed.
    pub(crate) clipped: usize,
}

impl Input {
    /// Replaces the input. Floats are multiplied by `scale`, or by the automatic scale for a code
    /// of `checks` parity bits.
    pub(crate) fn load(
        &mut self,
        llrs: Llrs<'_>,
        settings: &Settings,
        scale: Option<f32>,
        checks: usize,
    ) -> Result<(), DecodeError> {
        self.values.clear();
        self.certain.clear();
        self.clipped = 0;
        let limit = settings.largest_llr();
        let clamp = |llr: i8| i16::from(llr).clamp(-limit, limit);
        match llrs {
            Llrs::Fixed(llrs) => self.values.extend(llrs.iter().copied().map(clamp)),
            Llrs::Marked(llrs) => {
                for &llr in llrs {
                    if llr == CERTAIN || llr <= -CERTAIN {
                        self.push_certain(llr < 0, settings);
                    } else {
                        self.values.push(clamp(llr));
                    }
                }
            }
            Llrs::Hard(bits) => {
                let magnitude = limit.min(HARD_BIT_LLR * i16::from(settings.units_per_llr));
                self.values
                    .extend(bits.iter().map(|bit| if *bit { -magnitude } else { magnitude }));
            }
            Llrs::Float(llrs) => {
                let scale = scale.unwrap_or_else(|| automatic_scale(llrs, checks, settings));
                self.quantise(llrs, scale, settings)?;
            }
            // `f64`, or a type of LLR that is newer than the model.
            other => {
                let mut floats = vec![0.0; other.len()];
                other.to_floats(&mut floats);
                let scale = scale.unwrap_or_else(|| automatic_scale(&floats, checks, settings));
                self.quantise(&floats, scale, settings)?;
            }
        }
        Ok(())
    }

    fn push_certain(&mut self, bit: bool, settings: &Settings) {
        let magnitude = settings.largest_posterior();
        self.certain.push(self.values.len());
        self.values.push(if bit { -magnitude } else { magnitude });
    }

    fn quantise(
        &mut self,
        llrs: &[f32],
        scale: f32,
        settings: &Settings,
    ) -> Result<(), DecodeError> {
        let limit = f32::from(settings.largest_llr());
        for (index, &llr) in llrs.iter().enumerate() {
            if llr.is_nan() {
                return Err(DecodeError::NotANumber { index });
            }
            if llr.is_infinite() {
                self.push_certain(llr < 0.0, settings);
                continue;
            }
            let rounded = (llr * scale).round_ties_even();
            self.clipped += usize::from(rounded.abs() > limit);
            self.values.push(rounded.clamp(-limit, limit) as i16);
        }
        Ok(())
    }
}

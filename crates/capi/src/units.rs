//! LLRs in the caller's units, turned into what the decoder takes without allocating.

use codec::{Llrs, UNITS_PER_LLR};
use wifi_ldpc_spec::LlrUnits;

/// [`LlrUnits::convert`], into memory that is set aside at the start.
pub(crate) struct Converter {
    units: LlrUnits,
    floats: Vec<f32>,
}

impl Converter {
    /// One for up to `capacity` LLRs at a time.
    pub(crate) fn new(units: LlrUnits, capacity: usize) -> Self {
        let length = if units == LlrUnits::ByType { 0 } else { capacity };
        Self { units, floats: vec![0.0; length] }
    }

    /// The value that stands for an LLR of 1, or `None` if `llrs` serve as they are.
    fn per_llr(&self, llrs: Llrs<'_>) -> Option<f32> {
        match (self.units, llrs) {
            (LlrUnits::Auto, Llrs::Fixed(_) | Llrs::Marked(_)) => Some(1.0),
            (_, Llrs::Hard(_)) => None,
            (LlrUnits::PerLlr(value), _) => Some(value),
            _ => None,
        }
    }

    /// The most LLRs of this type that [`convert`](Self::convert) takes at a time.
    pub(crate) fn capacity_for(&self, llrs: Llrs<'_>) -> usize {
        if self.per_llr(llrs).is_some() { self.floats.len() } else { usize::MAX }
    }

    /// What to decode in place of `llrs`. Any beyond the capacity are left out.
    pub(crate) fn convert<'a>(&'a mut self, llrs: Llrs<'a>) -> Llrs<'a> {
        let Some(per_llr) = self.per_llr(llrs) else { return llrs };
        let count = llrs.len().min(self.floats.len());
        let floats = &mut self.floats[..count];
        llrs.to_floats(floats);
        // That took integers for the decoder's units.
        let to_given = if llrs.is_floating() { 1.0 } else { f32::from(UNITS_PER_LLR) };
        for llr in floats.iter_mut() {
            // A finite LLR must not overflow into a certain bit.
            let natural = (*llr * to_given / per_llr).clamp(f32::MIN, f32::MAX);
            *llr = if llr.is_finite() { natural } else { *llr };
        }
        Llrs::Float(floats)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_converts_as_the_other_fronts_do() {
        let bytes: Vec<i8> = (i8::MIN..=i8::MAX).collect();
        let floats = [0.0, -0.3, 7.0, f32::MAX, f32::MIN, f32::INFINITY, f32::NAN];
        let hard = Llrs::Hard(codec::Bits::from_slice(&[0xa5]));
        for text in ["default", "auto", "0.3", "4", "1e-37", "1e37"] {
            let units: LlrUnits = text.parse().unwrap();
            let mut converter = Converter::new(units, bytes.len());
            for llrs in [Llrs::Fixed(&bytes), Llrs::Marked(&bytes), Llrs::Float(&floats), hard] {
                let converted = units.convert(llrs);
                let expected = converted.as_deref().map_or(llrs, Llrs::Float);
                // As text, since a NaN equals nothing.
                assert_eq!(format!("{:?}", converter.convert(llrs)), format!("{expected:?}"));
            }
        }
    }
}

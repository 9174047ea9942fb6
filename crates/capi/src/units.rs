//! LLRs in the caller's units, turned into what the decoder takes without allocating.

use codec::Llrs;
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

    /// The most LLRs of this type that [`convert`](Self::convert) takes at a time.
    pub(crate) fn capacity_for(&self, llrs: Llrs<'_>) -> usize {
        if self.units.converts(llrs) { self.floats.len() } else { usize::MAX }
    }

    /// What to decode in place of `llrs`. Any beyond the capacity are left out.
    pub(crate) fn convert<'a>(&'a mut self, llrs: Llrs<'a>) -> Llrs<'a> {
        if !self.units.converts(llrs) {
            return llrs;
        }
        let count = llrs.len().min(self.floats.len());
        let floats = &mut self.floats[..count];
        self.units.convert_into(llrs, floats);
        Llrs::Float(floats)
    }
}

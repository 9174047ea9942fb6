//! LLRs in the caller's units or with the other sign, turned into what the decoder takes
//! without allocating.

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
        Self::able_to_negate(units, if units == LlrUnits::ByType { 0 } else { capacity })
    }

    /// The same, with its memory whatever the units, for [`negate`](Self::negate).
    pub(crate) fn able_to_negate(units: LlrUnits, capacity: usize) -> Self {
        Self { units, floats: vec![0.0; capacity] }
    }

    /// Whether LLRs of this type need converting.
    pub(crate) fn converts(&self, llrs: Llrs<'_>) -> bool {
        self.units.converts(llrs)
    }

    /// The most LLRs of this type that [`convert`](Self::convert) takes at a time.
    pub(crate) fn capacity_for(&self, llrs: Llrs<'_>) -> usize {
        if self.converts(llrs) { self.floats.len() } else { usize::MAX }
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

    /// The same for floats with the other sign.
    pub(crate) fn negate(&mut self, llrs: Llrs<'_>) -> Llrs<'_> {
        let count = llrs.len().min(self.floats.len());
        let floats = &mut self.floats[..count];
        if self.units.converts(llrs) {
            self.units.convert_into(llrs, floats);
        } else {
            llrs.to_floats(floats);
        }
        floats.iter_mut().for_each(|llr| *llr = -*llr);
        Llrs::Float(floats)
    }
}

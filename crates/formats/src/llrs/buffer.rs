//! Where LLRs are read to.

use wifi_ldpc::Llrs;

const CACHE_LINE: usize = 64;

/// A stretch of LLRs. Reading into the same one again allocates nothing.
#[derive(Clone, Debug, Default)]
pub struct LlrBuffer {
    pub(super) floats: Vec<f32>,
    /// How many of the first floats are no LLRs, and only align the rest.
    padding: usize,
    pub(super) fixed: Vec<i8>,
}

impl From<Vec<f32>> for LlrBuffer {
    fn from(floats: Vec<f32>) -> Self {
        Self { floats, ..Self::default() }
    }
}

impl LlrBuffer {
    /// The LLRs, for a decoder.
    pub fn llrs(&self) -> Llrs<'_> {
        if self.fixed.is_empty() {
            Llrs::Float(&self.floats[self.padding..])
        } else {
            Llrs::Fixed(&self.fixed)
        }
    }

    /// Changes to the other sign convention.
    pub fn negate(&mut self) {
        self.floats.iter_mut().for_each(|llr| *llr = -*llr);
        self.fixed.iter_mut().for_each(|llr| *llr = llr.saturating_neg());
    }

    /// Keeps the first `count` LLRs.
    pub fn truncate(&mut self, count: usize) {
        if count == 0 {
            self.padding = 0;
        }
        self.floats.truncate(self.padding.saturating_add(count));
        self.fixed.truncate(count);
    }

    /// Appends the LLRs of `other`, which are of the same type.
    pub fn extend(&mut self, other: &Self) {
        self.floats.extend(&other.floats[other.padding..]);
        self.fixed.extend(&other.fixed);
    }

    /// Makes it `count` LLRs of any value, and gives their bytes to be overwritten. Floats start
    /// on a cache line, since the system copies a file to there a tenth faster.
    pub(super) fn as_bytes_for(&mut self, count: usize, is_fixed: bool) -> &mut [u8] {
        const MOST_PADDING: usize = CACHE_LINE / size_of::<f32>();
        if is_fixed {
            (self.floats, self.padding) = (Vec::new(), 0);
            self.fixed.resize(count, 0);
            return bytemuck::cast_slice_mut(&mut self.fixed);
        }
        self.fixed.clear();
        if self.floats.len() - self.padding < count {
            // Fresh zeros come from the system for free, whereas `resize` would write each.
            self.floats = vec![0.0; count.saturating_add(MOST_PADDING)];
            self.padding = self.floats.as_ptr().align_offset(CACHE_LINE).min(MOST_PADDING);
        }
        self.floats.truncate(self.padding + count);
        bytemuck::cast_slice_mut(&mut self.floats[self.padding..])
    }
}

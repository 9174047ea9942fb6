//! Max-log LLRs for the simulator, with the rounding that its seeded results depend on.

use wifi_ldpc_decoder::stream::Engine;

use crate::symbols::Constellation;
use crate::symbols::constellation::MAX_AXIS_BITS;
use crate::symbols::lanes::{at_most, floor};

/// The axes that are demapped at a time.
const BLOCK: usize = 64;

impl Constellation {
    /// Writes the max-log LLRs of each received level, given its 1 / (2 σ²), as far as all three
    /// slices reach.
    pub fn demap(self, levels: &[f32], precisions: &[f32], llrs: &mut [f32]) {
        let bits = self.axis_bits();
        let inputs = levels.chunks(BLOCK).zip(precisions.chunks(BLOCK));
        Engine::best().run(
            #[inline(always)]
            || {
                let mut y = [0.0; BLOCK];
                let mut planes = [[0.0; BLOCK]; MAX_AXIS_BITS];
                for ((levels, precisions), llrs) in inputs.zip(llrs.chunks_mut(BLOCK * bits)) {
                    let count = levels.len().min(precisions.len());
                    for (y, level) in y.iter_mut().zip(levels) {
                        *y = 0.5 * level;
                    }
                    for (bit, plane) in planes[..bits].iter_mut().enumerate() {
                        let positive_levels = (1 << (bits - 1 - bit)) as f32;
                        for ((y, precision), llr) in y.iter_mut().zip(precisions).zip(plane) {
                            *llr = sign_llr(*y, *precision, positive_levels);
                            *y = 0.5 * positive_levels - y.abs();
                        }
                    }
                    for (bit, plane) in planes[..bits].iter().enumerate() {
                        for (axis_llrs, llr) in llrs.chunks_exact_mut(bits).zip(&plane[..count]) {
                            axis_llrs[bit] = *llr;
                        }
                    }
                }
            },
        );
    }
}

/// The LLR of the bit that is the sign of `y`, which is half the level. With m = ceil(|y|), it is
/// -4m(2|y| + ½ - (m - ½)) times the precision.
#[inline(always)]
fn sign_llr(y: f32, precision: f32, positive_levels: f32) -> f32 {
    let magnitude = y.abs();
    let m = floor(-at_most(magnitude, positive_levels)).abs();
    let gap = m * ((2.0 * magnitude + 0.5) - (m - 0.5));
    let llr = gap * (precision * -4.0);
    if y.is_sign_negative() { -llr } else { llr }
}

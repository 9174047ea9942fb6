//! BPSK and square Gray-mapped QAM, one axis at a time.

/// The bits on an axis of 4096-QAM.
pub(crate) const MAX_AXIS_BITS: usize = 6;

/// For BPSK and then each size of axis: the root of the mean power of points whose levels are the
/// odd numbers, which is 1, 2, 10, 42, 170, 682 and 2730.
const ROOT_POWERS: [f32; 1 + MAX_AXIS_BITS] =
    [1.0, core::f32::consts::SQRT_2, 3.162_277_7, 6.480_740_5, 13.038_404, 26.115_13, 52.249_4];

/// BPSK to 4096-QAM. It is public for the simulator, and not a stable part of the API.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Constellation {
    /// Half the bits of a point, rounded down: 0 is BPSK.
    order: u8,
}

impl Constellation {
    /// One bit a point, on I.
    pub const BPSK: Self = Self { order: 0 };

    /// The constellation with 1, 2, 4, 6, 8, 10 or 12 bits in a point.
    pub const fn with_bits(bits: usize) -> Option<Self> {
        match bits {
            1 | 2 | 4 | 6 | 8 | 10 | 12 => Some(Self { order: (bits / 2) as u8 }),
            _ => None,
        }
    }

    /// The bits in a point.
    pub const fn bits(self) -> usize {
        self.axes() * self.axis_bits()
    }

    /// 1 for BPSK, and otherwise I and Q.
    pub const fn axes(self) -> usize {
        if self.order == 0 { 1 } else { 2 }
    }

    /// The bits on one axis.
    pub const fn axis_bits(self) -> usize {
        if self.order == 0 { 1 } else { self.order as usize }
    }

    /// The mean energy of an axis, whose levels are the odd numbers.
    pub const fn axis_energy(self) -> u32 {
        ((1 << (2 * self.axis_bits())) - 1) / 3
    }

    /// What the odd levels are divided by, for a mean power of 1.
    pub(crate) const fn root_power(self) -> f32 {
        ROOT_POWERS[self.order as usize]
    }

    /// The odd level of an axis's bits, which are the lowest of `bits`, with the first in bit 0.
    #[inline]
    pub const fn level(self, bits: u8) -> f32 {
        let count = self.axis_bits() as u32;
        let gray = bits.reverse_bits() >> (u8::BITS - count);
        // Each bit of the level's rank is the parity of the Gray code's bits down to it.
        let mut rank = gray ^ gray >> 1;
        rank ^= rank >> 2;
        rank ^= rank >> 4;
        (2 * rank as i32 + 1 - (1 << count)) as f32
    }

    /// Each level at a mean power of 1, by the axis's bits with the first lowest.
    pub(crate) fn unit_levels(self) -> &'static [f32] {
        // The levels of BPSK, and then those of each size of axis, from index 2^bits on.
        static LEVELS: [f32; 2 << MAX_AXIS_BITS] = {
            let mut levels = [0.0; _];
            let mut index = 0;
            while index < levels.len() {
                let order = if index < 2 { 0 } else { index.ilog2() as u8 };
                let constellation = Constellation { order };
                levels[index] = constellation.level(index as u8) / constellation.root_power();
                index += 1;
            }
            levels
        };
        let first = if self.order == 0 { 0 } else { 1 << self.order };
        &LEVELS[first..first + (1 << self.axis_bits())]
    }

    /// The largest of the odd levels.
    pub(crate) const fn outermost_level(self) -> f32 {
        ((1 << self.axis_bits()) - 1) as f32
    }

    /// The mean power of points whose levels are the odd numbers.
    pub(crate) const fn power(self) -> f32 {
        (self.axis_energy() * self.axes() as u32) as f32
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn all() -> [Constellation; 7] {
        [1, 2, 4, 6, 8, 10, 12].map(|bits| Constellation::with_bits(bits).unwrap())
    }

    #[test]
    fn sixteen_qam_is_mapped_as_in_the_standard() {
        // b0 b1 = 00, 10, 01 and 11.
        assert_eq!([0, 1, 2, 3].map(|bits| all()[2].level(bits)), [-3.0, 3.0, -1.0, 1.0]);
    }

    #[test]
    fn the_roots_are_those_of_the_mean_powers() {
        let powers = [1.0f32, 2.0, 10.0, 42.0, 170.0, 682.0, 2730.0];
        assert_eq!(all().map(Constellation::root_power), powers.map(f32::sqrt));
    }

    #[test]
    fn demapping_equals_a_search_of_all_levels() {
        for constellation in all() {
            let count = constellation.axis_bits();
            for received in (-700..700).map(|step| step as f32 * 0.1013) {
                let mut llrs = [0.0; MAX_AXIS_BITS];
                constellation.demap(&[received], &[0.5], &mut llrs);
                for (bit, llr) in llrs[..count].iter().enumerate() {
                    let mut nearest = [f32::MAX; 2];
                    for bits in 0..1u8 << count {
                        let nearest = &mut nearest[usize::from(bits >> bit & 1)];
                        *nearest = nearest.min((received - constellation.level(bits)).powi(2));
                    }
                    let expected = 0.5 * (nearest[1] - nearest[0]);
                    assert!((llr - expected).abs() < 2e-3, "{constellation:?} {received} {bit}");
                }
            }
        }
    }
}

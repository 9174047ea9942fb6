//! BPSK and square Gray-mapped QAM, as 802.11 maps them, one axis at a time.

use std::{fmt, str::FromStr};

use wifi_ldpc::ppdu::Format;

use crate::{SimError, invalid};

const NAMES: [&str; 7] = ["bpsk", "qpsk", "16qam", "64qam", "256qam", "1024qam", "4096qam"];

/// A constellation, from BPSK to 4096-QAM.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Modulation(usize);

wifi_ldpc_spec::serde_as_text!(Modulation);

impl Modulation {
    /// One bit a symbol.
    pub const BPSK: Self = Self(0);

    /// The constellation of an MCS, or BPSK for HT's unequal modulations.
    pub fn of_mcs(format: Format, mcs: u8) -> Self {
        let index = if format == Format::Ht && mcs < 32 { mcs % 8 } else { mcs };
        Self(
            [0, 1, 1, 2, 2, 3, 3, 3, 4, 4, 5, 5, 6, 6]
                .get(usize::from(index))
                .copied()
                .unwrap_or(0),
        )
    }

    /// 1 for BPSK, and otherwise I and Q.
    pub(crate) fn axes(self) -> usize {
        self.0.min(1) + 1
    }

    pub(crate) fn bits_per_axis(self) -> usize {
        self.0.max(1)
    }

    /// The mean energy of an axis, whose levels are the odd numbers.
    pub(crate) fn axis_energy(self) -> f64 {
        f64::from((1 << (2 * self.bits_per_axis())) - 1) / 3.0
    }

    /// The level of each group of bits, whose first bit is the lowest of the index.
    pub(crate) fn levels(self) -> Vec<f32> {
        let bits = self.bits_per_axis();
        let level =
            |gray: usize| (0..bits).fold(0, |binary, bit| binary << 1 | (binary ^ gray >> bit) & 1);
        (0..1 << bits).map(|gray| (2 * level(gray) + 1) as f32 - (1 << bits) as f32).collect()
    }

    /// Writes the max-log LLRs of each received level, given its 1 / (2 σ²). It spoils `levels`.
    ///
    /// A Gray map's first bit is the sign. Folding the axis at zero leaves a Gray map of half the
    /// size, whose sign is the next bit.
    pub(crate) fn demap(self, levels: &mut [f32], precisions: &[f32], llrs: &mut [f32]) {
        // Adding and taking away 3 * 2^23 rounds to an even number.
        const EVEN: f32 = 25_165_824.0;
        let bits = self.bits_per_axis();
        for bit in 0..bits {
            let outermost = ((1 << (bits - bit)) - 1) as f32;
            for ((level, precision), llrs) in
                levels.iter_mut().zip(precisions).zip(llrs.chunks_exact_mut(bits))
            {
                let size = level.abs();
                let nearest = ((size - 1.0 + EVEN) - EVEN + 1.0).clamp(1.0, outermost);
                llrs[bit] =
                    -((nearest + 1.0) * (2.0 * size + 1.0 - nearest) * precision).copysign(*level);
                *level = (outermost + 1.0) / 2.0 - size;
            }
        }
    }
}

impl fmt::Display for Modulation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(NAMES[self.0])
    }
}

impl FromStr for Modulation {
    type Err = SimError;

    /// Reads `bpsk`, `qpsk`, or `16qam` to `4096qam`, also spelled `16-QAM` or `qam16`.
    fn from_str(text: &str) -> Result<Self, SimError> {
        let text = text.to_lowercase().replace('-', "");
        let text = text.strip_prefix("qam").map_or(text.clone(), |size| format!("{size}qam"));
        match NAMES.iter().position(|name| *name == text) {
            Some(index) => Ok(Self(index)),
            None => invalid(format!("the modulations are {}", NAMES.join(", "))),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sixteen_qam_is_mapped_as_in_the_standard() {
        // b0 b1 = 00, 10, 01 and 11.
        assert_eq!("16-QAM".parse::<Modulation>().unwrap().levels(), [-3.0, 3.0, -1.0, 1.0]);
    }

    #[test]
    fn demapping_equals_a_search_of_all_levels() {
        for modulation in (0..NAMES.len()).map(Modulation) {
            let (levels, bits) = (modulation.levels(), modulation.bits_per_axis());
            for received in (-700..700).map(|step| step as f32 * 0.1013) {
                let mut llrs = vec![0.0; bits];
                modulation.demap(&mut [received], &[0.5], &mut llrs);
                for (bit, llr) in llrs.into_iter().enumerate() {
                    let having = |value| {
                        levels.iter().enumerate().filter(move |(gray, _)| gray >> bit & 1 == value)
                    };
                    let nearest = |value| {
                        having(value)
                            .map(|(_, level)| (received - level).powi(2))
                            .fold(f32::MAX, f32::min)
                    };
                    assert!(
                        (llr - 0.5 * (nearest(1) - nearest(0))).abs() < 2e-3,
                        "{modulation} {received} {bit}"
                    );
                }
            }
        }
    }
}

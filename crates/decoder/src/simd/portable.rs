//! Plain Rust for any CPU, in loops that keep the code small.

use core::array::from_fn;

use super::{Bytes, Simd, seam_mask};
use crate::kernel::shape::{Looped, StaticLayout};
use crate::kernel::steps::{CodeSteps, Steps};

#[derive(Clone, Copy, Debug)]
pub(super) struct Portable;

impl Portable {
    /// The kernel of one of the 12 codes.
    pub(super) fn steps<C: StaticLayout>(self) -> &'static dyn Steps {
        const { &CodeSteps::<Self, Looped, Looped>::new(Self, C::LAYOUT) }
    }
}

type Lanes = [i8; 16];

macro_rules! lanewise {
    ($($name:ident($($lane:ident),+) = $result:expr;)+) => {$(
        #[inline]
        fn $name(self, $($lane: Lanes),+) -> Lanes {
            from_fn(|i| {
                $(let $lane = $lane[i];)+
                $result
            })
        }
    )+};
}

impl Bytes for Portable {
    type Vector = Lanes;
    const LANES: usize = 16;

    lanewise! {
        min(a, b) = a.min(b);
        max(a, b) = a.max(b);
        and(a, b) = a & b;
    }

    #[inline]
    fn splat(self, value: i8) -> Lanes {
        [value; 16]
    }

    #[inline]
    fn load(self, source: &[i8]) -> Lanes {
        source.first_chunk().copied().unwrap_or_default()
    }

    #[inline]
    fn store(self, target: &mut [i8], value: Lanes) {
        target[..16].copy_from_slice(&value);
    }
}

impl Simd for Portable {
    #[inline(always)]
    fn kept_in_registers(degree: usize) -> (usize, usize) {
        (degree, degree)
    }

    lanewise! {
        add(a, b) = a.saturating_add(b);
        sub(a, b) = a.saturating_sub(b);
        sub_unsigned(a, b) = (a as u8).saturating_sub(b as u8) as i8;
        min_unsigned(a, b) = (a as u8).min(b as u8) as i8;
        xor(a, b) = a ^ b;
        equal(a, b) = -i8::from(a == b);
        abs(value) = value.wrapping_abs();
        negative(value) = value >> 7;
        with_sign(magnitude, sign) = (magnitude & -i8::from(sign > 0)).wrapping_sub(magnitude & sign >> 7);
    }

    #[inline]
    fn splice(self, head: Lanes, tail: Lanes, seam: usize) -> Lanes {
        self.xor(head, self.and(self.load(seam_mask(seam)), self.xor(head, tail)))
    }

    #[inline]
    fn scale(self, magnitude: Lanes, sixteenths: u8) -> Lanes {
        magnitude
            .map(|magnitude| ((u16::from(magnitude as u8) * u16::from(sixteenths) + 8) / 16) as i8)
    }

    #[inline]
    fn sign_bits(self, value: Lanes) -> u64 {
        value.iter().rev().fold(0, |bits, &lane| bits << 1 | u64::from(lane < 0))
    }

    // These two take less flash than they would by way of `sign_bits`.

    #[inline]
    fn count_negative(self, value: Lanes, lanes: usize) -> u32 {
        value.iter().take(lanes).map(|&lane| u32::from(lane < 0)).sum()
    }

    #[inline]
    fn any_zero(self, value: Lanes) -> bool {
        value.iter().fold(false, |any, &lane| any | (lane == 0))
    }
}

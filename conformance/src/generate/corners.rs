//! The inputs on which hardware goes wrong, and which a noisy channel seldom gives.
//!
//! They differ only in their inputs, so that one run of a test bench can take them all.

use rand::RngExt;
use wifi_ldpc::{BitBuffer, Bits};
use wifi_ldpc_spec::NamedCode;

use super::{Generator, decode_vector, encode_vector};
use crate::code::codeword_of;
use crate::{Vector, VectorError};

/// Far enough below every code's threshold that decoding fails.
const HOPELESS_EBN0_DB: f64 = -2.0;

/// An LLR of `magnitude` for `bit`.
fn llr(bit: bool, magnitude: i8) -> i8 {
    if bit { -magnitude } else { magnitude }
}

/// An LLR at the very end of the two's complement range that ends at `top`.
fn full_scale(bit: bool, top: i8) -> i8 {
    if bit { -top - 1 } else { top }
}

impl Generator {
    /// The corner cases of the encoder and the decoder, which conformance/README.md lists.
    ///
    /// # Errors
    /// If the decoder's settings are out of range.
    pub fn corners(&mut self, code: NamedCode) -> Result<Vec<Vector>, VectorError> {
        let mut vectors = Vec::new();
        for (label, payload) in corner_payloads(code.k()) {
            vectors.push(encode_vector(code, label, &payload)?);
        }
        for (label, llrs) in self.corner_llrs(code)? {
            vectors.push(decode_vector(code, label, &self.decoder, &llrs, self.layers)?);
        }
        Ok(vectors)
    }

    fn corner_llrs(
        &mut self,
        code: NamedCode,
    ) -> Result<Vec<(&'static str, Vec<i8>)>, VectorError> {
        let codeword = codeword_of(code, &self.payload(code))?;
        let top = self.largest_input()?;
        let (n, k) = (code.n(), code.k());
        let checks = n - k;

        // Magnitudes that are well above an offset, so that a few faults are soon mended.
        let clean: Vec<i8> = codeword
            .iter()
            .map(|bit| llr(*bit, self.rng.random_range(top / 2 + 1..=top)))
            .collect();
        let changed = |bit: usize, value: i8| {
            let mut llrs = clean.clone();
            llrs[bit] = value;
            llrs
        };
        // An LLR of 0 decides for 0, so in such a position it fails no check.
        let last_zero = |bits: &Bits| bits.last_zero().unwrap_or_default();
        let undecided = changed(last_zero(&codeword[..k]), 0);
        let unneeded = changed(k + last_zero(&codeword[k..]), 0);
        let last_wrong = changed(n - 1, llr(!codeword[n - 1], 1));

        let mut saturated: Vec<i8> = codeword.iter().map(|bit| full_scale(*bit, top)).collect();
        // Errors within one block share no check, so they are outvoted even at this magnitude.
        for bit in self.random_places(code.z(), code.z() / 8) {
            saturated[bit] = full_scale(!codeword[bit], top);
        }
        let mut erased = clean.clone();
        for bit in self.random_places(n, checks / 2) {
            erased[bit] = 0;
        }
        let extremes = (0..n).map(|_| full_scale(self.rng.random(), top)).collect();

        Ok(vec![
            ("failing", self.noisy(code, Some(HOPELESS_EBN0_DB))?),
            // It follows a failure, whose messages would show if they were not cleared.
            ("lastbit", last_wrong),
            ("clean", clean),
            ("undecided", undecided),
            ("zeroparity", unneeded),
            ("saturated", saturated),
            ("extremes", extremes),
            ("erased", erased),
            ("blank", vec![0; n]),
        ])
    }

    /// `count` positions below `n`, which may repeat.
    fn random_places(&mut self, n: usize, count: usize) -> Vec<usize> {
        (0..count).map(|_| self.rng.random_range(0..n as u32) as usize).collect()
    }
}

fn corner_payloads(k: usize) -> [(&'static str, BitBuffer); 4] {
    let only = |position: usize| (0..k).map(|bit| bit == position).collect();
    [
        ("ones", BitBuffer::repeat(true, k)),
        ("zeros", BitBuffer::repeat(false, k)),
        ("firstbit", only(0)),
        ("lastbit", only(k - 1)),
    ]
}

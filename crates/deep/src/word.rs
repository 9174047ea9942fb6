//! Hard decisions, one to a byte, which is the form that compares quickly with LLRs.

use wifi_ldpc_encoder::Encoder;
use wifi_ldpc_tables::{Code, MAX_N};

/// The n bits of a word, and then zeros.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Word(pub(crate) [bool; MAX_N]);

impl Word {
    pub(crate) const ZERO: Self = Self([false; MAX_N]);

    /// A 1 for each negative LLR.
    pub(crate) fn from_signs<Llr: Copy + Into<i16>>(llrs: &[Llr]) -> Self {
        let mut word = Self::ZERO;
        for (bit, &llr) in word.0.iter_mut().zip(llrs) {
            *bit = llr.into() < 0;
        }
        word
    }

    /// The bits of `bytes`, LSB first.
    pub(crate) fn unpack(bytes: &[u8]) -> Self {
        let mut word = Self::ZERO;
        for (bits, byte) in word.0.as_chunks_mut::<8>().0.iter_mut().zip(bytes) {
            *bits = core::array::from_fn(|position| byte >> position & 1 == 1);
        }
        word
    }

    /// Packs the first `length` bits LSB first, and fills the last byte with zeros.
    pub(crate) fn pack(&self, length: usize, bytes: &mut [u8]) {
        for (byte, bits) in bytes.iter_mut().zip(self.0[..length].chunks(8)) {
            *byte = bits.iter().rev().fold(0, |byte, &bit| byte << 1 | u8::from(bit));
        }
    }

    /// The codeword that has this word's information bits.
    pub(crate) fn reencoded(&self, code: Code) -> Option<Self> {
        let payload = &mut [0; MAX_N / 8][..code.payload_bytes()];
        let codeword = &mut [0; MAX_N / 8][..code.codeword_bytes()];
        self.pack(code.k(), payload);
        Encoder::new(code).encode_batch(payload, codeword).ok()?;
        Some(Self::unpack(codeword))
    }
}

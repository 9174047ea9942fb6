//! Seeded random codewords and noise.
#![allow(dead_code, reason = "each test file uses a part")]

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use wifi_ldpc_bits::Bits;
use wifi_ldpc_decoder::{Decode, Decoder, Llrs, Outcome};
use wifi_ldpc_deep::{Deep, Effort};
use wifi_ldpc_encoder::Encoder;
use wifi_ldpc_lifting::LiftedMatrix;
use wifi_ldpc_tables::Code;

/// Where flooding sum-product at 50 iterations loses one frame in 100, in the order of `Code::ALL`.
const REFERENCE_DB: [f32; 12] =
    [1.90, 2.70, 3.22, 3.92, 1.58, 2.34, 2.90, 3.62, 1.42, 2.18, 2.73, 3.50];

pub(crate) fn reference_db(code: Code) -> f32 {
    REFERENCE_DB[Code::ALL.iter().position(|&other| other == code).unwrap()]
}

pub(crate) fn deep(level: u8) -> Deep {
    Deep::new(Decoder::new(Code::ALL[0]), Effort::new(level).unwrap())
}

/// The whole codeword and the outcome that `decoder` gives for one word's LLRs.
pub(crate) fn decode(decoder: &mut impl Decode, code: Code, llrs: Llrs<'_>) -> (Vec<u8>, Outcome) {
    let mut word = vec![0; code.codeword_bytes()];
    let mut outcomes = [Outcome::default()];
    decoder.decode_rows(code, llrs, &mut word, &mut outcomes).unwrap();
    (word, outcomes[0])
}

pub(crate) fn is_codeword(code: Code, word: &[u8]) -> bool {
    LiftedMatrix::of(code).unsatisfied_checks(Bits::from_slice(word)) == Ok(0)
}

pub(crate) fn bit(bytes: &[u8], position: usize) -> bool {
    bytes[position / 8] >> (position % 8) & 1 == 1
}

pub(crate) fn encode(code: Code, payload: &[u8]) -> Vec<u8> {
    let mut codeword = vec![0; code.codeword_bytes()];
    Encoder::new(code).encode_batch(payload, &mut codeword).unwrap();
    codeword
}

/// A codeword, and its LLRs after the channel.
pub(crate) struct Frame {
    pub(crate) sent: Vec<u8>,
    pub(crate) llrs: Vec<f32>,
}

pub(crate) struct Source(Xoshiro256PlusPlus);

impl Source {
    pub(crate) fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    pub(crate) fn bytes(&mut self, count: usize) -> Vec<u8> {
        (0..count).map(|_| self.0.random()).collect()
    }

    /// Standard Gaussian noise, by Box and Muller's method.
    pub(crate) fn noise(&mut self, count: usize) -> Vec<f32> {
        let mut noise = Vec::with_capacity(count + 1);
        while noise.len() < count {
            let radius = (-2.0 * (1.0 - self.0.random::<f32>()).ln()).sqrt();
            let (sine, cosine) = (core::f32::consts::TAU * self.0.random::<f32>()).sin_cos();
            noise.extend([radius * sine, radius * cosine]);
        }
        noise.truncate(count);
        noise
    }

    /// The true LLRs of `count` bits after BPSK and AWGN, at an energy for each coded bit.
    pub(crate) fn transmit(&mut self, bits: &[u8], count: usize, esn0_db: f32) -> Vec<f32> {
        let mean = 4.0 * 10_f32.powf(esn0_db / 10.0);
        let deviation = (2.0 * mean).sqrt();
        let mut llrs = self.noise(count);
        for (position, llr) in llrs.iter_mut().enumerate() {
            *llr = *llr * deviation + if bit(bits, position) { -mean } else { mean };
        }
        llrs
    }

    pub(crate) fn frame(&mut self, code: Code, ebn0_db: f32) -> Frame {
        let sent = encode(code, &self.bytes(code.payload_bytes()));
        let rate_db = 10.0 * (code.k() as f32 / code.n() as f32).log10();
        let llrs = self.transmit(&sent, code.n(), ebn0_db + rate_db);
        Frame { sent, llrs }
    }

    /// Frames that the default decoder fails on, 0.3 dB below the reference.
    pub(crate) fn failures(&mut self, code: Code, count: usize) -> Vec<Frame> {
        let mut decoder = Decoder::new(code);
        let frames = core::iter::repeat_with(|| self.frame(code, reference_db(code) - 0.3));
        frames
            .filter(|frame| !decode(&mut decoder, code, Llrs::Float(&frame.llrs)).1.converged)
            .take(count)
            .collect()
    }
}

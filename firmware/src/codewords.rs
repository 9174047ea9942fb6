//! Checks an encoder and a decoder against the vectors for single codewords.

use wifi_ldpc::{Bits, CodeSet, Decoder, Encoder};

use crate::vectors::{Decoding, Encoding};
use crate::{Usage, accepted, require};

const LONGEST_CODEWORD: usize = 1944;

/// `k` is the number of payload bits.
pub fn check_encoder(encoder: Encoder, k: usize, vector: &Encoding, usage: &mut Usage) {
    let payload = &Bits::from_slice(vector.payload)[..k];
    let codeword = &mut [0; LONGEST_CODEWORD / 8][..vector.n / 8];
    let result = usage.encode.measure(|| encoder.encode(payload, Bits::from_slice_mut(codeword)));
    accepted(result, vector.name);
    require(codeword == vector.codeword, vector.name, "has the wrong codeword");
    usage.vectors += 1;
}

pub fn check_decoder(decoder: &mut Decoder<impl CodeSet>, vector: &Decoding, usage: &mut Usage) {
    let codeword = &mut [0; LONGEST_CODEWORD / 8][..vector.n / 8];
    let result =
        usage.decode.measure(|| decoder.decode(vector.llrs, Bits::from_slice_mut(codeword)));
    let outcome = accepted(result, vector.name);
    require(codeword == vector.codeword, vector.name, "has the wrong bits");
    require(outcome.converged == vector.converged, vector.name, "has the wrong verdict");
    require(outcome.iterations == vector.iterations, vector.name, "has the wrong iteration count");

    // Floats get a scale of their own, so only a codeword that converged must come out the same.
    let floats = &mut [0.0; LONGEST_CODEWORD][..vector.n];
    for (float, &llr) in floats.iter_mut().zip(vector.llrs) {
        *float = f32::from(llr) * 0.01;
    }
    codeword.fill(0);
    let result = usage.decode.measure(|| decoder.decode(&*floats, Bits::from_slice_mut(codeword)));
    let _ = accepted(result, vector.name);
    let is_right = !vector.converged || codeword == vector.codeword;
    require(is_right, vector.name, "has the wrong bits from floats");
    usage.vectors += 1;
}

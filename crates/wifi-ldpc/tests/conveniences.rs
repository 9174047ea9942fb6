//! The short ways to call the library give what the long ways give.

use num_complex::Complex32;
use wifi_ldpc::ppdu::{self, Cause};
use wifi_ldpc::prelude::*;
use wifi_ldpc::{
    BitBuffer, Config, Decode, DecodeError, Decoder, Deep, Effort, Encoder, Error, Llrs, Outcome,
    Rescue,
};

/// Its payload ends within a byte.
fn code() -> Code {
    Code::find(648, "1/2").unwrap()
}

fn codeword() -> BitBuffer {
    let payload: BitBuffer = (0..code().k()).map(|bit| bit % 3 == 0).collect();
    let mut codeword = BitBuffer::repeat(false, code().n());
    Encoder::new(code()).encode(&payload, &mut codeword).unwrap();
    codeword
}

/// LLRs of which one in 11 is weak and wrong.
fn received(bits: &Bits) -> Vec<f32> {
    let mut llrs: Vec<f32> = bits.iter().map(|bit| if *bit { -3.0 } else { 3.0 }).collect();
    for llr in llrs.iter_mut().step_by(11) {
        *llr *= -0.3;
    }
    llrs
}

fn doubled(llrs: &[f32]) -> Vec<f64> {
    llrs.iter().copied().map(f64::from).collect()
}

fn decode<'a>(llrs: impl Into<Llrs<'a>>) -> Result<(Outcome, BitBuffer), DecodeError> {
    let mut bits = BitBuffer::repeat(false, code().n());
    let outcome = Decoder::boxed(code(), Config::default())?.decode(llrs, &mut bits)?;
    Ok((outcome, bits))
}

/// It corrects nothing, so whatever is around it must.
fn idle_decoder() -> Decoder {
    Decoder::with_config(code(), Config::default().with_max_iterations(0)).unwrap()
}

#[test]
fn vectors_and_doubles_decode_as_slices_of_floats_do() {
    let floats = received(&codeword());
    let (outcome, bits) = decode(floats.as_slice()).unwrap();
    assert!(outcome.converged && outcome.iterations > 0);
    assert_eq!(bits, codeword());
    assert_eq!(decode(&floats), Ok((outcome, codeword())));
    assert_eq!(decode(&doubled(&floats)), Ok((outcome, codeword())));
}

#[test]
fn only_an_infinite_double_is_a_certain_bit() {
    let mut llrs = doubled(&received(&codeword()));
    // The first bit is a 1, so both of these are wrong.
    llrs[0] = 1e300;
    assert_eq!(decode(&llrs).unwrap().1, codeword());
    llrs[0] = f64::INFINITY;
    assert!(!decode(&llrs).unwrap().0.converged);
    llrs[0] = f64::NAN;
    assert!(matches!(decode(&llrs), Err(DecodeError::NotANumber { .. })));
}

#[test]
fn a_receiver_takes_any_boxed_decoder() {
    let plan = Plan::new(Mode::ht(0, 20, false).unwrap(), 5).unwrap();
    let mut coded = BitBuffer::repeat(false, plan.n_avbits());
    ppdu::transmit(&plan, 93, b"hello", &mut coded).unwrap();
    let llrs = doubled(&received(&coded));

    let decoders: [(Box<dyn Decode>, bool); 4] = [
        (Box::new(idle_decoder()), false),
        (Box::new(Decoder::new(code())), true),
        (Box::new(Rescue::new(idle_decoder())), true),
        (Box::new(Deep::new(idle_decoder(), Effort::DEFAULT)), true),
    ];
    for (decoder, corrects) in decoders {
        let mut psdu = [0; 5];
        let report = ppdu::Receiver::new(decoder).receive(&plan, &llrs, &mut psdu, &mut []);
        assert_eq!(report.unwrap().is_success(), corrects);
        assert_eq!(psdu == *b"hello", corrects);
    }
}

fn check_one_codeword(mut decode: impl FnMut(&[f32], &mut Bits) -> Result<Outcome, DecodeError>) {
    let llrs = received(&codeword());
    for length in [code().k(), code().n()] {
        // The output starts within a byte, and its neighbours must stay as they are.
        let mut bits = BitBuffer::repeat(true, length + 6);
        let outcome = decode(&llrs, &mut bits[3..3 + length]).unwrap();
        assert!(outcome.converged && outcome.rescued);
        assert_eq!(bits[3..3 + length], codeword()[..length]);
        assert!(bits[..3].all() && bits[3 + length..].all());
    }
    for actual in [0, code().k() + 1, 5000] {
        let result = decode(&llrs, &mut BitBuffer::repeat(false, actual));
        assert_eq!(result, Err(DecodeError::OutputLength { code: code(), actual }));
    }
    let result = decode(&llrs[1..], &mut codeword());
    assert_eq!(result, Err(DecodeError::LlrCount { expected: 648, actual: 647 }));
}

#[test]
fn the_rescue_decodes_one_codeword() {
    let mut rescue = Rescue::new(idle_decoder());
    check_one_codeword(|llrs, bits| rescue.decode(llrs, bits));
}

#[test]
fn the_deep_decoder_decodes_one_codeword() {
    let mut deep = Deep::new(idle_decoder(), Effort::DEFAULT);
    check_one_codeword(|llrs, bits| deep.decode(llrs, bits));
}

#[test]
fn octets_are_coded_as_bits_are() {
    let sent = codeword();
    let mut payload = sent[..code().k()].to_bitvec();
    payload.set_uninitialized(false);
    let payload = payload.into_vec();
    assert_eq!(code().encode(&payload), Ok(sent.clone().into_vec()));

    let decoded = code().decode(&received(&sent)).unwrap();
    assert!(decoded.converged && decoded.iterations > 0 && decoded.payload == payload);
    assert!(!code().decode(&[0.0f32; 648]).unwrap().converged);
}

#[test]
fn no_payload_bit_is_dropped() {
    let too_long = Error::PayloadTooLong { k: 324 };
    assert!(code().encode(&[0x0f; 41]).is_ok());
    assert_eq!(code().encode(&[0x1f; 41]), Err(too_long));
    assert_eq!(code().encode(&[0; 42]), Err(too_long));
    assert!(code().parity_hex(&"f0".repeat(41)).is_ok());
    assert_eq!(code().parity_hex(&"f8".repeat(41)), Err(too_long));
}

#[test]
fn doubtful_hex_is_refused() {
    for text in ["", "0x", "de a be", "0xde 0xa", "0000 de ad", "00: de ad", "dé", "+1", "0x0x1"] {
        assert_eq!(code().parity_hex(text), Err(Error::Hex), "{text}");
    }
}

#[test]
fn frames_come_back_in_every_format() {
    let with_fcs = [&b"has its FCS"[..], &ppdu::fcs(b"has its FCS")].concat();
    let frames = [&with_fcs[..], b"has its FCS"];
    let modes = [Mode::ht(12, 40, false), Mode::vht(8, 80), Mode::he(7, 80), Mode::eht(13, 320)];
    for mode in modes.map(Result::unwrap) {
        for count in [1, 2] {
            let sent = transmit_frames(mode, &frames[..count]).unwrap();
            let received = receive(&sent.plan, &sent.points, None).unwrap();
            assert!(received.is_success() && received.padded_psdu() == sent.psdu);
            assert!(received.good_frames().eq(vec![&with_fcs[..]; count]));
            assert_eq!(received.verdict().is_ampdu, count > 1 || mode.format() != Format::Ht);
        }
        assert_eq!(transmit_frames(mode, &frames[..0]), Err(Error::NoFrames));
    }
}

#[test]
fn complex_numbers_are_points() {
    let sent = transmit_frames(Mode::he(7, 20).unwrap(), &[[0xa5; 300]]).unwrap();
    let complex: Vec<Complex32> = sent.points.iter().map(|&[i, q]| Complex32::new(i, q)).collect();
    let weights = vec![2.0; 234];
    let received = receive(&sent.plan, &complex, Some(&weights)).unwrap();
    assert_eq!(received.padded_psdu(), sent.psdu);
}

#[test]
fn negated_points_are_no_success() {
    let mut sent = transmit_frames(Mode::ht(0, 20, false).unwrap(), &[[0xa5; 366]]).unwrap();
    for point in &mut sent.points {
        point[0] = -point[0];
    }
    let received = receive(&sent.plan, &sent.points, None).unwrap();
    assert!(received.report().is_success() && !received.is_success());
    assert_eq!(received.verdict().diagnosis.map(|found| found.cause), Some(Cause::OppositeSign));
}

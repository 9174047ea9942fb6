//! The short ways to call the decoders give what the long ways give.

use wifi_ldpc::ppdu::{self, Mode, Plan};
use wifi_ldpc::{
    BitBuffer, Bits, Code, Config, Decode, DecodeError, Decoder, Deep, Effort, Encoder, Llrs,
    Outcome, Rescue,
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

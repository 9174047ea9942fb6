//! The codes beyond the 12: their names, encoders, fast decoder and puncturing.

use wifi_ldpc::{Backend, Bits, Code, DecodeError, Llrs, Outcome};
use wifi_ldpc_graph::{BaseMatrix, ParityCheck, SystematicEncoder, construct};
use wifi_ldpc_spec::*;

fn named(n: usize, rate: &str) -> Result<NamedCode, SpecError> {
    NamedCode::new(n, rate.parse()?)
}

fn decoder(code: &AnyCode, algorithm: &str, row: Row) -> Result<AnyDecoder, SpecError> {
    let spec = DecoderSpec { algorithm: algorithm.parse()?, ..DecoderSpec::default() };
    AnyDecoder::new(code, &spec, Backend::best(), row)
}

fn decode(decoder: &mut AnyDecoder, llrs: Llrs<'_>) -> (Outcome, Vec<u8>) {
    let mut row = vec![0xff; decoder.row_bytes()];
    let mut outcomes = [Outcome::default()];
    decoder.decode_batch(llrs, &mut row, &mut outcomes).unwrap();
    (outcomes[0], row)
}

/// A scattered payload, and its codeword's bits.
fn example(code: &AnyCode) -> (Vec<u8>, Vec<bool>) {
    let k = code.k().unwrap();
    let mut payload = vec![0; k.div_ceil(8)];
    for bit in 0..k {
        Bits::from_slice_mut(&mut payload).set(bit, bit * bit * 7919 % 1009 < 500);
    }
    let mut codeword = vec![0; code.n().div_ceil(8)];
    code.encode_batch(&payload, &mut codeword).unwrap();
    (payload, Bits::from_slice(&codeword)[..code.n()].iter().by_vals().collect())
}

fn with_one_wrong_bit(codeword: &[bool]) -> Vec<f32> {
    let mut llrs: Vec<f32> = codeword.iter().map(|&bit| if bit { -3.0 } else { 3.0 }).collect();
    llrs[3] *= -0.5;
    llrs
}

/// The matrix as an alist would give it.
fn without_its_table(code: &AnyCode) -> AnyCode {
    let matrix = code.matrix().unwrap();
    AnyCode::general(ParityCheck::from_rows(matrix.n(), matrix.rows().to_vec()).unwrap())
}

#[test]
fn each_length_has_its_own_rates() {
    assert_eq!(NamedCode::all().count(), 20);
    assert_eq!(named(672, "13/16").unwrap().k(), 546);
    assert_eq!(named(3888, "5/6").unwrap().k(), 3240);
    for (n, rate, advice) in
        [(672, "5/6", "13/16"), (3888, "5/8", "2/3"), (648, "5/8", "672"), (700, "1/2", "3888")]
    {
        let error = named(n, rate).unwrap_err().to_string();
        assert!(error.contains(advice), "{error}");
    }
}

#[test]
fn encoding_by_blocks_equals_elimination() {
    for name in NamedCode::all() {
        let code = AnyCode::from(name);
        let matrix = code.matrix().unwrap();
        let (payload, codeword) = example(&code);
        let payload: Vec<bool> = Bits::from_slice(&payload)[..name.k()].iter().by_vals().collect();
        assert_eq!(SystematicEncoder::new(&matrix).unwrap().encode(&payload).unwrap(), codeword);
        assert_eq!(example(&AnyCode::general(matrix)).1, codeword, "{name}");
    }
}

#[test]
fn a_table_is_found_again_from_its_matrix() {
    for code in NamedCode::all().map(AnyCode::from) {
        let general = without_its_table(&code);
        assert_eq!(general.table(), code.table());
        assert_eq!(Algorithm::default_for(&code).to_string(), "fast");
        assert_eq!(Algorithm::default_for(&general).to_string(), "sum-product");
    }
}

#[test]
fn fast_on_a_matrix_equals_fast_on_the_named_code() {
    let code = AnyCode::from(Code::ALL[0]);
    let noisy = |bit: usize| (bit * bit * 7919 % 1009) as f32 / 170.0 - 1.0;
    let llrs: Vec<f32> = (0..code.n()).map(noisy).collect();
    for algorithm in ["fast", "fast-offset:1", "fast-normalised:12"] {
        for row in [Row::Payload, Row::Codeword] {
            let mut own = decoder(&code, algorithm, row).unwrap();
            let mut general = decoder(&without_its_table(&code), algorithm, row).unwrap();
            let llrs = Llrs::Float(&llrs);
            assert_eq!(decode(&mut general, llrs), decode(&mut own, llrs));
            assert_eq!(general.decode_soft(llrs).unwrap(), own.decode_soft(llrs).unwrap());
        }
    }
}

#[test]
fn every_decoder_gives_the_payload_of_the_new_codes() {
    for code in NamedCode::all().skip(12).map(AnyCode::from) {
        let (payload, codeword) = example(&code);
        let llrs = with_one_wrong_bit(&codeword);
        for algorithm in ["fast", "model", "min-sum", "layered-sum-product"] {
            let mut decoder = decoder(&code, algorithm, Row::Payload).unwrap();
            let (outcome, row) = decode(&mut decoder, Llrs::Float(&llrs));
            assert!(outcome.converged && row == payload, "{code:?} {algorithm}");
        }
    }
}

#[test]
fn fast_finds_information_bits_wherever_they_are() {
    let dependent_rows = AnyCode::general(construct::array_code(11, 3, 11).unwrap());
    assert_eq!(dependent_rows.k().unwrap(), 121 - 31);
    // The last two block columns are equal, so one of them holds information.
    let shifts = [0, 1, 3, 0, 0, 2, 6, 1, 4, 4];
    let not_first = AnyCode::from_shifts(&shifts, 5, 7).unwrap();
    assert_eq!(not_first.information_positions().unwrap().last(), Some(&27));
    // Its payload takes as many bytes as its codeword.
    let one_byte = AnyCode::from_shifts(&[0, 1], 2, 3).unwrap();
    for code in [dependent_rows, not_first, one_byte] {
        let (payload, codeword) = example(&code);
        let llrs = with_one_wrong_bit(&codeword);
        let mut decoder = decoder(&code, "fast", Row::Payload).unwrap();
        let (outcome, row) = decode(&mut decoder, Llrs::Float(&llrs));
        assert!(outcome.converged && row == payload, "{code:?}");
    }
}

#[test]
fn a_refusal_names_a_decoder_that_will_do() {
    let irregular = construct::progressive_edge_growth(96, 48, 3, 1).unwrap();
    for (code, algorithm, cause) in [
        (AnyCode::general(irregular), "fast", "quasi-cyclic"),
        (AnyCode::from_shifts(&[0, 1, 0], 3, 513).unwrap(), "fast", "Z = 512"),
        (AnyCode::from_shifts(&[0; 33], 33, 4).unwrap(), "fast", "32 blocks"),
        (named(672, "1/2").unwrap().into(), "rescue", "1944"),
        (named(3888, "1/2").unwrap().into(), "deep", "1944"),
    ] {
        let error = decoder(&code, algorithm, Row::Payload).unwrap_err().to_string();
        assert!(error.contains(cause) && error.contains("try layered-sum-product"), "{error}");
        assert!(decoder(&code, "layered-sum-product", Row::Payload).is_ok());
    }
}

/// 648 rate 1/2 with these block columns punctured.
fn puncturing(columns: &[usize]) -> Result<AnyCode, SpecError> {
    let table = AnyCode::from(Code::ALL[0]).table().unwrap();
    let transmitted = (0..24).map(|column| !columns.contains(&column)).collect();
    AnyCode::punctured(ParityCheck::lift(BaseMatrix { transmitted, ..table })?)
}

#[test]
fn punctured_bits_are_not_sent_and_are_recovered() {
    let code = puncturing(&[0, 23]).unwrap();
    let (payload, sent) = example(&code);
    assert_eq!(sent, example(&Code::ALL[0].into()).1[27..621]);
    assert_eq!(code.parity_positions().unwrap(), Vec::from_iter(297..594));

    let floats = with_one_wrong_bit(&sent);
    let fixed: Vec<i8> = floats.iter().map(|llr| (4.0 * llr) as i8).collect();
    let hard: wifi_ldpc::BitBuffer = sent.iter().collect();
    for algorithm in ["fast", "model", "sum-product"] {
        let mut decoder = decoder(&code, algorithm, Row::Payload).unwrap();
        for llrs in [Llrs::Float(&floats), Llrs::Fixed(&fixed), Llrs::Hard(&hard)] {
            let (outcome, row) = decode(&mut decoder, llrs);
            assert!(outcome.converged && row == payload, "{algorithm}");
        }
    }
}

#[test]
fn misuse_of_puncturing_is_refused() {
    assert!(AnyCode::punctured(ParityCheck::of(Code::ALL[0]).unwrap()).is_err());
    assert!(puncturing(&Vec::from_iter(0..13)).is_err());
    let mut llrs = [1.0; 621];
    llrs[5] = f32::NAN;
    let mut decoder = decoder(&puncturing(&[0]).unwrap(), "fast", Row::Payload).unwrap();
    let error = decoder.decode_soft(Llrs::Float(&llrs)).unwrap_err();
    assert!(matches!(error, SpecError::Decode(DecodeError::NotANumber { index: 5 })));
}

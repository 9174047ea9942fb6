//! Algorithms by name, and what they must all agree on.

use wifi_ldpc::{Backend, Code, Decode, Llrs, Outcome};
use wifi_ldpc_graph::ParityCheck;
use wifi_ldpc_spec::*;

const CODE: Code = Code::ALL[0];

fn spec(name: &str) -> DecoderSpec {
    DecoderSpec { algorithm: name.parse().unwrap(), ..DecoderSpec::default() }
}

fn decoder(name: &str, row: Row) -> AnyDecoder {
    AnyDecoder::new(&AnyCode::from(CODE), &spec(name), Backend::best(), row).unwrap()
}

fn decode(decoder: &mut AnyDecoder, llrs: &[f32]) -> (Outcome, Vec<u8>) {
    let mut row = vec![0; decoder.row_bytes()];
    let mut outcomes = [Outcome::default()];
    decoder.decode_batch(Llrs::Float(llrs), &mut row, &mut outcomes).unwrap();
    (outcomes[0], row)
}

/// The all-zero codeword, with LLRs from `lowest` to 5 in a scattered order.
fn noisy(lowest: f32) -> Vec<f32> {
    let share = |bit: usize| (bit * bit * 7919 % 1009) as f32 / 1009.0;
    (0..CODE.n()).map(|bit| lowest + (5.0 - lowest) * share(bit)).collect()
}

#[test]
fn names_read_back() {
    for name in [
        "fast",
        "rescue",
        "deep",
        "deep:1",
        "fast-offset:1",
        "rescue-normalised:12",
        "bit-flipping",
        "layered-sum-product",
        "sum-product-probabilities",
        "min-sum",
        "layered-normalised-min-sum:0.75",
        "offset-min-sum:0.5",
    ] {
        assert_eq!(name.parse::<Algorithm>().unwrap().to_string(), name);
    }
    for (other_spelling, name) in [
        ("fast:3", "fast-offset:3"),
        ("fast-offset", "fast"),
        ("Fast-Normalized", "fast-normalised:13"),
        ("flooding-min-sum", "min-sum"),
    ] {
        assert_eq!(other_spelling.parse::<Algorithm>().unwrap().to_string(), name);
    }
    for name in ["", "fast-offset:16", "min-sum:2", "offset-min-sum:nan", "layered-fast"] {
        assert!(name.parse::<Algorithm>().is_err(), "{name}");
    }
}

#[test]
fn every_name_is_in_the_help_and_in_the_error() {
    let error = "slow".parse::<Algorithm>().unwrap_err().to_string();
    for name in Algorithm::names() {
        let algorithm: Algorithm = name.parse().unwrap();
        assert_eq!(algorithm.to_string().parse::<Algorithm>().unwrap(), algorithm);
        assert!(error.contains(name) && Algorithm::help().contains(name), "{name}");
    }
}

#[test]
fn an_erased_parity_bit_converges_and_an_erased_information_bit_does_not() {
    // Bit flipping sees only signs, so nothing is erased for it.
    let names = Algorithm::names().filter(|&name| name != "bit-flipping");
    for name in names.chain(["layered-sum-product", "layered-min-sum"]) {
        for row in [Row::Payload, Row::Codeword] {
            let mut llrs = vec![4.0; CODE.n()];
            llrs[CODE.n() - 1] = 0.0;
            let (outcome, _) = decode(&mut decoder(name, row), &llrs);
            assert_eq!((outcome.converged, outcome.iterations), (true, 0), "{name}");

            llrs[0] = 0.0;
            let (outcome, _) = decode(&mut decoder(name, row), &llrs);
            assert_eq!((outcome.converged, outcome.iterations), (true, 1), "{name}");
        }
    }
}

#[test]
fn a_trace_and_soft_output_come_with_the_result_of_a_plain_decoding() {
    for name in ["layered-sum-product", "sum-product", "layered-min-sum", "fast"] {
        for llrs in [noisy(-0.8), noisy(-1.5), noisy(-3.0)] {
            let (outcome, row) = decode(&mut decoder(name, Row::Codeword), &llrs);
            let bits = (0..CODE.n()).map(|bit| row[bit / 8] >> (bit % 8) & 1 == 1);

            let soft = decoder(name, Row::Codeword).decode_soft(Llrs::Float(&llrs)).unwrap();
            let signs: Vec<bool> = match soft.1 {
                Posteriors::Fixed(llrs) => llrs.iter().map(|&llr| llr < 0).collect(),
                Posteriors::Float(llrs) => llrs.iter().map(|&llr| llr < 0.0).collect(),
            };
            assert_eq!((soft.0, signs), (outcome, bits.collect()), "{name}");

            if name != "fast" {
                let mut steps = 0;
                let mut traced_row = vec![0; row.len()];
                let traced = decoder(name, Row::Codeword)
                    .decode_traced(Llrs::Float(&llrs), &mut traced_row, &mut |_| steps += 1)
                    .unwrap();
                assert_eq!((traced, traced_row, steps), (outcome, row, outcome.iterations));
            }
        }
    }
}

#[test]
fn a_payload_is_told_from_a_codeword_that_fits_the_same_byte() {
    let code = AnyCode::general(ParityCheck::from_rows(3, vec![vec![0, 1, 2]]).unwrap());
    for (row, expected) in [(Row::Payload, 0b01), (Row::Codeword, 0b101)] {
        let mut decoder = AnyDecoder::new(&code, &spec("min-sum"), Backend::best(), row).unwrap();
        assert_eq!(decode(&mut decoder, &[-2.0, 2.0, -2.0]).1, [expected]);
    }
}

#[test]
fn a_wifi_decoder_takes_any_code_from_call_to_call() {
    for name in ["fast", "rescue", "deep", "min-sum", "layered-sum-product"] {
        let mut decoder = WifiDecoder::new(CODE, &spec(name), Backend::best()).unwrap();
        let other = Code::ALL[7];
        let mut llrs = vec![3.0; other.n()];
        llrs[5] = -1.0;
        let mut payload = vec![0xff; other.payload_bytes()];
        let mut outcomes = [Outcome::default()];
        decoder.decode_rows(other, Llrs::Float(&llrs), &mut payload, &mut outcomes).unwrap();
        assert!(outcomes[0].converged && payload.iter().all(|&byte| byte == 0), "{name}");
    }
}

//! The codes of 802.11bn and 802.11ad against other people's tables and codewords.

mod shared;

use shared::{outside, spelled, table};
use wifi_ldpc::qc::{QcCode, QcDecoder, QcEncoder, qc_memory_size};
use wifi_ldpc::{Backend, BitBuffer, Config, LiftedMatrix};
use wifi_ldpc_formats::matrix;
use wifi_ldpc_sim::{Limits, Setup, Simulation, Subject};
use wifi_ldpc_spec::AnyCode;

/// A code as the files name it, such as `n672_r1316`.
fn label(code: QcCode) -> String {
    let (numerator, denominator) = code.rate();
    format!("n{}_r{numerator}{denominator}", code.n())
}

fn check_codewords(file: &str, count: usize) {
    // Read as it is, since a source such as "MCS1#1" would be taken to start a comment.
    let Some(path) = shared::locate(file) else { return };
    let text = std::fs::read_to_string(path).unwrap();
    for row in table(&text, count) {
        let code = *QcCode::ALL.iter().find(|&&code| label(code) == row["code"]).unwrap();
        let matrix = LiftedMatrix::of_qc(code);
        let expected = spelled(row["codeword_bits"]);
        let mut word = BitBuffer::repeat(false, code.n());
        QcEncoder::new(matrix).unwrap().encode(&expected[..code.k()], &mut word).unwrap();
        assert_eq!(word, expected, "{code} {}", row["source"]);

        let mut damaged = expected.clone();
        for bit in [0, code.k() - 1] {
            damaged.set(bit, !expected[bit]);
        }
        let memory = vec![0; qc_memory_size(matrix).unwrap()];
        let mut decoder = QcDecoder::new(matrix, Config::default(), memory).unwrap();
        word.fill(false);
        let outcome = decoder.decode(damaged.as_bitslice(), &mut word).unwrap();
        assert!(outcome.converged && word == expected, "{code} {}", row["source"]);
    }
}

#[test]
fn the_802_11bn_codewords() {
    check_codewords("vectors/uhr-codewords.tsv", 4);
}

#[test]
fn the_802_11ad_codewords() {
    check_codewords("vectors/dmg-codewords.tsv", 66);
}

#[test]
fn the_tables() {
    for &code in QcCode::ALL {
        let text = outside!("matrices/more/{}.txt", label(code));
        let shifts: Vec<i8> = text.split_whitespace().map(|shift| shift.parse().unwrap()).collect();
        assert_eq!(shifts, code.shifts(), "{code}");
    }
}

#[test]
fn a_ccsds_code_with_its_puncturing() {
    let matrix = matrix::read(&outside!("files/AR4JA_4096_8192.qc"), None).unwrap();
    let code = AnyCode::punctured(matrix).unwrap();
    assert_eq!((code.k().unwrap(), code.n(), code.whole_n()), (4096, 8192, 10240));
    let setup = Setup::new(Subject::from(&code));
    let simulation = Simulation::new(setup, Some(code), Backend::best()).unwrap();
    assert_eq!(simulation.rate().unwrap(), 0.5);
    let record = simulation.run_stretch(2.5, 0, Limits { frames: 5, frame_errors: 5 }).unwrap();
    assert_eq!(record.counts.frame_errors, 0);
}

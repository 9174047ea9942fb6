//! The quasi-cyclic encoder against H itself, which leaves one codeword for each payload.

use bitvec::prelude::*;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use wifi_ldpc_encoder::{EncodeError, Encoder, QcEncoder};
use wifi_ldpc_lifting::LiftedMatrix;
use wifi_ldpc_tables::{Code, QcCode};

type Word = BitVec<u8, Lsb0>;

fn payload(length: usize, seed: usize) -> Word {
    (0..length).map(|bit| (bit * bit + seed) % 7 < 3).collect()
}

/// Encodes both ways, and checks the codeword against H.
fn checked_codeword<Shift: Copy + Into<i64>>(matrix: LiftedMatrix<'_, Shift>, seed: usize) -> Word {
    let encoder = QcEncoder::new(matrix).unwrap();
    let (n, k) = (encoder.n(), encoder.k());
    let mut payload = payload(k, seed);
    let mut unaligned = Word::repeat(true, n + 3);
    encoder.encode(&payload, &mut unaligned[3..]).unwrap();
    assert_eq!(unaligned[3..3 + k], payload);
    assert_eq!(matrix.unsatisfied_checks(&unaligned[3..]), Ok(0));

    payload.set_uninitialized(true);
    let mut row = vec![0xff; n.div_ceil(8)];
    encoder.encode_batch(payload.as_raw_slice(), &mut row).unwrap();
    let row = Word::from_vec(row);
    assert!(row[..n] == unaligned[3..] && row[n..].not_any());
    row[..n].into()
}

#[test]
fn every_wifi_code_is_encoded() {
    for &code in QcCode::ALL {
        // The same shifts without the code's name go through the general encoder.
        let unnamed = LiftedMatrix::new(code.shifts(), code.block_columns(), code.z()).unwrap();
        for seed in 0..7 {
            let codeword = checked_codeword(LiftedMatrix::of_qc(code), seed);
            assert_eq!(codeword, checked_codeword(unnamed, seed), "{code}");
        }
    }
    for &code in Code::ALL {
        let mut expected = Word::repeat(false, code.n());
        Encoder::new(code).encode(&payload(code.k(), 2), &mut expected).unwrap();
        assert_eq!(checked_codeword(LiftedMatrix::of(code), 2), expected);
    }
}

/// Parity parts as pictures: equal letters are equal shifts, `*` is any block or none.
const SHAPES: [&[&str]; 7] = [
    &["a"],
    &["a...", "*b..", "**c.", "***d"],
    &["a***", ".b**", "..c*", "...d"],
    &["ac..", ".cd.", "b.de", "a..e"],
    &["ac.", "acd", "b.d"],
    &["a.e...", ".c.f..", "b.e.g.", ".c.f.h", "a...g.", ".d...h"],
    &["ac...", "bcd..", "a.d..", "***e.", "****f"],
];

proptest! {
    #![proptest_config(ProptestConfig { cases: 60, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn each_shape_is_encoded(z in prop_oneof![1..10usize, 1..=512usize], numbers in prop::collection::vec(0..2000i32, 80)) {
        for shape in SHAPES {
            let mut free = numbers[8..].iter().map(|&number| if number % 3 == 0 { -1 } else { number });
            let mut shifts = Vec::new();
            for row in shape {
                shifts.extend(format!("***{row}").bytes().map(|cell| match cell {
                    b'.' => -1,
                    b'*' => free.next().unwrap(),
                    letter => numbers[usize::from(letter - b'a')],
                }));
            }
            checked_codeword(LiftedMatrix::new(&shifts, 3 + shape.len(), z).unwrap(), z);
        }
    }

    #[test]
    fn any_matrix_is_encoded_rightly_or_refused(rows in 1..5usize, shifts in prop::collection::vec(-2..2i8, 20 * 40)) {
        for shifts in shifts.chunks(20) {
            let matrix = LiftedMatrix::new(&shifts[..rows * (rows + 1)], rows + 1, 3).unwrap();
            match QcEncoder::new(matrix) {
                Ok(_) => drop(checked_codeword(matrix, 1)),
                Err(error) => prop_assert_eq!(error, EncodeError::Unstructured),
            }
        }
    }
}

#[test]
fn misuse_is_an_error() {
    for (shifts, columns) in [(&[0, 0, 0, 0][..], 2), (&[0, 0, 0], 1), (&[1, 0, 1, 2, 1, 0], 3)] {
        let matrix = LiftedMatrix::new(shifts, columns, 5).unwrap();
        assert_eq!(QcEncoder::new(matrix).err(), Some(EncodeError::Unstructured));
    }
    let encoder = QcEncoder::new(LiftedMatrix::of_qc(QcCode::N672R12)).unwrap();
    let error = encoder.encode(&payload(335, 0), &mut Word::repeat(false, 672));
    assert_eq!(error, Err(EncodeError::PayloadLength { expected: 336, actual: 335 }));
    let error = encoder.encode(&payload(336, 0), &mut Word::repeat(false, 671));
    assert_eq!(error, Err(EncodeError::OutputLength { expected: 672, actual: 671 }));
    let error = encoder.encode_batch(&[0; 42], &mut [0; 168]);
    assert_eq!(error, Err(EncodeError::QcBatchShape { payloads: 42, codewords: 168 }));
}

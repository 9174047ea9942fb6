//! The encoder against H and against plain elimination.

use bitvec::prelude::*;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use wifi_ldpc_bits::Bits;
use wifi_ldpc_encoder::{EncodeError, Encoder};
use wifi_ldpc_lifting::LiftedMatrix;
use wifi_ldpc_tables::{Code, codes};

type Word = BitVec<u8, Lsb0>;

fn encode(code: Code, payload: &Bits) -> Word {
    let mut codeword = Word::repeat(true, code.n());
    Encoder::new(code).encode(payload, &mut codeword).unwrap();
    codeword
}

/// Solves H·c = 0 for the parity bits by Gauss-Jordan elimination, knowing nothing of H's shape.
fn parity_by_elimination(code: Code, payload: &Bits) -> Word {
    let (k, m) = (code.k(), code.m());
    let mut rows: Vec<Vec<bool>> = LiftedMatrix::of(code)
        .rows()
        .map(|columns| {
            let mut row = vec![false; m + 1];
            columns.for_each(|c| if c < k { row[m] ^= payload[c] } else { row[c - k] = true });
            row
        })
        .collect();
    for column in 0..m {
        let found = (column..m).find(|&row| rows[row][column]).unwrap();
        rows.swap(column, found);
        let pivot = rows[column].clone();
        for (_, row) in rows.iter_mut().enumerate().filter(|(i, row)| *i != column && row[column]) {
            row.iter_mut().zip(&pivot).for_each(|(bit, other)| *bit ^= other);
        }
    }
    rows.iter().map(|row| row[m]).collect()
}

proptest! {
    #![proptest_config(Config { cases: 8, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn codewords_are_systematic_and_equal_elimination(bytes in any::<[u8; 204]>(), start in 0..8usize) {
        for &code in Code::ALL {
            let payload = &bytes.view_bits::<Lsb0>()[start..start + code.k()];
            let codeword = encode(code, payload);
            prop_assert_eq!(&codeword[..code.k()], payload);
            prop_assert_eq!(&codeword[code.k()..], &parity_by_elimination(code, payload));
            prop_assert_eq!(LiftedMatrix::of(code).unsatisfied_checks(&codeword), Ok(0));

            let mut parity = Word::repeat(true, start + code.m());
            Encoder::new(code).encode_parity(payload, &mut parity[start..]).unwrap();
            prop_assert_eq!(&parity[start..], &codeword[code.k()..]);
        }
    }

    #[test]
    fn encoding_is_linear(a in any::<[u8; 204]>(), b in any::<[u8; 204]>()) {
        for &code in Code::ALL {
            let [a, b] = [a, b].map(|bytes| bytes.view_bits::<Lsb0>()[..code.k()].to_bitvec());
            prop_assert_eq!(encode(code, &a) ^ encode(code, &b), encode(code, &(a ^ b)));
        }
    }

    #[test]
    fn a_batch_ignores_the_bits_that_fill_a_row(bytes in any::<[u8; 3 * 203]>()) {
        for &code in Code::ALL {
            let payloads = &bytes[..3 * code.payload_bytes()];
            let mut codewords = vec![0xff; 3 * code.codeword_bytes()];
            Encoder::new(code).encode_batch(payloads, &mut codewords).unwrap();
            for (payload, codeword) in payloads.chunks(code.payload_bytes()).zip(codewords.chunks(code.codeword_bytes())) {
                prop_assert_eq!(codeword.view_bits::<Lsb0>(), encode(code, &payload.view_bits()[..code.k()]));
            }
        }
    }
}

#[test]
fn every_single_bit_payload_satisfies_h() {
    for &code in Code::ALL {
        let rows: Vec<Vec<usize>> = LiftedMatrix::of(code).rows().map(Iterator::collect).collect();
        for bit in 0..code.k() {
            let codeword = encode(code, &(0..code.k()).map(|i| i == bit).collect::<Word>());
            assert!(
                rows.iter().all(|row| !row.iter().fold(false, |sum, &c| sum ^ codeword[c])),
                "{code}, bit {bit}"
            );
        }
    }
}

#[test]
fn wrong_lengths_are_errors() {
    let encoder = Encoder::fixed::<codes::N648R12>();
    let word = |length| Word::repeat(false, length);
    assert_eq!(
        encoder.encode(&word(323), &mut word(648)),
        Err(EncodeError::PayloadLength { expected: 324, actual: 323 })
    );
    assert_eq!(
        encoder.encode_parity(&word(324), &mut word(648)),
        Err(EncodeError::OutputLength { expected: 324, actual: 648 })
    );
    assert!(matches!(
        encoder.encode_batch(&[0; 82], &mut [0; 81]),
        Err(EncodeError::BatchShape { .. })
    ));
}

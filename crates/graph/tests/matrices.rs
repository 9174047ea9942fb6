//! Graph measures, the general encoder and constructions.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use wifi_ldpc::{BitBuffer, Code, Encoder};
use wifi_ldpc_formats::matrix::{self, MatrixFormat};
use wifi_ldpc_graph::{ParityCheck, SystematicEncoder, construct};

fn dimension(matrix: &ParityCheck) -> usize {
    SystematicEncoder::new(matrix).unwrap().information_positions().len()
}

#[test]
fn the_wifi_codes_have_their_known_cycles_and_encode_as_the_fast_encoder_does() {
    for (&code, four_cycles) in Code::ALL.iter().zip([0, 0, 54, 0, 0, 108, 0, 0, 0, 81, 0, 0]) {
        let matrix = ParityCheck::of(code).unwrap();
        assert_eq!(
            (matrix.four_cycles(), matrix.girth()),
            (four_cycles, Some(if four_cycles > 0 { 4 } else { 6 })),
            "{code}"
        );
        let encoder = SystematicEncoder::new(&matrix).unwrap();
        assert!(encoder.information_positions().iter().copied().eq(0..code.k()));
        let payload: Vec<bool> = (0..code.k()).map(|bit| bit * bit % 11 < 5).collect();
        let mut fast = BitBuffer::repeat(false, code.n());
        Encoder::new(code).encode(&payload.iter().collect::<BitBuffer>(), &mut fast).unwrap();
        assert!(fast.iter().by_vals().eq(encoder.encode(&payload).unwrap()));
    }
}

#[test]
fn constructions_have_their_stated_shapes() {
    for (s, n, k) in [(2, 15, 7), (3, 63, 37), (4, 255, 175), (5, 1023, 781), (6, 4095, 3367)] {
        let matrix = construct::euclidean_geometry(s).unwrap();
        assert_eq!(
            (matrix.n(), dimension(&matrix), matrix.four_cycles(), matrix.is_regular()),
            (n, k, 0, true)
        );
    }
    let array = construct::array_code(11, 3, 11).unwrap();
    assert_eq!((array.n(), dimension(&array), array.girth()), (121, 121 - 31, Some(6)));
    let grown = |seed| construct::progressive_edge_growth(504, 252, 3, seed).unwrap();
    assert!(
        grown(1) == grown(1)
            && grown(1) != grown(2)
            && grown(1).girth() >= Some(6)
            && grown(1).column_degrees()[&3] == 504
    );
    assert!(construct::array_code(9, 3, 3).is_err() && construct::euclidean_geometry(0).is_err());
    assert!(construct::progressive_edge_growth(10, 2, 3, 0).is_err());
}

#[test]
fn a_staircase_as_long_as_dvb_s2_is_measured_and_encoded() {
    let rows = (0..32_400).map(|row| {
        [row, (row + 7) % 32_400, 32_400 + row]
            .into_iter()
            .chain((row > 0).then_some(32_399 + row))
            .collect()
    });
    let matrix = ParityCheck::from_rows(64_800, rows.collect()).unwrap();
    let encoder = SystematicEncoder::new(&matrix).unwrap();
    let payload: Vec<bool> = (0..32_400).map(|bit| bit % 5 == 0).collect();
    assert_eq!(
        (matrix.unsatisfied_checks(&encoder.encode(&payload).unwrap()), matrix.girth()),
        (0, Some(8))
    );
}

/// The shortest way round each edge, by relaxing all distances.
fn plain_girth(rows: &[Vec<usize>], n: usize) -> Option<usize> {
    let edges: Vec<(usize, usize)> = rows
        .iter()
        .enumerate()
        .flat_map(|(row, bits)| bits.iter().map(move |&bit| (bit, n + row)))
        .collect();
    let around = |cut: &(usize, usize)| {
        let mut distances = vec![99; n + rows.len()];
        distances[cut.0] = 0;
        for &(a, b) in
            edges.iter().filter(|&edge| edge != cut).cycle().take(edges.len() * edges.len())
        {
            (distances[a], distances[b]) =
                (distances[a].min(distances[b] + 1), distances[b].min(distances[a] + 1));
        }
        distances[cut.1] + 1
    };
    edges.iter().map(around).min().filter(|&girth| girth < 99)
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 1000, rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn small_matrices_agree_with_brute_force(sets in prop::collection::vec(prop::collection::btree_set(0..10usize, 0..5), 1..9)) {
        let rows: Vec<Vec<usize>> = sets.iter().map(|set| set.iter().copied().collect()).collect();
        let matrix = ParityCheck::from_rows(10, rows.clone()).unwrap();
        prop_assert_eq!(matrix.girth(), plain_girth(&rows, 10));
        let overlaps = sets.iter().enumerate().flat_map(|(i, a)| sets[..i].iter().map(move |b| a.intersection(b).count() as u64));
        prop_assert_eq!(matrix.four_cycles(), overlaps.map(|shared| shared * shared.saturating_sub(1) / 2).sum::<u64>());

        let word = |number: usize, length| (0..length).map(|bit| number >> bit & 1 == 1).collect::<Vec<bool>>();
        let (encoder, k) = (SystematicEncoder::new(&matrix).unwrap(), dimension(&matrix));
        prop_assert_eq!((0..1024).filter(|&number| matrix.unsatisfied_checks(&word(number, 10)) == 0).count(), 1 << k);
        let codeword = encoder.encode(&word(0x2b5, k)).unwrap();
        prop_assert_eq!(matrix.unsatisfied_checks(&codeword), 0);
        prop_assert!(encoder.information_positions().iter().map(|&at| codeword[at]).eq(word(0x2b5, k)));
        prop_assert_eq!(matrix::read(&matrix::write(&matrix, MatrixFormat::Alist).unwrap(), None).unwrap(), matrix);
    }
}

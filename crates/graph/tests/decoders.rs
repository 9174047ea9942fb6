//! The two worked examples, and what every rule and schedule must do.

use wifi_ldpc::Code;
use wifi_ldpc_formats::matrix;
use wifi_ldpc_graph::decode::{CheckRule, Schedule, Step, Textbook, TextbookDecoder};
use wifi_ldpc_graph::{ParityCheck, SystematicEncoder};

fn bits(text: &str) -> Vec<bool> {
    text.chars().map(|digit| digit == '1').collect()
}

fn llrs(word: &[bool], magnitude: f32) -> Vec<f32> {
    word.iter().map(|&bit| if bit { -magnitude } else { magnitude }).collect()
}

fn settings(rule: CheckRule, schedule: Schedule) -> Textbook {
    Textbook { rule, schedule, max_iterations: 20, early_stop: true }
}

fn decoder(matrix: &ParityCheck, rule: CheckRule) -> TextbookDecoder {
    TextbookDecoder::new(matrix.clone(), settings(rule, Schedule::Flooding))
}

fn four_decimals(values: &[f32]) -> String {
    values.iter().map(|value| format!("{value:.4}")).collect::<Vec<_>>().join(" ")
}

#[test]
fn the_bit_flipping_example() {
    let matrix = matrix::read("01011001\n11100100\n00100111\n10011010", None).unwrap();
    assert!(
        matrix.is_regular() && matrix.column_degrees()[&2] == 8 && matrix.row_degrees()[&4] == 4
    );
    assert_eq!((matrix.girth(), SystematicEncoder::new(&matrix).unwrap().rank()), (Some(4), 3));
    let word = decoder(&matrix, CheckRule::BitFlipping)
        .decode(&llrs(&bits("11010101"), 1.0), None)
        .unwrap();
    assert_eq!((word.bits, word.iterations, word.converged), (bits("10010101"), 1, true));
}

#[test]
fn the_sum_product_example_and_min_sum_on_it() {
    let matrix = matrix::read("110100\n011010\n100011\n001101", None).unwrap();
    let received = llrs(&bits("101011"), 4f32.ln());
    for (rule, message, totals) in [
        (CheckRule::SumProduct, "0.7538", "0.1212 1.3863 -2.8938 1.3863 -1.3863 -1.3863"),
        (
            CheckRule::SumProductProbabilities,
            "0.6800",
            "0.1212 1.3863 -2.8938 1.3863 -1.3863 -1.3863",
        ),
        (CheckRule::MinSum, "1.3863", "1.3863 1.3863 -4.1589 1.3863 -1.3863 -1.3863"),
        (
            CheckRule::NormalisedMinSum(0.75),
            "1.0397",
            "0.6931 1.3863 -3.4657 1.3863 -1.3863 -1.3863",
        ),
        (CheckRule::OffsetMinSum(0.5), "0.8863", "0.3863 1.3863 -3.1589 1.3863 -1.3863 -1.3863"),
    ] {
        let mut magnitudes = Vec::new();
        let magnitude = |&shown: &f32| {
            if rule == CheckRule::SumProductProbabilities {
                shown.max(1.0 - shown)
            } else {
                shown.abs()
            }
        };
        let mut trace = |step: Step<'_>| magnitudes.extend(step.messages.iter().map(magnitude));
        let word = decoder(&matrix, rule).decode(&received, Some(&mut trace)).unwrap();
        assert_eq!(four_decimals(&magnitudes), [message; 12].join(" "));
        assert_eq!(
            (four_decimals(&word.llrs), word.bits, word.iterations),
            (totals.into(), bits("001011"), 1)
        );
    }
}

#[test]
fn a_layered_check_sees_the_one_before() {
    let matrix = matrix::read("110\n011", None).unwrap();
    let totals = |schedule| {
        let once = Textbook { max_iterations: 1, ..settings(CheckRule::MinSum, schedule) };
        TextbookDecoder::new(matrix.clone(), once).decode(&[4.0, -1.0, 2.0], None).unwrap().llrs
    };
    assert_eq!(totals(Schedule::Flooding), [3.0, 5.0, 1.0]);
    assert_eq!(totals(Schedule::Layered), [3.0, 5.0, 5.0]);
}

#[test]
fn every_decoder_mends_a_bit_and_stays_sound_at_huge_llrs() {
    use CheckRule::*;
    let matrix = ParityCheck::of(Code::ALL[1]).unwrap();
    let payload: Vec<bool> = (0..432).map(|bit| bit * bit % 7 < 3).collect();
    let sent = SystematicEncoder::new(&matrix).unwrap().encode(&payload).unwrap();
    for rule in [
        BitFlipping,
        SumProduct,
        SumProductProbabilities,
        MinSum,
        NormalisedMinSum(0.8),
        OffsetMinSum(0.5),
    ] {
        for (schedule, magnitude) in
            [Schedule::Flooding, Schedule::Layered].into_iter().flat_map(|schedule| {
                [5.0, 1e4, f32::MAX, f32::INFINITY].map(|magnitude| (schedule, magnitude))
            })
        {
            let mut received = llrs(&sent, magnitude);
            received[40] = -received[40].clamp(f32::MIN, f32::MAX);
            let long =
                Textbook { early_stop: false, max_iterations: 60, ..settings(rule, schedule) };
            let word = TextbookDecoder::new(matrix.clone(), long).decode(&received, None).unwrap();
            assert!(
                word.converged && word.bits == sent && !word.llrs.iter().any(|llr| llr.is_nan()),
                "{long:?} {magnitude}"
            );
        }
    }
    let plain = decoder(&matrix, SumProduct);
    assert!(!plain.decode(&[0.0; 648], None).unwrap().converged);
    assert!(plain.decode(&[f32::NAN; 648], None).is_err() && plain.decode(&[1.0], None).is_err());
}

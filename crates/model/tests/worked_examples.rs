//! Narrow settings on a code of six bits, against values that are worked out in the comments.
//!
//! With Z = 2, the base matrix and its checks are:
//!
//! ```text
//! 0 1  0      row 0: bits (0, 3, 4) and (1, 2, 5)
//! 1 0 -1      row 1: bits (1, 2) and (0, 3)
//! ```

use wifi_ldpc_decoder::DecodeError;
use wifi_ldpc_lifting::LiftedMatrix;
use wifi_ldpc_model::{Model, Settings};

const LLRS: [i8; 6] = [100, -3, 5, 6, 7, -100];

fn matrix() -> LiftedMatrix<'static> {
    LiftedMatrix::new(&[0, 1, 0, 1, 0, -1], 3, 2).unwrap()
}

fn model(settings: &str) -> Model {
    Model::new(matrix(), settings.parse().unwrap()).unwrap().with_early_stop(false)
}

/// Each layer's row, and its Q, R and P.
fn layers(settings: &str, iterations: u16) -> Vec<(usize, [Vec<i16>; 3])> {
    let mut layers = Vec::new();
    let mut model = model(settings).with_max_iterations(iterations);
    let outcome = model.decode_traced(&LLRS, |layer| {
        layers.push((layer.row, [layer.q.to_vec(), layer.r.to_vec(), layer.p.to_vec()]));
    });
    assert_eq!(outcome.unwrap().iterations, iterations);
    layers
}

#[test]
fn four_bit_posteriors_and_three_bit_messages() {
    // LLRs clamp to ±7, messages to ±3, and posteriors to -8..7.
    let layers = layers("llr=4:message=3:posterior=4:offset=1:saturated=keep", 2);

    // The first check sees (7, 6, 7): sizes 6, 7, 6, less 1, clamp to 3, and every P saturates.
    // The second sees (-3, 5, -7): the others' least are 5, 3, 3, which give -3, +2, -2.
    let q = vec![7, -3, 6, 5, 7, -7];
    assert_eq!(layers[0], (0, [q, vec![3, -3, 3, 2, 3, -2], vec![7, -6, 7, 7, 7, -8]]));

    // Bits (1, 2) are now (-6, 7), and tell each other +3 and -3. Bits (0, 3) are (7, 7).
    assert_eq!(layers[1], (1, [vec![-6, 7, 7, 7], vec![3, 3, -3, 3], vec![-3, 7, 4, 7]]));

    // P is (7, -3, 4, 7, 7, -8). Less the old messages, the checks see (4, 4, 4) and (0, 2, -6).
    // The 0 leaves the others no message, and itself gets -(2 - 1).
    let q = vec![4, 0, 4, 2, 4, -6];
    assert_eq!(layers[2], (0, [q, vec![3, -1, 3, 0, 3, 0], vec![7, -1, 7, 2, 7, -6]]));
}

#[test]
fn a_saturated_q_gets_no_positive_message_by_default() {
    // As above, but bits 0 and 4 come in at 7.
    let layers = layers("llr=4:message=3:posterior=4:offset=1", 1);
    assert_eq!(layers[0].1[1], [0, -3, 3, 2, 0, -2]);
}

#[test]
fn a_factor_and_the_bottom_row_first() {
    // LLRs clamp to ±15. Three quarters of 3, 5, 6 and 15 round to 2, 4, 5 and 11.
    let layers = layers("llr=5:message=5:posterior=6:factor=12:order=1-0", 1);
    assert_eq!(layers[0], (1, [vec![-3, 15, 5, 6], vec![4, 5, -2, 11], vec![1, 20, 3, 17]]));

    // The checks see (20, 17, 7) and (1, 3, -15). Three quarters of 7, 17, 3 and 1: 5, 13, 2, 1.
    let q = vec![20, 1, 17, 3, 7, -15];
    assert_eq!(layers[1], (0, [q, vec![5, -2, 5, -1, 13, 1], vec![25, -1, 22, 2, 20, -14]]));
}

#[test]
fn wide_words_hold_more_than_a_byte() {
    // Each check of row 0 gives 127 to each bit, and then the pairs of row 1 swap their 254.
    let mut model = model("limit=127:message=16:posterior=16:offset=0").with_max_iterations(1);
    assert!(model.decode(&[127_i8; 6]).unwrap().converged);
    assert_eq!(model.posteriors(), [508, 508, 508, 508, 254, 254]);
}

#[test]
fn floats_are_rounded_to_the_models_units() {
    let mut model = model("llr=4").with_max_iterations(0).with_scale(Some(2.0)).unwrap();
    let outcome = model.decode(&[0.25, 0.75, -1.3, 3.8, -9.0, f32::INFINITY]).unwrap();
    assert_eq!(model.posteriors(), [0, 2, -3, 7, -7, 127]);
    assert_eq!(outcome.clipped, 2);
}

#[test]
fn the_automatic_scale_follows_the_units() {
    // 1.0625 is the middle of its key's range, so it becomes 13 units at 4 to an LLR.
    for (settings, expected) in [("", 13), ("units=8", 26), ("units=1", 3)] {
        let mut model = model(settings).with_max_iterations(0);
        assert!(model.decode(&[1.0625; 6]).unwrap().converged);
        assert_eq!(model.posteriors(), [expected; 6]);
    }
}

#[test]
fn settings_are_spelled_as_they_are_read() {
    let text = "llr=5:message=4:posterior=7:factor=12:order=2-0-1:units=2:limit=9:saturated=keep";
    assert_eq!(text.parse::<Settings>().unwrap().to_string(), text);
    assert_eq!(Settings::default().to_string(), "");
}

#[test]
fn what_cannot_be_modelled_is_an_error() {
    for (text, cause) in [
        ("llr=9", "llr must be from 2 to 8, not 9"),
        ("posterior=0", "posterior must be from 2 to 16"),
        ("factor=0.75", "whole number"),
        ("offset=1:factor=12", "not both"),
        ("llr=5:llr=6", "twice"),
        ("width=5", "no setting \"width\""),
        ("order=0,1", "such as 0-2-1-3"),
    ] {
        let error = text.parse::<Settings>().unwrap_err().to_string();
        assert!(error.contains(cause), "{text}: {error}");
    }
    for order in ["order=0-0", "order=0", "order=0-1-2", "order=1-2"] {
        let error = Model::new(matrix(), order.parse().unwrap()).unwrap_err();
        assert!(error.to_string().contains("2 block rows once"), "{error}");
    }
    for (columns, z) in [(2, 3), (1, 3), (4, 1 << 23)] {
        let matrix = LiftedMatrix::new(&[0, 1, 2, -1], columns, z).unwrap();
        assert!(Model::new(matrix, Settings::default()).is_err(), "{columns} columns of {z}");
    }
    assert_eq!(model("").decode(&[1_i8; 5]), Err(DecodeError::LlrCount { expected: 6, actual: 5 }));
    assert_eq!(model("").decode(&[f32::NAN; 6]), Err(DecodeError::NotANumber { index: 0 }));
}

//! The sum-product check rule against its definition.

use std::array::from_fn;

use wifi_ldpc_decoder::sum_product_rule;

fn rule<const DEGREE: usize>(inputs: [f32; DEGREE]) -> [f32; DEGREE] {
    let mut messages = [[0.0]; DEGREE];
    sum_product_rule(&inputs.map(|input| [input]), &mut messages);
    messages.map(|[message]| message)
}

#[test]
fn it_is_the_tanh_rule() {
    for seed in 0..2000 {
        let inputs: [f32; 5] =
            from_fn(|j| ((seed * (j * j + 3) * 7919) % 2003) as f32 / 50.0 - 20.0);
        for (j, message) in rule(inputs).into_iter().enumerate() {
            let others = (0..5).filter(|&i| i != j).map(|i| (f64::from(inputs[i]) / 2.0).tanh());
            let expected = 2.0 * others.product::<f64>().atanh();
            assert!(
                (f64::from(message) - expected).abs() < 1e-5,
                "{inputs:?} {message} {expected}"
            );
        }
    }
}

#[test]
fn extremes_stay_finite() {
    assert_eq!(rule([0.0, 3.0, -2.0])[1..], [0.0, 0.0]);
    assert_eq!(rule([-5.0]), [80.0]);
    let [weak, strong, _] = rule([f32::INFINITY, -1e30, 50.0]);
    assert!((weak + 50.0).abs() < 1e-4 && (strong - 50.0).abs() < 1e-4);
}

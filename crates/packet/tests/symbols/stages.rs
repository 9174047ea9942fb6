//! Each stage of one symbol against the plain reference, in every mode.

use std::collections::HashSet;

use crate::support::reference::{self, Demapper, Rule, Tone};
use crate::support::{BitBuffer, Case, all_cases, exponential, random_bits, seeded, with_noise};
use rand::RngExt;
use wifi_ldpc_packet::symbols::{Layout, Point, Points};

/// One case of each shape of symbol. Modes that differ only in their code rate share one.
fn distinct_cases() -> Vec<(Case, Layout)> {
    let mut seen = HashSet::new();
    let mut cases = Vec::new();
    for case in all_cases() {
        let layout = Layout::new(&case.mode).unwrap();
        if seen.insert(format!("{layout:?}")) {
            cases.push((case, layout));
        }
    }
    assert!(cases.len() > 1500, "{}", cases.len());
    cases
}

fn assert_points(layout: &Layout, bits: &BitBuffer, expected: &[Tone], case: &Case) {
    let mut points = vec![[f32::NAN; 2]; layout.points_per_symbol()];
    layout.map(bits, &mut points).unwrap();
    assert_eq!(points.len(), expected.len(), "{case:?}");
    for (index, (point, tone)) in points.iter().zip(expected).enumerate() {
        let [i, q] = tone.point(bits);
        let error = (f64::from(point[0]) - i).abs() + (f64::from(point[1]) - q).abs();
        assert!(error < 1e-6, "point {index} of {case:?}");
    }
}

#[test]
fn transmitting_matches_the_reference() {
    let mut rng = seeded(1);
    for (case, layout) in distinct_cases() {
        let expected = reference::stages(&case);
        let bits = random_bits(&mut rng, layout.bits_per_symbol());
        let picked = |numbers: &[usize]| numbers.iter().map(|&n| bits[n]).collect::<BitBuffer>();

        let mut parsed = !bits.clone();
        layout.parse_streams(&bits, &mut parsed).unwrap();
        assert!(parsed == picked(&expected.streams), "{case:?}");
        layout.parse_segments(&bits, &mut parsed).unwrap();
        assert!(parsed == picked(&expected.segments), "{case:?}");
        assert_points(&layout.without_tone_mapper(), &bits, &expected.unmapped, &case);
        assert_points(&layout, &bits, &expected.tones, &case);
    }
}

fn assert_llrs(layout: &Layout, points: Points<'_>, weights: Option<&[f32]>, expected: &[f64]) {
    let mut llrs = vec![f32::NAN; layout.bits_per_symbol()];
    layout.demap(points, weights, &mut llrs).unwrap();
    assert_eq!(llrs.len(), expected.len());
    for (index, (&llr, expected)) in llrs.iter().zip(expected).enumerate() {
        let error = (f64::from(llr) - expected).abs();
        assert!(
            error < 1e-4 * (1.0 + expected.abs()),
            "{llr} for {expected} at {index}: {layout:?}"
        );
    }
}

#[test]
fn demapping_matches_the_reference() {
    const SCALE: f32 = 4096.0;
    let mut rng = seeded(2);
    for (case, layout) in distinct_cases() {
        // The reference is slow, and many streams on a wide channel add nothing to either alone.
        if layout.streams() > 2 && layout.tones() > 234 && rng.random_range(0..16) > 0 {
            continue;
        }
        let tones = reference::stages(&case).tones;
        let mut sent = vec![[0.0; 2]; tones.len()];
        layout.map(&random_bits(&mut rng, layout.bits_per_symbol()), &mut sent).unwrap();
        let mut fixed = Vec::new();
        for point in sent {
            fixed.push(with_noise(&mut rng, point, 10.0).map(|value| (value * SCALE) as i16));
        }
        let floats: Vec<Point> =
            fixed.iter().map(|point| point.map(|value| f32::from(value) / SCALE)).collect();
        let mut weights: Vec<f32> = tones.iter().map(|_| 10.0 * exponential(&mut rng)).collect();
        weights[5] = 0.0;

        let demapper = Demapper::new(&tones);
        let expected = demapper.llrs(Rule::MaxLog, &floats, &weights);
        assert_llrs(&layout, Points::Float(&floats), Some(&weights), &expected);
        let fixed = Points::Fixed { points: &fixed, scale: SCALE };
        assert_llrs(&layout, fixed, Some(&weights), &expected);
        if layout.points_per_symbol() < 500 {
            let expected = demapper.llrs(Rule::MaxLog, &floats, &vec![1.0; tones.len()]);
            assert_llrs(&layout, Points::Float(&floats), None, &expected);
        }
    }
}

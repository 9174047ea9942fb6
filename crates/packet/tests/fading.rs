//! With a fade on each tone, the chain should be within 0.1 dB of exact LLRs into the same decoder,
//! at a packet error rate of 0.1. Both meet the same packets, fades and noise, so that a small gap
//! shows in few packets. `--nocapture` prints the gaps.

use rand::RngExt;
#[path = "symbols/support/mod.rs"]
mod support;

use crate::support::reference::{self, Demapper, Rule};
use crate::support::{Case, exponential, params, points_of, random_octets, seeded, with_noise};
use wifi_ldpc_packet::ppdu::{self, Format, Mode, ModeParams, Plan};
use wifi_ldpc_packet::symbols::{Layout, Point, Receiver};

const PACKETS: usize = 4000;
const OCTETS: usize = 400;

/// A packet and what the channel does to it, at any mean signal-to-noise ratio.
struct Trial {
    psdu: Vec<u8>,
    sent: Vec<Point>,
    /// The power gain of each stream and tone, which holds for the packet.
    gains: Vec<f32>,
    /// For each point, after the equaliser, at a mean signal-to-noise ratio of 1.
    noise: Vec<Point>,
}

impl Trial {
    fn new(plan: &Plan, erased_share: f64, seed: u64) -> Self {
        let rng = &mut seeded(seed);
        let psdu = random_octets(rng, OCTETS);
        let sent = points_of(plan, &psdu);
        let mut gains = Vec::new();
        for _ in 0..Layout::new(&plan.mode()).unwrap().points_per_symbol() {
            gains.push(if rng.random_bool(erased_share) { 0.0 } else { exponential(rng) });
        }
        let each_points_gain = gains.iter().cycle().take(sent.len());
        let noise =
            each_points_gain.map(|gain| with_noise(rng, [0.0; 2], gain.max(1e-9))).collect();
        Self { psdu, sent, gains, noise }
    }

    fn received(&self, snr: f32) -> Vec<Point> {
        let size = snr.sqrt().recip();
        let pairs = self.sent.iter().zip(&self.noise);
        pairs.map(|(point, noise)| [0, 1].map(|axis| point[axis] + size * noise[axis])).collect()
    }
}

fn ratio(db: f32) -> f32 {
    10f32.powf(db / 10.0)
}

/// The chain's failures. It is told the gains, and not the noise.
fn chain_failures(plan: &Plan, trials: &[Trial], db: f32) -> usize {
    let mut receiver = Receiver::default();
    let mut psdu = [0; OCTETS];
    let mut failures = 0;
    for trial in trials {
        let points = trial.received(ratio(db));
        let report = receiver.receive(plan, &points[..], Some(&trial.gains), &mut psdu, &mut []);
        failures += usize::from(!report.unwrap().is_success() || psdu[..] != trial.psdu);
    }
    failures
}

fn exact_failures(case: &Case, plan: &Plan, trials: &[Trial], db: f32) -> usize {
    let tones = reference::stages(case).tones;
    let demapper = Demapper::new(&tones);
    let mut receiver = ppdu::Receiver::default();
    let mut psdu = [0; OCTETS];
    let mut failures = 0;
    for trial in trials {
        let ratios: Vec<f32> = trial.gains.iter().map(|gain| gain * ratio(db)).collect();
        let mut llrs = Vec::new();
        for (points, coded) in trial.received(ratio(db)).chunks(tones.len()).zip(plan.symbols()) {
            let exact = demapper.llrs(Rule::Exact, points, &ratios);
            llrs.extend(exact[..coded].iter().map(|&llr| llr as f32));
        }
        let report = receiver.receive(plan, &llrs[..], &mut psdu, &mut []);
        failures += usize::from(!report.unwrap().is_success() || psdu[..] != trial.psdu);
    }
    failures
}

/// Bisects for the level in dB at which the chain has come down to so many failures.
fn level_with(plan: &Plan, trials: &[Trial], failures: usize, range: [f32; 2], step: f32) -> f32 {
    let [mut too_low, mut enough] = range;
    while enough - too_low > step {
        let middle = too_low.midpoint(enough);
        if chain_failures(plan, trials, middle) > failures {
            too_low = middle;
        } else {
            enough = middle;
        }
    }
    too_low.midpoint(enough)
}

fn assert_gap(name: &str, params: ModeParams, erased_share: f64) {
    let case = Case { params, partial_block: None, mode: Mode::new(params).unwrap() };
    let plan = Plan::new(case.mode, OCTETS).unwrap();
    let trials: Vec<_> =
        (0..PACKETS).map(|seed| Trial::new(&plan, erased_share, seed as u64)).collect();

    let rough = level_with(&plan, &trials[..100], 10, [-5.0, 50.0], 0.5);
    let db = level_with(&plan, &trials[..1000], 115, [rough - 1.0, rough + 1.0], 0.07);
    let exact = exact_failures(&case, &plan, &trials, db);
    assert!((PACKETS / 20..PACKETS / 7).contains(&exact), "{name}: {exact} at {db} dB");
    let gap = level_with(&plan, &trials, exact, [db - 0.12, db + 0.2], 0.011) - db;
    println!("{name}: {exact} of {PACKETS} fail at {db:.1} dB, and the gap is {gap:.2} dB");
    assert!(gap < 0.1, "{name}: {gap} dB");
}

#[test]
fn sixteen_qam() {
    assert_gap("HE MCS 3", params(Format::He, 3, 20), 0.0);
}

#[test]
fn sixteen_qam_with_dcm() {
    assert_gap("HE MCS 3, DCM", params(Format::He, 3, 20).with_dcm(true), 0.0);
}

#[test]
fn sixty_four_qam_with_erased_tones() {
    assert_gap("HE MCS 5, 10% erased", params(Format::He, 5, 20), 0.1);
}

#[test]
fn two_hundred_and_fifty_six_qam() {
    assert_gap("HE MCS 8", params(Format::He, 8, 20), 0.0);
}

#[test]
fn a_thousand_and_twenty_four_qam() {
    assert_gap("HE MCS 11", params(Format::He, 11, 20), 0.0);
}

#[test]
fn four_thousand_and_ninety_six_qam() {
    assert_gap("EHT MCS 12", params(Format::Eht, 12, 20), 0.0);
}

#[test]
fn unequal_modulations() {
    assert_gap("HT MCS 42", params(Format::Ht, 42, 40), 0.0);
}

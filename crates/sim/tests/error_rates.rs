//! Seeded frame errors against floating-point belief propagation.

use wifi_ldpc::ppdu::{Format, Width};
use wifi_ldpc::{Backend, Code};
use wifi_ldpc_sim::*;
use wifi_ldpc_spec::{AnyCode, DecoderSpec, PacketSpec};

/// Where flooding sum-product at 50 iterations loses one frame in 100, in the order of `Code::ALL`.
const REFERENCE_DB: [f64; 12] =
    [1.90, 2.70, 3.22, 3.92, 1.58, 2.34, 2.90, 3.62, 1.42, 2.18, 2.73, 3.50];

fn setup(code: Code) -> Setup {
    Setup::new(Subject::from(&AnyCode::from(code)))
}

fn with(algorithm: &str, setup: Setup) -> Setup {
    Setup {
        decoder: DecoderSpec { algorithm: algorithm.parse().unwrap(), ..setup.decoder },
        ..setup
    }
}

fn errors(setup: Setup, ebn0_db: f64, frames: u64) -> u64 {
    let simulation = Simulation::new(setup, None, Backend::best()).unwrap();
    let mut record = simulation.start(ebn0_db, Shard::WHOLE).unwrap();
    simulation.run(&mut record, Limits { frames, frame_errors: u64::MAX }, |_| true).unwrap();
    record.counts.frame_errors
}

#[test]
fn the_default_is_within_0_12_db_and_a_loss_of_0_2_db_would_show() {
    for (&code, reference) in Code::ALL.iter().zip(REFERENCE_DB) {
        // 200 errors are a rate of 1e-2, and 30 more are two standard deviations.
        let at = |margin: f64| errors(setup(code), reference + margin, 20_000);
        assert!(at(0.12) <= 230 && at(0.12 - 0.2) > 230, "{code}: {} and {}", at(0.12), at(-0.08));
    }
}

#[test]
fn the_rescue_is_level_with_the_reference_at_any_scale() {
    for ((&code, reference), llr_gain) in
        Code::ALL.iter().zip(REFERENCE_DB).zip([1.0, 0.125, 50.0].into_iter().cycle())
    {
        let count = errors(Setup { llr_gain, ..with("rescue", setup(code)) }, reference, 10_000);
        assert!(count <= 110, "{code}: {count}");
    }
}

#[test]
fn strong_signals_have_no_errors_with_either_scale() {
    for (&code, reference) in Code::ALL.iter().zip(REFERENCE_DB) {
        for (margin, scale) in [
            (2.0, None),
            (6.0, None),
            (20.0, None),
            (2.0, Some(4.0)),
            (6.0, Some(4.0)),
            (20.0, Some(4.0)),
        ] {
            let decoder = DecoderSpec { scale, ..DecoderSpec::default() };
            assert_eq!(
                errors(Setup { decoder, ..setup(code) }, reference + margin, 5000),
                0,
                "{code} {margin} {scale:?}"
            );
        }
    }
}

#[test]
fn qam_fading_and_short_packets_are_within_a_quarter_db_of_sum_product() {
    let code = |n, rate: &str| Subject::Code(Code::find(n, rate).unwrap().into());
    let packet =
        |mcs, length| Subject::Packet(PacketSpec::new(Format::Ht, mcs, Width::Mhz(20), length));
    for (subject, modulation, channel, ebn0_db) in [
        (code(1944, "3/4"), "256qam", "awgn", 13.3),
        (code(1296, "5/6"), "1024qam", "awgn", 19.5),
        (code(1296, "1/2"), "qpsk", "rayleigh", 3.7),
        (packet(0, 14), "bpsk", "awgn", 2.8),
        (packet(7, 30), "64qam", "awgn", 8.5),
    ] {
        let setup = Setup {
            modulation: modulation.parse().unwrap(),
            channel: channel.parse().unwrap(),
            ..Setup::new(subject)
        };
        let reference = errors(with("layered-sum-product", setup.clone()), ebn0_db, 5000);
        let ours = errors(setup.clone(), ebn0_db + 0.25, 5000);
        assert!(
            (20..500).contains(&reference) && ours <= reference,
            "{setup:?}: {ours} against {reference}"
        );
    }
}

//! Reproducibility, shards, saved results, and the channels against theory.

use wifi_ldpc::ppdu::{Format, Width};
use wifi_ldpc::{Backend, Code};
use wifi_ldpc_sim::*;
use wifi_ldpc_spec::PacketSpec;

fn simulation(subject: Subject) -> Simulation {
    Simulation::new(Setup::new(subject), None, Backend::best()).unwrap()
}

fn short_code() -> Simulation {
    simulation(Subject::Code(Code::ALL[0].into()))
}

fn multipath(packet: PacketSpec, delay_spread_ns: f64, antennas: Option<usize>) -> Setup {
    let (subject, channel) = (Subject::Packet(packet), ChannelKind::Multipath);
    Setup {
        modulation: subject.own_modulation(channel),
        channel,
        multipath: subject.multipath(channel, Some(delay_spread_ns), antennas).unwrap(),
        ..Setup::new(subject)
    }
}

fn run(simulation: &Simulation, shard: &str, frames: u64, frame_errors: u64) -> Record {
    let mut record = simulation.start(1.5, shard.parse().unwrap()).unwrap();
    assert!(simulation.run(&mut record, Limits { frames, frame_errors }, |_| true).unwrap());
    record
}

#[test]
fn counts_do_not_depend_on_threads_or_interruptions() {
    for simulation in [
        short_code(),
        simulation(Subject::Packet(PacketSpec::new(Format::He, 1, Width::Ru(52), 150))),
        Simulation::new(
            multipath(PacketSpec::new(Format::Ht, 9, Width::Mhz(20), 50), 50.0, None),
            None,
            Backend::best(),
        )
        .unwrap(),
    ] {
        let limits = Limits { frames: 100_000, frame_errors: 70 };
        let expected = simulation.run_stretch(1.5, 0, limits).unwrap().counts;
        assert_eq!(expected.frame_errors, 70);
        for threads in [1, 2, 5] {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            assert_eq!(pool.install(|| run(&simulation, "1/1", 100_000, 70)).counts, expected);
        }
        let mut record = simulation.start(1.5, Shard::WHOLE).unwrap();
        assert!(!simulation.run(&mut record, limits, |record| record.counts.frames < 20).unwrap());
        let mut saved = Record::read_all(&record.to_json()).unwrap().remove(0);
        assert_eq!(saved, record);
        assert!(simulation.run(&mut saved, limits, |_| true).unwrap());
        assert_eq!(saved.counts, expected);
    }
}

#[test]
fn shards_merge_into_the_whole_run_and_never_count_twice() {
    let part = |shard| run(&short_code(), shard, 1000, u64::MAX);
    let whole = part("1/1");
    for shards in [["1/3", "2/3", "3/3"], ["0/3", "1/3", "2/3"]] {
        let merged = Record::merge(&shards.map(part)).unwrap();
        assert_eq!(
            (merged.len(), merged[0].counts, merged[0].shard),
            (1, whole.counts, Some(Shard::WHOLE))
        );
    }
    assert_eq!(Record::merge(&["1/3", "2/3"].map(part)).unwrap()[0].shard, None);
    for shards in [["0/2", "2/2"], ["1/2", "2/3"]] {
        assert!(Record::merge(&shards.map(part)).is_err());
    }
}

#[test]
fn results_of_version_1_open_and_can_be_carried_on() {
    let text = include_str!("results-v1.jsonl");
    let records = Record::read_all(text).unwrap();
    assert_eq!(records.len(), 4);
    for (record, line) in records.iter().zip(text.lines()) {
        assert_eq!(record.to_json(), line);
        if let Ok(simulation) = Simulation::new(record.setup.clone(), None, Backend::best()) {
            let limits = Limits { frames: record.counts.frames, frame_errors: u64::MAX };
            assert_eq!(
                simulation.run_stretch(record.ebn0_db, 0, limits).unwrap().counts,
                record.counts
            );
        }
    }
    assert!(
        Record::read_all(&text.replace("\"version\":1", "\"version\":2"))
            .unwrap_err()
            .to_string()
            .contains("version 2")
    );
}

#[test]
fn uncoded_error_rates_are_the_textbook_ones() {
    let q = |x: f64| libm::erfc(x / 2f64.sqrt()) / 2.0;
    let ebn0 = 10f64.powf(0.6);
    let rayleigh = 0.5 * (1.0 - (ebn0 / (1.0 + ebn0)).sqrt());
    let reach = (0.8 * ebn0).sqrt();
    for (modulation, kind, expected) in [
        ("bpsk", "awgn", q((2.0 * ebn0).sqrt())),
        ("bpsk", "bsc", q((2.0 * ebn0).sqrt())),
        ("qpsk", "awgn", q((2.0 * ebn0).sqrt())),
        ("16qam", "awgn", 0.75 * q(reach) + 0.5 * q(3.0 * reach) - 0.25 * q(5.0 * reach)),
        ("bpsk", "rayleigh", rayleigh),
        ("qpsk", "rayleigh", rayleigh),
    ] {
        let (mut sent, mut llrs, mut rng) = (vec![0; 500_000], vec![0.0; 3_999_999], seeded(&[7]));
        fill_bits(&mut rng, &mut sent, llrs.len());
        Channel::new(modulation.parse().unwrap(), kind.parse().unwrap(), 6.0, 1.0)
            .unwrap()
            .transmit(&sent, &mut rng, &mut llrs);
        let wrong = llrs
            .iter()
            .enumerate()
            .filter(|(bit, llr)| (**llr < 0.0) != (sent[bit / 8] >> (bit % 8) & 1 == 1))
            .count();
        // True LLRs also predict their own error rate.
        let predicted: f64 = llrs.iter().map(|llr| 1.0 / (1.0 + f64::from(llr.abs()).exp())).sum();
        for count in [wrong as f64, predicted] {
            assert!(
                (count / 4e6 / expected - 1.0).abs() < 0.04,
                "{modulation} {kind}: {count}, {expected}"
            );
        }
    }
    let ebn0_db = Channel::ebn0_of_crossover(0.03, 0.5).unwrap();
    assert!(
        (Channel::new(Modulation::BPSK, ChannelKind::Bsc, ebn0_db, 0.5)
            .unwrap()
            .crossover()
            .unwrap()
            - 0.03)
            .abs()
            < 1e-12
    );
}

#[test]
fn the_confidence_interval_is_wilsons() {
    let (low, high) = Counts { frames: 100, frame_errors: 10, ..Counts::default() }.fer_interval();
    assert_eq!(format!("{low:.4} {high:.4}"), "0.0552 0.1744");
}

/// With no delay spread a packet has one fade, and is lost if that takes it below the threshold
/// of white noise. The gain is a sum of antennas - streams + 1 exponentials.
#[test]
fn flat_fading_loses_the_packets_that_theory_says() {
    let packet = PacketSpec::new(Format::Vht, 1, Width::Mhz(20), 100);
    let error_rate = |setup: &Setup, ebn0_db, frames| {
        let simulation = Simulation::new(setup.clone(), None, Backend::best()).unwrap();
        let limits = Limits { frames, frame_errors: u64::MAX };
        simulation.run_stretch(ebn0_db, 0, limits).unwrap().counts.fer()
    };
    let white =
        Setup { modulation: "qpsk".parse().unwrap(), ..Setup::new(Subject::Packet(packet)) };
    let mut steps = (0..40).map(|step| f64::from(step) / 10.0);
    let threshold_db = steps.find(|&ebn0_db| error_rate(&white, ebn0_db, 100) < 0.5).unwrap();

    let least_gain: f64 = 0.5;
    let ebn0_db = threshold_db - 10.0 * least_gain.log10();
    let survival = (-least_gain).exp();
    for (antennas, expected) in [(1, 1.0 - survival), (2, 1.0 - survival * (1.0 + least_gain))] {
        let mut setup = multipath(packet, 0.0, Some(antennas));
        for scale in [None, Some(4.0)] {
            setup.decoder.scale = scale;
            let lost = error_rate(&setup, ebn0_db, 2000);
            assert!((lost / expected - 1.0).abs() < 0.2, "{lost} for {expected}: {setup:?}");
        }
    }
}

//! The links that users have: weak streams, weak bands and multipath, at any signal-to-noise ratio.

use rand::RngExt;
use wifi_ldpc_decoder::{Backend, Config, Decode, Decoder, Outcome, Scale, SumProduct};
use wifi_ldpc_packet::ppdu::{self, Format, Mode, ModeParams, Plan, Report};
use wifi_ldpc_packet::symbols::{Layout, Point, Receiver};

use crate::support::{Rng, params, points_of, random_octets, seeded, with_noise};

/// The signal-to-noise ratio in dB at which each MCS starts to work on a flat channel.
const THRESHOLDS: [f32; 14] =
    [-1.4, 1.6, 4.4, 6.7, 10.2, 13.7, 15.5, 17.5, 20.0, 22.0, 24.8, 26.8, 29.8, 31.8];

fn ratio(db: f32) -> f32 {
    10f32.powf(db / 10.0)
}

/// A packet as it was received.
struct Packet {
    plan: Plan,
    psdu: Vec<u8>,
    points: Vec<Point>,
    /// The true signal-to-noise ratio of each stream and tone, or of each point.
    snrs: Vec<f32>,
}

impl Packet {
    fn new(
        rng: &mut Rng,
        params: ModeParams,
        length: usize,
        snr_of: impl FnOnce(&mut Rng, &Layout) -> Vec<f32>,
    ) -> Self {
        let plan = Plan::new(Mode::new(params).unwrap(), length).unwrap();
        let snrs = snr_of(rng, &Layout::new(&plan.mode()).unwrap());
        let psdu = random_octets(rng, length);
        let mut points = points_of(&plan, &psdu);
        for (point, &snr) in points.iter_mut().zip(snrs.iter().cycle()) {
            *point = with_noise(rng, *point, snr);
        }
        Self { plan, psdu, points, snrs }
    }

    fn flat(rng: &mut Rng, params: ModeParams, length: usize, db: f32) -> Self {
        Self::new(rng, params, length, |_, layout| vec![ratio(db); layout.points_per_symbol()])
    }

    /// The report, if the packet arrives.
    fn receive(
        &self,
        receiver: &mut Receiver<impl Decode>,
        weights: Option<&[f32]>,
    ) -> Option<Report> {
        let mut psdu = vec![0; self.psdu.len()];
        let report =
            receiver.receive(&self.plan, &self.points, weights, &mut psdu, &mut []).unwrap();
        (report.is_success() && psdu == self.psdu).then_some(report)
    }

    fn weights(&self, factor: f32) -> Vec<f32> {
        self.snrs.iter().map(|snr| snr * factor).collect()
    }

    /// Its max-log LLRs, which are `factor` times the true ones.
    fn llrs(&self, factor: f32) -> Vec<f32> {
        let layout = Layout::new(&self.plan.mode()).unwrap();
        let mut of_symbol = vec![0.0; layout.bits_per_symbol()];
        let mut llrs = Vec::new();
        for (points, coded) in self.points.chunks(self.snrs.len()).zip(self.plan.symbols()) {
            layout.demap(points, Some(&self.weights(factor)), &mut of_symbol).unwrap();
            llrs.extend(&of_symbol[..coded]);
        }
        llrs
    }

    fn arrives_as_llrs(&self, receiver: &mut ppdu::Receiver, factor: f32) -> bool {
        let mut psdu = vec![0; self.psdu.len()];
        let report = receiver.receive(&self.plan, &self.llrs(factor), &mut psdu, &mut []).unwrap();
        report.is_success() && psdu == self.psdu
    }
}

fn decoder(config: Config) -> Decoder {
    Decoder::with_config(wifi_ldpc_tables::Code::ALL[0], config).unwrap()
}

/// A receiver whose weights are the true signal-to-noise ratios.
fn true_scale() -> Receiver {
    Receiver::new(decoder(Config::default().with_scale(Scale::Fixed(4.0))))
}

/// A channel's response on each tone, from a few random taps.
fn multipath(rng: &mut Rng, tones: usize, taps: usize) -> Vec<Point> {
    let taps: Vec<Point> = (0..taps).map(|_| with_noise(rng, [0.0; 2], taps as f32)).collect();
    let response = |tone: usize| {
        taps.iter().enumerate().fold([0.0; 2], |sum, (delay, &tap)| {
            let (sine, cosine) = (5.7 * (tone * delay) as f32 / tones as f32).sin_cos();
            let [i, q] = product(tap, [cosine, sine]);
            [sum[0] + i, sum[1] + q]
        })
    };
    (0..tones).map(response).collect()
}

fn product([a, b]: Point, [c, d]: Point) -> Point {
    [a * c - b * d, a * d + b * c]
}

fn power([i, q]: Point) -> f32 {
    i * i + q * q
}

/// The gain of each of two streams and each tone, after zero forcing on two antennas.
fn zero_forcing_gains(rng: &mut Rng, tones: usize) -> Vec<f32> {
    let taps = rng.random_range(1..10);
    let [a, b, c, d] = [(); 4].map(|()| multipath(rng, tones, taps));
    let determinant = |tone: usize| {
        let (ad, bc) = (product(a[tone], d[tone]), product(b[tone], c[tone]));
        power([ad[0] - bc[0], ad[1] - bc[1]])
    };
    let first = (0..tones).map(|tone| determinant(tone) / (power(b[tone]) + power(d[tone])));
    let second = (0..tones).map(|tone| determinant(tone) / (power(a[tone]) + power(c[tone])));
    first.chain(second).collect()
}

#[derive(Clone, Copy, Debug)]
enum Unevenness {
    WeakStream,
    WeakBand,
    ScatteredWeakTones,
    Multipath,
}

/// A packet of any format and length, 5 to 50 dB above the threshold but for its weak part.
fn uneven_packet(rng: &mut Rng, unevenness: Unevenness) -> Packet {
    let streams = match unevenness {
        Unevenness::WeakStream => rng.random_range(2..=4),
        Unevenness::Multipath => 2,
        _ => rng.random_range(1..=2),
    };
    let (params, mcs) = loop {
        let format = [Format::Vht, Format::He, Format::Eht][rng.random_range(0..3)];
        let mcs = rng.random_range(0..14);
        let params =
            params(format, mcs, [20, 40, 80][rng.random_range(0..3)]).with_streams(streams);
        if Mode::new(params).is_ok() {
            break (params, mcs);
        }
    };
    let length = [10, 30, 100, 300, 1500][rng.random_range(0..5)];
    let snr = ratio(THRESHOLDS[usize::from(mcs)] + rng.random_range(5.0..50.0));
    let weak = ratio(-rng.random_range(6.0..40.0));
    let weak_share = rng.random_range(0.02..0.6);
    Packet::new(rng, params, length, |rng, layout| {
        let tones = layout.tones();
        let indexes = 0..layout.points_per_symbol();
        let gain = |is_weak: bool| if is_weak { weak } else { 1.0 };
        let gains: Vec<f32> = match unevenness {
            Unevenness::WeakStream => indexes.map(|index| gain(index / tones == 1)).collect(),
            Unevenness::WeakBand => indexes
                .map(|index| gain(((index % tones) as f64) < weak_share * tones as f64))
                .collect(),
            Unevenness::ScatteredWeakTones => {
                indexes.map(|_| gain(rng.random_bool(weak_share))).collect()
            }
            Unevenness::Multipath => zero_forcing_gains(rng, tones),
        };
        gains.iter().map(|gain| gain * snr).collect()
    })
}

/// `--nocapture` prints the losses.
#[test]
fn uneven_links_lose_few_packets_that_the_true_scale_decodes() {
    use Unevenness::*;
    let mut true_scale = true_scale();
    let mut from_points = Receiver::default();
    let mut from_llrs = ppdu::Receiver::default();
    for unevenness in [WeakStream, WeakBand, ScatteredWeakTones, Multipath] {
        let rng = &mut seeded(unevenness as u64);
        let (mut decodable, mut lost_points, mut lost_llrs) = (0, 0, 0);
        for _ in 0..1000 {
            let packet = uneven_packet(rng, unevenness);
            let factor = ratio(rng.random_range(-80.0..40.0));
            if packet.receive(&mut true_scale, Some(&packet.snrs)).is_some() {
                decodable += 1;
                lost_points += usize::from(
                    packet.receive(&mut from_points, Some(&packet.weights(factor))).is_none(),
                );
                lost_llrs += usize::from(!packet.arrives_as_llrs(&mut from_llrs, factor));
            }
        }
        println!(
            "{unevenness:?}: of {decodable}, {lost_points} lost from points and {lost_llrs} from LLRs"
        );
        assert!(decodable > 800 && 100 * lost_points <= decodable && 50 * lost_llrs <= decodable);
    }
}

#[test]
fn making_a_part_of_the_link_better_loses_no_packet() {
    let rng = &mut seeded(10);
    let two_streams = params(Format::He, 3, 80).with_streams(2);
    for (params, weak_points, weak_db) in
        [(two_streams, 980, 9.0), (params(Format::He, 4, 80), 245, 13.0)]
    {
        for better_by in (0..=60).step_by(3) {
            let db = |index| weak_db + if index < weak_points { 0.0 } else { better_by as f32 };
            let packet = Packet::new(rng, params, 1500, |_, layout| {
                (0..layout.points_per_symbol()).map(|index| ratio(db(index))).collect()
            });
            let weights = packet.weights(0.01);
            assert!(
                packet.receive(&mut Receiver::default(), Some(&weights)).is_some(),
                "{better_by}"
            );
            assert!(
                packet.receive(&mut Receiver::new(SumProduct::new(20)), Some(&weights)).is_some(),
                "{better_by}"
            );
            assert!(packet.arrives_as_llrs(&mut ppdu::Receiver::default(), 0.01), "{better_by}");
        }
    }
}

/// A transmitter's own error keeps the strong stream at 30 dB, though it weighs as if at 60.
#[test]
fn an_error_floor_on_the_strong_stream_does_not_hide_the_weak_one() {
    let rng = &mut seeded(11);
    for mcs in [0, 3, 5] {
        let snrs = [[ratio(30.0); 234], [ratio(22.0); 234]].concat();
        let packet =
            Packet::new(rng, params(Format::He, mcs, 20).with_streams(2), 500, |_, _| snrs);
        let weights = [[ratio(60.0); 234], [ratio(22.0); 234]].concat();
        assert!(packet.receive(&mut Receiver::default(), Some(&weights)).is_some(), "{mcs}");
    }
}

#[test]
fn an_interferer_that_no_weight_tells_of_costs_no_packet() {
    let rng = &mut seeded(20);
    let snrs: Vec<f32> =
        (0..234).map(|tone| ratio(if tone % 40 == 7 { -10.0 } else { 15.0 })).collect();
    for _ in 0..100 {
        for has_dcm in [false, true] {
            let params = params(Format::He, 1, 20).with_dcm(has_dcm);
            let packet = Packet::new(rng, params, 400, |_, _| snrs.clone());
            assert!(packet.receive(&mut Receiver::default(), None).is_some(), "{has_dcm}");
        }
    }
}

/// A codeword spans several symbols here, so its LLRs are made at several scales.
#[test]
fn weights_may_leap_from_symbol_to_symbol() {
    let rng = &mut seeded(12);
    // Each symbol's decibels above the threshold, which repeat.
    let patterns: [&[f32]; 4] = [
        &[-35.0, 8.0, 8.0, 8.0, 8.0, 8.0],
        &[45.0, 4.0],
        &[4.0, 45.0],
        &[50.0, 40.0, 25.0, 10.0, 4.0],
    ];
    for (pattern, mcs) in
        patterns.into_iter().flat_map(|pattern| [0, 1, 3, 5].map(|mcs| (pattern, mcs)))
    {
        let snrs =
            pattern.iter().flat_map(|db| [ratio(THRESHOLDS[usize::from(mcs)] + db); 52]).collect();
        let packet = Packet::new(rng, params(Format::Vht, mcs, 20), 600, |_, _| snrs);
        let weights: Vec<f32> =
            packet.weights(1e-3).into_iter().cycle().take(packet.points.len()).collect();
        // A faded symbol is a burst of erasures, which a high rate may not survive at any scale.
        if packet
            .receive(&mut true_scale(), Some(&packet.snrs.repeat(99)[..weights.len()]))
            .is_none()
        {
            assert!(pattern[0] < 0.0 && mcs == 5, "{pattern:?} {mcs}");
            continue;
        }
        assert!(
            packet.receive(&mut Receiver::default(), Some(&weights)).is_some(),
            "{pattern:?} {mcs}"
        );
        assert!(
            packet.receive(&mut Receiver::new(SumProduct::new(20)), Some(&weights)).is_some(),
            "{pattern:?} {mcs}"
        );
    }
}

#[test]
fn a_narrow_weak_band_is_found_among_many_streams() {
    let rng = &mut seeded(21);
    for first in (0..800).step_by(40) {
        let snr_of = |index: usize| {
            ratio(if (first..first + 150).contains(&(index % 980)) { 22.0 } else { 55.0 })
        };
        let snrs = (0..8 * 980).map(snr_of).collect();
        let packet = Packet::new(rng, params(Format::He, 7, 80).with_streams(8), 5000, |_, _| snrs);
        assert!(
            packet.receive(&mut Receiver::default(), Some(&packet.weights(1e-4))).is_some(),
            "{first}"
        );
    }
}

#[test]
fn tiny_packets_of_dense_qam_have_no_error_floor() {
    let rng = &mut seeded(13);
    let params = ModeParams::new(Format::Eht, 12, "52".parse().unwrap());
    let (mut from_points, mut from_llrs) = (Receiver::default(), ppdu::Receiver::default());
    for db in (32..48).cycle().take(2000) {
        let packet = Packet::flat(rng, params, 10, db as f32);
        assert!(packet.receive(&mut from_points, None).is_some(), "{db}");
        assert!(packet.arrives_as_llrs(&mut from_llrs, 1.0), "{db}");
    }
}

#[test]
fn sum_product_needs_no_noise_variance() {
    let rng = &mut seeded(14);
    let mut receiver = Receiver::new(SumProduct::new(20));
    for (mcs, threshold) in (0..).zip(THRESHOLDS) {
        for above in [1.0, 2.5, 20.0] {
            let packet = Packet::flat(rng, params(Format::Eht, mcs, 20), 400, threshold + above);
            assert!(packet.receive(&mut receiver, None).is_some(), "{mcs} {above}");
        }
    }
}

#[test]
fn the_report_has_the_signal_to_noise_ratio() {
    let rng = &mut seeded(15);
    for (mcs, threshold) in (0..).zip(THRESHOLDS) {
        for db in [threshold + 7.0, threshold + 20.0] {
            let flat = Packet::flat(rng, params(Format::Eht, mcs, 20), 1500, db);
            let report = flat.receive(&mut Receiver::default(), None).unwrap();
            assert!((report.snr_db().unwrap() - db).abs() < 0.6, "{mcs} {db} {report:?}");
            assert_eq!(report.gain(), Some(1.0));

            // The mean of 1 and 0.1 is 2.6 dB below 1.
            let snrs = [[ratio(db + 5.0); 490], [ratio(db - 5.0); 490]].concat();
            let uneven = Packet::new(rng, params(Format::Eht, mcs, 80), 3000, |_, _| snrs);
            let report =
                uneven.receive(&mut Receiver::default(), Some(&uneven.weights(7e-5))).unwrap();
            assert!((report.snr_db().unwrap() - (db + 2.4)).abs() < 0.8, "{mcs} {db} {report:?}");
        }
    }
    let at_threshold = Packet::flat(rng, params(Format::He, 10, 80), 400, 25.5);
    assert_eq!(at_threshold.receive(&mut Receiver::default(), None).unwrap().snr_db(), None);
}

fn assert_gain_is_found(rng: &mut Rng, mcs: u8, mhz: u16, gain: f32, tolerance: f32) {
    // Here the noise's deviation is about a third of the way from a level to its boundary.
    let db = [7.0, 10.0, 10.0, 17.0, 17.0, 23.5, 23.5, 23.5, 29.5, 29.5, 35.5, 35.5, 41.5, 41.5]
        [usize::from(mcs)];
    let mut packet = Packet::flat(rng, params(Format::Eht, mcs, mhz), 1000, db);
    for axis in packet.points.as_flattened_mut() {
        *axis *= gain;
    }
    let report = packet.receive(&mut Receiver::default(), None);
    let found = report.unwrap_or_else(|| panic!("MCS {mcs} at {gain}")).gain().unwrap();
    assert!((found / gain - 1.0).abs() < tolerance, "MCS {mcs}: {found} for {gain}");
}

#[test]
fn a_gain_that_is_off_is_corrected() {
    let rng = &mut seeded(16);
    for (mcs, mhz) in (7..14).flat_map(|mcs| [(mcs, 20), (mcs, 80)]) {
        // What is left may move the outermost level by less than half the way to its boundary.
        let tolerance = 0.4 / [7.0, 15.0, 15.0, 31.0, 31.0, 63.0, 63.0][usize::from(mcs) - 7];
        for gain in [0.9, 0.92, 0.95, 1.06, 1.08, 1.1] {
            assert_gain_is_found(rng, mcs, mhz, gain, tolerance);
        }
    }
}

#[test]
fn bpsk_and_qpsk_may_have_any_amplitude() {
    let rng = &mut seeded(17);
    for mcs in 0..3 {
        for gain in [1e-6, 0.01, 0.3, 3.0, 500.0] {
            assert_gain_is_found(rng, mcs, 20, gain, 0.25);
        }
    }
}

/// How many of 20 packets arrive, after `change` to points and weights.
fn arrivals(params: ModeParams, db: f32, change: impl Fn(usize, &mut Point, &mut f32)) -> usize {
    let rng = &mut seeded(22);
    let arrives = |_: &usize| {
        let mut packet = Packet::flat(rng, params, 400, db);
        let mut weights = vec![1.0; packet.points.len()];
        for (index, (point, weight)) in packet.points.iter_mut().zip(&mut weights).enumerate() {
            change(index, point, weight);
        }
        packet.receive(&mut Receiver::default(), Some(&weights)).is_some()
    };
    (0..20).filter(arrives).count()
}

#[test]
fn no_one_symbol_or_band_decides_the_amplitude_of_qpsk() {
    let narrow = params(Format::Ht, 1, 20);
    let times = |point: &mut Point, gain: f32| *point = point.map(|axis| axis * gain);
    for gain in [0.01, 0.6, 100.0] {
        for later_weight in [0.8, 1.0] {
            let change = |index, point: &mut Point, weight: &mut f32| {
                times(point, gain);
                *weight = if index / 52 == 3 {
                    0.0
                } else if index < 52 {
                    1.0
                } else {
                    later_weight
                };
            };
            assert_eq!(arrivals(narrow, 3.5, change), 20, "{gain} {later_weight}");
        }
    }
    for (odd_symbol, gain) in [(0, 30.0), (0, 0.01), (5, 30.0)] {
        let change = |index, point: &mut Point, _: &mut f32| {
            times(point, if index / 52 == odd_symbol { gain } else { 1.0 })
        };
        assert_eq!(arrivals(narrow, 3.5, change), 20, "{odd_symbol} {gain}");
    }
    let notch = |index, point: &mut Point, _: &mut f32| {
        times(point, if index % 980 < 32 { 0.05 } else { 1.0 })
    };
    assert_eq!(arrivals(params(Format::He, 1, 80), 3.0, notch), 20);
}

#[test]
fn one_stronger_symbol_costs_no_packet() {
    let rng = &mut seeded(23);
    for better_by in (3..=15).cycle().take(60) {
        let db = |symbol| 7.7 + if symbol == 10 { better_by as f32 } else { 0.0 };
        let snrs = (0..99).flat_map(|symbol| [ratio(db(symbol)); 52]).collect();
        let packet = Packet::new(rng, params(Format::Ht, 3, 20), 400, |_, _| snrs);
        let weights = &packet.weights(1.0)[..packet.points.len()];
        assert!(packet.receive(&mut Receiver::default(), Some(weights)).is_some(), "{better_by}");
    }
}

#[test]
fn every_back_end_gives_the_same_result() {
    let rng = &mut seeded(18);
    for _ in 0..40 {
        let packet = uneven_packet(rng, Unevenness::Multipath);
        // Much more noise, so that the outcomes depend on every LLR.
        let snr = ratio(packet.plan.mode().bits_per_point().max().unwrap() as f32 * 2.6);
        let points: Vec<Point> =
            packet.points.iter().map(|&point| with_noise(rng, point, snr)).collect();
        let results = Backend::available().map(|backend| {
            let mut receiver = Receiver::new(decoder(Config::default().with_backend(backend)));
            let mut psdu = vec![0; packet.psdu.len()];
            let mut outcomes = vec![Outcome::default(); packet.plan.n_cw()];
            let report = receiver.receive(
                &packet.plan,
                &points,
                Some(&packet.snrs),
                &mut psdu,
                &mut outcomes,
            );
            (report.unwrap(), psdu, outcomes)
        });
        let results: Vec<_> = results.collect();
        assert!(results.iter().all(|result| *result == results[0]), "{:?}", packet.plan);
    }
}

/// A retry asks for a codeword's LLRs again, wherever the pushes cut it.
#[test]
fn retries_do_not_depend_on_how_llrs_are_pushed() {
    let rng = &mut seeded(19);
    let mut receiver = ppdu::Receiver::default();
    let mut retried = 0;
    for length in (200..3000).step_by(67) {
        let snrs = [[ratio(40.0); 234], [ratio(10.0); 234]].concat();
        let packet =
            Packet::new(rng, params(Format::He, 3, 20).with_streams(2), length, |_, _| snrs);
        let llrs = packet.llrs(1.0);
        let [whole, cut, finely_cut] = [llrs.len(), 5003, 700].map(|piece| {
            let mut codewords = Vec::new();
            receiver.start(&packet.plan);
            for llrs in llrs.chunks(piece) {
                receiver
                    .push(llrs, |word| codewords.push((word.outcome, word.octets.to_vec())))
                    .unwrap();
            }
            assert!(receiver.finish().unwrap().is_success());
            codewords
        });
        assert!(whole == cut && whole == finely_cut, "{length}");
        retried += whole.iter().filter(|(outcome, _)| outcome.iterations > 20).count();
    }
    assert!(retried > 100, "{retried}");
}

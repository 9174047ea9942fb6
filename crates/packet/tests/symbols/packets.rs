//! Whole packets: padding, streaming, erasures and errors.

use crate::support::{
    BitBuffer, Rng, all_cases, exponential, params, points_of, random_octets, seeded, with_noise,
};
use rand::RngExt;
use wifi_ldpc_decoder::{Backend, Config, Decoder, Outcome, SumProduct};
use wifi_ldpc_packet::ppdu::{self, Format, Mode, Plan, PpduError};
use wifi_ldpc_packet::symbols::{
    Layout, Point, Points, Receiver, SymbolError, Transmitter, transmit,
};
use wifi_ldpc_tables::Rate;

fn plan(format: Format, mcs: u8, mhz: u16, length: usize) -> Plan {
    Plan::new(Mode::new(params(format, mcs, mhz)).unwrap(), length).unwrap()
}

/// Some of every kind of mode, with and without STBC, at random lengths.
fn sampled_plans() -> Vec<Plan> {
    let mut rng = seeded(3);
    let mut plans = Vec::new();
    for case in all_cases() {
        let is_rare = case.mode.has_dcm() || case.params.format == Format::Ht;
        if is_rare || rng.random_range(0..12) == 0 {
            let with_stbc = Mode::new(case.params.with_stbc(true)).ok();
            for mode in [case.mode].into_iter().chain(with_stbc) {
                let longest = [3, 200, 1500, mode.n_dbps() / 3][rng.random_range(0..4)];
                plans.push(Plan::new(mode, rng.random_range(1..=longest)).unwrap());
            }
        }
    }
    plans
}

#[test]
fn a_packets_symbols_are_its_coded_bits_padded_and_mapped() {
    let mut rng = seeded(4);
    for plan in sampled_plans() {
        let psdu = random_octets(&mut rng, plan.length());
        let mut coded = BitBuffer::repeat(false, plan.n_avbits());
        ppdu::transmit(&plan, 93, &psdu, &mut coded).unwrap();
        let whole = points_of(&plan, &psdu);

        let mut transmitter = Transmitter::from_coded(&plan, &coded).unwrap();
        let layout = transmitter.layout();
        let mut bits = BitBuffer::repeat(false, layout.bits_per_symbol());
        let mut points = vec![[0.0; 2]; layout.points_per_symbol()];
        let mut position = 0;
        for (count, expected) in plan.symbols().zip(whole.chunks(points.len())) {
            transmitter.next_symbol_bits(&mut bits).unwrap();
            assert!(bits[..count] == coded[position..position + count], "{plan:?}");
            position += count;
            layout.map(&bits, &mut points).unwrap();
            assert!(points == expected, "{plan:?}");
        }
        assert_eq!(transmitter.symbols_left(), 0);
    }
}

#[test]
fn each_symbol_delivers_the_codewords_that_its_llrs_would() {
    let mut rng = seeded(5);
    let mut receiver = Receiver::default();
    let mut of_llrs = ppdu::Receiver::default();
    for plan in sampled_plans() {
        let psdu = random_octets(&mut rng, plan.length());
        let layout = Layout::new(&plan.mode()).unwrap();
        let snr = 4.0 * (1 << plan.mode().bits_per_point().max().unwrap()) as f32;
        let mut llrs = vec![0.0; layout.bits_per_symbol()];
        let mut received = vec![0; psdu.len()];
        receiver.start(&plan).unwrap();
        of_llrs.start(&plan);
        let sent = points_of(&plan, &psdu);
        for (symbol, count) in sent.chunks(layout.points_per_symbol()).zip(plan.symbols()) {
            let points: Vec<Point> = symbol.iter().map(|&p| with_noise(&mut rng, p, snr)).collect();
            let mut ours = Vec::new();
            let mut expected = Vec::new();
            receiver
                .push(&points[..], None, |codeword| {
                    codeword.copy_to(&mut received);
                    ours.push(codeword.index);
                })
                .unwrap();
            layout.demap(&points[..], None, &mut llrs).unwrap();
            of_llrs.push(&llrs[..count], |word| expected.push(word.index)).unwrap();
            assert_eq!(ours, expected, "{plan:?}");
        }
        assert!(receiver.finish().unwrap().is_success() && received == psdu, "{plan:?}");
    }
}

#[test]
fn a_whole_packet_decodes_as_its_symbols_do_one_by_one() {
    let mut rng = seeded(6);
    let mut receiver = Receiver::default();
    let (mut long_packets, mut failures) = (0, 0);
    let long = [0, 4, 7].map(|mcs| plan(Format::Ht, mcs, 20, 3000));
    for plan in sampled_plans().into_iter().chain(long) {
        let sent = points_of(&plan, &random_octets(&mut rng, plan.length()));
        let snr = 0.7 * (1 << plan.mode().bits_per_point().max().unwrap()) as f32;
        let points: Vec<Point> = sent.iter().map(|&p| with_noise(&mut rng, p, snr)).collect();
        let mut whole = vec![0; plan.length()];
        let mut outcomes = vec![Outcome::default(); plan.n_cw()];
        let report = receiver.receive(&plan, &points[..], None, &mut whole, &mut outcomes).unwrap();

        let mut streamed = vec![0; plan.length()];
        receiver.start(&plan).unwrap();
        for symbol in points.chunks(points.len() / plan.n_sym()) {
            let deliver = |codeword: ppdu::DecodedCodeword<'_>| {
                codeword.copy_to(&mut streamed);
                assert_eq!(codeword.outcome, outcomes[codeword.index], "{plan:?}");
            };
            receiver.push(symbol, None, deliver).unwrap();
        }
        assert!(receiver.finish().unwrap() == report && streamed == whole, "{plan:?}");
        long_packets += usize::from(plan.n_cw() > 8);
        failures += report.failed_codewords;
    }
    assert!(long_packets > 20 && failures > 20);
}

/// Whether a packet comes through with this mean signal-to-noise ratio on tones of these gains.
fn arrives(receiver: &mut Receiver, rng: &mut Rng, plan: &Plan, snr: f32, gains: &[f32]) -> bool {
    let sent = random_octets(rng, plan.length());
    let mut points = points_of(plan, &sent);
    for (point, gain) in points.iter_mut().zip(gains.iter().cycle()) {
        *point = with_noise(rng, *point, snr * gain);
    }
    let mut psdu = vec![0; sent.len()];
    let report = receiver.receive(plan, &points[..], Some(gains), &mut psdu, &mut []);
    report.unwrap().is_success() && psdu == sent
}

#[test]
fn every_shape_of_symbol_gives_its_bits_with_no_decoding() {
    let mut rng = seeded(8);
    let mut seen = Vec::new();
    for case in all_cases() {
        let layout = Layout::new(&case.mode).unwrap();
        if layout.streams() > 2 || seen.contains(&layout) {
            continue;
        }
        seen.push(layout);
        let plan = Plan::new(case.mode, case.mode.n_dbps().div_ceil(3)).unwrap();
        let sent = random_octets(&mut rng, plan.length());
        let points = points_of(&plan, &sent);
        let weights: Vec<f32> =
            (0..layout.points_per_symbol()).map(|_| rng.random_range(1.0..2.0)).collect();
        for backend in Backend::available() {
            let config = Config::default().with_backend(backend).with_max_iterations(0);
            let mut receiver = Receiver::new(Decoder::with_config(plan.code(), config).unwrap());
            let mut psdu = vec![0; sent.len()];
            let _ =
                receiver.receive(&plan, &points[..], Some(&weights), &mut psdu, &mut []).unwrap();
            assert!(psdu == sent, "{backend} {plan:?}");
        }
    }
    assert!(seen.len() > 200, "{}", seen.len());
}

#[test]
fn clean_short_packets_succeed() {
    let mut rng = seeded(7);
    let mut receiver = Receiver::default();
    for case in all_cases() {
        // Larger symbols pad a short packet until it is like any other. HT has no such padding.
        if case.params.format != Format::Ht && case.mode.n_cbps() > 1300 {
            continue;
        }
        let gains = vec![1.0; Layout::new(&case.mode).unwrap().points_per_symbol()];
        for length in 1..=40 {
            let plan = Plan::new(case.mode, length).unwrap();
            assert!(arrives(&mut receiver, &mut rng, &plan, f32::INFINITY, &gains), "{plan:?}");
        }
    }
}

#[test]
fn short_packets_have_no_error_floor_on_a_good_link() {
    let mut rng = seeded(8);
    let mut receiver = Receiver::default();
    for mcs in 3..=7 {
        for length in (1..=8).cycle().take(400) {
            let plan = plan(Format::Ht, mcs, 20, length);
            let faded = [(); 52].map(|()| exponential(&mut rng));
            for gains in [[1.0; 52], faded] {
                assert!(arrives(&mut receiver, &mut rng, &plan, 1000.0, &gains), "{plan:?}");
            }
        }
    }
}

#[test]
fn the_filler_is_spread_over_the_constellation() {
    let plan = plan(Format::He, 7, 80, 10);
    assert!(plan.n_sym() == 1 && plan.padding_factor() < 3);
    let points = points_of(&plan, &[0; 10]);
    let power = points.iter().map(|[i, q]| i * i + q * q).sum::<f32>() / 980.0;
    let most_alike = points.iter().map(|a| points.iter().filter(|&b| a == b).count()).max();
    assert!((power - 1.0).abs() < 0.1 && most_alike < Some(40), "{power} {most_alike:?}");
}

#[test]
fn an_ht_tie_is_received_in_either_layout() {
    let strict = plan(Format::Ht, 7, 20, 610);
    assert!(strict.is_tie());
    for sent in [strict, strict.with_extra(true)] {
        let mut psdu = [0; 610];
        let points = points_of(&sent, &[7; 610]);
        let report = Receiver::default().receive(&strict, &points[..], None, &mut psdu, &mut []);
        assert!(report.unwrap().is_success() && psdu == [7; 610]);
    }
}

#[test]
fn a_weight_of_zero_erases_any_point() {
    let with_dcm = Mode::new(params(Format::He, 3, 20).with_dcm(true)).unwrap();
    let with_dcm = Plan::new(with_dcm, 900).unwrap();
    for plan in [plan(Format::He, 5, 20, 900), plan(Format::He, 8, 20, 900), with_dcm] {
        let sent = random_octets(&mut seeded(6), 900);
        for (rubbish, zero) in
            [(-3.0, 0.0), (-3.0, -0.0), (1e30, 0.0), (f32::INFINITY, -0.0), (f32::NAN, 0.0)]
        {
            let mut points = points_of(&plan, &sent);
            let mut weights = [1e-9; 234];
            weights[100..140].fill(zero);
            for symbol in points.chunks_mut(234) {
                symbol[100..140].fill([rubbish, -rubbish]);
            }
            let mut psdu = [0; 900];
            let mut receiver = Receiver::default();
            let report = receiver.receive(&plan, &points[..], Some(&weights), &mut psdu, &mut []);
            assert!(report.unwrap().is_success() && psdu[..] == sent, "{rubbish} {zero}");
        }
    }
}

#[test]
fn no_point_or_weight_makes_a_certain_bit() {
    for case in all_cases().iter().filter(|case| case.mode.n_cbps() < 500) {
        let layout = Layout::new(&case.mode).unwrap();
        let mut llrs = vec![0.0; layout.bits_per_symbol()];
        for (size, weight) in [(1024.0, 1e30), (f32::INFINITY, f32::INFINITY), (f32::MAX, 1.0)] {
            let points = vec![[size, -size]; layout.points_per_symbol()];
            layout.demap(&points[..], Some(&vec![weight; points.len()]), &mut llrs).unwrap();
            assert!(llrs.iter().all(|llr| llr.is_finite()), "{case:?}");
        }
    }
}

#[test]
fn no_point_or_weight_upsets_the_estimate_of_the_scale() {
    const MAGNITUDES: [f32; 9] =
        [0.0, 1e-44, 1e-37, 1e-9, 1.0, 30.0, 1e12, f32::MAX, f32::INFINITY];
    let rng = &mut seeded(9);
    let mut min_sum = Receiver::default();
    let mut sum_product = Receiver::new(SumProduct::new(1));
    let plans = sampled_plans().into_iter().filter(|plan| plan.n_avbits() < 6000);
    for plan in plans.flat_map(|plan| [plan; 3]) {
        let mut points = points_of(&plan, &vec![0; plan.length()]);
        let mut weights = vec![0.0; points.len()];
        // Two magnitudes of each, in stretches of any length.
        let [gains, levels] =
            [(); 2].map(|()| [(); 2].map(|()| MAGNITUDES[rng.random_range(0..9)]));
        let stretch = rng.random_range(1..points.len());
        for (index, (point, weight)) in points.iter_mut().zip(&mut weights).enumerate() {
            *point = point.map(|axis| (axis + 0.01) * gains[index / stretch % 2]);
            *weight = levels[index / stretch % 2];
        }
        let psdu = &mut vec![0; plan.length()];
        let from_min_sum = min_sum.receive(&plan, &points, Some(&weights), psdu, &mut []);
        let from_sum_product = sum_product.receive(&plan, &points, Some(&weights), psdu, &mut []);
        for report in [from_min_sum, from_sum_product] {
            assert!(report.unwrap().gain().unwrap().is_normal(), "{gains:?} {levels:?}");
        }
    }
}

#[test]
fn all_weights_zero_is_a_failure() {
    let plan = plan(Format::Vht, 4, 20, 300);
    let points = points_of(&plan, &[1; 300]);
    let mut outcomes = vec![Outcome::default(); plan.n_cw()];
    let mut receiver = Receiver::default();
    let report =
        receiver.receive(&plan, &points[..], Some(&[0.0; 52]), &mut [0; 300], &mut outcomes);
    assert_eq!(report.unwrap().failed_codewords, plan.n_cw());
}

#[test]
fn a_whole_packet_with_a_bad_symbol_is_dropped() {
    let plan = plan(Format::He, 7, 20, 3000);
    let good = points_of(&plan, &[9; 3000]);
    let mut receiver = Receiver::default();
    let mut psdu = [0; 3000];
    for symbol in 0..plan.n_sym() {
        let mut spoilt = good.clone();
        spoilt[symbol * 234][0] = f32::NAN;
        let refusal = receiver.receive(&plan, &spoilt[..], None, &mut psdu, &mut []);
        assert_eq!(refusal, Err(SymbolError::NotANumber { symbol, stream: 0, tone: 0 }));
        assert_eq!(receiver.push(&good[..234], None, |_| ()), Err(PpduError::NotStarted.into()));
    }
    let report = receiver.receive(&plan, &good[..], None, &mut psdu, &mut []).unwrap();
    assert!(report.is_success() && psdu == [9; 3000]);
}

#[test]
fn bad_symbols_are_named_and_change_nothing() {
    let plan = Plan::new(Mode::ht(9, 20, false).unwrap(), 20).unwrap();
    let points = points_of(&plan, &[9; 20]);
    let (first, second) = points.split_at(104);
    let mut psdu = [0; 20];
    let mut receiver = Receiver::default();
    assert_eq!(receiver.push(first, None, |_| ()), Err(PpduError::NotStarted.into()));
    receiver.start(&plan).unwrap();
    receiver.push(first, None, |codeword| codeword.copy_to(&mut psdu)).unwrap();
    assert_eq!(receiver.finish(), Err(SymbolError::SymbolCount { expected: 2, actual: 1 }));

    let mut refusal = |points: Points<'_>, weights: Option<&[f32]>| {
        receiver.push(points, weights, |_| ()).unwrap_err().to_string()
    };
    let mut spoilt = second.to_vec();
    spoilt[52 + 7][1] = f32::NAN;
    assert_eq!(refusal(spoilt[..].into(), None), "the point of symbol 1, stream 1, tone 7 is NaN");
    for wrong in [f32::NAN, -1.0] {
        let mut weights = [1.0; 104];
        weights[51] = wrong;
        assert_eq!(
            refusal(second.into(), Some(&weights)),
            "the weight of symbol 1, stream 0, tone 51 is NaN or negative"
        );
    }
    assert_eq!(
        refusal(second[..56].into(), None),
        "expected 104 points (symbols × streams × data tones is 1 × 2 × 52, with no pilots or \
         nulls), got 56"
    );
    assert_eq!(
        refusal(second.into(), Some(&[1.0; 52])),
        "expected 104 weights (streams × data tones is 2 × 52), got 52"
    );
    for scale in [0.0, -1.0, 1e-3, f32::NAN, f32::INFINITY] {
        let fixed = Points::Fixed { points: &[[1; 2]; 104], scale };
        assert_eq!(refusal(fixed, None), SymbolError::Scale.to_string());
    }

    receiver.push(second, None, |codeword| codeword.copy_to(&mut psdu)).unwrap();
    let too_many = SymbolError::SymbolCount { expected: 2, actual: 3 };
    assert_eq!(receiver.push(second, None, |_| ()), Err(too_many));
    assert!(receiver.finish().unwrap().is_success() && psdu == [9; 20]);
}

#[test]
fn wrong_buffers_and_raw_modes_are_refused() {
    let plan = plan(Format::Ht, 0, 20, 4);
    let mut points = points_of(&plan, &[0; 4]);
    let mut receiver = Receiver::default();
    let error = receiver.receive(&plan, &points[..], Some(&[1.0; 53]), &mut [0; 4], &mut []);
    assert_eq!(
        error.unwrap_err().to_string(),
        "expected 52 weights (streams × data tones is 1 × 52), or 156 (one for each point of 3 \
         symbols), got 53"
    );
    assert!(receiver.receive(&plan, &points[1..], None, &mut [0; 4], &mut []).is_err());
    assert!(receiver.receive(&plan, &points[..], None, &mut [0; 5], &mut []).is_err());
    assert!(transmit(&plan, 93, &[0; 4], &mut points[52..]).is_err());
    assert!(transmit(&plan, 0, &[0; 4], &mut points).is_err());

    let mut transmitter = Transmitter::new(&plan, 93, &[0; 4]).unwrap();
    let results = [(); 4].map(|()| transmitter.next_symbol(&mut points[..52]).is_ok());
    assert_eq!(results, [true, true, true, false]);
    assert!(Layout::new(&Mode::raw(Format::Ht, 52, Rate::R1_2, false).unwrap()).is_err());
}

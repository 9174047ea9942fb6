//! Modes, plans and the tone mapper. Outside vectors are in the conformance crate.

use crate::support::*;
use wifi_ldpc_packet::ppdu::*;
use wifi_ldpc_tables::Rate;

fn assert_invariants(plan: &Plan) {
    let (code, mode) = (plan.code(), plan.mode());
    assert_eq!(
        plan.n_cw() * code.n() + plan.n_rep(),
        plan.n_avbits() + plan.n_shrt() + plan.n_punc(),
        "{plan:?}"
    );
    assert!(plan.n_punc() == 0 || plan.n_rep() == 0, "{plan:?}");
    assert!(
        plan.n_sym().is_multiple_of(mode.m_stbc()) && plan.psdu_length() >= plan.length(),
        "{plan:?}"
    );
    assert!(plan.n_shrt().div_ceil(plan.n_cw()) + 11 <= code.k(), "{plan:?}");
    assert!(plan.n_punc().div_ceil(plan.n_cw()) < code.m(), "{plan:?}");
}

fn assert_shares_add_up(plan: &Plan) {
    let total = |part: fn(CodewordPlan) -> usize| plan.codewords().map(part).sum::<usize>();
    assert_eq!(total(|codeword| codeword.data), plan.n_pld());
    assert_eq!(total(|codeword| codeword.transmitted()), plan.n_avbits());
    assert_eq!(plan.symbols().sum::<usize>(), plan.n_avbits());
}

#[test]
fn every_ht_mode_and_length_holds_the_invariants_and_six_are_ties() {
    let modes = modes(Format::Ht);
    assert_eq!(modes.len(), 117);
    let mut ties = Vec::new();
    for mode in modes {
        for length in 1..=65_535 {
            let plan = Plan::new(mode, length).unwrap();
            assert_invariants(&plan);
            assert_eq!(plan.n_sym() * mode.n_cbps(), plan.n_avbits());
            if length % 251 == 1 {
                assert_shares_add_up(&plan);
            }
            if plan.is_tie() {
                assert!(!plan.extra());
                ties.push((length, mode.n_cbps(), mode.m_stbc()));
            }
        }
    }
    ties.sort();
    assert_eq!(
        ties,
        [
            (610, 312, 1),
            (1033, 312, 1),
            (1033, 312, 2),
            (1033, 624, 1),
            (1033, 624, 2),
            (1033, 1248, 1)
        ]
    );
}

#[test]
fn a_receiver_rebuilds_the_plan_from_the_signalled_fields() {
    for format in [Format::Vht, Format::He, Format::Eht] {
        for mode in modes(format) {
            for length in (1..40).chain((40..9000).step_by(173)).chain([format.max_length()]) {
                let natural = Plan::new(mode, length).unwrap();
                for sent in [natural, natural.with_extra(true)] {
                    assert_invariants(&sent);
                    let got = Plan::from_signalled(
                        mode,
                        sent.n_sym(),
                        sent.padding_factor(),
                        sent.extra(),
                    )
                    .unwrap();
                    assert_eq!(
                        (got.n_pld(), got.n_avbits(), got.code(), got.length()),
                        (sent.n_pld(), sent.n_avbits(), sent.code(), sent.psdu_length())
                    );
                }
                if length < 9000 {
                    assert_shares_add_up(&natural);
                }
            }
        }
    }
}

fn mode(format: Format, mcs: u8, width: &str) -> Mode {
    Mode::new(ModeParams::new(format, mcs, width.parse().unwrap())).unwrap()
}

#[test]
fn wide_modes_have_the_published_data_rates() {
    // Data bits in a symbol: 433.3 Mbit/s at 3.6 µs, then 600.4, 2882.4 and 4.3 to 36.0 at 13.6 µs.
    assert_eq!(mode(Format::Vht, 9, "80").n_dbps(), 1560);
    assert_eq!(mode(Format::He, 11, "80").n_dbps(), 8166);
    assert_eq!(mode(Format::Eht, 13, "320").n_dbps(), 39_200);
    assert_eq!(mode(Format::Eht, 15, "20").n_dbps(), 58);
    assert_eq!(mode(Format::Eht, 14, "320").n_dbps(), 490);
}

#[test]
fn users_share_the_longest_duration_and_any_extra_symbol() {
    for format in [Format::Vht, Format::He] {
        let plan = |mcs, length| Plan::new(mode(format, mcs, "20"), length).unwrap();
        let mut forced = 0;
        for (length, other_mcs) in (1..400).flat_map(|length| (3..8).map(move |mcs| (length, mcs)))
        {
            let mut users = [plan(1, length), plan(other_mcs, 1)];
            let alone = users[0];
            Plan::align_users(&mut users).unwrap();
            let signalled = users.map(|user| (user.n_sym(), user.padding_factor(), user.extra()));
            assert_eq!(signalled[0], signalled[1]);
            assert_eq!((users[0].n_pld(), users[1].length()), (alone.n_pld(), 1));
            assert!(users[0].extra() >= alone.extra());
            forced += usize::from(users[0].extra() != alone.extra());
        }
        assert!(forced > 0);
    }
    let mut mixed =
        [Format::Vht, Format::He].map(|format| Plan::new(mode(format, 0, "20"), 9).unwrap());
    assert!(Plan::align_users(&mut mixed).is_err());
}

#[test]
fn impossible_requests_say_what_was_expected() {
    let params = |format, mcs, width: &str| ModeParams::new(format, mcs, width.parse().unwrap());
    for (params, expected) in [
        (params(Format::Ht, 77, "20"), "0 to 76"),
        (params(Format::Ht, 32, "20"), "40 MHz only"),
        (params(Format::Ht, 0, "80"), "20 or 40"),
        (params(Format::Ht, 31, "20").with_stbc(true), "at most 3"),
        (params(Format::Vht, 9, "20"), "leaves out"),
        (params(Format::Vht, 6, "80").with_streams(3), "leaves out"),
        (params(Format::He, 2, "242").with_dcm(true), "MCS 0, 1, 3 or 4"),
        (params(Format::He, 0, "52+26"), "2x996 tones"),
        (params(Format::Eht, 14, "40"), "80, 160 or 320"),
    ] {
        assert!(Mode::new(params).unwrap_err().to_string().contains(expected), "{params:?}");
    }
    for length in [0, 65_536, usize::MAX] {
        assert!(
            Plan::new(mode(Format::Ht, 0, "20"), length)
                .unwrap_err()
                .to_string()
                .contains("1 to 65535")
        );
    }
    for n_cbps in [0, 53, usize::MAX - 1] {
        assert!(Mode::raw(Format::Ht, n_cbps, Rate::R1_2, false).is_err());
    }
    for (n_sym, factor, extra) in
        [(0, 4, false), (1, 1, true), (usize::MAX, 4, false), (5, 5, false)]
    {
        assert!(Plan::from_signalled(mode(Format::He, 0, "26"), n_sym, factor, extra).is_err());
    }
}

#[test]
fn the_tone_mapper_follows_its_formula() {
    let formula = |n: usize, distance: usize, first: usize| {
        (0..n).map(move |j| first + distance * (j % (n / distance)) + j * distance / n)
    };
    let mapper = |format, mcs, width| ToneMapper::new(&mode(format, mcs, width)).unwrap();
    assert!(mapper(Format::Ht, 0, "20").tones().eq(0..52));
    assert!(mapper(Format::Vht, 0, "20").tones().eq(formula(52, 4, 0)));
    assert!(
        mapper(Format::Vht, 0, "160").tones().eq(formula(234, 9, 0).chain(formula(234, 9, 234)))
    );
    assert!(
        mapper(Format::Eht, 15, "996").tones().eq(formula(490, 14, 0).chain(formula(490, 14, 490)))
    );
    let reordered = mapper(Format::Eht, 0, "996+484").with_partial_block_at(0);
    assert!(reordered.tones().eq(formula(468, 12, 0).chain(formula(980, 20, 468))));

    for (width, mcs) in WIDTHS.into_iter().flat_map(|width| [(width, 0), (width, 15)]) {
        let mapper = mapper(Format::Eht, mcs, width);
        let points: Vec<usize> = (1..=mapper.tone_count()).collect();
        let [mut tones, mut back] = [(); 2].map(|()| vec![0; points.len()]);
        mapper.map(&points, &mut tones).unwrap();
        mapper.unmap(&tones, &mut back).unwrap();
        assert_eq!(back, points);
        assert!(mapper.map(&points[1..], &mut tones).is_err());
    }
}

#[test]
fn each_format_has_a_constructor() {
    let sizes = |mode: Result<Mode, PpduError>| mode.map(|mode| (mode.format(), mode.n_dbps()));
    assert_eq!(sizes(Mode::vht(9, 80)), Ok((Format::Vht, 1560)));
    assert_eq!(sizes(Mode::he(7, 80)), Ok((Format::He, 4900)));
    assert_eq!(sizes(Mode::he(0, Width::Ru(26))), Ok((Format::He, 12)));
    assert_eq!(sizes(Mode::eht(13, 320)), Ok((Format::Eht, 39200)));
    assert!(Mode::vht(9, 20).is_err() && Mode::he(12, 20).is_err() && Mode::he(0, 242).is_err());
}

#[test]
fn changing_the_streams_keeps_the_rest_of_a_mode() {
    let dcm = ModeParams::new(Format::He, 3, Width::Mhz(40)).with_dcm(true);
    assert_eq!(Mode::new(dcm).unwrap().with_streams(2), Mode::new(dcm.with_streams(2)));
    assert!(Mode::new(dcm).unwrap().with_streams(3).is_err());

    let unit = ModeParams::new(Format::Eht, 7, "2x996+484".parse().unwrap());
    let lowest_partial = |params| Mode::new(params).unwrap().with_partial_block_at(0).unwrap();
    assert_eq!(lowest_partial(unit).with_streams(2), Ok(lowest_partial(unit.with_streams(2))));

    assert_eq!(Mode::eht(14, 80).unwrap().with_streams(1), Mode::eht(14, 80));
    assert!(Mode::ht(9, 20, false).unwrap().with_streams(1).is_err());
    assert!(Mode::raw(Format::Ht, 52, Rate::R1_2, false).unwrap().with_streams(1).is_err());
}

#[test]
fn a_duplicated_mode_differs_from_the_half_that_it_repeats() {
    for mhz in [80, 160, 320] {
        let (duplicated, half) = (Mode::eht(14, mhz).unwrap(), Mode::eht(15, mhz / 2).unwrap());
        assert_eq!(duplicated.n_cbps(), half.n_cbps());
        assert_ne!(duplicated, half);
        assert_ne!(duplicated.plan(100), half.plan(100));
    }
}

#[test]
fn only_mcs_15_on_two_units_has_a_caveat() {
    for (mcs, name) in (0..=15).flat_map(|mcs| WIDTHS.map(|name| (mcs, name))) {
        let Ok(mode) = Mode::eht(mcs, name.parse::<Width>().unwrap()) else { continue };
        let is_doubtful = mcs == 15 && ["2x996+484", "3x996+484"].contains(&name);
        assert_eq!(mode.caveat().is_some(), is_doubtful, "MCS {mcs} on {name}");
    }
}

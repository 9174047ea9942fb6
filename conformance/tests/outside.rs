//! Other implementations' answers. They are other people's files, so they are not in this
//! repository: these tests read them from ../shared, or from $WIFI_LDPC_SHARED.

mod shared;

use std::collections::HashMap;

use serde_json::Value;
use shared::options::Options;
use shared::{items, json, number, octets, outside, packed, spelled, table};
use wifi_ldpc::ppdu::{
    self, Format, InitialDuration, Mode, ModeParams, Plan, Receiver, Scrambler, Width,
};
use wifi_ldpc::{BitBuffer, Code, Decoder, Encoder};
use wifi_ldpc_conformance::PacketStages;
use wifi_ldpc_formats::matrix;
use wifi_ldpc_graph::{ParityCheck, SystematicEncoder};
use wifi_ldpc_spec::plan_fields;

/// Checks every figure of the plan that `row` has, of which there must be at least eight.
fn assert_plan(plan: &Plan, row: &Value) {
    let shared: Vec<_> =
        plan_fields(plan).into_iter().filter(|(name, _)| !row[name].is_null()).collect();
    assert!(
        shared.len() >= 8
            && shared
                .iter()
                .all(|(name, value)| number(&serde_json::json!(value)) == number(&row[name])),
        "{plan:?} {row}"
    );
}

fn raw_plan(row: &Value) -> Plan {
    let mode = Mode::raw(
        Format::Ht,
        number(&row["n_cbps"]),
        row["rate"].as_str().unwrap().parse().unwrap(),
        row["m_stbc"] == 2,
    );
    Plan::new(mode.unwrap(), number(&row["psdu_length"])).unwrap()
}

fn named(file: &Value, row: &Value) -> Value {
    let names = file["columns"].as_array().unwrap().iter().map(|name| name.as_str().unwrap());
    names.zip(row.as_array().unwrap().iter().cloned()).collect()
}

#[test]
fn base_matrices() {
    for &code in Code::ALL {
        let text =
            outside!("matrices/n{}_r{}.txt", code.n(), code.rate().to_string().replace('/', ""));
        assert_eq!(matrix::read(&text, Some(code.z())).unwrap(), ParityCheck::of(code).unwrap());
    }
}

#[test]
fn codewords() {
    for (name, count) in [("codewords", 84), ("codewords-committed", 64)] {
        for vector in items(&json(&outside!("vectors/{name}.json")), "vectors", count) {
            let code = Code::find(number(&vector["n"]), vector["rate"].as_str().unwrap()).unwrap();
            let (payload, expected) =
                (packed(&vector["payload"], code.k()), packed(&vector["codeword"], code.n()));
            let mut bits = BitBuffer::repeat(false, code.n());
            Encoder::new(code).encode(&payload, &mut bits).unwrap();
            assert_eq!(bits, expected, "{vector}");

            let mut llrs: Vec<f32> =
                expected.iter().map(|bit| if *bit { -4.0 } else { 4.0 }).collect();
            llrs.iter_mut().step_by(97).for_each(|llr| *llr *= -0.5);
            assert!(
                Decoder::new(code).decode(&llrs[..], &mut bits[..code.k()]).unwrap().converged
                    && bits[..code.k()] == payload
            );
        }
    }
}

#[test]
fn every_stage_of_the_standards_example() {
    let example = json(&outside!("vectors/ieee-example-1.json"));
    let bits = |key: &str| spelled(example[key].as_str().unwrap());
    let (plan, psdu) =
        (Plan::new(Mode::ht(4, 20, false).unwrap(), 100).unwrap(), octets(&example["psdu_hex"]));
    assert_plan(&plan, &example);
    let stages = PacketStages::new(&plan, 93, 0, &psdu).unwrap();
    assert_eq!(
        (stages.data, stages.scrambled, stages.coded),
        (bits("data_bits"), bits("scrambled_bits"), bits("coded_bits"))
    );
    assert_eq!(stages.codewords[0].codeword[..1458], bits("shortened_bits"));
    assert_eq!(stages.codewords[0].codeword, bits("codeword_bits"));
    assert!(
        ppdu::fcs_is_valid(&psdu)
            && wifi_ldpc_conformance::BUILTIN[2].1.contains(&hex::encode(&psdu))
    );
    let mut sequence = BitBuffer::repeat(false, 127);
    Scrambler::new(Format::Ht, 127).unwrap().apply(&mut sequence);
    assert_eq!(sequence, bits("scrambler_sequence_seed_127_bits"));
}

#[test]
fn ht_modes() {
    for row in items(&json(&outside!("vectors/ht-mcs.json")), "mcs", 77) {
        for mhz in [20, 40] {
            let params = ModeParams::new(Format::Ht, number(&row["mcs"]) as u8, Width::Mhz(mhz))
                .with_streams(number(&row["n_ss"]) as u8);
            let ours = Mode::new(params)
                .ok()
                .map(|mode| (mode.n_cbps(), mode.n_dbps(), mode.rate().to_string()));
            let [coded, data] = ["n_cbps", "n_dbps"].map(|name| &row[format!("{name}_{mhz}")]);
            assert_eq!(
                ours,
                (!coded.is_null()).then(|| (
                    number(coded),
                    number(data),
                    row["rate"].as_str().unwrap().into()
                )),
                "{row}"
            );
        }
    }
}

#[test]
fn ht_plans_and_ties() {
    let file = json(&outside!("vectors/ht-params.json"));
    items(&file, "rows", 4384)
        .iter()
        .map(|row| named(&file, row))
        .for_each(|row| assert_plan(&raw_plan(&row), &row));
    let file = json(&outside!("vectors/ht-params-disputed.json"));
    for case in items(&file, "cases", 6) {
        let plan = raw_plan(&named(&file, &case["exact"]));
        assert!(plan.is_tie());
        assert_plan(&plan, &named(&file, &case["exact"]));
        assert_plan(&plan.with_extra(true), &named(&file, &case["all_three_peers"]));
    }
}

#[test]
fn ht_streams() {
    for case in items(&json(&outside!("vectors/ht-streams.json")), "cases", 45) {
        let (plan, psdu, seed) =
            (raw_plan(case), octets(&case["psdu"]), number(&case["scrambler_seed"]) as u16);
        assert_plan(&plan, case);
        for (index, layout) in plan.codewords().enumerate() {
            let expected = ["shortened_per_cw", "punctured_per_cw", "repeated_per_cw"]
                .map(|key| number(&case[key][index]));
            assert_eq!([layout.shortened, layout.punctured, layout.repeated], expected);
        }
        let (stages, coded) = (
            PacketStages::new(&plan, seed, 0, &psdu).unwrap(),
            packed(&case["coded"], plan.n_avbits()),
        );
        assert_eq!(
            (&stages.scrambled, &stages.coded),
            (&packed(&case["scrambled"], plan.n_pld()), &coded),
            "{}",
            case["tags"]
        );
        let mut received = vec![0; psdu.len()];
        let report = Receiver::default()
            .receive(&plan, coded.as_bitslice(), &mut received, &mut [])
            .unwrap();
        assert!(report.is_success() && report.scrambler_seed == Some(seed) && received == psdu);
    }
}

/// The plan of a row of the VHT or HE tables, where a missing column is 1, or 0 for DCM.
fn later_plan(format: Format, row: &HashMap<&str, &str>, n_pld: usize) -> Plan {
    let get = |name, default: u8| row.get(name).map_or(default, |value| value.parse().unwrap());
    let params = ModeParams::new(format, get("mcs", 0), Width::Mhz(20)).with_streams(get("nss", 1));
    let mode =
        Mode::new(params.with_stbc(get("group", 1) == 2).with_dcm(get("dcm", 0) == 1)).unwrap();
    Plan::new(mode, (n_pld - 16) / 8).unwrap()
}

#[test]
fn vht_and_he_plans() {
    for (format, name, count, words) in
        [(Format::Vht, "vht", 20_412, "codewords"), (Format::He, "he", 17_583, "words")]
    {
        for row in table(&outside!("vectors/{name}-ldpc-rate-index.tsv"), count) {
            let get = |name: &str| row.get(name).map(|value| value.parse::<usize>().unwrap());
            let sent = later_plan(format, &row, get("payload").unwrap());
            let signalled = Plan::from_signalled(
                sent.mode(),
                get("symbols").unwrap(),
                get("padding").unwrap_or(4) as u8,
                get("extra") == Some(1),
            );
            for plan in [sent, signalled.unwrap()] {
                let ours = [
                    plan.n_pld(),
                    plan.n_sym(),
                    plan.n_cw(),
                    plan.code().n(),
                    plan.n_shrt(),
                    plan.n_punc(),
                    plan.n_rep(),
                    plan.extra().into(),
                ];
                assert_eq!(
                    ours.map(Some),
                    ["payload", "symbols", words, "block", "short", "puncture", "repeat", "extra"]
                        .map(get),
                    "{row:?}"
                );
                assert_eq!(
                    plan.n_avbits(),
                    get("available").unwrap_or(plan.n_sym() * plan.mode().n_cbps())
                );
                assert_eq!(usize::from(plan.padding_factor()), get("padding").unwrap_or(4));
            }
        }
    }
}

#[test]
fn vht_and_he_streams() {
    for (format, name, count) in [(Format::Vht, "vht", 54), (Format::He, "he", 72)] {
        for row in table(&outside!("vectors/{name}-ldpc-rate-codewords.tsv"), count) {
            let payload = spelled(row["payload_bits"]);
            let mut plan = later_plan(format, &row, payload.len());
            if let Some(&extra) = row.get("extra") {
                plan = plan.with_extra(extra == "1");
                assert_eq!(
                    [plan.n_sym().to_string(), plan.padding_factor().to_string()],
                    [row["symbols"], row["padding"]]
                );
            }
            let mut coded = BitBuffer::repeat(false, plan.n_avbits());
            ppdu::encode_scrambled(&plan, &payload, &mut coded).unwrap();
            assert_eq!(coded, spelled(row["transmitted_bits"]), "{plan:?}");
        }
    }
}

#[test]
fn matrix_files() {
    for (name, n, m, rank) in [
        ("N648_R56.qc", 648, 108, 108),
        ("WIFI_540_648.alist", 648, 108, 108),
        ("N1944_R12.qc", 1944, 972, 972),
        ("Mackay_96.3.963.alist", 96, 48, 46),
        ("wimax_576_0.5.alist", 576, 288, 288),
        ("960.720.a.txt", 960, 240, 240),
        ("DEBUG_6_3.alist", 6, 3, 3),
        ("AR4JA_4096_8192.qc", 10_240, 6144, 6144),
    ] {
        let matrix = matrix::read(&outside!("files/{name}"), None).unwrap();
        assert_eq!(
            (matrix.n(), matrix.m(), SystematicEncoder::new(&matrix).unwrap().rank()),
            (n, m, rank),
            "{name}"
        );
        if let Some(code) = Code::ALL.iter().find(|code| (code.n(), code.m()) == (n, m)) {
            assert_eq!(matrix.rows(), ParityCheck::of(*code).unwrap().rows(), "{name}");
        }
    }
}

#[test]
fn realteks_plans_for_one_user_or_several() {
    let text = outside!("vectors/realtek-plans.tsv");
    for row in table(&text, 9385) {
        let (mut ldpc_users, mut bcc_durations) = (Vec::new(), Vec::new());
        for user in row["flags (users split by |)"].split('|').map(Options) {
            if user.has("--bcc") {
                let length = user.value("--length").unwrap();
                bcc_durations.push(InitialDuration::of_bcc_user(user.mode(), length, 1).unwrap());
            } else {
                ldpc_users.push(user.plan());
            }
        }
        let longest_bcc =
            bcc_durations.into_iter().max_by_key(|it| (it.symbols, it.padding_factor));
        match longest_bcc {
            Some(least) => Plan::align_users_to(&mut ldpc_users, least).unwrap(),
            None if ldpc_users.len() > 1 => Plan::align_users(&mut ldpc_users).unwrap(),
            None => {}
        }
        assert!(!ldpc_users.is_empty(), "{row:?}");
        let theirs: [usize; 3] =
            ["n_sym", "padding_factor", "extra"].map(|name| row[name].parse().unwrap());
        for plan in ldpc_users {
            let ours = [plan.n_sym(), plan.padding_factor().into(), plan.extra().into()];
            assert_eq!(ours, theirs, "{row:?}");
        }
    }
}

#[test]
fn he_multi_user_plans() {
    let text = outside!("vectors/he-mu-plans.tsv");
    let mut without_an_octet = 0;
    for row in table(&text, 13_696) {
        let field = |name: &str| row[name].parse::<usize>().unwrap();
        let params = ModeParams::new(Format::He, field("mcs") as u8, row["ru"].parse().unwrap())
            .with_streams(field("nss") as u8)
            .with_dcm(field("dcm") == 1)
            .with_stbc(field("group") == 2);
        let (mode, extra) = (Mode::new(params).unwrap(), field("extra") == 1);
        let signalled = Plan::from_signalled(mode, field("symbols"), field("padding") as u8, extra);
        if field("payload") < 16 + 8 {
            assert!(signalled.is_err(), "{row:?}");
            without_an_octet += 1;
            continue;
        }

        let mut users = [mode.plan(1).unwrap()];
        let least =
            InitialDuration { symbols: field("initial"), padding_factor: field("ainit") as u8 };
        Plan::align_users_to(&mut users, least).unwrap();
        assert_eq!(users[0].extra(), field("local_extra") == 1, "{row:?}");
        let names = [
            "symbols",
            "padding",
            "words",
            "block",
            "short",
            "puncture",
            "repeat",
            "payload",
            "available",
        ];
        for plan in [users[0].with_extra(extra), signalled.unwrap()] {
            let ours = [
                plan.n_sym(),
                plan.padding_factor().into(),
                plan.n_cw(),
                plan.code().n(),
                plan.n_shrt(),
                plan.n_punc(),
                plan.n_rep(),
                plan.n_pld(),
                plan.n_avbits(),
            ];
            assert_eq!(ours, names.map(field), "{row:?}");
        }
    }
    assert_eq!(without_an_octet, 26);
}

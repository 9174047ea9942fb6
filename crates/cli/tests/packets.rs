//! `ppdu plan`, `encode` and `decode`.

mod support;

use std::io::Write;
use std::path::{Path, PathBuf};

use support::*;

#[test]
fn the_standards_example() {
    let (shell, example) = (Shell::new(), vector("packet-ht-mcs4-ieee-example-1"));
    let (psdu, coded) = (text(&example, "psdu"), text(&example, "coded"));
    let plan = &shell.ok("ppdu plan --mcs 4 --bandwidth 20 --length 100 --json", "").json()[0];
    assert!(example["plan"].as_object().unwrap().iter().all(|(key, value)| plan[key] == *value));
    assert_eq!(
        &shell.ok("ppdu plan --n-cbps 208 --rate 3/4 --length 100 --json", "").json()[0],
        plan
    );
    let table = shell.ok("ppdu plan --mcs 4 --length 100", "").out;
    assert!(
        table
            .lines()
            .last()
            .unwrap()
            .split_whitespace()
            .eq(["1", "816", "642", "432", "54", "0", "1248"])
    );

    assert_eq!(
        shell
            .ok("ppdu encode --mcs 4 --bandwidth 20 --scrambler-seed 93 --to bits", psdu)
            .out
            .trim(),
        binary(coded)
    );
    assert_eq!(
        shell
            .ok("ppdu encode --mcs 4 --length 100 --scrambled", text(&example, "scrambled"))
            .out
            .trim(),
        coded
    );
    let trace = &shell.ok("ppdu encode --mcs 4 --trace", psdu).json()[0];
    assert_eq!(
        (&trace["scrambled"], &trace["codewords"][0]["codeword"]),
        (&example["scrambled"], &example["codewords"][0])
    );

    let received =
        &shell.ok("ppdu decode --mcs 4 --length 100 --from hex --fcs --json", coded).json()[0];
    assert!(
        received["psdu"] == psdu
            && received["scrambler_seed"] == 93
            && received["codewords"][0]["converged"] == true
    );
}

#[test]
fn packets_of_each_format_come_back_through_noise() {
    let shell = Shell::new();
    for (mode, rate, length) in [
        ("--mcs 0", "1/2", 1),
        ("--mcs 15 --bandwidth 40 --stbc", "5/6", 65_535),
        ("--format vht --mcs 9 --bandwidth 160 --streams 2", "5/6", 3000),
        ("--format he --mcs 1 --ru 106 --dcm", "1/2", 333),
        ("--format eht --mcs 12 --ru 996+484", "3/4", 5000),
    ] {
        let psdu = hex::encode(
            (0..length).map(|octet: usize| (octet * octet / 3) as u8).collect::<Vec<_>>(),
        );
        let noise = format!(
            "channel -r {rate} --from bits --to f32 --ebn0 {}",
            if length == 1 { 8 } else { 5 }
        );
        let line = format!(
            "ppdu encode {mode} --to bits | {noise} | ppdu decode {mode} --length {length} --from f32"
        );
        assert!(shell.ok(&line, &psdu).out.trim() == psdu, "{mode}");
    }
}

#[test]
fn a_receiver_takes_either_layout_of_a_tie_and_the_signalled_fields() {
    let (shell, psdu) = (Shell::new(), "c3".repeat(610));
    for extra in ["true", "false"] {
        assert_eq!(shell.ok(&format!("ppdu encode --mcs 7 --extra {extra} | ppdu decode --mcs 7 --length 610 --from hex"), &psdu).out.trim(), psdu);
    }
    let mode = "--format he --mcs 0 --ru 26";
    let plan = &shell.ok(&format!("ppdu plan {mode} --length 2 --json"), "").json()[0];
    let signalled = format!(
        "--symbols {} --padding-factor {} --extra {}",
        plan["n_sym"], plan["padding_factor"], plan["extra"]
    );
    assert_eq!(
        shell
            .ok(&format!("ppdu encode {mode} beef | ppdu decode {mode} {signalled} --from hex"), "")
            .out,
        "beef\n"
    );
}

#[test]
fn failures_and_bad_requests() {
    let shell = Shell::new();
    let coded = shell.ok("ppdu encode --mcs 0 0102030405", "").out;
    assert_eq!(shell.run("ppdu decode --mcs 0 --length 5 --from hex --fcs", coded).status, 1);
    assert_eq!(shell.run("ppdu decode --mcs 4 --length 100", "0\n".repeat(1248)).status, 1);
    for (line, cause) in [
        ("ppdu plan --mcs 77 --length 1", "0 to 76"),
        ("ppdu plan --mcs 0 --length 65536", "1 to 65535"),
        ("ppdu plan --mcs 0", "--length"),
        ("ppdu encode --mcs 0 --scrambler-seed 0 00", "1 to 127"),
        ("ppdu encode --mcs 0 --length 3 00", "expected 3 PSDU octets"),
        ("ppdu encode --mcs 0 abc", "whole bytes"),
        ("ppdu decode --mcs 4 --length 100 -1.5", "expected 1248 LLRs, got 1"),
    ] {
        shell.refuses(line, "", cause);
    }
}

/// A frame of `length` octets with its FCS, in hex.
fn frame(length: usize) -> String {
    let body = vec![0xa5; length - 4];
    hex::encode([&body[..], &wifi_ldpc::ppdu::fcs(&body)].concat())
}

#[test]
fn the_wrong_one_of_he_and_eht_is_named() {
    let shell = Shell::new();
    for (sent, read) in [("he", "eht"), ("eht", "he")] {
        let encode = format!("ppdu encode --format {sent} --mcs 5 --ampdu --to cf32");
        let decode = format!("ppdu decode --format {read} --mcs 5 --length 64 --from cf32 --json");
        let ran = shell.run(&decode, shell.ok(&encode, frame(60)).bytes);
        assert!(ran.status == 1 && ran.err.contains(&format!("try --format {sent}")), "{ran:?}");
        assert_eq!(
            ran.json()[0]["diagnosis"],
            serde_json::json!({"cause": sent, "confirmed": true})
        );

        // With no FCS to settle it, the PSDU may be right.
        let ran =
            shell.run(&decode, shell.ok(&encode.replace("--ampdu", ""), "a5".repeat(64)).bytes);
        assert!(ran.status == 0 && ran.err.contains(&format!("try --format {sent}")), "{ran:?}");
    }
}

#[test]
fn the_opposite_sign_is_named_whether_or_not_the_codewords_converge() {
    let shell = Shell::new();
    for (mode, length, converges) in [("--mcs 0", 370, true), ("--mcs 7", 1000, false)] {
        let bits = shell.ok(&format!("ppdu encode {mode} --to bits"), frame(length)).out;
        let llrs = bits.trim().replace('1', "2.5\n").replace('0', "-2.5\n");
        let decode = format!("ppdu decode {mode} --length {length}");
        let ran = shell.run(&decode, &llrs);
        assert!(ran.status == 1 && ran.err.contains("--llr-sign positive-is-one"), "{ran:?}");
        assert_eq!(ran.err.contains("SERVICE field is 0x4780"), converges, "{ran:?}");
        assert_eq!(shell.ok(&format!("{decode} --llr-sign positive-is-one --fcs"), llrs).err, "");
    }

    // The first codeword converges at some of these, and fails at others.
    for mcs in 0..8 {
        let mut points = shell.ok(&format!("ppdu encode --mcs {mcs} --to cf32"), frame(370)).bytes;
        for float in points.as_chunks_mut::<4>().0 {
            *float = (-f32::from_le_bytes(*float)).to_le_bytes();
        }
        let ran = shell.run(&format!("ppdu decode --mcs {mcs} --length 370 --from cf32"), points);
        assert!(ran.status == 1 && ran.err.contains("negate the points"), "{mcs}: {ran:?}");
    }
}

#[test]
fn json_has_the_snr_and_the_gain_of_points() {
    let shell = Shell::new();
    let mut points = shell.ok("ppdu encode --format he --mcs 11 --to cf32", frame(600)).bytes;
    for (index, float) in points.as_chunks_mut::<4>().0.iter_mut().enumerate() {
        // An error of 0.005 on each axis is an SNR of 43 dB.
        let error = if index % 4 < 2 { 0.005 } else { -0.005 };
        *float = (0.92 * (f32::from_le_bytes(*float) + error)).to_le_bytes();
    }
    let decode = "ppdu decode --format he --mcs 11 --length 600 --from cf32 --fcs --json";
    let result = &shell.ok(decode, points).json()[0];
    assert!((result["snr_db"].as_f64().unwrap() - 43.0).abs() < 1.0, "{}", result["snr_db"]);
    assert!((result["gain"].as_f64().unwrap() - 0.92).abs() < 0.005, "{}", result["gain"]);
}

#[test]
fn a_doubtful_mode_is_taken_with_a_note() {
    let plan = |unit| {
        Shell::new().ok(&format!("ppdu plan --format eht --mcs 15 --length 9 --ru {unit}"), "")
    };
    assert!(plan("2x996+484").err.contains("probably does not exist"));
    assert_eq!(plan("3x996").err, "");
}

/// The files are other people's, so they are in ../shared, or wherever WIFI_LDPC_SHARED says.
#[test]
fn outside_packets_decode_by_default_and_a_real_chips_with_their_weights() {
    let beside_the_checkout = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared");
    let shared = std::env::var_os("WIFI_LDPC_SHARED").map_or(beside_the_checkout, PathBuf::from);
    let folder = shared.join("vectors/packets");
    let Ok(index) = std::fs::read(folder.join("index.json")) else {
        // Written directly, as the test harness hides `eprintln!`.
        return std::io::stderr().write_all(b"NOT CHECKED: vectors/packets is absent\n").unwrap();
    };
    let index: serde_json::Map<_, _> = serde_json::from_slice(&index).unwrap();
    assert_eq!(index.len(), 41);
    let shell = Shell::new();
    for (name, entry) in &index {
        let ran = shell.command(text(entry, "decode")).current_dir(&folder).output().unwrap();
        assert!(ran.status.success() && ran.stderr.is_empty(), "{name}: {ran:?}");
        let psdu = std::fs::read(folder.join(text(entry, "psdu"))).unwrap();
        assert_eq!(String::from_utf8_lossy(&ran.stdout).trim(), hex::encode(psdu), "{name}");
    }
}

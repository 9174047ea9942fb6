//! `--algorithm deep` and its guesses.

mod support;

use support::Shell;
use wifi_ldpc::ppdu::fcs;
use wifi_ldpc_sim::{Channel, ChannelKind, Modulation, seeded};

/// The LLRs, as text, of a line of 0s and 1s after BPSK and AWGN.
fn noisy(bits: &str, esn0_db: f64, seed: u64) -> String {
    let bits = bits.trim();
    let mut packed = vec![0; bits.len().div_ceil(8)];
    for (place, bit) in bits.bytes().enumerate() {
        packed[place / 8] |= (bit - b'0') << (place % 8);
    }
    let mut llrs = vec![0.0; bits.len()];
    let mut channel = Channel::new(Modulation::BPSK, ChannelKind::Awgn, esn0_db, 1.0).unwrap();
    channel.transmit(&packed, &mut seeded(&[seed]), &mut llrs);
    llrs.iter().map(|llr| format!("{llr:.3} ")).collect()
}

#[test]
fn noise_gives_a_guess_and_fails() {
    let noise = noisy(&"0".repeat(648), -30.0, 1);
    let ran = Shell::new().run("decode -n 648 -r 5/6 --algorithm deep --json", noise);
    let result = &ran.json()[0];
    assert_eq!(ran.status, 1);
    assert!(result["guessed"] == true && result["converged"] == false, "{result}");
    assert_eq!(result["unsatisfied_checks"], 0);
}

#[test]
fn a_packet_with_a_guess_succeeds_only_if_its_fcs_is_valid() {
    const MODE: &str = "--mcs 0 --bandwidth 20";
    let shell = Shell::new();
    let frame = hex::encode([&b"short body"[..], &fcs(b"short body")].concat());
    let coded = shell.ok(&format!("ppdu encode {MODE} --to bits {frame}"), "").out;
    let decode = format!("ppdu decode {MODE} --length 14 --algorithm deep:3 --json");
    let [mut confirmed, mut refuted] = [false; 2];
    for seed in 0..300 {
        let ran = shell.run(&decode, noisy(&coded, -2.8, seed));
        let result = &ran.json()[0];
        if result["codewords"][0]["guessed"] == true {
            let is_right = result["psdu"] == frame;
            assert!(result["success"] == is_right && (ran.status == 0) == is_right, "{result}");
            confirmed |= is_right;
            refuted |= !is_right;
        }
        if confirmed && refuted {
            return;
        }
    }
    panic!("a confirmed guess: {confirmed}, a refuted one: {refuted}");
}

#[test]
fn an_effort_out_of_range_is_refused() {
    Shell::new().refuses("decode -n 648 -r 1/2 --algorithm deep:7", "", "from 1 to 6");
}

//! `encode`, `channel` and `decode`, on good input and on bad.

mod support;

use support::*;

fn known() -> (String, String) {
    let vector = vector("encode-648-12-0");
    (text(&vector, "payload").into(), text(&vector, "codeword").into())
}

fn reversed(hex: &str) -> String {
    hex::encode(
        hex::decode(hex).unwrap().iter().map(|byte| byte.reverse_bits()).collect::<Vec<_>>(),
    )
}

#[test]
fn encode_gives_the_known_codeword_in_every_format() {
    let (shell, (payload, codeword)) = (Shell::new(), known());
    let encode =
        |options: &str, input: &[u8]| shell.ok(&format!("encode -n 648 -r 1/2 {options}"), input);
    assert_eq!(encode(&payload, b"").out, format!("{codeword}\n"));
    assert_eq!(
        encode("--parity", &payload.as_bytes()[..81]).out,
        format!("{}0\n", &codeword[81..])
    );
    assert_eq!(
        encode("--from bits --to bits", &binary(&payload).as_bytes()[..324]).out.trim(),
        binary(&codeword)
    );
    assert_eq!(
        encode("--from bin --to bin", &hex::decode(&payload).unwrap()).bytes,
        hex::decode(&codeword).unwrap()
    );
    assert_eq!(
        encode("--bit-order lsb", reversed(&payload).as_bytes()).out.trim(),
        reversed(&codeword)
    );
    assert_eq!(
        encode("--lines", format!("{payload}\n\n{payload}").as_bytes()).out,
        format!("{codeword}\n").repeat(2)
    );
    assert_eq!(
        encode("--split", payload[..81].repeat(17).as_bytes()).out,
        format!("{codeword}\n").repeat(17)
    );
    let short = encode("deadbeef", b"");
    assert!(
        short.out.starts_with(&format!("deadbeef{}", "0".repeat(73)))
            && short.err.contains("padded")
    );
}

#[test]
fn payloads_come_back_through_noise_in_order() {
    let shell = Shell::new();
    let payloads: String = (0..400u32)
        .map(|index| format!("{:08x}{}\n", index.wrapping_mul(0x9e37_79b9), "5a".repeat(50)))
        .collect();
    for (both, decode) in [
        ("llr", "--threads 3"),
        ("f32", "--backend portable --rescue"),
        ("i8", "--no-early-stop --max-iterations 9"),
        ("npy", "--algorithm layered-sum-product --threads 0"),
        ("f32 --llr-sign positive-is-one", "--algorithm offset-min-sum"),
    ] {
        let code = "-n 648 -r 2/3";
        let line = format!(
            "encode {code} --lines | channel {code} --ebn0 4.5 --to {both} | decode {code} --from {both} {decode}"
        );
        assert!(shell.ok(&line, &payloads).out == payloads, "{line}");
    }
}

#[test]
fn a_positive_llr_is_zero_and_a_failure_keeps_its_line() {
    let ran = Shell::new().run(
        "decode -n 648 -r 5/6 --json",
        ["-3\n", "0\n", "3\n"].map(|llr| llr.repeat(648)).concat(),
    );
    let lines: Vec<_> = ran
        .json()
        .iter()
        .map(|line| (text(line, "payload")[..4].to_owned(), line["converged"] == true))
        .collect();
    assert_eq!(lines, [("ffff".into(), true), ("0000".into(), false), ("0000".into(), true)]);
    assert!(ran.status == 1 && ran.err.contains("1 of 3 codewords"));
}

#[test]
fn hard_bits_and_soft_outputs() {
    let (shell, (payload, codeword)) = (Shell::new(), known());
    let spoiled = format!("{}{}", if codeword.starts_with('0') { 1 } else { 0 }, &codeword[1..]);
    assert_eq!(shell.ok("decode -n 648 -r 1/2 --from hex", &spoiled).out.trim(), payload);
    assert_eq!(
        shell.ok("decode -n 648 -r 1/2 --from bits --codeword", binary(&spoiled)).out.trim(),
        codeword
    );
    let vector = vector("decode-648-12-noisy");
    let soft = shell.ok(
        "decode -n 648 -r 1/2 --from i8 --soft --codeword",
        hex::decode(text(&vector, "llrs")).unwrap(),
    );
    assert_eq!(
        hex::encode(
            soft.out
                .split_whitespace()
                .map(|llr| llr.parse::<i8>().unwrap() as u8)
                .collect::<Vec<_>>()
        ),
        text(&vector, "posteriors")
    );
}

#[test]
fn bad_input_gets_one_line_that_names_the_cause() {
    let shell = Shell::new();
    for (line, input, cause) in [
        ("encode -n 648 -r 4/5 00", String::new(), "5/6"),
        ("encode -n 640 -r 1/2 00", String::new(), "648, 1296 and 1944"),
        ("encode -n 648 00", String::new(), "-n and -r"),
        ("encode -n 648 -r 1/2 --partiy", String::new(), "no option --partiy"),
        ("encode -n 648 -r 1/2 --partiy dead", String::new(), "'--partiy'"),
        ("encode -n 648 -r 1/2 -z 54 dead", String::new(), "cannot be used with"),
        ("decode -n 648 -r 1/2", "0\n".to_owned() + &"-1.5\n1\n".repeat(324), "a header"),
        ("ppdu plan --format he --mcs 0 --ru 40 --length 1", String::new(), "--bandwidth"),
        ("ppdu decode --mcs 0 --length 2", "-1.5\n".repeat(160), "--to bits"),
        ("encode -n 648 -r 1/2", String::new(), "no payload"),
        ("encode -n 648 -r 1/2 -i absent", String::new(), "cannot read absent"),
        ("encode -n 648 -r 1/2", "00\n0g".into(), "line 2"),
        ("encode -n 648 -r 1/2", "ff".repeat(41), "--split"),
        ("encode -n 648 -r 1/2", "00".repeat(9000), "ppdu encode"),
        ("encode -n 648 -r 1/2", "0110\n".repeat(81), "--from bits"),
        ("channel -n 648 -r 1/2 --ebn0 2", "00".repeat(41), "encode it first"),
        ("channel -n 648 -r 1/2 --ebn0 nan", "00".repeat(81), "Eb/N0"),
        ("decode -n 1296 -r 1/2", "1.5\n".repeat(1944), "-n 1944"),
        ("decode -n 648 -r 1/2", "0\n1\n".repeat(324), "--from bits"),
        ("decode -n 648 -r 1/2 --backend mmx", String::new(), "portable"),
        ("decode -n 648 -r 1/2 --scale 0", String::new(), "positive"),
        ("decode -n 648 -r 1/2 --trace", "1\n".repeat(648), "--algorithm"),
    ] {
        shell.refuses(line, input, cause);
    }
    let floats: Vec<u8> = (0..648 * 200)
        .flat_map(|index| if index == 648 * 150 + 4 { f32::NAN } else { 2.0 }.to_le_bytes())
        .collect();
    shell.refuses("decode -n 648 -r 1/2 --from f32 --threads 2", floats, "value 5 of codeword 151");
}

#[test]
fn common_mistakes_get_hints() {
    let (shell, (_, codeword)) = (Shell::new(), known());
    let llrs = |options: &str| {
        shell.ok(&format!("channel -n 648 -r 1/2 --ebn0 4 {options}"), &codeword).bytes
    };
    for (options, input, hint) in [
        ("-r 1/2", llrs("--llr-sign positive-is-one"), "--llr-sign positive-is-one"),
        ("-r 3/4", llrs(""), "-n 648 -r 1/2"),
        ("-r 1/2 --scale 100", llrs(""), "clipped"),
        ("-r 1/2 --from hex", reversed(&codeword).into(), "--bit-order"),
        ("-r 1/2 --from hex", binary(&codeword).into(), "--from bits"),
        ("-r 1/2", "0.1\n0.9\n".repeat(324).into(), "one sign"),
    ] {
        let ran = shell.run(&format!("decode -n 648 {options}"), input);
        assert!(ran.err.contains(hint), "{options}: {}", ran.err);
    }
    assert_eq!(shell.ok("decode -n 648 -r 1/2", llrs("")).err, "");
}

#[test]
fn bad_input_leaves_the_output_file_as_it_was() {
    let shell = Shell::new();
    shell.write("kept", "precious");
    for name in ["kept", "new"] {
        shell.refuses(
            &format!("decode -n 648 -r 1/2 -o {name}"),
            "2\n".repeat(648 * 3000 + 1),
            "whole codewords",
        );
    }
    assert_eq!((shell.read("kept"), shell.file_count()), ("precious".into(), 1));
    shell.write("kept", &known().0);
    shell.ok("encode -n 648 -r 1/2 -i kept -o kept", "");
    assert_eq!((shell.read("kept"), shell.file_count()), (known().1 + "\n", 1));
}

#[test]
#[cfg(unix)]
fn a_signal_leaves_no_partial_file() {
    use std::io::Write;

    let shell = Shell::new();
    let mut child = shell.command("decode -n 648 -r 1/2 --from bin -o out").spawn().unwrap();
    // More than a pipe holds, so the command has started by the time that it is written.
    let mut input = child.stdin.take().unwrap();
    input.write_all(&vec![0; 81 << 14]).unwrap();
    assert_eq!(shell.file_count(), 1);
    let kill = format!("kill -TERM {}", child.id());
    std::process::Command::new("sh").args(["-c", &kill]).status().unwrap();
    assert!(!child.wait().unwrap().success());
    assert_eq!(shell.file_count(), 0);
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error_and_a_closed_pipe_is_not() {
    let shell = Shell::new();
    shell.refuses("encode -n 648 -r 2/3 -o /dev/full", "00".repeat(54), "cannot write /dev/full");
    for line in [
        "encode -n 648 -r 1/2 --from bin --split -i /dev/zero",
        "decode -n 648 -r 1/2 --from bin -i /dev/zero --threads 2",
    ] {
        let mut child = shell.command(line).spawn().unwrap();
        drop(child.stdout.take());
        let output = child.wait_with_output().unwrap();
        assert!(output.status.success() && output.stderr.is_empty(), "{line}");
    }
}

#[test]
fn the_librarys_parity_from_hex_is_the_commands() {
    use wifi_ldpc::prelude::*;
    let shell = Shell::new();
    for code in Code::ALL {
        let whole = "9c".repeat(code.k() / 8) + if code.k() % 8 < 4 { "" } else { "5" };
        let lines = ["0xDEADbeef", "abc", "de ad 01", "de:ad:01", "0xde, 0xad", &whole];
        let command = format!("encode -n {} -r {} --parity --lines", code.n(), code.rate());
        let printed = shell.ok(&command, lines.join("\n")).out;
        let parities = lines.map(|line| code.parity_hex(line).unwrap());
        assert_eq!(printed.lines().collect::<Vec<_>>(), parities, "{code}");
    }
}

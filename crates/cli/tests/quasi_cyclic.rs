//! The codes of 802.11bn and 802.11ad, and punctured tables, through the commands.

mod support;

use support::Shell;

#[test]
fn the_new_codes_are_listed_when_asked_for() {
    let shell = Shell::new();
    assert_eq!(shell.ok("codes --json", "").json().len(), 12);
    let all = shell.ok("codes --all --json", "").json();
    assert_eq!(all.len(), 20);
    assert!(all[19]["rate"] == "13/16" && all[19]["k"] == 546 && all[19]["z"] == 42);
}

#[test]
fn each_new_code_crosses_a_channel_and_has_vectors() {
    let shell = Shell::new();
    for code in &shell.ok("codes --all --json", "").json()[12..] {
        let name = format!("-n {} -r {}", code["n"], code["rate"].as_str().unwrap());
        let link = format!("encode {name} deadbeef | channel {name} --ebn0 5 | decode {name}");
        assert!(shell.ok(&link, "").out.starts_with("deadbeef000"), "{name}");
        assert_eq!(shell.ok(&format!("matrix info {name} --json"), "").json()[0]["k"], code["k"]);
        shell.ok(&format!("vectors {name} --count 1 | conform -"), "");
    }
    shell.refuses("vectors -n 672 -r 5/6", "", "13/16");
    shell.refuses("decode -n 672 -r 1/2 --rescue", "", "try layered-sum-product");
}

#[test]
fn a_hint_names_the_right_new_code() {
    let shell = Shell::new();
    let llrs = shell.ok("encode -n 672 -r 5/8 deadbeef | channel -n 672 -r 5/8 --ebn0 5", "");
    let hint = shell.run("decode -n 672 -r 1/2", llrs.bytes).err;
    assert!(hint.contains("try -n 672 -r 5/8"), "{hint}");
}

#[test]
fn puncturing_is_applied_only_when_asked_for() {
    let shell = Shell::new();
    let table = shell.ok("matrix export -n 648 -r 1/2 --to qc", "").out;
    shell.write("whole.qc", &table);
    shell.write("p.qc", &format!("{table}\n0{}\n", " 1".repeat(23)));
    let whole = shell.ok("encode --matrix p.qc --to bits deadbeef", "");
    assert!(whole.out.trim().len() == 648 && whole.err.contains("--puncture"));

    let code = "--matrix p.qc --puncture";
    assert_eq!(shell.ok(&format!("encode {code} --to bits deadbeef"), "").out, whole.out[27..]);
    let decode = format!("decode {code} --algorithm fast --codeword --to bits");
    let link = format!(
        "encode {code} --to bits deadbeef | channel {code} --from bits --ebn0 4 | {decode}"
    );
    assert_eq!(shell.ok(&link, "").out, whole.out);
    shell.refuses("encode --matrix whole.qc --puncture 00", "", "no puncturing line");

    // The crossover shows that Eb/N0 refers to the 621 bits that are sent: Q(sqrt(2 * 324/621)).
    let run = "--channel bsc --ebn0 0 --frames 1 --json";
    let punctured = &shell.ok(&format!("simulate {code} {run}"), "").json()[0];
    assert!((punctured["crossover"].as_f64().unwrap() - 0.15351).abs() < 1e-4, "{punctured}");
    assert!(punctured.to_string().contains("\"punctured\":27"));
    assert!(!shell.ok(&format!("simulate --matrix p.qc {run}"), "").out.contains("punctured"));
}

#[test]
fn a_dual_diagonal_too_large_to_eliminate_is_encoded_and_decodes_to_whole_codewords() {
    let shell = Shell::new();
    shell.write("large.qc", "4 3 7000\n5 1 0 -1\n9 0 0 0\n70 1 -1 0\n");
    let codeword = shell.ok("encode --matrix large.qc deadbeef", "").out;
    let decoded = shell.ok("decode --matrix large.qc --from hex", &codeword);
    assert!(decoded.out == codeword && decoded.err.contains("whole codewords"), "{}", decoded.err);
}

/// As in 5G, each block row after the first four adds a parity block that no other row checks.
/// Two of those are sent here, and one of their bits has a wrong LLR that no check can overturn.
#[test]
fn loose_parity_bits_need_not_be_right() {
    let shell = Shell::new();
    let table = shell.ok("matrix export -n 648 -r 5/6 --to qc", "").out;
    let mut matrix = String::from("28 8 27\n");
    matrix.extend(table.lines().skip(2).map(|row| format!("{row} -1 -1 -1 -1\n")));
    for row in 0..4 {
        let shift = |column: usize| match column {
            ..20 => (column * (row + 2) % 27).to_string(),
            _ if column == 24 + row => "0".into(),
            _ => "-1".into(),
        };
        matrix += &((0..28).map(shift).collect::<Vec<_>>().join(" ") + "\n");
    }
    shell.write("code.qc", &(matrix + &"1 ".repeat(26) + "0 0"));
    let payloads: String =
        (0..20).map(|at| format!("{}0\n", format!("{at:02x}7").repeat(45))).collect();
    let code = "--matrix code.qc --puncture";
    let sent = shell.ok(&format!("encode {code} --lines --to bits"), &payloads).out;
    let llrs = |wrong: std::ops::Range<usize>| -> String {
        let llr = |(index, bit)| match (bit == '1', wrong.contains(&index)) {
            (false, false) => "3 ",
            (true, false) => "-3 ",
            (false, true) => "-15 ",
            (true, true) => "15 ",
        };
        sent.lines()
            .map(|word| word.chars().enumerate().map(llr).collect::<String>() + "\n")
            .collect()
    };
    let whole = shell.ok("encode --matrix code.qc --lines", &payloads).out;

    let decode = format!("decode {code} --algorithm fast --llr-units 1");
    let one_wrong = llrs(650..651);
    assert_eq!(shell.ok(&decode, &one_wrong).out, payloads);
    assert_eq!(shell.ok(&format!("{decode} --codeword"), &one_wrong).out, whole);
    shell.ok(&format!("{decode} --soft"), &one_wrong);
    let dematched = one_wrong.replace('\n', &("0 ".repeat(54) + "\n"));
    assert_eq!(shell.ok(&decode.replace("--puncture", ""), dematched).out, payloads);
    assert!(shell.run(&decode, llrs(650..670)).err.contains("20 of 20"));
}

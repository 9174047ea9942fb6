//! `vectors` and `conform`, as a test bench uses them.

mod support;

use serde_json::{Value, json};
use support::*;

const VECTORS: &str = "vectors -n 648 -r 1/2 --count 2 --readmemh run -o run/vectors.json";
const CODEWORDS: &str = "run/encode-648-12.codeword.mem";

fn with_vectors(options: &str) -> Shell {
    let shell = Shell::new();
    shell.ok(&format!("{VECTORS} {options}"), "");
    shell
}

fn words(shell: &Shell, name: &str) -> Vec<String> {
    let text = shell.read(name);
    text.lines().filter(|line| !line.starts_with("//")).map(String::from).collect()
}

/// Writes a file again as Icarus Verilog's `$writememh` would, after `change`.
fn rewrite(shell: &Shell, name: &str, change: impl FnOnce(&mut Vec<String>)) {
    let mut words = words(shell, name);
    change(&mut words);
    let mut text = String::new();
    for (row, words) in words.chunks(16).enumerate() {
        text += &format!("// {:#010x}\n{}\n", 16 * row, words.join("\n"));
    }
    shell.write(name, &text);
}

fn flip(word: &mut String, bits: u64) {
    let flipped = u64::from_str_radix(word, 16).unwrap() ^ bits;
    *word = format!("{flipped:0digits$x}", digits = word.len());
}

fn json_file(shell: &Shell) -> Value {
    serde_json::from_str(&shell.read("run/vectors.json")).unwrap()
}

/// Checks for exit status 1, and that the output has each of `parts`.
#[track_caller]
fn fails(shell: &Shell, line: &str, parts: &[&str]) {
    let ran = shell.run(line, "");
    let out = ran.out.replace(std::path::MAIN_SEPARATOR, "/");
    assert!(ran.status == 1 && parts.iter().all(|part| out.contains(part)), "{ran:?}");
}

#[test]
fn codewords_of_zeros_fail_even_beside_good_json() {
    let shell = with_vectors("");
    assert!(shell.ok("conform run", "").out.starts_with("4 of 4 vectors match"));
    rewrite(&shell, CODEWORDS, |words| words.fill("0".repeat(162)));
    fails(&shell, "conform run", &[&format!("{CODEWORDS}: vector encode-648-12-1"), "2 of 4"]);
    fails(&shell, &format!("conform {CODEWORDS}"), &["0 of 2"]);
}

#[test]
fn a_bus_has_the_lanes_and_the_order_asked_for() {
    // The first payload starts 80a033eb7306, and the first LLRs are f0 ec 06 14.
    for (options, payload, llrs, count) in [
        ("--bus 4", "8", "f0ec0614", 162),
        ("--bus 4 --bit-order lsb", "1", "1406ecf0", 162),
        ("--bus 1", "1", "f0", 648),
        ("--bus z", "405019f", "f0ec0614", 24),
        ("--bus 40", "80a033eb73", "f0ec0614", 18),
    ] {
        let shell = with_vectors(options);
        let payloads = words(&shell, "run/encode-648-12.payload.mem");
        assert_eq!((&*payloads[0], payloads.len()), (payload, count), "{options}");
        assert!(words(&shell, "run/decode-648-12.llrs.mem")[0].starts_with(llrs), "{options}");
        rewrite(&shell, CODEWORDS, |_| {});
        assert!(shell.ok("conform run", "").out.starts_with("4 of 4"));
    }
}

#[test]
fn a_mismatch_has_a_count_a_block_and_a_lane() {
    for (order, lane) in [("lsb", 4), ("msb", 20)] {
        let shell = with_vectors(&format!("--bus z --bit-order {order}"));
        rewrite(&shell, CODEWORDS, |words| flip(&mut words[24 + 13], 0b111_0000));
        let place = format!("3 of 648 wrong, the first in block 13, lane {lane}\n");
        fails(&shell, "conform run", &["vector encode-648-12-1: stage codeword", &place, "3 of 4"]);
    }
    let shell = with_vectors("");
    rewrite(&shell, "run/decode-648-12.posteriors.mem", |words| words[28] = "01".into());
    rewrite(&shell, "run/decode-648-12.status.mem", |words| words[4] = "00ff".into());
    let posterior = "1 of 648 wrong, the first in block 1, lane 1";
    fails(&shell, "conform run", &[posterior, "stage iterations: the vector has 255", "2 of 4"]);
}

#[test]
fn an_x_or_a_z_fails_only_its_vector() {
    for unknown in ["xxxxxxx", "000Z000", "z"] {
        let shell = with_vectors("--bus z");
        rewrite(&shell, CODEWORDS, |words| words[2] = unknown.into());
        fails(&shell, "conform run", &["encode-648-12-0", "3 of 4"]);
    }
    let shell = with_vectors("");
    for (key, start) in [("codeword", "0x"), ("codeword", "ZZ"), ("payload", "x")] {
        let mut file = json_file(&shell);
        let hex = text(&file["vectors"][0], key);
        file["vectors"][0][key] = json!(format!("{start}{}", &hex[start.len()..]));
        shell.write("unknown.json", &file.to_string());
        fails(&shell, "conform unknown.json", &["encode-648-12-0", "3 of 4"]);
    }
}

#[test]
fn a_memory_may_be_larger_than_its_results_but_not_smaller() {
    let shell = with_vectors("--bus z");
    rewrite(&shell, CODEWORDS, |words| words.resize(64, "xxxxxxx".into()));
    shell.ok("conform run", "");
    rewrite(&shell, CODEWORDS, |words| words.truncate(47));
    fails(&shell, "conform run", &["the vector has nothing", "27 of 648 wrong", "3 of 4"]);
    rewrite(&shell, CODEWORDS, |words| words.resize(49, "0".into()));
    shell.refuses("conform run", "", "it has 49 words, and the inputs call for 48");
    shell.write(CODEWORDS, "");
    fails(&shell, "conform run", &["2 of 4"]);
    shell.write(CODEWORDS, "fffffff");
    shell.refuses("conform run", "", "line 1: the word is too wide");
}

#[test]
fn no_memory_file_is_skipped() {
    for (name, cause) in [
        ("run/results.mem", "does not say what it holds"),
        ("run/encode-648-12.parity.mem", "\"parity\" is no result"),
        ("run/encode-648-23.codeword.mem", "its inputs are missing"),
        ("run/encode-648-45.payload.mem", "648-45 is no code"),
    ] {
        let shell = with_vectors("");
        shell.write(name, "0");
        shell.refuses("conform run", "", cause);
    }
    for name in ["run/encode-648-12.codeword.mine.mem", "run/encode-648-12.codeword.txt"] {
        let shell = with_vectors("");
        shell.write(name, "0 0");
        fails(&shell, "conform run", &[name]);
    }
    let shell = with_vectors("");
    shell.write("run/results.log", "0");
    assert_eq!(
        shell.ok("conform run", "").err,
        format!("note: not checked: run{}results.log\n", std::path::MAIN_SEPARATOR)
    );
}

#[test]
fn a_bench_that_never_ran_does_not_pass() {
    let shell = with_vectors("");
    let results = shell.read(CODEWORDS);
    shell.ok(&format!("{VECTORS} --inputs-only"), "");
    shell.refuses("conform run", "", "must write decode-648-12.codeword.mem");

    let encoder_alone = "vectors -n 648 -r 1/2 --count 2 --only encode --inputs-only --readmemh a";
    assert_eq!(shell.ok(encoder_alone, "").out, "");
    shell.write("a/encode-648-12.codeword.mem", &results);
    assert!(shell.ok("conform a", "").out.starts_with("2 of 2"));

    shell.write("encode-648-12.codeword.mem", &results);
    for inputs in ["run/encode-648-12.payload.mem", "run/vectors.json"] {
        shell.ok(&format!("conform {inputs} encode-648-12.codeword.mem"), "");
    }
}

#[test]
fn memory_files_carry_the_decoders_settings() {
    let shell = Shell::new();
    let settings = "--algorithm fast-normalised:12 --max-iterations 3 --no-early-stop";
    let file = &shell.ok(&format!("vectors -n 648 -r 5/6 {settings} --readmemh run"), "").json()[0];
    let vector = &file["vectors"][1];
    assert_eq!(file["version"], 1);
    assert_eq!(vector["correction"], json!({"normalised": 12}));
    assert_eq!((&vector["early_stop"], &vector["iterations"]), (&json!(false), &json!(3)));
    assert!(shell.ok("conform run", "").out.starts_with("8 of 8"));
    shell.refuses("vectors --algorithm min-sum", "", "for fast and for model");
    shell.refuses("vectors --mcs 1 --length 9 --corners", "", "for a code");
}

#[test]
fn a_models_vectors_have_its_widths_and_its_layers() {
    let shell = with_vectors("--algorithm model:llr=5:message=4:posterior=9:order=up --layers");
    let mut file = json_file(&shell);
    assert_eq!(file["version"], 2);
    // -16, -20 (which is clamped), 6 and 20 (clamped too), in five bits.
    assert_eq!(words(&shell, "run/decode-648-12.llrs.mem")[..4], ["10", "10", "06", "0f"]);
    // Row 11 starts with shift 3, so its first check sees the fourth LLR.
    let first = &file["vectors"][1]["layers"][0];
    assert_eq!((&first["row"], &text(first, "q")[..4]), (&json!(11), "000f"));
    assert!(shell.ok("conform run", "").out.starts_with("4 of 4"));

    // The earliest layer is named, whichever of Q, R and P it shows in.
    rewrite(&shell, "run/decode-648-12.r.mem", |words| flip(&mut words[7 * 27 + 5], 1));
    rewrite(&shell, "run/decode-648-12.q.mem", |words| flip(&mut words[900], 1));
    let place = ["stage r: iteration 1, row 10: ", "the first in block 0, lane 5", "3 of 4"];
    fails(&shell, "conform run", &place);

    let layers = &mut file["vectors"][1]["layers"];
    layers[13]["p"] = layers[1]["p"].clone();
    shell.write("layers.json", &file.to_string());
    fails(&shell, "conform layers.json", &["stage p: iteration 2, row 10: "]);
    file["vectors"][1]["layers"].as_array_mut().unwrap().truncate(12);
    shell.write("layers.json", &file.to_string());
    fails(&shell, "conform layers.json", &["stage layers: their number: the vector has 12"]);
}

#[test]
fn a_decoder_that_runs_more_iterations_is_told_its_first_wrong_layer() {
    let shell = Shell::new();
    let vectors = "vectors -n 648 -r 1/2 --only decode --count 3 --layers --bus z --readmemh run";
    shell.ok(vectors, "");
    let file = |field: &str| format!("run/decode-648-12.{field}.mem");

    // The first vector has one wrong message, and then runs one more iteration of 88 blocks.
    let iterations = usize::from_str_radix(&words(&shell, &file("status"))[1], 16).unwrap();
    rewrite(&shell, &file("r"), |words| words[88] = "0".into());
    for field in ["q", "r", "p"] {
        let end = iterations * 88;
        rewrite(&shell, &file(field), |words| drop(words.splice(end..end, vec!["0".into(); 88])));
    }
    // Without its status, the later vectors' layers cannot be found.
    let first_wrong = "stage r: iteration 2, row 0: ";
    fails(&shell, "conform run", &[first_wrong, "0 of 3"]);
    rewrite(&shell, &file("status"), |words| words[1] = format!("{:x}", iterations + 1));
    fails(&shell, "conform run", &[first_wrong, "2 of 3"]);

    // Layers that no vector accounts for are still refused.
    shell.ok(vectors, "");
    rewrite(&shell, &file("q"), |words| words.push("0".into()));
    shell.refuses("conform run", "", "the inputs call for");
}

#[test]
fn another_decoder_is_judged_by_its_payloads() {
    let shell = with_vectors("--corners");
    shell.ok("vectors -n 648 -r 1/2 --count 2 --corners --readmemh other --algorithm fast:1", "");
    for field in ["codeword", "posteriors", "status"] {
        let name = format!("decode-648-12.{field}.mem");
        shell.write(&format!("run/{name}"), &shell.read(&format!("other/{name}")));
    }
    fails(&shell, "conform run", &["stage posteriors"]);
    let ran = shell.ok("conform run --payloads", "");
    assert!(ran.out.starts_with("14 of 14 vectors match in their payloads"), "{ran:?}");
    assert!(ran.out.contains("3 more not judged") && ran.err.contains("status.mem"), "{ran:?}");

    let name = "run/decode-648-12.codeword.mem";
    rewrite(&shell, name, |words| words[0].replace_range(81.., &"x".repeat(81)));
    shell.ok("conform run --payloads", "");
    rewrite(&shell, name, |words| words[0].replace_range(80..81, "x"));
    fails(&shell, "conform run --payloads", &["4 of 324 wrong", "13 of 14"]);

    let mut file = json_file(&shell);
    let vector = file["vectors"][1].as_object_mut().unwrap();
    let codeword = vector.remove("codeword").unwrap();
    vector.insert("payload".into(), json!(&codeword.as_str().unwrap()[..81]));
    shell.write("payload.json", &file.to_string());
    shell.ok("conform payload.json --payloads", "");

    shell.ok("vectors -n 648 -r 1/2 --ebn0 -3 --readmemh noise", "");
    shell.refuses("conform noise --payloads", "", "no payload can be judged");
}

#[test]
fn packets_are_checked_with_or_without_their_json() {
    for json in ["", "-o run/vectors.json"] {
        let shell = Shell::new();
        shell.ok(&format!("vectors --mcs 4 --length 20 --count 2 --readmemh run {json}"), "");
        assert!(shell.ok("conform run", "").out.starts_with("2 of 2"));
        rewrite(&shell, "run/packet-ht-mcs4.coded.mem", |words| flip(&mut words[9], 1));
        fails(&shell, "conform run", &["stage coded: first wrong bit 9", "1 of 2"]);
    }
}

#[test]
fn an_eht_seed_has_eleven_bits() {
    let seeds = |format: &str| {
        let line = format!("vectors --format {format} --mcs 0 --length 1 --count 40");
        let file = &Shell::new().ok(&line, "").json()[0];
        let vectors = file["vectors"].as_array().unwrap();
        vectors.iter().fold(0, |bits, vector| bits | vector["scrambler_seed"].as_u64().unwrap())
    };
    assert_eq!((seeds("eht"), seeds("he")), (0x7ff, 0x7f));
}

#[test]
fn a_fault_in_json_is_named_by_its_line_and_key() {
    let shell = with_vectors("");
    let good = shell.read("run/vectors.json");
    for (right, wrong, cause) in [
        ("\"converged\": true", "\"converged\": 1", "line 26, key \"converged\": invalid type"),
        ("\"offset\": 2", "\"offset\": -2", "line 21, key \"correction\""),
        ("\"n\": 648", "\"m\": 648", "line 8, key \"m\": unknown field"),
        ("\"n\": 648,", "", "line 5: missing field `n`"),
        ("\"n\": 648,", "\"n\": 648, \"n\": 648,", "line 8, key \"n\": duplicate"),
        ("\"decode\"", "\"decoder\"", "line 14, key \"kind\": unknown variant"),
    ] {
        shell.write("bad.json", &good.replacen(right, wrong, 1));
        shell.refuses("conform bad.json", "", cause);
    }
}

#[test]
fn points_are_whole_levels_of_the_coded_bits() {
    // HT has no tone mapper. Two streams of 16-QAM take two bits each in turn, and so an axis.
    let file = &Shell::new().ok("vectors --mcs 11 --length 30 --count 1 --points", "").json()[0];
    let vector = &file["vectors"][0];
    let coded = binary(text(vector, "coded"));
    let level = |bit: usize| match &coded[bit..bit + 2] {
        "00" => -3,
        "01" => -1,
        "11" => 1,
        _ => 3,
    };
    let points = hex::decode(text(vector, "points")).unwrap();
    assert_eq!((&file["version"], points.len()), (&json!(2), coded.len() / 2));
    for (index, &byte) in points.iter().enumerate() {
        let (symbol, stream, axis) = (index / 208, index / 104 % 2, index % 104);
        assert_eq!(byte.cast_signed(), level(416 * symbol + 4 * axis + 2 * stream));
    }
}

#[test]
fn each_stage_up_to_the_points_is_judged_but_for_the_filler() {
    let shell = Shell::new();
    let packet = "--format he --mcs 9 --bandwidth 160 --streams 2 --length 100 --count 1 --points";
    let make = format!("vectors {packet} --readmemh run -o run/vectors.json");
    shell.ok(&make, "");
    let coded_bits = words(&shell, "run/packet-he-mcs9.coded.mem").len();
    assert!(coded_bits < 1960 * 2 * 8, "the one symbol has filler");

    for (stage, index, place) in [
        ("padded", 7, "symbol 0, bit 7"),
        ("streams", 1960 * 8 + 1, "symbol 0, bit 15681"),
        ("segments", 980 * 8, "symbol 0, bit 7840"),
        ("constellation", 2 * 1960 + 3, "symbol 0, stream 1, tone 1"),
        ("points", 2 * 20, "symbol 0, stream 0, tone 20"),
    ] {
        let name = format!("run/packet-he-mcs9.{stage}.mem");
        rewrite(&shell, &name, |words| flip(words.last_mut().unwrap(), 1));
        shell.ok(&format!("conform run/vectors.json {name}"), "");
        rewrite(&shell, &name, |words| flip(&mut words[index], 1));
        let found = [&format!("stage {stage}: ") as &str, "; 1 of", place];
        fails(&shell, &format!("conform run/vectors.json {name}"), &found);
    }

    let mut file = json_file(&shell);
    file["vectors"][0]["points"] = file["vectors"][0]["constellation"].clone();
    shell.write("unmapped.json", &file.to_string());
    fails(&shell, "conform unmapped.json", &["stage points: "]);
}

#[test]
fn a_name_is_shown_as_text_and_binary_data_gets_no_advice_that_cannot_be_followed() {
    let shell = Shell::new();
    let mut file = shell.ok("vectors -n 648 -r 1/2 --only encode --count 1", "").json().remove(0);
    file["vectors"][0]["name"] = "a\u{202e}\x1b".into();
    file["vectors"][0]["codeword"] = "00".repeat(81).into();
    let ran = shell.run("conform -", file.to_string());
    assert!(ran.status == 1 && ran.out.contains(r"a\u{202e}\u{1b}"), "{}", ran.out);

    shell.write("encode-648-12.payload.mem", "dead\0beef");
    for line in [
        "conform -",
        "conform encode-648-12.payload.mem",
        "simulate --merge -",
        "matrix info --matrix -",
    ] {
        let ran = shell.run(line, "dead\0beef");
        assert!(ran.status == 2 && !ran.err.contains("--from"), "{line}: {}", ran.err);
    }
}

//! `codes`, `conform`, `vectors`, `matrix`, `simulate` and `bench`.

mod support;

use support::*;

#[test]
fn codes_and_help() {
    let shell = Shell::new();
    assert_eq!(
        shell.ok("codes --json", "").json()[11],
        serde_json::json!({"n": 1944, "rate": "5/6", "k": 1620, "parity": 324, "z": 81})
    );
    for command in [
        "",
        "codes",
        "encode",
        "channel",
        "decode",
        "ppdu plan",
        "ppdu encode",
        "ppdu decode",
        "simulate",
        "conform",
        "vectors",
        "matrix info",
        "bench",
    ] {
        assert!(shell.ok(&format!("{command} --help"), "").out.contains("Example"), "{command}");
    }
}

#[test]
fn vectors_are_seeded_and_conform_checks_them() {
    let shell = Shell::new();
    assert!(shell.ok("conform", "").out.starts_with("55 of 55"));
    shell.ok("vectors -n 648 -r 1/2 --count 2 --readmemh out -o out/a.json | vectors --format he --mcs 3 --length 40 -o out/b.json", "");
    assert!(shell.ok("conform out", "").out.starts_with("8 of 8"));
    let with_seed = |seed| shell.ok(&format!("vectors -n 648 -r 1/2 --count 2 --seed {seed}"), "");
    assert!(
        with_seed(1).out == shell.read("out/a.json")
            && with_seed(1).json()[0]["vectors"] != with_seed(2).json()[0]["vectors"]
    );

    let codeword = text(&with_seed(1).json()[0]["vectors"][0], "codeword").to_owned();
    assert_eq!(shell.read("out/encode-648-12.codeword.mem").lines().nth(1), Some(&*codeword));
    let last = u8::from_str_radix(&codeword[161..], 16).unwrap() ^ 1;
    shell.write(
        "bad.json",
        &shell.read("out/a.json").replace(&codeword, &format!("{}{last:x}", &codeword[..161])),
    );
    let ran = shell.run("conform bad.json", "");
    assert!(
        ran.status == 1
            && ran.out.starts_with(
                "bad.json: vector encode-648-12-0: stage codeword: first wrong bit 647"
            )
    );
    shell.write("cut.json", "{\"version\": 1,");
    shell.refuses("conform cut.json", "", "cut.json");
}

#[test]
fn any_matrix_is_measured_encoded_decoded_and_drawn() {
    let shell = Shell::new();
    let info =
        &shell.ok("matrix export -n 648 -r 3/4 | matrix info --matrix - --json", "").json()[0];
    assert_eq!(
        ["n", "m", "rank", "edges", "girth", "four_cycles"].map(|key| info[key].as_u64().unwrap()),
        [648, 162, 162, 2376, 4, 54]
    );

    shell.ok("matrix construct geometry -s 3 -o eg | matrix construct array --prime 7 -o a.qc | matrix construct peg -n 50 -m 25 -o peg", "");
    assert!(shell.read("a.qc").starts_with("7 3 7\n"));
    for matrix in ["eg", "a.qc", "peg"] {
        let line = format!(
            "encode --matrix {matrix} --lines | channel --matrix {matrix} --ebn0 7 | decode --matrix {matrix}"
        );
        assert!(
            shell.ok(&line, "c0ffee\nc0ffee").out.lines().map(|line| &line[..6]).eq(["c0ffee"; 2])
        );
        assert_eq!(
            shell
                .ok(&format!("simulate --matrix {matrix} --ebn0 0 --frame-errors 5 --json"), "")
                .json()[0]["frame_errors"],
            5
        );
    }
    shell.write("h", "110100\n011010\n100011\n001101");
    let trace = shell
        .ok(
            "decode --matrix h --trace --codeword --to bits",
            "-1.386294 1.386294 -1.386294 1.386294 -1.386294 -1.386294",
        )
        .out;
    assert!(
        trace.contains("totals 0.1212 1.3863 -2.8938 1.3863 -1.3863 -1.3863")
            && trace.ends_with("\n001011\n")
    );
    assert_eq!(
        shell.ok("matrix draw --matrix h --view tanner", "").out.matches("<path").count(),
        12
    );
    assert_eq!(shell.ok("matrix draw --matrix h", "").out.matches("h.001").count(), 12);
    assert_eq!(
        shell.ok("matrix draw -n 648 -r 1/2 --view base", "").out.matches("<text").count(),
        1 + 88
    );
    shell.refuses("decode --matrix h --rescue", "", "Wi-Fi");
}

fn counts(ran: &Ran) -> Vec<[String; 4]> {
    ran.json()
        .iter()
        .map(|point| {
            ["ebn0_db", "frames", "frame_errors", "bit_errors"].map(|key| point[key].to_string())
        })
        .collect()
}

#[test]
fn simulations_shard_resume_and_plot() {
    let shell = Shell::new();
    let simulate = |options: &str| {
        shell.ok(
            &format!("simulate -n 648 -r 1/2 --ebn0 -0.2:0.7:1.2 --frame-errors 1e9 {options}"),
            "",
        )
    };
    let whole = counts(&simulate("--frames 301 --json"));
    assert!(whole.iter().map(|point| &point[0]).eq(["-0.2", "0.5", "1.2"]));
    simulate("--frames 301 --json --shard 1/2 -o one");
    simulate("--frames 301 --json --shard 2/2 -o two --threads 1");
    assert_eq!(counts(&shell.ok("simulate --merge one two --json", "")), whole);
    simulate("--frames 100 --resume saved");
    assert_eq!(counts(&simulate("--frames 301 --resume saved --json")), whole);
    shell.refuses("simulate -n 648 -r 1/2 --ebn0 1 --seed 2 --resume saved", "", "other settings");
    shell.refuses("simulate -n 648 -r 1/2 --ebn0 1 --resume saved -o ./saved", "", "overwrite");
    shell.refuses("simulate --merge one one", "", "overlap");
    shell.refuses("simulate --merge one two -n 1944", "", "cannot be used with");
    shell.refuses("simulate -n 648 -r 1/2 --ebn0 2:0:3", "", "step");

    assert_eq!(
        simulate("--frames 20 --csv --algorithm fast,min-sum --plot p.svg").out.lines().count(),
        7
    );
    assert!(
        ["min-sum", "Frame error rate", "1e-1"]
            .iter()
            .all(|label| shell.read("p.svg").contains(label))
    );
    shell.ok("simulate -n 648 -r 1/2 --ebn0 9 --frames 9 --plot no-errors.svg", "");
}

#[test]
#[cfg(unix)]
fn an_interrupt_keeps_what_was_counted() {
    use std::io::{BufRead, BufReader};

    let shell = Shell::new();
    let mut child = shell
        .command("simulate -n 648 -r 1/2 --ebn0 0,9 --frames 1e15 --json --resume saved")
        .spawn()
        .unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
    lines.next();
    std::process::Command::new("sh")
        .args(["-c", &format!("sleep 0.3; kill -INT {}", child.id())])
        .status()
        .unwrap();
    let last = lines.next().unwrap().unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(130));
    assert!(
        serde_json::from_str::<serde_json::Value>(&last).unwrap()["frames"].as_u64() > Some(0)
            && shell.read("saved").contains(&last)
    );
}

#[test]
fn bench_reports_its_keys() {
    let figures =
        &Shell::new().ok("bench -n 648 -r 1/2 --seconds 0 --backend portable --json", "").json()[0];
    assert!(
        ["encode_mbps", "batch_mbps", "single_mbps", "latency_p99_us"]
            .iter()
            .all(|key| figures[key].as_f64() > Some(0.0))
    );
    assert_eq!(
        (text(figures, "backend"), text(&figures["backends"][0], "backend")),
        ("portable", "portable")
    );
}

#[test]
fn tables_fit_80_columns() {
    let shell = Shell::new();
    for line in [
        "codes --all",
        "matrix info -n 3888 -r 2/3",
        "matrix construct array --prime 31 --rows 9 | matrix info --matrix -",
        "ppdu plan --mcs 7 --length 610",
        "ppdu plan --format eht --mcs 13 --bandwidth 320 --streams 8 --length 15523200",
    ] {
        let table = shell.ok(line, "").out;
        assert!(table.lines().all(|row| row.len() <= 80), "{table}");
    }
    let columns = "729 of degree 3, 81 of degree 4,\n                  243 of degree 11\n";
    assert!(shell.ok("matrix info -n 1944 -r 1/2", "").out.contains(columns));
}

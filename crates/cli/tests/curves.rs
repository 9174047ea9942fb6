//! What `simulate` shows: labels, plots and tables.

mod support;

use std::collections::BTreeSet;

use support::*;

/// Simulates each of `runs`, and gathers the results in the file `all`.
fn gather(shell: &Shell, runs: &[String]) {
    let results = runs.iter().map(|run| shell.ok(&format!("simulate {run} --json"), "").out);
    shell.write("all", &results.collect::<String>());
}

/// The SVG's texts.
fn texts(svg: &str) -> Vec<&str> {
    svg.split("</text>").filter_map(|part| Some(part.rsplit_once('>')?.1.trim())).collect()
}

#[test]
fn curves_that_differ_in_anything_have_different_labels() {
    let shell = Shell::new();
    shell.write("a", "110100\n011010\n100011\n");
    shell.write("b", "110100\n011010\n101001\n");
    let packet = "--format he --mcs 1 --length 20";
    let options = ["", "--streams 2", "--stbc", "--dcm", "--extra true", "--extra false"];
    let mut runs = options.map(|option| format!("{packet} {option}")).to_vec();
    runs.extend(["--matrix a".into(), "--matrix b".into()]);
    runs.iter_mut().for_each(|run| *run += " --ebn0 0 --frames 4");
    gather(&shell, &runs);

    let csv = shell.ok("simulate --merge all --csv --plot p.svg", "").out;
    let curves: BTreeSet<&str> = csv.lines().filter_map(|line| line.split('"').nth(1)).collect();
    assert_eq!(curves.len(), runs.len(), "{csv}");
    let svg = shell.read("p.svg");
    let is_label = |text: &&str| text.contains("octets") || text.contains("matrix");
    let legend: BTreeSet<&str> = texts(&svg).into_iter().filter(is_label).collect();
    assert_eq!(legend.len(), runs.len(), "{legend:?}");
}

#[test]
fn a_point_without_errors_is_plotted_as_a_bound() {
    let shell = Shell::new();
    // Every mark of the first curve is blue.
    let marks = |points: &str| {
        shell.ok(&format!("simulate -n 648 -r 1/2 --frames 50 --plot p.svg --ebn0 {points}"), "");
        let svg = shell.read("p.svg");
        (svg.matches("#0072B2").count(), svg.contains("no errors"))
    };
    let (without, explained) = marks("0,1");
    assert!(!explained);
    assert_eq!(marks("0,1,8,9"), (without + 2, true));
}

#[test]
fn colour_shows_the_rate_and_the_line_shows_the_length() {
    let shell = Shell::new();
    let codes = ["-n 648 -r 1/2", "-n 1944 -r 3/4", "-n 648 -r 3/4", "-n 1944 -r 1/2"];
    gather(&shell, &codes.map(|code| format!("{code} --ebn0 0 --frames 4")));
    shell.ok("simulate --merge all --plot p.svg", "");
    let svg = shell.read("p.svg");
    // In the legend, each label follows its sample of the line, which is one piece if it is solid.
    let samples: Vec<&str> = svg.split("</text>").filter(|part| part.contains(" rate ")).collect();
    let look = |sample: &str| {
        let line = sample.rsplit("<polyline").next().unwrap();
        let colour = line.split("stroke=\"").nth(1).unwrap()[..7].to_owned();
        let height = line.split(',').nth(1).unwrap().split(' ').next().unwrap();
        (colour, sample.matches(&format!(",{height} \"")).count() == 1)
    };
    let expected = [("#0072B2", false), ("#D55E00", true), ("#D55E00", false), ("#0072B2", true)];
    let looks: Vec<_> = samples.into_iter().map(look).collect();
    assert_eq!(looks, expected.map(|(colour, solid)| (colour.to_owned(), solid)));
}

#[test]
fn tables_fit_80_columns_whatever_the_counts() {
    let shell = Shell::new();
    let runs = [
        "-n 648 -r 1/2 --ebn0 -12.5,2 --frames 20",
        "-n 648 -r 1/2 --crossover 0.4,1e-12 --frames 20",
        "--format he --mcs 1 --ru 2x996 --streams 2 --dcm --length 20 --ebn0 3 --frames 2 \
         --algorithm layered-normalised-min-sum --no-early-stop --llr-gain 0.5 --seed 1234567",
    ];
    gather(&shell, &runs.map(String::from));
    let mut huge = shell.ok("simulate --merge all --json", "").json();
    for point in &mut huge {
        point["frames"] = 123_456_789_012_345_u64.into();
        point["bits"] = 123_456_789_012_345_678_u64.into();
    }
    shell.write("huge", &huge.iter().map(|point| format!("{point}\n")).collect::<String>());
    for file in ["all", "huge"] {
        let table = shell.ok(&format!("simulate --merge {file}"), "").out;
        assert!(table.lines().all(|line| line.len() <= 80), "{table}");
        assert!(table.contains("-12.50") && table.contains("4.00e-1"), "{table}");
    }
}

#[test]
fn text_from_a_file_or_an_argument_never_acts_on_the_terminal() {
    let shell = Shell::new();
    shell.write("h", "110100\n011010\n100011\n");
    let runs = ["-n 648 -r 1/2", "--mcs 1 --length 9", "--matrix h"];
    gather(&shell, &runs.map(|run| format!("{run} --ebn0 0 --frames 2")));
    let results = shell.read("all");
    let is_plain = |text: &str| text.chars().all(|c| c == '\n' || c.is_ascii() && !c.is_control());
    let keys = ["rate", "format", "width", "fingerprint", "modulation", "channel", "algorithm"];
    for key in keys {
        let field = format!("\"{key}\":\"");
        shell.write("bad", &results.replace(&field, &format!("{field}\\u001b[1m<b>\\u202e")));
        let ran = shell.run("simulate --merge bad --plot p.svg", "");
        assert!(ran.status == 2 && is_plain(&ran.err) && ran.out.is_empty(), "{key}: {ran:?}");
    }
    for line in ["simulate --merge ", "decode -n 648 -r 1/2 --algorithm ", "codes --", ""] {
        let ran = shell.run(&format!("{line}\u{1b}]0;title\u{7}\u{9b}1m\u{202e}x"), "");
        assert!(ran.status == 2 && is_plain(&ran.err), "{line}: {ran:?}");
    }
}

#[test]
fn multipath_results_merge_by_their_settings() {
    let shell = Shell::new();
    let run = "--mcs 9 --length 30 --channel multipath --ebn0 2 --frames 40";
    let others = ["--shard 1/2", "--shard 2/2", "--antennas 4", "--delay-spread 0"];
    gather(&shell, &others.map(|other| format!("{run} {other}")));
    let merged = shell.ok("simulate --merge all --json", "").json();
    let whole = &shell.ok(&format!("simulate {run} --json"), "").json()[0];
    assert_eq!((merged.len(), &merged[0]["bit_errors"]), (3, &whole["bit_errors"]));
    assert_eq!(
        whole["setup"]["multipath"],
        serde_json::json!({"delay_spread_ns": 50.0, "antennas": 2})
    );
    assert!(merged[1]["frame_errors"].as_u64() < whole["frame_errors"].as_u64());

    for (options, cause) in [
        ("--antennas 1", "an antenna for each stream"),
        ("--delay-spread nan", "0 to 1000 ns"),
        ("--modulation bpsk", "the MCS sets"),
        ("--stbc", "no STBC"),
    ] {
        shell.refuses(&format!("simulate {run} {options}"), "", cause);
    }
    shell.refuses("simulate -n 648 -r 1/2 --ebn0 1 --channel multipath", "", "packets");
    shell.refuses("simulate -n 648 -r 1/2 --ebn0 1 --antennas 2", "", "for the multipath channel");
    shell.refuses("channel -r 1/2 --ebn0 1 --channel multipath", "00", "packets");
}

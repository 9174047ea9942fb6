//! Nothing that a user computed or stored is lost: not to a slip in the paths, a signal, another
//! run, or bad input further on.

mod support;

use support::*;

const POINT: &str = "simulate -n 648 -r 1/2 --ebn0 1 --frame-errors 1e9";

/// Runs a shell script in the test's folder, with the command as `$W`.
#[cfg(unix)]
fn script(shell: &Shell, text: &str) -> std::process::Output {
    let command = shell.command("");
    std::process::Command::new("sh")
        .args(["-c", text])
        .env("W", command.get_program())
        .current_dir(command.get_current_dir().unwrap())
        .output()
        .unwrap()
}

#[cfg(unix)]
fn records(text: &str) -> Vec<serde_json::Value> {
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
#[cfg(unix)]
fn no_file_has_two_jobs_under_any_of_its_names() {
    let shell = Shell::new();
    shell.ok(&format!("{POINT} --frames 9 --json -o results.svg"), "");
    shell.write("matrix.svg", "110100\n011010\n100011\n");
    shell.ok("vectors -n 648 -r 1/2 --count 1 -o vectors.svg", "");
    let run = format!("$W {POINT} --frames 9");
    let on_matrix = "$W simulate --matrix FILE --ebn0 1 --frames 9";
    for (file, line) in [
        ("results.svg", format!("{run} --resume FILE --plot ALIAS")),
        ("results.svg", format!("{run} --resume FILE -o ALIAS")),
        ("results.svg", format!("{run} --resume FILE >> ALIAS")),
        ("results.svg", format!("{run} --plot FILE -o ALIAS")),
        ("results.svg", format!("{run} --plot FILE >> ALIAS")),
        ("results.svg", "$W simulate --merge FILE --plot ALIAS".into()),
        ("results.svg", "$W simulate --merge FILE --json --plot ALIAS".into()),
        ("results.svg", "$W simulate --merge FILE -o ALIAS".into()),
        ("results.svg", "$W simulate --merge FILE --json >> ALIAS".into()),
        ("matrix.svg", format!("{on_matrix} -o ALIAS")),
        ("matrix.svg", format!("{on_matrix} --plot ALIAS")),
        ("matrix.svg", format!("{on_matrix} --resume ALIAS")),
        ("matrix.svg", "$W encode --matrix FILE --from bits 101 -o ALIAS".into()),
        ("matrix.svg", "$W channel --matrix FILE --ebn0 1 --from bits 000000 -o ALIAS".into()),
        ("matrix.svg", "$W decode --matrix FILE --from bits 000000 -o ALIAS".into()),
        ("matrix.svg", "$W matrix info --matrix FILE -o ALIAS".into()),
        ("matrix.svg", "$W matrix draw --matrix FILE -o ALIAS".into()),
        ("vectors.svg", "$W conform FILE -o ALIAS".into()),
    ] {
        let before = shell.read(file);
        script(&shell, &format!("mkdir -p d; ln -sf {file} soft.svg; ln -f {file} hard.svg"));
        for alias in [file, &format!("d/../{file}"), "soft.svg", "hard.svg"] {
            let line = line.replace("FILE", file).replace("ALIAS", alias);
            let ran = script(&shell, &line);
            let error = String::from_utf8_lossy(&ran.stderr);
            assert!(ran.status.code() == Some(2) && error.contains("overwrite"), "{line}: {error}");
            assert_eq!(shell.read(file), before, "{line}");
        }
    }
    shell.refuses(&format!("{POINT} --resume new.svg --plot ./new.svg"), "", "overwrite");

    // These outputs hold all that the input did.
    shell.ok("simulate --merge results.svg --json -o results.svg", "");
    assert_eq!(records(&shell.read("results.svg"))[0]["frames"], 9);
    shell.ok("matrix export --matrix matrix.svg -o matrix.svg", "");
}

#[test]
#[cfg(windows)]
fn windows_names_of_one_file_are_known() {
    let shell = Shell::new();
    shell.ok(&format!("{POINT} --frames 9 --json -o saved.svg"), "");
    let before = shell.read("saved.svg");
    std::fs::create_dir(shell.path("folder")).unwrap();
    std::fs::hard_link(shell.path("saved.svg"), shell.path("hard.svg")).unwrap();
    for alias in ["SAVED.svg", r"folder\..\saved.svg", "./saved.svg", "hard.svg"] {
        shell.refuses(&format!("simulate --merge saved.svg --plot {alias}"), "", "overwrite");
    }
    shell.refuses(&format!("{POINT} --resume new.svg --plot NEW.SVG"), "", "overwrite");

    let appended = std::fs::File::options().append(true).open(shell.path("saved.svg")).unwrap();
    let status = shell.command("simulate --merge saved.svg --json").stdout(appended).status();
    assert_eq!((status.unwrap().code(), shell.read("saved.svg")), (Some(2), before));

    shell.ok(&format!("{POINT} --frames 9 -o NUL --resume nul"), "");
    shell.ok(r"codes -o folder\größe.txt", "");
    assert_eq!(shell.read("folder/größe.txt"), shell.ok("codes", "").out);
    assert_eq!(shell.file_count(), 3);
}

#[test]
fn standard_streams_pass_every_byte_and_either_line_end() {
    let shell = Shell::new();
    // A stream in text mode would change CR and LF, and end at Ctrl-Z.
    let payload = b"\r\n\n\x1a\r\0".repeat(9);
    let code = "-n 648 -r 2/3";
    let codeword = shell.ok(&format!("encode {code} --from bin --to bin"), &payload).bytes;
    assert!(codeword.len() == 81 && codeword.starts_with(&payload));
    assert_eq!(shell.ok(&format!("decode {code} --from bin --to bin"), &codeword).bytes, payload);

    let lines = format!("{}\r\n", hex::encode(&payload)).repeat(2);
    let expected = format!("{}\n", hex::encode(&codeword)).repeat(2);
    assert_eq!(shell.ok(&format!("encode {code} --lines"), lines).out, expected);
}

#[test]
#[cfg(target_os = "linux")]
fn a_log_behind_an_open_stream_is_added_to() {
    let shell = Shell::new();
    script(&shell, "ln -s /dev/stderr link");
    for ending in [
        "/dev/stderr 2>>log",
        "/dev/stdout >>log",
        "/dev/fd/2 2>>log",
        "/proc/self/fd/2 2>>log",
        "/dev/fd/7 7>>log",
        "/proc/self/fd/7 7>>log",
        "link 2>>log",
        "log 2>>log",
    ] {
        shell.write("log", "earlier\n");
        assert!(script(&shell, &format!("$W codes -o {ending}")).status.success(), "{ending}");
        assert_eq!(
            shell.read("log"),
            format!("earlier\n{}", shell.ok("codes", "").out),
            "{ending}"
        );
    }
    script(&shell, "{ echo first >&2; $W codes -o /dev/stderr; echo last >&2; } 2>log");
    assert_eq!(shell.read("log"), format!("first\n{}last\n", shell.ok("codes", "").out));
}

/// A script that waits, for at most a minute, until a run has started its file.
#[cfg(unix)]
const WAIT_FOR_FILE: &str = "for i in $(seq 6000); do [ -s saved ] && break; sleep 0.01; done";

#[test]
#[cfg(unix)]
fn a_burst_of_signals_still_saves_and_prints() {
    let shell = Shell::new();
    for _ in 0..10 {
        let text = format!(
            "rm -f saved; $W {POINT} --frames 1e15 --threads 1 --resume saved --json -o out & \
             {WAIT_FOR_FILE}; sleep 0.1; for i in 1 2 3 4 5 6; do kill -TERM $!; done; wait $!"
        );
        assert_eq!(script(&shell, &text).status.code(), Some(130));
        assert!(records(&shell.read("saved"))[0]["frames"].as_u64() > Some(0));
        assert_eq!(shell.read("saved"), shell.read("out"));
    }
}

#[test]
#[cfg(unix)]
fn a_signal_does_not_wait_for_a_frame_that_takes_hours() {
    let shell = Shell::new();
    let text = format!(
        "$W simulate --mcs 0 --length 65535 --ebn0 1 --algorithm sum-product --no-early-stop \
         --max-iterations 65535 --threads 1 --resume saved --plot p.svg & \
         {WAIT_FOR_FILE}; kill -TERM $!; wait $!"
    );
    assert_eq!(script(&shell, &text).status.code(), Some(130));
    assert!(shell.read("p.svg").contains("Frame error rate"));
}

#[test]
fn shards_that_run_at_once_share_a_file() {
    let shell = Shell::new();
    let run = "simulate -n 648 -r 1/2 --ebn0 2:0.1:3 --frames 60 --threads 1";
    let start = |shard| shell.command(&format!("{run} --shard {shard}/4 --resume saved")).spawn();
    for shard in [1, 2, 3, 4].map(start) {
        let ran = shard.unwrap().wait_with_output().unwrap();
        assert!(ran.status.success(), "{ran:?}");
    }
    assert_eq!(shell.read("saved").lines().count(), 4 * 11);
    let merged = shell.ok("simulate --merge saved --json", "");
    let mut points = merged.json();
    points.sort_by_key(|point| (10.0 * point["ebn0_db"].as_f64().unwrap()).round() as i64);
    for (point, whole) in points.iter().zip(shell.ok(&format!("{run} --json"), "").json()) {
        for key in ["frames", "bit_errors", "iterations", "shard"] {
            assert_eq!(point[key], whole[key]);
        }
    }
    assert_eq!((merged.err.as_str(), shell.file_count()), ("", 1));
}

#[test]
fn a_merge_names_the_shards_that_it_lacks() {
    let shell = Shell::new();
    for shard in ["1/4", "3/4", "0/4"] {
        shell.ok(&format!("{POINT} --frames 8 --shard {shard} --json -o {}", &shard[..1]), "");
    }
    shell.ok(&format!("{POINT} --frames 8 --shard 1/4000000000 --json -o many"), "");
    for (files, warning) in [
        ("1 3 0", "shard 2 of 4 is missing at 1.00 dB"),
        ("3", "shards 1, 2, 4 of 4 are missing"),
        ("many", "3999999999 shards of 4000000000 are missing"),
    ] {
        let ran = shell.ok(&format!("simulate --merge {files}"), "");
        assert!(ran.err.contains(warning), "{}", ran.err);
    }
}

#[test]
fn a_file_that_cannot_be_saved_is_found_before_the_work() {
    Shell::new().refuses(&format!("{POINT} --frames 1e15 --resume no/file"), "", "cannot write");
}

#[test]
fn a_closed_pipe_does_not_cost_the_plot() {
    let shell = Shell::new();
    shell.ok(&format!("{POINT} --frames 9 --json -o saved"), "");
    for line in [&format!("{POINT} --frames 9 --plot a.svg"), "simulate --merge saved --plot b.svg"]
    {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        assert!(shell.command(line).stdout(writer).status().unwrap().success());
    }
    assert_eq!(shell.read("a.svg"), shell.read("b.svg"));
}

/// Checks that `line` gives the same for `good` with `fault` after it as for `good` alone, both
/// on standard output and in the file that `-o` keeps, and then fails.
fn keeps_what_came_before(line: &str, good: &[u8], fault: &[u8]) {
    let shell = Shell::new();
    let expected = shell.ok(line, good).bytes;
    let input = [good, fault].concat();
    let ran = shell.run(line, &input);
    assert!(ran.status == 2 && ran.bytes == expected, "{line}: {}", ran.err);

    let ran = shell.run(&format!("{line} -o out"), &input);
    let (_, kept) = ran.err.split_once("the output up to there is in ").expect(&ran.err);
    assert!(ran.status == 2 && std::fs::read(kept.trim_end()).unwrap() == expected, "{line}");
    assert_eq!(shell.file_count(), 0);
}

#[test]
fn bad_input_never_costs_the_codewords_before_it() {
    let shell = Shell::new();
    let code = "-n 648 -r 2/3";
    // The fault comes in the first chunk that `decode` reads, and in a later one.
    for count in [90, 197] {
        let payloads: String = (0..count).map(|index| format!("{index:0108x}\n")).collect();
        for (options, fault) in
            [("--lines", "0g"), ("--lines", &"f".repeat(200)), ("--split", "0g")]
        {
            let line = format!("encode {code} {options}");
            keeps_what_came_before(&line, payloads.as_bytes(), fault.as_bytes());
        }

        let codewords = shell.ok(&format!("encode {code} --lines"), &payloads).bytes;
        for fault in [b"00", b"0g"] {
            for options in ["channel --ebn0 6", "channel --ebn0 6 --to npy", "decode --from hex"] {
                keeps_what_came_before(&format!("{options} {code}"), &codewords, fault);
            }
        }

        let llrs = |to: &str| shell.ok(&format!("channel {code} --ebn0 6 --to {to}"), &codewords);
        let not_numbers = f32::NAN.to_le_bytes().repeat(648);
        for (from, options, fault) in [
            ("llr", "", &b"1.5 2"[..]),
            ("llr", "", b"oops"),
            ("i8", "", &[9; 100]),
            ("f32", "--threads 3", &[0; 400]),
            ("f32", "", &[0; 3]),
            ("f32", "--json", &not_numbers),
            ("f32", "--soft", &not_numbers),
        ] {
            let line = format!("decode {code} --from {from} {options}");
            keeps_what_came_before(&line, &llrs(from).bytes, fault);
        }
    }
}

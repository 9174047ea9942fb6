//! `--algorithm model` in `decode`, `ppdu decode` and `simulate`.

mod support;

use support::*;

const NOISY: &str = "encode -n 648 -r 1/2 deadbeef | channel -n 648 -r 1/2 --ebn0 2.5 --seed 1";

#[test]
fn at_its_defaults_it_is_the_fast_decoder() {
    let shell = Shell::new();
    for output in ["--json", "--soft", "--soft --codeword --scale 4"] {
        let run = |name| {
            shell.ok(&format!("{NOISY} | decode -n 648 -r 1/2 {output} --algorithm {name}"), "").out
        };
        assert_eq!(run("model"), run("fast"));
    }
}

#[test]
fn simulate_shows_what_narrow_words_cost() {
    let shell = Shell::new();
    let narrow = "model:llr=3:message=3:posterior=4:offset=0:units=1";
    let line = "simulate -n 648 -r 1/2 --ebn0 1.5 --frames 200 --frame-errors 1000 --json";
    let results = shell.ok(&format!("{line} --algorithm fast,model,{narrow}"), "").json();
    let errors = |index: usize| results[index]["frame_errors"].as_u64().unwrap();
    assert_eq!(errors(0), errors(1));
    assert!(errors(0) > 0 && errors(2) > 2 * errors(0), "{results:?}");
    assert!(results[2].to_string().contains(narrow));
}

#[test]
fn it_decodes_packets() {
    let shell = Shell::new();
    let line = "ppdu encode --mcs 4 c0ffee --to bits | \
                ppdu decode --mcs 4 --length 3 --from bits --algorithm model:llr=5:order=up";
    assert_eq!(shell.ok(line, "").out, "c0ffee\n");
}

#[test]
fn its_trace_has_every_layer_of_any_quasi_cyclic_code() {
    let shell = Shell::new();
    shell.write("small.qc", "2 1 2\n1 0\n");
    // The checks are on bits (1, 2) and (0, 3), and each bit hears the other's size less 1.
    let line = "decode --matrix small.qc --algorithm model:offset=1 --scale 1 --trace --to bits";
    assert_eq!(
        shell.ok(line, "9 -7 2 5").out,
        "# iteration 1, row 0\n\
         #   block 0 q -7 9\n#   block 0 r 1 4\n#   block 0 p -6 13\n\
         #   block 1 q 2 5\n#   block 1 r -6 8\n#   block 1 p -4 13\n\
         01\n"
    );
}

#[test]
fn a_wrong_setting_is_named() {
    let shell = Shell::new();
    shell.refuses("decode -n 648 -r 1/2 --algorithm model:llr=9", "", "llr must be from 2 to 8");
    shell.refuses("decode -n 648 -r 5/6 --algorithm model:order=0-1-2", "", "4 block rows");
}

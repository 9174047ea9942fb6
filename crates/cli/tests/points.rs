//! `ppdu encode` and `decode` with points, frames and captures.

mod support;

use serde_json::json;
use support::*;
use wifi_ldpc::ppdu::{Format, ampdu, fcs};
use wifi_ldpc_formats::pcap;

const HE: &str = "--format he --mcs 7 --bandwidth 20";

/// Three frames, whose A-MPDU has `LENGTH` octets in five symbols.
fn frames() -> [Vec<u8>; 3] {
    [50, 500, 101].map(|length: usize| {
        let body: Vec<u8> = (4..length).map(|octet| (octet * octet / 3) as u8).collect();
        [&body[..], &fcs(&body)].concat()
    })
}

const LENGTH: usize = 665;

fn capture(frames: &[Vec<u8>]) -> Vec<u8> {
    let mut file = Vec::new();
    pcap::write(&mut file, frames.iter().map(Vec::as_slice)).unwrap();
    file
}

fn raw(values: &[f32]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_le_bytes()).collect()
}

fn sent_points(shell: &Shell) -> Vec<u8> {
    shell.ok(&format!("ppdu encode {HE} --from pcap --to cf32"), capture(&frames())).bytes
}

#[test]
fn frames_go_to_points_and_come_back() {
    let shell = Shell::new();
    let sent = capture(&frames());
    for (mode, points) in [
        (HE, "cf32"),
        (HE, "ci16"),
        ("--mcs 42 --stbc", "ci16 --point-scale 300"),
        ("--format vht --mcs 9 --bandwidth 160 --streams 2", "cf32"),
        ("--format he --mcs 3 --ru 106 --dcm --min-symbols 99 --min-padding-factor 2", "cf32"),
        ("--format eht --mcs 14 --bandwidth 80", "cf32"),
        ("--format eht --mcs 2 --ru 2x996+484 --partial-block 1", "cf32"),
    ] {
        let line = format!(
            "ppdu encode {mode} --from pcap --to {points} | \
             ppdu decode {mode} --length {LENGTH} --from {points} --fcs --to pcap"
        );
        let received = pcap::read(&shell.ok(&line, &sent).bytes).unwrap();
        assert!(received.frames == frames(), "{mode}");
    }
    let line = format!("ppdu decode {HE} --length {LENGTH} --from cf32 --json");
    let received = &shell.ok(&line, sent_points(&shell)).json()[0];
    let mpdu = |offset, length| json!({"offset": offset, "length": length, "fcs_ok": true});
    assert_eq!(received["mpdus"], json!([mpdu(4, 50), mpdu(60, 500), mpdu(564, 101)]));
    assert_eq!(received["fcs_valid"], true);
}

#[test]
fn cf32_is_the_coded_bits_as_little_endian_points() {
    let shell = Shell::new();
    let bits = shell.ok("ppdu encode --mcs 0 --to bits beef", "").out;
    let level = |bit| if bit == '1' { [1.0, 0.0] } else { [-1.0, 0.0] };
    let expected: Vec<f32> = bits.trim().chars().flat_map(level).collect();
    assert_eq!(shell.ok("ppdu encode --mcs 0 --to cf32 beef", "").bytes, raw(&expected));

    let trace = &shell.ok("ppdu encode --mcs 0 --to bits --trace beef", "").json()[0];
    let levels: Vec<u8> = expected.iter().map(|&level| level as i8 as u8).collect();
    assert_eq!(trace["points"], hex::encode(levels));
    assert!(["padded", "streams", "segments"].iter().all(|stage| trace[stage] == bits.trim()));
}

#[test]
fn weights_erase_tones_or_points() {
    let shell = Shell::new();
    let mut points = sent_points(&shell);
    let mut weights = [2.5; 234];
    weights[40..52].fill(0.0);
    for symbol in points.chunks_mut(8 * 234) {
        symbol[8 * 40..8 * 52].copy_from_slice(&raw(&[5.0; 24]));
    }
    let decode = format!("ppdu decode {HE} --length {LENGTH} --from cf32 --fcs");
    assert_eq!(shell.run(&decode, &points).status, 1);
    for copies in [1, 5] {
        shell.write_bytes("weights", &raw(&weights.repeat(copies)));
        shell.ok(&format!("{decode} --weights weights"), &points);
    }
}

#[test]
fn a_lost_symbol_costs_only_the_frame_that_it_touches() {
    let shell = Shell::new();
    let mut points = sent_points(&shell);
    points[2 * 8 * 234..][..8 * 100].fill(0);
    let ran = shell.run(&format!("ppdu decode {HE} --length {LENGTH} --from cf32 --json"), points);
    let received = &ran.json()[0];
    let verdicts: Vec<_> = (0..3).map(|index| &received["mpdus"][index]["fcs_ok"]).collect();
    assert!(ran.status == 1 && received["fcs_valid"] == false);
    assert_eq!(verdicts, [true, false, true]);
}

#[test]
fn the_fcs_check_covers_each_frame_and_each_delimiter() {
    let shell = Shell::new();
    let mut psdu = vec![0; LENGTH];
    ampdu::build(Format::He, &frames(), &mut psdu).unwrap();
    for (wrong_octet, cause) in [(100, "1 of the A-MPDU's 3 frames"), (58, "a delimiter is bad")] {
        let mut psdu = psdu.clone();
        psdu[wrong_octet] ^= 1;
        let coded = shell.ok(&format!("ppdu encode {HE} --from bin"), psdu).out;
        let ran = shell.run(&format!("ppdu decode {HE} --length {LENGTH} --from hex --fcs"), coded);
        assert!(ran.status == 1 && ran.err.contains(cause), "{}", ran.err);
    }
}

#[test]
fn a_lone_frame_has_a_delimiter_only_where_it_needs_one() {
    let shell = Shell::new();
    let frame = frames()[0].clone();
    let file = capture(std::slice::from_ref(&frame));
    let psdu = |options: &str, input: &[u8]| {
        let trace = &shell.ok(&format!("ppdu encode --trace {options}"), input).json()[0];
        hex::decode(text(trace, "psdu")).unwrap()
    };
    assert_eq!(psdu("--mcs 4 --from pcap", &file), frame);
    assert_eq!(psdu("--mcs 4 --from pcap --ampdu", &file)[4..], frame);
    assert_eq!(psdu(&format!("{HE} --from pcap"), &file)[4..54], frame);
    assert_eq!(psdu(&format!("{HE} --from bin --ampdu"), &frame)[4..54], frame);
    shell.write_bytes("one.pcap", &file);
    assert_eq!(psdu("--mcs 4 -i one.pcap", &[]), frame);
    assert!(shell.ok("ppdu encode --mcs 4 --from bin", &file).err.contains("a pcap file"));
}

#[test]
fn an_eht_seed_is_given_and_shown_in_each_spelling() {
    let shell = Shell::new();
    let spellings = json!({"first_bit_highest": 297, "first_bit_lowest": 1188, "register": 93});
    for (name, seed) in spellings.as_object().unwrap() {
        let line = format!(
            "ppdu encode --format eht --mcs 0 --scrambler-seed {seed} --seed-spelling {} beef | \
             ppdu decode --format eht --mcs 0 --length 2 --from hex --json",
            name.replace('_', "-")
        );
        let received = &shell.ok(&line, "").json()[0];
        assert_eq!(received["scrambler_seed"], 297);
        assert_eq!(received["scrambler_seed_spellings"], spellings);
    }
}

#[test]
fn a_bcc_user_sets_the_duration() {
    let shell = Shell::new();
    let plan = "ppdu plan --format he --mcs 4 --ru 106";
    let needs = shell.ok(&format!("{plan} --length 1000 --bcc"), "").out;
    assert_eq!(needs, "a BCC user needs --min-symbols 27 --min-padding-factor 1\n");
    let line = format!("{plan} --length 100 --min-symbols 27 --min-padding-factor 1 --json");
    // 26 symbols of 306 data bits, and a quarter of 72.
    assert_eq!(shell.ok(&line, "").json()[0]["n_pld"], 26 * 306 + 72);
}

#[test]
fn bad_points_and_options_are_explained() {
    let shell = Shell::new();
    let points = sent_points(&shell);
    let decode = format!("ppdu decode {HE} --length {LENGTH} --from cf32");
    let why = "expected 1170 points (symbols × streams × data tones is 5 × 1 × 234";
    shell.refuses(&decode, &points[8..], why);
    shell.refuses(&decode, &points[1..], why);
    let mut spoilt = points.clone();
    spoilt[8 * (2 * 234 + 17)..][..4].copy_from_slice(&f32::NAN.to_le_bytes());
    shell.refuses(&decode, spoilt, "symbol 2, stream 0, tone 17 is NaN");

    shell.write_bytes("w", &raw(&[1.0; 242]));
    for (options, cause) in [
        ("--weights w", "w: expected 234 weights"),
        ("--point-scale 100", "is for ci16"),
        ("--llr-sign positive-is-one", "not for points"),
        ("--partial-block 0", "have a partial block"),
    ] {
        shell.refuses(&format!("{decode} {options}"), &points, cause);
    }
    for (line, cause) in [
        ("ppdu decode --mcs 0 --length 1 --weights w", "--weights is for points"),
        ("ppdu encode --n-cbps 52 --rate 1/2 --to cf32 00", "not a raw N_CBPS"),
        ("ppdu encode --mcs 7 --to ci16 --point-scale 32767 0102", "does not fit 16 bits"),
        ("ppdu encode --mcs 0 --seed-spelling first-bit-lowest 00", "is for EHT"),
        ("ppdu encode --mcs 0 --from pcap 00", "not a pcap"),
        ("decode -n 648 -r 1/2 --from cf32", "for ppdu decode"),
    ] {
        shell.refuses(line, "", cause);
    }
    let too_small = shell.run(&decode, raw(&[0.01; 2 * 1170]));
    assert!(too_small.status == 1 && too_small.err.contains("mean power"), "{}", too_small.err);
}

#[test]
fn points_are_known_by_their_extension_or_their_number() {
    let shell = Shell::new();
    let decode = format!("ppdu decode {HE} --length 2");
    for format in ["cf32", "ci16"] {
        shell.ok(&format!("ppdu encode {HE} --to {format} -o p.{format} 0102"), "");
        assert_eq!(shell.ok(&format!("{decode} -i p.{format}"), "").out, "0102\n");
    }
    for format in ["f32", "c64"] {
        shell.refuses(&format!("{decode} --from {format} -i p.cf32"), "", "--from cf32");
    }
}

#[test]
fn points_and_weights_come_in_the_files_that_people_save() {
    let shell = Shell::new();
    let sent = sent_points(&shell);
    let mut parts: Vec<f32> =
        sent.as_chunks().0.iter().map(|&part| f32::from_le_bytes(part)).collect();
    // Only the weights can save the packet from these tones.
    parts.chunks_mut(2 * 234).for_each(|symbol| symbol[80..104].fill(1.5));
    let weight = |tone| if (40..52).contains(&tone) { "0.0\n" } else { "2.5\n" };
    shell.write("weights", &(0..234).map(weight).collect::<String>());

    let lines = |spell: fn(f32, f32) -> String| -> Vec<u8> {
        parts.chunks(2).flat_map(|point| spell(point[0], point[1]).into_bytes()).collect()
    };
    let npy = shell.ok(&format!("ppdu encode {HE} --from pcap --to npy"), capture(&frames())).bytes;
    let doubles: Vec<u8> = parts.iter().flat_map(|&part| f64::from(part).to_le_bytes()).collect();
    let shorts = parts.iter().flat_map(|part| ((part * 4096.0) as i16).to_be_bytes());
    shell.write("p.sigmf-meta", r#"{"global": {"core:datatype": "ci16_be"}}"#);
    let decode = format!("ppdu decode {HE} --length {LENGTH} --fcs");
    for (name, file) in [
        ("p.cfile", raw(&parts)),
        ("p.cf64", doubles.clone()),
        ("p.sigmf-data", shorts.collect()),
        ("p.npy", [&npy[..128], &raw(&parts)].concat()),
        ("complex.txt", lines(|i, q| format!("{i}{q:+}i\n"))),
        ("pairs.txt", lines(|i, q| format!("{i} {q}\n"))),
        ("integers.csv", lines(|i, q| format!("{:.0}, {:.0}\n", 4096.0 * i, 4096.0 * q))),
    ] {
        shell.write_bytes(name, &file);
        shell.ok(&format!("{decode} -i {name} --weights weights"), "");
        assert_eq!(shell.run(&format!("{decode} -i {name}"), "").status, 1, "{name}");
    }
    shell.ok(&format!("{decode} -i p.sigmf-meta --weights weights"), "");
    shell.refuses(&format!("{decode} --from cf32"), doubles, "use --from cf64");
}

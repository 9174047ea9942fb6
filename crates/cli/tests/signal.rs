//! Signal fields and tones at the shell.

mod support;

use serde_json::{Value, json};
use support::Shell;

const CHIP_HE: &str =
    "--l-sig-length 172 --he-sig-a 1111000000000010000011000011111111000010101000000000";
const CHIP_EHT: &str = "--l-sig-length 156 \
    --u-sig 0000000000000111111111111110100000100100000110000000 \
    --eht-sig 0000101001110111100000000000000000011000010010000000";
const HT: &str = "--ht-sig 111000000001111000000000111100100001011010000000";

fn plan(options: &str) -> Value {
    Shell::new().ok(&format!("ppdu plan --json {options}"), "").json().remove(0)
}

fn assert_has(object: &Value, expected: Value) {
    for (key, value) in expected.as_object().unwrap() {
        assert_eq!(&object[key], value, "{key}");
    }
}

#[test]
fn real_fields_give_their_plans() {
    let he =
        json!({"mcs": 1, "bandwidth": 80, "n_sym": 15, "padding_factor": 2, "psdu_length": 1773});
    assert_has(&plan(CHIP_HE), he);
    assert_has(
        &plan(CHIP_EHT),
        json!({"streams": 2, "n_sym": 11, "padding_factor": 3, "extra": true}),
    );
    assert_has(&plan(HT), json!({"format": "ht", "mcs": 7, "psdu_length": 120}));
    assert_has(
        &plan("--format he --mcs 0 --symbols 9 --padding-factor 0"),
        json!({"padding_factor": 4}),
    );
}

#[test]
fn a_transmitter_gets_the_fields_that_were_really_sent() {
    let he = plan(
        "--format he --mcs 1 --bandwidth 80 --length 1772 --gi 0.8 --uplink --packet-extension 8",
    );
    assert!(CHIP_HE.ends_with(he["he_sig_a"].as_str().unwrap()));
    assert_eq!(he["l_sig_length"], 172);
    assert_has(
        &plan("--format vht --mcs 0 --length 104 --guard-interval 0.8"),
        json!({"service": 62208}),
    );
    assert!(plan("--mcs 7 --length 120").get("l_sig_length").is_none());

    let punctured =
        plan("--format eht --mcs 3 --ru 996+484 --ru-index 1 --length 99 --ltf 4x --tones");
    assert_eq!(&punctured["u_sig"].as_str().unwrap()[29..34], "10010");
    assert_eq!(punctured["data_tones"][0], -500);
}

#[test]
fn tones_are_listed_for_a_channel_and_for_a_resource_unit() {
    let chip = plan(&format!("{CHIP_HE} --tones"));
    assert_eq!(
        (chip["data_tones"].as_array().unwrap().len(), &chip["pilot_tones"][8]),
        (980, &json!(24))
    );
    assert_eq!(plan("--tones")["pilot_tones"], json!([-21, -7, 7, 21]));
    let unit = plan("--format he --mcs 0 --length 9 --bandwidth 80 --ru 26 --ru-index 19 --tones");
    assert_has(&unit, json!({"pilot_tones": [-10, 10], "fft_size": 1024, "n_cbps": 24}));
    let text = Shell::new().ok("ppdu plan --format he --ru 242 --tones", "").out;
    assert!(text.contains("-122 to -2, 2 to 122"), "{text}");
}

#[test]
fn each_refusal_says_why() {
    let shell = Shell::new();
    for (options, cause) in [
        (CHIP_HE.replace("1111000000", "1111100000"), "CRC of HE-SIG-A"),
        (CHIP_HE.replace("172", "173"), "reserved"),
        (CHIP_HE.replace("172", "171"), "L-SIG's length of 171"),
        (format!("{CHIP_HE}0"), "52 bits"),
        (format!("{CHIP_HE} --mcs 1"), "cannot be used with"),
        (format!("{CHIP_HE} --gi 0.8"), "cannot be used with"),
        (format!("{CHIP_HE} --format eht"), "contradicts"),
        (
            "--l-sig-length 51 --vht-sig-a 101011111100000000000001000000010101110011000000".into(),
            "BCC",
        ),
        ("--format he --ru 52 --tones".into(), "--ru-index"),
        ("--format he --mcs 0 --ru 52 --bandwidth 20 --length 9".into(), "cannot be used with"),
        ("--format he --mcs 0 --length 9000 --gi 0.8".into(), "5484"),
    ] {
        shell.refuses(&format!("ppdu plan {options}"), "", cause);
    }
}

/// A frame of 52 octets, with its FCS.
const FRAME: &str = "48010000020000000001020000000002020000000001000000000000\
    0000000000000000000000000000000000000000426a9820";

#[test]
fn encoding_frames_says_the_length_that_decodes_them() {
    let shell = Shell::new();
    let sent = shell.ok(&format!("ppdu encode --format he --mcs 2 --ampdu --to bits {FRAME}"), "");
    let length = sent.err.trim().rsplit(' ').next().unwrap();
    shell.ok(
        &format!("ppdu decode --format he --mcs 2 --from bits --fcs --length {length}"),
        sent.out,
    );
}

#[test]
fn a_capture_has_the_time_and_the_eht_fields_of_radiotap() {
    let encode = format!("ppdu encode {CHIP_EHT} --ampdu --to cf32 {FRAME}");
    let decode = format!("ppdu decode {CHIP_EHT} --from cf32 --to pcap --timestamp 2.000003");
    let file = Shell::new().ok(&format!("{encode} | {decode}"), "").bytes;
    let words: Vec<u32> = file.as_chunks().0.iter().map(|&word| u32::from_le_bytes(word)).collect();
    let (record, header) = (&words[6..10], &words[10..33]);
    assert_eq!(record, [2, 3, 92 + 52, 92 + 52]);
    // The length and the fields that are present, TSFT, the flags, and the A-MPDU status.
    assert_eq!(header[..7], [92 << 16, 0x1010_0003, 2_000_003, 0, 0x10, 0, 0xcc]);
    // U-SIG has a TXOP of 127, and then its other 32 bits as they were sent.
    assert_eq!(header[7..11], [12 << 16 | 33, 0xfe00_00df, 0x0182_417f, u32::MAX]);
    // GI 1.6, two 2x LTFs, the extra segment and a padding factor of 3, on 242 tones.
    assert_eq!(header[11..15], [44 << 16 | 34, 0x0040_00f6, 0x0001_cc80, 3]);
    // MCS 0 with LDPC on two streams.
    assert_eq!(header[22], 0x0108_00b7);
    assert_eq!(file[4 * 33..], hex::decode(FRAME).unwrap());
}

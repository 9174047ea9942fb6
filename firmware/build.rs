//! Gives the linker the memory map, and turns the built-in conformance vectors into Rust.

use std::path::Path;
use std::{env, fs};

use serde_json::Value;

const SECTION: &str = r#"#[unsafe(link_section = ".known_vectors")]"#;

fn main() {
    println!("cargo::rerun-if-changed=memory.x");
    println!("cargo::rerun-if-changed=../conformance/vectors");
    println!("cargo::rustc-link-search={}", env::var("CARGO_MANIFEST_DIR").unwrap());
    println!("cargo::rustc-link-arg=-Tlink.x");

    let source = [
        table("ENCODINGS", "Encoding", "encode.json", encoding),
        table("DECODINGS", "Decoding", "decode.json", decoding),
        table("PACKETS", "Packet", "packets.json", packet),
    ];
    let path = Path::new(&env::var("OUT_DIR").unwrap()).join("vectors.rs");
    fs::write(path, source.concat()).unwrap();
}

/// An array with one struct for each vector of `file`.
fn table(name: &str, item: &str, file: &str, fields: fn(&Value) -> String) -> String {
    let text = fs::read_to_string(Path::new("../conformance/vectors").join(file)).unwrap();
    let document: Value = serde_json::from_str(&text).unwrap();
    let vectors = document["vectors"].as_array().unwrap();
    let as_struct =
        |vector: &Value| format!("{item} {{ name: {}, {} }},\n", vector["name"], fields(vector));
    let items: String = vectors.iter().map(as_struct).collect();
    format!(
        "/// The vectors of {file}.\n{SECTION}\npub static {name}: [{item}; {}] = [\n{items}];\n",
        vectors.len()
    )
}

fn encoding(vector: &Value) -> String {
    format!(
        "n: {}, rate: {}, payload: {}, codeword: {}",
        vector["n"],
        vector["rate"],
        bits(&vector["payload"]),
        bits(&vector["codeword"])
    )
}

fn decoding(vector: &Value) -> String {
    let correction = match &vector["correction"]["offset"] {
        Value::Null => format!("Normalised({})", vector["correction"]["normalised"]),
        units => format!("Offset({units})"),
    };
    format!(
        "n: {}, rate: {}, max_iterations: {}, early_stop: {}, correction: Correction::{correction}, \
         llrs: {}, codeword: {}, converged: {}, iterations: {}",
        vector["n"],
        vector["rate"],
        vector["max_iterations"],
        vector["early_stop"],
        signed(&vector["llrs"]),
        bits(&vector["codeword"]),
        vector["converged"],
        vector["iterations"]
    )
}

fn packet(vector: &Value) -> String {
    let mode = &vector["packet"];
    let format = match mode["format"].as_str().unwrap() {
        "ht" => "Ht",
        "vht" => "Vht",
        "he" => "He",
        _ => "Eht",
    };
    let parts = mode["width"].as_str().unwrap().split('+');
    let width: u16 = parts.map(|part| part.parse::<u16>().unwrap()).sum();
    let unit = if width.is_multiple_of(20) { "Mhz" } else { "Ru" };
    format!(
        "mode: ModeParams::new(Format::{format}, {}, Width::{unit}({width}))\
         .with_streams({}).with_stbc({}).with_dcm({}), \
         extra: {}, scrambler_seed: {}, psdu: {}, coded: {}, points: {}",
        mode["mcs"],
        mode["streams"],
        mode["stbc"],
        mode["dcm"],
        vector["plan"]["extra"],
        vector["scrambler_seed"],
        stored("u8", &octets(&vector["psdu"])),
        bits(&vector["coded"]),
        stored("Point", &points(vector))
    )
}

/// A vector's whole levels, brought down to a mean power of 1. Few vectors have them.
fn points(vector: &Value) -> Vec<[f32; 2]> {
    // From HT MCS 33 on, each stream would need a scale of its own.
    if vector["packet"]["mcs"].as_u64().unwrap() >= 33 {
        return Vec::new();
    }
    let levels: Vec<f32> =
        octets(&vector["points"]).iter().map(|&level| f32::from(level as i8)).collect();
    let levels_on_axis = levels.iter().copied().fold(0.0, f32::max) + 1.0;
    let amplitude = (2.0 * (levels_on_axis.powi(2) - 1.0) / 3.0).sqrt();
    levels.as_chunks().0.iter().map(|point| point.map(|level| level / amplitude)).collect()
}

/// A field that is left out has none.
fn octets(hex: &Value) -> Vec<u8> {
    hex::decode(hex.as_str().unwrap_or_default()).unwrap()
}

/// The files have a byte's first bit at the top, and the library has it at the bottom.
fn bits(hex: &Value) -> String {
    let reversed: Vec<u8> = octets(hex).into_iter().map(u8::reverse_bits).collect();
    stored("u8", &reversed)
}

fn signed(hex: &Value) -> String {
    let values: Vec<i8> = octets(hex).into_iter().map(u8::cast_signed).collect();
    stored("i8", &values)
}

/// A reference to an array in the section that memory.x keeps for the vectors.
fn stored(item: &str, values: &[impl std::fmt::Debug]) -> String {
    format!("{{ {SECTION} static VALUES: [{item}; {}] = {values:?}; &VALUES }}", values.len())
}

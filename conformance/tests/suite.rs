//! The built-in suite, its runner, and snapshots of all 12 codes.

use std::fmt::Write;
use std::path::Path;

use wifi_ldpc::{Backend, Code, LiftedMatrix};
use wifi_ldpc_conformance::*;
use wifi_ldpc_formats::matrix::{self, MatrixFormat};
use wifi_ldpc_graph::ParityCheck;
use wifi_ldpc_spec::NamedCode;

fn builtin() -> Vec<Vector> {
    BUILTIN.iter().flat_map(|(_, text)| VectorFile::from_json(text).unwrap().vectors).collect()
}

fn run(vector: &Vector) -> Option<String> {
    check(vector, &Backend::available().collect::<Vec<_>>())
        .unwrap()
        .map(|mismatch| mismatch.to_string())
}

fn repository(path: &str) -> std::path::PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

#[test]
fn the_builtin_suite_matches_on_every_back_end() {
    assert_eq!(builtin().len(), 55);
    builtin().iter().for_each(|vector| assert_eq!(run(vector), None, "{}", vector.name()));
}

#[test]
fn the_builtin_suite_is_what_its_seed_gives() {
    for ((name, text), file) in BUILTIN.iter().zip(builtin_files().unwrap()) {
        if std::env::var_os("UPDATE_VECTORS").is_some() {
            std::fs::write(repository("vectors").join(name), file.to_json().unwrap()).unwrap();
        } else {
            assert!(VectorFile::from_json(text).unwrap() == file, "{name} is out of date");
        }
    }
}

#[test]
fn a_mismatch_names_the_stage_and_the_first_wrong_bit() {
    let flip_bit_43 = |hex: &mut String| {
        hex.replace_range(
            10..11,
            &format!("{:x}", u8::from_str_radix(&hex[10..11], 16).unwrap() ^ 1),
        )
    };
    let spoiled = |name: &str, spoil: &dyn Fn(&mut Vector)| {
        let mut vector = builtin().into_iter().find(|vector| vector.name() == name).unwrap();
        spoil(&mut vector);
        run(&vector).unwrap()
    };
    let encode = spoiled("encode-648-12-0", &|vector| {
        if let Vector::Encode(v) = vector {
            flip_bit_43(&mut v.codeword)
        }
    });
    assert!(encode.starts_with("stage codeword: first wrong bit 43: "), "{encode}");
    let soft = spoiled("decode-648-12-noisy", &|vector| {
        if let Vector::Decode(v) = vector {
            flip_bit_43(v.posteriors.as_mut().unwrap())
        }
    });
    assert!(soft.starts_with("stage posteriors: first wrong bit 5: "), "{soft}");
    let count = spoiled("decode-648-12-clean", &|vector| {
        if let Vector::Decode(v) = vector {
            v.iterations = Some(9)
        }
    });
    assert!(count.starts_with("stage iterations: the vector has 9, and we get 0"), "{count}");
    let packet = spoiled("packet-ht-mcs1-two-codewords", &|vector| {
        if let Vector::Packet(v) = vector {
            flip_bit_43(&mut v.codewords.as_mut().unwrap()[1]);
            flip_bit_43(&mut v.coded);
        }
    });
    assert!(packet.starts_with("stage codewords[1]: first wrong bit 43: "), "{packet}");
}

#[test]
fn malformed_files_are_errors() {
    let vector = |fields: &str| {
        format!(
            r#"{{"version": 1, "vectors": [{{"kind": "encode", "name": "a", "n": 648, "rate": "1/2", {fields}}}]}}"#
        )
    };
    for (text, cause) in [
        (r#"{"version": 3, "anything": 0}"#.into(), "version 3"),
        (r#"{"vectors": []}"#.into(), "version"),
        (vector(r#""payload": "00", "codewrd": "00""#), "codewrd"),
        (vector(r#""payload": "00", "codeword": "00""#), "payload must be 324 bits"),
    ] {
        let error = VectorFile::from_json(&text)
            .and_then(|file| check(&file.vectors[0], &[]))
            .unwrap_err()
            .to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn a_readmemh_word_lines_up_at_the_right() {
    let payload = format!("c{}4", "0".repeat(120));
    let vector = EncodeVector {
        name: "a-0".into(),
        n: 648,
        rate: "3/4".parse().unwrap(),
        payload,
        codeword: "0".repeat(162),
    };
    let images = memory::images(&[Vector::Encode(vector)], Default::default(), true).unwrap();
    let expected = format!("// a-0: one word of 486 bits\n3{}1\n", "0".repeat(120));
    assert_eq!(images["encode-648-34.payload.mem"].text, expected);
}

#[test]
fn the_qc_files_in_standards_equal_the_tables() {
    for code in NamedCode::all() {
        let path = repository(&format!(
            "../standards/n{}_r{}.qc",
            code.n(),
            code.rate().to_string().replace('/', "")
        ));
        let matrix = wifi_ldpc_spec::AnyCode::from(code).matrix().unwrap();
        let expected = matrix::write(&matrix, MatrixFormat::Qc).unwrap();
        assert_eq!(
            std::fs::read_to_string(path).unwrap().replace("\r\n", "\n"),
            expected,
            "{code}"
        );
    }
}

#[test]
fn snapshots() {
    let [mut tables, mut expanded, mut codewords, mut decoding] = [const { String::new() }; 4];
    let crc = |bytes: &[u8]| hex::encode(wifi_ldpc::ppdu::fcs(bytes));
    for &code in Code::ALL {
        let matrix = ParityCheck::of(code).unwrap();
        writeln!(tables, "{code}\n{}", matrix::write(&matrix, MatrixFormat::Qc).unwrap()).unwrap();
        let rows: Vec<Vec<usize>> = LiftedMatrix::of(code).rows().map(Iterator::collect).collect();
        writeln!(
            expanded,
            "{code}: {} ones, CRC-32 of all rows {}",
            matrix.edges(),
            crc(format!("{rows:?}").as_bytes())
        )
        .unwrap();
        rows.iter()
            .enumerate()
            .step_by(code.z() + 1)
            .for_each(|(index, row)| writeln!(expanded, "  row {index}: {row:?}").unwrap());
        let named = NamedCode::from(code);
        if let (Ok(Vector::Encode(encode)), Ok(Vector::Decode(decode))) =
            (Generator::new(1).encode(named, "a"), Generator::new(1).decode(named, "a", None))
        {
            writeln!(codewords, "{code}: {}", encode.codeword).unwrap();
            let (converged, iterations, posteriors) =
                (decode.converged.unwrap(), decode.iterations.unwrap(), decode.posteriors.unwrap());
            writeln!(
                decoding,
                "{code}: converged {converged} in {iterations}, posteriors {}... CRC-32 {}",
                &posteriors[..32],
                crc(posteriors.as_bytes())
            )
            .unwrap();
        }
    }
    insta::assert_snapshot!("tables", tables);
    insta::assert_snapshot!("expanded", expanded);
    insta::assert_snapshot!("codewords", codewords);
    insta::assert_snapshot!("decoding", decoding);
}

//! Every layout of LLRs gives the values that it means, and the ambiguous ones are refused.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use wifi_ldpc_formats::FormatError;
use wifi_ldpc_formats::detect::Input;
use wifi_ldpc_formats::llrs::{LlrBuffer, LlrOutput, LlrReader, LlrWriter};
use wifi_ldpc_formats::numbers::{Element, Format, Numbers, Options};

const F32: Format = Format::Raw(Element::F32);
const I8: Format = Format::Raw(Element::I8);

fn open<'a>(
    input: impl std::io::Read + Send + 'a,
    format: Format,
) -> Result<LlrReader<'a>, FormatError> {
    let options = Options { format: Some(format), n: Some(3), ..Options::default() };
    LlrReader::new(Numbers::open(Input::new(input, None)?, options)?)
}

/// Reads codewords of three LLRs, one at a time.
fn read(input: &[u8], format: Format) -> Result<Vec<f32>, String> {
    let mut reader = open(input, format).map_err(|error| error.to_string())?;
    let (mut buffer, mut all) = (LlrBuffer::default(), Vec::new());
    loop {
        reader.read(3, &mut buffer).map_err(|error| error.to_string())?;
        let mut floats = vec![0.0; buffer.llrs().len()];
        buffer.llrs().to_floats(&mut floats);
        all.extend(&floats);
        if floats.is_empty() {
            return Ok(all);
        }
    }
}

const VALUES: [f32; 6] = [1.5, -2.0, 0.25, -30.0, 0.0, 4.0];

#[test]
fn dialects_of_the_same_values() {
    for text in [
        "1.5\n-2\n.25\n-3e1\n0\n+4.",
        "1.5 -2 0.25\r\n\r\n-30\t0 4 # two rows",
        "Frame 7\n1.5 -2 0.25\n-30 0 4",
        "Run 7\nllr\n1.5\n\u{2212}2\n2.5E-1\n-30\n0\n4",
        "a,b,c\n1.5,-2,0.25,\n,,\n\"-30\",\"0\",\"4\"",
        "1,5;-2;0,25\n-30;0;4,0",
        "1,5\t-2\t0,25\n-30\t0\t4",
        "\"1,5\",-2,\"0,25\"\n-30,0,4",
        "llr = [1.5, -2, ...\n 0.25; -30, 0, 4];",
        "array([[  1.5 ,  -2.  ,\n 0.25],\n       [-30.  ,   0.  ,   4.  ]], dtype=float32)",
        "[np.float32(1.5), np.float32(-2.0), 0.25, -30, 0, 4]",
        "index,llr\n0,1.5\n1,-2\n2,0.25\n3,-30\n4,0\n5,4",
        "b1,b2,b3,note\n1.5,-2,0.25,\"so, so\"\n-30,0,4,",
        "Bit;LLR;\n0;1,5;\n1;-2;\n2;0,25;\n3;-30;\n4;0;\n5;4;",
        "2024-05-01 12:00\nllr[7:0],TRIGGER,Sample in Buffer\nSIGNED,HEX,Radix - HEX\n1.5\n-2\n.25\n-30\n0\n4",
        "(1.5, -2.0, 0.25, -30, 0, 4)",
        ",0\n0,1.5\n1,-2\n2,0.25\n3,-30\n4,0\n5,4",
        ",a,b,c\n0,1.5,-2,0.25\n1,-30,0,4",
        "\tllr\n0\t1.5\n1\t-2\n2\t0.25\n3\t-30\n4\t0\n5\t4",
        "x = [1.5 -2 0.25 % one\n% and\n-30 0 4]; % two",
        "array([1.5, -2, 0.25, -30, 0, 4],\n      dtype=float16)",
        "[array([1.5, -2, 0.25], dtype=float32),\n array([-30, 0, 4], dtype=np.int16)]",
        "array([1.5, -2, 0.25], dtype=float32) -30 0 4",
    ] {
        assert_eq!(read(text.as_bytes(), Format::Text), Ok(VALUES.into()), "{text}");
    }
    assert_eq!(
        read(b"Inf -inf 1e99", Format::Text),
        Ok(vec![f32::INFINITY, f32::NEG_INFINITY, f32::MAX])
    );
}

#[test]
fn the_column_numbers_of_pandas_are_not_a_codeword() {
    let numbers: String = (0..12).map(|column| format!(",{column}")).collect();
    for text in [
        format!("{numbers}\n0{}", ",0.5".repeat(12)),
        format!("{}\n0.5{}", &numbers[1..], ",0.5".repeat(11)),
    ] {
        assert_eq!(read(text.as_bytes(), Format::Text), Ok(vec![0.5; 12]), "{text}");
    }
}

#[test]
fn ambiguous_or_broken_text_names_its_cause() {
    let numbered: String = (0..30).map(|row| format!("{row} 0.5\n")).collect();
    let timed: String = (0..30).map(|row| format!("{} -3\n", 10 * row)).collect();
    let thousands =
        |mark| (100..130).map(|low| format!("7;{low};-1{mark}{low}\n")).collect::<String>();
    for (text, cause) in [
        ("1 2 3\n1 x 3", "line 2: value 2: \"x\" is not a number"),
        ("1 2 3\n#DIV/0!,2.0,3", "line 2: value 1"),
        ("index,llr\n0,\n1,\n2,", "this row has 1 fields"),
        ("index\n0\n1\n2", "is an index"),
        ("b2,b1,b3\n1.0,2,3", "out of order"),
        (",1.0,2,3", "value 1 is missing"),
        ("1 NaN 3", "value 2"),
        ("1.0,,3", "value 2 is missing"),
        ("1,5\n2,5\n3,5", "decimal comma"),
        ("1.0 2\n3 4\n5 6", "each column"),
        ("[1,2;3,4;5,6]", "each column"),
        ("re,im\n1.0,2", "the header has 2 columns"),
        ("[1. 2. ... 5. 6.]", "in place of"),
        ("[1 2 3", "never closed"),
        ("1 (2) 3", "not a number"),
        (&"deadbeef".repeat(9), "--from hex"),
        ("0101010101010101010101010101010101010101010101", "--from bits"),
        (&"[".repeat(99), "8 deep"),
        (&numbered, "counts the rows"),
        (&timed, "as a time does"),
        (&thousands(','), "thousands"),
        (&thousands('.'), "thousands"),
        ("\"1,028.5\",2,3", "thousands"),
        ("# run -all\n#  3\n# -14\n", "is a comment"),
        ("1+2i 3 4", "is complex"),
        ("# ndims: 2\n1 3\n4\n5\n6", "save -v7"),
        (&"0,1.5\n1,-2.5\n".repeat(60), "first column is bits"),
    ] {
        let error = read(text.as_bytes(), Format::Text).unwrap_err();
        assert!(error.contains(cause), "{text}: {error}");
    }
}

fn npy(kind: &str, fortran: &str, shape: &str, data: Vec<u8>) -> Vec<u8> {
    let header = format!("{{'descr': '{kind}', 'fortran_order': {fortran}, 'shape': {shape}, }}\n");
    [b"\x93NUMPY\x01\x00", &(header.len() as u16).to_le_bytes()[..], header.as_bytes(), &data]
        .concat()
}

#[test]
fn arrays_of_any_type_and_layout() {
    let (by_codeword, by_bit) = ([1i8, -2, 3, -4, 5, -6], [1i8, -4, -2, 5, 3, -6]);
    type Encode = fn(i8) -> Vec<u8>;
    let encodings: [(&str, Encode); 7] = [
        ("<f4", |x| f32::from(x).to_le_bytes().into()),
        (">f4", |x| f32::from(x).to_be_bytes().into()),
        (">f8", |x| f64::from(x).to_be_bytes().into()),
        ("<f2", |x| half::f16::from(x).to_le_bytes().into()),
        ("|i1", |x| vec![x as u8]),
        (">i2", |x| i16::from(x).to_be_bytes().into()),
        ("<i8", |x| i64::from(x).to_le_bytes().into()),
    ];
    for (kind, encode) in encodings {
        for (fortran, shape, stored) in [
            ("False", "(6,)", by_codeword),
            ("False", "(6, 1)", by_codeword),
            ("False", "(2, 3)", by_codeword),
            ("True", "(2, 3)", by_bit),
            ("False", "(3, 2)", by_bit),
            ("True", "(3, 2)", by_codeword),
        ] {
            let file = npy(kind, fortran, shape, stored.into_iter().flat_map(encode).collect());
            assert_eq!(
                read(&file, Format::Npy),
                Ok(by_codeword.map(f32::from).into()),
                "{kind} {fortran} {shape}"
            );
        }
    }
}

#[test]
fn broken_binary_files_name_their_cause() {
    for (file, format, cause) in [
        (npy("<f4", "False", "(6,)", vec![0; 20]), Format::Npy, "fewer values"),
        (npy("<f4", "False", "(3,)", vec![0; 20]), Format::Npy, "goes on"),
        (npy("<f4", "False", "(2, 2)", vec![0; 16]), Format::Npy, "2 by 2"),
        (npy("<f4", "False", "(1, 1, 3)", vec![0; 12]), Format::Npy, "3 dimensions"),
        (npy("<c8", "False", "(3,)", vec![0; 24]), Format::Npy, "real floats"),
        (npy("<f4", "False", "(3, 99999999999)", vec![]), Format::Npy, "24 MiB"),
        (npy("<f4", "False", "(99999999999, 99999999999)", vec![]), Format::Npy, "plain array"),
        (npy("<f4", "False", &"(".repeat(900), vec![]), Format::Npy, "plain array"),
        (npy("<f4", "False", "(3,)", vec![0; 12]), F32, "--from npy"),
        ("1.5 ".repeat(30).into(), I8, "--from llr"),
        ("  12\n  -7\n".repeat(9).into(), I8, "--from llr"),
        (vec![0; 13], F32, "only 1 of its 4 bytes"),
    ] {
        let error = read(&file, format).unwrap_err();
        assert!(error.contains(cause), "{cause}: {error}");
    }
}

#[test]
fn what_is_written_has_the_stated_bytes_and_reads_back() {
    for (output, format, start) in [
        (LlrOutput::Text, Format::Text, &b"1.5 -2 0.25\n"[..]),
        (LlrOutput::F32, F32, &[0, 0, 0xc0, 0x3f]),
        (LlrOutput::I8, I8, &[6, 0xf8, 1, 0x88]),
        (
            LlrOutput::Npy,
            Format::Npy,
            b"\x93NUMPY\x01\x00v\x00{'descr': '<f4', 'fortran_order': False, 'shape': (2, 3), }",
        ),
    ] {
        let mut file = Vec::new();
        let mut writer = LlrWriter::new(output).unwrap();
        VALUES.chunks(3).for_each(|row| writer.write_row(&mut file, row).unwrap());
        writer.finish(&mut file).unwrap();
        assert!(file.starts_with(start));
        assert_eq!(read(&file, format), Ok(VALUES.into()));
    }
}

#[test]
fn a_mat_file_whose_data_claims_four_gibibytes_is_damaged() {
    let file = |data_length: u32| {
        // An array of three int8 called x: its tag, flags, dimensions, name and data.
        let words = [14, 56, 6, 8, 8, 0, 5, 8, 3, 1, 0x1_0001, 0x78, 1, data_length, 0x03_fe01, 0];
        let header = format!("{:124}\0\x01IM", "MATLAB 5.0 MAT-file");
        [header.as_bytes(), words.map(u32::to_le_bytes).as_flattened()].concat()
    };
    assert_eq!(read(&file(3), Format::Mat), Ok(vec![1.0, -2.0, 3.0]));
    assert!(read(&file(u32::MAX), Format::Mat).unwrap_err().contains("damaged"));
}

#[test]
fn an_endless_line_is_refused() {
    let mut reader = open(std::io::repeat(b'1'), Format::Text).unwrap();
    assert!(reader.read(3, &mut LlrBuffer::default()).unwrap_err().to_string().contains("32 MiB"));
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 3000, rng_seed: RngSeed::Fixed(4), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_text_is_read_or_refused_and_never_gives_nan(text in r#"([0-9e.,;\[\]() \n\t"=−-]|nan|inf|llr|\.\.\.){0,60}"#) {
        match read(text.as_bytes(), Format::Text) {
            Ok(values) => prop_assert!(!values.iter().any(|value| value.is_nan())),
            Err(error) => prop_assert!(!error.contains('\n')),
        }
    }
}

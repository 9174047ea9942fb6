//! Matrix files are written as their formats say, and read in any dialect.

use std::path::Path;

use wifi_ldpc_formats::detect::Input;
use wifi_ldpc_formats::matrix::{self, MatrixFile, MatrixFormat};

const ALIST: &str = "3 2\n2 2\n1 2 1\n2 2\n1 0\n1 2\n2 0\n1 2\n2 3\n";

#[test]
fn files_are_written_as_their_formats_say_and_read_in_any_dialect() {
    let matrix = matrix::read("1 1 0\n0,1,1", None).unwrap();
    assert_eq!(matrix::write(&matrix, MatrixFormat::Alist).unwrap(), ALIST);
    assert_eq!(matrix::write(&matrix, MatrixFormat::Rows).unwrap(), "110\n011\n");
    assert!(
        matrix::write(&matrix, MatrixFormat::MatrixMarket)
            .unwrap()
            .ends_with("general\n2 3 4\n1 1\n1 2\n2 2\n2 3\n")
    );
    for text in
        [ALIST, "3\t2\n\n2 2\n1 2 1\n2 2\n1\n2 1\n2\n1 2\n3 2", "3 2\n2 2\n1 2 1\n2 2\n1\n1 2\n2"]
    {
        assert_eq!(matrix::read(text, None).unwrap(), matrix);
    }
    for text in [
        "H = [1 1 0; 0 1 1];",
        "[[1, 1, 0], [0, 1, 1]]",
        "% a comment\nH = ...\n [1 1 ...\n 0 % one\n 0 1 1];",
        "%%MatrixMarket matrix coordinate pattern general\n2 3 4\n1 1\n1 2\n2 2\n2 3",
        "%%MatrixMarket matrix coordinate real general\n%\n2 3 5\n2 3 1.0\n1 1 1\n2 1 0\n1 2 1\n2 2 1",
        "%%MatrixMarket matrix array integer general\n2 3\n1\n0\n1\n1\n0\n1",
        "1;1;0\n0;1;1;;",
        "[1;1;0]\n[0;1;1]",
        "1.0e+00 1. 0.00\n0 1 1",
    ] {
        assert_eq!(matrix::read(text, None).unwrap(), matrix, "{text}");
    }
    assert_eq!(
        matrix::read("[1 -1; 0 2]", Some(3)).unwrap(),
        matrix::read("1 -\n0 2", Some(3)).unwrap()
    );
    let qc = "2 1 3\n\n 1 -1\n\n1 0\n";
    assert_eq!(matrix::write(&matrix::read(qc, None).unwrap(), MatrixFormat::Qc).unwrap(), qc);
    assert_eq!(matrix::read("1 -", Some(3)).unwrap().rows(), [[1], [2], [0]]);
}

#[test]
fn broken_files_say_where() {
    for (text, cause) in [
        (
            ALIST.replace("2 3\n", "1 3\n").as_str(),
            "line 9: row 2 lists column 1, but column 1 does not list row 2",
        ),
        (
            &ALIST.replace("1 0\n", "7 0\n"),
            "line 5: column 1 needs 1 different entries from 1 to 2",
        ),
        (&format!("{ALIST}5"), "line 10: the file goes on"),
        ("3 2\n2 2\n1 2 1\n3 1\n1\n1 2\n2", "line 4: row 1 has the weight 3"),
        ("200000 100000\n3 6\n3 3", "ends within the column weights"),
        ("4000000000 2\n3 6", "limit"),
        ("24 12 99999999999\n0", "limit"),
        ("2 2 5\n1 2", "the file has 1"),
        ("2 1 5\n1 -2", "line 2: \"-2\""),
        ("1101\n011", "line 2: this row has 3 entries"),
        ("3 - 5 7", "needs its Z"),
        ("0,1,1,0\n1,,0,0", "line 2: value 2 is missing: cell 2 is empty"),
        ("%%MatrixMarket matrix coordinate pattern general\n2 3 2\n1 1", "the file has 1"),
        ("%%MatrixMarket matrix coordinate pattern general\n2 3 1\n0 1", "line 3: an entry"),
        ("", "empty"),
    ] {
        let error = matrix::read(text, None).unwrap_err().to_string();
        assert!(error.contains(cause), "{text}: {error}");
    }
}

fn read_file(name: &str, file: &[u8], z: Option<usize>) -> Result<MatrixFile, String> {
    let input = Input::new(file, Some(Path::new(name))).unwrap();
    matrix::read_file(input, z).map_err(|error| error.to_string())
}

fn npy(fortran: &str, values: [i8; 6]) -> Vec<u8> {
    let header = format!("{{'descr': '|i1', 'fortran_order': {fortran}, 'shape': (2, 3), }}\n");
    let data = values.map(i8::cast_unsigned);
    [b"\x93NUMPY\x01\x00", &[header.len() as u8, 0][..], header.as_bytes(), &data].concat()
}

#[test]
fn tables_of_shifts_in_every_dialect() {
    for (name, file, note) in [
        ("a.m", &b"P = ...\n [0 -1 17;\n 1 10 -1];"[..], None),
        ("a.csv", b"0.0E+00,-1.0E+00,1.7E+01\n1,1.000000000000000000e+01,-1.", None),
        ("a.qc", b"3 2 27\n0 -1 17\n1 10 -1", None),
        ("a.npy", &npy("False", [0, -1, 17, 1, 10, -1]), None),
        ("a.csv", b"sep=;\nBase matrix;;\n0;-1;17\n1;10;-1", None),
        ("a.csv", b",0,1,2\n0,0,-1,17\n1,1,10,-1", None),
        ("a.csv", b"c1,c2,c3\n\"0\",\"-1\",\"17\"\n1,10,-1", None),
        ("a.h", b"int p[2][3] = {{0, -1, 17}, /* two */ {1, 10, -1}};", None),
        ("a.txt", b"0 31 17\n1 10 31", Some("null block")),
        ("a.txt", b"0 255 0x11\n1 10 255", Some("null block")),
        ("a.mem", b"0 1F 11\n1 A 1f", Some("null block")),
        ("a.txt", b"27 -1 44\n1 10 -1", Some("802.16e")),
    ] {
        let read = read_file(name, file, Some(27)).unwrap();
        assert_eq!(read.matrix.base().unwrap().columns, 3, "{name}");
        assert_eq!(read.matrix.rows()[0], [0, 54 + 17], "{name}");
        assert_eq!(read.matrix.rows()[27], [1, 27 + 10], "{name}");
        assert_eq!(read.notes.len(), note.iter().len(), "{name}");
        assert!(read.notes.concat().contains(note.unwrap_or_default()));
    }
    // Where -1 marks the null blocks, 31 is a shift.
    assert_eq!(matrix::read("31 -1", Some(27)).unwrap().rows()[0], [4]);
    assert!(read_file("a.txt", b"0 1F", Some(27)).unwrap_err().contains(".mem"));
    for (text, cause) in [
        ("0,5 2 11 -1", "two shifts"),
        ("0 5,2,11,-1", "two shifts"),
        ("0+5 2 11 -1", "two shifts"),
        ("(0,5) 2 11 -1", "two shifts"),
        ("\"0,5\",2,11,-1", "two shifts"),
        ("[[[0, 5], [1, 3]], [[1, 8], [0, 2]]]", "two shifts"),
        ("Row,Column,Shift\n0,0,5\n0,2,7", "not a table"),
    ] {
        let error = read_file("a.txt", text.as_bytes(), Some(27)).unwrap_err();
        assert!(error.contains(cause), "{text}: {error}");
    }
    assert!(read_file("a.qc", b"2 1 5\n0 1", Some(27)).unwrap_err().contains("own Z of 5"));
}

#[test]
fn an_array_in_either_order_and_an_alist_with_its_rows_first() {
    let rows_first = b"2 3\n2 2\n2 2\n1 2 1\n1 2\n2 3\n1 0\n1 2\n2 0\n";
    for file in
        [&npy("False", [1, 1, 0, 0, 1, 1])[..], &npy("True", [1, 0, 1, 1, 0, 1]), rows_first]
    {
        assert_eq!(read_file("h", file, None).unwrap().matrix.rows(), [[0, 1], [1, 2]]);
    }
    assert!(read_file("h", rows_first, None).unwrap().notes[0].contains("rows first"));
    assert!(read_file("h", &npy("False", [1, 2, 0, 0, 1, 1]), None).unwrap_err().contains("-z"));

    // Redundant checks make a matrix tall, and it stays as it is.
    for rows in ["110\n011\n101\n110", "110\n011\n101\n111"] {
        let tall = matrix::read(rows, None).unwrap();
        let alist = matrix::write(&tall, MatrixFormat::Alist).unwrap();
        assert_eq!(matrix::read(&alist, None).unwrap(), tall);
    }
}

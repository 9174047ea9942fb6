//! Matrix files are written as their formats say, and read in any dialect.

use wifi_ldpc_formats::matrix::{self, MatrixFormat};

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
        "1;1;0\n0;1;1;;",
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
        ("0,1,1,0\n1,,0,0", "line 2: a cell is empty"),
        ("", "empty"),
    ] {
        let error = matrix::read(text, None).unwrap_err().to_string();
        assert!(error.contains(cause), "{text}: {error}");
    }
}

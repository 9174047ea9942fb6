//! Matrix files: alist, AFF3CT's .qc, tables of shifts, rows of 0 and 1, Matrix Market, and the
//! arrays of NumPy and MATLAB.

mod alist;
mod dense;
mod market;
mod qc;
mod shifts;
mod table;

use wifi_ldpc_graph::ParityCheck;

use crate::FormatError;
use crate::array::{mat, npy};
use crate::detect::{Content, Input};
use crate::error::{quoted, refuse};
use crate::text::{read_document_watching, whole_number};
use table::{lines, without_matlab_syntax};

/// A format in which a matrix can be written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MatrixFormat {
    /// MacKay's alist, padded with zeros.
    Alist,
    /// AFF3CT's .qc, for a matrix that was made from shifts.
    Qc,
    /// Rows of 0 and 1.
    Rows,
    /// Matrix Market, as a pattern.
    MatrixMarket,
}

/// A matrix that was read.
#[derive(Clone, Debug)]
pub struct MatrixFile {
    /// H.
    pub matrix: ParityCheck,
    /// What the user should know about how the file was understood.
    pub note: Option<String>,
}

impl From<ParityCheck> for MatrixFile {
    fn from(matrix: ParityCheck) -> Self {
        Self { matrix, note: None }
    }
}

/// Reads a matrix in any format, which its header or its shape tells. With `z`, it is a table of
/// shifts.
///
/// # Errors
/// If reading fails, or the file is damaged, ambiguous or beyond the limits of [`ParityCheck`].
pub fn read_file(input: Input<'_>, z: Option<usize>) -> Result<MatrixFile, FormatError> {
    match input.content() {
        Content::Npy => dense::read_array(npy::open(input.into_reader())?, z),
        Content::Mat => dense::read_array(mat::open(input.into_reader(), None, &["h"])?, z),
        _ => read_text(input, z),
    }
}

/// As [`read_file`], for a text, and without the note.
///
/// ```
/// let h = wifi_ldpc_formats::matrix::read("H = [1 1 0; 0 1 1];", None)?;
/// assert_eq!(h.rows(), [[0, 1], [1, 2]]);
/// # Ok::<(), wifi_ldpc_formats::FormatError>(())
/// ```
///
/// # Errors
/// As [`read_file`].
pub fn read(text: &str, z: Option<usize>) -> Result<ParityCheck, FormatError> {
    Ok(read_file(Input::new(text.as_bytes(), None)?, z)?.matrix)
}

fn read_text(input: Input<'_>, z: Option<usize>) -> Result<MatrixFile, FormatError> {
    let may_be_hex = matches!(input.extension(), "mem" | "memh" | "hex");
    let mut has_columns_first = false;
    let text = &read_document_watching(input.into_reader(), |line| {
        has_columns_first |= line.raw.trim() == alist::COLUMNS_FIRST;
    })?;
    if market::is_start(text) {
        if z.is_some() {
            return refuse("a Matrix Market file is read as H itself: leave out -z");
        }
        return market::read(text).map(MatrixFile::from);
    }
    let text = &without_matlab_syntax(text);
    let Some(first) = lines(text).next() else { return refuse("the matrix file is empty") };
    if let Some(line) = lines(text).find(|line| line.has_gap()) {
        return Err(line.error("a cell is empty: write 0 for a zero, or -1 for a null block"));
    }
    let is_word =
        |field: &&str| field.contains(char::is_alphanumeric) && whole_number(field).is_none();
    match (z, first.fields().count()) {
        (Some(z), _) if qc::has_header(text, z) => qc::read(text, Some(z)),
        (Some(z), _) => Ok(noting_empty_column(shifts::read(text, z, may_be_hex)?, text)),
        (None, _) if dense::is_rows(text) => {
            Ok(noting_empty_column(dense::read_rows(text)?.into(), text))
        }
        (None, 2) => alist::read(text, has_columns_first),
        (None, 3) => qc::read(text, None),
        (None, _) if let Some(word) = first.fields().find(is_word) => {
            Err(first.error(format!("{} is not a whole number", quoted(word))))
        }
        (None, _) => Err(first.error(
            "expected an alist's \"n m\", a .qc's \"columns rows Z\" or rows of 0 and 1; \
             a bare table of shifts needs its Z, as in -z 27",
        )),
    }
}

/// A delimiter at the end of every row may be a habit, or a column that was left empty.
fn noting_empty_column(mut file: MatrixFile, text: &str) -> MatrixFile {
    if lines(text).all(|line| line.ends_in_empty_cell()) {
        let note = "every row ends in an empty cell, which is skipped: if it is a column, fill it";
        file.note = Some(file.note.map_or(note.into(), |first| format!("{first}; {note}")));
    }
    file
}

/// The matrix as the text of a file.
///
/// ```
/// use wifi_ldpc_formats::matrix::{self, MatrixFormat};
///
/// let h = matrix::read("1 -", Some(2))?;
/// assert_eq!(matrix::write(&h, MatrixFormat::Rows)?, "0100\n1000\n");
/// # Ok::<(), wifi_ldpc_formats::FormatError>(())
/// ```
///
/// # Errors
/// If the matrix is too large for rows of 0 and 1, or has no shifts for a .qc.
pub fn write(matrix: &ParityCheck, format: MatrixFormat) -> Result<String, FormatError> {
    match (format, matrix.base()) {
        (MatrixFormat::Alist, _) => Ok(alist::write(matrix)),
        (MatrixFormat::Qc, Some(base)) => Ok(qc::write(base)),
        (MatrixFormat::Qc, None) => {
            refuse("only a matrix that was made from shifts has a .qc form")
        }
        (MatrixFormat::Rows, _) => dense::write_rows(matrix),
        (MatrixFormat::MatrixMarket, _) => Ok(market::write(matrix)),
    }
}

/// A line of items between spaces.
fn joined<T: ToString>(items: impl IntoIterator<Item = T>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(" ") + "\n"
}

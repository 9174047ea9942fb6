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
use crate::detect::{Content, Input};
use crate::error::{quoted, refuse};
use crate::numbers::{Numbers, Options, Subject};
use crate::text::{Line, whole_number};
use table::lines;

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
    pub notes: Vec<String>,
}

impl From<ParityCheck> for MatrixFile {
    fn from(matrix: ParityCheck) -> Self {
        Self { matrix, notes: Vec::new() }
    }
}

/// Reads a matrix in any format, which its header or its shape tells. With `z`, it is a table of
/// shifts.
///
/// # Errors
/// If reading fails, or the file is damaged, ambiguous or beyond the limits of [`ParityCheck`].
pub fn read_file(input: Input<'_>, z: Option<usize>) -> Result<MatrixFile, FormatError> {
    let may_be_hex = matches!(input.extension(), "mem" | "memh" | "hex");
    let subject = if z.is_some() { Subject::Shifts { may_be_hex } } else { Subject::Matrix };
    match (input.content(), input.extension()) {
        (Content::Npy | Content::Mat, _) | (Content::Binary, "npy" | "npz" | "mat") => {
            dense::read_array(Numbers::open(input, Options::from(subject))?, z)
        }
        _ => read_text(input, subject, z),
    }
}

/// As [`read_file`], for a text, and without the notes.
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

/// What a text's lines show beside their cells.
#[derive(Default)]
struct Signs {
    banner: Option<String>,
    has_columns_first: bool,
    /// Whether any row of values does not end in a delimiter.
    has_full_row: bool,
    octave_matrices: usize,
}

impl Signs {
    /// Fails for a line whose cells would be misread.
    fn watch(&mut self, line: Line<'_>, has_shifts: bool) -> Result<(), String> {
        let code = line.content().split('%').next().unwrap_or_default().trim_end();
        if line.content().starts_with(market::BANNER) {
            self.banner = Some(line.content().into());
        }
        let has_values = !code.is_empty() && !code.starts_with(char::is_alphabetic);
        self.has_full_row |= has_values && !code.ends_with([',', ';']) || code.contains([']', '}']);
        self.has_columns_first |= line.raw.trim() == alist::COLUMNS_FIRST;
        self.octave_matrices +=
            usize::from(line.raw.starts_with("# type:") && line.raw.ends_with("matrix"));
        let cause = if self.octave_matrices > 1 {
            "Octave's text has a second matrix: save only H, or use save -v7"
        } else if shifts::heads_a_list(code) {
            "this lists the row, the column and the shifts of each block, and is not a table: \
             write a cell for every block, with -1 for a null one"
        } else if has_shifts && shifts::has_block_of_several(code) {
            "a block seems to have two shifts, and a table holds only one: \
             write out H itself, as an alist or rows of 0 and 1"
        } else {
            return Ok(());
        };
        Err(cause.into())
    }
}

fn read_text(
    input: Input<'_>,
    subject: Subject,
    z: Option<usize>,
) -> Result<MatrixFile, FormatError> {
    let mut signs = Signs::default();
    let text = &table::read(input, subject, |line| signs.watch(line, z.is_some()))?;
    let Some(first) = lines(text).next() else { return refuse("the matrix file is empty") };
    let is_word =
        |field: &&str| field.contains(char::is_alphanumeric) && whole_number(field).is_none();
    let mut file = match (&signs.banner, z, first.fields().count()) {
        (Some(banner), None, _) => return market::read(banner, text).map(MatrixFile::from),
        (Some(_), ..) => return refuse("a Matrix Market file is read as H itself: leave out -z"),
        (_, Some(z), _) if qc::has_header(text, z) => return qc::read(text, Some(z)),
        (_, Some(z), _) => shifts::read(text, z, subject == Subject::Shifts { may_be_hex: true })?,
        _ if dense::is_rows(text) => dense::read_rows(text)?.into(),
        (.., 2) => return alist::read(text, signs.has_columns_first),
        (.., 3) => return qc::read(text, None),
        _ if let Some(word) = first.fields().find(is_word) => {
            return Err(first.error(format!("{} is not a whole number", quoted(word))));
        }
        _ => {
            return Err(first.error(
                "expected an alist's \"n m\", a .qc's \"columns rows Z\" or rows of 0 and 1; \
                 a bare table of shifts needs its Z, as in -z 27",
            ));
        }
    };
    // A delimiter at the end of every row may be a habit, or a column that was left empty.
    if !signs.has_full_row && lines(text).nth(1).is_some_and(|second| second.number > first.number)
    {
        let note = "every row ends in an empty cell, which is skipped: if it is a column, fill it";
        file.notes.push(note.into());
    }
    Ok(file)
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

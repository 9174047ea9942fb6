//! Matrix files. The text comes without comments, as `crate::text` gives it.

mod alist;
mod qc;

use wifi_ldpc_graph::{GraphError, ParityCheck, check_size, require};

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

/// The most entries that are written as rows of 0 and 1.
const MAX_ROWS_TEXT: usize = 1 << 26;

/// A line that has something on it, or one row of a line that has several.
#[derive(Clone, Copy)]
struct Line<'a> {
    number: usize,
    text: &'a str,
}

impl<'a> Line<'a> {
    fn fields(self) -> impl Iterator<Item = &'a str> {
        self.text
            .split(|character: char| character.is_whitespace() || ",;[]\"".contains(character))
            .filter(|field| !field.is_empty())
            .map(without_zero_fraction)
    }

    /// Semicolons end rows, as in MATLAB, unless they are what parts the fields.
    fn rows(self) -> impl Iterator<Item = Self> + Clone {
        let first = Self { text: self.text.split(';').next().unwrap_or_default(), ..self };
        let at_semicolons = first.fields().nth(1).is_some();
        let ends_row = move |character| character == ']' || character == ';' && at_semicolons;
        self.text.split(ends_row).map(move |text| Self { text, ..self })
    }

    /// Whether a spreadsheet's cell is empty, and a later one is not.
    fn has_gap(self) -> bool {
        let is_empty = |cell: &str| cell.trim().is_empty();
        let mut from_first_empty = self.text.split([',', ';']).skip_while(|cell| !is_empty(cell));
        !from_first_empty.all(is_empty) && !self.text.contains('[')
    }

    fn error(self, cause: impl Into<String>) -> GraphError {
        GraphError::Line { line: self.number, cause: cause.into() }
    }

    fn parse<T: std::str::FromStr>(self, field: &str) -> Result<T, GraphError> {
        field.parse().map_err(|_| {
            self.error(format!(
                "{:?} is not a whole number in range",
                field.chars().take(24).collect::<String>()
            ))
        })
    }
}

/// NumPy writes 1 as `1.` or `1.000000000000000000e+00`.
fn without_zero_fraction(field: &str) -> &str {
    match field.split_once('.') {
        Some((whole, fraction))
            if !whole.is_empty() && matches!(fraction.trim_start_matches('0'), "" | "e+00") =>
        {
            whole
        }
        _ => field,
    }
}

fn lines(text: &str) -> impl Iterator<Item = Line<'_>> + Clone {
    text.lines()
        .zip(1..)
        .map(|(text, number)| Line { number, text })
        .flat_map(Line::rows)
        .filter(|line| line.fields().next().is_some())
}

/// Reads an alist, a .qc or rows of 0 and 1, and tells them apart by their shape. With `z`, the
/// text is a bare table of shifts.
pub fn read(text: &str, z: Option<usize>) -> Result<ParityCheck, GraphError> {
    let is_name = |name: &str| name.trim_end().chars().all(|c| c.is_alphanumeric() || c == '_');
    let named = text
        .split_once('=')
        .filter(|(name, value)| is_name(name) && value.trim_start().starts_with('['));
    let text = named.map_or(text, |(_, value)| value);
    let first = lines(text).next().ok_or(GraphError::Invalid("the matrix file is empty".into()))?;
    if let Some(line) = lines(text).find(|line| line.has_gap()) {
        return Err(line.error("a cell is empty: write 0 for a zero, or -1 for a null block"));
    }
    let is_binary = |line: Line<'_>| {
        line.fields().all(|field| field.bytes().all(|byte| matches!(byte, b'0' | b'1')))
    };
    let width = |line: Line<'_>| line.fields().map(str::len).sum::<usize>();
    let header = first.fields().count();
    let is_rows = || {
        lines(text).all(is_binary)
            && (!matches!(header, 2 | 3) || lines(text).all(|line| width(line) == width(first)))
    };
    match z {
        Some(z) => qc::read_shifts(text, z),
        None if is_rows() => read_rows(text, width(first)),
        None if header == 2 => alist::read(text),
        None if header == 3 => qc::read(text),
        None => Err(first.error(
            "expected an alist's \"n m\", a .qc's \"columns rows Z\" or rows of 0 and 1; \
             a bare table of shifts needs its Z",
        )),
    }
}

fn read_rows(text: &str, n: usize) -> Result<ParityCheck, GraphError> {
    check_size(n, lines(text).count(), text.bytes().filter(|&byte| byte == b'1').count())?;
    let row = |line: Line<'_>| {
        let digits = || line.fields().flat_map(str::bytes);
        match digits().count() {
            width if width == n => Ok(digits()
                .enumerate()
                .filter(|&(_, digit)| digit == b'1')
                .map(|(column, _)| column)
                .collect()),
            width => {
                Err(line.error(format!("this row has {width} entries, and the first has {n}")))
            }
        }
    };
    ParityCheck::from_rows(n, lines(text).map(row).collect::<Result<_, _>>()?)
}

/// The matrix as the text of a file.
pub fn write(matrix: &ParityCheck, format: MatrixFormat) -> Result<String, GraphError> {
    match format {
        MatrixFormat::Alist => Ok(alist::write(matrix)),
        MatrixFormat::Qc => matrix.base().map(qc::write).ok_or(GraphError::Invalid(
            "only a matrix that was made from shifts has a .qc form".into(),
        )),
        MatrixFormat::Rows => {
            require(matrix.n().saturating_mul(matrix.m()) <= MAX_ROWS_TEXT, || {
                "the matrix is too large for rows of 0 and 1: use alist".into()
            })?;
            let digits = |row: &Vec<usize>| {
                (0..matrix.n())
                    .map(|column| if row.binary_search(&column).is_ok() { '1' } else { '0' })
                    .collect::<String>()
            };
            Ok(matrix.rows().iter().map(|row| digits(row) + "\n").collect())
        }
        MatrixFormat::MatrixMarket => {
            let mut text = format!(
                "%%MatrixMarket matrix coordinate pattern general\n{} {} {}\n",
                matrix.m(),
                matrix.n(),
                matrix.edges()
            );
            for (row, columns) in (1..).zip(matrix.rows()) {
                text.extend(columns.iter().map(|column| format!("{row} {}\n", column + 1)));
            }
            Ok(text)
        }
    }
}

fn joined<T: ToString>(items: impl IntoIterator<Item = T>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(" ") + "\n"
}

//! The columns of a table with a header: which to read, and which say that a row is valid.

use crate::error::quoted;
use crate::numbers::{Options, Subject};

/// Numbers that count this far are no data.
pub(super) const COUNTING: usize = 12;
const INDEX_NAMES: [&str; 12] = [
    "",
    "index",
    "idx",
    "i",
    "n",
    "row",
    "bit",
    "frame",
    "codeword",
    "tone",
    "subcarrier",
    "unnamed: 0",
];
/// The signals of a handshake. A bus carries a value only while they are high.
const STROBES: [&str; 2] = ["valid", "ready"];
/// What the columns of real parts, and of imaginary parts, have in their names.
const PARTS: [&[&str]; 2] =
    [&["i", "re", "real", "inphase", "phase"], &["q", "im", "imag", "imaginary", "quadrature"]];

pub(super) fn is_index_name(name: &str) -> bool {
    INDEX_NAMES.contains(&name)
}

pub(super) fn delimiter_of(header: &str) -> char {
    [';', '\t', ','].into_iter().find(|&delimiter| header.contains(delimiter)).unwrap_or(' ')
}

/// The fields of a line without their quotes, less any empty ones at its end.
pub(super) fn fields(line: &str, delimiter: char) -> Vec<&str> {
    let mut in_quotes = false;
    let is_break = |character| {
        in_quotes ^= character == '"';
        character == delimiter && !in_quotes
    };
    let line = line.trim_end_matches([delimiter, ' ']);
    let fields = line.split(is_break).map(|field| field.trim_matches([' ', '"']));
    fields.filter(|field| delimiter != ' ' || !field.is_empty()).collect()
}

/// A signal's own name: `llr` for `top/u_rx/llr[7:0]`.
fn signal(name: &str) -> &str {
    let name = name.split('[').next().unwrap_or(name);
    name.rsplit('/').next().unwrap_or(name)
}

/// The number at the end of a name such as `b17`.
fn suffix(name: &str) -> Option<u64> {
    name[name.trim_end_matches(|digit: char| digit.is_ascii_digit()).len()..].parse().ok()
}

/// Whether `name` is a handshake signal of the bus called `bus`, or of no bus in particular.
fn is_strobe_of(name: &str, bus: &str) -> bool {
    let Some(stem) = STROBES.iter().find_map(|strobe| signal(name).strip_suffix(strobe)) else {
        return false;
    };
    let bus = signal(bus);
    let stem = stem.trim_end_matches('_');
    stem.is_empty() || stem == bus.trim_end_matches("data").trim_end_matches('_')
}

/// Indices of columns, from 0.
pub(super) struct Columns {
    values: Vec<usize>,
    strobes: Vec<usize>,
    /// Whether the values are a real part and an imaginary part.
    pub(super) is_complex: bool,
}

impl Columns {
    /// Chooses by a header's `names`, which are in lower case.
    pub(super) fn choose(names: &[String], options: &Options) -> Result<Self, String> {
        let may_be_complex = options.subject.may_be_complex() && options.column.is_none();
        let parts = complex_parts(names).filter(|_| may_be_complex);
        let values = match (&options.column, parts) {
            (Some(asked), _) => vec![named(names, asked)?],
            (None, Some(parts)) => parts.to_vec(),
            (None, None) => by_usual_names(names, options)?,
        };
        let is_one_bus = values.len() == 1 || parts.is_some();
        let strobes = indices(names, |index, name| {
            is_one_bus && !values.contains(&index) && is_strobe_of(name, &names[values[0]])
        });
        Ok(Self { values, strobes, is_complex: parts.is_some() })
    }

    /// Whether a row is long enough to have every value.
    pub(super) fn are_within(&self, fields: &[&str]) -> bool {
        self.values.iter().all(|&index| index < fields.len())
    }

    /// The index and the field of each value in a row, of which one that is not valid has none.
    pub(super) fn select<'f>(&self, fields: &[&'f str]) -> Result<Vec<(usize, &'f str)>, String> {
        let is_low = |field: &&str| field.parse() == Ok(0.0) || field.eq_ignore_ascii_case("false");
        if self.strobes.iter().any(|&index| fields.get(index).is_some_and(is_low)) {
            return Ok(Vec::new());
        }
        let field = |(number, &index): (usize, &usize)| match fields.get(index) {
            Some(field) if !field.is_empty() => Ok((index, *field)),
            _ => Err(format!("value {number} is missing")),
        };
        (1..).zip(&self.values).map(field).collect()
    }
}

fn indices(names: &[String], is_wanted: impl Fn(usize, &str) -> bool) -> Vec<usize> {
    (0..names.len()).filter(|&index| is_wanted(index, &names[index])).collect()
}

fn listed(names: &[String]) -> String {
    let shown: Vec<String> = names.iter().take(8).map(|name| quoted(signal(name))).collect();
    shown.join(", ") + if names.len() > shown.len() { ", ..." } else { "" }
}

/// The columns of I and of Q, in a table that has no LLRs. An earlier `i` may be an index.
fn complex_parts(names: &[String]) -> Option<[usize; 2]> {
    let [real, imaginary] = PARTS.map(|part| {
        let words = |name| signal(name).split(|next: char| !next.is_alphanumeric());
        names.iter().rposition(|name| words(name).any(|word| part.contains(&word)))
    });
    let has_llrs = names.iter().any(|name| name.contains("llr"));
    (!has_llrs && real != imaginary).then_some([real?, imaginary?])
}

/// The column that the user calls `asked`: by its whole name, by its signal's, or by its number.
fn named(names: &[String], asked: &str) -> Result<usize, String> {
    let lower = asked.to_lowercase();
    let found = [
        indices(names, |_, name| name == lower),
        indices(names, |_, name| signal(name) == lower || name.split('[').next() == Some(&lower)),
        indices(names, |index, _| asked.parse() == Ok(index + 1)),
    ];
    match found.iter().find(|found| !found.is_empty()).map(Vec::as_slice) {
        Some(&[only]) => Ok(only),
        Some(_) => {
            Err(format!("several columns are called {}: give its whole name", quoted(asked)))
        }
        None => Err(format!("no column is called {}: there are {}", quoted(asked), listed(names))),
    }
}

/// One column that holds all the values, or else a column for each value of a row.
fn by_usual_names(names: &[String], options: &Options) -> Result<Vec<usize>, String> {
    let &Options { subject, n, .. } = options;
    let usual = subject.names();
    let is_strobe = |name: &str| STROBES.iter().any(|strobe| signal(name).ends_with(strobe));
    let has_usual = |name: &str| usual.iter().any(|usual| name.contains(usual)) && !is_strobe(name);
    let with_usual = indices(names, |_, name| has_usual(name));
    let exactly_usual = indices(names, |_, name| usual.contains(&signal(name)));
    let numbered = indices(names, |_, name| suffix(name).is_some() && !is_index_name(name));
    let after_index = indices(names, |index, name| index > 0 || !is_index_name(name));
    let all = indices(names, |_, _| true);

    let is_codewords = |columns: &[usize]| {
        n.is_some_and(|n| !columns.is_empty() && columns.len().is_multiple_of(n))
    };
    // Without an n, only names of one kind can show a column for each value.
    let is_series = |columns: &[usize]| {
        let are_enough = columns.len() >= COUNTING || columns.len() > 1 && columns == after_index;
        is_codewords(columns) || n.is_none() && are_enough
    };
    let is_matrix = matches!(subject, Subject::Matrix | Subject::Shifts { .. });
    let chosen = if with_usual.len() == 1 || is_series(&with_usual) {
        with_usual
    } else if is_series(&numbered) {
        numbered
    } else if after_index.len() == 1 || is_codewords(&after_index) || is_matrix {
        after_index
    } else if is_codewords(&all) {
        all
    } else if exactly_usual.len() == 1 {
        exactly_usual
    } else if let [index] = names {
        return Err(format!("the only column is {index:?}, which is an index"));
    } else {
        let advice = match subject {
            Subject::Bits | Subject::Weights => format!("call the right one {}", usual[0]),
            _ => "choose one with --column NAME, or give each codeword a row".into(),
        };
        return Err(format!(
            "the header has {} columns ({}): {advice}",
            names.len(),
            listed(names)
        ));
    };
    if !chosen.iter().filter_map(|&index| suffix(&names[index])).is_sorted() {
        return Err("the header's numbered columns are out of order".into());
    }
    Ok(chosen)
}

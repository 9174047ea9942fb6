//! The columns of a table with a header: which are LLRs, and which say that a row is valid.

use crate::error::quoted;
use crate::llrs::LlrOptions;

use super::shape::COUNTING;

const INDEX_NAMES: [&str; 10] =
    ["", "index", "idx", "i", "n", "row", "bit", "frame", "codeword", "unnamed: 0"];
/// The signals of a handshake. A bus carries a value only while they are high.
const STROBES: [&str; 2] = ["valid", "ready"];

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

/// Places of columns, from 0.
pub(super) struct Columns {
    llrs: Vec<usize>,
    strobes: Vec<usize>,
}

impl Columns {
    /// Chooses by a header's `names`, which are in lower case.
    pub(super) fn choose(names: &[String], options: &LlrOptions) -> Result<Self, String> {
        let llrs = match &options.column {
            Some(asked) => vec![named(names, asked)?],
            None => by_usual_names(names, options.n)?,
        };
        let is_strobe = |&place: &usize| match llrs[..] {
            [only] => place != only && is_strobe_of(&names[place], &names[only]),
            _ => false,
        };
        let strobes = (0..names.len()).filter(is_strobe).collect();
        Ok(Self { llrs, strobes })
    }

    /// Whether a row is long enough to have every LLR.
    pub(super) fn are_within(&self, fields: &[&str]) -> bool {
        self.llrs.iter().all(|&place| place < fields.len())
    }

    pub(super) fn is_valid_row(&self, fields: &[&str]) -> bool {
        let is_low = |field: &&str| field.parse() == Ok(0.0) || field.eq_ignore_ascii_case("false");
        !self.strobes.iter().any(|&place| fields.get(place).is_some_and(is_low))
    }

    /// The place and the field of each LLR in a row.
    pub(super) fn llrs<'f>(&self, fields: &[&'f str]) -> Result<Vec<(usize, &'f str)>, String> {
        let field = |(index, &place): (usize, &usize)| match fields.get(place) {
            Some(field) if !field.is_empty() => Ok((place, *field)),
            _ => Err(format!("value {} is missing", index + 1)),
        };
        self.llrs.iter().enumerate().map(field).collect()
    }
}

fn places(names: &[String], is_wanted: impl Fn(usize, &str) -> bool) -> Vec<usize> {
    (0..names.len()).filter(|&place| is_wanted(place, &names[place])).collect()
}

fn listed(names: &[String]) -> String {
    let shown: Vec<String> = names.iter().take(8).map(|name| quoted(signal(name))).collect();
    shown.join(", ") + if names.len() > shown.len() { ", ..." } else { "" }
}

/// The column that the user calls `asked`: its whole name, or else its signal's.
fn named(names: &[String], asked: &str) -> Result<usize, String> {
    let lower = asked.to_lowercase();
    let mut found = places(names, |_, name| name == lower);
    if found.is_empty() {
        found = places(names, |_, name| {
            signal(name) == lower || name.split('[').next() == Some(&lower)
        });
    }
    match found[..] {
        [only] => Ok(only),
        [] => Err(format!("no column is called {}: there are {}", quoted(asked), listed(names))),
        _ => Err(format!("several columns are called {}: give its whole name", quoted(asked))),
    }
}

/// One column that holds all the LLRs, or else a column for each bit of a codeword.
fn by_usual_names(names: &[String], n: Option<usize>) -> Result<Vec<usize>, String> {
    let is_strobe = |name: &str| STROBES.iter().any(|strobe| signal(name).ends_with(strobe));
    let with_llr = places(names, |_, name| name.contains("llr") && !is_strobe(name));
    let exactly_llr = places(names, |_, name| signal(name) == "llr");
    let numbered = places(names, |_, name| suffix(name).is_some() && !is_index_name(name));
    let after_index = places(names, |place, name| place > 0 || !is_index_name(name));
    let all = places(names, |_, _| true);

    // A packet has no n, so there only many names of one kind can show a column for each bit.
    let is_codewords = |columns: &[usize]| {
        n.is_some_and(|n| !columns.is_empty() && columns.len().is_multiple_of(n))
    };
    let is_series =
        |columns: &[usize]| is_codewords(columns) || n.is_none() && columns.len() >= COUNTING;
    let chosen = if with_llr.len() == 1 || is_series(&with_llr) {
        with_llr
    } else if is_series(&numbered) {
        numbered
    } else if after_index.len() == 1 || is_codewords(&after_index) {
        after_index
    } else if all.len() == 1 || is_codewords(&all) {
        all
    } else if exactly_llr.len() == 1 {
        exactly_llr
    } else {
        return Err(format!(
            "the header has {} columns ({}): choose the LLRs with --column NAME, \
             or give each codeword a row",
            names.len(),
            listed(names)
        ));
    };
    if !chosen.iter().filter_map(|&place| suffix(&names[place])).is_sorted() {
        return Err("the header's numbered columns are out of order".into());
    }
    Ok(chosen)
}

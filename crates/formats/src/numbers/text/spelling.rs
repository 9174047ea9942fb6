//! One line of text, from a spreadsheet's or a program's spelling to a plain one.

use std::borrow::Cow;

use crate::error::quoted;
use crate::text::{NOT_TEXT, is_blank};

/// What NumPy and MATLAB print around numbers.
const WRAPPERS: [&str; 12] = [
    "np.int16(",
    "np.int32(",
    "np.array(",
    "array(",
    "np.float32(",
    "np.float64(",
    "np.int8(",
    "np.int64(",
    "np.complex64(",
    "np.complex128(",
    "single(",
    "int8(",
];

/// What the lines before have shown about commas.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Commas {
    Unknown,
    PartValues,
    NeverDecimal,
}

/// The line with decimal points, ASCII signs and spaces, and no quotes or wrappers.
pub(super) fn plain<'l>(
    line: &'l str,
    in_brackets: bool,
    commas: &mut Commas,
) -> Result<Cow<'l, str>, String> {
    let mut line = Cow::Borrowed(line);
    if !line.is_ascii() {
        line = with_ascii_signs(&line).into();
    }
    if let Some(items) = tuple_items(&line) {
        line = format!("[{items}]").into();
    }
    let is_code = || line.contains(['[', ']']) || line.contains("np.") || line.contains("dtype");
    if line.contains(['(', ')']) && (in_brackets || is_code()) {
        line = without_wrappers(&line).into();
    }
    let is_like_lines_before = *commas == Commas::PartValues && !line.contains(['"', ';', '\t']);
    let commas_part_values = in_brackets
        || line.contains('[')
        || is_like_lines_before
        || *commas == Commas::NeverDecimal;
    if !commas_part_values && has_decimal_commas(&line)? {
        line = with_decimal_points(&line).into();
    }
    if line.contains('"') {
        check_no_thousands(&line)?;
        line = line.replace('"', "").into();
    }
    if *commas == Commas::Unknown && line.contains(',') {
        *commas = Commas::PartValues;
    }
    Ok(line)
}

fn with_ascii_signs(line: &str) -> String {
    let ascii = |character| match character {
        '\u{2212}' | '\u{2013}' => '-',
        _ if is_blank(character) => ' ',
        _ => character,
    };
    line.chars().map(ascii).collect::<String>().replace('∞', "inf")
}

/// The items of a tuple, as opposed to an accountant's negative number.
fn tuple_items(line: &str) -> Option<&str> {
    let items = line.strip_prefix('(')?.strip_suffix(')')?;
    (items.contains(", ") && !items.contains('(')).then_some(items)
}

fn without_wrappers(line: &str) -> String {
    let mut line = without_dtypes(line);
    for wrapper in WRAPPERS {
        line = line.replace(wrapper, " ");
    }
    line.replace(')', " ")
}

/// Whether commas part the fields, so that only those in quotes can be decimal.
fn is_quoted_csv(line: &str) -> bool {
    line.contains('"') && !line.contains([';', '\t'])
}

fn with_decimal_points(line: &str) -> String {
    if is_quoted_csv(line) { with_points_in_quotes(line) } else { line.replace(',', ".") }
}

/// The line less each `dtype=NAME` of NumPy's.
fn without_dtypes(line: &str) -> String {
    let is_name = |character: char| character.is_ascii_alphanumeric() || "._".contains(character);
    let mut parts = line.split("dtype=");
    let first = parts.next();
    first.into_iter().chain(parts.map(|part| part.trim_start_matches(is_name))).collect()
}

fn with_points_in_quotes(line: &str) -> String {
    line.split('"')
        .enumerate()
        .map(|(index, part)| if index % 2 == 1 { part.replace(',', ".") } else { part.into() })
        .collect()
}

/// Commas are decimal if something else parts the fields, and each has one at most, among digits.
fn has_decimal_commas(line: &str) -> Result<bool, String> {
    if !line.contains(',') || line.contains('.') {
        return Ok(false);
    }
    let is_decimal = |field: &str| {
        field.split_once(',').is_none_or(|(whole, fraction)| {
            whole.ends_with(|digit: char| digit.is_ascii_digit())
                && fraction.starts_with(|digit: char| digit.is_ascii_digit())
                && !fraction.contains(',')
        })
    };
    if is_quoted_csv(line) {
        return Ok(line.split('"').skip(1).step_by(2).all(is_decimal));
    }
    match (line.split([';', '\t', ' ']).all(is_decimal), line.contains([';', '\t', ' '])) {
        (true, false) => Err(format!(
            "{} may be one number with a decimal comma, or two: use decimal points, or end each line with a semicolon",
            quoted(line)
        )),
        (decimal, _) => Ok(decimal),
    }
}

/// Fails for a cell such as "1,028.5", which would be read as two.
fn check_no_thousands(line: &str) -> Result<(), String> {
    let has_thousands = |cell: &&str| {
        let whole = cell.split_once('.').and_then(|(whole, _)| whole.rsplit_once(','));
        whole.is_some_and(|(_, last)| last.len() == 3) && number(&cell.replace(',', "")).is_ok()
    };
    match line.split('"').skip(1).step_by(2).find(has_thousands) {
        Some(cell) => Err(format!("{} has a thousands separator: save it without", quoted(cell))),
        None => Ok(()),
    }
}

/// The real part, if it has one, and the imaginary part of a field such as `0.5-1e-3j`.
pub(super) fn complex_parts(field: &str) -> Option<(Option<f32>, f32)> {
    let parts = field.strip_suffix(['i', 'j']).or(field.strip_suffix("im"))?.replace("+-", "-");
    let is_sign = |&at: &usize| !parts[..at].ends_with(['e', 'E']);
    match parts.rmatch_indices(['+', '-']).map(|(at, _)| at).find(is_sign) {
        Some(at @ 1..) => Some((Some(parts[..at].parse().ok()?), parts[at..].parse().ok()?)),
        _ => Some((None, parts.parse().ok()?)),
    }
}

/// The real number that a plainly spelled field is.
pub(super) fn number(field: &str) -> Result<f32, String> {
    if field.len() > 40 && field.bytes().all(|byte| byte.is_ascii_hexdigit()) {
        let advice = "for hard bits, use --from bits or --from hex";
        return Err(format!("{} is not an LLR: {advice}", quoted(field)));
    }
    let value: f32 = field.parse().map_err(|_| why_not_a_number(field))?;
    if value.is_nan() {
        return Err(format!("{} is not a number, and an unknown bit's LLR is 0", quoted(field)));
    }
    // Only a spelled infinity is a certain bit. A number that is merely too large stays finite.
    let overflowed = value.is_infinite() && !field.contains(['i', 'I']);
    Ok(if overflowed { f32::MAX.copysign(value) } else { value })
}

fn why_not_a_number(field: &str) -> String {
    if field.contains(|character: char| character.is_control() || character == '\u{fffd}') {
        NOT_TEXT.into()
    } else if complex_parts(field.trim_matches(['(', ')'])).is_some() {
        format!("{} is complex, which only the points of ppdu decode may be", quoted(field))
    } else if field == "..." {
        "the values were printed with ... in place of most of them".into()
    } else {
        format!("{} is not a number", quoted(field))
    }
}

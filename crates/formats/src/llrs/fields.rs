//! One line of LLR text, from a spreadsheet's or a program's spelling to a plain one.

use std::borrow::Cow;

use super::narrow;
use crate::error::quoted;
use crate::text::is_blank;

/// What NumPy and MATLAB print around numbers.
const WRAPPERS: [&str; 10] = [
    "np.int16(",
    "np.int32(",
    "np.array(",
    "array(",
    "np.float32(",
    "np.float64(",
    "np.int8(",
    "np.int64(",
    "single(",
    "int8(",
];

/// The line with decimal points, ASCII signs and spaces, and no quotes or wrappers.
/// `commas_separate` is for a file that has already shown it.
pub(super) fn plain(
    line: &str,
    in_brackets: bool,
    commas_separate: bool,
) -> Result<Cow<'_, str>, String> {
    let mut line = Cow::Borrowed(line);
    if !line.is_ascii() {
        let ascii = |character| match character {
            '\u{2212}' | '\u{2013}' => '-',
            _ if is_blank(character) => ' ',
            _ => character,
        };
        line = line.chars().map(ascii).collect::<String>().replace('∞', "inf").into();
    }
    // A tuple, as opposed to an accountant's negative number.
    if let Some(items) = line.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'))
        && items.contains(", ")
        && !items.contains('(')
    {
        line = format!("[{items}]").into();
    }
    if line.contains(['(', ')'])
        && (line.contains(['[', ']'])
            || line.contains("np.")
            || line.contains("dtype")
            || in_brackets)
    {
        line = WRAPPERS
            .iter()
            .fold(without_dtypes(&line), |line, wrapper| line.replace(wrapper, " "))
            .replace(')', " ")
            .into();
    }
    let is_bare = !line.contains(['"', ';', '\t']);
    if !(in_brackets || line.contains('[') || commas_separate && is_bare)
        && has_decimal_commas(&line)?
    {
        line = if line.contains('"') && !line.contains([';', '\t']) {
            with_points_in_quotes(&line)
        } else {
            line.replace(',', ".")
        }
        .into();
    }
    if line.contains('"') {
        line = line.replace('"', "").into();
    }
    Ok(line)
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
    if line.contains('"') && !line.contains([';', '\t']) {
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

pub(super) fn is_separator(byte: u8) -> bool {
    byte.is_ascii_whitespace() || matches!(byte, b',' | b';' | b'[' | b']' | b'{' | b'}')
}

pub(super) fn number(field: &str) -> Result<f32, String> {
    match field.parse::<f32>() {
        _ if field.len() > 40 && field.bytes().all(|byte| byte.is_ascii_hexdigit()) => {
            Err(format!(
                "{} is not an LLR: for hard bits, use --from bits or --from hex",
                quoted(field)
            ))
        }
        Ok(value) if value.is_finite() => Ok(value),
        Ok(value) if value.is_nan() => {
            Err(format!("{} is not a number, and an unknown bit's LLR is 0", quoted(field)))
        }
        Ok(value) if field.contains(['i', 'I']) => Ok(value),
        Ok(value) => Ok(narrow(f64::MAX.copysign(value.into()))),
        Err(_)
            if field
                .contains(|character: char| character.is_control() || character == '\u{fffd}') =>
        {
            Err("this is binary data, not text: name its format with --from".into())
        }
        Err(_) if field == "..." => {
            Err("the values were printed with ... in place of most of them".into())
        }
        Err(_) => Err(format!("{} is not a number", quoted(field))),
    }
}

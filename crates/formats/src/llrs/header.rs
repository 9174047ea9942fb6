//! A table's header, and the columns that it shows to be LLRs.

const INDEX_NAMES: [&str; 10] =
    ["", "index", "idx", "i", "n", "row", "bit", "frame", "codeword", "unnamed: 0"];
/// Numbers that count this far are no LLRs.
pub(super) const COUNTING: usize = 12;

/// A line of names before the values. It may be a mere title.
pub(super) struct Header {
    delimiter: char,
    names: Vec<String>,
    /// Which columns are LLRs, or why that is unknown.
    kept: Result<Vec<bool>, String>,
}

/// The fields of a line without their quotes, less any empty ones at its end.
fn fields(line: &str, delimiter: char) -> Vec<&str> {
    let mut in_quotes = false;
    let is_break = |character| {
        in_quotes ^= character == '"';
        character == delimiter && !in_quotes
    };
    let line = line.trim_end_matches([delimiter, ' ']);
    line.split(is_break)
        .map(|field| field.trim_matches([' ', '"']))
        .filter(|field| delimiter != ' ' || !field.is_empty())
        .collect()
}

fn is_name(field: &str) -> bool {
    field.is_empty()
        || field.starts_with(|first: char| first.is_alphabetic() || "%_$".contains(first))
            && field.parse::<f32>().is_err()
}

/// The number at the end of a name such as `b17`.
fn suffix(name: &str) -> Option<u64> {
    name[name.trim_end_matches(|digit: char| digit.is_ascii_digit()).len()..].parse().ok()
}

impl Header {
    /// The header that `line` is, unless it is values. `n` is the length of a codeword.
    pub(super) fn read(line: &str, n: Option<usize>) -> Option<Self> {
        if line.len() > 1 << 22
            || line.contains('[')
            || line.len() > 16 && line.bytes().all(|byte| byte.is_ascii_hexdigit())
        {
            return None;
        }
        let delimiter =
            [';', '\t', ','].into_iter().find(|&delimiter| line.contains(delimiter)).unwrap_or(' ');
        let fields = fields(line, delimiter);
        // pandas numbers the columns, and leaves a blank over its index.
        let numbers = fields.strip_prefix(&[""]).unwrap_or(&fields);
        let counts_from = |first: usize| {
            numbers.len() >= COUNTING
                && (first..).zip(numbers).all(|(count, field)| field.parse() == Ok(count))
        };
        let others = fields.iter().filter(|field| !is_name(field)).count();
        let is_title =
            delimiter == ' ' && fields.first().is_some_and(|first| is_name(first)) && others <= 4;
        (others == 0 || fields == ["", "0"] || is_title || counts_from(0) || counts_from(1)).then(
            || {
                let names: Vec<String> = fields.iter().map(|name| name.to_lowercase()).collect();
                Self { delimiter, kept: llr_columns(&names, n), names }
            },
        )
    }

    /// The LLRs of a row, parted by semicolons. `None` if the header was only a title.
    pub(super) fn select(&self, line: &str) -> Result<Option<String>, String> {
        let (fields, width) = (fields(line, self.delimiter), self.names.len());
        let has_index = INDEX_NAMES.contains(&self.names[0].as_str());
        let reaches_llrs = |kept: &Vec<bool>| kept.iter().skip(fields.len()).all(|kept| !kept);
        match &self.kept {
            _ if width == 1 && has_index => {
                Err(format!("the only column is {:?}, which is no LLR", self.names[0]))
            }
            Ok(kept) if width > 1 && fields.len() <= width && reaches_llrs(kept) => {
                let llrs = fields.iter().zip(kept).filter(|(_, kept)| **kept);
                match llrs.clone().position(|(field, _)| field.is_empty()) {
                    Some(missing) => Err(format!("value {} is missing", missing + 1)),
                    None => Ok(Some(llrs.flat_map(|(field, _)| [*field, ";"]).collect())),
                }
            }
            Err(cause) if width == fields.len() && self.delimiter != ' ' => Err(cause.clone()),
            _ if has_index && width != fields.len() => {
                Err(format!("this row has {} fields, and the header has {width}", fields.len()))
            }
            _ => Ok(None),
        }
    }
}

fn llr_columns(names: &[String], n: Option<usize>) -> Result<Vec<bool>, String> {
    let rules: [fn(usize, &str) -> bool; 4] = [
        |_, name| name.contains("llr"),
        |_, name| suffix(name).is_some() && !INDEX_NAMES.contains(&name),
        |column, name| column > 0 || !INDEX_NAMES.contains(&name),
        |_, _| true,
    ];
    for (rank, rule) in rules.into_iter().enumerate() {
        let kept: Vec<bool> =
            names.iter().enumerate().map(|(column, name)| rule(column, name)).collect();
        let chosen = || names.iter().zip(&kept).filter(|(_, kept)| **kept).map(|(name, _)| name);
        let count = chosen().count();
        if count == 1 && rank != 1
            || count > 0 && n.map_or(rank < 2 && count >= COUNTING, |n| count.is_multiple_of(n))
        {
            let in_order = chosen().filter_map(|name| suffix(name)).is_sorted();
            return if in_order {
                Ok(kept)
            } else {
                Err("the header's numbered columns are out of order".into())
            };
        }
    }
    Err(format!(
        "the header has {} columns: name the one with the LLRs \"llr\", or give each codeword a row",
        names.len()
    ))
}

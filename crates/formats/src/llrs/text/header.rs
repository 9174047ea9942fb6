//! A line of names before a table's values. It may be a mere title.

use super::columns::{Columns, delimiter_of, fields, is_index_name};
use super::shape::COUNTING;
use crate::llrs::LlrOptions;

/// The longest header, in bytes.
const MAX_LENGTH: usize = 1 << 22;
/// A title such as "Run 7 at 2.5 dB" may have this many words that are no names.
const MOST_NUMBERS_IN_TITLE: usize = 4;

pub(super) struct Header {
    delimiter: char,
    names: Vec<String>,
    /// Which columns are LLRs, or why that is unknown.
    columns: Result<Columns, String>,
    /// Whether the user named a column, so that this cannot be a mere title.
    is_required: bool,
}

/// What a header makes of a line under it.
pub(super) enum Selection {
    /// The fields that are LLRs, parted by semicolons.
    Llrs(String),
    /// The row's valid signal is low.
    NotValid,
    /// The header has nothing to say about the line.
    WholeLine,
}

fn is_name(field: &str) -> bool {
    let starts_as_name =
        field.starts_with(|first: char| first.is_alphabetic() || "%_$".contains(first));
    field.is_empty() || starts_as_name && field.parse::<f32>().is_err()
}

/// pandas numbers the columns, and leaves a blank over its index.
fn are_column_numbers(fields: &[&str]) -> bool {
    let numbers = fields.strip_prefix(&[""]).unwrap_or(fields);
    let count_from =
        |first: usize| (first..).zip(numbers).all(|(count, field)| field.parse() == Ok(count));
    fields == ["", "0"] || numbers.len() >= COUNTING && (count_from(0) || count_from(1))
}

impl Header {
    /// The header that `line` is, unless it is values.
    pub(super) fn read(line: &str, options: &LlrOptions) -> Option<Self> {
        let is_long_hex = line.len() > 16 && line.bytes().all(|byte| byte.is_ascii_hexdigit());
        if line.len() > MAX_LENGTH || is_long_hex {
            return None;
        }
        let delimiter = delimiter_of(line);
        let fields = fields(line, delimiter);
        let others = fields.iter().filter(|field| !is_name(field)).count();
        let starts_with_name = fields.first().is_some_and(|first| is_name(first));
        let is_title = delimiter == ' ' && starts_with_name && others <= MOST_NUMBERS_IN_TITLE;
        let looks_like_one = others == 0 || is_title || are_column_numbers(&fields);
        let asked = options.column.as_deref();
        let has_asked_name = asked.is_some_and(|name| is_name(name) && fields.contains(&name));
        if !has_asked_name && (line.contains('[') || !looks_like_one) {
            return None;
        }
        let names: Vec<String> = fields.iter().map(|name| name.to_lowercase()).collect();
        let columns = Columns::choose(&names, options);
        Some(Self { delimiter, names, columns, is_required: asked.is_some() })
    }

    pub(super) fn select(&self, line: &str) -> Result<Selection, String> {
        let fields = fields(line, self.delimiter);
        let width = self.names.len();
        let has_index = self.names.first().is_some_and(|first| is_index_name(first));
        let wrong_width =
            || format!("this row has {} fields, and the header has {width}", fields.len());
        match &self.columns {
            Err(cause) if self.is_required => Err(cause.clone()),
            Ok(_) if self.is_required && width == 1 => Ok(Selection::Llrs(line.into())),
            _ if width == 1 && has_index => {
                Err(format!("the only column is {:?}, which is no LLR", self.names[0]))
            }
            Ok(columns) if width > 1 && fields.len() <= width && columns.are_within(&fields) => {
                if !columns.is_valid_row(&fields) {
                    return Ok(Selection::NotValid);
                }
                let llrs = columns.llrs(&fields)?;
                Ok(Selection::Llrs(llrs.iter().flat_map(|(_, llr)| [llr, ";"]).collect()))
            }
            Err(cause) if width == fields.len() && self.delimiter != ' ' => Err(cause.clone()),
            _ if (has_index || self.is_required) && width != fields.len() => Err(wrong_width()),
            _ => Ok(Selection::WholeLine),
        }
    }
}

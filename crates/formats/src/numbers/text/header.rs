//! A line of names before a table's values. It may be a mere title. In a logic analyser's table,
//! as Vivado exports it, each name has a width, and a second line gives the radixes:
//!
//! ```text
//! Sample in Buffer,TRIGGER,llr[7:0],llr_valid
//! Radix - UNSIGNED,UNSIGNED,HEX,HEX
//! 0,1,f2,1
//! ```

use super::columns::{COUNTING, Columns, delimiter_of, fields, is_index_name};
use crate::error::quoted;
use crate::memory::{Radix, Word};
use crate::numbers::{Options, Subject};

/// The longest header, in bytes.
const MAX_LENGTH: usize = 1 << 22;
/// A title such as "Run 7 at 2.5 dB" may have this many words that are no names.
const MOST_NUMBERS_IN_TITLE: usize = 4;
const RADIX_LABEL: &str = "Radix -";

pub(super) struct Header {
    delimiter: char,
    names: Vec<String>,
    /// Which columns to read, or why that is unknown.
    columns: Result<Columns, String>,
    /// Whether it cannot be a mere title, as the user named a column or it is an analyser's.
    is_required: bool,
    /// Only an analyser's has these, and they are empty until its second line.
    radixes: Option<Vec<String>>,
}

/// The bits of a bus whose name ends like `[7:0]`.
fn bus_width(name: &str) -> Option<usize> {
    let (_, range) = name.strip_suffix(']')?.rsplit_once('[')?;
    let (top, bottom) = range.split_once(':').or(range.split_once(".."))?;
    top.parse::<usize>().ok()?.abs_diff(bottom.parse().ok()?).checked_add(1)
}

/// Whether this is the header of a logic analyser's table.
pub(super) fn is_analysers(line: &str) -> bool {
    let names = fields(line, delimiter_of(line));
    let has_bus = names.iter().any(|name| bus_width(name).is_some());
    !line.contains('=') && (has_bus || names.first() == Some(&"Sample in Buffer"))
}

/// Hex and mistyped bits are no names, or the first row would vanish as a title.
fn is_name(field: &str, subject: Subject) -> bool {
    let starts_as_name =
        field.starts_with(|first: char| first.is_alphabetic() || "%_$".contains(first));
    let hex_digits = field.bytes().filter(u8::is_ascii_hexdigit).count();
    let is_value = match subject {
        Subject::Shifts { may_be_hex: true } => hex_digits == field.len(),
        Subject::Bits | Subject::Matrix => field.len() > 7 && hex_digits + 2 >= field.len(),
        _ => field.len() > 16 && hex_digits == field.len(),
    };
    let first_part = field.split(['+', '-']).next().unwrap_or(field);
    field.is_empty() || starts_as_name && !is_value && first_part.parse::<f32>().is_err()
}

/// pandas numbers the columns, and leaves a blank over its index. A row of shifts may count too.
fn are_column_numbers(fields: &[&str], subject: Subject) -> bool {
    let (numbers, fewest) = match fields {
        ["", "0", ..] => (&fields[1..], 1),
        ["", numbers @ ..] => (numbers, COUNTING),
        _ if matches!(subject, Subject::Shifts { .. }) => return false,
        _ => (fields, COUNTING),
    };
    let count_from =
        |first: usize| (first..).zip(numbers).all(|(count, field)| field.parse() == Ok(count));
    // Bits under a blank could be a row that lacks its first bit.
    let is_clear = numbers.len() > 2 || !subject.is_whole();
    numbers.len() >= fewest && is_clear && (count_from(0) || count_from(1))
}

impl Header {
    /// Takes `line` for the `header`, or for its radixes, unless it is values. `raw` is untrimmed.
    pub(super) fn update(
        header: &mut Option<Self>,
        line: &str,
        raw: &str,
        options: &Options,
    ) -> bool {
        if let Some(Self { radixes: Some(radixes), delimiter, .. }) = header {
            let fields = fields(line, *delimiter);
            // A spreadsheet may have moved the column that has the label, or removed it.
            let names = fields.iter().map(|field| field.trim_start_matches(RADIX_LABEL).trim());
            let is_radix =
                |name: &str| name.starts_with(char::is_alphabetic) && Radix::named(name).is_some();
            let has_radixes = line.contains(RADIX_LABEL)
                || line.contains("SIGNED")
                || names.clone().all(is_radix);
            if has_radixes {
                *radixes = names.map(String::from).collect();
            }
            return has_radixes;
        }
        // pandas leaves a blank over its index, and with tabs that was trimmed.
        let untrimmed = raw.starts_with('\t').then(|| Self::read(&format!("\t{line}"), options));
        let Some(trimmed) = Self::read(line, options) else { return false };
        *header = untrimmed.flatten().or(Some(trimmed));
        true
    }

    fn read(line: &str, options: &Options) -> Option<Self> {
        let subject = options.subject;
        let delimiter = delimiter_of(line);
        let fields = (line.len() <= MAX_LENGTH).then(|| fields(line, delimiter))?;
        let others = fields.iter().filter(|field| !is_name(field, subject)).count();
        let starts_with_name =
            fields.first().is_some_and(|first| !first.is_empty() && is_name(first, subject));
        let is_mostly_names =
            2 * others <= fields.len() || line.contains('=') || !subject.is_whole();
        let is_title = starts_with_name && others <= MOST_NUMBERS_IN_TITLE && is_mostly_names;
        let looks_like_one =
            others == 0 || is_title && delimiter == ' ' || are_column_numbers(&fields, subject);
        let is_analyser = is_analysers(line);
        let asked = options.column.as_deref().filter(|name| is_name(name, subject));
        let has_asked_name = asked.is_some_and(|name| fields.contains(&name));
        if !is_analyser && !has_asked_name && (line.contains('[') || !looks_like_one) {
            return None;
        }
        let is_required = is_analyser || asked.is_some();
        // Above bits or a matrix, words between blanks are a sentence, and select no column.
        let is_sentence = !is_required && delimiter == ' ' && subject.is_whole();
        let names = fields.iter().filter(|_| !is_sentence).map(|name| name.to_lowercase());
        let names: Vec<String> = names.collect();
        let columns = Columns::choose(&names, options);
        Some(Self { delimiter, names, columns, is_required, radixes: is_analyser.then(Vec::new) })
    }

    pub(super) fn is_complex(&self) -> bool {
        self.columns.as_ref().is_ok_and(|columns| columns.is_complex)
    }

    /// The chosen fields of a line, each before a semicolon, unless this is no header to it.
    pub(super) fn select(
        &self,
        line: &str,
        is_first: bool,
        word_bits: Option<usize>,
    ) -> Result<Option<String>, String> {
        let is_one_column = self.names.len() == 1 && self.radixes.is_none();
        let fields = fields(line, self.delimiter);
        let (width, length) = (self.names.len(), fields.len());
        // A title such as "Frame 7" starts as a header with an index does.
        let may_be_title = is_first && self.delimiter == ' ';
        let has_index =
            !may_be_title && self.names.first().is_some_and(|first| is_index_name(first));
        let is_within = |columns: &Columns| self.is_required || columns.are_within(&fields);
        match &self.columns {
            Err(cause) if self.is_required || is_one_column => Err(cause.clone()),
            _ if is_one_column => Ok(self.is_required.then(|| line.into())),
            Ok(columns) if length <= width && is_within(columns) => {
                let selected = columns.select(&fields)?.into_iter();
                let decimal =
                    selected.map(|(index, field)| self.in_decimal(index, field, word_bits));
                decimal.collect::<Result<String, _>>().map(Some)
            }
            Err(cause) if width == length && self.delimiter != ' ' => Err(cause.clone()),
            _ if (has_index || self.is_required) && width != length => {
                Err(format!("this row has {length} fields, and the header has {width}"))
            }
            _ => Ok(None),
        }
    }

    /// The field of the column at `index` as a signed number, with a semicolon after it.
    fn in_decimal(
        &self,
        index: usize,
        field: &str,
        word_bits: Option<usize>,
    ) -> Result<String, String> {
        let Some(radixes) = &self.radixes else { return Ok(format!("{field};")) };
        let radix_name = radixes.get(index).map_or("signed", String::as_str);
        let Some(radix) = Radix::named(radix_name) else {
            return Err(format!("the radix is {}: export the bus as SIGNED", quoted(radix_name)));
        };
        let width = word_bits.or(bus_width(&self.names[index]));
        // A signed bus may be shown with a binary point, or with no width.
        let is_signed = radix_name.eq_ignore_ascii_case("signed");
        if is_signed && (width.is_none() || !field.bytes().all(|digit| digit.is_ascii_digit())) {
            return Ok(format!("{field};"));
        }
        let width = width.ok_or("the bus has no width in its name: give --llr-bits")?;
        let value = Word::new(field, radix, 0, 0).and_then(|word| word.signed(width));
        value.map(|value| format!("{value};")).map_err(|error| error.cause())
    }
}

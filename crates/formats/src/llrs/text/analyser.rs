//! A logic analyser's table, as Vivado exports it. Each bus has its width, and its radix:
//!
//! ```text
//! Sample in Buffer,Sample in Window,TRIGGER,llr[7:0],llr_valid
//! Radix - UNSIGNED,UNSIGNED,UNSIGNED,HEX,HEX
//! 0,0,1,f2,1
//! ```

use super::Dialect;
use super::columns::{Columns, delimiter_of, fields};
use super::rows::Rows;
use crate::FormatError;
use crate::error::quoted;
use crate::llrs::LlrOptions;
use crate::memory::{Radix, Word};
use crate::text::{Line, Start};

const RADIX_LABEL: &str = "Radix -";

/// The bits of a bus whose name ends like `[7:0]`.
fn bus_width(name: &str) -> Option<usize> {
    let (_, range) = name.strip_suffix(']')?.rsplit_once('[')?;
    let (top, bottom) = range.split_once(':').or(range.split_once(".."))?;
    top.parse::<usize>().ok()?.abs_diff(bottom.parse().ok()?).checked_add(1)
}

fn is_header(line: &str) -> bool {
    let names = fields(line, delimiter_of(line));
    let has_bus = names.iter().any(|name| bus_width(name).is_some());
    !line.contains('=') && (has_bus || names.first() == Some(&"Sample in Buffer"))
}

pub(super) fn is_start(text: &str) -> bool {
    Start::contents(text).take(8).any(is_header)
}

struct Buses {
    delimiter: char,
    names: Vec<String>,
    columns: Columns,
    /// Empty until the line of radixes. Without one, the values are decimal.
    radixes: Vec<String>,
}

pub(super) struct Analyser {
    options: LlrOptions,
    /// `None` before the header.
    buses: Option<Buses>,
}

impl Analyser {
    pub(super) fn new(options: &LlrOptions) -> Self {
        Self { options: options.clone(), buses: None }
    }

    fn read_header(&mut self, line: &str) -> Result<(), String> {
        let delimiter = delimiter_of(line);
        let names: Vec<_> =
            fields(line, delimiter).iter().map(|name| name.to_lowercase()).collect();
        let columns = Columns::choose(&names, &self.options)?;
        self.buses = Some(Buses { delimiter, names, columns, radixes: Vec::new() });
        Ok(())
    }
}

impl Dialect for Analyser {
    fn read_line(&mut self, line: Line<'_>, rows: &mut Rows) -> Result<(), String> {
        let line = line.content();
        let Some(buses) = &mut self.buses else {
            // Whatever comes before the header is a title.
            return if is_header(line) { self.read_header(line) } else { Ok(()) };
        };
        let fields = fields(line, buses.delimiter);
        if fields.iter().all(|field| field.is_empty()) {
            return Ok(());
        }
        // A spreadsheet may have moved the column that has the label, or removed it.
        let is_radix =
            |field: &&str| field.starts_with(char::is_alphabetic) && Radix::named(field).is_some();
        let has_label = fields.iter().any(|field| field.starts_with(RADIX_LABEL));
        let names_radixes =
            fields.iter().any(|field| field.ends_with("SIGNED")) || fields.iter().all(is_radix);
        if has_label || names_radixes && buses.radixes.is_empty() {
            let name = |field: &&str| field.trim_start_matches(RADIX_LABEL).trim().to_owned();
            buses.radixes = fields.iter().map(name).collect();
        } else if fields.len() > buses.names.len() {
            let length = fields.len();
            let width = buses.names.len();
            return Err(format!("this row has {length} fields, and the header has {width}"));
        } else if buses.columns.is_valid_row(&fields) {
            for (place, field) in buses.columns.llrs(&fields)? {
                buses.push(place, field, rows)?;
            }
            rows.pass_on();
        }
        Ok(())
    }
}

impl Buses {
    fn push(&self, place: usize, field: &str, rows: &mut Rows) -> Result<(), String> {
        let radix_name = self.radixes.get(place).map_or("signed", String::as_str);
        let Some(radix) = Radix::named(radix_name) else {
            return Err(format!("the radix is {}: export the bus as SIGNED", quoted(radix_name)));
        };
        let width = rows.word_bits().or(bus_width(&self.names[place]));
        // A signed bus may be shown with a binary point, or with no width.
        let is_signed = radix_name.eq_ignore_ascii_case("signed");
        if is_signed && (width.is_none() || !field.bytes().all(|digit| digit.is_ascii_digit())) {
            return rows.push_field(field).map_err(|cause| cause + ": export the bus as SIGNED");
        }
        let width = width.ok_or("the bus has no width in its name: give --llr-bits")?;
        match Word::new(field, radix, 0, 0).and_then(|word| word.signed(width)) {
            Ok(value) => rows.push(value as f32),
            Err(FormatError::Line { cause, .. }) => Err(cause),
            Err(other) => Err(other.to_string()),
        }
    }
}

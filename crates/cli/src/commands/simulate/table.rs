//! Results as a table that fits a terminal.

use wifi_ldpc_sim::Record;

use crate::wrap::wrapped;

struct Column {
    heading: &'static str,
    /// Its width in a table without the crossover, and in one that must make room for it.
    widths: [usize; 2],
    /// Ways to write its value, the most exact first.
    spellings: fn(&Record) -> Vec<String>,
}

const COLUMNS: [Column; 10] = [
    Column { heading: "Eb/N0", widths: [6, 5], spellings: |point| decimal(point.ebn0_db, 2) },
    Column { heading: "frames", widths: [10, 8], spellings: |point| count(point.counts.frames) },
    Column {
        heading: "errors",
        widths: [7, 6],
        spellings: |point| count(point.counts.frame_errors),
    },
    Column { heading: "FER", widths: [8, 7], spellings: |point| rate(point.counts.fer()) },
    Column { heading: "95% interval", widths: [15, 14], spellings: interval },
    Column { heading: "BER", widths: [8, 7], spellings: |point| rate(point.counts.ber()) },
    Column {
        heading: "undet.",
        widths: [6, 6],
        spellings: |point| count(point.counts.undetected_errors),
    },
    Column {
        heading: "iters",
        widths: [6, 5],
        spellings: |point| decimal(point.counts.mean_iterations(), 2),
    },
    Column {
        heading: "Mbit/s",
        widths: [6, 6],
        spellings: |point| decimal(point.decode_mbps(), 1),
    },
    Column {
        heading: "cross.",
        widths: [0, 7],
        spellings: |point| rate(point.crossover.unwrap_or(0.0)),
    },
];

fn count(value: u64) -> Vec<String> {
    vec![value.to_string(), format!("{:.2e}", value as f64), format!("{:.0e}", value as f64)]
}

fn decimal(value: f64, decimals: usize) -> Vec<String> {
    let fixed = (0..=decimals).rev().map(|decimals| format!("{value:.decimals$}"));
    fixed.chain([format!("{value:.0e}")]).collect()
}

fn rate(value: f64) -> Vec<String> {
    vec![format!("{value:.2e}"), format!("{value:.1e}"), format!("{value:.0e}")]
}

fn interval(point: &Record) -> Vec<String> {
    let (low, high) = point.counts.fer_interval();
    vec![format!("{low:.1e}..{high:.1e}"), format!("{low:.0e}..{high:.0e}")]
}

/// One line of the table that `point` belongs in.
fn line(point: &Record, cell: impl Fn(&Column, usize) -> String) -> String {
    let mut cells = Vec::new();
    for column in &COLUMNS {
        let width = column.widths[usize::from(point.crossover.is_some())];
        if width > 0 {
            cells.push(format!("{:>width$}", cell(column, width)));
        }
    }
    cells.join(" ")
}

/// The curve's name, broken between its words if it is long, and then the columns' headings.
pub(super) fn heading(label: &str, point: &Record) -> String {
    let headings = line(point, |column, _| column.heading.to_owned());
    format!("{}\n{headings}", wrapped(label.split(' '), 0))
}

pub(super) fn row(point: &Record) -> String {
    line(point, |column, width| {
        let mut spellings = (column.spellings)(point);
        let shortest = spellings.pop().unwrap_or_default();
        spellings.into_iter().find(|text| text.len() <= width).unwrap_or(shortest)
    })
}

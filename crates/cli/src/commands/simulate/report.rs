//! Results as a table, as CSV or as JSON, each point as soon as it is done.

use std::io::Write;

use anyhow::Result;
use wifi_ldpc_sim::{Counts, Record, Setup};

use super::labels::Labels;
use super::table;
use crate::output::Output;

const CSV_HEADING: &str = "ebn0_db,crossover,frames,frame_errors,bit_errors,undetected_errors,\
                           fer,fer_low,fer_high,ber,mean_iterations,decode_mbps,curve";

#[derive(Clone, Copy)]
pub(super) enum Style {
    Table,
    Csv,
    Json,
}

pub(super) struct Report {
    style: Style,
    output: Output,
    labels: Labels,
    /// The curve of the last point.
    last: Option<Setup>,
}

impl Report {
    pub(super) fn new(style: Style, output: Output, labels: Labels) -> Self {
        Self { style, output, labels, last: None }
    }

    pub(super) fn add(&mut self, record: &Record) -> Result<()> {
        let label = self.labels.whole(&record.setup);
        let last = self.last.replace(record.setup.clone());
        let mut lines = Vec::new();
        match self.style {
            Style::Json => lines.push(record.to_json()),
            Style::Csv => {
                if last.is_none() {
                    lines.push(CSV_HEADING.into());
                }
                lines.push(csv_row(record, &label));
            }
            Style::Table => {
                if last.as_ref() != Some(&record.setup) {
                    lines.extend(last.map(|_| String::new()));
                    lines.push(table::heading(&label, record));
                }
                lines.push(table::row(record));
            }
        }
        writeln!(self.output, "{}", lines.join("\n"))?;
        Ok(self.output.flush()?)
    }

    pub(super) fn finish(self) -> Result<()> {
        self.output.commit()
    }
}

fn csv_row(record: &Record, label: &str) -> String {
    let Record { ebn0_db, crossover, counts, .. } = record;
    let Counts { frames, frame_errors, bit_errors, undetected_errors, .. } = counts;
    let crossover = crossover.map_or(String::new(), |p| p.to_string());
    let (low, high) = counts.fer_interval();
    format!(
        "{ebn0_db},{crossover},{frames},{frame_errors},{bit_errors},{undetected_errors},\
         {:e},{low:e},{high:e},{:e},{},{:.1},\"{label}\"",
        counts.fer(),
        counts.ber(),
        counts.mean_iterations(),
        record.decode_mbps(),
    )
}

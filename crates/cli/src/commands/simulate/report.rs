//! Results as a table, as CSV or as JSON, each point as soon as it is done.

use std::io::Write;

use anyhow::Result;
use wifi_ldpc_sim::{Counts, Record, Setup};

use crate::output::Output;

#[derive(Clone, Copy)]
pub(super) enum Style {
    Table,
    Csv,
    Json,
}

pub(super) struct Report {
    style: Style,
    output: Output,
    records: Vec<Record>,
}

/// What names a curve, in parts that a plot's legend can choose from.
pub(super) fn describe(setup: &Setup) -> [String; 7] {
    let decoder = setup.decoder;
    [
        setup.subject.to_string(),
        format!("{} on {}", setup.modulation, setup.channel),
        decoder.algorithm.to_string(),
        format!(
            "{}{} iterations",
            if decoder.early_stop { "" } else { "exactly " },
            decoder.max_iterations
        ),
        decoder.scale.map_or(String::new(), |scale| format!("scale {scale}")),
        if setup.llr_gain == 1.0 { String::new() } else { format!("LLR gain {}", setup.llr_gain) },
        if setup.seed == 1 { String::new() } else { format!("seed {}", setup.seed) },
    ]
}

pub(super) fn joined(parts: impl IntoIterator<Item = String>) -> String {
    parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(", ")
}

impl Report {
    pub(super) fn new(style: Style, output: Output) -> Self {
        Self { style, output, records: Vec::new() }
    }

    pub(super) fn add(&mut self, record: Record) -> Result<()> {
        let Record { ebn0_db, crossover, counts, setup, .. } = &record;
        let Counts { frames, frame_errors, bit_errors, undetected_errors, .. } = counts;
        let (fer, (low, high), ber, iterations, mbps) = (
            counts.fer(),
            counts.fer_interval(),
            counts.ber(),
            counts.mean_iterations(),
            record.decode_mbps(),
        );
        let output = &mut self.output;
        match self.style {
            Style::Json => writeln!(output, "{}", record.to_json())?,
            Style::Csv => {
                if self.records.is_empty() {
                    writeln!(
                        output,
                        "ebn0_db,crossover,frames,frame_errors,bit_errors,undetected_errors,fer,fer_low,fer_high,ber,mean_iterations,decode_mbps,curve"
                    )?;
                }
                write!(
                    output,
                    "{ebn0_db},{},{frames},{frame_errors},{bit_errors},{undetected_errors},",
                    crossover.map_or(String::new(), |p| p.to_string())
                )?;
                writeln!(
                    output,
                    "{fer:e},{low:e},{high:e},{ber:e},{iterations},{mbps:.1},\"{}\"",
                    joined(describe(setup))
                )?;
            }
            Style::Table => {
                if self.records.last().is_none_or(|last| last.setup != *setup) {
                    writeln!(
                        output,
                        "{}{}",
                        if self.records.is_empty() { "" } else { "\n" },
                        joined(describe(setup))
                    )?;
                    write!(
                        output,
                        "Eb/N0 dB      frames  errors       FER         95% interval       BER  undetected  iterations  Mbit/s"
                    )?;
                    writeln!(output, "{}", if crossover.is_some() { "  crossover" } else { "" })?;
                }
                write!(
                    output,
                    "{ebn0_db:8.2} {frames:11} {frame_errors:7} {fer:9.2e} {low:9.2e} to {high:7.2e} {ber:9.2e} {undetected_errors:11} {iterations:11.2} {mbps:7.1}"
                )?;
                writeln!(output, "{}", crossover.map_or(String::new(), |p| format!(" {p:10.3e}")))?;
            }
        }
        self.records.push(record);
        Ok(output.flush()?)
    }

    pub(super) fn finish(self) -> Result<Vec<Record>> {
        self.output.commit().map(|()| self.records)
    }
}

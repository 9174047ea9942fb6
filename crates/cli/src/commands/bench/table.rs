//! The figures as tables for a terminal.

use std::io::{self, Write};

use wifi_ldpc_spec::NamedCode;
use wifi_ldpc_workload::Variant;

use super::measure::{Figures, LinkFigures, MARGIN_DB};

pub(super) fn write(output: &mut impl Write, rows: &[(NamedCode, Figures)]) -> io::Result<()> {
    writeln!(output, "Exactly 10 iterations, in Mbit/s, and one codeword's time")?;
    let names = ["encode", "send", "batch", "single"];
    heading(output, &names, &["median", "99%"])?;
    for (code, figures) in rows {
        let speeds =
            [figures.encode_mbps, figures.transmit_mbps, figures.batch_mbps, figures.single_mbps];
        let times = [Some(figures.latency_median_us), Some(figures.latency_p99_us)];
        line(output, *code, figures.backend, &speeds, &times)?;
    }
    link_table(output, "At the threshold", rows, |figures| &figures.at_threshold)?;
    link_table(output, &format!("{MARGIN_DB} dB above it"), rows, |figures| {
        &figures.above_threshold
    })
}

fn link_table(
    output: &mut impl Write,
    title: &str,
    rows: &[(NamedCode, Figures)],
    part: fn(&Figures) -> &LinkFigures,
) -> io::Result<()> {
    writeln!(output, "\n{title}, in Mbit/s, and from the last symbol to the last frame")?;
    heading(output, &["early", "float", "packet", "points"], &["median", "99%"])?;
    for (code, figures) in rows {
        let link = part(figures);
        let speeds =
            [link.early_stop_mbps, link.early_stop_f32_mbps, link.packet_mbps, link.points_mbps];
        let times = [link.last_symbol_median_us, link.last_symbol_p99_us];
        line(output, *code, figures.backend, &speeds, &times)?;
    }

    writeln!(output, "\n{title}, from points of other kinds, in Mbit/s")?;
    heading(output, &["2 ss", "160 MHz", "ci16", "weights", "100 B", "1500 B"], &[])?;
    for (code, figures) in rows {
        let speeds = Variant::ALL.map(|(_, name)| part(figures).points_variants_mbps[name]);
        line(output, *code, figures.backend, &speeds, &[])?;
    }
    Ok(())
}

fn heading(output: &mut impl Write, speeds: &[&str], times: &[&str]) -> io::Result<()> {
    write!(output, "{:15}{:9}", "code", "back end")?;
    speeds.iter().try_for_each(|name| write!(output, "{name:>8}"))?;
    times.iter().try_for_each(|name| write!(output, "{name:>8} µs"))?;
    writeln!(output)
}

fn line(
    output: &mut impl Write,
    code: NamedCode,
    backend: &str,
    speeds: &[Option<f64>],
    times: &[Option<f64>],
) -> io::Result<()> {
    let cell = |figure: &Option<f64>, decimals: usize| {
        figure.map_or("-".into(), |figure| format!("{figure:.decimals$}"))
    };
    write!(output, "{:15}{backend:9}", code.to_string())?;
    speeds.iter().try_for_each(|speed| write!(output, "{:>8}", cell(speed, 0)))?;
    times.iter().try_for_each(|time| write!(output, "{:>11}", cell(time, 2)))?;
    writeln!(output)
}

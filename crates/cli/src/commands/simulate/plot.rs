//! Frame error rates as an SVG.

use anyhow::Result;
use plotters::prelude::*;
use wifi_ldpc_sim::{Record, Setup};

use super::report::{describe, joined};

/// Okabe and Ito's colours, which readers with colour blindness can tell apart.
const COLOURS: [RGBColor; 7] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
    RGBColor(0, 0, 0),
];
const CHART_WIDTH: u32 = 700;

/// A curve for each setup, with 95% intervals. Points without errors have no place on a log scale.
pub(super) fn draw(records: &[Record]) -> Result<String> {
    let mut setups: Vec<&Setup> = Vec::new();
    records.iter().for_each(|record| {
        setups.extend((!setups.contains(&&record.setup)).then_some(&record.setup))
    });
    let names: Vec<_> = setups.iter().map(|setup| describe(setup)).collect();
    let parts = |name: &[String], shared: bool| {
        let is_shared = |part: usize| names.iter().all(|other| other[part] == name[part]);
        joined(
            (0..name.len())
                .filter(|&part| is_shared(part) == shared)
                .map(|part| name[part].clone()),
        )
    };
    let labels: Vec<String> = names.iter().map(|name| parts(name, false)).collect();
    let title = names.first().map_or(String::new(), |name| parts(name, true));

    let seen = || records.iter().filter(|record| record.counts.frame_errors > 0);
    let lowest =
        seen().map(|record| record.counts.fer_interval().0).fold(0.1, f64::min).log10().floor();
    let (left, right) = records.iter().fold((f64::MAX, f64::MIN), |(left, right), record| {
        (left.min(record.ebn0_db), right.max(record.ebn0_db))
    });
    let margin = ((right - left) / 30.0).max(0.05);
    let legend_width = labels
        .iter()
        .map(|label| if label.is_empty() { 0 } else { 60 + 7 * label.len() as u32 })
        .max()
        .unwrap_or(0);

    let mut svg = String::new();
    let page = SVGBackend::with_string(
        &mut svg,
        (CHART_WIDTH + legend_width, 520.max(70 + 22 * labels.len() as u32)),
    )
    .into_drawing_area();
    page.fill(&WHITE)?;
    let (area, legend) = page.split_horizontally(CHART_WIDTH);
    let mut chart = ChartBuilder::on(&area)
        .caption(title, ("sans-serif", 19))
        .margin(14)
        .x_label_area_size(46)
        .y_label_area_size(64)
        .build_cartesian_2d(
            left - margin..right + margin,
            (0.99 * 10f64.powf(lowest)..1.0).log_scale(),
        )?;
    chart
        .configure_mesh()
        .x_desc("Eb/N0 (dB)")
        .y_desc("Frame error rate")
        .label_style(("sans-serif", 16))
        .y_label_formatter(&|fer| format!("{fer:.0e}"))
        .x_max_light_lines(0)
        .light_line_style(BLACK.mix(0.06))
        .bold_line_style(BLACK.mix(0.18))
        .draw()?;

    for (index, (setup, label)) in setups.iter().zip(&labels).enumerate() {
        let colour = COLOURS[index % COLOURS.len()];
        let dot = if (index / COLOURS.len()).is_multiple_of(2) {
            colour.filled()
        } else {
            WHITE.filled()
        };
        let mut curve: Vec<&Record> = seen().filter(|record| record.setup == **setup).collect();
        curve.sort_by(|a, b| a.ebn0_db.total_cmp(&b.ebn0_db));
        let places = || curve.iter().map(|record| (record.ebn0_db, record.counts.fer()));
        let interval = |record: &&Record| {
            <[f64; 2]>::from(record.counts.fer_interval()).map(|fer| (record.ebn0_db, fer))
        };
        chart.draw_series(LineSeries::new(places(), colour.stroke_width(2)))?;
        chart.draw_series(curve.iter().map(|record| PathElement::new(interval(record), colour)))?;
        for style in [dot, colour.stroke_width(2)] {
            chart.draw_series(places().map(|place| Circle::new(place, 3, style)))?;
        }
        if !label.is_empty() {
            let y = 56 + 22 * index as i32;
            legend.draw(&PathElement::new([(0, y), (28, y)], colour.stroke_width(2)))?;
            [dot, colour.stroke_width(2)]
                .into_iter()
                .try_for_each(|style| legend.draw(&Circle::new((14, y), 3, style)))?;
            legend.draw(&Text::new(label.as_str(), (36, y - 6), ("sans-serif", 16)))?;
        }
    }
    page.present()?;
    drop((chart, area, legend, page));
    Ok(svg)
}

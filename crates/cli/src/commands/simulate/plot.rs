//! Frame error rates as an SVG.

use anyhow::Result;
use plotters::coord::types::RangedCoordf64;
use plotters::prelude::*;
use wifi_ldpc_sim::Record;

use super::labels::Labels;
use super::pen::{Page, Pen, draw_bound};

type Chart<'a, 'b> = ChartContext<'a, SVGBackend<'b>, Cartesian2d<RangedCoordf64, LogCoord<f64>>>;

const CHART_WIDTH: u32 = 700;
const TITLE_HEIGHT: i32 = 40;
const LEGEND_STEP: i32 = 22;
/// The line that shows a curve's pen in the legend.
const SAMPLE_WIDTH: i32 = 44;
const FONT: (&str, u32) = ("sans-serif", 16);
const TITLE_FONT: (&str, u32) = ("sans-serif", 19);
const BOUND_LABEL: &str = "no errors: 95% upper bound";

/// A curve for each setup, with 95% intervals. A rate of 0 has no place on a log scale, so a
/// point without errors is shown by the top of its interval.
pub(super) fn draw(records: &[Record]) -> Result<String> {
    let labels = Labels::of(records);
    let title = labels.shared();
    let mut legend: Vec<(String, Option<Pen>)> = Vec::new();
    let pens = Pen::for_each_curve(&labels);
    if pens.len() > 1 {
        let entries = labels.setups().zip(&pens);
        legend.extend(entries.map(|(setup, &pen)| (labels.own(setup), Some(pen))));
    }
    let mut points: Vec<&Record> = records.iter().filter(|point| point.counts.frames > 0).collect();
    points.sort_by(|a, b| a.ebn0_db.total_cmp(&b.ebn0_db));
    if points.iter().any(|point| point.counts.frame_errors == 0) {
        legend.push((BOUND_LABEL.into(), None));
    }

    // An SVG's font is the viewer's choice, so these widths of a character are generous guesses.
    let legend_width = legend.iter().map(|(label, _)| 70 + 7 * label.len() as u32).max();
    let width = (CHART_WIDTH + legend_width.unwrap_or(0)).max(90 + 8 * title.len() as u32);
    let height = 520.max(70 + LEGEND_STEP as u32 * legend.len() as u32);
    let mut svg = String::new();
    {
        let page = SVGBackend::with_string(&mut svg, (width, height)).into_drawing_area();
        page.fill(&WHITE)?;
        page.draw(&Text::new(title, (78, 14), TITLE_FONT))?;
        let chart = draw_axes(&page, &points)?;
        for (setup, &pen) in labels.setups().zip(&pens) {
            let curve = points.iter().copied().filter(|point| point.setup == *setup);
            draw_curve(&page, pen, curve, &chart)?;
        }
        draw_legend(&page, &legend)?;
        page.present()?;
    }
    Ok(svg)
}

/// Draws axes that hold `points`.
fn draw_axes<'a, 'b>(page: &Page<'b>, points: &[&Record]) -> Result<Chart<'a, 'b>> {
    let left = points.first().map_or(0.0, |point| point.ebn0_db);
    let right = points.last().map_or(0.0, |point| point.ebn0_db);
    let margin = ((right - left) / 30.0).max(0.05);
    let lowest_shown = |point: &&Record| match point.counts.fer_interval() {
        // The triangle hangs below its bound.
        (_, high) if point.counts.frame_errors == 0 => 0.7 * high,
        (low, _) => low,
    };
    let lowest = points.iter().map(lowest_shown).fold(0.1, f64::min);
    let bottom = 0.99 * 10f64.powf(lowest.log10().floor());

    let (area, _) = page.split_horizontally(CHART_WIDTH);
    let mut chart = ChartBuilder::on(&area)
        .margin(14)
        .margin_top(TITLE_HEIGHT)
        .x_label_area_size(46)
        .y_label_area_size(64)
        .build_cartesian_2d(left - margin..right + margin, (bottom..1.0).log_scale())?;
    chart
        .configure_mesh()
        .x_desc("Eb/N0 (dB)")
        .y_desc("Frame error rate")
        .label_style(FONT)
        .y_label_formatter(&|fer| format!("{fer:.0e}"))
        .x_max_light_lines(0)
        .light_line_style(BLACK.mix(0.06))
        .bold_line_style(BLACK.mix(0.18))
        .draw()?;
    Ok(chart)
}

fn draw_curve<'a>(
    page: &Page<'_>,
    pen: Pen,
    curve: impl Iterator<Item = &'a Record>,
    chart: &Chart<'_, '_>,
) -> Result<()> {
    let mut path = Vec::new();
    for point in curve {
        let at = |fer: f64| chart.backend_coord(&(point.ebn0_db, fer));
        let (low, high) = point.counts.fer_interval();
        if point.counts.frame_errors == 0 {
            draw_bound(page, at(high), pen.colour())?;
        } else {
            page.draw(&PathElement::new([at(low), at(high)], pen.colour()))?;
            path.push(at(point.counts.fer()));
        }
    }
    pen.line(page, path.clone())?;
    path.into_iter().try_for_each(|place| pen.marker(page, place))
}

/// An entry without a pen explains the upper bounds.
fn draw_legend(page: &Page<'_>, entries: &[(String, Option<Pen>)]) -> Result<()> {
    let left = CHART_WIDTH as i32;
    let middle = left + SAMPLE_WIDTH / 2;
    for (row, (label, pen)) in (0..).zip(entries) {
        let y = TITLE_HEIGHT + 12 + LEGEND_STEP * row;
        match pen {
            Some(pen) => {
                pen.line(page, vec![(left, y), (left + SAMPLE_WIDTH, y)])?;
                pen.marker(page, (middle, y))?;
            }
            None => draw_bound(page, (middle, y - 4), BLACK)?,
        }
        page.draw(&Text::new(label.as_str(), (left + SAMPLE_WIDTH + 8, y - 6), FONT))?;
    }
    Ok(())
}

//! Pictures of a matrix, as SVG.

use crate::{GraphError, ParityCheck, require};

/// The most bits or checks in a drawn Tanner graph, and the most block rows or columns in a table.
const MAX_DRAWN: usize = 128;
const INK: &str = "#1f3a5f";
const TINT: &str = "#dbe9f6";

fn document(width: f64, height: f64, body: &str) -> String {
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width:.0}\" height=\"{height:.0}\" \
         viewBox=\"0 0 {width:.0} {height:.0}\" font-family=\"sans-serif\" font-size=\"12\" text-anchor=\"middle\">\n\
         <rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n{body}</svg>\n"
    )
}

fn label(x: f64, y: f64, text: impl std::fmt::Display) -> String {
    format!("<text x=\"{x:.1}\" y=\"{:.1}\">{text}</text>\n", y + 4.0)
}

/// A dot for each 1 of H, over the grid of its blocks if it has any.
pub fn pattern(matrix: &ParityCheck) -> String {
    let (n, m) = (matrix.n(), matrix.m());
    let scale = (1200.0 / n.max(m) as f64).min(32.0);
    let width = (scale * n as f64 + 40.0).max(280.0);
    let mut body =
        label(width / 2.0, 18.0, format!("{m} checks by {n} bits, {} ones", matrix.edges()));
    body += &format!(
        "<g transform=\"translate({:.1} 36) scale({scale})\" fill=\"none\">\n",
        (width - scale * n as f64) / 2.0
    );
    let step = matrix.base().map_or(if scale >= 8.0 { 1 } else { n.max(m) }, |base| base.z);
    let across = (0..m).step_by(step).chain([m]).map(|y| format!("M0 {y}H{n}"));
    let grid: String =
        across.chain((0..n).step_by(step).chain([n]).map(|x| format!("M{x} 0V{m}"))).collect();
    body += &format!(
        "<path d=\"{grid}\" stroke=\"#c8c8c8\" stroke-width=\"{}\"/>\n<path d=\"",
        1.0 / scale
    );
    for (y, row) in matrix.rows().iter().enumerate() {
        body.extend(row.iter().map(|x| format!("M{x}.5 {y}.5h.001")));
        body.push('\n');
    }
    body += &format!(
        "\" stroke=\"{INK}\" stroke-linecap=\"square\" stroke-width=\"{}\"/>\n</g>\n",
        (1.2 / scale).max(0.8)
    );
    document(width, scale * m as f64 + 56.0, &body)
}

/// The base matrix, with each block's shift.
pub fn base_matrix(matrix: &ParityCheck) -> Result<String, GraphError> {
    const CELL: f64 = 34.0;
    let base = matrix.base().ok_or(GraphError::Invalid(
        "only a matrix that was made from shifts has a base matrix".into(),
    ))?;
    let rows = base.shifts.len() / base.columns;
    require(rows.max(base.columns) <= MAX_DRAWN, || {
        format!("a drawn base matrix has at most {MAX_DRAWN} rows and columns")
    })?;
    let width = (CELL * base.columns as f64 + 40.0).max(280.0);
    let mut body =
        label(width / 2.0, 18.0, format!("{rows} by {} blocks, Z = {}", base.columns, base.z));
    for (index, &shift) in base.shifts.iter().enumerate() {
        let (x, y) = (
            20.0 + CELL * (index % base.columns) as f64,
            36.0 + CELL * (index / base.columns) as f64,
        );
        let fill = if shift < 0 { "white" } else { TINT };
        body += &format!(
            "<rect x=\"{x}\" y=\"{y}\" width=\"{CELL}\" height=\"{CELL}\" fill=\"{fill}\" stroke=\"#c8c8c8\"/>\n"
        );
        body.extend((shift >= 0).then(|| label(x + CELL / 2.0, y + CELL / 2.0, shift)));
    }
    Ok(document(width, CELL * rows as f64 + 56.0, &body))
}

/// The Tanner graph: checks as squares above, and bits as circles below.
pub fn tanner_graph(matrix: &ParityCheck) -> Result<String, GraphError> {
    let (n, m) = (matrix.n(), matrix.m());
    require(n.max(m) <= MAX_DRAWN, || {
        format!("a drawn Tanner graph has at most {MAX_DRAWN} bits and checks: draw the pattern")
    })?;
    let width = (48.0 * n.max(m) as f64).max(480.0);
    let (top, bottom) = (36.0, 36.0 + (width / 5.0).max(160.0));
    let x_of = |index: usize, count: usize| (index as f64 + 0.5) * width / count as f64;
    let mut body = String::new();
    for (check, row) in matrix.rows().iter().enumerate() {
        let edge = |&bit| {
            format!(
                "<path d=\"M{:.1} {}L{:.1} {}\" stroke=\"{INK}\"/>\n",
                x_of(check, m),
                top + 17.0,
                x_of(bit, n),
                bottom - 17.0
            )
        };
        body.extend(row.iter().map(edge));
    }
    for (count, y, radius, fill, name) in [(m, top, 0, TINT, 'c'), (n, bottom, 17, "white", 'b')] {
        for (index, x) in (0..count).map(|index| (index, x_of(index, count))) {
            body += &format!(
                "<rect x=\"{:.1}\" y=\"{}\" width=\"34\" height=\"34\" rx=\"{radius}\" fill=\"{fill}\" stroke=\"{INK}\"/>\n",
                x - 17.0,
                y - 17.0
            );
            body += &label(x, y, format!("{name}{index}"));
        }
    }
    Ok(document(width, bottom + 36.0, &body))
}

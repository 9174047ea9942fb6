//! Constellation points and their weights. A receiver takes them in the order symbol, stream and
//! tone, and an array may have those axes in any order.

mod axes;

use std::io::{self, Write};

use wifi_ldpc::symbols::Point;

use crate::FormatError;
use crate::error::refuse;
use crate::numbers::Numbers;
use axes::{Axes, Lengths};

/// How far a file is read beyond what the packet needs, so that an error can give its count.
const MOST_EXTRA: usize = 1 << 23;

/// A packet's symbols, spatial streams and data tones.
pub type Grid = [usize; 3];

/// Values in the order that a receiver takes, and a note if that order was in doubt.
pub type Ordered = (Vec<f32>, Option<String>);

/// Reads complex numbers, or real ones in pairs, as I and then Q of each point.
///
/// # Errors
/// If reading fails, or they are not a point for each cell of the grid.
pub fn read_points(numbers: Numbers<'_>, grid: Grid) -> Result<Ordered, FormatError> {
    let [symbols, streams, tones] = grid;
    let points = symbols * streams * tones;
    let expected = format!(
        "{points} points (symbols × streams × data tones is {symbols} × {streams} × {tones})"
    );
    read(numbers, &[[symbols, streams, tones, 2]], &expected)
}

/// Reads a weight for each stream and tone, or for each point.
///
/// # Errors
/// If reading fails, they are complex, or there is another number of them.
pub fn read_weights(numbers: Numbers<'_>, grid: Grid) -> Result<Ordered, FormatError> {
    let [symbols, streams, tones] = grid;
    if numbers.is_complex() {
        return refuse("the weights are complex: for a channel estimate H, save |H|²");
    }
    let expected = format!("{} weights, or {}", streams * tones, symbols * streams * tones);
    read(numbers, &[[1, streams, tones, 1], [symbols, streams, tones, 1]], &expected)
}

/// Reads values that have one of the `allowed` lengths of the axes.
fn read(
    mut numbers: Numbers<'_>,
    allowed: &[Lengths],
    expected: &str,
) -> Result<Ordered, FormatError> {
    let count = |lengths: &Lengths| lengths.iter().product::<usize>();
    let most = allowed.iter().map(count).max().unwrap_or(0) + MOST_EXTRA;
    let mut values = Vec::new();
    numbers.look_ahead(most);
    let outcome = numbers.read(most, &mut values);
    if let Err(FormatError::Input(cause)) = outcome {
        return refuse(format!("expected {expected}: {cause}"));
    }
    outcome?;
    let shape = numbers.shape().unwrap_or_default();
    let fitting = allowed.iter().find(|lengths| count(lengths) == values.len());
    if let Some(&lengths) = fitting
        && let Some(axes) = Axes::of(&numbers, &shape, lengths)
    {
        return Ok((axes.put_in_order(values), axes.doubt.or(numbers.note)));
    }
    let more = if values.len() == most { "over " } else { "" };
    let mut got = match (numbers.is_complex(), allowed[0][3]) {
        (true, _) => format!("{more}{}", values.len() / 2),
        (false, 2) => format!("{more}{} real numbers", values.len()),
        (false, _) => format!("{more}{}", values.len()),
    };
    got.extend((shape.len() > 1 && !values.is_empty()).then(|| format!(" of the shape {shape:?}")));
    got.extend(numbers.note.map(|note| format!(": {note}")));
    refuse(format!("expected {expected}, got {got}"))
}

/// Writes `cf32`.
///
/// # Errors
/// If writing fails.
pub fn write_cf32(output: &mut impl Write, points: &[Point]) -> io::Result<()> {
    let values = points.as_flattened().iter();
    let bytes: Vec<u8> = values.flat_map(|value| value.to_le_bytes()).collect();
    output.write_all(&bytes)
}

/// Writes `ci16`, in which `scale` stands for an amplitude of 1. Values are rounded to the nearest.
///
/// # Errors
/// If writing fails, or a value does not fit 16 bits.
pub fn write_ci16(
    output: &mut impl Write,
    points: &[Point],
    scale: f32,
) -> Result<(), FormatError> {
    let mut bytes = Vec::with_capacity(4 * points.len());
    for value in points.as_flattened() {
        let scaled = (value * scale).round();
        if !(f32::from(i16::MIN)..=f32::from(i16::MAX)).contains(&scaled) {
            return refuse(format!(
                "at a scale of {scale}, the value {value} does not fit 16 bits"
            ));
        }
        bytes.extend((scaled as i16).to_le_bytes());
    }
    Ok(output.write_all(&bytes)?)
}

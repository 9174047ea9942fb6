//! Constellation points and their weights. A receiver takes them in the order symbol, stream and
//! tone, and an array may have those axes in any order.

use std::io::{self, Write};

use wifi_ldpc::symbols::Point;

use crate::FormatError;
use crate::error::refuse;
use crate::numbers::{Format, Numbers};

/// How far a file is read beyond what the packet needs, so that an error can give its count.
const MOST_EXTRA: usize = 1 << 23;
/// The axes, of which the last is a point's I and Q.
const AXES: [&str; 4] = ["symbols", "streams", "tones", "I and Q"];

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
    allowed: &[[usize; 4]],
    expected: &str,
) -> Result<Ordered, FormatError> {
    let count = |lengths: &[usize; 4]| lengths.iter().product::<usize>();
    let most = allowed.iter().map(count).max().unwrap_or(0) + MOST_EXTRA;
    let mut values = Vec::new();
    numbers.look_ahead(most);
    let outcome = numbers.read(most, &mut values);
    let mut note = numbers.note.take();
    let shape = numbers.shape().unwrap_or_default();
    if let Err(fault) = outcome {
        return refuse(format!("expected {expected}: {fault}"));
    }
    let Some(&lengths) = allowed.iter().find(|lengths| count(lengths) == values.len()) else {
        let more = if values.len() == most { "over " } else { "" };
        let got = if numbers.is_complex() { values.len() / 2 } else { values.len() };
        let real = if allowed[0][3] == 2 && !numbers.is_complex() { " real numbers" } else { "" };
        let shaped =
            if shape.len() > 1 { format!(" of the shape {shape:?}") } else { String::new() };
        let advice = note.map_or(String::new(), |note| format!(": {note}"));
        return refuse(format!("expected {expected}, got {more}{got}{real}{shaped}{advice}"));
    };
    let stored = stored_axes(&numbers, &shape);
    let mut readings = readings(&stored, lengths, numbers.is_complex());
    // MATLAB's WLAN functions put the tones first. I and Q are most often last.
    let tone_first = numbers.format == Format::Mat;
    readings.sort_by_key(|&[symbol, stream, tone, _]| {
        (if tone_first { tone } else { 0 }, symbol, stream)
    });
    match readings[..] {
        _ if stored.len() <= 1 + usize::from(numbers.is_complex()) => {}
        // Rows of any other length are only wrapped.
        [] if numbers.format == Format::Text => {}
        [] => {
            return refuse(format!(
                "expected {expected}, and no order of those axes has the shape {shape:?}"
            ));
        }
        [best, ..] => {
            if readings.len() > 1 {
                let mut order =
                    [0, 1, 2, 3].into_iter().filter(|&axis| lengths[axis] > 1).collect::<Vec<_>>();
                order.sort_by_key(|&axis| best[axis]);
                let order = order.iter().map(|&axis| AXES[axis]).collect::<Vec<_>>().join(", ");
                note = Some(format!(
                    "the shape {shape:?} fits several orders, and is read as {order}"
                ));
            }
            values = reordered(&values, &stored, lengths, best);
        }
    }
    Ok((values, note))
}

/// The length of each of a file's axes that is longer than 1, and the step between its values.
/// The two parts of a complex number are the last axis.
fn stored_axes(numbers: &Numbers<'_>, shape: &[usize]) -> Vec<(usize, usize)> {
    let parts = 1 + usize::from(numbers.is_complex());
    let step = |axis: usize| {
        let faster = if numbers.is_column_major() { &shape[..axis] } else { &shape[axis + 1..] };
        parts * faster.iter().product::<usize>()
    };
    let axes = (0..shape.len()).map(|axis| (shape[axis], step(axis)));
    axes.chain([(parts, 1)]).filter(|&(length, _)| length > 1).collect()
}

/// Every way to give each of our axes to a stored one, so that the lengths multiply to its own.
/// Where I and Q can have an axis to themselves, they do.
fn readings(stored: &[(usize, usize)], lengths: [usize; 4], is_complex: bool) -> Vec<[usize; 4]> {
    let fits = |reading: &[usize; 4]| {
        let product = |axis| {
            (0..4)
                .filter(|&ours| reading[ours] == axis)
                .map(|ours| lengths[ours])
                .product::<usize>()
        };
        (0..4).all(|ours| {
            if lengths[ours] == 1 { reading[ours] == 0 } else { reading[ours] < stored.len() }
        }) && (!is_complex || reading[3] + 1 == stored.len())
            && stored.iter().enumerate().all(|(axis, &(length, _))| product(axis) == length)
    };
    let every = (0..256).map(|digits| [6, 4, 2, 0].map(|shift| digits >> shift & 3));
    let (alone, shared): (Vec<_>, _) = every.filter(fits).partition(|reading| {
        stored.get(reading[3]).is_some_and(|&(length, _)| length == lengths[3])
    });
    if alone.is_empty() { shared } else { alone }
}

fn reordered(
    values: &[f32],
    stored: &[(usize, usize)],
    lengths: [usize; 4],
    reading: [usize; 4],
) -> Vec<f32> {
    let mut offsets = vec![0];
    for (axis, length) in lengths.into_iter().enumerate() {
        // Our axes that share a stored one keep their order within it.
        let faster = (axis + 1..4).filter(|&other| reading[other] == reading[axis]);
        let step = stored[reading[axis]].1 * faster.map(|other| lengths[other]).product::<usize>();
        offsets =
            offsets.iter().flat_map(|start| (0..length).map(move |at| start + at * step)).collect();
    }
    offsets.into_iter().map(|offset| values[offset]).collect()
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

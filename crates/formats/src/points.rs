//! Raw files of constellation points and of their weights, all little-endian.

use std::io::{self, Read, Write};

use wifi_ldpc::symbols::Point;

use crate::FormatError;
use crate::error::refuse;

/// Reads `cf32`: pairs of `f32`, I and then Q.
///
/// ```
/// let file = [0.5f32.to_le_bytes(), (-1f32).to_le_bytes()].concat();
/// assert_eq!(wifi_ldpc_formats::points::read_cf32(&file[..], 10)?, [[0.5, -1.0]]);
/// # Ok::<(), wifi_ldpc_formats::FormatError>(())
/// ```
///
/// # Errors
/// If reading fails, the input ends within a point, or it has more than `most` points.
pub fn read_cf32(input: impl Read, most: usize) -> Result<Vec<Point>, FormatError> {
    read_items(input, most, "cf32 points", |[a, b, c, d, e, f, g, h]| {
        [f32::from_le_bytes([a, b, c, d]), f32::from_le_bytes([e, f, g, h])]
    })
}

/// Reads `ci16`: pairs of `i16`, I and then Q.
///
/// # Errors
/// As [`read_cf32`].
pub fn read_ci16(input: impl Read, most: usize) -> Result<Vec<[i16; 2]>, FormatError> {
    read_items(input, most, "ci16 points", |[a, b, c, d]| {
        [i16::from_le_bytes([a, b]), i16::from_le_bytes([c, d])]
    })
}

/// Reads weights: one `f32` each.
///
/// # Errors
/// As [`read_cf32`].
pub fn read_weights(input: impl Read, most: usize) -> Result<Vec<f32>, FormatError> {
    read_items(input, most, "f32 weights", f32::from_le_bytes)
}

fn read_items<T, const BYTES: usize>(
    input: impl Read,
    most: usize,
    what: &str,
    parse: impl Fn([u8; BYTES]) -> T,
) -> Result<Vec<T>, FormatError> {
    let most_bytes = (most as u64).saturating_mul(BYTES as u64);
    let mut bytes = Vec::new();
    input.take(most_bytes.saturating_add(1)).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > most_bytes {
        return refuse(format!("there are more than {most} {what}"));
    }
    let (items, rest) = bytes.as_chunks::<BYTES>();
    if !rest.is_empty() {
        return refuse(format!("{} bytes are not whole {what} of {BYTES} bytes", bytes.len()));
    }
    Ok(items.iter().map(|&item| parse(item)).collect())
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

//! The numbers that `simulate` takes.

use std::str::FromStr;

use anyhow::{Context, Error, Result, bail, ensure};

const MAX_POINTS: usize = 1000;

/// A list with commas, of numbers or of START:STEP:END.
#[derive(Clone)]
pub(super) struct Points(pub(super) Vec<f64>);

impl FromStr for Points {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let mut points = Vec::new();
        for item in text.split(',') {
            let number = |part: &str| {
                part.trim()
                    .parse()
                    .ok()
                    .filter(|value: &f64| value.is_finite())
                    .with_context(|| format!("{part:?} is not a number"))
            };
            match item.split(':').map(number).collect::<Result<Vec<f64>>>()?[..] {
                [point] => points.push(point),
                [start, step, end] => {
                    let steps = (end - start) / step + 1e-9;
                    ensure!(
                        (0.0..MAX_POINTS as f64).contains(&steps),
                        "the step must lead from the start to the end in under {MAX_POINTS} points"
                    );
                    points.extend(
                        (0..=steps as usize)
                            .map(|index| ((start + step * index as f64) * 1e9).round() / 1e9),
                    );
                }
                _ => bail!("expected START:STEP:END, as in 1.0:0.25:2.0"),
            }
        }
        Ok(Self(points))
    }
}

/// A count from 1, which may be written as 1e6.
pub(super) fn parse_count(text: &str) -> Result<u64> {
    let count = text.parse::<f64>().ok().filter(|count| *count >= 1.0 && count.fract() == 0.0);
    Ok(count.context("expected a whole number from 1, such as 500 or 1e6")? as u64)
}

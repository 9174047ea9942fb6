//! Constellation points in files.

use std::fs::File;
use std::io::{Read, Write};
use std::path::Path;

use anyhow::{Context, Result, ensure};
use clap::Args;
use wifi_ldpc::Bits;
use wifi_ldpc::ppdu::Plan;
use wifi_ldpc::symbols::{Layout, Point, Points, Transmitter};
use wifi_ldpc_formats::points::{read_cf32, read_ci16, read_weights, write_cf32, write_ci16};

use crate::args::PointFormat;
use crate::files::{self, Use};

/// Leaves room for noise up to 8 times the mean amplitude.
const DEFAULT_SCALE: f32 = 4096.0;

#[derive(Args)]
pub(super) struct ScaleArgs {
    /// In ci16, the integer that stands for an amplitude of 1 [default: 4096]
    #[arg(long, value_name = "N")]
    point_scale: Option<f32>,
}

impl ScaleArgs {
    /// The scale, which only `ci16` may be given.
    pub(super) fn scale(&self, format: Option<PointFormat>) -> Result<f32> {
        let Some(scale) = self.point_scale else { return Ok(DEFAULT_SCALE) };
        ensure!(format == Some(PointFormat::Ci16), "--point-scale is for ci16 points");
        ensure!((1.0..=1e9).contains(&scale), "expected a --point-scale of 1 to 1e9, got {scale}");
        Ok(scale)
    }
}

/// Writes the points of a packet's coded bits.
pub(super) fn write(
    output: &mut impl Write,
    plan: &Plan,
    coded: &Bits,
    format: PointFormat,
    scale: f32,
) -> Result<()> {
    let mut transmitter = Transmitter::from_coded(plan, coded)?;
    let mut points = vec![[0.0; 2]; transmitter.layout().points_per_symbol()];
    while transmitter.symbols_left() > 0 {
        transmitter.next_symbol(&mut points)?;
        match format {
            PointFormat::Cf32 => write_cf32(output, &points)?,
            PointFormat::Ci16 => write_ci16(output, &points, scale)?,
        }
    }
    Ok(())
}

/// A packet's points, as they were read.
pub(super) enum PointBuffer {
    Float(Vec<Point>),
    Fixed { points: Vec<[i16; 2]>, scale: f32 },
}

impl PointBuffer {
    pub(super) fn read(
        input: impl Read,
        plan: &Plan,
        format: PointFormat,
        scale: f32,
    ) -> Result<Self> {
        let most = most_to_read(plan)?;
        let buffer = match format {
            PointFormat::Cf32 => read_cf32(input, most).map(Self::Float),
            PointFormat::Ci16 => read_ci16(input, most).map(|points| Self::Fixed { points, scale }),
        };
        let layout = Layout::new(&plan.mode())?;
        buffer.with_context(|| {
            let (symbols, streams, tones) = (plan.n_sym(), layout.streams(), layout.tones());
            let expected = symbols * streams * tones;
            format!(
                "expected {expected} points \
                 (symbols × streams × data tones is {symbols} × {streams} × {tones})"
            )
        })
    }

    pub(super) fn points(&self) -> Points<'_> {
        match self {
            Self::Float(points) => Points::Float(points),
            Self::Fixed { points, scale } => Points::Fixed { points, scale: *scale },
        }
    }

    /// What to check when nothing decodes.
    pub(super) fn hint(&self) -> String {
        let square = |value: f32| f64::from(value).powi(2);
        let energy: f64 = match self {
            Self::Float(points) => points.as_flattened().iter().map(|&value| square(value)).sum(),
            Self::Fixed { points, scale } => {
                points.as_flattened().iter().map(|&value| square(f32::from(value) / scale)).sum()
            }
        };
        let power = energy / self.points().len() as f64;
        if (0.8..1.25).contains(&power) {
            "if the signal was good, check the mode and the order of the points".into()
        } else {
            format!("the points' mean power is {power:.3}, where that of clean ones is 1")
        }
    }
}

pub(super) fn read_weight_file(path: &Path, plan: &Plan) -> Result<Vec<f32>> {
    files::claim(path, Use::Read)?;
    let file = File::open(path).with_context(|| format!("cannot read {}", path.display()))?;
    let points = plan.n_sym() * Layout::new(&plan.mode())?.points_per_symbol();
    read_weights(file, most_to_read(plan)?).with_context(|| {
        format!("{}: expected {} weights, or {points}", path.display(), points / plan.n_sym())
    })
}

/// Well beyond the plan, so that an error can give the count, but not without end.
fn most_to_read(plan: &Plan) -> Result<usize> {
    Ok(point_count(plan)?.saturating_add(1 << 22))
}

/// The points in all of a packet's symbols.
pub(super) fn point_count(plan: &Plan) -> Result<usize> {
    Ok(plan.n_sym().saturating_mul(Layout::new(&plan.mode())?.points_per_symbol()))
}

//! Constellation points in files.

use std::fs::File;
use std::io::Write;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use clap::Args;
use wifi_ldpc::Bits;
use wifi_ldpc::ppdu::Plan;
use wifi_ldpc::symbols::{Layout, Points, Transmitter};
use wifi_ldpc_formats::detect::Input;
use wifi_ldpc_formats::llrs::write_npy_header;
use wifi_ldpc_formats::numbers::{Element, Format, Numbers, Subject};
use wifi_ldpc_formats::points::{Grid, read_points, read_weights, write_cf32, write_ci16};

use crate::args::PointFormat;
use crate::files::{self, Use};

/// Leaves headroom for noise up to 8 times the mean amplitude.
const DEFAULT_SCALE: f32 = 4096.0;

#[derive(Args)]
pub(super) struct ScaleArgs {
    /// In ci16 and other integer points, the value that stands for an amplitude of 1 [default: 4096]
    #[arg(long, value_name = "N")]
    point_scale: Option<f32>,
}

impl ScaleArgs {
    /// The scale, which only points that `are_integers` may be given.
    pub(super) fn scale(&self, are_integers: bool) -> Result<f32> {
        let Some(scale) = self.point_scale else { return Ok(DEFAULT_SCALE) };
        ensure!(are_integers, "--point-scale is for ci16 and other integer points");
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
    if format == PointFormat::Npy {
        write_npy_header(output, "<c8", &grid(plan)?)?;
    }
    while transmitter.symbols_left() > 0 {
        transmitter.next_symbol(&mut points)?;
        match format {
            PointFormat::Cf32 | PointFormat::Npy => write_cf32(output, &points)?,
            PointFormat::Ci16 => write_ci16(output, &points, scale)?,
        }
    }
    Ok(())
}

/// A packet's points, as they were read.
pub(super) enum PointBuffer {
    Float(Vec<f32>),
    Fixed { points: Vec<[i16; 2]>, scale: f32 },
}

impl PointBuffer {
    pub(super) fn read(numbers: Numbers<'_>, plan: &Plan, scale: &ScaleArgs) -> Result<Self> {
        let format = numbers.format();
        let (mut values, note) = read_points(numbers, grid(plan)?)?;
        note.inspect(|note| note!("note: {note}"));
        if format == Format::Raw(Element::I16.complex()) {
            let points = values.as_chunks().0.iter().map(|point| point.map(|part| part as i16));
            return Ok(Self::Fixed { points: points.collect(), scale: scale.scale(true)? });
        }
        // Clean BPSK is whole numbers too, but no point of power 1 is so large.
        let are_integers = values.iter().all(|part| part.fract() == 0.0)
            && values.iter().any(|part| part.abs() > 4.0);
        let scale = scale.scale(are_integers)?;
        if are_integers {
            values.iter_mut().for_each(|part| *part /= scale);
        }
        Ok(Self::Float(values))
    }

    pub(super) fn points(&self) -> Points<'_> {
        match self {
            Self::Float(values) => Points::Float(values.as_chunks().0),
            Self::Fixed { points, scale } => Points::Fixed { points, scale: *scale },
        }
    }

    /// What to check when nothing decodes.
    pub(super) fn hint(&self) -> String {
        let square = |value: f32| f64::from(value).powi(2);
        let energy: f64 = match self {
            Self::Float(values) => values.iter().map(|&value| square(value)).sum(),
            Self::Fixed { points, scale } => {
                points.as_flattened().iter().map(|&value| square(f32::from(value) / scale)).sum()
            }
        };
        let power = energy / self.points().len() as f64;
        let fact = format!("the points' mean power is {power:.3}, where that of clean ones is 1");
        if (0.8..1.25).contains(&power) {
            // Even a few percent of gain matter to a dense constellation.
            format!("if the signal was good, check the gain, the mode and the order: {fact}")
        } else {
            fact
        }
    }
}

pub(super) fn read_weight_file(path: &Path, plan: &Plan) -> Result<Vec<f32>> {
    files::claim(path, Use::Read)?;
    let file = File::open(path).with_context(|| format!("cannot read {}", path.display()))?;
    let read = || {
        let numbers = Numbers::open(Input::new(file, Some(path))?, Subject::Weights.into())?;
        anyhow::Ok(read_weights(numbers, grid(plan)?)?)
    };
    let (weights, note) = read().with_context(|| path.display().to_string())?;
    note.inspect(|note| note!("note: {}: {note}", path.display()));
    Ok(weights)
}

fn grid(plan: &Plan) -> Result<Grid> {
    let layout = Layout::new(&plan.mode())?;
    Ok([plan.n_sym(), layout.streams(), layout.tones()])
}

/// The points in all of a packet's symbols.
pub(super) fn point_count(plan: &Plan) -> Result<usize> {
    Ok(grid(plan)?.iter().product())
}

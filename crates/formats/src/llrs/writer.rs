//! Writing rows of LLRs in any [`LlrOutput`].

use std::fs::File;
use std::io::{self, BufWriter, Seek, Write};

use wifi_ldpc::{CERTAIN, UNITS_PER_LLR};

use crate::numbers::npy;

/// A format in which LLRs can be written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LlrOutput {
    /// Decimal text, with a line for each row.
    Text,
    /// Raw little-endian `f32`.
    F32,
    /// Raw little-endian `f64`.
    F64,
    /// Raw `i8` in the decoder's units.
    I8,
    /// A NumPy array of `f32`.
    Npy,
}

/// Writes rows of one length, in constant memory.
pub struct LlrWriter {
    format: LlrOutput,
    /// A .npy header needs the number of rows, so they wait in a temporary file.
    spool: Option<BufWriter<File>>,
    shape: (usize, usize),
}

impl LlrWriter {
    /// A writer with no rows yet.
    ///
    /// # Errors
    /// If the temporary file for a NumPy array cannot be made.
    pub fn new(format: LlrOutput) -> io::Result<Self> {
        let spool =
            (format == LlrOutput::Npy).then(tempfile::tempfile).transpose()?.map(BufWriter::new);
        Ok(Self { format, spool, shape: (0, 0) })
    }

    /// Writes one row. Text has every digit, so that it reads back as the same `f32`.
    ///
    /// # Errors
    /// If writing fails.
    pub fn write_row(&mut self, target: &mut dyn Write, llrs: &[f32]) -> io::Result<()> {
        self.shape = (self.shape.0 + 1, llrs.len());
        let bytes: Vec<u8> = match self.format {
            LlrOutput::Text => {
                (llrs.iter().map(f32::to_string).collect::<Vec<_>>().join(" ") + "\n").into()
            }
            LlrOutput::F32 | LlrOutput::Npy => {
                llrs.iter().flat_map(|llr| llr.to_le_bytes()).collect()
            }
            LlrOutput::F64 => llrs.iter().flat_map(|&llr| f64::from(llr).to_le_bytes()).collect(),
            LlrOutput::I8 => {
                let units = |llr: &f32| {
                    ((llr * f32::from(UNITS_PER_LLR)).round_ties_even() as i8).max(-CERTAIN)
                };
                llrs.iter().map(|llr| units(llr) as u8).collect()
            }
        };
        match &mut self.spool {
            Some(spool) => spool.write_all(&bytes),
            None => target.write_all(&bytes),
        }
    }

    /// Whether any row was written.
    pub fn has_rows(&self) -> bool {
        self.shape.0 > 0
    }

    /// Completes the output.
    ///
    /// # Errors
    /// If writing fails.
    pub fn finish(self, target: &mut dyn Write) -> io::Result<()> {
        let Some(spool) = self.spool else { return Ok(()) };
        let mut rows = spool.into_inner()?;
        write_npy_header(target, "<f4", &[self.shape.0, self.shape.1])?;
        rows.rewind()?;
        io::copy(&mut rows, target).map(drop)
    }
}

/// Starts a NumPy file of a type such as `<f4`, with two or three axes.
///
/// # Errors
/// If writing fails.
pub fn write_npy_header(target: &mut dyn Write, dtype: &str, shape: &[usize]) -> io::Result<()> {
    let shape = shape.iter().map(usize::to_string).collect::<Vec<_>>().join(", ");
    let header = format!("{{'descr': '{dtype}', 'fortran_order': False, 'shape': ({shape}), }}");
    target.write_all(&[npy::MAGIC, &[1, 0, 118, 0], format!("{header:117}\n").as_bytes()].concat())
}

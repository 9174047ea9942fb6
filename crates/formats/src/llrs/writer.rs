//! Writing rows of LLRs in any [`LlrFormat`].

use std::fs::File;
use std::io::{self, BufWriter, Seek, Write};

use wifi_ldpc::{CERTAIN, UNITS_PER_LLR};

use super::{LlrFormat, npy};

/// Writes rows of one length, in constant memory.
pub struct LlrWriter<'a> {
    target: &'a mut dyn Write,
    format: LlrFormat,
    /// A .npy header needs the number of rows, so they wait in a temporary file.
    spool: Option<BufWriter<File>>,
    shape: (usize, usize),
}

impl<'a> LlrWriter<'a> {
    /// A writer with no rows yet.
    pub fn new(target: &'a mut dyn Write, format: LlrFormat) -> io::Result<Self> {
        let spool =
            (format == LlrFormat::Npy).then(tempfile::tempfile).transpose()?.map(BufWriter::new);
        Ok(Self { target, format, spool, shape: (0, 0) })
    }

    /// Writes one row. Text has every digit, so that it reads back as the same `f32`.
    pub fn write_row(&mut self, llrs: &[f32]) -> io::Result<()> {
        self.shape = (self.shape.0 + 1, llrs.len());
        let bytes: Vec<u8> = match self.format {
            LlrFormat::Text => {
                (llrs.iter().map(f32::to_string).collect::<Vec<_>>().join(" ") + "\n").into()
            }
            LlrFormat::F32 | LlrFormat::Npy => {
                llrs.iter().flat_map(|llr| llr.to_le_bytes()).collect()
            }
            LlrFormat::I8 => {
                let units = |llr: &f32| {
                    ((llr * f32::from(UNITS_PER_LLR)).round_ties_even() as i8).max(-CERTAIN)
                };
                llrs.iter().map(|llr| units(llr) as u8).collect()
            }
        };
        match &mut self.spool {
            Some(spool) => spool.write_all(&bytes),
            None => self.target.write_all(&bytes),
        }
    }

    /// Completes the output.
    pub fn finish(self) -> io::Result<()> {
        let Some(spool) = self.spool else { return Ok(()) };
        let mut rows = spool.into_inner()?;
        let header =
            format!("{{'descr': '<f4', 'fortran_order': False, 'shape': {:?}, }}", self.shape);
        self.target.write_all(
            &[npy::MAGIC, &[1, 0, 118, 0], format!("{header:117}\n").as_bytes()].concat(),
        )?;
        rows.rewind()?;
        io::copy(&mut rows, self.target).map(drop)
    }
}

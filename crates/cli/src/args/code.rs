//! Choosing a code.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use clap::Args;
use wifi_ldpc_formats::detect::Input;
use wifi_ldpc_formats::matrix;
use wifi_ldpc_graph::ParityCheck;
use wifi_ldpc_spec::{AnyCode, CodeRate, NamedCode};

#[derive(Args)]
pub(crate) struct CodeArgs {
    /// Codeword length: 648, 1296 or 1944, 3888 (802.11bn) or 672 (802.11ad)
    #[arg(short, value_parser = parse_length)]
    pub(crate) n: Option<usize>,
    /// Code rate: 1/2, 2/3, 3/4 or 5/6, and for -n 672: 1/2, 5/8, 3/4 or 13/16
    #[arg(short, long, value_parser = parse_rate)]
    pub(crate) rate: Option<CodeRate>,
    /// Any other code: an alist, a .qc, a .mtx, .npy or .mat, rows of 0 and 1, or with -z a table of shifts
    #[arg(long, value_name = "FILE", conflicts_with_all = ["n", "rate"])]
    pub(crate) matrix: Option<PathBuf>,
    /// The block size of a bare table of shifts
    #[arg(short, long, requires = "matrix", conflicts_with_all = ["n", "rate"])]
    z: Option<usize>,
    /// Send only the block columns that a .qc file's puncturing line marks with 1
    #[arg(long, requires = "matrix", conflicts_with_all = ["n", "rate"])]
    puncture: bool,
}

/// For the help of a command that takes only the Wi-Fi codes.
pub(crate) fn hide_matrix(arg: clap::Arg) -> clap::Arg {
    if ["matrix", "z", "puncture"].contains(&arg.get_id().as_str()) { arg.hide(true) } else { arg }
}

fn parse_length(text: &str) -> Result<usize> {
    let n = text.parse().context("expected a length such as 648, 1296 or 1944")?;
    NamedCode::check_length(n)?;
    Ok(n)
}

/// A fraction, or a decimal such as 0.5, 0.67 or 0.833.
fn parse_rate(text: &str) -> Result<CodeRate> {
    if let (Some((_, decimals)), Ok(value)) = (text.split_once('.'), text.parse::<f64>()) {
        // It may be rounded or cut off, but only after its second decimal: 0.8 is 4/5.
        let tolerance =
            if decimals.len() < 2 { 1e-9 } else { 0.1f64.powi(decimals.len().min(9) as i32) };
        let mut rates = NamedCode::all().map(NamedCode::rate);
        if let Some(rate) = rates.find(|rate| (rate.to_f64() - value).abs() < 0.9 * tolerance) {
            return Ok(rate);
        }
    }
    Ok(text.parse()?)
}

/// A file that is read whole, or standard input for `-`.
fn open(path: &Path) -> Result<Box<dyn Read + Send>> {
    if path == Path::new("-") {
        return Ok(Box::new(std::io::stdin()));
    }
    crate::files::claim(path, crate::files::Use::Read)?;
    Ok(Box::new(File::open(path).with_context(|| format!("cannot read {}", path.display()))?))
}

/// A whole text file, or standard input for `-`.
pub(crate) fn read_document(path: &Path) -> Result<String> {
    wifi_ldpc_formats::text::read_document(open(path)?)
        .with_context(|| format!("cannot read {}", path.display()))
}

fn read_matrix(path: &Path, z: Option<usize>) -> Result<ParityCheck> {
    let file = Input::new(open(path)?, Some(path)).and_then(|input| matrix::read_file(input, z));
    let file = file.with_context(|| path.display().to_string())?;
    for note in file.notes {
        note!("note: {}: {note}", path.display());
    }
    Ok(file.matrix)
}

impl CodeArgs {
    pub(crate) fn is_given(&self) -> bool {
        self.n.is_some() || self.rate.is_some() || self.matrix.is_some()
    }

    pub(crate) fn named(&self) -> Result<NamedCode> {
        match (self.n, self.rate) {
            (Some(n), Some(rate)) => Ok(NamedCode::new(n, rate)?),
            _ if self.matrix.is_some() => {
                bail!("this command takes only the Wi-Fi codes, not --matrix")
            }
            _ => bail!("choose a code with both -n and -r, as in -n 648 -r 1/2"),
        }
    }

    /// The named codes that fit whichever of -n and -r were given. Those of 802.11bn and 802.11ad
    /// count only if none of the 12 fits.
    pub(crate) fn matching(&self) -> Result<Vec<NamedCode>> {
        if self.n.is_some() && self.rate.is_some() {
            return Ok(vec![self.named()?]);
        }
        let fits = |code: &NamedCode| {
            self.n.is_none_or(|n| n == code.n()) && self.rate.is_none_or(|rate| rate == code.rate())
        };
        let codes: Vec<_> = NamedCode::the_twelve().filter(fits).collect();
        Ok(if codes.is_empty() { NamedCode::all().filter(fits).collect() } else { codes })
    }

    pub(crate) fn parity_check(&self) -> Result<ParityCheck> {
        ensure!(!self.puncture, "--puncture is for encode, channel, decode and simulate");
        match &self.matrix {
            Some(path) => read_matrix(path, self.z),
            None => Ok(AnyCode::from(self.named()?).matrix()?),
        }
    }

    pub(crate) fn code(&self) -> Result<AnyCode> {
        let Some(path) = &self.matrix else {
            return Ok(self.named()?.into());
        };
        let matrix = read_matrix(path, self.z)?;
        if self.puncture {
            return AnyCode::punctured(matrix).with_context(|| path.display().to_string());
        }
        if matrix.base().is_some_and(|base| base.transmitted.contains(&false)) {
            note!(
                "note: the file's puncturing line is not applied: every bit is sent, unless you add --puncture"
            );
        }
        Ok(AnyCode::general(matrix))
    }
}

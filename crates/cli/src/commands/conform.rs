//! `wifi-ldpc conform`

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::Args;
use wifi_ldpc::Backend;
use wifi_ldpc_conformance::{BUILTIN, VectorFile, check};

use crate::Status;
use crate::args::{OutputArgs, read_document};

/// Check this codec against vectors: the built-in suite, or your own
#[derive(Args)]
#[command(after_help = "\
Examples:
  wifi-ldpc conform
  wifi-ldpc conform my-hardware.json

The output of `wifi-ldpc vectors` shows the format.")]
pub(crate) struct Conform {
    /// JSON vector files, or folders of them
    #[arg(value_name = "FILE|DIR")]
    paths: Vec<PathBuf>,
    /// Check only this back end [default: all that this CPU has]
    #[arg(long, value_name = "NAME")]
    backend: Option<Backend>,
    #[command(flatten)]
    output: OutputArgs,
}

fn files_in(path: &Path) -> Result<Vec<PathBuf>> {
    if !path.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let entries = std::fs::read_dir(path)
        .and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let mut files: Vec<PathBuf> =
        entries.with_context(|| format!("cannot read {}", path.display()))?;
    files.retain(|file| {
        file.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("json"))
    });
    files.sort();
    ensure!(!files.is_empty(), "{} has no .json files", path.display());
    Ok(files)
}

impl Conform {
    pub(crate) fn run(&self) -> Result<Status> {
        let backends: Vec<Backend> =
            self.backend.map_or_else(|| Backend::available().collect(), |backend| vec![backend]);
        let mut output = self.output.create()?;
        let (mut passed, mut failed) = (0, 0);
        let mut run_file = |name: &str, text: &str| {
            let file = VectorFile::from_json(text).context(name.to_owned())?;
            ensure!(!file.vectors.is_empty(), "{name} has no vectors");
            for vector in &file.vectors {
                match check(vector, &backends)
                    .with_context(|| format!("{name}: vector {}", vector.name()))?
                {
                    None => passed += 1,
                    Some(mismatch) => {
                        failed += 1;
                        writeln!(output, "{name}: vector {}: {mismatch}", vector.name())?;
                    }
                }
            }
            Ok(())
        };
        if self.paths.is_empty() {
            BUILTIN.iter().try_for_each(|(name, text)| run_file(name, text))?;
        }
        for path in &self.paths {
            files_in(path)?.iter().try_for_each(|file| {
                run_file(&file.display().to_string(), &read_document(file)?)
            })?;
        }
        let names: Vec<&str> = backends.iter().map(|backend| backend.name()).collect();
        writeln!(output, "{passed} of {} vectors match, on {}", passed + failed, names.join(", "))?;
        output.commit().map(|()| Status::success_if(failed == 0))
    }
}

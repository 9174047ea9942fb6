//! `wifi-ldpc conform`

mod files;
mod tally;

use std::io::Write;
use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::Args;
use wifi_ldpc::Backend;
use wifi_ldpc_conformance::Judge;

use crate::Status;
use crate::args::OutputArgs;
use files::Files;
use tally::{Origin, Tally};

#[derive(Args)]
#[command(after_help = "\
Examples:
  wifi-ldpc conform
  wifi-ldpc conform my-hardware.json
  wifi-ldpc conform run/ --payloads

The output of `wifi-ldpc vectors` shows the formats. A test bench writes its results with \
$writememh, under the name that `vectors --readmemh` gives ours.")]
pub(crate) struct Conform {
    /// Vector files, as JSON or .mem, or folders of them
    #[arg(value_name = "FILE|DIR")]
    paths: Vec<PathBuf>,
    /// Judge a decoder by its payloads alone, where ours converges
    #[arg(long)]
    payloads: bool,
    /// Check only this back end [default: all that this CPU has]
    #[arg(long, value_name = "NAME")]
    backend: Option<Backend>,
    #[command(flatten)]
    output: OutputArgs,
}

impl Conform {
    pub(crate) fn run(&self) -> Result<Status> {
        let backends = match self.backend {
            Some(backend) => vec![backend],
            None => Backend::available().collect(),
        };
        let judge = Judge { backends, payloads_alone: self.payloads };
        let files =
            if self.paths.is_empty() { Files::builtin() } else { Files::read(&self.paths) }?;
        let mut output = self.output.create()?;
        let mut tally = Tally::default();

        let mut json_vectors = Vec::new();
        for (path, file) in &files.json {
            let mut verdicts = Vec::new();
            for vector in &file.vectors {
                let location = || format!("{}: vector {}", path.display(), vector.name());
                verdicts.push((path, judge.vector(vector).with_context(location)?));
                json_vectors.push((path.as_path(), vector));
            }
            tally.add(Origin::Json, path, verdicts, &mut output)?;
        }
        let mut unchecked = files.others.clone();
        for set in judge.memories(&files.memories, &json_vectors)? {
            tally.add(Origin::Memory, &set.source, set.vectors, &mut output)?;
            unchecked.extend(set.passed_over);
        }

        writeln!(output, "{}", summary(&judge, &tally))?;
        output.commit()?;
        if !unchecked.is_empty() {
            let names: Vec<_> = unchecked.iter().map(|path| path.to_string_lossy()).collect();
            note!("note: not checked: {}", names.join(", "));
        }
        Ok(Status::success_if(tally.matching() == tally.judged()))
    }
}

fn summary(judge: &Judge, tally: &Tally) -> String {
    let backends: Vec<&str> = judge.backends.iter().map(|backend| backend.name()).collect();
    let mut text = format!("{} of {} vectors match", tally.matching(), tally.judged());
    if judge.payloads_alone {
        text += " in their payloads";
    }
    text += &format!(", on {}", backends.join(", "));
    if tally.not_judged() > 0 {
        text += &format!("\n{} more not judged, as our decoder fails too", tally.not_judged());
    }
    text
}

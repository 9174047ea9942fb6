//! Where input comes from, and where output goes.

use std::fs::File;
use std::io::{self, Cursor, IsTerminal, Read};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use clap::Args;

use crate::output::Output;

#[derive(Args)]
pub(crate) struct InputArgs {
    /// The input itself. Without it or -i, standard input is read
    #[arg(allow_hyphen_values = true)]
    data: Option<String>,
    /// Read the input from a file
    #[arg(short, long, value_name = "FILE")]
    input: Option<PathBuf>,
}

impl InputArgs {
    fn file(&self) -> Option<&Path> {
        self.input.as_deref().filter(|path| *path != Path::new("-"))
    }

    fn argument(&self) -> Option<&str> {
        self.data.as_deref().filter(|data| *data != "-")
    }

    pub(crate) fn open(&self) -> Result<Box<dyn Read + Send>> {
        // Hyphens are let in for negative LLRs, so unknown options land here too.
        let is_option = |data: &&str| {
            data.strip_prefix('-').is_some_and(|rest| {
                rest.starts_with(|first: char| first == '-' || first.is_ascii_alphabetic())
                    && !rest.to_ascii_lowercase().starts_with("inf")
            })
        };
        if let Some(option) = self.argument().filter(is_option) {
            bail!("there is no option {option}: see --help");
        }
        Ok(match (self.argument(), self.file()) {
            (Some(_), Some(_)) => bail!("give the input as an argument or with -i, not both"),
            (Some(data), None) => Box::new(Cursor::new(data.to_owned())),
            (None, Some(path)) => Box::new(
                File::open(path).with_context(|| format!("cannot read {}", path.display()))?,
            ),
            (None, None) => {
                if io::stdin().is_terminal() {
                    note!("note: reading from the terminal: end with Ctrl-D");
                }
                Box::new(io::stdin())
            }
        })
    }

    /// What an error calls the input.
    pub(crate) fn name(&self) -> String {
        match (self.argument(), self.file()) {
            (Some(data), _) if Path::new(data).is_file() => {
                "the argument (to read that file, use -i)".into()
            }
            (Some(_), _) => "the argument".into(),
            (None, Some(path)) => path.display().to_string(),
            (None, None) => "standard input".into(),
        }
    }
}

#[derive(Args)]
pub(crate) struct OutputArgs {
    /// Write to a file instead of standard output
    #[arg(short, long, value_name = "FILE")]
    pub(crate) output: Option<PathBuf>,
}

impl OutputArgs {
    pub(crate) fn create(&self) -> Result<Output> {
        Output::create(self.output.as_deref())
    }

    pub(crate) fn save(&self, text: &str) -> Result<crate::Status> {
        Output::save(self.output.as_deref(), text).map(|()| crate::Status::Success)
    }
}

//! Where input comes from, and where output goes.

use std::fs::File;
use std::io::{self, Cursor, IsTerminal, Read};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use clap::Args;
use wifi_ldpc_formats::detect::Input;

use crate::output::Output;

#[derive(Args)]
pub(crate) struct InputArgs {
    /// The input itself. Without it or -i, standard input is read
    #[arg(allow_hyphen_values = true)]
    data: Option<String>,
    /// The rest of an input that was typed with spaces, and without quotes
    #[arg(hide = true, allow_negative_numbers = true)]
    more_data: Vec<String>,
    /// Read the input from a file
    #[arg(short, long, value_name = "FILE")]
    input: Option<PathBuf>,
    /// The bits in each word of a memory file of bits, where the file does not show it
    #[arg(long, value_name = "W")]
    pub(super) word_bits: Option<usize>,
}

impl InputArgs {
    fn file(&self) -> Option<&Path> {
        self.input.as_deref().filter(|path| *path != Path::new("-"))
    }

    fn argument(&self) -> Option<&str> {
        self.data.as_deref().filter(|data| *data != "-")
    }

    /// Whether it is a file whose name ends in one of these.
    pub(crate) fn has_extension(&self, extensions: &[&str]) -> bool {
        let Some(own) = self.file().and_then(Path::extension) else { return false };
        extensions.iter().any(|extension| own.eq_ignore_ascii_case(extension))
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
            if self.more_data.is_empty() {
                bail!("there is no option {option}: see --help");
            }
            bail!("unexpected argument '{option}' found: see --help");
        }
        if let (None, Some(stray)) = (self.argument(), self.more_data.first()) {
            bail!("unexpected argument '{stray}' found: see --help");
        }
        Ok(match (self.argument(), self.file()) {
            (Some(_), Some(_)) => bail!("give the input as an argument or with -i, not both"),
            (Some(data), None) => {
                let words = [data].into_iter().chain(self.more_data.iter().map(String::as_str));
                Box::new(Cursor::new(words.collect::<Vec<_>>().join(" ")))
            }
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

    /// Opens the input, and looks at its start and its name to tell what it is.
    pub(crate) fn examine(&self) -> Result<Input<'static>> {
        Input::new(self.open()?, self.file()).with_context(|| self.name())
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

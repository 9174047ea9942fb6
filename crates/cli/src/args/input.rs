//! Where input comes from, and where output goes.

use std::fs::File;
use std::io::{self, Cursor, IsTerminal, Read};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use clap::Args;
use wifi_ldpc_formats::detect::Input;

use super::NamedFormat;
use crate::output::Output;

/// Extensions that no text has, so that they give an output's format.
const FORMAT_EXTENSIONS: [&str; 6] = ["pcap", "cf32", "ci16", "npy", "f32", "f64"];
/// Those that suggest a format, though scripts may rely on the text that they have always got.
const DOUBTFUL_EXTENSIONS: [&str; 18] = [
    "bin",
    "raw",
    "u8",
    "i8",
    "i16",
    "c64",
    "cf64",
    "cfile",
    "sigmf-data",
    "mat",
    "npz",
    "pcapng",
    "cap",
    "mem",
    "memh",
    "memb",
    "coe",
    "mif",
];

/// The end of a file's name after its last point, in lower case.
pub(super) fn extension_of(path: Option<&Path>) -> String {
    path.and_then(Path::extension).unwrap_or_default().to_string_lossy().to_ascii_lowercase()
}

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
    pub(super) fn file(&self) -> Option<&Path> {
        self.input.as_deref().filter(|path| *path != Path::new("-"))
    }

    fn argument(&self) -> Option<&str> {
        self.data.as_deref().filter(|data| *data != "-")
    }

    /// Whether it is a file whose name ends in one of these.
    pub(crate) fn has_extension(&self, extensions: &[&str]) -> bool {
        extensions.contains(&extension_of(self.file()).as_str())
    }

    /// Whether it is a pipe or a device, from which the next bytes may be long in coming.
    pub(super) fn may_pause(&self) -> bool {
        let path = self.file().unwrap_or(Path::new("/dev/stdin"));
        self.argument().is_none() && !path.metadata().is_ok_and(|metadata| metadata.is_file())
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
    /// The format that `--to` has `given`, or else the one that the file's name says.
    pub(crate) fn format<T: NamedFormat>(&self, given: Option<T>, default: T) -> Result<T> {
        let extension = extension_of(self.output.as_deref());
        if given.is_none() && FORMAT_EXTENSIONS.contains(&extension.as_str()) {
            return T::named(&extension).with_context(|| {
                format!("this output cannot be .{extension}: use another name, or choose with --to")
            });
        }
        if given.is_none() && DOUBTFUL_EXTENSIONS.contains(&extension.as_str()) {
            note!(
                "note: the name .{extension} does not set the format, so this is plain text: see --to"
            );
        }
        Ok(given.unwrap_or(default))
    }

    pub(crate) fn create(&self) -> Result<Output> {
        Output::create(self.output.as_deref())
    }

    pub(crate) fn save(&self, text: &str) -> Result<crate::Status> {
        Output::save(self.output.as_deref(), text).map(|()| crate::Status::Success)
    }
}

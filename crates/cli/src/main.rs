//! The `wifi-ldpc` command: it parses, calls the libraries and prints.
#![forbid(unsafe_code)]

/// Writes a line to standard error, whatever characters a file put in it.
/// If that is closed, there is nobody to tell.
macro_rules! note {
    ($($message:tt)+) => {{
        use std::io::Write as _;
        let line = $crate::printable::printable(&format!($($message)+));
        let _ = writeln!(std::io::stderr(), "{line}");
    }};
}

mod args;
mod commands;
mod files;
mod interrupt;
mod output;
mod platform;
mod printable;
mod wrap;

use std::io::ErrorKind;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

/// How a command ended, if its input was good.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Status {
    Success = 0,
    /// A codeword did not decode, or a vector did not match.
    Failure = 1,
    Interrupted = 130,
}

impl Status {
    fn success_if(good: bool) -> Self {
        if good { Self::Success } else { Self::Failure }
    }
}

const BAD_INPUT: u8 = 2;

/// The LDPC codec of IEEE 802.11n, ac, ax and be.
#[derive(Parser)]
#[command(
    name = "wifi-ldpc",
    version,
    max_term_width = 100,
    after_help = "\
Examples:
  wifi-ldpc encode -n 648 -r 1/2 --parity deadbeef
  wifi-ldpc encode -n 648 -r 1/2 deadbeef | wifi-ldpc channel -n 648 -r 1/2 --ebn0 3 |
    wifi-ldpc decode -n 648 -r 1/2

A positive LLR means bit 0. Hex reads from left to right, top bit first.
Exit status: 0 success, 1 a codeword or a vector failed, 2 bad usage or input."
)]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,
}

/// clap's message on one line.
fn usage_error(error: &clap::Error) -> String {
    // The input may start with a minus sign, so a misspelt option passes for it, and the real
    // input gets the blame.
    fn strict(command: clap::Command) -> clap::Command {
        command
            .mut_args(|arg| if arg.is_positional() { arg.allow_hyphen_values(false) } else { arg })
            .mut_subcommands(strict)
    }
    let mut command = Cli::command();
    command.build();
    let misspelt = strict(command).try_get_matches().err().map(|error| error.to_string());
    let text = misspelt.filter(|text| text.contains("argument '--")).unwrap_or(error.to_string());
    text.split("\n\n")
        .filter(|part| !part.starts_with("Usage:") && !part.starts_with("For more"))
        .map(|part| part.split_whitespace().collect::<Vec<_>>().join(" "))
        .collect::<Vec<_>>()
        .join("; ")
}

fn main() -> ExitCode {
    let cli = match Cli::try_parse() {
        Ok(cli) => cli,
        Err(error)
            if error.use_stderr()
                && error.kind()
                    != clap::error::ErrorKind::DisplayHelpOnMissingArgumentOrSubcommand =>
        {
            note!("{}", usage_error(&error));
            return BAD_INPUT.into();
        }
        Err(help) => help.exit(),
    };
    match cli.command.run() {
        Ok(status) => (status as u8).into(),
        Err(error)
            if error
                .downcast_ref::<std::io::Error>()
                .is_some_and(|error| error.kind() == ErrorKind::BrokenPipe) =>
        {
            ExitCode::SUCCESS
        }
        Err(error) => {
            let mut message = format!("error: {error:#}");
            for path in output::partial_files().iter() {
                message += &format!("; the output up to there is in {}", path.display());
            }
            note!("{message}");
            BAD_INPUT.into()
        }
    }
}

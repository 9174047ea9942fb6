//! `wifi-ldpc codes`

use anyhow::Result;
use clap::Args;
use serde_json::json;
use wifi_ldpc::Code;

use crate::Status;
use crate::args::OutputArgs;

/// List the 12 Wi-Fi codes
#[derive(Args)]
#[command(after_help = "Example:\n  wifi-ldpc codes --json")]
pub(crate) struct Codes {
    /// One JSON object a line
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    output: OutputArgs,
}

impl Codes {
    pub(crate) fn run(&self) -> Result<Status> {
        let line = |code: &Code| {
            let (n, rate, k, parity, z) =
                (code.n(), code.rate().to_string(), code.k(), code.m(), code.z());
            if self.json {
                format!("{}\n", json!({"n": n, "rate": rate, "k": k, "parity": parity, "z": z}))
            } else {
                format!("{n:4}  {rate:>4}  {k:4}  {parity:6}  {z:2}\n")
            }
        };
        let heading = if self.json { "" } else { "   n  rate     k  parity   Z\n" };
        self.output.save(&(heading.to_owned() + &Code::ALL.iter().map(line).collect::<String>()))
    }
}

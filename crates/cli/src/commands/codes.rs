//! `wifi-ldpc codes`

use anyhow::Result;
use clap::Args;
use serde_json::json;
use wifi_ldpc_spec::NamedCode;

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
        let mut text = String::new();
        if !self.json {
            text += "   n  rate     k  parity   Z\n";
        }
        for code in NamedCode::all() {
            let (n, rate, k, z) = (code.n(), code.rate(), code.k(), code.z());
            let parity = n - k;
            text += &if self.json {
                format!("{}\n", json!({"n": n, "rate": rate, "k": k, "parity": parity, "z": z}))
            } else {
                format!("{n:4}  {rate:>4}  {k:4}  {parity:6}  {z:2}\n")
            };
        }
        self.output.save(&text)
    }
}

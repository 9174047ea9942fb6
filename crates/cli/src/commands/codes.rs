//! `wifi-ldpc codes`

use anyhow::Result;
use clap::Args;
use serde_json::json;
use wifi_ldpc_spec::NamedCode;

use crate::Status;
use crate::args::OutputArgs;

#[derive(Args)]
#[command(after_help = "Example:\n  wifi-ldpc codes --json")]
pub(crate) struct Codes {
    /// Also list the codes of 802.11bn (n = 3888) and 802.11ad (n = 672)
    #[arg(long)]
    all: bool,
    /// One JSON object a line
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    output: OutputArgs,
}

impl Codes {
    pub(crate) fn run(&self) -> Result<Status> {
        let mut text = String::new();
        // Only 13/16 needs the wider column.
        let width = if self.all { 5 } else { 4 };
        if !self.json {
            text += &format!("   n  {:>width$}     k  parity   Z\n", "rate");
        }
        for code in NamedCode::all().filter(|code| self.all || code.wifi().is_ok()) {
            let (n, rate, k, z) = (code.n(), code.rate(), code.k(), code.z());
            let parity = n - k;
            text += &if self.json {
                format!("{}\n", json!({"n": n, "rate": rate, "k": k, "parity": parity, "z": z}))
            } else {
                format!("{n:4}  {rate:>width$}  {k:4}  {parity:6}  {z:2}\n")
            };
        }
        self.output.save(&text)
    }
}

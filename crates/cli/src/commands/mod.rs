//! One module for each command.

mod bench;
mod channel;
mod codes;
mod conform;
mod decode;
mod encode;
mod matrix;
mod ppdu;
mod simulate;
mod vectors;

use anyhow::Result;
use clap::Subcommand;

use crate::Status;

// Only the chosen command's options are set up. All of them took a fifth of the start-up time.
#[derive(Subcommand)]
#[command(defer = true)]
pub(crate) enum Command {
    /// List the 12 Wi-Fi codes, or with --all those of 802.11bn and 802.11ad too
    Codes(codes::Codes),
    /// Turn payloads into codewords, one a line
    Encode(encode::Encode),
    /// Send codewords through a noisy channel, and print their LLRs
    Channel(channel::AddNoise),
    /// Turn LLRs or hard bits into payloads, one a line
    Decode(decode::Decode),
    /// Whole packets: a PSDU to coded bits or points and back, for 802.11n, ac, ax and be
    #[command(subcommand)]
    Ppdu(ppdu::Ppdu),
    /// Measure error rates on codewords or whole packets
    Simulate(simulate::Simulate),
    /// Check this codec against vectors: the built-in suite, or your own
    Conform(conform::Conform),
    /// Write seeded vectors for your own test bench, as JSON and for Verilog's $readmemh
    Vectors(vectors::Vectors),
    /// Look at, convert, draw or construct a parity-check matrix
    #[command(subcommand)]
    Matrix(matrix::Matrix),
    /// Measure throughput and latency on this machine, on one thread
    Bench(bench::Bench),
}

impl Command {
    pub(crate) fn run(&self) -> Result<Status> {
        match self {
            Self::Codes(command) => command.run(),
            Self::Encode(command) => command.run(),
            Self::Channel(command) => command.run(),
            Self::Decode(command) => command.run(),
            Self::Ppdu(command) => command.run(),
            Self::Simulate(command) => command.run(),
            Self::Conform(command) => command.run(),
            Self::Vectors(command) => command.run(),
            Self::Matrix(command) => command.run(),
            Self::Bench(command) => command.run(),
        }
    }
}

/// The error for an input of `total` values that is not whole codewords of `n`.
fn not_whole_codewords(total: usize, n: usize, what: &str) -> anyhow::Error {
    let fitting =
        [1944, 1296, 648].into_iter().find(|&length| total > 0 && total.is_multiple_of(length));
    let is_payload = wifi_ldpc::Code::ALL
        .iter()
        .any(|code| code.n() == n && code.payload_bytes() == total.div_ceil(8));
    let hint = match fitting {
        Some(length) => format!(": that fits -n {length}"),
        None if is_payload => ": that is a payload's length, so encode it first".into(),
        None if total > n && total % n == 1 => {
            ": is the first value a header, such as pandas's 0?".into()
        }
        None => String::new(),
    };
    anyhow::anyhow!("expected whole codewords of {n} {what}, got {total}{hint}")
}

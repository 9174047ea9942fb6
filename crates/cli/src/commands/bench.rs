//! `wifi-ldpc bench`

use std::io::Write;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use clap::Args;
use serde::Serialize;
use wifi_ldpc::{Backend, Code, Config, Decoder};
use wifi_ldpc_workload::{Work, Workload};

use crate::Status;
use crate::args::{CodeArgs, OutputArgs, hide_matrix};

/// Measure throughput and latency on this machine, on one thread
#[derive(Args)]
#[command(mut_args = hide_matrix, after_help = "\
Examples:
  wifi-ldpc bench
  wifi-ldpc bench -n 1944 -r 1/2 --json

Speeds are medians, in information Mbit/s, on BPSK noise at a frame error rate near 1e-2.
  batch    i8 LLRs to packed bits, exactly 10 iterations
  single   the same, one codeword a call, with its median and 99th-percentile latency
  early    a batch with early stop and up to 20 iterations
  float    the same from f32 LLRs
  packet   the same for a 65,535-octet packet at this rate, from f32 LLRs to PSDU")]
pub(crate) struct Bench {
    #[command(flatten)]
    code: CodeArgs,
    /// Measure only this back end [default: all that this CPU has]
    #[arg(long, value_name = "NAME")]
    backend: Option<Backend>,
    /// The time for each code and back end
    #[arg(long, default_value_t = 0.5)]
    seconds: f64,
    /// One JSON object for each code: the first back end's figures, and all under "backends"
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    output: OutputArgs,
}

#[derive(Serialize)]
struct Figures {
    backend: &'static str,
    encode_mbps: f64,
    batch_mbps: f64,
    single_mbps: f64,
    latency_median_us: f64,
    latency_p99_us: f64,
    early_stop_mbps: f64,
    early_stop_f32_mbps: f64,
    packet_mbps: f64,
}

#[derive(Serialize)]
struct CodeFigures<'a> {
    n: usize,
    rate: String,
    #[serde(flatten)]
    first: &'a Figures,
    backends: &'a [Figures],
}

impl Bench {
    pub(crate) fn run(&self) -> Result<Status> {
        ensure!((0.0..=600.0).contains(&self.seconds), "--seconds must be from 0 to 600");
        let codes = if self.code.is_given() {
            vec![self.code.wifi()?]
        } else {
            Workload::HEADLINE_CODES.into()
        };
        let backends: Vec<Backend> =
            self.backend.map_or_else(|| Backend::available().collect(), |backend| vec![backend]);
        Decoder::with_config(codes[0], Config::default().with_backend(backends[0]))?;
        let mut output = self.output.create()?;
        if !self.json {
            writeln!(
                output,
                "code           back end   encode   batch  single  median µs  99% µs   early   float  packet"
            )?;
        }
        for code in codes {
            let all = backends
                .iter()
                .map(|&backend| measure(code, backend, Duration::from_secs_f64(self.seconds)))
                .collect::<Result<Vec<_>>>()?;
            if self.json {
                writeln!(
                    output,
                    "{}",
                    serde_json::to_string(&CodeFigures {
                        n: code.n(),
                        rate: code.rate().to_string(),
                        first: &all[0],
                        backends: &all
                    })?
                )?;
            }
            for row in all.iter().filter(|_| !self.json) {
                let Figures {
                    backend,
                    encode_mbps: encode,
                    batch_mbps: batch,
                    single_mbps: single,
                    latency_median_us: median,
                    latency_p99_us: p99,
                    ..
                } = row;
                write!(
                    output,
                    "{:14} {backend:9} {encode:7.0} {batch:7.0} {single:7.0} {median:10.2} {p99:7.2}",
                    code.to_string()
                )?;
                writeln!(
                    output,
                    " {:7.0} {:7.0} {:7.0}",
                    row.early_stop_mbps, row.early_stop_f32_mbps, row.packet_mbps
                )?;
            }
            output.flush()?;
        }
        output.commit().map(|()| Status::Success)
    }
}

fn quantile(samples: &mut [f64], share: f64) -> f64 {
    samples.sort_by(f64::total_cmp);
    samples[(samples.len() as f64 * share) as usize]
}

/// The kinds of work take turns, so that a noisy machine slows them alike.
fn measure(code: Code, backend: Backend, time: Duration) -> Result<Figures> {
    let mut workload = Workload::new(code, backend)?;
    let (mut speeds, mut latencies, start) =
        (Work::ALL.map(|_| Vec::new()), Vec::new(), Instant::now());
    while speeds[0].len() < 5 || start.elapsed() < time {
        for (work, samples) in Work::ALL.into_iter().zip(&mut speeds) {
            samples.push(workload.mbps(work)?);
        }
        latencies.extend(workload.latencies_us()?);
    }
    let [encode_mbps, batch_mbps, single_mbps, early_stop_mbps, early_stop_f32_mbps, packet_mbps] =
        speeds.map(|mut samples| quantile(&mut samples, 0.5));
    let [latency_median_us, latency_p99_us] =
        [0.5, 0.99].map(|share| quantile(&mut latencies, share));
    Ok(Figures {
        backend: backend.name(),
        encode_mbps,
        batch_mbps,
        single_mbps,
        latency_median_us,
        latency_p99_us,
        early_stop_mbps,
        early_stop_f32_mbps,
        packet_mbps,
    })
}

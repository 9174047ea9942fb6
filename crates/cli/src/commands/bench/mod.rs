//! `wifi-ldpc bench`

mod measure;
mod table;

use std::io::Write;
use std::time::Duration;

use anyhow::{Error, Result, ensure};
use clap::Args;
use serde::Serialize;
use wifi_ldpc::Backend;
use wifi_ldpc_spec::NamedCode;
use wifi_ldpc_workload::Workload;

use crate::Status;
use crate::args::{CodeArgs, OutputArgs, hide_matrix};
use measure::{Figures, measure};

#[derive(Args)]
#[command(mut_args = hide_matrix, after_help = "\
Examples:
  wifi-ldpc bench
  wifi-ldpc bench -n 1944 -r 1/2 --json

Speeds are medians, in information Mbit/s. At the threshold, about one codeword
in 100 fails.
  batch    i8 LLRs to packed bits, exactly 10 iterations
  single   the same, one codeword a call
  early    a batch with early stop and up to 20 iterations
  float    the same from f32 LLRs
  packet   the same for a 65,535-octet packet at this rate, to its PSDU
  points   the same from weighted points: HE, 80 MHz, the rate's highest MCS
  send     that packet from its PSDU to its points

The other kinds of points each change one thing: two streams, 160 MHz, ci16,
new weights for every symbol, and packets of 100 or 1,500 octets.")]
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
struct CodeFigures<'a> {
    n: usize,
    rate: String,
    #[serde(flatten)]
    first: Option<&'a Figures>,
    backends: &'a [Figures],
}

impl Bench {
    pub(crate) fn run(&self) -> Result<Status> {
        ensure!((0.0..=600.0).contains(&self.seconds), "--seconds must be from 0 to 600");
        let codes = if self.code.is_given() {
            vec![self.code.named()?]
        } else {
            Workload::HEADLINE_CODES.map(NamedCode::Wifi).into()
        };
        let mut output = self.output.create()?;
        let mut rows = Vec::new();
        for code in codes {
            let backends = self.measure_backends(code)?;
            if self.json {
                let rate = code.rate().to_string();
                let figures =
                    CodeFigures { n: code.n(), rate, first: backends.first(), backends: &backends };
                writeln!(output, "{}", serde_json::to_string(&figures)?)?;
                output.flush()?;
            }
            rows.extend(backends.into_iter().map(|figures| (code, figures)));
        }
        if !self.json {
            table::write(&mut output, &rows)?;
        }
        output.commit().map(|()| Status::Success)
    }

    fn measure_backends(&self, code: NamedCode) -> Result<Vec<Figures>> {
        let time = Duration::from_secs_f64(self.seconds);
        let backends = match self.backend {
            Some(backend) => vec![backend],
            None => Backend::available().collect(),
        };
        backends
            .into_iter()
            .map(|backend| measure(code, backend, time).map_err(Error::from_boxed))
            .collect()
    }
}

//! `wifi-ldpc vectors`

use std::collections::BTreeMap;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use clap::Args;
use wifi_ldpc::Code;
use wifi_ldpc_conformance::{Generator, Vector, VectorFile, readmemh};

use crate::Status;
use crate::args::{CodeArgs, OutputArgs, PacketArgs, hide_matrix};
use crate::output::Output;

/// Write seeded vectors for your own test bench, as JSON and for Verilog's $readmemh
#[derive(Args)]
#[command(mut_args = hide_matrix, after_help = "\
Examples:
  wifi-ldpc vectors -n 648 -r 1/2 --count 10 --seed 7 -o vectors.json
  wifi-ldpc vectors -n 1944 -r 5/6 --readmemh bench/ -o bench/vectors.json
  wifi-ldpc vectors --mcs 4 --length 100

A code gets encoder and decoder vectors. Without -n or -r, every length or rate does.")]
pub(crate) struct Vectors {
    #[command(flatten)]
    code: CodeArgs,
    /// Vectors of each kind, for each code
    #[arg(long, default_value_t = 4, value_parser = clap::value_parser!(u32).range(1..=10_000))]
    count: u32,
    /// The same seed gives the same vectors
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// The noise in decoder vectors [default: a little above the code's threshold]
    #[arg(long, value_name = "DB", allow_negative_numbers = true)]
    ebn0: Option<f64>,
    /// Also write each field as a $readmemh file in this folder
    #[arg(long, value_name = "DIR")]
    readmemh: Option<PathBuf>,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    packet: PacketArgs,
}

/// The most coded bits in one file, which `conform` can then still read whole.
const MAX_BITS: usize = 24 << 20;

impl Vectors {
    pub(crate) fn run(&self) -> Result<Status> {
        let file = VectorFile::new(
            format!("Made by wifi-ldpc vectors with seed {}.", self.seed),
            self.generate()?,
        );
        if let Some(folder) = &self.readmemh {
            let mut images = BTreeMap::<String, String>::new();
            for vector in &file.vectors {
                readmemh(vector)?
                    .into_iter()
                    .for_each(|(name, words)| images.entry(name).or_default().push_str(&words));
            }
            std::fs::create_dir_all(folder)
                .with_context(|| format!("cannot make {}", folder.display()))?;
            images
                .iter()
                .try_for_each(|(name, text)| Output::save(Some(&folder.join(name)), text))?;
        }
        self.output.save(&file.to_json()?)
    }

    fn generate(&self) -> Result<Vec<Vector>> {
        let (mut generator, mut vectors) = (Generator::new(self.seed), Vec::new());
        let labels = || (0..self.count).map(|index| index.to_string());
        let check_size = |bits: usize| {
            ensure!(
                bits.saturating_mul(self.count as usize) <= MAX_BITS,
                "one file has at most {MAX_BITS} coded bits: lower --count"
            );
            Ok(())
        };
        if self.packet.is_given() {
            ensure!(!self.code.is_given(), "choose a code or a packet, not both");
            let spec = self.packet.spec()?;
            check_size(spec.plan()?.n_avbits())?;
            return labels().map(|label| Ok(generator.packet(&spec, &label)?)).collect();
        }
        ensure!(self.code.matrix.is_none(), "vectors are for the Wi-Fi codes, not for --matrix");
        let chosen = |code: &&Code| {
            self.code.n.is_none_or(|n| n == code.n())
                && self.code.rate.is_none_or(|rate| rate == code.rate().into())
        };
        check_size(Code::ALL.iter().filter(chosen).map(|code| code.n()).sum())?;
        for &code in Code::ALL.iter().filter(chosen) {
            for label in labels() {
                vectors.extend([
                    generator.encode(code, &label)?,
                    generator.decode(code, &label, self.ebn0)?,
                ]);
            }
        }
        Ok(vectors)
    }
}

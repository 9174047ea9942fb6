//! `wifi-ldpc vectors`

use std::io::{ErrorKind, IsTerminal};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::{Args, ValueEnum};
use wifi_ldpc_conformance::memory::{BitOrder, Bus, Layout, images};
use wifi_ldpc_conformance::{Generator, Vector, VectorDecoder, VectorFile};
use wifi_ldpc_formats::text::MAX_DOCUMENT;
use wifi_ldpc_spec::{Algorithm, DecoderSpec};

use crate::Status;
use crate::args::{BitOrderArg, CodeArgs, OutputArgs, PacketArgs, hide_matrix};
use crate::output::Output;

#[derive(Args)]
#[command(mut_args = hide_matrix, after_help = "\
Examples:
  wifi-ldpc vectors -n 648 -r 1/2 --count 10 --seed 7 -o vectors.json
  wifi-ldpc vectors --only encode --corners --readmemh run --bus z --bit-order lsb --inputs-only
  wifi-ldpc vectors -n 1944 -r 5/6 --algorithm model:llr=5:message=5:posterior=7 --layers
  wifi-ldpc vectors --mcs 4 --length 100 --points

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
    /// Add each code's corner cases: no iteration needed, saturation, erasures, failure and more
    #[arg(long)]
    corners: bool,
    /// Keep only one kind of a code's vectors
    #[arg(long, value_name = "KIND")]
    only: Option<Kind>,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    memory: MemoryArgs,
    #[command(flatten)]
    decoder: VectorDecoderArgs,
    #[command(flatten)]
    packet: PacketArgs,
    /// Add a packet's stages from its coded bits to its constellation points
    #[arg(long, help_heading = "Packet")]
    points: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Kind {
    Encode,
    Decode,
}

#[derive(Args)]
#[command(next_help_heading = "Memory files")]
struct MemoryArgs {
    /// Also write each field as a $readmemh file in this folder
    #[arg(long, value_name = "DIR")]
    readmemh: Option<PathBuf>,
    /// The bits or LLRs in a word: z for a block, or a number [default: a whole codeword, or one LLR]
    #[arg(long, value_name = "LANES", requires = "readmemh")]
    bus: Option<Bus>,
    /// The end of a word that has its first lane [default: msb]
    #[arg(long, value_name = "ORDER", requires = "readmemh")]
    bit_order: Option<BitOrderArg>,
    /// Leave the results to your test bench, and remove old ones. JSON is written only with -o
    #[arg(long, requires = "readmemh")]
    inputs_only: bool,
}

#[derive(Args, Default, PartialEq)]
#[command(next_help_heading = "Decoder")]
struct VectorDecoderArgs {
    /// fast, fast-offset:UNITS, fast-normalised, or a model such as model:llr=5 [default: fast]
    #[arg(long, value_name = "NAME")]
    algorithm: Option<Algorithm>,
    /// The most iterations for a codeword [default: 20]
    #[arg(long, value_name = "N")]
    max_iterations: Option<u16>,
    /// Run every iteration, even after a codeword has converged
    #[arg(long)]
    no_early_stop: bool,
    /// The units to a true LLR of 1 [default: 4, or the model's]
    #[arg(long, value_name = "UNITS")]
    scale: Option<f32>,
    /// Add every layer's values: Q, R and P
    #[arg(long)]
    layers: bool,
}

/// The most coded bits in one file, which `conform` can then still read whole.
const MAX_BITS: usize = 24 << 20;

impl Vectors {
    pub(crate) fn run(&self) -> Result<Status> {
        let vectors = if self.packet.is_given() || self.points {
            self.for_packet()
        } else {
            self.for_codes()
        }?;
        let description = format!("Made by wifi-ldpc vectors with seed {}.", self.seed);
        let file = VectorFile::new(description, vectors);
        let json = file.to_json()?;
        check_fits(json.len())?;
        if let Some(folder) = &self.memory.readmemh {
            self.memory.write(folder, &file.vectors, self.output.output.is_some())?;
        }
        let would_flood = self.memory.readmemh.is_some() && std::io::stdout().is_terminal();
        if (self.memory.inputs_only || would_flood) && self.output.output.is_none() {
            if would_flood && !self.memory.inputs_only {
                note!("note: the JSON is not printed to a terminal: save it with -o");
            }
            return Ok(Status::Success);
        }
        self.output.save(&json)
    }

    fn labels(&self) -> impl Iterator<Item = String> {
        (0..self.count).map(|index| index.to_string())
    }

    fn check_size(&self, bits: usize) -> Result<()> {
        ensure!(
            bits.saturating_mul(self.count as usize) <= MAX_BITS,
            "one file has at most {MAX_BITS} coded bits: lower --count"
        );
        Ok(())
    }

    fn for_packet(&self) -> Result<Vec<Vector>> {
        ensure!(!self.code.is_given(), "choose a code or a packet, not both");
        ensure!(
            !self.corners && self.only.is_none() && self.decoder == VectorDecoderArgs::default(),
            "--corners, --only and the decoder's options are for a code, not for a packet"
        );
        let packet = self.packet.spec()?;
        self.check_size(packet.plan()?.n_avbits())?;
        let mut generator = Generator::new(self.seed);
        generator.points = self.points;
        self.labels().map(|label| Ok(generator.packet(&packet, &label)?)).collect()
    }

    fn for_codes(&self) -> Result<Vec<Vector>> {
        ensure!(self.code.matrix.is_none(), "vectors are for the Wi-Fi codes, not for --matrix");
        let codes = self.code.matching()?;
        self.check_size(codes.iter().map(|code| code.n()).sum())?;

        let mut generator = self.decoder.generator(self.seed)?;
        let mut vectors = Vec::new();
        let mut dumped = 0;
        for &code in &codes {
            for label in self.labels() {
                vectors.push(generator.encode(code, &label)?);
                let vector = generator.decode(code, &label, self.ebn0)?;
                dumped += layer_digits(&vector);
                check_fits(dumped)?;
                vectors.push(vector);
            }
        }
        // These come last, so that they leave the seed's other vectors as they are.
        if self.corners {
            for code in codes {
                vectors.extend(generator.corners(code)?);
            }
        }
        if let Some(kind) = self.only {
            vectors.retain(|vector| matches!(vector, Vector::Encode(_)) == (kind == Kind::Encode));
        }
        Ok(vectors)
    }
}

/// The size of a vector's layer dump, which the number of its coded bits does not bound.
fn layer_digits(vector: &Vector) -> usize {
    let Vector::Decode(vector) = vector else { return 0 };
    vector.layers.iter().flatten().map(|layer| layer.q.len() + layer.r.len() + layer.p.len()).sum()
}

fn check_fits(bytes: usize) -> Result<()> {
    ensure!(bytes <= MAX_DOCUMENT, "`conform` reads files of at most 128 MiB: lower --count");
    Ok(())
}

impl VectorDecoderArgs {
    fn generator(&self, seed: u64) -> Result<Generator> {
        let defaults = DecoderSpec::default();
        let spec = DecoderSpec {
            algorithm: self.algorithm.unwrap_or_default(),
            max_iterations: self.max_iterations.unwrap_or(defaults.max_iterations),
            early_stop: !self.no_early_stop,
            ..defaults
        };
        let mut generator = Generator::new(seed);
        generator.decoder = VectorDecoder::from_spec(&spec)?;
        generator.scale = self.scale;
        generator.layers = self.layers;
        Ok(generator)
    }
}

impl MemoryArgs {
    fn write(&self, folder: &Path, vectors: &[Vector], saves_json: bool) -> Result<()> {
        let bit_order = match self.bit_order {
            Some(BitOrderArg::Lsb) => BitOrder::Lsb,
            Some(BitOrderArg::Msb) | None => BitOrder::Msb,
        };
        let images = images(vectors, Layout { bus: self.bus, bit_order }, saves_json)?;
        images.values().try_for_each(|image| check_fits(image.text.len()))?;
        std::fs::create_dir_all(folder)
            .with_context(|| format!("cannot make {}", folder.display()))?;
        for (name, image) in images {
            let path = folder.join(name);
            if image.is_input || !self.inputs_only {
                Output::save(Some(&path), &image.text)?;
            } else {
                remove_old_results(&path)?;
            }
        }
        Ok(())
    }
}

/// Results that were left from another run would pass for those of a bench that never ran.
fn remove_old_results(path: &Path) -> Result<()> {
    match std::fs::remove_file(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(()),
        other => other.with_context(|| format!("cannot remove {}", path.display())),
    }
}

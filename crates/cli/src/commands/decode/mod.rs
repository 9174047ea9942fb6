//! `wifi-ldpc decode`

mod hints;
mod in_order;
mod inspect;

use std::io::Write;

use anyhow::{Context, Result, ensure};
use clap::Args;
use wifi_ldpc::{DecodeError, Llrs, Outcome};
use wifi_ldpc_formats::bits::append;
use wifi_ldpc_spec::{Algorithm, AnyCode, AnyDecoder, DecoderSpec};

use super::not_whole_codewords;
use crate::Status;
use crate::args::{
    ALGORITHM_HELP, BitFormatArg, Chunk, CodeArgs, DecoderArgs, OutputArgs, SoftInputArgs,
    thread_count,
};

/// LLRs that a thread takes at a time: a good batch that stays in its cache.
const CHUNK: usize = 62_208;

/// Turn LLRs or hard bits into payloads, one a line
#[derive(Args)]
#[command(after_help = "\
Examples:
  wifi-ldpc decode -n 648 -r 1/2 --from f32 -i llrs.f32
  wifi-ldpc decode -n 1944 -r 5/6 --from npy -i llrs.npy --rescue --json
  wifi-ldpc decode --matrix code.alist --algorithm layered-min-sum --trace -i llrs.csv

A codeword that fails still gets its line, and the exit status is then 1.")]
pub(crate) struct Decode {
    #[command(flatten)]
    code: CodeArgs,
    #[command(flatten)]
    input: SoftInputArgs,
    /// The output's format
    #[arg(long, value_name = "FORMAT", default_value = "hex")]
    to: BitFormatArg,
    /// Print whole codewords
    #[arg(long)]
    codeword: bool,
    /// One JSON object a line, with how each codeword went
    #[arg(long)]
    json: bool,
    /// Print the fast decoder's posterior LLRs, 4 units to 1, instead of bits
    #[arg(long, conflicts_with_all = ["to", "json", "trace"])]
    soft: bool,
    /// Print the messages of each iteration of a floating-point algorithm
    #[arg(long, conflicts_with = "json")]
    trace: bool,
    #[command(flatten)]
    output: OutputArgs,
    #[arg(long, value_name = "NAME", help = ALGORITHM_HELP)]
    algorithm: Option<Algorithm>,
    #[command(flatten)]
    decoder: DecoderArgs,
    /// Threads, or 0 for one on each core. The output stays in order
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u16).range(..=256))]
    threads: u16,
}

/// What all threads share.
struct Job<'a> {
    args: &'a Decode,
    code: AnyCode,
    spec: DecoderSpec,
    /// The bits printed for a codeword: k or n.
    length: usize,
}

/// One chunk's results.
#[derive(Default)]
struct Decoded {
    text: Vec<u8>,
    outcomes: Vec<Outcome>,
}

impl Decode {
    pub(crate) fn run(&self) -> Result<Status> {
        ensure!(
            !(self.json || self.trace) || self.to != BitFormatArg::Bin,
            "--json and --trace need --to hex or --to bits"
        );
        let code = self.code.code()?;
        let length = match &code {
            AnyCode::General(general) if general.encoder.is_err() && !self.codeword => {
                note!(
                    "note: the matrix is too large to find its information bits, so whole codewords are printed"
                );
                code.n()
            }
            _ if self.codeword => code.n(),
            _ => code.k()?,
        };
        let job = Job { args: self, spec: self.decoder.spec(self.algorithm, &code)?, code, length };
        let n = job.code.n();
        let workers = (0..thread_count(self.threads))
            .map(|_| {
                Ok((
                    AnyDecoder::new(&job.code, &job.spec, self.decoder.backend(), length == n)?,
                    Chunk::default(),
                ))
            })
            .collect::<Result<Vec<_>>>()?;
        let (mut input, mut output) = (self.input.open(Some(n))?, self.output.create()?);

        let (mut total, mut failed, mut written, mut first_failure) = (0, 0, 0, None);
        let mut read = |(_, chunk): &mut (AnyDecoder, Chunk)| {
            input.read(CHUNK.div_ceil(n) * n, chunk)?;
            let (first, count) = (total / n, chunk.llrs().len());
            total += count;
            if first == 0 {
                chunk.check_is_not_bits()?;
            }
            let what = if matches!(chunk, Chunk::Hard(_)) { "bits" } else { "LLRs" };
            ensure!(total > 0 && count.is_multiple_of(n), not_whole_codewords(total, n, what));
            Ok((count > 0).then_some(first))
        };
        let write = |decoded: Decoded| {
            let position = decoded.outcomes.iter().position(|outcome| !outcome.converged);
            first_failure = first_failure.or(position.map(|index| written + index));
            failed += decoded.outcomes.iter().filter(|outcome| !outcome.converged).count();
            written += decoded.outcomes.len();
            Ok(output.write_all(&decoded.text)?)
        };
        let name = || self.input.input.name();
        in_order::run(
            workers,
            |worker| read(worker).with_context(name),
            |(decoder, chunk), first| job.decode(decoder, chunk, first),
            write,
        )?;
        output.commit()?;
        if self.to == BitFormatArg::Bin && written > 1 && !length.is_multiple_of(8) {
            note!("note: each {length} bits were padded to whole bytes: --to bits has no padding");
        }
        if let Some(first) = first_failure {
            note!(
                "{failed} of {written} codewords did not converge, the first being number {}",
                first + 1
            );
        }
        Ok(Status::success_if(failed == 0))
    }
}

impl Job<'_> {
    /// Decodes a chunk that starts with codeword `first`.
    fn decode(&self, decoder: &mut AnyDecoder, chunk: &Chunk, first: usize) -> Result<Decoded> {
        let (n, llrs, row_bytes) = (self.code.n(), chunk.llrs(), self.length.div_ceil(8));
        let mut decoded =
            Decoded { text: Vec::new(), outcomes: vec![Outcome::default(); llrs.len() / n] };
        let mut rows = vec![0; decoded.outcomes.len() * row_bytes];
        decoder.decode_batch(llrs, &mut rows, &mut decoded.outcomes).map_err(
            |error| match error {
                DecodeError::NotANumber { index } => anyhow::anyhow!(
                    "{}: value {} of codeword {} is not a number (NaN)",
                    self.args.input.input.name(),
                    index % n + 1,
                    first + index / n + 1
                ),
                other => other.into(),
            },
        )?;
        if first == 0 {
            hints::give(self, chunk, &decoded.outcomes);
        }
        decoded.text.reserve(2 * rows.len() + decoded.outcomes.len());
        for (index, (row, outcome)) in rows.chunks(row_bytes).zip(&decoded.outcomes).enumerate() {
            let word = || llrs.get(index * n..(index + 1) * n).unwrap_or(Llrs::Float(&[]));
            if self.args.trace {
                inspect::trace(self, word(), &mut decoded.text)?;
            }
            if self.args.soft {
                inspect::posteriors(self, word(), &mut decoded.text)
            } else {
                self.print(row, outcome, &mut decoded.text)
            }?;
        }
        Ok(decoded)
    }

    fn print(&self, row: &[u8], outcome: &Outcome, text: &mut Vec<u8>) -> Result<()> {
        let Decode { json, to, .. } = *self.args;
        if json {
            write!(text, "{{\"{}\": \"", if self.args.codeword { "codeword" } else { "payload" })?;
        }
        append(text, row, self.length, to.into(), self.args.input.bit_order.into());
        if json {
            let Outcome { converged, iterations, unsatisfied_checks, clipped, rescued, .. } =
                outcome;
            write!(
                text,
                "\", \"converged\": {converged}, \"iterations\": {iterations}, \"unsatisfied_checks\": {unsatisfied_checks}, \
                 \"clipped\": {clipped}, \"rescued\": {rescued}}}"
            )?;
        }
        text.extend((to != BitFormatArg::Bin).then_some(b'\n'));
        Ok(())
    }
}

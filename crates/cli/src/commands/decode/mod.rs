//! `wifi-ldpc decode`

mod hints;
mod in_order;
mod inspect;
mod reading;

use std::io::Write;

use anyhow::{Context, Result, anyhow, ensure};
use clap::Args;
use wifi_ldpc::{DecodeError, Llrs, Outcome};
use wifi_ldpc_formats::bits::append;
use wifi_ldpc_formats::llrs::LlrWriter;
use wifi_ldpc_graph::decode::Step;
use wifi_ldpc_spec::{Algorithm, AnyCode, AnyDecoder, DecoderSpec, Row, SpecError};

use crate::Status;
use crate::args::{
    BitFormatArg, Chunk, CodeArgs, DecoderArgs, LlrFormatArg, OutputArgs, SoftInputArgs,
    algorithm_help, thread_count,
};
use inspect::Tracer;
use reading::{Reading, Ticket};

#[derive(Args)]
#[command(after_help = "\
Examples:
  wifi-ldpc decode -n 648 -r 1/2 --from f32 -i llrs.f32
  wifi-ldpc decode -n 1944 -r 5/6 --from npy -i llrs.npy --rescue --json
  wifi-ldpc decode --matrix code.alist --algorithm layered-min-sum --trace -i llrs.csv

A codeword that fails still gets its line, and the exit status is then 1.
After bad input, the codewords before it are still printed, and the exit status is 2.")]
pub(crate) struct Decode {
    #[command(flatten)]
    code: CodeArgs,
    #[command(flatten)]
    input: SoftInputArgs,
    /// The output's format [default: hex]
    #[arg(long, value_name = "FORMAT")]
    to: Option<BitFormatArg>,
    /// Print whole codewords
    #[arg(long)]
    codeword: bool,
    /// One JSON object a line, with how each codeword went
    #[arg(long)]
    json: bool,
    /// Print the posterior LLRs instead of bits, as text or in the .npy, .f32 or .f64 that -o
    /// names. The fast decoder's have 4 units to 1
    #[arg(long, conflicts_with_all = ["to", "json", "trace"])]
    soft: bool,
    /// Print the messages of a floating-point algorithm's iterations, or of the model's layers
    #[arg(long, conflicts_with = "json")]
    trace: bool,
    #[command(flatten)]
    output: OutputArgs,
    #[arg(long, value_name = "NAME", help = algorithm_help("The decoder"))]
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
    to: BitFormatArg,
    soft_to: LlrFormatArg,
    /// The bits printed for a codeword: k or n.
    length: usize,
    tracer: Option<Tracer>,
}

/// One chunk's results.
#[derive(Default)]
struct Decoded {
    text: Vec<u8>,
    /// Each codeword's posterior LLRs, where they are written in binary.
    posteriors: Vec<Vec<f32>>,
    outcomes: Vec<Outcome>,
    /// What is wrong with the input after these codewords.
    fault: Option<anyhow::Error>,
}

/// How the codewords that were printed went.
#[derive(Default)]
struct Tally {
    written: usize,
    failed: usize,
    first_failure: Option<usize>,
}

impl Tally {
    fn add(&mut self, outcomes: &[Outcome]) {
        for outcome in outcomes {
            if !outcome.converged {
                self.failed += 1;
                self.first_failure.get_or_insert(self.written);
            }
            self.written += 1;
        }
    }
}

impl Decode {
    pub(crate) fn run(&self) -> Result<Status> {
        let (to, soft_to) = self.formats()?;
        let code = self.code.code()?;
        let spec = self.input.llr_units.decoder(self.decoder.spec(self.algorithm, &code)?);
        let row = self.row(&code, spec.algorithm);
        let length = if row == Row::Codeword { code.whole_n() } else { code.k()? };
        let traces_iterations = self.trace && !matches!(spec.algorithm, Algorithm::Model(_));
        let tracer = traces_iterations.then(|| Tracer::new(&code, &spec)).transpose()?;
        let job = Job { args: self, code, spec, to, soft_to, length, tracer };
        let mut workers = Vec::new();
        for _ in 0..thread_count(self.threads) {
            let decoder = AnyDecoder::new(&job.code, &spec, self.decoder.backend(), row)?;
            workers.push((decoder, Chunk::default()));
        }
        let mut reading = Reading::open(&job)?;
        let is_pipe = reading.input.is_pipe();
        let mut output = self.output.create()?;
        let mut soft_writer = LlrWriter::new(soft_to.into())?;

        let mut tally = Tally::default();
        let outcome = in_order::run(
            workers,
            |(_, chunk)| Ok(reading.next(chunk)),
            |(decoder, chunk), ticket| job.decode(decoder, chunk, ticket),
            |decoded| {
                tally.add(&decoded.outcomes);
                output.write_all(&decoded.text)?;
                for posteriors in &decoded.posteriors {
                    soft_writer.write_row(&mut output, posteriors)?;
                }
                if is_pipe {
                    output.flush()?;
                }
                decoded.fault.map_or(Ok(()), Err).with_context(|| self.input.input.name())
            },
        );
        if soft_writer.has_rows() {
            soft_writer.finish(&mut output)?;
        }
        outcome?;
        let Tally { written, failed, first_failure } = tally;
        output.commit()?;
        if to == BitFormatArg::Bin && written > 1 && !length.is_multiple_of(8) {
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

    /// The format of bits, and that of the posteriors of `--soft`.
    fn formats(&self) -> Result<(BitFormatArg, LlrFormatArg)> {
        let (hex, text) = (BitFormatArg::Hex, LlrFormatArg::Llr);
        if self.soft {
            return Ok((hex, self.output.format(None, text)?));
        }
        let to = self.output.format(self.to, hex)?;
        ensure!(
            !(self.json || self.trace) || to.is_text(),
            "--json and --trace need --to hex or --to bits"
        );
        Ok((to, text))
    }

    fn row(&self, code: &AnyCode, algorithm: Algorithm) -> Row {
        if self.codeword {
            return Row::Codeword;
        }
        let AnyCode::Matrix(general) = code else { return Row::Payload };
        // Scripts rely on a textbook decoder's whole codewords, even where the blocks show k.
        let is_too_large = match algorithm {
            Algorithm::Textbook(..) => general.is_too_large_to_eliminate(),
            _ => general.is_too_large_to_encode(),
        };
        if !is_too_large {
            return Row::Payload;
        }
        note!("note: the matrix is too large to eliminate, so whole codewords are printed");
        Row::Codeword
    }
}

fn is_about_a_nan(error: &anyhow::Error) -> bool {
    matches!(error.downcast_ref(), Some(SpecError::Decode(DecodeError::NotANumber { .. })))
}

impl Job<'_> {
    /// Decodes a chunk's codewords, up to any fault in them.
    fn decode(&self, decoder: &mut AnyDecoder, chunk: &Chunk, ticket: Ticket) -> Result<Decoded> {
        let Ticket { first, count, mut fault } = ticket;
        let n = self.code.n();
        let mut decode_first = |count: usize| {
            let llrs = chunk.llrs().get(0..count * n).unwrap_or(Llrs::Float(&[]));
            if self.args.soft || self.args.trace {
                self.decode_one_by_one(decoder, llrs)
            } else {
                self.decode_together(decoder, llrs)
            }
        };
        let mut decoded = decode_first(count);
        // The decoder notices a NaN at no cost, so it is looked for only then.
        if decoded.as_ref().is_err_and(is_about_a_nan)
            && let Llrs::Float(llrs) = chunk.llrs()
            && let Some(index) = llrs.iter().position(|llr| llr.is_nan())
        {
            let (value, codeword) = (index % n + 1, first + index / n + 1);
            fault = Some(anyhow!("value {value} of codeword {codeword} is not a number (NaN)"));
            decoded = decode_first(index / n);
        }
        let decoded = Decoded { fault, ..decoded? };
        if first == 0 && decoded.fault.is_none() {
            hints::give(self, chunk, &decoded.outcomes);
        }
        Ok(decoded)
    }

    fn decode_together(&self, decoder: &mut AnyDecoder, llrs: Llrs<'_>) -> Result<Decoded> {
        let mut outcomes = vec![Outcome::default(); llrs.len() / self.code.n()];
        let mut rows = vec![0; outcomes.len() * decoder.row_bytes()];
        decoder.decode_batch(llrs, &mut rows, &mut outcomes)?;
        let mut text = Vec::with_capacity(2 * rows.len() + outcomes.len());
        for (row, outcome) in rows.chunks(decoder.row_bytes()).zip(&outcomes) {
            self.print(row, outcome, &mut text)?;
        }
        Ok(Decoded { text, outcomes, ..Decoded::default() })
    }

    /// For `--soft` and `--trace`, which look into each codeword's decoding.
    fn decode_one_by_one(&self, decoder: &mut AnyDecoder, llrs: Llrs<'_>) -> Result<Decoded> {
        let n = self.code.n();
        let mut decoded = Decoded::default();
        let mut row = vec![0; decoder.row_bytes()];
        for word in (0..).map_while(|index| llrs.get(index * n..(index + 1) * n)) {
            let text = &mut decoded.text;
            let outcome = if let Some(tracer) = &self.tracer {
                let mut show = |step: Step<'_>| text.extend(tracer.lines(&step).bytes());
                let outcome = decoder.decode_traced(word, &mut row, &mut show)?;
                self.print(&row, &outcome, text)?;
                outcome
            } else if self.args.trace {
                let outcome = decoder.decode_layers(word, &mut row, |layer| {
                    text.extend(inspect::layer_lines(&layer).bytes());
                })?;
                self.print(&row, &outcome, text)?;
                outcome
            } else {
                let (outcome, posteriors) = decoder.decode_soft(word)?;
                if self.soft_to == LlrFormatArg::Llr {
                    writeln!(text, "{}", inspect::spell(&posteriors))?;
                } else {
                    decoded.posteriors.push(inspect::floats(posteriors));
                }
                outcome
            };
            decoded.outcomes.push(outcome);
        }
        Ok(decoded)
    }

    fn print(&self, row: &[u8], outcome: &Outcome, text: &mut Vec<u8>) -> Result<()> {
        let (json, to) = (self.args.json, self.to);
        if json {
            write!(text, "{{\"{}\": \"", if self.args.codeword { "codeword" } else { "payload" })?;
        }
        append(text, row, self.length, to.into(), self.args.input.bit_order.into());
        if json {
            let Outcome {
                converged,
                iterations,
                unsatisfied_checks,
                clipped,
                rescued,
                guessed,
                ..
            } = outcome;
            write!(
                text,
                "\", \"converged\": {converged}, \"iterations\": {iterations}, \"unsatisfied_checks\": {unsatisfied_checks}, \
                 \"clipped\": {clipped}, \"rescued\": {rescued}, \"guessed\": {guessed}}}"
            )?;
        }
        text.extend(to.is_text().then_some(b'\n'));
        Ok(())
    }
}

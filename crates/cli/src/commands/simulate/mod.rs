//! `wifi-ldpc simulate`

mod plot;
mod points;
mod report;

use std::path::PathBuf;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use clap::Args;
use indicatif::{ProgressBar, ProgressStyle};
use wifi_ldpc_sim::{
    Channel, ChannelKind, Limits, Modulation, Record, Setup, Shard, Simulation, Subject,
};
use wifi_ldpc_spec::{Algorithm, AnyCode};

use crate::args::{
    CodeArgs, DecoderArgs, OutputArgs, PacketArgs, algorithm_help, read_document, thread_count,
};
use crate::output::Output;
use crate::{Status, interrupt};
use points::{Points, parse_count};
use report::{Report, Style};

/// How often `--resume` saves while a point runs.
const CHECKPOINT: Duration = Duration::from_secs(30);

/// The options and groups that describe a run, and mean nothing to `--merge`.
const RUN_OPTIONS: [&str; 14] = [
    "ebn0",
    "crossover",
    "resume",
    "shard",
    "CodeArgs",
    "PacketArgs",
    "DecoderArgs",
    "algorithm",
    "modulation",
    "channel",
    "llr_gain",
    "frames",
    "frame_errors",
    "seed",
];

/// Measure error rates on codewords or whole packets
#[derive(Args)]
#[command(after_help = "\
Examples:
  wifi-ldpc simulate -n 1944 -r 1/2 --ebn0 1.0:0.25:2.0
  wifi-ldpc simulate -n 648 -r 1/2 --ebn0 1:0.5:3 --algorithm fast,rescue,min-sum --plot fer.svg
  wifi-ldpc simulate --mcs 7 --length 1500 --channel rayleigh --ebn0 16:1:20 --resume run.jsonl
  wifi-ldpc simulate -n 648 -r 5/6 --ebn0 5 --shard 1/2 --json -o 1.jsonl
  wifi-ldpc simulate --merge 1.jsonl 2.jsonl

Ctrl-C or SIGTERM keeps what was counted.
The same seed gives the same counts on any number of threads.")]
pub(crate) struct Simulate {
    #[command(flatten)]
    code: CodeArgs,
    /// The points: START:STEP:END, or a list with commas
    #[arg(long, value_name = "DB", allow_hyphen_values = true, required_unless_present_any = ["crossover", "merge"])]
    ebn0: Option<Points>,
    /// The points as crossover probabilities of the binary symmetric channel
    #[arg(long, value_name = "P", conflicts_with = "ebn0")]
    crossover: Option<Points>,
    /// bpsk, qpsk, 16qam, 64qam, 256qam, 1024qam or 4096qam [default: bpsk, or the MCS's own]
    #[arg(long)]
    modulation: Option<Modulation>,
    /// awgn, rayleigh or bsc [default: awgn]
    #[arg(long)]
    channel: Option<ChannelKind>,
    /// Multiply the true LLRs by this, as a receiver that misjudges its noise does
    #[arg(long, value_name = "FACTOR", default_value_t = 1.0)]
    llr_gain: f32,
    /// Stop a point at this many frame errors
    #[arg(long, value_name = "N", default_value = "100", value_parser = parse_count)]
    frame_errors: u64,
    /// Stop a point at this many frames
    #[arg(long, value_name = "N", default_value = "1e6", value_parser = parse_count)]
    frames: u64,
    /// The seed of the payloads and the noise
    #[arg(long, default_value_t = 1)]
    seed: u64,
    #[arg(long, value_name = "NAMES", value_delimiter = ',', help = algorithm_help("The decoders, with commas. They see the same noise"))]
    algorithm: Vec<Algorithm>,
    #[command(flatten)]
    decoder: DecoderArgs,
    /// Threads, or 0 for one on each core
    #[arg(long, value_name = "N", default_value_t = 0, value_parser = clap::value_parser!(u16).range(..=1024))]
    threads: u16,
    /// Run only part I of N, counted from 0 or from 1
    #[arg(long, value_name = "I/N", default_value = "1/1")]
    shard: Shard,
    /// Carry on from the JSON results in this file, if it exists, and keep it up to date
    #[arg(long, value_name = "FILE")]
    resume: Option<PathBuf>,
    /// Run nothing: add up these files of JSON results, to print or plot them
    #[arg(long, value_name = "FILE", num_args = 1.., conflicts_with_all = RUN_OPTIONS)]
    merge: Vec<PathBuf>,
    /// One JSON object for each point
    #[arg(long)]
    json: bool,
    /// Comma-separated values
    #[arg(long, conflicts_with = "json")]
    csv: bool,
    /// Also draw the curves
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    packet: PacketArgs,
}

fn read_records(path: &std::path::Path) -> Result<Vec<Record>> {
    Record::read_all(&read_document(path)?).with_context(|| path.display().to_string())
}

impl Simulate {
    pub(crate) fn run(&self) -> Result<Status> {
        ensure!(
            self.plot.as_ref().is_none_or(|path| path
                .extension()
                .is_some_and(|ending| ending.eq_ignore_ascii_case("svg"))),
            "a plot is SVG, so its name must end in .svg"
        );
        let real = |path: &Option<PathBuf>| {
            path.as_ref()
                .and_then(|path| path.canonicalize().or_else(|_| std::path::absolute(path)).ok())
        };
        ensure!(
            real(&self.resume).is_none_or(|saved| Some(saved) != real(&self.output.output)),
            "-o would overwrite the file that --resume keeps up to date: leave -o out"
        );
        let picture = self.plot.as_deref().map(|path| Output::create(Some(path))).transpose()?;
        let style = if self.json {
            Style::Json
        } else if self.csv {
            Style::Csv
        } else {
            Style::Table
        };
        let mut report = Report::new(style, self.output.create()?);
        if self.merge.is_empty() {
            self.simulate(&mut report)?;
        } else {
            let records = self
                .merge
                .iter()
                .map(|path| read_records(path))
                .collect::<Result<Vec<_>>>()?
                .concat();
            ensure!(!records.is_empty(), "there are no results to merge");
            Record::merge(&records)?.into_iter().try_for_each(|record| report.add(record))?;
        }
        let records = report.finish()?;
        if let Some(mut picture) = picture {
            std::io::Write::write_all(&mut picture, plot::draw(&records)?.as_bytes())?;
            picture.commit()?;
        }
        Ok(if interrupt::is_requested() { Status::Interrupted } else { Status::Success })
    }

    /// Every point of every curve, before its first frame.
    fn points(&self) -> Result<Vec<(Simulation, Record)>> {
        let channel = self.channel.unwrap_or(if self.crossover.is_some() {
            ChannelKind::Bsc
        } else {
            ChannelKind::Awgn
        });
        ensure!(
            self.crossover.is_none() || channel == ChannelKind::Bsc,
            "--crossover is for --channel bsc"
        );
        let (subject, code, own_modulation) = if self.packet.is_given() {
            ensure!(!self.code.is_given(), "choose a code or a packet, not both");
            let spec = self.packet.spec()?;
            let (plan, mcs) = (spec.plan()?, spec.mcs);
            let modulation = if channel == ChannelKind::Bsc {
                Modulation::BPSK
            } else {
                Modulation::of_mcs(plan.mode().format(), mcs)
            };
            (Subject::Packet(spec), AnyCode::Wifi(plan.code()), modulation)
        } else {
            self.code.code().map(|code| (Subject::from(&code), code, Modulation::BPSK))?
        };
        let mut points = Vec::new();
        for algorithm in self
            .algorithm
            .iter()
            .copied()
            .map(Some)
            .chain(self.algorithm.is_empty().then_some(None))
        {
            let (modulation, decoder) =
                (self.modulation.unwrap_or(own_modulation), self.decoder.spec(algorithm, &code)?);
            let setup = Setup {
                subject: subject.clone(),
                modulation,
                channel,
                decoder,
                llr_gain: self.llr_gain,
                seed: self.seed,
            };
            let simulation = Simulation::new(setup, Some(code.clone()), self.decoder.backend())?;
            for &point in self.crossover.iter().chain(&self.ebn0).flat_map(|points| &points.0) {
                let ebn0_db = if self.crossover.is_some() {
                    Channel::ebn0_of_crossover(point, simulation.rate()?)?
                } else {
                    point
                };
                points.push((simulation.clone(), simulation.start(ebn0_db, self.shard)?));
            }
        }
        Ok(points)
    }

    fn simulate(&self, report: &mut Report) -> Result<()> {
        let points = self.points()?;
        let mut saved = self
            .resume
            .as_deref()
            .filter(|path| path.exists())
            .map(read_records)
            .transpose()?
            .unwrap_or_default();
        ensure!(
            saved.is_empty()
                || saved.iter().any(|old| points.iter().any(|(_, new)| old.setup == new.setup)),
            "the results to resume were made with other settings: give the same code, channel, decoder and seed"
        );
        let save = |records: &[Record]| match &self.resume {
            Some(path) => Output::save(
                Some(path),
                &records.iter().map(|record| record.to_json() + "\n").collect::<String>(),
            ),
            None => Ok(()),
        };
        rayon::ThreadPoolBuilder::new().num_threads(thread_count(self.threads)).build_global()?;
        interrupt::defer();

        let limits = Limits { frames: self.frames, frame_errors: self.frame_errors };
        for (simulation, fresh) in points {
            let found = saved.iter().position(|old| {
                old.same_point(&fresh) && (old.shard == fresh.shard || old.shard.is_none())
            });
            let slot = found.unwrap_or(saved.len());
            saved.extend(found.is_none().then_some(fresh));
            let (mut record, mut last_save, mut saving) =
                (saved[slot].clone(), Instant::now(), Ok(()));
            let bar = ProgressBar::new(1000)
                .with_style(ProgressStyle::with_template("{bar:30} {msg}, {eta} left")?);
            simulation.run(&mut record, limits, |record| {
                show_progress(&bar, record, self.shard.share(limits));
                if last_save.elapsed() > CHECKPOINT {
                    saved[slot] = record.clone();
                    (saving, last_save) = (save(&saved), Instant::now());
                }
                saving.is_ok() && !interrupt::is_requested()
            })?;
            bar.finish_and_clear();
            saved[slot] = record.clone();
            saving.and_then(|()| save(&saved))?;
            report.add(record)?;
            if interrupt::is_requested() {
                note!("note: interrupted, so the last point has only the frames counted so far");
                break;
            }
        }
        Ok(())
    }
}

fn show_progress(bar: &ProgressBar, record: &Record, limits: Limits) {
    let (frames, errors) = (record.counts.frames, record.counts.frame_errors);
    let done =
        f64::max(frames as f64 / limits.frames as f64, errors as f64 / limits.frame_errors as f64);
    bar.set_position((1000.0 * done) as u64);
    bar.set_message(format!("{:.2} dB: {errors} errors in {frames} frames", record.ebn0_db));
}

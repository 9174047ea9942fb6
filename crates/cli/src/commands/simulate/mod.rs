//! `wifi-ldpc simulate`

mod labels;
mod pen;
mod plot;
mod points;
mod report;
mod resume;
mod runner;
mod table;

use std::io::Write;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use clap::Args;
use wifi_ldpc_sim::{
    Channel, ChannelKind, Limits, Modulation, Record, Setup, Shard, Simulation, Subject,
};
use wifi_ldpc_spec::{Algorithm, AnyCode};

use crate::args::{
    CodeArgs, DecoderArgs, OutputArgs, PacketArgs, algorithm_help, read_document, thread_count,
};
use crate::output::Output;
use crate::{Status, files, interrupt};
use labels::Labels;
use points::{Points, parse_count};
use report::{Report, Style};
use resume::ResumeFile;

/// The options and groups that describe a run, and mean nothing to `--merge`.
const RUN_OPTIONS: [&str; 16] = [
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
    "delay_spread",
    "antennas",
    "llr_gain",
    "frames",
    "frame_errors",
    "seed",
];

#[derive(Args)]
#[command(after_help = "\
Examples:
  wifi-ldpc simulate -n 1944 -r 1/2 --ebn0 1.0:0.25:2.0
  wifi-ldpc simulate -n 648 -r 1/2 --ebn0 1:0.5:3 --algorithm fast,rescue,min-sum --plot fer.svg
  wifi-ldpc simulate --mcs 7 --length 1500 --channel rayleigh --ebn0 16:1:20 --resume run.jsonl
  wifi-ldpc simulate --mcs 12 --length 1500 --channel multipath --ebn0 10:4:26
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
    /// awgn, rayleigh, bsc, or for packets multipath: frequency-selective fading and zero forcing,
    /// decoded from points with relative weights, or with true SNRs if --scale is given
    /// [default: awgn]
    #[arg(long)]
    channel: Option<ChannelKind>,
    /// The multipath channel's RMS delay spread [default: 50]
    #[arg(long, value_name = "NS")]
    delay_spread: Option<f64>,
    /// The multipath channel's receive antennas [default: one for each stream]
    #[arg(long, value_name = "N")]
    antennas: Option<usize>,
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
    /// Carry on from the JSON results in this file, if it exists, and keep it up to date. Shards may share one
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

impl Simulate {
    pub(crate) fn run(&self) -> Result<Status> {
        let mut picture = None;
        if let Some(path) = &self.plot {
            let is_svg = path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("svg"));
            ensure!(is_svg, "a plot is SVG, so its name must end in .svg");
            picture = Some(Output::create(Some(path))?);
        }
        let mut records = Vec::new();
        let reported = if self.merge.is_empty() {
            self.simulate(&mut records)
        } else {
            self.merge(&mut records)
        };
        // A closed pipe or a late error must not cost the plot of what was counted.
        if let Some(mut picture) = picture.filter(|_| !records.is_empty()) {
            picture.write_all(plot::draw(&records)?.as_bytes())?;
            picture.commit()?;
        }
        reported?;
        Ok(if interrupt::is_requested() { Status::Interrupted } else { Status::Success })
    }

    fn report(&self, labels: Labels) -> Result<Report> {
        let style = match (self.json, self.csv) {
            (true, _) => Style::Json,
            (_, true) => Style::Csv,
            _ => Style::Table,
        };
        Ok(Report::new(style, self.output.create()?, labels))
    }

    /// Prints the merged points, and leaves them in `records`.
    fn merge(&self, records: &mut Vec<Record>) -> Result<()> {
        let mut parts = Vec::new();
        for path in &self.merge {
            let text = read_document(path)?;
            parts.extend(Record::read_all(&text).with_context(|| path.display().to_string())?);
        }
        ensure!(!parts.is_empty(), "there are no results to merge");
        let merged = Record::merge(&parts)?;
        if self.json {
            files::allow_in_place();
        }
        let mut report = self.report(Labels::of(&merged))?;
        let labels = Labels::of(&merged);
        *records = merged;
        for (point, shards) in records.iter().zip(Record::by_point(&parts)) {
            if let Some(missing) = Record::missing_shards(&shards) {
                let curve = labels.whole(&point.setup);
                note!("warning: {missing} at {:.2} dB of {curve}", point.ebn0_db);
            }
        }
        records.iter().try_for_each(|point| report.add(point))?;
        report.finish()
    }

    fn channel(&self) -> Result<ChannelKind> {
        if self.crossover.is_none() {
            return Ok(self.channel.unwrap_or_default());
        }
        let is_bsc = self.channel.is_none_or(|channel| channel == ChannelKind::Bsc);
        ensure!(is_bsc, "--crossover is for --channel bsc");
        Ok(ChannelKind::Bsc)
    }

    /// What a frame is, and its code.
    fn subject(&self) -> Result<(Subject, AnyCode)> {
        if !self.packet.is_given() {
            let code = self.code.code()?;
            return Ok((Subject::from(&code), code));
        }
        ensure!(!self.code.is_given(), "choose a code or a packet, not both");
        let packet = self.packet.spec()?;
        Ok((Subject::Packet(packet), AnyCode::from(packet.plan()?.code())))
    }

    /// Every point of every curve, before its first frame.
    fn points(&self) -> Result<Vec<(Simulation, Record)>> {
        let channel = self.channel()?;
        let (subject, code) = self.subject()?;
        let mut algorithms = self.algorithm.clone();
        if algorithms.is_empty() {
            algorithms.push(Algorithm::default_for(&code));
        }
        let mut points = Vec::new();
        for algorithm in algorithms {
            let setup = Setup {
                subject: subject.clone(),
                modulation: self.modulation.unwrap_or(subject.own_modulation(channel)),
                channel,
                multipath: subject.multipath(channel, self.delay_spread, self.antennas)?,
                decoder: self.decoder.spec(Some(algorithm), &code)?,
                llr_gain: self.llr_gain,
                seed: self.seed,
            };
            let simulation = Simulation::new(setup, Some(code.clone()), self.decoder.backend())?;
            let mut ebn0s = self.ebn0.clone().map_or(Vec::new(), |points| points.0);
            for &crossover in self.crossover.iter().flat_map(|points| &points.0) {
                ebn0s.push(Channel::ebn0_of_crossover(crossover, simulation.rate()?)?);
            }
            for ebn0_db in ebn0s {
                points.push((simulation.clone(), simulation.start(ebn0_db, self.shard)?));
            }
        }
        Ok(points)
    }

    /// Runs and prints each point, and adds it to `records`.
    fn simulate(&self, records: &mut Vec<Record>) -> Result<()> {
        let points = self.points()?;
        let labels = Labels::of(points.iter().map(|(_, fresh)| fresh));
        let mut saved = self.resume.as_deref().map(ResumeFile::open).transpose()?;
        let earlier = saved.as_ref().map_or(&[][..], ResumeFile::records);
        let is_ours = |old: &Record| labels.setups().any(|setup| *setup == old.setup);
        ensure!(
            earlier.is_empty() || earlier.iter().any(is_ours),
            "the results to resume were made with other settings: give the same code, channel, decoder and seed"
        );
        let mut report = self.report(labels)?;
        rayon::ThreadPoolBuilder::new().num_threads(thread_count(self.threads)).build_global()?;
        interrupt::defer();

        let limits = Limits { frames: self.frames, frame_errors: self.frame_errors };
        for (simulation, fresh) in points {
            let progress = saved.as_ref().and_then(|file| file.progress_of(&fresh));
            let mut record = progress.cloned().unwrap_or(fresh);
            let mut save =
                |record: &Record| saved.as_mut().map_or(Ok(()), |file| file.save(record));
            // If the file cannot be written, this finds out before any work is done.
            save(&record)?;
            let frames_before = record.counts.frames;
            let ran = runner::run(simulation, &mut record, limits, &mut save);
            let stored = save(&record);
            // Counts that could not be stored are still printed.
            if ran.is_ok() || record.counts.frames > frames_before {
                records.push(record.clone());
                report.add(&record)?;
            }
            ran.and(stored)?;
            if interrupt::is_requested() {
                note!("note: interrupted, so the last point has only the frames counted so far");
                break;
            }
        }
        report.finish()
    }
}

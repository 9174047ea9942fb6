//! Running a point on all of rayon's threads.

use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use rayon::prelude::*;
use wifi_ldpc::Backend;
use wifi_ldpc::ppdu::Plan;

use crate::channel::linear_ebn0;
use crate::frame::{Link, Worker};
use crate::llr_link::LlrLink;
use crate::point_link::PointLink;
use crate::{Channel, ChannelKind, Counts, Record, Setup, Shard, SpecError, Subject, invalid};
use wifi_ldpc_spec::AnyCode;

/// Coded bits that a thread takes at a time: enough for a batch, and few enough for its cache.
const BITS_A_BLOCK: usize = 1 << 16;
/// Rounds grow until they take this long, which is how often progress is reported.
const ROUND: Duration = Duration::from_millis(100);

/// When a point is done: at whichever comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    /// Frame errors.
    pub frame_errors: u64,
    /// Frames.
    pub frames: u64,
}

impl Limits {
    fn reached(&self, counts: &Counts) -> bool {
        counts.frame_errors >= self.frame_errors || counts.frames >= self.frames
    }
}

/// A setup that is ready to run.
#[derive(Clone, Debug)]
pub struct Simulation {
    setup: Setup,
    code: AnyCode,
    plan: Option<Plan>,
    backend: Backend,
}

impl Simulation {
    /// Checks a setup. One whose subject is a matrix needs that `code`.
    pub fn new(setup: Setup, code: Option<AnyCode>, backend: Backend) -> Result<Self, SpecError> {
        let (code, plan) = match (&setup.subject, code) {
            (&Subject::Code(code), _) => (code.into(), None),
            (Subject::Packet(spec), _) => {
                spec.plan().map(|plan| (AnyCode::from(plan.code()), Some(plan)))?
            }
            (subject, Some(code)) if *subject == Subject::from(&code) => (code, None),
            _ => return invalid("a simulation of a matrix needs that matrix"),
        };
        if !(1e-20..=1e20).contains(&setup.llr_gain) {
            return invalid("the LLR gain must be from 1e-20 to 1e20");
        }
        let is_multipath = setup.channel == ChannelKind::Multipath;
        if is_multipath != setup.multipath.is_some() {
            return invalid("the multipath channel needs its settings, and no other takes them");
        }
        if is_multipath && setup.modulation != setup.subject.own_modulation(setup.channel) {
            return invalid("on the multipath channel, the MCS sets the modulation");
        }
        let simulation = Self { setup, code, plan, backend };
        simulation.worker(0.0)?;
        Ok(simulation)
    }

    /// The information bits for each coded bit, to which Eb/N0 refers. A packet's are its N_pld.
    pub fn rate(&self) -> Result<f64, SpecError> {
        Ok(self.plan.map_or(self.code.k(), |plan| Ok(plan.n_pld()))? as f64
            / self.coded_bits() as f64)
    }

    fn coded_bits(&self) -> usize {
        self.plan.map_or(self.code.n(), |plan| plan.n_avbits())
    }

    fn channel(&self, ebn0_db: f64) -> Result<Channel, SpecError> {
        Channel::new(self.setup.modulation, self.setup.channel, ebn0_db, self.rate()?)
    }

    fn worker(&self, ebn0_db: f64) -> Result<Worker, SpecError> {
        let Self { setup, code, plan, backend } = self;
        let link = match setup.multipath.zip(*plan) {
            Some((multipath, plan)) => {
                Link::Points(Box::new(PointLink::new(setup, multipath, plan, ebn0_db, *backend)?))
            }
            None => {
                let channel = self.channel(ebn0_db)?;
                Link::Llrs(Box::new(LlrLink::new(setup, code, *plan, channel, *backend)?))
            }
        };
        let k = plan.map_or(code.k(), |plan| Ok(8 * plan.length()))?;
        Ok(Worker::new(link, k, setup.seed, ebn0_db))
    }

    /// The record of a point before its first frame.
    pub fn start(&self, ebn0_db: f64, shard: Shard) -> Result<Record, SpecError> {
        linear_ebn0(ebn0_db, self.rate()?)?;
        let is_bsc = self.setup.channel == ChannelKind::Bsc;
        let crossover = if is_bsc { self.channel(ebn0_db)?.crossover() } else { None };
        Ok(Record::new(self.setup.clone(), ebn0_db, crossover, shard))
    }

    /// Carries `record` on until it has its shard's share of `limits`. `watch` sees it a few times
    /// a second, and stops the run by returning false. Returns whether the limits were reached.
    pub fn run(
        &self,
        record: &mut Record,
        limits: Limits,
        mut watch: impl FnMut(&Record) -> bool,
    ) -> Result<bool, SpecError> {
        let Some(shard) = record.shard.filter(|_| record.setup == self.setup) else {
            return invalid(
                "these results cannot be carried on: resume each shard, and merge them again",
            );
        };
        let limits = shard.share(limits);
        let mut workers = (0..rayon::current_num_threads())
            .map(|_| self.worker(record.ebn0_db))
            .collect::<Result<Vec<_>, _>>()?;
        let most_in_block = (BITS_A_BLOCK / self.coded_bits()).max(1) as u64;
        let mut round = workers.len() as u64;
        while !limits.reached(&record.counts) {
            let (started, first) = (Instant::now(), record.counts.frames);
            let end = limits.frames.min(first.saturating_add(round));
            let block = (round / (4 * workers.len() as u64)).clamp(1, most_in_block);
            let next = AtomicU64::new(first);
            let work = |worker: &mut Worker| {
                let starts = std::iter::repeat_with(|| next.fetch_add(block, Ordering::Relaxed))
                    .take_while(|&start| start < end);
                let run = |start: u64| {
                    Ok((
                        start,
                        worker
                            .run((start..end.min(start + block)).map(|index| shard.frame(index)))?,
                    ))
                };
                starts.map(run).collect::<Vec<Result<_, SpecError>>>()
            };
            let mut blocks =
                workers.par_iter_mut().flat_map_iter(work).collect::<Result<Vec<_>, _>>()?;
            blocks.sort_unstable_by_key(|(start, _)| *start);
            for frame in blocks.into_iter().flat_map(|(_, frames)| frames) {
                if !limits.reached(&record.counts) {
                    record.counts += frame;
                }
            }
            // Frames past the last error were timed too.
            let kept = (record.counts.frames - first) as f64 / (end - first) as f64;
            record.decode_seconds += kept
                * workers
                    .iter_mut()
                    .map(|worker| std::mem::take(&mut worker.decoding).as_secs_f64())
                    .sum::<f64>();
            record.seconds += kept * started.elapsed().as_secs_f64();
            if !watch(record) {
                break;
            }
            round *= if started.elapsed() < ROUND / 2 { 2 } else { 1 };
        }
        Ok(limits.reached(&record.counts))
    }

    /// The counts of `limits.frames` frames from `first` on, or up to `limits.frame_errors`, on
    /// the calling thread. A scheduler that adds such stretches in order gets [`run`](Self::run)'s counts.
    pub fn run_stretch(
        &self,
        ebn0_db: f64,
        first: u64,
        limits: Limits,
    ) -> Result<Record, SpecError> {
        let (mut record, mut worker, started) =
            (self.start(ebn0_db, Shard::WHOLE)?, self.worker(ebn0_db)?, Instant::now());
        while !limits.reached(&record.counts) {
            let count = (limits.frames - record.counts.frames)
                .min((BITS_A_BLOCK / self.coded_bits()).max(1) as u64);
            let start = first.wrapping_add(record.counts.frames);
            for frame in worker.run((0..count).map(|index| start.wrapping_add(index)))? {
                if !limits.reached(&record.counts) {
                    record.counts += frame;
                }
            }
        }
        (record.seconds, record.decode_seconds) =
            (started.elapsed().as_secs_f64(), worker.decoding.as_secs_f64());
        Ok(record)
    }
}

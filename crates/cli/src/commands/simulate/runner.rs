//! Runs one point, with a progress bar and checkpoints, until it is done or interrupted.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use anyhow::{Result, bail};
use indicatif::{ProgressBar, ProgressStyle};
use wifi_ldpc_sim::{Limits, Record, Shard, Simulation, SpecError};

use crate::interrupt;

/// How often `--resume` saves while a point runs.
const CHECKPOINT: Duration = Duration::from_secs(30);
/// How long an interrupted run waits for the frames that are being decoded.
const PATIENCE: Duration = Duration::from_secs(1);
const POLL: Duration = Duration::from_millis(50);

enum News {
    Progress(Box<Record>),
    Ended(Result<bool, SpecError>),
}

/// Carries `record` on. After an error too, it has every frame that was counted.
///
/// One frame can take minutes, so the frames run on another thread. This one is then always free
/// to answer an interrupt and save.
pub(super) fn run(
    simulation: Simulation,
    record: &mut Record,
    limits: Limits,
    mut checkpoint: impl FnMut(&Record) -> Result<()>,
) -> Result<()> {
    let (sender, news) = mpsc::channel();
    let mut running = record.clone();
    std::thread::Builder::new().spawn(move || {
        let watch = |record: &Record| {
            let is_heard = sender.send(News::Progress(Box::new(record.clone()))).is_ok();
            is_heard && !interrupt::is_requested()
        };
        let result = simulation.run(&mut running, limits, watch);
        let _ = sender.send(News::Ended(result));
    })?;

    let style = ProgressStyle::with_template("{bar:20} {msg}, {eta} left")?;
    let bar = ProgressBar::new(1000).with_style(style);
    let mut last_save = Instant::now();
    while interrupt::time_since_request().is_none_or(|waited| waited < PATIENCE) {
        match news.recv_timeout(POLL) {
            Ok(News::Progress(latest)) => *record = *latest,
            Ok(News::Ended(result)) => {
                result?;
                break;
            }
            Err(RecvTimeoutError::Timeout) => continue,
            Err(RecvTimeoutError::Disconnected) => bail!("the simulation stopped unexpectedly"),
        }
        show_progress(&bar, record, limits);
        if last_save.elapsed() > CHECKPOINT {
            checkpoint(record)?;
            last_save = Instant::now();
        }
    }
    bar.finish_and_clear();
    Ok(())
}

fn show_progress(bar: &ProgressBar, record: &Record, limits: Limits) {
    let limits = record.shard.unwrap_or(Shard::WHOLE).share(limits);
    let (frames, errors) = (record.counts.frames, record.counts.frame_errors);
    let done =
        f64::max(frames as f64 / limits.frames as f64, errors as f64 / limits.frame_errors as f64);
    bar.set_position((1000.0 * done) as u64);
    bar.set_message(format!("{:.2} dB: {errors} errors in {frames} frames", record.ebn0_db));
}

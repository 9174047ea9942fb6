//! Ctrl-C and SIGTERM: they end the program without leaving files behind, or ask a run to stop.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, Once, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use crate::Status;

static DEFERRED: AtomicBool = AtomicBool::new(false);
static REQUESTED_AT: OnceLock<Instant> = OnceLock::new();

/// How long a run that was asked to stop is safe from further signals. One request often comes
/// twice: `timeout` signals the process and then its group, and people press Ctrl-C again.
const TIME_TO_SAVE: Duration = Duration::from_secs(5);

fn temporary_files() -> MutexGuard<'static, Vec<PathBuf>> {
    static FILES: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());
    FILES.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Has this file removed if an interrupt ends the program.
pub(crate) fn remove_on_exit(path: &Path) {
    watch();
    let mut files = temporary_files();
    files.retain(|file| file.exists());
    files.push(path.into());
}

/// From now on an interrupt only makes [`is_requested`] true. Another ends the program, but
/// only if it has had time to save and is still there.
pub(crate) fn defer() {
    DEFERRED.store(true, Ordering::Relaxed);
    watch();
}

pub(crate) fn is_requested() -> bool {
    REQUESTED_AT.get().is_some()
}

pub(crate) fn time_since_request() -> Option<Duration> {
    REQUESTED_AT.get().map(Instant::elapsed)
}

/// Whether the program must end now. If so, its temporary files are gone.
fn must_exit() -> bool {
    let waited = REQUESTED_AT.get_or_init(Instant::now).elapsed();
    let now = waited > TIME_TO_SAVE || !DEFERRED.load(Ordering::Relaxed);
    if now {
        temporary_files().iter().for_each(|file| drop(std::fs::remove_file(file)));
    }
    now
}

/// If the handler cannot be set, an interrupt ends the program in the ordinary way.
fn watch() {
    static ONCE: Once = Once::new();
    ONCE.call_once(|| drop(set_handler()));
}

/// SIGHUP is left alone, so that `nohup` works.
#[cfg(unix)]
fn set_handler() -> std::io::Result<()> {
    use signal_hook::consts::{SIGINT, SIGTERM};
    let mut signals = signal_hook::iterator::Signals::new([SIGINT, SIGTERM])?;
    let wait = move || {
        if let Some(signal) = signals.forever().find(|_| must_exit()) {
            let _ = signal_hook::low_level::emulate_default_handler(signal);
            std::process::exit(Status::Interrupted as i32);
        }
    };
    std::thread::Builder::new().spawn(wait).map(drop)
}

#[cfg(windows)]
fn set_handler() -> Result<(), ctrlc::Error> {
    ctrlc::set_handler(|| {
        if must_exit() {
            std::process::exit(Status::Interrupted as i32);
        }
    })
}

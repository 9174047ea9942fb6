//! Reads a pipe on a thread of its own, so that a pause in it holds back no codeword.

use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::time::Duration;

use anyhow::Result;

use super::Chunk;

/// How long a batch that is not full waits for more.
const PATIENCE: Duration = Duration::from_millis(20);

#[derive(Default)]
struct Waiting {
    chunk: Chunk,
    /// How the input ended after that, once it has.
    end: Option<Result<()>>,
}

/// The condition is signalled when a batch is full, last or taken.
pub(super) struct Batches(Arc<(Mutex<Waiting>, Condvar)>, usize);

impl Batches {
    /// Gathers up to `capacity` LLRs from `read_codeword`, which gives `n` until the input ends.
    pub(super) fn start(
        mut read_codeword: impl FnMut(&mut Chunk) -> Result<()> + Send + 'static,
        n: usize,
        capacity: usize,
    ) -> Result<Self> {
        let shared = Arc::new((Mutex::new(Waiting::default()), Condvar::new()));
        let batches = Self(shared.clone(), capacity);
        std::thread::Builder::new().spawn(move || {
            let (waiting, changed) = &*shared;
            let is_full = |waiting: &mut Waiting| waiting.chunk.llrs().len() >= capacity;
            let mut codeword = Chunk::default();
            loop {
                let outcome = read_codeword(&mut codeword);
                let guard = waiting.lock().unwrap_or_else(PoisonError::into_inner);
                let mut guard =
                    changed.wait_while(guard, is_full).unwrap_or_else(PoisonError::into_inner);
                if outcome.is_ok() {
                    guard.chunk.extend(&codeword);
                }
                if outcome.is_err() || codeword.llrs().len() < n {
                    guard.end = Some(outcome);
                    return changed.notify_all();
                }
                if is_full(&mut guard) {
                    changed.notify_all();
                }
            }
        })?;
        Ok(batches)
    }

    /// Puts the codewords that have come in `chunk`. It is empty only at the end of the input.
    pub(super) fn read(&self, chunk: &mut Chunk) -> Result<()> {
        let Self(shared, capacity) = self;
        let (waiting, changed) = &**shared;
        let may_grow =
            |waiting: &mut Waiting| waiting.end.is_none() && waiting.chunk.llrs().len() < *capacity;
        let mut guard = waiting.lock().unwrap_or_else(PoisonError::into_inner);
        loop {
            (guard, _) = changed
                .wait_timeout_while(guard, PATIENCE, may_grow)
                .unwrap_or_else(PoisonError::into_inner);
            if guard.end.is_some() || !guard.chunk.llrs().is_empty() {
                break;
            }
        }
        chunk.clear();
        std::mem::swap(chunk, &mut guard.chunk);
        changed.notify_all();
        match &mut guard.end {
            Some(end) if chunk.llrs().is_empty() => std::mem::replace(end, Ok(())),
            _ => Ok(()),
        }
    }
}

//! Read, work and write on several threads, with the writes in the order of the reads.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, PoisonError};

use anyhow::Result;

/// Each worker reads into its own state, so that the data is in its cache when it works on it.
/// `read` gives `None` at the end. The error that comes back is the earliest in the input.
pub(super) fn run<State: Send, Ticket, Done: Send>(
    workers: Vec<State>,
    read: impl FnMut(&mut State) -> Result<Option<Ticket>> + Send,
    work: impl Fn(&mut State, Ticket) -> Result<Done> + Sync,
    write: impl FnMut(Done) -> Result<()> + Send,
) -> Result<()> {
    let reading = Mutex::new((read, 0..));
    let writing = Mutex::new((write, 0, BTreeMap::<u64, Result<Done>>::new(), Ok(())));
    let stop = AtomicBool::new(false);
    let serve = |mut state: State| loop {
        let (number, ticket) = {
            let (read, numbers) = &mut *reading.lock().unwrap_or_else(PoisonError::into_inner);
            let ticket = if stop.load(Ordering::Relaxed) { Ok(None) } else { read(&mut state) };
            stop.fetch_or(!matches!(ticket, Ok(Some(_))), Ordering::Relaxed);
            let Some((ticket, number)) = ticket.transpose().zip(numbers.next()) else { return };
            (number, ticket)
        };
        let done = ticket.and_then(|ticket| work(&mut state, ticket));
        let (write, next, waiting, result) =
            &mut *writing.lock().unwrap_or_else(PoisonError::into_inner);
        waiting.insert(number, done);
        while result.is_ok()
            && let Some(done) = waiting.remove(next)
        {
            *next += 1;
            *result = done.and_then(&mut *write);
        }
        stop.fetch_or(result.is_err(), Ordering::Relaxed);
    };
    std::thread::scope(|scope| {
        let mut workers = workers.into_iter();
        let own = workers.next();
        // A thread that the system refuses only leaves more for the others.
        workers.for_each(|state| {
            drop(std::thread::Builder::new().spawn_scoped(scope, || serve(state)))
        });
        own.map(&serve);
    });
    writing.into_inner().unwrap_or_else(PoisonError::into_inner).3
}

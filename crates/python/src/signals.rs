//! Lets Ctrl-C into work that runs without the GIL.

use std::time::{Duration, Instant};

use pyo3::prelude::*;
use wifi_ldpc::{Code, Decode, DecodeError, Llrs, Outcome};

/// How often to ask. Asking takes the GIL, which another thread may hold for milliseconds.
pub(crate) const POLL: Duration = Duration::from_millis(100);

/// Runs Python's signal handlers now and then. That works only on the thread that Python called.
pub(crate) struct Signals {
    last_asked: Instant,
}

impl Signals {
    pub(crate) fn new() -> Self {
        Self { last_asked: Instant::now() }
    }

    /// Gives what a handler raised, such as `KeyboardInterrupt`.
    pub(crate) fn check(&mut self) -> PyResult<()> {
        if self.last_asked.elapsed() < POLL {
            return Ok(());
        }
        self.last_asked = Instant::now();
        Python::attach(|py| py.check_signals())
    }
}

/// A decoder that stops a packet's receiver when a signal handler raises.
pub(crate) struct Interruptible<D> {
    decoder: D,
    signals: Signals,
}

impl<D> Interruptible<D> {
    pub(crate) fn new(decoder: D) -> Self {
        Self { decoder, signals: Signals::new() }
    }
}

impl<D: Decode> Decode for Interruptible<D> {
    fn decode_rows(
        &mut self,
        code: Code,
        llrs: Llrs<'_>,
        rows: &mut [u8],
        outcomes: &mut [Outcome],
    ) -> Result<(), DecodeError> {
        if let Err(raised) = self.signals.check() {
            // The trait's error cannot carry an exception, so that waits in the interpreter for
            // `raised_or`. Any error will do to stop the receiver.
            Python::attach(|py| raised.restore(py));
            return Err(DecodeError::UnsupportedCode(code));
        }
        self.decoder.decode_rows(code, llrs, rows, outcomes)
    }
}

/// What stopped an [`Interruptible`] decoder, if anything did, or else `result`.
pub(crate) fn raised_or<T>(py: Python<'_>, result: PyResult<T>) -> PyResult<T> {
    PyErr::take(py).map_or(result, Err)
}

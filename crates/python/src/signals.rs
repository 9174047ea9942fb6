//! Lets Ctrl-C into work that runs without the GIL.

use std::time::{Duration, Instant};

use pyo3::prelude::*;
use wifi_ldpc::stream::{LlrInput, Output, Pieces, Stream};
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

    /// A decoder's error cannot carry an exception, so that waits in the interpreter for
    /// [`raised_or`]. Any error will do to stop the receiver.
    fn check_while_decoding(&mut self, code: Code) -> Result<(), DecodeError> {
        self.check().map_err(|raised| {
            Python::attach(|py| raised.restore(py));
            DecodeError::UnsupportedCode(code)
        })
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
        self.signals.check_while_decoding(code)?;
        self.decoder.decode_rows(code, llrs, rows, outcomes)
    }

    fn decode_stream(&mut self, code: Code, stream: &mut dyn Stream) -> Result<(), DecodeError> {
        let signals = &mut self.signals;
        self.decoder.decode_stream(code, &mut InterruptibleStream { stream, signals, code })
    }

    fn llr_input(&self) -> LlrInput {
        self.decoder.llr_input()
    }
}

/// A packet's codewords, which a decoder reads where they lie. Signals are checked before each.
struct InterruptibleStream<'a> {
    stream: &'a mut dyn Stream,
    signals: &'a mut Signals,
    code: Code,
}

impl Stream for InterruptibleStream<'_> {
    fn pieces(&mut self, index: usize) -> Result<Pieces<'_>, DecodeError> {
        self.signals.check_while_decoding(self.code)?;
        self.stream.pieces(index)
    }

    fn is_ready(&self, index: usize) -> bool {
        self.stream.is_ready(index)
    }

    fn has_several(&self) -> bool {
        self.stream.has_several()
    }

    fn may_stop_halfway(&self) -> bool {
        self.stream.may_stop_halfway()
    }

    fn following(&self, index: usize) -> Llrs<'_> {
        self.stream.following(index)
    }

    fn output(&mut self, index: usize, converged: bool) -> Output<'_> {
        self.stream.output(index, converged)
    }

    fn accepts_failure(&mut self, index: usize, outcome: Outcome) -> bool {
        self.stream.accepts_failure(index, outcome)
    }

    fn finished(&mut self, index: usize, outcome: Outcome) {
        self.stream.finished(index, outcome);
    }
}

/// What stopped an [`Interruptible`] decoder, if anything did, or else `result`.
pub(crate) fn raised_or<T>(py: Python<'_>, result: PyResult<T>) -> PyResult<T> {
    PyErr::take(py).map_or(result, Err)
}

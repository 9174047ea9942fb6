//! Decodes a batch in blocks, so that threads can share it and Ctrl-C can stop it.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use wifi_ldpc::{Llrs, Outcome};
use wifi_ldpc_spec::{Algorithm, AnyCode, AnyDecoder, Posteriors, Row, SpecError};

use crate::OrValueError;
use crate::options::Settings;
use crate::signals::Signals;

/// What to decode, and how.
pub(crate) struct Batch<'a> {
    pub(crate) code: &'a AnyCode,
    pub(crate) settings: Settings,
    pub(crate) row: Row,
    /// Whether to give posteriors in place of packed bits.
    pub(crate) soft: bool,
    pub(crate) llrs: Llrs<'a>,
}

/// The results of some codewords, one after another.
#[derive(Default)]
pub(crate) struct Decoded {
    pub(crate) rows: Vec<u8>,
    pub(crate) fixed: Vec<i16>,
    pub(crate) floats: Vec<f32>,
    pub(crate) outcomes: Vec<Outcome>,
}

/// Blocks by their first codeword.
type Blocks = Vec<(usize, Result<Decoded, SpecError>)>;

/// Hands out the blocks.
#[derive(Default)]
struct Queue {
    next: AtomicUsize,
    is_closed: AtomicBool,
}

impl Batch<'_> {
    /// The calling thread is one of `threads`, and the one that hears Ctrl-C.
    pub(crate) fn decode(&self, threads: usize) -> PyResult<Decoded> {
        let threads = threads.min(self.count().div_ceil(self.block_size()));
        let queue = Queue::default();
        let mut signals = Signals::new();
        let mut blocks = std::thread::scope(|scope| {
            let mut helpers = Vec::new();
            for _ in 1..threads {
                let work = || self.work(&queue, || Ok(()));
                // A thread that the system refuses only leaves more for the others.
                helpers.extend(std::thread::Builder::new().spawn_scoped(scope, work));
            }
            let own = self.work(&queue, || signals.check());
            queue.is_closed.store(true, Ordering::Relaxed);
            let mut blocks = own?;
            for helper in helpers {
                blocks.extend(helper.join().map_err(|_| PyRuntimeError::new_err("a bug"))??);
            }
            PyResult::Ok(blocks)
        })?;

        blocks.sort_by_key(|(first, _)| *first);
        let mut all = Decoded::default();
        for (_, block) in blocks {
            let block = block.or_value_error()?;
            all.rows.extend(block.rows);
            all.fixed.extend(block.fixed);
            all.floats.extend(block.floats);
            all.outcomes.extend(block.outcomes);
        }
        Ok(all)
    }

    fn count(&self) -> usize {
        self.llrs.len() / self.code.n()
    }

    /// Codewords in a block: enough to fill the fast decoder's pipeline, if they are quick.
    fn block_size(&self) -> usize {
        const ITERATIONS_IN_BLOCK: usize = 128 * 20;
        let spec = self.settings.spec;
        match spec.algorithm {
            Algorithm::Fast(_) | Algorithm::Rescue(_) => {
                (ITERATIONS_IN_BLOCK / usize::from(spec.max_iterations.max(20))).max(1)
            }
            _ => 1,
        }
    }

    /// Decodes blocks until there are no more, or one has a fault.
    fn work(&self, queue: &Queue, mut check: impl FnMut() -> PyResult<()>) -> PyResult<Blocks> {
        let Settings { spec, backend } = self.settings;
        let mut decoder = AnyDecoder::new(self.code, &spec, backend, self.row).or_value_error()?;
        let mut blocks = Vec::new();
        while !queue.is_closed.load(Ordering::Relaxed) {
            let first = queue.next.fetch_add(self.block_size(), Ordering::Relaxed);
            if first >= self.count() {
                break;
            }
            let count = self.block_size().min(self.count() - first);
            let block = self.decode_block(&mut decoder, first, count);
            queue.is_closed.fetch_or(block.is_err(), Ordering::Relaxed);
            blocks.push((first, block));
            check()?;
        }
        Ok(blocks)
    }

    fn decode_block(
        &self,
        decoder: &mut AnyDecoder,
        first: usize,
        count: usize,
    ) -> Result<Decoded, SpecError> {
        let mut decoded = Decoded::default();
        if !self.soft {
            decoded.rows = vec![0; count * decoder.row_bytes()];
            decoded.outcomes = vec![Outcome::default(); count];
            decoder
                .decode_batch(self.words(first, count), &mut decoded.rows, &mut decoded.outcomes)
                .map_err(|error| self.relocate(error, first))?;
            return Ok(decoded);
        }
        for index in first..first + count {
            let soft = decoder.decode_soft(self.words(index, 1));
            let (outcome, posteriors) = soft.map_err(|error| self.relocate(error, index))?;
            decoded.outcomes.push(outcome);
            match posteriors {
                Posteriors::Fixed(llrs) => decoded.fixed.extend(llrs),
                Posteriors::Float(llrs) => decoded.floats.extend(llrs),
            }
        }
        Ok(decoded)
    }

    fn words(&self, first: usize, count: usize) -> Llrs<'_> {
        let n = self.code.n();
        self.llrs.get(first * n..(first + count) * n).unwrap_or(Llrs::Float(&[]))
    }

    /// Makes an LLR's index in an error count from the start of the batch.
    fn relocate(&self, error: SpecError, first: usize) -> SpecError {
        match error {
            SpecError::Decode(error) => error.map_index(|at| first * self.code.n() + at).into(),
            other => other,
        }
    }
}

//! The decoder's control: load, iterate, and stop.

use wifi_ldpc_decoder::interface::{CodewordDecoder, Posteriors, SoftOutput, decode_in_turn};
use wifi_ldpc_decoder::{Config, DecodeError, Llrs, Outcome};
use wifi_ldpc_lifting::LiftedMatrix;

use crate::input::Input;
use crate::layer::CheckUnits;
use crate::scale::retry_scales;
use crate::{Block, LayerValues, ModelError, Settings, refuse};

/// A bound on the model's memory, far above any standard's code.
const MAX_ONES: usize = 1 << 24;

/// A layered min-sum decoder for one code, with chosen arithmetic. The crate's page has an example.
#[derive(Clone, Debug)]
pub struct Model {
    /// The blocks of each block row, from left to right.
    layers: Vec<Vec<Block>>,
    z: usize,
    settings: Settings,
    /// The block rows, in the order in which they are updated.
    order: Vec<usize>,
    max_iterations: u16,
    early_stop: bool,
    scale: Option<f32>,

    input: Input,
    units: CheckUnits,
    posteriors: Vec<i16>,
    /// For each block row, Z messages for each of its blocks.
    messages: Vec<Vec<i16>>,
}

impl Model {
    /// A model with the library's iteration limit, early stop and automatic scale. The
    /// information bits are the first n - m.
    ///
    /// # Errors
    /// If the matrix has no more columns than rows or is too large, a setting is out of range, or
    /// the layer order does not suit the matrix.
    pub fn new<Shift: Copy + Into<i64>>(
        matrix: LiftedMatrix<'_, Shift>,
        settings: Settings,
    ) -> Result<Self, ModelError> {
        if matrix.block_rows() >= matrix.block_columns() {
            return refuse("a base matrix needs more block columns than block rows");
        }
        if matrix.block_rows() * matrix.column_count() > MAX_ONES {
            return refuse("the matrix is too large for the model");
        }
        settings.check()?;
        let blocks_of = |row| matrix.blocks(row).map(|(column, shift)| Block { column, shift });
        let layers: Vec<Vec<Block>> =
            (0..matrix.block_rows()).map(|row| blocks_of(row).collect()).collect();
        let defaults = Config::default();
        Ok(Self {
            z: matrix.z(),
            settings,
            order: settings.order.rows(layers.len())?,
            max_iterations: defaults.max_iterations,
            early_stop: defaults.early_stop,
            scale: None,
            input: Input::default(),
            units: CheckUnits::new(settings, matrix.z()),
            posteriors: vec![0; matrix.column_count()],
            messages: layers.iter().map(|row| vec![0; row.len() * matrix.z()]).collect(),
            layers,
        })
    }

    /// Sets the most iterations for a codeword.
    #[must_use]
    pub fn with_max_iterations(self, max_iterations: u16) -> Self {
        Self { max_iterations, ..self }
    }

    /// Sets whether to stop as soon as a codeword has converged.
    #[must_use]
    pub fn with_early_stop(self, early_stop: bool) -> Self {
        Self { early_stop, ..self }
    }

    /// Sets the units by which float LLRs are multiplied. `None` finds the scale for each codeword.
    ///
    /// # Errors
    /// If the scale is not positive and finite.
    pub fn with_scale(self, scale: Option<f32>) -> Result<Self, DecodeError> {
        if scale.is_some_and(|scale| !(scale > 0.0 && scale.is_finite())) {
            return Err(DecodeError::Scale);
        }
        Ok(Self { scale, ..self })
    }

    /// The last codeword's posteriors. A negative one is a decision for 1.
    pub fn posteriors(&self) -> &[i16] {
        &self.posteriors
    }

    /// Decodes one codeword, and leaves the result in [`posteriors`](Self::posteriors).
    ///
    /// `i8` LLRs are taken to be in the model's units already.
    ///
    /// # Errors
    /// If there are not n LLRs, or one is NaN.
    pub fn decode<'a>(&mut self, llrs: impl Into<Llrs<'a>>) -> Result<Outcome, DecodeError> {
        self.decode_traced(llrs, |_| {})
    }

    /// As [`decode`](Self::decode), and calls `each_layer` after every layer. It is not called
    /// for a retry at another scale.
    ///
    /// ```
    /// use wifi_ldpc_lifting::LiftedMatrix;
    /// use wifi_ldpc_model::{Model, Settings};
    ///
    /// let mut model = Model::new(LiftedMatrix::new(&[0, 0, 0], 3, 1)?, Settings::default())?;
    /// let mut messages: Vec<i16> = Vec::new();
    /// let outcome = model.decode_traced(&[9_i8, 7, -3], |layer| messages.extend(layer.r))?;
    /// assert!(outcome.converged);
    /// assert_eq!(messages, [-1, -1, 5]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If there are not n LLRs, or one is NaN.
    pub fn decode_traced<'a>(
        &mut self,
        llrs: impl Into<Llrs<'a>>,
        mut each_layer: impl FnMut(LayerValues<'_>),
    ) -> Result<Outcome, DecodeError> {
        let llrs = llrs.into();
        self.load(llrs, self.scale)?;
        let first = self.run(0, &mut each_layer);
        let may_retry = self.scale.is_none() && llrs.is_floating() && self.max_iterations > 0;
        if first.converged || !may_retry { Ok(first) } else { self.retry(llrs, first) }
    }

    /// Tries a codeword of floats at other scales. Unless one converges, the `first` try stands.
    fn retry(&mut self, llrs: Llrs<'_>, first: Outcome) -> Result<Outcome, DecodeError> {
        let mut floats = vec![0.0; llrs.len()];
        llrs.to_floats(&mut floats);
        let first_posteriors = self.posteriors.clone();
        let mut iterations = first.iterations;
        for scale in retry_scales(&floats, self.n() - self.k(), &self.settings) {
            self.load(llrs, Some(scale))?;
            let mut outcome = self.run(1, &mut |_| {});
            iterations = iterations.saturating_add(outcome.iterations);
            if outcome.converged {
                outcome.iterations = iterations;
                return Ok(outcome);
            }
        }
        self.posteriors = first_posteriors;
        Ok(first)
    }

    /// Decodes what was loaded, in no fewer iterations than `fewest`.
    fn run(&mut self, fewest: u16, each_layer: &mut dyn FnMut(LayerValues<'_>)) -> Outcome {
        let mut outcome = Outcome::default();
        while outcome.iterations < self.max_iterations {
            if self.early_stop && outcome.iterations >= fewest && self.has_converged() {
                break;
            }
            outcome.iterations += 1;
            self.iterate(outcome.iterations, each_layer);
        }
        outcome.converged = self.has_converged();
        outcome.undecided = self.is_undecided();
        if self.restore_certain_bits() {
            outcome.converged = false;
        }
        let failing = (0..self.order.len()).map(|row| self.failing_checks(row)).sum();
        outcome.unsatisfied_checks = count(failing);
        outcome.clipped = count(self.input.clipped);
        outcome
    }

    fn soft_output(&mut self, llrs: Llrs<'_>) -> Result<SoftOutput, DecodeError> {
        Ok((self.decode(llrs)?, Posteriors::Fixed(self.posteriors.clone())))
    }

    fn load(&mut self, llrs: Llrs<'_>, scale: Option<f32>) -> Result<(), DecodeError> {
        let n = self.n();
        if llrs.len() != n {
            return Err(DecodeError::LlrCount { expected: n, actual: llrs.len() });
        }
        self.input.load(llrs, &self.settings, scale, n - self.k())?;
        self.posteriors.copy_from_slice(&self.input.values);
        for messages in &mut self.messages {
            messages.fill(0);
        }
        Ok(())
    }

    fn iterate(&mut self, iteration: u16, each_layer: &mut dyn FnMut(LayerValues<'_>)) {
        for &row in &self.order {
            let blocks = &self.layers[row];
            let messages = &mut self.messages[row];
            self.units.update(blocks, messages, &mut self.posteriors);
            let CheckUnits { q, p, .. } = &self.units;
            each_layer(LayerValues { iteration, row, blocks, q, r: messages, p });
        }
    }

    fn has_converged(&self) -> bool {
        self.order.iter().all(|&row| self.failing_checks(row) == 0) && !self.is_undecided()
    }

    fn is_undecided(&self) -> bool {
        self.posteriors[..self.k()].contains(&0)
    }

    /// How many checks of a block row the hard decisions fail.
    fn failing_checks(&self, row: usize) -> usize {
        let z = self.z;
        let mut odd = vec![false; z];
        for block in &self.layers[row] {
            let column = &self.posteriors[block.column * z..][..z];
            let shifted = column[block.shift..].iter().chain(&column[..block.shift]);
            for (odd, &posterior) in odd.iter_mut().zip(shifted) {
                *odd ^= posterior < 0;
            }
        }
        odd.iter().filter(|&&odd| odd).count()
    }

    /// Gives each certain bit that has flipped its input back, and says whether there was one.
    fn restore_certain_bits(&mut self) -> bool {
        let mut any_flipped = false;
        for &bit in &self.input.certain {
            let start = self.input.values[bit];
            if (self.posteriors[bit] < 0) != (start < 0) {
                self.posteriors[bit] = start;
                any_flipped = true;
            }
        }
        any_flipped
    }
}

impl CodewordDecoder for Model {
    fn n(&self) -> usize {
        self.posteriors.len()
    }

    fn k(&self) -> usize {
        self.n() - self.layers.len() * self.z
    }

    fn decode_batch(
        &mut self,
        llrs: Llrs<'_>,
        rows: &mut [u8],
        outcomes: &mut [Outcome],
    ) -> Result<(), DecodeError> {
        decode_in_turn((self.n(), self.k()), llrs, rows, outcomes, |llrs| self.soft_output(llrs))
    }

    fn decode_soft(&mut self, llrs: Llrs<'_>) -> Result<Option<SoftOutput>, DecodeError> {
        self.soft_output(llrs).map(Some)
    }
}

/// A count as an [`Outcome`] holds it.
fn count(number: usize) -> u16 {
    number.try_into().unwrap_or(u16::MAX)
}

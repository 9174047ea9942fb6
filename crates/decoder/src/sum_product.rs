//! Floating-point layered sum-product.

use core::fmt;

use wifi_ldpc_bits::packed::{BitWriter, low_mask};
use wifi_ldpc_tables::{COLUMNS, Code, MAX_N};

use crate::batch::row_bits;
use crate::kernel::layout::{MAX_DEGREE, MAX_EDGES};
use crate::stream::{Engine, LlrInput};
use crate::{Backend, Decode, DecodeError, Llrs, Outcome, sum_product_rule};

/// Every Z is a multiple of this many checks, which are updated side by side in 32 lanes.
const GROUP: usize = 27;
const LANES: usize = 32;
const MAX_Z: usize = MAX_N / COLUMNS;

/// Finite LLRs are clamped to this magnitude, so that two messages can outvote any of them.
const LARGEST_INPUT: f32 = 60.0;

/// Layered sum-product in `f32`. It corrects more than [`Decoder`](crate::Decoder), and is tens of
/// times slower. It needs LLRs of their true scale, holds 36 KiB and never
/// allocates.
#[derive(Clone)]
pub struct SumProduct {
    engine: Engine,
    max_iterations: u16,
    early_stop: bool,
    posteriors: [f32; MAX_N],
    messages: [[f32; GROUP]; MAX_EDGES * MAX_Z / GROUP],
}

impl SumProduct {
    /// A decoder that stops when a codeword has converged, or after `max_iterations`.
    pub fn new(max_iterations: u16) -> Self {
        Self::on(Engine::best(), max_iterations)
    }

    pub(crate) fn on(engine: Engine, max_iterations: u16) -> Self {
        Self {
            engine,
            max_iterations,
            early_stop: true,
            posteriors: [0.0; _],
            messages: [[0.0; _]; _],
        }
    }

    /// Sets whether it stops as soon as a codeword has converged.
    #[must_use]
    pub fn with_early_stop(mut self, early_stop: bool) -> Self {
        self.early_stop = early_stop;
        self
    }

    /// Sets the instructions that it uses. If this CPU lacks them it uses the default ones, which
    /// give the same results.
    #[must_use]
    pub fn with_backend(mut self, backend: Backend) -> Self {
        self.engine = Engine::or_best(backend);
        self
    }

    /// Decodes one codeword's LLRs times `gain`, and packs `length` bits into `row`.
    pub(crate) fn decode_scaled(
        &mut self,
        code: Code,
        llrs: Llrs<'_>,
        gain: f32,
        length: usize,
        row: &mut [u8],
    ) -> Result<Outcome, DecodeError> {
        let posteriors = &mut self.posteriors[..code.n()];
        llrs.to_floats(posteriors);
        if let Some(index) = posteriors.iter().position(|llr| llr.is_nan()) {
            return Err(DecodeError::NotANumber { index });
        }
        for llr in posteriors.iter_mut().filter(|llr| llr.is_finite()) {
            *llr = (*llr * gain).clamp(-LARGEST_INPUT, LARGEST_INPUT);
        }
        self.messages.as_flattened_mut().fill(0.0);

        let mut outcome = Outcome::default();
        let blocks = loop {
            let blocks = self.hard_decisions(code);
            outcome.unsatisfied_checks = unsatisfied_checks(code, &blocks);
            outcome.undecided = self.posteriors[..code.k()].contains(&0.0);
            outcome.converged = outcome.unsatisfied_checks == 0 && !outcome.undecided;
            if outcome.converged && self.early_stop || outcome.iterations == self.max_iterations {
                break blocks;
            }
            self.engine.run(
                #[inline(always)]
                || self.iterate(code),
            );
            outcome.iterations += 1;
        };
        let mut writer = BitWriter::new(row, 0);
        for &block in &blocks[..length / code.z()] {
            writer.push(block as u64, code.z().min(64));
            writer.push((block >> 64) as u64, code.z().saturating_sub(64));
        }
        writer.finish();
        Ok(outcome)
    }

    #[inline(always)]
    fn iterate(&mut self, code: Code) {
        let z = code.z();
        let mut stored = self.messages.as_mut_slice();
        let [mut inputs, mut messages] = [[[1.0; LANES]; MAX_DEGREE]; 2];
        for block_row in code.base_matrix() {
            let degree = blocks_of(block_row).count();
            for first in (0..z).step_by(GROUP) {
                let Some(old) = stored.split_off_mut(..degree) else { return };
                for ((column, shift), (input, old)) in
                    blocks_of(block_row).zip(inputs.iter_mut().zip(&*old))
                {
                    let (head, tail) =
                        window(&mut self.posteriors[column * z..][..z], first + shift);
                    input[..head.len()].copy_from_slice(head);
                    input[head.len()..GROUP].copy_from_slice(tail);
                    input.iter_mut().zip(old).for_each(|(input, old)| *input -= old);
                }
                sum_product_rule(&inputs[..degree], &mut messages[..degree]);
                for (j, (column, shift)) in blocks_of(block_row).enumerate() {
                    old[j].copy_from_slice(&messages[j][..GROUP]);
                    let sums: [f32; LANES] =
                        core::array::from_fn(|lane| inputs[j][lane] + messages[j][lane]);
                    let (head, tail) =
                        window(&mut self.posteriors[column * z..][..z], first + shift);
                    head.copy_from_slice(&sums[..head.len()]);
                    tail.copy_from_slice(&sums[head.len()..GROUP]);
                }
            }
        }
    }

    /// Each block column's bits as one word.
    fn hard_decisions(&self, code: Code) -> [u128; COLUMNS] {
        let group_bits = |group: &[f32; GROUP]| {
            (0..GROUP).fold(0, |bits, i| bits | u32::from(group[i] < 0.0) << i)
        };
        core::array::from_fn(|column| {
            let (groups, _) = self.posteriors[column * code.z()..][..code.z()].as_chunks();
            groups.iter().rev().fold(0, |bits, group| bits << GROUP | u128::from(group_bits(group)))
        })
    }
}

/// The column and the shift of each block in a row.
#[inline(always)]
fn blocks_of(block_row: &[i8]) -> impl Iterator<Item = (usize, usize)> {
    block_row
        .iter()
        .enumerate()
        .filter_map(|(column, &shift)| Some((column, usize::try_from(shift).ok()?)))
}

/// The [`GROUP`] values of a column from `start` on: those before its end, and those after.
#[inline(always)]
fn window(column: &mut [f32], start: usize) -> (&mut [f32], &mut [f32]) {
    let (before, from_start) = column.split_at_mut(start % column.len());
    let head = from_start.len().min(GROUP);
    (&mut from_start[..head], &mut before[..GROUP - head])
}

fn unsatisfied_checks(code: Code, blocks: &[u128; COLUMNS]) -> u16 {
    let z = code.z();
    let failures = |block_row: &[i8; COLUMNS]| {
        let sum = blocks_of(block_row).fold(0, |sum, (column, shift)| {
            sum ^ blocks[column] >> shift ^ blocks[column] << (z - shift)
        });
        (sum & low_mask(z)).count_ones() as u16
    };
    code.base_matrix().iter().map(failures).sum()
}

impl Decode for SumProduct {
    fn decode_rows(
        &mut self,
        code: Code,
        llrs: Llrs<'_>,
        rows: &mut [u8],
        outcomes: &mut [Outcome],
    ) -> Result<(), DecodeError> {
        let length = row_bits(code, llrs, rows, outcomes.len())?;
        let words = llrs.codewords(code).zip(rows.chunks_mut(length.div_ceil(8))).zip(outcomes);
        for (index, ((llrs, row), outcome)) in words.enumerate() {
            *outcome = self
                .decode_scaled(code, llrs, 1.0, length, row)
                .map_err(|error| error.map_index(|at| index * code.n() + at))?;
        }
        Ok(())
    }

    fn llr_input(&self) -> LlrInput {
        LlrInput::floats(self.engine)
    }
}

impl fmt::Debug for SumProduct {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SumProduct")
            .field("max_iterations", &self.max_iterations)
            .finish_non_exhaustive()
    }
}

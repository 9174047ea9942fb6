//! The table-driven kernel as the pipeline sees it, with its syndrome and its packing.

use wifi_ldpc_bits::packed::BitWriter;

use super::Geometry;
use super::iterate::iterate;
use super::load::load;
use crate::Correction;
use crate::kernel::correction::Either;
use crate::kernel::rotation::wrap;
use crate::kernel::steps::{Faults, Layers, Limits, MAX_IN_FLIGHT, Resting, Sizes, State, Steps};
use crate::simd::{Offsets, Simd, Word, read_word};

/// The kernel of any matrix, on its tables. `BY_DEGREE` is whether the default rule is unrolled.
pub(crate) struct TableSteps<'a, S, const BY_DEGREE: bool> {
    simd: S,
    geometry: &'a Geometry,
    degrees: &'a [Word],
    resting: &'a [[Word; 2]],
    iteration: Offsets<'a>,
    syndrome: Offsets<'a>,
}

impl<'a, S: Simd, const BY_DEGREE: bool> TableSteps<'a, S, BY_DEGREE> {
    pub(crate) fn new(simd: S, geometry: &'a Geometry, tables: &'a [i8]) -> Self {
        debug_assert_eq!(geometry.lanes, S::LANES);
        let [degree_words, column_words, iteration_words, _] = geometry.table_parts();
        let (words, _) = bytemuck::cast_slice::<i8, u8>(tables).as_chunks();
        let (degrees, rest) = words.split_at(degree_words);
        let (resting, rest) = rest.split_at(column_words);
        let mut syndrome = Offsets::new(simd, rest);
        let iteration = syndrome.take(iteration_words);
        Self { simd, geometry, degrees, resting: resting.as_chunks().0, iteration, syndrome }
    }

    /// The slot of each of the first `count` columns.
    #[inline(always)]
    fn columns(&self, count: usize) -> impl Iterator<Item = Resting> + Clone {
        self.resting[..count].iter().map(resting_from)
    }

    #[inline(always)]
    fn find_faults(&self, state: &[i8], all: bool) -> Faults {
        let Self { simd, geometry, mut syndrome, .. } = *self;
        let mut failures = 0;
        for &degree in self.degrees {
            let mut first_check = 0;
            while first_check < geometry.z {
                let sources = syndrome.take(read_word(degree));
                let mut sum = simd.splat(0);
                let mut edge = 0;
                while edge < sources.len() {
                    sum = simd.xor(sum, sources.load(simd, state, edge));
                    // The loop is too short to gain by unrolling.
                    edge = simd.hide(edge + 1);
                }
                failures += simd.count_negative(sum, geometry.z - first_check);
                first_check += S::LANES;
            }
            if failures > 0 && !all {
                return Faults { unsatisfied_checks: 1, undecided: false };
            }
        }
        // As unsigned numbers, every posterior but zero is at least 1.
        let mut least = simd.splat(1);
        let stored = geometry.z.next_multiple_of(S::LANES);
        for resting in self.columns(geometry.information_columns) {
            for vector in state[resting.offset..][..stored].chunks_exact(S::LANES) {
                least = simd.min_unsigned(least, simd.load(vector));
            }
        }
        let unsatisfied_checks = failures.try_into().unwrap_or(u16::MAX);
        Faults { unsatisfied_checks, undecided: simd.any_zero(least) }
    }

    #[inline(always)]
    fn pack_columns(&self, state: &[i8], count: usize, row: &mut [u8]) {
        let simd = self.simd;
        let z = self.geometry.z;
        let mut writer = BitWriter::new(row, 0);
        for resting in self.columns(count) {
            let slot = &state[resting.offset..][..z + S::LANES];
            let first_bit_at = wrap(z - resting.shift, z);
            let from_bit = |bit: usize| &slot[wrap(first_bit_at + bit, z)..];
            // Two vectors at a time halve the work of the writer.
            let mut bit = 0;
            while bit < z {
                let mut signs = simd.sign_bits(simd.load(from_bit(bit)));
                if bit + S::LANES < z {
                    signs |= simd.sign_bits(simd.load(from_bit(bit + S::LANES))) << S::LANES;
                }
                writer.push(signs, (z - bit).min(2 * S::LANES));
                bit += 2 * S::LANES;
            }
        }
        writer.finish();
    }
}

#[inline(always)]
fn resting_from(words: &[Word; 2]) -> Resting {
    Resting { offset: read_word(words[0]), shift: read_word(words[1]) }
}

impl<S: Simd, const BY_DEGREE: bool> Steps for TableSteps<'_, S, BY_DEGREE> {
    fn sizes(&self) -> Sizes {
        let geometry = self.geometry;
        Sizes {
            n: geometry.n(),
            checks: geometry.layers * geometry.z,
            z: geometry.z,
            state: geometry.state_bytes(),
            in_flight: MAX_IN_FLIGHT,
        }
    }

    fn load(&self, state: &mut [i8], llrs: &[i8], limits: Limits) {
        self.simd.run(
            #[inline(always)]
            move || {
                load(
                    self.simd,
                    self.geometry,
                    self.columns(self.geometry.columns),
                    state,
                    llrs,
                    limits,
                )
            },
        );
    }

    fn iterate(&self, states: &mut [State<'_>], layers: Layers, correction: Correction) {
        let Self { simd, geometry, degrees, iteration, .. } = *self;
        let degrees = if layers == Layers::All { degrees } else { &degrees[..degrees.len() / 2] };
        match Either::from(correction) {
            Either::Offset(offset) => {
                iterate::<S, BY_DEGREE>(simd, geometry, degrees, iteration, states, offset)
            }
            Either::Normalised(factor) => {
                iterate::<S, false>(simd, geometry, degrees, iteration, states, factor)
            }
        }
    }

    fn faults(&self, state: &[i8], all: bool) -> Faults {
        self.simd.run(
            #[inline(always)]
            move || self.find_faults(state, all),
        )
    }

    fn pack(&self, state: &[i8], whole: bool, row: &mut [u8]) {
        let count = if whole { self.geometry.columns } else { self.geometry.information_columns };
        self.simd.run(
            #[inline(always)]
            move || self.pack_columns(state, count, row),
        );
    }

    fn resting(&self, column: usize) -> Resting {
        resting_from(&self.resting[column])
    }
}

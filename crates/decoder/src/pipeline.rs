//! Keeps several codewords in flight, and replaces each as soon as it is done.

use wifi_ldpc_bits::Bits;
use wifi_ldpc_bits::packed::pack;
use wifi_ldpc_lifting::LiftedMatrix;
use wifi_ldpc_tables::{COLUMNS, MAX_N};

use crate::arithmetic::CERTAIN;
use crate::kernel::syndrome::Faults;
use crate::kernel::{Kernel, PackedWord, State, extract};
use crate::llrs::hard_llr;
use crate::{Config, Correction, DecodeError, Llrs, Outcome, Quantiser};

/// As many of the shortest codewords as the memory holds.
const MAX_IN_FLIGHT: usize = 5;

/// Where the results go.
pub(crate) enum Output<'a> {
    /// A packed row for each codeword: its payload, or the `whole` of it.
    Hard { rows: &'a mut [u8], whole: bool },
    /// The k or n posteriors of a single codeword.
    Soft(&'a mut [i8]),
}

#[derive(Clone, Copy, Default)]
struct InFlight {
    index: usize,
    iterations: u16,
    clipped: u16,
    /// A bit for each block column that holds a certain bit.
    certain_columns: u32,
}

/// Everything in a decoder but its memory.
#[derive(Clone, Debug)]
pub(crate) struct Pipeline {
    pub(crate) kernel: Kernel,
    pub(crate) config: Config,
    pub(crate) quantiser: Quantiser,
}

impl Pipeline {
    /// Decodes a codeword for each of `outcomes`. The caller has checked the lengths.
    pub(crate) fn run(
        &mut self,
        memory: &mut [i8],
        llrs: Llrs<'_>,
        mut output: Output<'_>,
        outcomes: &mut [Outcome],
    ) -> Result<(), DecodeError> {
        let layout = self.kernel.layout;
        let size = layout.state_size(self.kernel.lanes);
        let mut states: [State<'_>; MAX_IN_FLIGHT] = Default::default();
        let mut words = [InFlight::default(); MAX_IN_FLIGHT];
        let mut waiting = 0..outcomes.len();
        let mut active = 0;
        // Two unrolled vectors cover each other's waits, and taking turns then costs a tenth.
        let in_flight = if layout.vectors(self.kernel.lanes) == 2 { 1 } else { MAX_IN_FLIGHT };
        for (state, index) in memory.chunks_exact_mut(size).take(in_flight).zip(&mut waiting) {
            words[active] = self.start(state, llrs, index)?;
            states[active].memory = state;
            active += 1;
        }
        loop {
            let mut slot = 0;
            while slot < active {
                let last = words[slot].iterations == self.config.max_iterations;
                let is_checked = last || self.config.early_stop;
                let faults =
                    is_checked.then(|| (self.kernel.faults)(layout, states[slot].memory, last));
                let Some(faults) = faults.filter(|&faults| last || faults == Faults::default())
                else {
                    states[slot].fresh = words[slot].iterations == 0;
                    words[slot].iterations += 1;
                    slot += 1;
                    continue;
                };
                outcomes[words[slot].index] =
                    self.finish(states[slot].memory, llrs, words[slot], faults, &mut output);
                if let Some(index) = waiting.next() {
                    words[slot] = self.start(states[slot].memory, llrs, index)?;
                } else {
                    active -= 1;
                    words.swap(slot, active);
                    states.swap(slot, active);
                }
            }
            let states = &mut states[..active];
            match self.config.correction {
                _ if active == 0 => return Ok(()),
                Correction::Offset(offset) => (self.kernel.iterate_offset)(layout, states, offset),
                Correction::Normalised(factor) => {
                    (self.kernel.iterate_normalised)(layout, states, factor)
                }
            }
        }
    }

    fn start(
        &mut self,
        state: &mut [i8],
        llrs: Llrs<'_>,
        index: usize,
    ) -> Result<InFlight, DecodeError> {
        let Kernel { layout, load, load_marked, .. } = self.kernel;
        let n = layout.code.n();
        let span = index * n..(index + 1) * n;
        let mut word = InFlight { index, ..InFlight::default() };
        match llrs {
            Llrs::Fixed(llrs) => load(layout, state, &llrs[span]),
            Llrs::Marked(llrs) => word.certain_columns = load_marked(layout, state, &llrs[span]),
            Llrs::Float(llrs) => {
                let fixed = &mut [0; MAX_N][..n];
                let quantised = self.quantiser.quantise(layout.code, &llrs[span], fixed);
                word.clipped =
                    quantised.map_err(|error| error.map_index(|at| index * n + at))?.clipped;
                word.certain_columns = load_marked(layout, state, fixed);
            }
            Llrs::Hard(bits) => {
                let (mut packed, mut fixed) = ([0; MAX_N / 8], [[0; 8]; MAX_N / 8]);
                pack(&bits[span], &mut packed);
                for (llrs, byte) in fixed.iter_mut().zip(&packed[..n / 8]) {
                    *llrs = core::array::from_fn(|bit| hard_llr(byte >> bit & 1 == 1));
                }
                load(layout, state, fixed.as_flattened());
            }
        }
        Ok(word)
    }

    fn finish(
        &self,
        state: &[i8],
        llrs: Llrs<'_>,
        word: InFlight,
        faults: Faults,
        output: &mut Output<'_>,
    ) -> Outcome {
        let Kernel { layout, lanes, .. } = self.kernel;
        let code = layout.code;
        let mut outcome = Outcome {
            converged: faults == Faults::default(),
            iterations: word.iterations,
            unsatisfied_checks: faults.unsatisfied_checks,
            undecided: faults.undecided,
            clipped: word.clipped,
            rescued: false,
            guessed: false,
        };
        let mut bits: PackedWord = [0; _];
        let whole = word.certain_columns != 0 || matches!(output, Output::Hard { whole: true, .. });
        (self.kernel.extract)(layout, state, whole, &mut bits);
        if let Output::Soft(posteriors) = output {
            extract::soft(layout, lanes, state, posteriors);
        }
        if word.certain_columns != 0 && self.restore_certain_bits(llrs, word, &mut bits, output) {
            let failing =
                LiftedMatrix::of(code).unsatisfied_checks(&Bits::from_slice(&bits)[..code.n()]);
            outcome.unsatisfied_checks = failing.unwrap_or_default() as u16;
            outcome.converged = false;
        }
        if let Output::Hard { rows, whole } = output {
            let length = if *whole { code.n() } else { code.k() };
            let row = &mut rows[word.index * length.div_ceil(8)..][..length.div_ceil(8)];
            bits[row.len() - 1] &= 0xff >> (8 * row.len() - length);
            row.copy_from_slice(&bits[..row.len()]);
        }
        outcome
    }

    /// Puts back any certain bit that its checks outvoted, and tells whether there was one.
    fn restore_certain_bits(
        &self,
        llrs: Llrs<'_>,
        word: InFlight,
        bits: &mut PackedWord,
        output: &mut Output<'_>,
    ) -> bool {
        let code = self.kernel.layout.code;
        let mut any_flipped = false;
        for column in (0..COLUMNS).filter(|column| word.certain_columns >> column & 1 == 1) {
            let first = word.index * code.n() + column * code.z();
            let Some(block) = llrs.get(first..first + code.z()) else { continue };
            block.for_each_certain(|row, bit| {
                let place = column * code.z() + row;
                if (bits[place / 8] >> (place % 8) & 1 == 1) != bit {
                    any_flipped = true;
                    bits[place / 8] ^= 1 << (place % 8);
                    if let Output::Soft(posteriors) = output
                        && let Some(posterior) = posteriors.get_mut(place)
                    {
                        *posterior = if bit { -CERTAIN } else { CERTAIN };
                    }
                }
            });
        }
        any_flipped
    }
}

//! The fixed-point layered min-sum decoder of any quasi-cyclic code.

use core::fmt;

use wifi_ldpc_bits::Bits;
use wifi_ldpc_bits::packed::unpack;
use wifi_ldpc_lifting::LiftedMatrix;

use crate::batch::check_llrs;
use crate::kernel::steps::MAX_IN_FLIGHT;
use crate::kernel::table::{Blocks, Geometry, build};
use crate::pipeline::Pipeline;
use crate::stream::{Batch, Output};
use crate::{Config, DecodeError, Llrs, Outcome};

/// Codewords are decoded side by side as far as they fit in this much of the L1 cache.
const CACHE_BYTES: usize = 28 * 1024;
const CACHE_LINE: usize = 64;

/// The bytes of memory that a [`QcDecoder`] needs for `matrix`, on any back end and any CPU.
///
/// # Errors
///
/// If Z is above 512, or a block row has more than 32 blocks that are not all zeros.
pub fn qc_memory_size<Shift: Copy + Into<i64>>(
    matrix: LiftedMatrix<'_, Shift>,
) -> Result<usize, DecodeError> {
    memory_size(&matrix)
}

fn memory_size(matrix: &dyn Blocks) -> Result<usize, DecodeError> {
    let size_for = |lanes| {
        let geometry = Geometry::new(matrix, lanes)?;
        let slot = geometry.state_bytes() + geometry.n();
        let slots = (MAX_IN_FLIGHT * slot).min(CACHE_BYTES).max(slot);
        Ok(geometry.table_bytes() + geometry.n().div_ceil(8) + CACHE_LINE + slots)
    };
    Ok(size_for(16)?.max(size_for(32)?))
}

/// Layered min-sum in 8-bit fixed point for any quasi-cyclic matrix, up to Z = 512 and 32 blocks in
/// a row. Its arithmetic, settings and outcomes are those of [`Decoder`](crate::Decoder).
///
/// It works in the `memory` that it is given, which may be an array, a `&mut [i8]` or a `Vec<i8>`,
/// and never allocates.
///
/// ```
/// use wifi_ldpc::qc::{QcCode, QcDecoder, qc_memory_size};
/// use wifi_ldpc::{Bits, Config, LiftedMatrix};
///
/// let matrix = LiftedMatrix::of_qc(QcCode::N3888R12);
/// let memory = vec![0; qc_memory_size(matrix)?];
/// let mut decoder = QcDecoder::new(matrix, Config::default(), memory)?;
///
/// // The codeword of all zeros, with one wrong bit.
/// let mut llrs = [1.0f32; 3888];
/// llrs[7] = -1.0;
/// let mut payload = [0xff; 243];
/// let outcome = decoder.decode(&llrs, Bits::from_slice_mut(&mut payload))?;
/// assert!(outcome.converged && payload == [0; 243]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct QcDecoder<Memory> {
    core: Core,
    memory: Memory,
}

/// All of a decoder but its memory. Not being generic, it is compiled once and in this crate.
#[derive(Clone)]
struct Core {
    geometry: Geometry,
    pipeline: Pipeline,
    /// The bytes of the memory that are used, and the codewords that they can hold.
    size: usize,
    slots: usize,
}

/// The parts of the memory.
struct Buffers<'a> {
    tables: &'a mut [i8],
    /// One packed codeword.
    row: &'a mut [u8],
    staging: &'a mut [i8],
    states: &'a mut [i8],
}

impl<Memory: AsMut<[i8]>> QcDecoder<Memory> {
    /// A decoder for `matrix`, in `memory` of at least [`qc_memory_size`] bytes with any contents.
    ///
    /// The payload is taken to be the first bits, n less the number of checks.
    ///
    /// # Errors
    ///
    /// If the matrix is past the limits, the memory is too small, the correction or the scale is
    /// out of range, or this CPU cannot run the back end.
    pub fn new<Shift: Copy + Into<i64>>(
        matrix: LiftedMatrix<'_, Shift>,
        config: Config,
        mut memory: Memory,
    ) -> Result<Self, DecodeError> {
        let core = Core::new(&matrix, config, memory.as_mut())?;
        Ok(Self { core, memory })
    }

    /// Makes the payload the first `count` block columns, or all of them if there are fewer. A
    /// matrix with dependent rows has more information bits than its shape shows.
    #[must_use]
    pub fn with_information_columns(mut self, count: usize) -> Self {
        self.core.geometry.information_columns = count.min(self.core.geometry.columns);
        self
    }

    /// Bits in a codeword.
    pub fn n(&self) -> usize {
        self.core.geometry.n()
    }

    /// Bits in a payload.
    pub fn k(&self) -> usize {
        self.core.geometry.k()
    }

    /// Its settings.
    pub fn config(&self) -> Config {
        self.core.pipeline.config
    }

    /// As [`Decoder::decode`](crate::Decoder::decode).
    ///
    /// # Errors
    ///
    /// If there are not n LLRs, one is NaN, or `bits` is neither k nor n long.
    pub fn decode<'a>(
        &mut self,
        llrs: impl Into<Llrs<'a>>,
        bits: &mut Bits,
    ) -> Result<Outcome, DecodeError> {
        self.core.decode(self.memory.as_mut(), llrs.into(), bits)
    }

    /// As [`Decoder::decode_soft`](crate::Decoder::decode_soft).
    ///
    /// # Errors
    ///
    /// If there are not n LLRs, one is NaN, or `posteriors` is neither k nor n long.
    pub fn decode_soft<'a>(
        &mut self,
        llrs: impl Into<Llrs<'a>>,
        posteriors: &mut [i8],
    ) -> Result<Outcome, DecodeError> {
        self.core.decode_soft(self.memory.as_mut(), llrs.into(), posteriors)
    }

    /// As [`Decoder::decode_batch`](crate::Decoder::decode_batch). Each row has k or n bits, packed
    /// LSB first into whole bytes. If both take as many bytes, a row is the whole codeword.
    ///
    /// # Errors
    ///
    /// If `llrs` or `rows` has the wrong length for that many codewords, or an LLR is NaN.
    pub fn decode_batch<'a>(
        &mut self,
        llrs: impl Into<Llrs<'a>>,
        rows: &mut [u8],
        outcomes: &mut [Outcome],
    ) -> Result<(), DecodeError> {
        self.core.decode_batch(self.memory.as_mut(), llrs.into(), rows, outcomes)
    }
}

impl Core {
    fn new(matrix: &dyn Blocks, config: Config, memory: &mut [i8]) -> Result<Self, DecodeError> {
        let pipeline = Pipeline::new(config)?;
        let size = memory_size(matrix)?;
        let mut geometry = Geometry::new(matrix, pipeline.engine().lanes())?;
        let (tables, scratch) = used_part(memory, size)?.split_at_mut(geometry.table_bytes());
        build(matrix, &mut geometry, tables, scratch);

        let capacity = (scratch.len() - geometry.n().div_ceil(8) - CACHE_LINE).min(CACHE_BYTES);
        let slots = (capacity / (geometry.state_bytes() + geometry.n())).clamp(1, MAX_IN_FLIGHT);
        Ok(Self { geometry, pipeline, size, slots })
    }

    fn buffers<'a>(&self, memory: &'a mut [i8]) -> Result<Buffers<'a>, DecodeError> {
        let n = self.geometry.n();
        let (tables, rest) =
            used_part(memory, self.size)?.split_at_mut(self.geometry.table_bytes());
        let (row, rest) = rest.split_at_mut(n.div_ceil(8));
        let (staging, rest) = rest.split_at_mut(self.slots * n);
        // The memory may have moved since the last call, so its alignment is found anew.
        let to_next_line = rest.as_ptr().addr().wrapping_neg() % CACHE_LINE;
        let states = &mut rest[to_next_line..][..self.slots * self.geometry.state_bytes()];
        Ok(Buffers { tables, row: bytemuck::cast_slice_mut(row), staging, states })
    }

    fn decode(
        &mut self,
        memory: &mut [i8],
        llrs: Llrs<'_>,
        bits: &mut Bits,
    ) -> Result<Outcome, DecodeError> {
        let n = self.check_one(llrs, bits.len())?;
        let Buffers { tables, row, staging, states } = self.buffers(memory)?;
        let output_length = bits.len().div_ceil(8);
        let outputs = if bits.len() == n { Output::Codeword(row) } else { Output::Payload(row) };
        let mut outcomes = [Outcome::default()];
        let batch = Batch { n, llrs, outputs, output_length, outcomes: &mut outcomes };
        self.run(tables, states, staging, batch)?;
        unpack(row, bits);
        Ok(outcomes[0])
    }

    fn decode_soft(
        &mut self,
        memory: &mut [i8],
        llrs: Llrs<'_>,
        posteriors: &mut [i8],
    ) -> Result<Outcome, DecodeError> {
        let output_length = posteriors.len();
        let n = self.check_one(llrs, output_length)?;
        let Buffers { tables, staging, states, .. } = self.buffers(memory)?;
        let mut outcomes = [Outcome::default()];
        let outputs = Output::Soft(posteriors);
        let batch = Batch { n, llrs, outputs, output_length, outcomes: &mut outcomes };
        self.run(tables, states, staging, batch)?;
        Ok(outcomes[0])
    }

    fn decode_batch(
        &mut self,
        memory: &mut [i8],
        llrs: Llrs<'_>,
        rows: &mut [u8],
        outcomes: &mut [Outcome],
    ) -> Result<(), DecodeError> {
        let n = self.geometry.n();
        check_llrs(n, llrs, outcomes.len())?;
        let payload_bytes = self.geometry.k().div_ceil(8);
        let codeword_bytes = n.div_ceil(8);
        let payloads = outcomes.len() * payload_bytes;
        let codewords = outcomes.len() * codeword_bytes;
        let (outputs, output_length) = match rows.len() {
            actual if actual == codewords => (Output::Codeword(rows), codeword_bytes),
            actual if actual == payloads => (Output::Payload(rows), payload_bytes),
            actual => return Err(DecodeError::QcOutput { payloads, codewords, actual }),
        };
        let Buffers { tables, staging, states, .. } = self.buffers(memory)?;
        self.run(tables, states, staging, Batch { n, llrs, outputs, output_length, outcomes })
    }

    /// Checks the lengths for one codeword, whose output has `actual` items, and gives n.
    fn check_one(&self, llrs: Llrs<'_>, actual: usize) -> Result<usize, DecodeError> {
        let (k, n) = (self.geometry.k(), self.geometry.n());
        check_llrs(n, llrs, 1)?;
        if actual != k && actual != n {
            return Err(DecodeError::QcOutput { payloads: k, codewords: n, actual });
        }
        Ok(n)
    }

    fn run(
        &mut self,
        tables: &[i8],
        states: &mut [i8],
        staging: &mut [i8],
        mut batch: Batch<'_>,
    ) -> Result<(), DecodeError> {
        let Self { geometry, pipeline, .. } = self;
        let engine = pipeline.engine();
        engine.with_table_steps(geometry, tables, |steps| {
            pipeline.run(steps, None, states, staging, &mut batch)
        })
    }
}

fn used_part(memory: &mut [i8], size: usize) -> Result<&mut [i8], DecodeError> {
    let actual = memory.len();
    memory.get_mut(..size).ok_or(DecodeError::Memory { expected: size, actual })
}

impl<Memory> fmt::Debug for QcDecoder<Memory> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("QcDecoder")
            .field("n", &self.core.geometry.n())
            .field("k", &self.core.geometry.k())
            .field("config", &self.core.pipeline.config)
            .finish_non_exhaustive()
    }
}

//! The shape of a mode's symbols.

use crate::ppdu::{Mode, Plan, ToneMapper};

use crate::symbols::{Constellation, SymbolError};

pub(crate) const MAX_STREAMS: usize = 8;

/// 320 MHz has four blocks of 80.
pub(crate) const MAX_BLOCKS: usize = 4;

/// Data tones that the tone mapper spreads together.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Block {
    pub(crate) first_tone: usize,
    /// Without DCM's copies, which take as many tones again.
    pub(crate) points: usize,
    /// D_TM: the step in tones from one point to the next.
    pub(crate) distance: usize,
    /// The points in one of the tone mapper's `distance` passes up the block.
    pub(crate) row_length: usize,
}

/// The shape of a mode's symbols, and each stage between one symbol's bits and its points.
///
/// ```
/// use wifi_ldpc::ppdu::{Format, Mode, ModeParams, Width};
/// use wifi_ldpc::symbols::Layout;
///
/// let params = ModeParams::new(Format::He, 7, Width::Mhz(80)).with_streams(2);
/// let layout = Layout::new(&Mode::new(params)?)?;
/// assert_eq!((layout.streams(), layout.tones(), layout.points_per_symbol()), (2, 980, 1960));
/// # Ok::<(), wifi_ldpc::symbols::SymbolError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Layout {
    constellations: [Constellation; MAX_STREAMS],
    streams: usize,
    blocks: [Block; MAX_BLOCKS],
    block_count: usize,
    tones: usize,
    n_cbps: usize,
    pub(crate) has_dcm: bool,
    pub(crate) is_duplicated: bool,
}

impl Layout {
    /// The layout of a mode.
    ///
    /// # Errors
    /// If the mode is [raw](Mode::raw), and so has no tones.
    pub fn new(mode: &Mode) -> Result<Self, SymbolError> {
        let mut layout = Self {
            constellations: [Constellation::BPSK; _],
            streams: mode.bits_per_point().len(),
            blocks: [Block::default(); _],
            block_count: 0,
            tones: 0,
            n_cbps: mode.n_cbps(),
            has_dcm: mode.has_dcm(),
            is_duplicated: mode.is_duplicated(),
        };
        for (constellation, bits) in layout.constellations.iter_mut().zip(mode.bits_per_point()) {
            *constellation = Constellation::with_bits(bits).unwrap_or_default();
        }
        let mapper = ToneMapper::new(mode)?;
        for (block, (points, distance)) in layout.blocks.iter_mut().zip(mapper.blocks()) {
            *block =
                Block { first_tone: layout.tones, points, distance, row_length: points / distance };
            layout.tones += if layout.has_dcm { 2 * points } else { points };
            layout.block_count += 1;
        }
        if layout.is_duplicated {
            layout.tones *= 2;
        }
        Ok(layout)
    }

    /// The same layout with no tone mapper, so that [`map`](Self::map) gives the points as they
    /// enter it: block after block, each with its DCM copies after it.
    #[must_use]
    pub fn without_tone_mapper(mut self) -> Self {
        for block in &mut self.blocks[..self.block_count] {
            block.distance = 1;
            block.row_length = block.points;
        }
        self
    }

    /// Spatial streams.
    pub const fn streams(&self) -> usize {
        self.streams
    }

    /// Data tones, with those that carry the copies of DCM and of EHT's duplicate mode.
    pub const fn tones(&self) -> usize {
        self.tones
    }

    /// The points of one symbol: streams times tones.
    pub const fn points_per_symbol(&self) -> usize {
        self.streams * self.tones
    }

    /// N_CBPS: the bits of one symbol, with any post-FEC padding.
    pub const fn bits_per_symbol(&self) -> usize {
        self.n_cbps
    }

    /// Each stream's constellation.
    pub(crate) fn constellations(&self) -> &[Constellation] {
        &self.constellations[..self.streams]
    }

    /// The blocks, from the lowest frequency up.
    pub(crate) fn blocks(&self) -> &[Block] {
        &self.blocks[..self.block_count]
    }

    /// The axes of a point. BPSK is never mixed with another constellation.
    pub(crate) const fn axes(&self) -> usize {
        self.constellations[0].axes()
    }

    /// Whether every bit is the sign of an axis, as in BPSK and QPSK. No stream has more bits than
    /// the first.
    pub(crate) fn has_only_signs(&self) -> bool {
        self.constellations[0].axis_bits() == 1
    }

    /// The bits that one turn of the stream parser gives to the streams before `stream`.
    pub(crate) fn turn_bits_before(&self, stream: usize) -> usize {
        self.constellations[..stream].iter().map(|constellation| constellation.axis_bits()).sum()
    }

    /// The bits in one turn of the stream parser, which gives each stream one axis.
    pub(crate) fn turn_bits(&self) -> usize {
        self.turn_bits_before(self.streams)
    }

    /// Checks that `actual` points make so many symbols.
    pub(crate) fn check_points(&self, symbols: usize, actual: usize) -> Result<(), SymbolError> {
        let expected = symbols.saturating_mul(self.points_per_symbol());
        if actual == expected {
            return Ok(());
        }
        let Self { streams, tones, .. } = *self;
        Err(SymbolError::PointCount { expected, symbols, streams, tones, actual })
    }

    /// Checks the counts of a whole packet's points and weights. It gives `plan` back, or at an HT
    /// tie its other layout if that is the one with so many points.
    pub(crate) fn fit(
        &self,
        plan: &Plan,
        points: usize,
        weights: Option<usize>,
    ) -> Result<Plan, SymbolError> {
        let symbols = points / self.points_per_symbol();
        let plan = plan.for_coded_bits(symbols.saturating_mul(self.n_cbps));
        self.check_points(plan.n_sym(), points)?;
        match weights {
            Some(actual) if actual != self.points_per_symbol() && actual != points => {
                let Self { streams, tones, .. } = *self;
                Err(SymbolError::PacketWeightCount { symbols, streams, tones, actual })
            }
            _ => Ok(plan),
        }
    }
}

/// The coded bits in one symbol of a packet. Post-FEC padding fills the rest of it.
pub(crate) fn coded_bits_in_symbol(plan: &Plan, symbol: usize) -> usize {
    let mode = plan.mode();
    // STBC pads its last two symbols alike.
    let surely_whole = plan.n_sym().saturating_sub(mode.m_stbc());
    if symbol < surely_whole {
        mode.n_cbps()
    } else {
        (plan.n_avbits() - surely_whole * mode.n_cbps()) / mode.m_stbc()
    }
}

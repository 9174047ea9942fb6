//! Each stage by itself, on one whole symbol: for traces, test vectors and other decoders.

use wifi_ldpc_bits::Bits;
use wifi_ldpc_bits::packed::pack;
use wifi_ldpc_decoder::stream::Engine;

use crate::ppdu::error::check_size;
use crate::symbols::demapper::{Scales, demap};
use crate::symbols::mapper::{Chunk, map_symbol};
use crate::symbols::max_log::MaxLog;
use crate::symbols::rounds::Section;
use crate::symbols::symbol::Symbol;
use crate::symbols::{Layout, Point, Points, SymbolError};

impl Layout {
    /// The stream parser: deals one symbol's `bits` to the streams, and writes those one after
    /// another. Each has an equal part, except with HT's unequal modulations.
    ///
    /// ```
    /// use wifi_ldpc::ppdu::Mode;
    /// use wifi_ldpc::symbols::Layout;
    /// use wifi_ldpc::Bits;
    ///
    /// // Two streams of 16-QAM take two bits each in turn.
    /// let layout = Layout::new(&Mode::ht(11, 20, false)?)?;
    /// let mut parsed = [0; 52];
    /// layout.parse_streams(Bits::from_slice(&[0x33; 52]), Bits::from_slice_mut(&mut parsed))?;
    /// assert!(parsed[..26] == [0xff; 26] && parsed[26..] == [0; 26]);
    /// # Ok::<(), wifi_ldpc::symbols::SymbolError>(())
    /// ```
    ///
    /// # Errors
    /// If either buffer is not [`bits_per_symbol`](Self::bits_per_symbol) long.
    pub fn parse_streams(&self, bits: &Bits, parsed: &mut Bits) -> Result<(), SymbolError> {
        self.check_bits(bits)?;
        self.check_bits(parsed)?;
        for slot in 0..self.slots() {
            self.copy_slot(bits, slot, parsed, slot);
        }
        Ok(())
    }

    /// The stream parser and then the segment parser: as [`parse_streams`](Self::parse_streams),
    /// with each stream's bits block after block, from the lowest 80 MHz up. With one block the
    /// two are the same.
    ///
    /// # Errors
    /// If either buffer is not [`bits_per_symbol`](Self::bits_per_symbol) long.
    pub fn parse_segments(&self, bits: &Bits, parsed: &mut Bits) -> Result<(), SymbolError> {
        self.check_bits(bits)?;
        self.check_bits(parsed)?;
        let tones_per_point = if self.has_dcm { 2 } else { 1 };
        let mut slots_before = 0;
        for section in Section::both(self) {
            section.for_each_run(self, |run| {
                let first_point = run.block.first_tone / tones_per_point + run.point();
                for index in 0..run.count {
                    let point = first_point + index * run.point_step;
                    for axis in 0..self.axes() {
                        let slot = slots_before + run.slot(index, axis);
                        self.copy_slot(bits, slot, parsed, point * self.axes() + axis);
                    }
                }
            });
            slots_before += section.slots(self);
        }
        Ok(())
    }

    /// Every stage from one symbol's `bits`, with their post-FEC padding, to its `points`.
    ///
    /// ```
    /// use wifi_ldpc::ppdu::Mode;
    /// use wifi_ldpc::symbols::Layout;
    /// use wifi_ldpc::Bits;
    ///
    /// let layout = Layout::new(&Mode::ht(0, 20, false)?)?;
    /// let mut points = [[0.0; 2]; 52];
    /// layout.map(&Bits::from_slice(&[0b01; 7])[..52], &mut points)?;
    /// assert_eq!(points[..2], [[1.0, 0.0], [-1.0, 0.0]]);
    ///
    /// let mut llrs = [0.0; 52];
    /// layout.demap(&points, None, &mut llrs)?;
    /// assert_eq!(llrs[..2], [-4.0, 4.0]);
    /// # Ok::<(), wifi_ldpc::symbols::SymbolError>(())
    /// ```
    ///
    /// # Errors
    /// If a buffer has the wrong length.
    pub fn map(&self, bits: &Bits, points: &mut [Point]) -> Result<(), SymbolError> {
        self.check_bits(bits)?;
        self.check_points(1, points.len())?;
        let mut rest = bits;
        let mut read = |count: usize, chunk: &mut Chunk| {
            pack(&rest[..count], chunk);
            rest = &rest[count..];
            Ok(())
        };
        map_symbol(self, &mut read, points)
    }

    /// The inverse of [`map`](Self::map): writes the max-log LLR of each of one symbol's bits.
    /// They are true LLRs if each weight is its point's signal-to-noise ratio.
    ///
    /// # Errors
    /// As [`Receiver::push`](crate::symbols::Receiver::push), which counts this as symbol 0, and if
    /// `llrs` is not [`bits_per_symbol`](Self::bits_per_symbol) long.
    pub fn demap<'a>(
        &self,
        points: impl Into<Points<'a>>,
        weights: Option<&[f32]>,
        llrs: &mut [f32],
    ) -> Result<(), SymbolError> {
        self.demap_points(points.into(), weights, llrs)
    }

    fn demap_points(
        &self,
        points: Points<'_>,
        weights: Option<&[f32]>,
        llrs: &mut [f32],
    ) -> Result<(), SymbolError> {
        check_size("LLRs", self.bits_per_symbol(), llrs.len())?;
        let engine = Engine::best();
        let symbol = Symbol::new(engine, self, 0, points, weights, None)?;
        symbol.check_points(engine)?;
        let scales = Scales { amplitude: points.scale(), snr: 1.0, reach: f32::INFINITY };
        let [first, second] = Section::both(self);
        let (first_llrs, second_llrs) = llrs.split_at_mut(first.bits(self));
        demap(engine, &mut MaxLog, scales, &symbol, &first, first_llrs);
        if second.rounds > 0 {
            demap(engine, &mut MaxLog, scales, &symbol, &second, second_llrs);
        }
        Ok(())
    }

    pub(crate) fn check_bits(&self, bits: &Bits) -> Result<(), SymbolError> {
        Ok(check_size("bits in a symbol", self.bits_per_symbol(), bits.len())?)
    }

    /// The axes of one stream in a symbol, without copies.
    fn slots(&self) -> usize {
        self.bits_per_symbol() / self.turn_bits()
    }

    /// Copies each stream's axis in `slot` of the symbol to axis `position` of its part of `parsed`.
    fn copy_slot(&self, bits: &Bits, slot: usize, parsed: &mut Bits, position: usize) {
        let slots = self.slots();
        let mut from = slot * self.turn_bits();
        let mut stream_start = 0;
        for constellation in self.constellations() {
            let count = constellation.axis_bits();
            let to = stream_start + position * count;
            for bit in 0..count {
                parsed.set(to + bit, bits[from + bit]);
            }
            from += count;
            stream_start += slots * count;
        }
    }
}

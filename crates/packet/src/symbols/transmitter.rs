//! From a PSDU to points, whole or one symbol at a time.

use crate::ppdu::{CodedStream, Plan};
use wifi_ldpc_bits::Bits;
use wifi_ldpc_bits::packed::{BitWriter, pack, unpack};

use crate::ppdu::error::check_size;
use crate::symbols::filler::Filler;
use crate::symbols::layout::coded_bits_in_symbol;
use crate::symbols::mapper::{Chunk, map_symbol};
use crate::symbols::{Layout, Point, SymbolError};

/// Writes all of a packet's points: [`Plan::n_sym`] times [`Layout::points_per_symbol`].
///
/// The PSDU and the seed are as for [`ppdu::transmit`](crate::ppdu::transmit). The
/// [module](crate::symbols) has an example.
///
/// # Errors
/// As [`Transmitter::new`], and if `points` has the wrong length.
pub fn transmit(
    plan: &Plan,
    scrambler_seed: u16,
    psdu: &[u8],
    points: &mut [Point],
) -> Result<(), SymbolError> {
    let mut transmitter = Transmitter::new(plan, scrambler_seed, psdu)?;
    let layout = transmitter.layout();
    layout.check_points(plan.n_sym(), points.len())?;
    for symbol in points.chunks_exact_mut(layout.points_per_symbol()) {
        transmitter.next_symbol(symbol)?;
    }
    Ok(())
}

/// Makes a packet's symbols one at a time, and encodes each codeword as it is reached.
///
/// The post-FEC padding is pseudo-random, since zeros would all fall on one corner point. It is
/// the same in every packet.
///
/// ```
/// use wifi_ldpc::ppdu::{Mode, Plan};
/// use wifi_ldpc::symbols::Transmitter;
///
/// let plan = Plan::new(Mode::ht(0, 20, false)?, 5)?;
/// let mut transmitter = Transmitter::new(&plan, 93, b"hello")?;
/// let mut points = [[0.0; 2]; 52];
/// while transmitter.symbols_left() > 0 {
///     transmitter.next_symbol(&mut points)?;
///     assert!(points.iter().all(|&[i, q]| i.abs() == 1.0 && q == 0.0));
/// }
/// # Ok::<(), wifi_ldpc::symbols::SymbolError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Transmitter<'a> {
    plan: Plan,
    layout: Layout,
    bits: PaddedBits<'a>,
    symbols_sent: usize,
}

impl<'a> Transmitter<'a> {
    /// The transmitter of one packet. The PSDU and the seed are as for
    /// [`ppdu::transmit`](crate::ppdu::transmit).
    ///
    /// # Errors
    /// If the mode is raw, the seed is out of range, or the PSDU does not fit the plan.
    pub fn new(plan: &Plan, scrambler_seed: u16, psdu: &'a [u8]) -> Result<Self, SymbolError> {
        Self::with_service(plan, scrambler_seed, 0, psdu)
    }

    /// As [`new`](Self::new), with a SERVICE field as for
    /// [`ppdu::transmit_with_service`](crate::ppdu::transmit_with_service).
    ///
    /// # Errors
    /// As `new`, and if the field's first bits are not zero.
    pub fn with_service(
        plan: &Plan,
        scrambler_seed: u16,
        service: u16,
        psdu: &'a [u8],
    ) -> Result<Self, SymbolError> {
        Self::on(plan, Source::Psdu(CodedStream::new(plan, scrambler_seed, service, psdu)?))
    }

    /// The transmitter of a packet that is already encoded.
    ///
    /// # Errors
    /// If the mode is raw, or `coded` is not [`Plan::n_avbits`] long.
    pub fn from_coded(plan: &Plan, coded: &'a Bits) -> Result<Self, SymbolError> {
        check_size("coded bits", plan.n_avbits(), coded.len())?;
        Self::on(plan, Source::Coded(coded))
    }

    fn on(plan: &Plan, source: Source<'a>) -> Result<Self, SymbolError> {
        let layout = Layout::new(&plan.mode())?;
        let bits = PaddedBits { source, coded_left_in_symbol: 0, filler: Filler::new() };
        Ok(Self { plan: *plan, layout, bits, symbols_sent: 0 })
    }

    /// The shape of its symbols.
    pub const fn layout(&self) -> Layout {
        self.layout
    }

    /// The symbols that are still to come.
    pub fn symbols_left(&self) -> usize {
        self.plan.n_sym() - self.symbols_sent
    }

    /// Writes the next symbol's [`Layout::points_per_symbol`] points.
    ///
    /// # Errors
    /// If `points` has another length, or no symbol is left. Nothing changes then.
    pub fn next_symbol(&mut self, points: &mut [Point]) -> Result<(), SymbolError> {
        self.layout.check_points(1, points.len())?;
        self.start_symbol()?;
        map_symbol(&self.layout, &mut |count, chunk| self.bits.read(count, chunk), points)
    }

    /// Writes the next symbol's [`Layout::bits_per_symbol`] bits, with their post-FEC padding, in
    /// place of its points. [`Layout`]'s stages go on from there.
    ///
    /// # Errors
    /// If `bits` has another length, or no symbol is left. Nothing changes then.
    pub fn next_symbol_bits(&mut self, bits: &mut Bits) -> Result<(), SymbolError> {
        const STEP: usize = 1024;
        self.layout.check_bits(bits)?;
        self.start_symbol()?;
        let mut chunk: Chunk = [0; _];
        for start in (0..bits.len()).step_by(STEP) {
            let count = STEP.min(bits.len() - start);
            self.bits.read(count, &mut chunk)?;
            unpack(&chunk, &mut bits[start..start + count]);
        }
        Ok(())
    }

    fn start_symbol(&mut self) -> Result<(), SymbolError> {
        if self.symbols_left() == 0 {
            let expected = self.plan.n_sym();
            return Err(SymbolError::SymbolCount { expected, actual: expected + 1 });
        }
        self.bits.coded_left_in_symbol = coded_bits_in_symbol(&self.plan, self.symbols_sent);
        self.symbols_sent += 1;
        Ok(())
    }
}

/// Where the coded bits come from.
#[derive(Clone, Debug)]
#[allow(clippy::large_enum_variant, reason = "there is no heap to put the large one on")]
enum Source<'a> {
    Psdu(CodedStream<'a>),
    Coded(&'a Bits),
}

/// Each symbol's coded bits, and then its filler.
#[derive(Clone, Debug)]
struct PaddedBits<'a> {
    source: Source<'a>,
    coded_left_in_symbol: usize,
    filler: Filler,
}

impl PaddedBits<'_> {
    /// Puts the symbol's next `count` bits at the start of `chunk`.
    fn read(&mut self, count: usize, chunk: &mut Chunk) -> Result<(), SymbolError> {
        let coded = count.min(self.coded_left_in_symbol);
        self.coded_left_in_symbol -= coded;
        match &mut self.source {
            Source::Psdu(stream) => {
                let mut writer = BitWriter::new(chunk, 0);
                stream.read(coded, &mut writer)?;
                writer.finish();
            }
            Source::Coded(rest) => {
                pack(&rest[..coded], chunk);
                *rest = &rest[coded..];
            }
        }
        let mut writer = BitWriter::new(chunk, coded);
        self.filler.write(count - coded, &mut writer);
        writer.finish();
        Ok(())
    }
}

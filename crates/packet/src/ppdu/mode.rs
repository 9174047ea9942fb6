//! From an MCS and a width to the bits in a symbol.

use wifi_ldpc_tables::Rate::{self, R1_2, R2_3, R3_4, R5_6};

use crate::ppdu::error::PpduError;
use crate::ppdu::format::Format;
use crate::ppdu::unequal::Unequal;
use crate::ppdu::width::{HT_DUPLICATE, Tones, Width};

/// Bits per tone and the rate of MCS 0 to 15.
const EQUAL_MODULATION: [(u8, Rate); 16] = [
    (1, R1_2),
    (2, R1_2),
    (2, R3_4),
    (4, R1_2),
    (4, R3_4),
    (6, R2_3),
    (6, R3_4),
    (6, R5_6),
    (8, R3_4),
    (8, R5_6),
    (10, R3_4),
    (10, R5_6),
    (12, R3_4),
    (12, R5_6),
    (1, R1_2),
    (1, R1_2),
];

/// The MCS, width and streams that VHT leaves out although their N_DBPS is whole.
const VHT_EXCLUDED: [(u8, u16, u8); 4] = [(6, 80, 3), (6, 80, 7), (9, 80, 6), (9, 160, 3)];

/// Above EHT's 376,320 by a wide margin, and low enough that no count overflows.
const MAX_RAW_N_CBPS: usize = 1 << 20;

/// A mode as the standard names it. [`Mode::new`] checks that it exists.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ModeParams {
    /// The packet format.
    pub format: Format,
    /// The modulation and coding scheme.
    pub mcs: u8,
    /// The channel or the resource unit.
    pub width: Width,
    /// Spatial streams. An HT MCS has its own, so leave this at 1.
    pub streams: u8,
    /// Space-time block coding, which takes symbols in pairs.
    pub stbc: bool,
    /// HE's dual carrier modulation. EHT has MCS 14 and 15 for it.
    pub dcm: bool,
}

impl ModeParams {
    /// One stream, with neither STBC nor DCM.
    pub const fn new(format: Format, mcs: u8, width: Width) -> Self {
        Self { format, mcs, width, streams: 1, stbc: false, dcm: false }
    }

    /// Sets [`streams`](Self::streams).
    #[must_use]
    pub const fn with_streams(self, streams: u8) -> Self {
        Self { streams, ..self }
    }

    /// Sets [`stbc`](Self::stbc).
    #[must_use]
    pub const fn with_stbc(self, stbc: bool) -> Self {
        Self { stbc, ..self }
    }

    /// Sets [`dcm`](Self::dcm).
    #[must_use]
    pub const fn with_dcm(self, dcm: bool) -> Self {
        Self { dcm, ..self }
    }

    fn require(&self, holds: bool, expected: &'static str) -> Result<(), PpduError> {
        if holds { Ok(()) } else { Err(self.format.no_mode(expected)) }
    }
}

/// A mode that exists.
///
/// Two modes are equal when they give the same coded bits on the same tones, even if they modulate
/// them differently: HT MCS 3, one stream of 16-QAM, equals MCS 9, two streams of QPSK.
///
/// ```
/// use wifi_ldpc::ppdu::{Mode, Width};
///
/// let two_streams = Mode::he(7, 80)?.with_streams(2)?;
/// assert_eq!(two_streams.n_cbps(), 2 * 980 * 6);
///
/// let one_user = Mode::eht(4, Width::Ru(106))?;
/// assert_eq!(one_user.plan(100)?.n_sym(), 3);
/// # Ok::<(), wifi_ldpc::ppdu::PpduError>(())
/// ```
#[derive(Clone, Copy, Debug, Eq)]
pub struct Mode {
    format: Format,
    rate: Rate,
    stbc: bool,
    n_cbps: u32,
    /// Coded bits in a quarter of an HE or EHT symbol.
    pub(crate) n_cbps_short: usize,
    pub(crate) tones: Option<Tones>,
    pub(crate) dcm: bool,
    mcs: u8,
    streams: u8,
    /// As it was asked for. A raw mode has none.
    width: Option<Width>,
    /// The full 80 MHz blocks that lie above a multi-RU's partial one.
    pub(crate) blocks_above_partial: u8,
}

impl PartialEq for Mode {
    fn eq(&self, other: &Self) -> bool {
        self.format == other.format
            && self.rate == other.rate
            && self.stbc == other.stbc
            && self.n_cbps == other.n_cbps
            && self.n_cbps_short == other.n_cbps_short
            && self.tones == other.tones
            && self.dcm == other.dcm
            && self.is_duplicated() == other.is_duplicated()
            && self.blocks_above_partial == other.blocks_above_partial
    }
}

impl Mode {
    /// The mode with these parameters.
    pub fn new(params: ModeParams) -> Result<Self, PpduError> {
        params.require((1..=8).contains(&params.streams), "there are 1 to 8 spatial streams")?;
        params
            .require(!params.dcm || params.format == Format::He, "DCM is an option of HE alone")?;
        match params.format {
            Format::Ht => Self::high_throughput(params),
            Format::Vht => Self::very_high_throughput(params),
            Format::He => Self::high_efficiency(params),
            Format::Eht => Self::extremely_high_throughput(params),
        }
    }

    /// An 802.11n mode: MCS 0 to 76 in 20 or 40 MHz.
    pub fn ht(mcs: u8, bandwidth_mhz: u16, stbc: bool) -> Result<Self, PpduError> {
        Self::new(ModeParams::new(Format::Ht, mcs, Width::Mhz(bandwidth_mhz)).with_stbc(stbc))
    }

    /// An 802.11ac mode with one stream: MCS 0 to 9 in 20 to 160 MHz.
    ///
    /// # Errors
    /// If there is no such mode. MCS 9 in 20 MHz needs 3 or 6 streams, so give it to
    /// [`new`](Self::new), which also takes STBC.
    pub fn vht(mcs: u8, bandwidth_mhz: u16) -> Result<Self, PpduError> {
        Self::new(ModeParams::new(Format::Vht, mcs, Width::Mhz(bandwidth_mhz)))
    }

    /// An 802.11ax mode with one stream: MCS 0 to 11 in 20 to 160 MHz, or in a [`Width::Ru`].
    /// [`new`](Self::new) takes STBC and DCM.
    ///
    /// # Errors
    /// If there is no such mode.
    pub fn he(mcs: u8, width: impl Into<Width>) -> Result<Self, PpduError> {
        Self::new(ModeParams::new(Format::He, mcs, width.into()))
    }

    /// An 802.11be mode with one stream: MCS 0 to 15 in 20 to 320 MHz, or in a [`Width::Ru`].
    ///
    /// # Errors
    /// If there is no such mode.
    pub fn eht(mcs: u8, width: impl Into<Width>) -> Result<Self, PpduError> {
        Self::new(ModeParams::new(Format::Eht, mcs, width.into()))
    }

    /// The same mode with this many spatial streams.
    ///
    /// # Errors
    /// If there is no such mode. An HT MCS has its own number of streams, and a raw mode has none.
    pub fn with_streams(self, streams: u8) -> Result<Self, PpduError> {
        let params = self.params().ok_or(self.format.no_mode("a raw N_CBPS has no streams"))?;
        let params = params.with_streams(streams);
        let mode = Self::new(params)?;
        params.require(mode.streams == streams, "the MCS sets the number of streams")?;
        Ok(Self { blocks_above_partial: self.blocks_above_partial, ..mode })
    }

    /// The MCS, the width and the rest, unless the mode is [raw](Self::raw).
    pub fn params(&self) -> Option<ModeParams> {
        let Self { format, mcs, streams, stbc, .. } = *self;
        // EHT's DCM comes with its MCS, and is no option.
        let dcm = self.dcm && format == Format::He;
        Some(ModeParams { format, mcs, width: self.width?, streams, stbc, dcm })
    }

    /// An HT or VHT mode from its coded bits per symbol, whether or not an MCS has them.
    pub fn raw(format: Format, n_cbps: usize, rate: Rate, stbc: bool) -> Result<Self, PpduError> {
        if format.pads_in_quarters() {
            return Err(format.no_mode("its padding needs an MCS and a width, not a raw N_CBPS"));
        }
        if !(1..=MAX_RAW_N_CBPS).contains(&n_cbps) || !n_cbps.is_multiple_of(rate.denominator()) {
            return Err(
                format.no_mode("N_CBPS is 1 to 1048576, and N_CBPS times the rate is whole")
            );
        }
        Ok(Self {
            format,
            rate,
            stbc,
            n_cbps: n_cbps as u32,
            n_cbps_short: 0,
            tones: None,
            dcm: false,
            mcs: 0,
            streams: 0,
            width: None,
            blocks_above_partial: 0,
        })
    }

    /// For a multi-RU such as 2x996+484: says which 80 MHz block, counted from 0 at the lowest
    /// frequency, is the partly filled one. By default it is the last. It changes where the coded
    /// bits go, and not what they are.
    ///
    /// ```
    /// use wifi_ldpc::ppdu::{Format, Mode, ModeParams};
    ///
    /// let mode = Mode::new(ModeParams::new(Format::Eht, 7, "2x996+484".parse()?))?;
    /// assert!(mode.with_partial_block_at(0).is_ok());
    /// assert!(mode.with_partial_block_at(3).is_err());
    /// # Ok::<(), wifi_ldpc::ppdu::PpduError>(())
    /// ```
    ///
    /// # Errors
    /// If the allocation has no partial block, or no block of that number.
    pub fn with_partial_block_at(mut self, block: usize) -> Result<Self, PpduError> {
        let blocks = self.tones.map_or(&[][..], |tones| tones.blocks);
        if blocks.first() == blocks.last() {
            return Err(self.format.no_mode(
                "only 996+484, 996+484+242, 2x996+484 and 3x996+484 have a partial block",
            ));
        }
        if block >= blocks.len() {
            return Err(self
                .format
                .no_mode("the partial block is one of the RU's 80 MHz blocks, counted from 0"));
        }
        self.blocks_above_partial = (blocks.len() - 1 - block) as u8;
        Ok(self)
    }

    fn high_throughput(params: ModeParams) -> Result<Self, PpduError> {
        let mut tones = params.width.tones(Format::Ht)?;
        let (streams, bits_of_all_streams, rate) = match params.mcs {
            mcs @ 0..32 => {
                let streams = mcs / 8 + 1;
                let (bits, rate) = EQUAL_MODULATION[usize::from(mcs % 8)];
                (streams, bits * streams, rate)
            }
            32 => {
                params.require(params.width == Width::Mhz(40), "MCS 32 is for 40 MHz only")?;
                params.require(!params.stbc, "MCS 32 has no STBC")?;
                tones = HT_DUPLICATE;
                (1, 1, R1_2)
            }
            mcs => {
                let unequal = Unequal::of(mcs).ok_or(Format::Ht.no_mode("the MCS is 0 to 76"))?;
                (unequal.streams, unequal.bits_of_all_streams(), unequal.rate)
            }
        };
        params.require(
            [1, streams].contains(&params.streams),
            "the MCS sets the number of streams",
        )?;
        params.require(!params.stbc || streams < 4, "STBC needs at most 3 spatial streams")?;
        Ok(Self::assemble(params.with_streams(streams), tones, bits_of_all_streams, rate))
    }

    fn very_high_throughput(params: ModeParams) -> Result<Self, PpduError> {
        params.require(params.mcs <= 9, "the MCS is 0 to 9")?;
        params
            .require(!params.stbc || params.streams <= 4, "STBC needs at most 4 spatial streams")?;
        let mode = Self::equal_modulation(params)?;
        let excluded = VHT_EXCLUDED.map(|(mcs, mhz, streams)| (mcs, Width::Mhz(mhz), streams));
        params.require(
            mode.n_cbps().is_multiple_of(mode.rate.denominator())
                && !excluded.contains(&(params.mcs, params.width, params.streams)),
            "the standard leaves out this MCS with this width and number of streams",
        )?;
        Ok(mode)
    }

    fn high_efficiency(params: ModeParams) -> Result<Self, PpduError> {
        params.require(params.mcs <= 11, "the MCS is 0 to 11")?;
        params.require(
            !params.stbc || params.streams == 1 && !params.dcm,
            "STBC needs one stream and no DCM",
        )?;
        params.require(
            !params.dcm || matches!(params.mcs, 0 | 1 | 3 | 4) && params.streams <= 2,
            "DCM needs MCS 0, 1, 3 or 4 and at most 2 streams",
        )?;
        Self::equal_modulation(params)
    }

    fn extremely_high_throughput(mut params: ModeParams) -> Result<Self, PpduError> {
        params.require(params.mcs <= 15, "the MCS is 0 to 15")?;
        params.require(!params.stbc, "it has no STBC")?;
        let width = Some(params.width);
        if params.mcs == 14 {
            // One half of the channel is coded, and the other is its copy.
            params.width = Width::Ru(match params.width.resource_unit() {
                996 => 484,
                1992 => 996,
                3984 => 1992,
                _ => return Err(Format::Eht.no_mode("MCS 14 needs 80, 160 or 320 MHz")),
            });
        }
        if params.mcs >= 14 {
            params.require(params.streams == 1, "MCS 14 and 15 need one stream")?;
            params.dcm = true;
        }
        Ok(Self { width, ..Self::equal_modulation(params)? })
    }

    fn equal_modulation(params: ModeParams) -> Result<Self, PpduError> {
        let tones = params.width.tones(params.format)?;
        let (bits, rate) = EQUAL_MODULATION[usize::from(params.mcs)];
        Ok(Self::assemble(params, tones, bits * params.streams, rate))
    }

    fn assemble(params: ModeParams, tones: Tones, bits_of_all_streams: u8, rate: Rate) -> Self {
        let ModeParams { format, mcs, stbc, dcm, streams, .. } = params;
        let bits = usize::from(bits_of_all_streams);
        Self {
            format,
            rate,
            stbc,
            n_cbps: ((tones.count() >> u8::from(dcm)) * bits) as u32,
            n_cbps_short: usize::from(tones.short[usize::from(dcm)]) * bits,
            tones: Some(tones),
            dcm,
            mcs,
            streams,
            width: Some(params.width),
            blocks_above_partial: 0,
        }
    }

    /// The bits in a constellation point of each spatial stream in turn. A [raw](Self::raw) mode
    /// has none.
    ///
    /// ```
    /// let mode = wifi_ldpc::ppdu::Mode::ht(42, 20, false)?;
    /// assert!(mode.bits_per_point().eq([6, 4, 2]));
    /// # Ok::<(), wifi_ldpc::ppdu::PpduError>(())
    /// ```
    pub fn bits_per_point(&self) -> impl ExactSizeIterator<Item = usize> + use<> {
        let is_ht = self.format == Format::Ht;
        let unequal = if is_ht { Unequal::of(self.mcs) } else { None };
        let row = if is_ht { self.mcs % 8 } else { self.mcs };
        let (equal_bits, _) = EQUAL_MODULATION[usize::from(row)];
        (0..self.streams).map(move |stream| match unequal {
            Some(unequal) => usize::from(unequal.bits_of(stream)),
            None => usize::from(equal_bits),
        })
    }

    /// Whether each point is sent on two tones: HE's DCM, and EHT's MCS 14 and 15.
    pub const fn has_dcm(&self) -> bool {
        self.dcm
    }

    /// Whether it is EHT's MCS 14, in which the upper half of the channel repeats the lower.
    pub const fn is_duplicated(&self) -> bool {
        matches!(self.format, Format::Eht) && self.mcs == 14
    }

    /// Why the standard may not have this mode, although it is accepted here.
    pub fn caveat(&self) -> Option<&'static str> {
        let is_doubtful_unit = matches!(self.width, Some(Width::Ru(2476 | 3472)));
        let is_doubtful = self.format == Format::Eht && self.mcs == 15 && is_doubtful_unit;
        is_doubtful.then_some("EHT MCS 15 probably does not exist on 2x996+484 and 3x996+484")
    }

    /// The packet format.
    pub const fn format(&self) -> Format {
        self.format
    }

    /// The code rate.
    pub const fn rate(&self) -> Rate {
        self.rate
    }

    /// Coded bits in a symbol.
    pub const fn n_cbps(&self) -> usize {
        self.n_cbps as usize
    }

    /// Data bits in a symbol.
    pub const fn n_dbps(&self) -> usize {
        self.data_bits(self.n_cbps())
    }

    /// 2 with STBC, which takes symbols in pairs, and otherwise 1.
    pub const fn m_stbc(&self) -> usize {
        1 + self.stbc as usize
    }

    pub(crate) const fn data_bits(&self, coded_bits: usize) -> usize {
        coded_bits * self.rate.numerator() / self.rate.denominator()
    }
}

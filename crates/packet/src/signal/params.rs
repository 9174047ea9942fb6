//! What a preamble says besides the mode and the length.

use crate::ppdu::{Format, Mode, ModeParams};
use crate::signal::error::{SignalError, require};

/// What a preamble says besides the mode and the length. Start from the default and set fields.
///
/// Where 0 stands for a default, [`Preamble::params`](crate::signal::Preamble::params) has the value
/// that was taken. A field that changes the packet's timing is refused by a format that lacks it,
/// and any other is left out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PreambleParams {
    /// 400 or 800 in HT and VHT, and 800, 1600 or 3200 in HE and EHT. The default is 800.
    pub guard_interval_ns: u16,
    /// HE and EHT: 1, 2 or 4 for a 1x, 2x or 4x LTF. 0 takes 4x with 3200 ns, and otherwise 2x.
    pub ltf_size: u8,
    /// The format's own LTF symbols. 0 takes as many as the streams need. Only EHT may have more.
    pub ltf_symbols: u8,
    /// HE and EHT: the packet extension, 0 to 16 in steps of 4, or in EHT 20.
    pub packet_extension_us: u8,
    /// HE: 10 or 20 data symbols between midambles, or 0 for none.
    pub midamble_period: u8,
    /// HE: the extended-range format, on 242 tones or the upper 106.
    pub extended_range: bool,
    /// 0 takes the spatial streams, and with STBC twice as many, but at most 4 in HT. Only HT has a
    /// choice: two streams with STBC can also make three.
    pub space_time_streams: u8,
    /// HT: the extension spatial streams, 0 to 3, which have LTFs and no data.
    pub extension_streams: u8,
    /// EHT: in a punctured channel, the index of the multi-RU that is left, from 1. Otherwise 0.
    pub ru_index: u8,
    /// EHT: the MCS of EHT-SIG, which is 0, 1, 3 or 15.
    pub eht_sig_mcs: u8,
    /// EHT: the symbols of EHT-SIG, up to 32. 0 takes as many as its MCS needs.
    pub eht_sig_symbols: u8,
    /// EHT: a 320 MHz channel is one of the second set, 320-2.
    pub is_320_2: bool,
    /// HT: the PSDU is an A-MPDU. In the later formats it always is.
    pub aggregated: bool,
    /// The packet is steered to its receiver. HT says so by advising against smoothing.
    pub beamformed: bool,
    /// Beyond HT: the packet is for an access point. VHT says so by a group ID of 0.
    pub uplink: bool,
    /// VHT's partial AID, up to 511, or EHT's STA-ID, up to 2047.
    pub station_id: u16,
    /// HE and EHT: 0 to 63.
    pub bss_color: u8,
    /// HE and EHT: the subfield's value, 0 to 15.
    pub spatial_reuse: u8,
    /// HE and EHT: the subfield's value, 0 to 127. The default, 127, states no duration.
    pub txop: u8,
}

impl Default for PreambleParams {
    fn default() -> Self {
        Self {
            guard_interval_ns: 800,
            ltf_size: 0,
            ltf_symbols: 0,
            packet_extension_us: 0,
            midamble_period: 0,
            extended_range: false,
            space_time_streams: 0,
            extension_streams: 0,
            ru_index: 0,
            eht_sig_mcs: 0,
            eht_sig_symbols: 0,
            is_320_2: false,
            aggregated: false,
            beamformed: false,
            uplink: false,
            station_id: 0,
            bss_color: 0,
            spatial_reuse: 0,
            txop: 127,
        }
    }
}

/// The LTF symbols that train 0 to 8 streams.
const LTF_SYMBOLS: [u8; 9] = [0, 1, 2, 4, 4, 6, 6, 8, 8];

/// The MCS and the width of a mode, without which it cannot be signalled.
pub(crate) fn signalled_mode(mode: &Mode) -> Result<ModeParams, SignalError> {
    mode.params().ok_or(SignalError::Params { expected: "a raw N_CBPS has no MCS to signal" })
}

fn or_default(value: u8, default: u8) -> u8 {
    if value == 0 { default } else { value }
}

impl PreambleParams {
    /// Fills in the defaults, and checks the rules that do not depend on a field's layout. `mode`
    /// is one that exists.
    pub(crate) fn resolve(mut self, mode: &ModeParams) -> Result<Self, SignalError> {
        self.resolve_streams(mode)?;
        self.resolve_ltf_size(mode.format)?;
        self.resolve_eht_sig(mode.format)?;
        self.check_options(mode.format)?;
        self.aggregated |= mode.format != Format::Ht;
        Ok(self)
    }

    fn resolve_streams(&mut self, mode: &ModeParams) -> Result<(), SignalError> {
        let is_ht = mode.format == Format::Ht;
        let limit = if is_ht { 4 } else { 8 };
        let most = if mode.stbc { limit.min(2 * mode.streams) } else { mode.streams };
        let fewest = if is_ht && mode.stbc { mode.streams + 1 } else { most };
        self.space_time_streams = or_default(self.space_time_streams, most);
        require(
            (fewest..=most).contains(&self.space_time_streams),
            "STBC doubles the streams, or in HT adds 1 or 2 to at most as many, up to 4 in all",
        )?;
        let spare = if is_ht { limit - self.space_time_streams } else { 0 };
        require(
            self.extension_streams <= spare,
            "only HT has extension streams, and it has at most 4 streams in all",
        )?;

        let needed = LTF_SYMBOLS[usize::from(self.space_time_streams)]
            + LTF_SYMBOLS[usize::from(self.extension_streams)];
        self.ltf_symbols = or_default(self.ltf_symbols, needed);
        require(
            self.ltf_symbols == needed || mode.format == Format::Eht && self.ltf_symbols > needed,
            "there are as many LTF symbols as the streams need, or in EHT more",
        )
    }

    fn resolve_ltf_size(&mut self, format: Format) -> Result<(), SignalError> {
        if format.pads_in_quarters() {
            let usual = if self.guard_interval_ns == 3200 { 4 } else { 2 };
            self.ltf_size = or_default(self.ltf_size, usual);
            return Ok(());
        }
        require(self.ltf_size == 0, "only HE and EHT have LTFs of several sizes")?;
        require(
            matches!(self.guard_interval_ns, 400 | 800),
            "the guard interval of HT and VHT is 0.4 or 0.8 µs",
        )
    }

    fn resolve_eht_sig(&mut self, format: Format) -> Result<(), SignalError> {
        if format != Format::Eht {
            return require(
                (self.eht_sig_mcs, self.eht_sig_symbols, self.ru_index) == (0, 0, 0),
                "only EHT has EHT-SIG and punctured single-user packets",
            );
        }
        // A single user's EHT-SIG has 52 bits.
        let needed = match self.eht_sig_mcs {
            0 => 2,
            15 => 4,
            _ => 1,
        };
        self.eht_sig_symbols = or_default(self.eht_sig_symbols, needed);
        require(
            (needed..=32).contains(&self.eht_sig_symbols),
            "EHT-SIG has at most 32 symbols, and at least 2 at MCS 0 and 4 at MCS 15",
        )
    }

    fn check_options(&self, format: Format) -> Result<(), SignalError> {
        let (longest_extension, highest_id) = match format {
            Format::Ht => (0, u16::MAX),
            Format::Vht => (0, 511),
            Format::He => (16, u16::MAX),
            Format::Eht => (20, 2047),
        };
        require(
            self.packet_extension_us.is_multiple_of(4)
                && self.packet_extension_us <= longest_extension,
            "the packet extension is a multiple of 4 µs, up to 16 in HE and 20 in EHT",
        )?;
        require(
            format == Format::He || self.midamble_period == 0 && !self.extended_range,
            "only HE has midambles and extended range",
        )?;
        require(self.station_id <= highest_id, "the partial AID has 9 bits, and the STA-ID 11")?;
        require(
            self.bss_color < 64 && self.spatial_reuse < 16 && self.txop < 128,
            "the BSS color has 6 bits, spatial reuse 4, and TXOP 7",
        )
    }
}

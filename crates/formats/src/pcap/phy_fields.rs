//! The radiotap fields that describe a packet of each format.

use wifi_ldpc::ppdu::{ModeParams, Plan, Width};
use wifi_ldpc::signal::{Preamble, PreambleParams};

/// The resource units, in the order in which the HE and EHT fields number them.
const RESOURCE_UNITS: [u16; 16] =
    [26, 52, 106, 242, 484, 996, 1992, 3984, 78, 132, 726, 1480, 1722, 2476, 2988, 3472];

/// The channels, and the resource unit that fills each.
const CHANNELS: [(u16, u16); 5] = [(20, 242), (40, 484), (80, 996), (160, 1992), (320, 3984)];

/// `value` in the bits of `mask`, which is how radiotap's definitions give each subfield.
pub(super) fn at(mask: u32, value: impl Into<u32>) -> u32 {
    value.into() << mask.trailing_zeros() & mask
}

fn position<T: PartialEq>(table: &[T], entry: T) -> u32 {
    table.iter().position(|candidate| *candidate == entry).unwrap_or(0) as u32
}

/// How the HE and EHT fields number the guard interval, the LTF's size and the LTF symbols.
fn training(params: &PreambleParams) -> [u32; 3] {
    [
        position(&[800, 1600, 3200], params.guard_interval_ns),
        position(&[0, 1, 2, 4], params.ltf_size),
        position(&[1, 2, 4, 6, 8], params.ltf_symbols),
    ]
}

/// What is known of a packet. Each field marks the subfields that need a preamble as unknown if
/// there is none.
pub(super) struct Known<'a> {
    pub(super) plan: &'a Plan,
    pub(super) mode: ModeParams,
    pub(super) preamble: Option<&'a Preamble>,
}

impl Known<'_> {
    /// The tones that the packet's data fills.
    fn resource_unit(&self) -> u16 {
        match self.mode.width {
            Width::Ru(tones) => tones,
            _ => self.channel().map_or(0, |channel| CHANNELS[channel as usize].1),
        }
    }

    /// The number of the channel's width, from 0 for 20 MHz, unless the mode names a resource unit.
    fn channel(&self) -> Option<u32> {
        let is_named = |channel: &(u16, u16)| Width::Mhz(channel.0) == self.mode.width;
        CHANNELS.iter().position(is_named).map(|index| index as u32)
    }

    /// A bit of the signal fields that the preamble does not tell otherwise.
    fn signal_bit(&self, position: usize) -> bool {
        self.preamble.is_some_and(|preamble| preamble.bits()[position])
    }

    /// Known, flags and the MCS.
    pub(super) fn ht(&self) -> [u8; 3] {
        const BANDWIDTH_MCS_AND_CODING_KNOWN: u32 = 0x01 | 0x02 | 0x10;
        const STBC_KNOWN: u32 = 0x20;
        const GI_AND_EXTENSION_STREAMS_KNOWN: u32 = 0x04 | 0x40;
        const LDPC: u32 = 0x10;
        let mut known = BANDWIDTH_MCS_AND_CODING_KNOWN;
        let mut flags = LDPC | at(0x03, self.channel().unwrap_or(0));
        if let Some(params) = self.preamble.map(Preamble::params) {
            known |= STBC_KNOWN | GI_AND_EXTENSION_STREAMS_KNOWN;
            known |= at(0x80, params.extension_streams >> 1);
            flags |= at(0x04, params.guard_interval_ns == 400)
                | at(0x60, params.space_time_streams - self.mode.streams)
                | at(0x80, params.extension_streams);
        } else if !self.mode.stbc || self.mode.streams != 2 {
            // STBC adds one stream, except that it may add one or two to two.
            known |= STBC_KNOWN;
            flags |= at(0x60, self.mode.stbc);
        }
        [known as u8, flags as u8, self.mode.mcs]
    }

    /// Known; flags and bandwidth; four users' MCS and streams; coding and group ID; partial AID.
    pub(super) fn vht(&self) -> [u32; 6] {
        const STBC_EXTRA_AND_BANDWIDTH_KNOWN: u32 = 0x01 | 0x10 | 0x40;
        const GI_BEAMFORMING_AND_IDS_KNOWN: u32 = 0x04 | 0x08 | 0x20 | 0x80 | 0x100;
        const DISAMBIGUATION_BIT: usize = 25;
        const LDPC: u32 = 0x01;
        let bandwidth: u8 = [0, 1, 4, 11][self.channel().unwrap_or(0) as usize % 4];
        let mut known = STBC_EXTRA_AND_BANDWIDTH_KNOWN;
        let mut flags = at(0x01, self.mode.stbc) | at(0x10, self.plan.extra());
        let (mut group_id, mut partial_aid) = (0_u8, 0);
        if let Some(params) = self.preamble.map(Preamble::params) {
            known |= GI_BEAMFORMING_AND_IDS_KNOWN;
            flags |= at(0x04, params.guard_interval_ns == 400)
                | at(0x08, self.signal_bit(DISAMBIGUATION_BIT))
                | at(0x20, params.beamformed);
            group_id = if params.uplink { 0 } else { 63 };
            partial_aid = params.station_id.into();
        }
        let user = at(0x0f, self.mode.streams) | at(0xf0, self.mode.mcs);
        [known, flags | at(0x1f00, bandwidth), user, 0, LDPC | at(0xff00, group_id), partial_aid]
    }

    /// data1 to data6.
    pub(super) fn he(&self) -> [u32; 6] {
        const MODE_KNOWN: u32 = 0x0020 | 0x0040 | 0x0080 | 0x0100 | 0x0200 | 0x4000;
        const PADDING_FACTOR_KNOWN: u32 = 0x0008;
        const SIG_A_KNOWN: [u32; 2] = [0x0004 | 0x0008 | 0x0010 | 0x0400 | 0x8000, 0x0076];
        const BEAM_CHANGE_BIT: usize = 1;
        const DISAMBIGUITY_BIT: usize = 39;
        const LDPC: u32 = 0x2000;
        const FIRST_RESOURCE_UNIT: u32 = 4;
        const MULTI_USER: u32 = 2;

        let mode = &self.mode;
        let unit = FIRST_RESOURCE_UNIT + position(&RESOURCE_UNITS, self.resource_unit());
        let mut data = [
            MODE_KNOWN,
            PADDING_FACTOR_KNOWN,
            LDPC | at(0x0f00, mode.mcs)
                | at(0x1000, mode.dcm)
                | at(0x4000, self.plan.extra())
                | at(0x8000, mode.stbc),
            0,
            at(0x000f, self.channel().unwrap_or(unit)) | at(0x3000, self.plan.padding_factor() % 4),
            at(0x000f, mode.streams << u8::from(mode.stbc)),
        ];
        let Some(params) = self.preamble.map(Preamble::params) else {
            // The format cannot be marked as unknown, and resource units are mostly multi-user.
            data[0] |= self.channel().map_or(MULTI_USER, |_| 0);
            return data;
        };
        let [guard_interval, ltf_size, ltf_symbols] = training(params);
        let has_midambles = params.midamble_period != 0;
        data[0] |= SIG_A_KNOWN[0] | at(0x0003, params.extended_range);
        data[1] |= SIG_A_KNOWN[1] | at(0x0080, has_midambles);
        data[2] |= at(0x003f, params.bss_color)
            | at(0x0040, self.signal_bit(BEAM_CHANGE_BIT))
            | at(0x0080, params.uplink);
        data[3] |= at(0x000f, params.spatial_reuse);
        data[4] |= at(0x0030, guard_interval)
            | at(0x00c0, ltf_size)
            | at(0x0700, ltf_symbols)
            | at(0x4000, params.beamformed)
            | at(0x8000, self.signal_bit(DISAMBIGUITY_BIT));
        data[5] |= at(0x0010, has_midambles)
            | at(0x7f00, params.txop)
            | at(0x8000, params.midamble_period == 20);
        data
    }

    /// Common, value and mask. U-SIG's bits run from bit 12 of the first through the second.
    pub(super) fn u_sig(&self) -> [u32; 3] {
        const VERSION_KNOWN: u32 = 0x01;
        const BANDWIDTH_KNOWN: u32 = 0x02;
        const ALL_KNOWN_AND_VALID: u64 = 0x1f | 0x40 | 0x80;
        if self.preamble.is_none() {
            let bandwidth = self.channel().map(|channel| BANDWIDTH_KNOWN | at(0x3_8000, channel));
            return [VERSION_KNOWN | bandwidth.unwrap_or(0), 0, 0];
        }
        let bits: u64 = (0..52).map(|bit| u64::from(self.signal_bit(bit)) << bit).sum();
        let words = bits << 12 | ALL_KNOWN_AND_VALID;
        [words as u32, (words >> 32) as u32, u32::MAX]
    }

    /// Known, nine words of data, and one user.
    pub(super) fn eht(&self) -> [u32; 11] {
        const EXTRA_PADDING_AND_UNIT_KNOWN: u32 = 0x20 | 0x40 | 0x40_0000;
        const EHT_SIG_KNOWN: u32 = 0x02 | 0x04 | 0x10 | 0x80;
        const USERS_MODE_KNOWN_AND_CAPTURED: u32 = 0x02 | 0x04 | 0x10 | 0x80;
        const USERS_ID_AND_BEAMFORMING_KNOWN: u32 = 0x01 | 0x20;
        const DISAMBIGUITY_BIT: usize = 52 + 12;
        const LDPC: u32 = 0x8_0000;

        let mut known = EXTRA_PADDING_AND_UNIT_KNOWN;
        let mut common =
            at(0x4000, self.plan.extra()) | at(0x1_8000, self.plan.padding_factor() % 4);
        let mut unit = at(0x1f, position(&RESOURCE_UNITS, self.resource_unit()));
        let mut user = USERS_MODE_KNOWN_AND_CAPTURED
            | LDPC
            | at(0xf0_0000, self.mode.mcs)
            | at(0xf00_0000, self.mode.streams - 1);
        if let Some(params) = self.preamble.map(Preamble::params) {
            let [guard_interval, ltf_size, ltf_symbols] = training(params);
            known |= EHT_SIG_KNOWN | at(0x80_0000, params.ru_index != 0);
            common |= at(0x78, params.spatial_reuse)
                | at(0x180, guard_interval)
                | at(0x600, ltf_size)
                | at(0x3800, ltf_symbols)
                | at(0x2_0000, self.signal_bit(DISAMBIGUITY_BIT));
            unit |= at(0x1fe0, params.ru_index);
            user |= USERS_ID_AND_BEAMFORMING_KNOWN
                | at(0x7_ff00, params.station_id)
                | at(0x2000_0000, params.beamformed);
        }
        [known, common, unit, 0, 0, 0, 0, 0, 0, 0, user]
    }
}

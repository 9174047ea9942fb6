//! The signal fields of a preamble.

use codec::Bits;
use codec::ppdu::{Format, Width};
use codec::signal::{self, PreambleParams};

use crate::packet::{Packet, WIFI_LDPC_EXTRA_OFF, WIFI_LDPC_EXTRA_ON, format_of};
use crate::pointers::guard;
use crate::status::{Fallible, INVALID, Status, flag, narrow};

/// What a preamble says besides the mode and the length. Zero it, and then set what you need.
#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct Preamble {
    /// 400 or 800 in HT and VHT, and 800, 1600 or 3200 in HE and EHT. 0 means 800.
    pub guard_interval_ns: u32,
    /// HE and EHT: 1, 2 or 4 for a 1x, 2x or 4x LTF. 0 means 4x with 3200 ns, and otherwise 2x.
    pub ltf_size: u32,
    /// The format's own LTF symbols. 0 means what the streams need. Only EHT may have more.
    pub ltf_symbols: u32,
    /// HE and EHT: the packet extension, 0 to 16 in steps of 4, or in EHT 20.
    pub packet_extension_us: u32,
    /// HE: 10 or 20 data symbols between midambles, or 0 for none.
    pub midamble_period: u32,
    /// HE: 1 for extended range, on 242 tones or on 106-tone unit 2 of 20 MHz.
    pub extended_range: u32,
    /// 0 means the spatial streams, or with STBC twice as many, but at most 4 in HT. Only HT has a
    /// choice: two streams with STBC can also make three.
    pub space_time_streams: u32,
    /// HT: the extension spatial streams, 0 to 3.
    pub extension_streams: u32,
    /// EHT: in a punctured channel, the index of the multi-RU that is left, from 1. Otherwise 0.
    pub ru_index: u32,
    /// EHT: the MCS of EHT-SIG, which is 0, 1, 3 or 15.
    pub eht_sig_mcs: u32,
    /// EHT: the symbols of EHT-SIG. 0 means what its MCS needs.
    pub eht_sig_symbols: u32,
    /// EHT: 1 if a 320 MHz channel is one of the set 320-2.
    pub is_320_2: u32,
    /// HT: 1 if the PSDU is an A-MPDU.
    pub aggregated: u32,
    /// 1 if the packet is beamformed.
    pub beamformed: u32,
    /// Beyond HT: 1 if the packet is for an access point.
    pub uplink: u32,
    /// VHT's partial AID, or EHT's STA-ID.
    pub station_id: u32,
    /// HE and EHT: 0 to 63.
    pub bss_color: u32,
    /// HE and EHT: the subfield's value, 0 to 15.
    pub spatial_reuse: u32,
    /// HE and EHT: the subfield's value, 0 to 127, of which 127 states no duration.
    pub txop: u32,
    /// Set by `wifi_ldpc_read_signal`, and not read: the channel's width, which `ru_tones` lies in.
    pub channel_mhz: u32,
    /// Set by `wifi_ldpc_read_signal`, and not read: from the start of L-STF to the first data symbol.
    pub data_start_ns: u32,
    /// Set by `wifi_ldpc_read_signal`, and not read: the whole packet's duration.
    pub duration_ns: u32,
    /// Zero.
    pub reserved: [u32; 10],
}

/// The signal fields that a transmitter sends. Bits are packed LSB first, in the order sent.
#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct Signal {
    /// L-SIG's length.
    pub l_sig_length: u32,
    /// The whole packet's duration.
    pub duration_ns: u32,
    /// The SERVICE field to transmit with. In VHT it holds the CRC of VHT-SIG-B.
    pub service: u32,
    /// 48 in HT and VHT, 52 in HE, and 104 in EHT.
    pub bit_count: u32,
    /// HT-SIG, VHT-SIG-A, HE-SIG-A, or U-SIG and then EHT-SIG, each with its CRC and tail.
    pub bits: [u8; 16],
    /// 26, 27 or 29 in VHT, and otherwise 0.
    pub vht_sig_b_bit_count: u32,
    /// VHT-SIG-B with its tail, before it is repeated to fill a wide channel.
    pub vht_sig_b: [u8; 4],
}

impl Preamble {
    fn params(&self) -> Fallible<PreambleParams> {
        if self.reserved.iter().any(|&word| word != 0) {
            return Err(INVALID);
        }
        let mut params = PreambleParams::default();
        if self.guard_interval_ns != 0 {
            params.guard_interval_ns = narrow(self.guard_interval_ns)?;
        }
        params.ltf_size = narrow(self.ltf_size)?;
        params.ltf_symbols = narrow(self.ltf_symbols)?;
        params.packet_extension_us = narrow(self.packet_extension_us)?;
        params.midamble_period = narrow(self.midamble_period)?;
        params.extended_range = flag(self.extended_range)?;
        params.space_time_streams = narrow(self.space_time_streams)?;
        params.extension_streams = narrow(self.extension_streams)?;
        params.ru_index = narrow(self.ru_index)?;
        params.eht_sig_mcs = narrow(self.eht_sig_mcs)?;
        params.eht_sig_symbols = narrow(self.eht_sig_symbols)?;
        params.is_320_2 = flag(self.is_320_2)?;
        params.aggregated = flag(self.aggregated)?;
        params.beamformed = flag(self.beamformed)?;
        params.uplink = flag(self.uplink)?;
        params.station_id = narrow(self.station_id)?;
        params.bss_color = narrow(self.bss_color)?;
        params.spatial_reuse = narrow(self.spatial_reuse)?;
        params.txop = narrow(self.txop)?;
        Ok(params)
    }

    fn of(read: &signal::Preamble) -> Self {
        let params = read.params();
        Self {
            guard_interval_ns: params.guard_interval_ns.into(),
            ltf_size: params.ltf_size.into(),
            ltf_symbols: params.ltf_symbols.into(),
            packet_extension_us: params.packet_extension_us.into(),
            midamble_period: params.midamble_period.into(),
            extended_range: params.extended_range.into(),
            space_time_streams: params.space_time_streams.into(),
            extension_streams: params.extension_streams.into(),
            ru_index: params.ru_index.into(),
            eht_sig_mcs: params.eht_sig_mcs.into(),
            eht_sig_symbols: params.eht_sig_symbols.into(),
            is_320_2: params.is_320_2.into(),
            aggregated: params.aggregated.into(),
            beamformed: params.beamformed.into(),
            uplink: params.uplink.into(),
            station_id: params.station_id.into(),
            bss_color: params.bss_color.into(),
            spatial_reuse: params.spatial_reuse.into(),
            txop: params.txop.into(),
            channel_mhz: read.bandwidth_mhz().into(),
            data_start_ns: read.symbol_starts_ns().next().unwrap_or(0) as u32,
            duration_ns: read.duration_ns() as u32,
            reserved: [0; _],
        }
    }
}

/// The packet that a preamble of this `WIFI_LDPC_FORMAT_` announces.
fn packet_of(format: u32, read: &signal::Preamble) -> Fallible<Packet> {
    let (mode, plan) = (read.mode_params(), read.plan());
    let mut packet = Packet {
        format,
        mcs: mode.mcs.into(),
        streams: mode.streams.into(),
        stbc: mode.stbc.into(),
        dcm: mode.dcm.into(),
        extra: if plan.extra() { WIFI_LDPC_EXTRA_ON } else { WIFI_LDPC_EXTRA_OFF },
        ..Packet::default()
    };
    match mode.width {
        Width::Ru(tones) => packet.ru_tones = tones.into(),
        _ => packet.bandwidth_mhz = read.bandwidth_mhz().into(),
    }
    if mode.format == Format::Ht {
        packet.length = plan.length() as u32;
    } else {
        packet.symbols = plan.n_sym() as u32;
        packet.padding_factor = plan.padding_factor().into();
    }
    if let Some(block) = read.tones()?.partial_block() {
        packet.set_partial_block(block as u32)?;
    }
    Ok(packet)
}

/// Reads the signal fields of a single-user packet into `packet`, which is then ready for a receiver,
/// and into `preamble`, which may be null.
///
/// `bits` holds HT-SIG (48 bits), VHT-SIG-A (48), HE-SIG-A (52), or U-SIG and then EHT-SIG (104), in
/// the order sent and with CRC and tail. HT uses `l_sig_length` only to settle a tie, and it may be 0.
/// A bad CRC, a reserved value, BCC, several users and a missing data field each have a status.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wifi_ldpc_read_signal(
    format: u32,
    l_sig_length: u32,
    bits: *const u8,
    bit_count: usize,
    packet: *mut Packet,
    preamble: *mut Preamble,
) -> Status {
    guard(|borrows| {
        // SAFETY: the header's contract.
        let (bytes, packet, preamble) = unsafe {
            let bytes = borrows.input(bits, bit_count.div_ceil(8))?;
            let wanted = usize::from(!preamble.is_null());
            (bytes, borrows.exclusive(packet)?, borrows.output(preamble, wanted)?)
        };
        let bits = &Bits::from_slice(bytes)[..bit_count];
        let read = signal::Preamble::read(format_of(format)?, narrow(l_sig_length)?, bits)?;
        *packet = packet_of(format, &read)?;
        preamble.fill(Preamble::of(&read));
        Ok(())
    })
}

/// Makes the signal fields for a single-user packet. A null `preamble` means a guard interval of
/// 800 ns, no TXOP duration, and zeros for the rest.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wifi_ldpc_write_signal(
    packet: *const Packet,
    preamble: *const Preamble,
    signal: *mut Signal,
) -> Status {
    guard(|borrows| {
        // SAFETY: the header's contract.
        let (packet, preamble, signal) = unsafe {
            (borrows.shared(packet)?, borrows.optional(preamble)?, borrows.exclusive(signal)?)
        };
        let params = preamble.map(Preamble::params).transpose()?.unwrap_or_default();
        let made = signal::Preamble::new(&packet.plan()?, params)?;
        let (bits, sig_b) = (made.bits(), made.vht_sig_b());
        *signal = Signal {
            l_sig_length: made.l_sig_length().into(),
            duration_ns: made.duration_ns() as u32,
            service: made.service().into(),
            bit_count: bits.len() as u32,
            vht_sig_b_bit_count: sig_b.len() as u32,
            ..Signal::default()
        };
        Bits::from_slice_mut(&mut signal.bits)[..bits.len()].copy_from_bitslice(bits);
        Bits::from_slice_mut(&mut signal.vht_sig_b)[..sig_b.len()].copy_from_bitslice(sig_b);
        Ok(())
    })
}

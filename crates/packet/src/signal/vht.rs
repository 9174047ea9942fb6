//! VHT-SIG-A and VHT-SIG-B.

use wifi_ldpc_bits::Bits;

use crate::ppdu::{Format, Mode, ModeParams, Width};
use crate::signal::error::{SignalError, look_up, value_for};
use crate::signal::field::{Field, Shape, Subfield};
use crate::signal::params::PreambleParams;
use crate::signal::timing::Ending;

pub(crate) const VHT_SIG_A: Shape = Shape { name: "VHT-SIG-A", data_bits: 34, crc_bits: 8 };

const BANDWIDTH: Subfield = Subfield(0, 2);
const STBC: Subfield = Subfield(3, 1);
const GROUP_ID: Subfield = Subfield(4, 6);
/// The space-time streams less one.
const NSTS: Subfield = Subfield(10, 3);
const PARTIAL_AID: Subfield = Subfield(13, 9);
const SHORT_GI: Subfield = Subfield(24, 1);
const DISAMBIGUATION: Subfield = Subfield(25, 1);
const LDPC: Subfield = Subfield(26, 1);
const EXTRA_SYMBOL: Subfield = Subfield(27, 1);
const MCS: Subfield = Subfield(28, 4);
const BEAMFORMED: Subfield = Subfield(32, 1);
const RESERVED: [Subfield; 3] = [Subfield(2, 1), Subfield(23, 1), Subfield(33, 1)];

/// HE-SIG-A numbers its bandwidths in the same way.
pub(crate) const BANDWIDTHS_MHZ: [u16; 4] = [20, 40, 80, 160];
pub(crate) const BANDWIDTH_RULE: &str = "a single user fills a channel of 20 to 160 MHz";

/// The group IDs of single-user packets.
const TO_ACCESS_POINT: u8 = 0;
const TO_STATION: u8 = 63;

pub(crate) fn read(bits: &Bits) -> Result<(Mode, PreambleParams, Ending), SignalError> {
    let field = VHT_SIG_A.read(bits)?;
    if !matches!(field.get(GROUP_ID), TO_ACCESS_POINT | TO_STATION) {
        return Err(SignalError::MultiUser);
    }
    field.check_reserved(&RESERVED)?;
    if !field.flag(LDPC) {
        return Err(SignalError::Bcc);
    }
    let space_time_streams = field.get(NSTS) + 1;
    let bandwidth_mhz = look_up(&BANDWIDTHS_MHZ, field.get(BANDWIDTH), BANDWIDTH_RULE)?;
    let mode = ModeParams::new(Format::Vht, field.get(MCS), Width::Mhz(bandwidth_mhz))
        .with_streams(space_time_streams.div_ceil(1 + field.get(STBC)))
        .with_stbc(field.flag(STBC));
    let params = PreambleParams {
        guard_interval_ns: if field.flag(SHORT_GI) { 400 } else { 800 },
        space_time_streams,
        beamformed: field.flag(BEAMFORMED),
        uplink: field.get(GROUP_ID) == TO_ACCESS_POINT,
        station_id: field.wide(PARTIAL_AID),
        ..PreambleParams::default()
    };
    let ending = Ending {
        padding_factor: 4,
        extra: field.flag(EXTRA_SYMBOL),
        disambiguity: field.flag(SHORT_GI) && field.flag(DISAMBIGUATION),
    };
    Ok((Mode::new(mode)?, params, ending))
}

pub(crate) fn write(
    mode: &ModeParams,
    params: &PreambleParams,
    ending: Ending,
) -> Result<Field, SignalError> {
    let bandwidth_mhz = mode.width.channel_mhz().unwrap_or(0);
    let field = Field::default()
        .with_ones(&RESERVED)
        .with(BANDWIDTH, value_for(&BANDWIDTHS_MHZ, bandwidth_mhz, BANDWIDTH_RULE)?)
        .with(STBC, mode.stbc)
        .with(GROUP_ID, if params.uplink { TO_ACCESS_POINT } else { TO_STATION })
        .with(NSTS, params.space_time_streams - 1)
        .with(PARTIAL_AID, params.station_id)
        .with(SHORT_GI, params.guard_interval_ns == 400)
        .with(DISAMBIGUATION, ending.disambiguity)
        .with(LDPC, true)
        .with(EXTRA_SYMBOL, ending.extra)
        .with(MCS, mode.mcs)
        .with(BEAMFORMED, params.beamformed);
    Ok(VHT_SIG_A.with_crc(field))
}

/// VHT-SIG-B without its tail, and its number of bits. It holds APEP_LENGTH in units of four octets,
/// and then reserved ones.
pub(crate) fn sig_b(width: Width, apep_length: usize) -> (Field, u32) {
    let (length_bits, reserved_bits) = match width {
        Width::Mhz(20) => (17, 3),
        Width::Mhz(40) => (19, 2),
        _ => (21, 2),
    };
    let field = Field::default()
        .with(Subfield(0, length_bits), apep_length.div_ceil(4) as u64)
        .with_ones(&[Subfield(length_bits, reserved_bits)]);
    (field, length_bits + reserved_bits)
}

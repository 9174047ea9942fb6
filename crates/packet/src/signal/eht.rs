//! U-SIG and EHT-SIG of a packet for one user.

use wifi_ldpc_bits::Bits;

use crate::ppdu::{Format, Mode, ModeParams, Width};
use crate::signal::error::{SignalError, look_up, require, value_for};
use crate::signal::field::{Field, Shape, Subfield};
use crate::signal::params::PreambleParams;
use crate::signal::puncturing;
use crate::signal::timing::Ending;

pub(crate) const U_SIG: Shape = Shape { name: "U-SIG", data_bits: 42, crc_bits: 4 };

const PHY_VERSION: Subfield = Subfield(0, 3);
const BANDWIDTH: Subfield = Subfield(3, 3);
const UPLINK: Subfield = Subfield(6, 1);
const BSS_COLOR: Subfield = Subfield(7, 6);
const TXOP: Subfield = Subfield(13, 7);
const U_SIG_DISREGARD: Subfield = Subfield(20, 5);
const PPDU_TYPE: Subfield = Subfield(26, 2);
const PUNCTURING: Subfield = Subfield(29, 5);
const EHT_SIG_MCS: Subfield = Subfield(35, 2);
/// The symbols of EHT-SIG less one.
const EHT_SIG_SYMBOLS: Subfield = Subfield(37, 5);
const VALIDATE: [Subfield; 3] = [Subfield(25, 1), Subfield(28, 1), Subfield(34, 1)];

/// The common field and the one user field, which share a CRC.
pub(crate) const EHT_SIG: Shape = Shape { name: "EHT-SIG", data_bits: 42, crc_bits: 4 };

const SPATIAL_REUSE: Subfield = Subfield(0, 4);
const LTF_AND_GI: Subfield = Subfield(4, 2);
const LTF_SYMBOLS: Subfield = Subfield(6, 3);
const EXTRA_SEGMENT: Subfield = Subfield(9, 1);
const PADDING_FACTOR: Subfield = Subfield(10, 2);
const PE_DISAMBIGUITY: Subfield = Subfield(12, 1);
const EHT_SIG_DISREGARD: Subfield = Subfield(13, 4);
const OTHER_USERS: Subfield = Subfield(17, 3);
const STA_ID: Subfield = Subfield(20, 11);
const MCS: Subfield = Subfield(31, 4);
const RESERVED: Subfield = Subfield(35, 1);
/// The spatial streams less one.
const NSS: Subfield = Subfield(36, 4);
const BEAMFORMED: Subfield = Subfield(40, 1);
const LDPC: Subfield = Subfield(41, 1);

/// The PPDU types. The first is trigger-based on the uplink, and the last is for the downlink only.
const OFDMA: u8 = 0;
const SINGLE_USER: u8 = 1;
const MU_MIMO: u8 = 2;

/// The last is 320-2.
const BANDWIDTHS_MHZ: [u16; 6] = [20, 40, 80, 160, 320, 320];
const BANDWIDTH_320_2: u8 = 5;
const BANDWIDTH_RULE: &str = "a single user has a channel of 20 to 320 MHz, whole or punctured";

const EHT_SIG_MCSS: [u8; 4] = [0, 1, 3, 15];
const EHT_SIG_MCS_RULE: &str = "EHT-SIG has MCS 0, 1, 3 or 15";

/// The LTF's size and the guard interval.
const LTFS_AND_GIS: [(u8, u16); 4] = [(2, 800), (2, 1600), (4, 800), (4, 3200)];
const LTF_AND_GI_RULE: &str =
    "EHT has a 2x LTF with a guard interval of 0.8 or 1.6 µs, and 4x with 0.8 or 3.2";

const LTF_COUNTS: [u8; 5] = [1, 2, 4, 6, 8];
const LTF_COUNT_RULE: &str = "there are 1, 2, 4, 6 or 8 LTF symbols";

/// U-SIG, if it announces the EHT-SIG of a single user's data.
fn read_u_sig(bits: &Bits) -> Result<Field, SignalError> {
    let u_sig = U_SIG.read(bits)?;
    require(u_sig.get(PHY_VERSION) == 0, "EHT's PHY version is 0")?;
    let ppdu_type = u_sig.get(PPDU_TYPE);
    if ppdu_type == OFDMA || ppdu_type == MU_MIMO && !u_sig.flag(UPLINK) {
        return Err(SignalError::MultiUser);
    }
    require(ppdu_type == SINGLE_USER, "the PPDU type is 0 or 1, or 2 on the downlink")?;
    u_sig.check_reserved(&VALIDATE)?;
    // One symbol at MCS 0 is too short for a user field, and marks a sounding packet.
    if u_sig.get(EHT_SIG_MCS) == 0 && u_sig.get(EHT_SIG_SYMBOLS) == 0 {
        return Err(SignalError::NoData);
    }
    Ok(u_sig)
}

pub(crate) fn read(bits: &Bits) -> Result<(Mode, PreambleParams, Ending), SignalError> {
    let (u_sig_bits, rest) = bits.split_at(U_SIG.len().min(bits.len()));
    let u_sig = read_u_sig(u_sig_bits)?;
    // Padding may follow, to fill EHT-SIG's symbols.
    let eht_sig = EHT_SIG.read(&rest[..EHT_SIG.len().min(rest.len())])?;
    if eht_sig.flag(OTHER_USERS) {
        return Err(SignalError::MultiUser);
    }
    eht_sig.check_reserved(&[RESERVED])?;
    if !eht_sig.flag(LDPC) {
        return Err(SignalError::Bcc);
    }
    let bandwidth_mhz = look_up(&BANDWIDTHS_MHZ, u_sig.get(BANDWIDTH), BANDWIDTH_RULE)?;
    let (width, ru_index) = match u_sig.get(PUNCTURING) {
        0 => (Width::Mhz(bandwidth_mhz), 0),
        pattern => puncturing::multi_ru(bandwidth_mhz, pattern)?,
    };
    let streams = eht_sig.get(NSS) + 1;
    let mode = ModeParams::new(Format::Eht, eht_sig.get(MCS), width).with_streams(streams);
    let (ltf_size, guard_interval_ns) =
        look_up(&LTFS_AND_GIS, eht_sig.get(LTF_AND_GI), LTF_AND_GI_RULE)?;
    let params = PreambleParams {
        guard_interval_ns,
        ltf_size,
        ltf_symbols: look_up(&LTF_COUNTS, eht_sig.get(LTF_SYMBOLS), LTF_COUNT_RULE)?,
        ru_index,
        eht_sig_mcs: look_up(&EHT_SIG_MCSS, u_sig.get(EHT_SIG_MCS), EHT_SIG_MCS_RULE)?,
        eht_sig_symbols: u_sig.get(EHT_SIG_SYMBOLS) + 1,
        is_320_2: u_sig.get(BANDWIDTH) == BANDWIDTH_320_2,
        beamformed: eht_sig.flag(BEAMFORMED),
        uplink: u_sig.flag(UPLINK),
        station_id: eht_sig.wide(STA_ID),
        bss_color: u_sig.get(BSS_COLOR),
        spatial_reuse: eht_sig.get(SPATIAL_REUSE),
        txop: u_sig.get(TXOP),
        ..PreambleParams::default()
    };
    let ending = Ending {
        padding_factor: eht_sig.get(PADDING_FACTOR),
        extra: eht_sig.flag(EXTRA_SEGMENT),
        disambiguity: eht_sig.flag(PE_DISAMBIGUITY),
    };
    Ok((puncturing::arrange(Mode::new(mode)?, width, ru_index)?, params, ending))
}

/// U-SIG and EHT-SIG.
pub(crate) fn write(
    mode: &ModeParams,
    params: &PreambleParams,
    ending: Ending,
) -> Result<[Field; 2], SignalError> {
    let (bandwidth_mhz, pattern) = puncturing::channel_and_pattern(mode.width, params.ru_index)?;
    let bandwidth = if bandwidth_mhz == 320 && params.is_320_2 {
        BANDWIDTH_320_2
    } else {
        value_for(&BANDWIDTHS_MHZ, bandwidth_mhz, BANDWIDTH_RULE)?
    };
    let u_sig = Field::default()
        .with_ones(&VALIDATE)
        .with_ones(&[U_SIG_DISREGARD])
        .with(BANDWIDTH, bandwidth)
        .with(UPLINK, params.uplink)
        .with(BSS_COLOR, params.bss_color)
        .with(TXOP, params.txop)
        .with(PPDU_TYPE, SINGLE_USER)
        .with(PUNCTURING, pattern)
        .with(EHT_SIG_MCS, value_for(&EHT_SIG_MCSS, params.eht_sig_mcs, EHT_SIG_MCS_RULE)?)
        .with(EHT_SIG_SYMBOLS, params.eht_sig_symbols - 1);
    let ltf_and_gi = (params.ltf_size, params.guard_interval_ns);
    let eht_sig = Field::default()
        .with_ones(&[EHT_SIG_DISREGARD, RESERVED, LDPC])
        .with(SPATIAL_REUSE, params.spatial_reuse)
        .with(LTF_AND_GI, value_for(&LTFS_AND_GIS, ltf_and_gi, LTF_AND_GI_RULE)?)
        .with(LTF_SYMBOLS, value_for(&LTF_COUNTS, params.ltf_symbols, LTF_COUNT_RULE)?)
        .with(EXTRA_SEGMENT, ending.extra)
        .with(PADDING_FACTOR, ending.padding_factor % 4)
        .with(PE_DISAMBIGUITY, ending.disambiguity)
        .with(STA_ID, params.station_id)
        .with(MCS, mode.mcs)
        .with(NSS, mode.streams - 1)
        .with(BEAMFORMED, params.beamformed);
    Ok([U_SIG.with_crc(u_sig), EHT_SIG.with_crc(eht_sig)])
}

//! HE-SIG-A of a single-user or an extended-range packet.

use wifi_ldpc_bits::Bits;

use crate::ppdu::{Format, Mode, ModeParams, Width};
use crate::signal::error::{SignalError, look_up, require, value_for};
use crate::signal::field::{Field, Shape, Subfield};
use crate::signal::params::PreambleParams;
use crate::signal::timing::Ending;
use crate::signal::vht::{BANDWIDTH_RULE, BANDWIDTHS_MHZ};

pub(crate) const HE_SIG_A: Shape = Shape { name: "HE-SIG-A", data_bits: 42, crc_bits: 4 };

/// It is 0 in a trigger-based packet, and in a multi-user packet from an access point.
const SINGLE_USER: Subfield = Subfield(0, 1);
const BEAM_CHANGE: Subfield = Subfield(1, 1);
const UPLINK: Subfield = Subfield(2, 1);
const MCS: Subfield = Subfield(3, 4);
const DCM: Subfield = Subfield(7, 1);
const BSS_COLOR: Subfield = Subfield(8, 6);
const SPATIAL_REUSE: Subfield = Subfield(15, 4);
const BANDWIDTH: Subfield = Subfield(19, 2);
const LTF_AND_GI: Subfield = Subfield(21, 2);
/// The space-time streams less one. With midambles, its top bit gives their period instead.
const NSTS: Subfield = Subfield(23, 3);
const NSTS_WITH_MIDAMBLES: Subfield = Subfield(23, 2);
const MIDAMBLE_PERIOD: Subfield = Subfield(25, 1);
const TXOP: Subfield = Subfield(26, 7);
const LDPC: Subfield = Subfield(33, 1);
const EXTRA_SEGMENT: Subfield = Subfield(34, 1);
const STBC: Subfield = Subfield(35, 1);
const BEAMFORMED: Subfield = Subfield(36, 1);
const PADDING_FACTOR: Subfield = Subfield(37, 2);
const PE_DISAMBIGUITY: Subfield = Subfield(39, 1);
const DOPPLER: Subfield = Subfield(41, 1);
const RESERVED: [Subfield; 2] = [Subfield(14, 1), Subfield(40, 1)];

/// The LTF's size and the guard interval.
const LTFS_AND_GIS: [(u8, u16); 4] = [(1, 800), (2, 800), (2, 1600), (4, 3200)];
const LTF_AND_GI_RULE: &str =
    "HE has a 1x LTF with a guard interval of 0.8 µs, 2x with 0.8 or 1.6, and 4x with 0.8 or 3.2";

/// This fifth pair is sent as the fourth with both DCM and STBC set. Neither is then applied.
const LONG_LTF_SHORT_GI: (u8, u16) = (4, 800);
const LONG_LTF: u8 = 3;

const MIDAMBLE_PERIODS: [u8; 2] = [10, 20];
const MIDAMBLE_RULE: &str = "midambles come every 10 or 20 symbols, with at most 4 streams";

/// What extended range has in place of a bandwidth.
const EXTENDED_RANGE_UNITS: [u16; 2] = [242, 106];
const EXTENDED_RANGE_RULE: &str =
    "extended range has one stream, with MCS 0 to 2 on 242 tones or MCS 0 on 106";

fn check_extended_range(mode: &ModeParams) -> Result<(), SignalError> {
    let highest_mcs = if mode.width == Width::Ru(106) { 0 } else { 2 };
    require(mode.streams == 1 && mode.mcs <= highest_mcs, EXTENDED_RANGE_RULE)
}

pub(crate) fn read(
    l_sig_length: u16,
    bits: &Bits,
) -> Result<(Mode, PreambleParams, Ending), SignalError> {
    let field = HE_SIG_A.read(bits)?;
    if !field.flag(SINGLE_USER) {
        return Err(SignalError::MultiUser);
    }
    field.check_reserved(&RESERVED)?;
    if !field.flag(LDPC) {
        return Err(SignalError::Bcc);
    }
    let extended_range = l_sig_length % 3 == 2;
    let is_fifth_pair = field.flag(DCM) && field.flag(STBC);
    let (ltf_size, guard_interval_ns) = if is_fifth_pair {
        require(field.get(LTF_AND_GI) == LONG_LTF, "DCM and STBC are both set only for a 4x LTF")?;
        LONG_LTF_SHORT_GI
    } else {
        look_up(&LTFS_AND_GIS, field.get(LTF_AND_GI), LTF_AND_GI_RULE)?
    };
    let (nsts, midamble_period) = if field.flag(DOPPLER) {
        let period = look_up(&MIDAMBLE_PERIODS, field.get(MIDAMBLE_PERIOD), MIDAMBLE_RULE)?;
        (NSTS_WITH_MIDAMBLES, period)
    } else {
        (NSTS, 0)
    };
    let space_time_streams = field.get(nsts) + 1;
    let width = if extended_range {
        Width::Ru(look_up(&EXTENDED_RANGE_UNITS, field.get(BANDWIDTH), EXTENDED_RANGE_RULE)?)
    } else {
        Width::Mhz(look_up(&BANDWIDTHS_MHZ, field.get(BANDWIDTH), BANDWIDTH_RULE)?)
    };
    let stbc = field.flag(STBC) && !is_fifth_pair;
    let mode = ModeParams::new(Format::He, field.get(MCS), width)
        .with_streams(space_time_streams.div_ceil(1 + u8::from(stbc)))
        .with_stbc(stbc)
        .with_dcm(field.flag(DCM) && !is_fifth_pair);
    if extended_range {
        check_extended_range(&mode)?;
    }
    let params = PreambleParams {
        guard_interval_ns,
        ltf_size,
        midamble_period,
        extended_range,
        space_time_streams,
        beamformed: field.flag(BEAMFORMED),
        uplink: field.flag(UPLINK),
        bss_color: field.get(BSS_COLOR),
        spatial_reuse: field.get(SPATIAL_REUSE),
        txop: field.get(TXOP),
        ..PreambleParams::default()
    };
    let ending = Ending {
        padding_factor: field.get(PADDING_FACTOR),
        extra: field.flag(EXTRA_SEGMENT),
        disambiguity: field.flag(PE_DISAMBIGUITY),
    };
    Ok((Mode::new(mode)?, params, ending))
}

pub(crate) fn write(
    mode: &ModeParams,
    params: &PreambleParams,
    ending: Ending,
) -> Result<Field, SignalError> {
    let bandwidth = if params.extended_range {
        check_extended_range(mode)?;
        value_for(&EXTENDED_RANGE_UNITS, mode.width.resource_unit(), EXTENDED_RANGE_RULE)?
    } else {
        value_for(&BANDWIDTHS_MHZ, mode.width.channel_mhz().unwrap_or(0), BANDWIDTH_RULE)?
    };
    let mut field = Field::default()
        .with_ones(&RESERVED)
        .with_ones(&[SINGLE_USER, BEAM_CHANGE, LDPC])
        .with(UPLINK, params.uplink)
        .with(MCS, mode.mcs)
        .with(DCM, mode.dcm)
        .with(BSS_COLOR, params.bss_color)
        .with(SPATIAL_REUSE, params.spatial_reuse)
        .with(BANDWIDTH, bandwidth)
        .with(NSTS, params.space_time_streams - 1)
        .with(TXOP, params.txop)
        .with(EXTRA_SEGMENT, ending.extra)
        .with(STBC, mode.stbc)
        .with(BEAMFORMED, params.beamformed)
        .with(PADDING_FACTOR, ending.padding_factor % 4)
        .with(PE_DISAMBIGUITY, ending.disambiguity);

    let ltf_and_gi = (params.ltf_size, params.guard_interval_ns);
    if ltf_and_gi == LONG_LTF_SHORT_GI {
        require(!mode.dcm && !mode.stbc, "a 4x LTF with 0.8 µs allows neither DCM nor STBC")?;
        field = field.with(LTF_AND_GI, LONG_LTF).with_ones(&[DCM, STBC]);
    } else {
        field = field.with(LTF_AND_GI, value_for(&LTFS_AND_GIS, ltf_and_gi, LTF_AND_GI_RULE)?);
    }
    if params.midamble_period != 0 {
        require(params.space_time_streams <= 4, MIDAMBLE_RULE)?;
        let period = value_for(&MIDAMBLE_PERIODS, params.midamble_period, MIDAMBLE_RULE)?;
        field = field.with(DOPPLER, true).with(MIDAMBLE_PERIOD, period);
    }
    Ok(HE_SIG_A.with_crc(field))
}

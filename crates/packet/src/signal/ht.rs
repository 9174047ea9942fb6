//! HT-SIG.

use wifi_ldpc_bits::Bits;

use crate::ppdu::{Mode, ModeParams, Plan};
use crate::signal::error::{SignalError, require};
use crate::signal::field::{Field, Shape, Subfield};
use crate::signal::params::{PreambleParams, signalled_mode};
use crate::signal::timing::Timing;

pub(crate) const HT_SIG: Shape = Shape { name: "HT-SIG", data_bits: 34, crc_bits: 8 };

const MCS: Subfield = Subfield(0, 7);
const IS_40_MHZ: Subfield = Subfield(7, 1);
const LENGTH: Subfield = Subfield(8, 16);
const SMOOTHING: Subfield = Subfield(24, 1);
const NOT_SOUNDING: Subfield = Subfield(25, 1);
const RESERVED: Subfield = Subfield(26, 1);
const AGGREGATION: Subfield = Subfield(27, 1);
/// The space-time streams less the spatial streams.
const STBC: Subfield = Subfield(28, 2);
const LDPC: Subfield = Subfield(30, 1);
const SHORT_GI: Subfield = Subfield(31, 1);
const EXTENSION_STREAMS: Subfield = Subfield(32, 2);

pub(crate) fn read(l_sig_length: u16, bits: &Bits) -> Result<(Plan, PreambleParams), SignalError> {
    let field = HT_SIG.read(bits)?;
    field.check_reserved(&[RESERVED])?;
    if field.wide(LENGTH) == 0 {
        return Err(SignalError::NoData);
    }
    if !field.flag(LDPC) {
        return Err(SignalError::Bcc);
    }
    let bandwidth_mhz = if field.flag(IS_40_MHZ) { 40 } else { 20 };
    let mode = Mode::ht(field.get(MCS), bandwidth_mhz, field.flag(STBC))?;
    let mode_params = signalled_mode(&mode)?;
    let params = PreambleParams {
        guard_interval_ns: if field.flag(SHORT_GI) { 400 } else { 800 },
        space_time_streams: mode_params.streams + field.get(STBC),
        extension_streams: field.get(EXTENSION_STREAMS),
        aggregated: field.flag(AGGREGATION),
        beamformed: !field.flag(SMOOTHING),
        ..PreambleParams::default()
    }
    .resolve(&mode_params)?;
    let plan = mode.plan(field.wide(LENGTH).into())?;
    Ok((settle_tie(plan, &params, l_sig_length), params))
}

/// HT does not signal the extra symbol, but at a tie L-SIG's length can show that it was sent.
/// Otherwise the length is not used: it may cover a whole exchange, and greenfield packets have none.
fn settle_tie(plan: Plan, params: &PreambleParams, l_sig_length: u16) -> Plan {
    let timing = Timing::new(plan.mode().format(), params);
    let fits = |plan: &Plan| {
        timing.l_sig_length(plan.n_sym()).is_ok_and(|(length, _)| length == l_sig_length)
    };
    let longer = plan.with_extra(true);
    if plan.is_tie() && !fits(&plan) && fits(&longer) { longer } else { plan }
}

pub(crate) fn write(
    mode: &ModeParams,
    params: &PreambleParams,
    plan: &Plan,
) -> Result<Field, SignalError> {
    require(
        plan.is_tie() || plan.mode().plan(plan.length())? == *plan,
        "HT cannot signal a forced extra symbol",
    )?;
    let field = Field::default()
        .with_ones(&[NOT_SOUNDING, RESERVED, LDPC])
        .with(MCS, mode.mcs)
        .with(IS_40_MHZ, mode.width.channel_mhz() == Some(40))
        .with(LENGTH, plan.length() as u64)
        .with(SMOOTHING, !params.beamformed)
        .with(AGGREGATION, params.aggregated)
        .with(STBC, params.space_time_streams - mode.streams)
        .with(SHORT_GI, params.guard_interval_ns == 400)
        .with(EXTENSION_STREAMS, params.extension_streams);
    Ok(HT_SIG.with_crc(field))
}

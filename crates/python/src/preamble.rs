//! The signal fields of a preamble, and a packet's subcarriers.

use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::create_exception;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use wifi_ldpc::ppdu::Format;
use wifi_ldpc::signal::{self, Preamble, PreambleParams};
use wifi_ldpc::tones::Tones;
use wifi_ldpc::{BitBuffer, Bits};
use wifi_ldpc_spec::find_tones;

use crate::OrValueError;
use crate::arrays::Array;
use crate::options::{Given, plan_of};

create_exception!(wifi_ldpc, SignalError, PyValueError, "Signal fields that give no packet.");
create_exception!(wifi_ldpc, CrcError, SignalError, "The signal fields are damaged.");
create_exception!(wifi_ldpc, ReservedError, SignalError, "The fields hold a reserved value.");
create_exception!(wifi_ldpc, BccError, SignalError, "The packet is coded with BCC, not LDPC.");
create_exception!(wifi_ldpc, MultiUserError, SignalError, "The packet is not single-user.");

fn exception(error: signal::SignalError) -> PyErr {
    let message = error.to_string();
    match error {
        signal::SignalError::Crc { .. } => CrcError::new_err(message),
        signal::SignalError::Reserved { .. } => ReservedError::new_err(message),
        signal::SignalError::Bcc => BccError::new_err(message),
        signal::SignalError::MultiUser => MultiUserError::new_err(message),
        _ => SignalError::new_err(message),
    }
}

/// The fields of a `Tones`.
#[derive(IntoPyObject)]
pub(crate) struct ToneFields<'py> {
    data: Array<'py, i64>,
    pilots: Array<'py, i64>,
    fft_size: usize,
    partial_block: Option<usize>,
}

impl<'py> ToneFields<'py> {
    fn new(py: Python<'py>, tones: &Tones) -> Self {
        Self {
            data: PyArray1::from_iter(py, tones.data().map(i64::from)),
            pilots: PyArray1::from_iter(py, tones.pilots().map(i64::from)),
            fft_size: tones.fft_size(),
            partial_block: tones.partial_block(),
        }
    }
}

#[pyfunction]
pub(crate) fn tones<'py>(
    packet: &Bound<'py, PyAny>,
    bandwidth: Bound<'py, PyAny>,
    index: Bound<'py, PyAny>,
) -> PyResult<ToneFields<'py>> {
    let channel_mhz = Given("bandwidth", bandwidth).unless_none(Given::whole)?;
    let index = Given("index", index).unless_none(Given::whole)?;
    let tones = find_tones(&plan_of(packet)?.mode(), channel_mhz, index).or_value_error()?;
    Ok(ToneFields::new(packet.py(), &tones))
}

/// Gives `PreambleParams` to and from Python, each field under its own name.
macro_rules! params_by_name {
    ($($name:ident: $read:ident),+ $(,)?) => {
        fn read_params(params: &Bound<'_, PyAny>) -> PyResult<PreambleParams> {
            let mut read = PreambleParams::default();
            $(read.$name = Given::field(params, "PreambleParams", stringify!($name))?.$read()?;)+
            Ok(read)
        }

        fn params_fields<'py>(
            py: Python<'py>,
            params: &PreambleParams,
        ) -> PyResult<Bound<'py, PyDict>> {
            let fields = PyDict::new(py);
            $(fields.set_item(stringify!($name), params.$name)?;)+
            Ok(fields)
        }
    };
}

params_by_name! {
    guard_interval_ns: whole,
    ltf_size: whole,
    ltf_symbols: whole,
    packet_extension_us: whole,
    midamble_period: whole,
    extended_range: flag,
    space_time_streams: whole,
    extension_streams: whole,
    ru_index: whole,
    eht_sig_mcs: whole,
    eht_sig_symbols: whole,
    is_320_2: flag,
    aggregated: flag,
    beamformed: flag,
    uplink: flag,
    station_id: whole,
    bss_color: whole,
    spatial_reuse: whole,
    txop: whole,
}

/// The fields of a `Packet`, as a receiver learns them.
#[derive(IntoPyObject)]
struct PacketFields {
    format: String,
    mcs: u8,
    width: String,
    streams: u8,
    stbc: bool,
    dcm: bool,
    extra: bool,
    length: Option<usize>,
    symbols: Option<usize>,
    padding_factor: Option<u8>,
    partial_block: Option<usize>,
}

/// The fields of a `Preamble`.
#[derive(IntoPyObject)]
pub(crate) struct PreambleFields<'py> {
    packet: PacketFields,
    params: Bound<'py, PyDict>,
    tones: ToneFields<'py>,
    bandwidth: u16,
    l_sig_length: u16,
    bits: Array<'py, u8>,
    vht_sig_b: Array<'py, u8>,
    service: u16,
    duration_ns: u64,
    symbol_starts_ns: Array<'py, i64>,
}

fn fields_of<'py>(py: Python<'py>, preamble: &Preamble) -> PyResult<PreambleFields<'py>> {
    let (mode, plan) = (preamble.mode_params(), preamble.plan());
    let tones = preamble.tones().map_err(exception)?;
    let states_length = mode.format == Format::Ht;
    let unpack = |bits: &Bits| PyArray1::from_iter(py, bits.iter().by_vals().map(u8::from));
    Ok(PreambleFields {
        packet: PacketFields {
            format: mode.format.to_string().to_lowercase(),
            mcs: mode.mcs,
            width: mode.width.to_string(),
            streams: mode.streams,
            stbc: mode.stbc,
            dcm: mode.dcm,
            extra: plan.extra(),
            length: states_length.then(|| plan.length()),
            symbols: (!states_length).then(|| plan.n_sym()),
            padding_factor: (!states_length).then(|| plan.padding_factor()),
            partial_block: tones.partial_block(),
        },
        params: params_fields(py, preamble.params())?,
        tones: ToneFields::new(py, &tones),
        bandwidth: preamble.bandwidth_mhz(),
        l_sig_length: preamble.l_sig_length(),
        bits: unpack(preamble.bits()),
        vht_sig_b: unpack(preamble.vht_sig_b()),
        service: preamble.service(),
        duration_ns: preamble.duration_ns(),
        symbol_starts_ns: PyArray1::from_iter(
            py,
            preamble.symbol_starts_ns().map(u64::cast_signed),
        ),
    })
}

#[pyfunction]
pub(crate) fn read_preamble<'py>(
    format: Bound<'py, PyAny>,
    l_sig_length: Bound<'py, PyAny>,
    bits: PyReadonlyArray1<'py, bool>,
) -> PyResult<PreambleFields<'py>> {
    let py = format.py();
    let format = Given("format", format).named()?;
    let l_sig_length = Given("l_sig_length", l_sig_length).whole()?;
    let bits: BitBuffer = bits.as_array().iter().collect();
    fields_of(py, &Preamble::read(format, l_sig_length, &bits).map_err(exception)?)
}

#[pyfunction]
pub(crate) fn make_preamble<'py>(
    packet: &Bound<'py, PyAny>,
    params: &Bound<'py, PyAny>,
) -> PyResult<PreambleFields<'py>> {
    let preamble = Preamble::new(&plan_of(packet)?, read_params(params)?).map_err(exception)?;
    fields_of(packet.py(), &preamble)
}

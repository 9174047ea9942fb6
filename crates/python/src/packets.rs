//! A packet's plan, and its transmitter.

use numpy::PyArray1;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use wifi_ldpc::BitBuffer;
use wifi_ldpc::ppdu;
use wifi_ldpc::symbols::Transmitter;
use wifi_ldpc_spec::{PlanField, plan_fields};

use crate::OrValueError;
use crate::arrays::Array;
use crate::options::{Given, plan_of};

#[pyfunction]
pub(crate) fn plan<'py>(packet: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyDict>> {
    let fields = PyDict::new(packet.py());
    for (name, value) in plan_fields(&plan_of(packet)?) {
        match value {
            PlanField::Count(count) => fields.set_item(name, count)?,
            PlanField::Flag(flag) => fields.set_item(name, flag)?,
        }
    }
    Ok(fields)
}

/// Why the standard may not have the packet's mode, if there is a doubt.
#[pyfunction]
pub(crate) fn caveat(packet: &Bound<'_, PyAny>) -> PyResult<Option<&'static str>> {
    Ok(plan_of(packet)?.mode().caveat())
}

#[pyfunction]
pub(crate) fn psdu_length(packet: &Bound<'_, PyAny>) -> PyResult<usize> {
    Ok(plan_of(packet)?.psdu_length())
}

#[pyfunction]
pub(crate) fn symbol_bits(packet: &Bound<'_, PyAny>) -> PyResult<Vec<usize>> {
    Ok(plan_of(packet)?.symbols().collect())
}

/// The coded bits, packed LSB first.
#[pyfunction]
pub(crate) fn transmit<'py>(
    packet: &Bound<'py, PyAny>,
    psdu: &[u8],
    scrambler_seed: Bound<'py, PyAny>,
    service: Bound<'py, PyAny>,
) -> PyResult<Array<'py, u8>> {
    let py = packet.py();
    let plan = plan_of(packet)?;
    let seed = Given("scrambler_seed", scrambler_seed).whole()?;
    let service = Given("service", service).whole()?;
    let mut coded = BitBuffer::repeat(false, plan.n_avbits());
    py.detach(|| ppdu::transmit_with_service(&plan, seed, service, psdu, &mut coded))
        .or_value_error()?;
    Ok(PyArray1::from_vec(py, coded.into_vec()))
}

/// I and Q of every point, with the streams and the tones that a symbol has.
#[pyfunction]
pub(crate) fn modulate<'py>(
    packet: &Bound<'py, PyAny>,
    psdu: &[u8],
    scrambler_seed: Bound<'py, PyAny>,
    service: Bound<'py, PyAny>,
) -> PyResult<(Array<'py, f32>, usize, usize)> {
    let py = packet.py();
    let plan = plan_of(packet)?;
    let seed = Given("scrambler_seed", scrambler_seed).whole()?;
    let service = Given("service", service).whole()?;
    let mut transmitter = Transmitter::with_service(&plan, seed, service, psdu).or_value_error()?;
    let layout = transmitter.layout();
    let mut points = vec![[0.0; 2]; plan.n_sym() * layout.points_per_symbol()];
    let mut symbols = points.chunks_mut(layout.points_per_symbol());
    py.detach(|| symbols.try_for_each(|symbol| transmitter.next_symbol(symbol)))
        .or_value_error()?;
    Ok((PyArray1::from_vec(py, points.into_flattened()), layout.streams(), layout.tones()))
}

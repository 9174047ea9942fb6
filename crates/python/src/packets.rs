//! Whole packets.

use numpy::PyArray1;
use pyo3::prelude::*;
use wifi_ldpc::ppdu::{self, Plan, Receiver};
use wifi_ldpc::{BitBuffer, Outcome};
use wifi_ldpc_spec::PacketSpec;

use crate::convert::{Array, LlrArray, OrValueError, Outcomes, decoder, outcome_arrays};

fn plan_of(packet: &str) -> PyResult<Plan> {
    serde_json::from_str::<PacketSpec>(packet).or_value_error()?.plan().or_value_error()
}

#[pyfunction]
pub(crate) fn plan(packet: &str) -> PyResult<String> {
    Ok(serde_json::Value::from_iter(
        wifi_ldpc_spec::plan_fields(&plan_of(packet)?)
            .map(|(name, value)| (name, serde_json::json!(value))),
    )
    .to_string())
}

#[pyfunction]
pub(crate) fn transmit<'py>(
    py: Python<'py>,
    packet: &str,
    psdu: &[u8],
    scrambler_seed: u16,
    service: u16,
) -> PyResult<Array<'py, u8>> {
    let plan = plan_of(packet)?;
    let mut coded = BitBuffer::repeat(false, plan.n_avbits());
    py.detach(|| ppdu::transmit_with_service(&plan, scrambler_seed, service, psdu, &mut coded))
        .or_value_error()?;
    Ok(PyArray1::from_vec(py, coded.into_vec()))
}

/// The PSDU, whether it is a success, the scrambler seed, and each codeword's outcome.
#[pyfunction]
pub(crate) fn receive<'py>(
    py: Python<'py>,
    packet: &str,
    llrs: LlrArray<'py>,
    settings: &str,
    backend: Option<&str>,
) -> PyResult<(Vec<u8>, bool, Option<u16>, Outcomes<'py>)> {
    let (plan, llrs) = (plan_of(packet)?, llrs.llrs()?);
    let decoder = decoder(plan.code(), settings, backend)?;
    let (mut psdu, mut outcomes) = (vec![0; plan.length()], vec![Outcome::default(); plan.n_cw()]);
    let report = py
        .detach(|| Receiver::new(decoder).receive(&plan, llrs, &mut psdu, &mut outcomes))
        .or_value_error()?;
    Ok((psdu, report.is_success(), report.scrambler_seed, outcome_arrays(py, &outcomes)))
}

#[pyfunction]
pub(crate) fn fcs_is_valid(frame: &[u8]) -> bool {
    ppdu::fcs_is_valid(frame)
}

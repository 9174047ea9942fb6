//! Simulated points, as the JSON of their records.

use pyo3::prelude::*;
use wifi_ldpc::Backend;
use wifi_ldpc_sim::{Limits, Record, Shard, Simulation};

use crate::convert::OrValueError;

fn simulation(setup: &str) -> PyResult<Simulation> {
    Simulation::new(serde_json::from_str(setup).or_value_error()?, None, Backend::best())
        .or_value_error()
}

/// A whole point on all cores. Ctrl-C raises KeyboardInterrupt.
#[pyfunction]
pub(crate) fn simulate(
    py: Python<'_>,
    setup: &str,
    ebn0_db: f64,
    frames: u64,
    frame_errors: u64,
) -> PyResult<String> {
    let simulation = simulation(setup)?;
    let (mut record, mut signals) =
        (simulation.start(ebn0_db, Shard::WHOLE).or_value_error()?, Ok(()));
    let watch = |_: &Record| {
        signals = Python::attach(|py| py.check_signals());
        signals.is_ok()
    };
    py.detach(|| simulation.run(&mut record, Limits { frames, frame_errors }, watch))
        .or_value_error()?;
    signals.map(|()| record.to_json())
}

/// The frames from `first` on, on this thread.
#[pyfunction]
pub(crate) fn simulate_stretch(
    py: Python<'_>,
    setup: &str,
    ebn0_db: f64,
    first: u64,
    frames: u64,
    frame_errors: u64,
) -> PyResult<String> {
    let simulation = simulation(setup)?;
    py.detach(|| simulation.run_stretch(ebn0_db, first, Limits { frames, frame_errors }))
        .map(|record| record.to_json())
        .or_value_error()
}

#[pyfunction]
pub(crate) fn add_records(first: &str, second: &str) -> PyResult<String> {
    let mut total: Record = serde_json::from_str(first).or_value_error()?;
    total.add(&serde_json::from_str(second).or_value_error()?);
    Ok(total.to_json())
}

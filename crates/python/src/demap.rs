//! From a packet's points to the LLRs of its coded bits.

use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;
use wifi_ldpc::symbols::Layout;

use crate::OrValueError;
use crate::arrays::Array;
use crate::options::plan_of;

/// The symbols, streams and data tones of a packet's points.
#[pyfunction]
pub(crate) fn point_shape(packet: &Bound<'_, PyAny>) -> PyResult<(usize, usize, usize)> {
    let plan = plan_of(packet)?;
    let layout = Layout::new(&plan.mode()).or_value_error()?;
    Ok((plan.n_sym(), layout.streams(), layout.tones()))
}

#[pyfunction]
pub(crate) fn demap<'py>(
    packet: &Bound<'py, PyAny>,
    points: PyReadonlyArray1<'py, f32>,
    weights: Option<PyReadonlyArray1<'py, f32>>,
) -> PyResult<Array<'py, f32>> {
    let (py, plan) = (packet.py(), plan_of(packet)?);
    let (points, _) = points.as_slice()?.as_chunks::<2>();
    let weights = weights.as_ref().map(|weights| weights.as_slice()).transpose()?;
    let llrs = py.detach(|| wifi_ldpc::demap(&plan, points, weights)).or_value_error()?;
    Ok(PyArray1::from_vec(py, llrs))
}

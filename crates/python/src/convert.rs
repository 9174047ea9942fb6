//! Between Python's arrays and errors and the codec's.

use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use wifi_ldpc::{Backend, Code, Llrs, Outcome};
use wifi_ldpc_spec::WifiDecoder;

pub(crate) type Array<'py, T> = Bound<'py, PyArray1<T>>;

pub(crate) trait OrValueError<T> {
    fn or_value_error(self) -> PyResult<T>;
}

impl<T, E: std::fmt::Display> OrValueError<T> for Result<T, E> {
    fn or_value_error(self) -> PyResult<T> {
        self.map_err(|error| PyValueError::new_err(error.to_string()))
    }
}

#[derive(FromPyObject)]
pub(crate) enum LlrArray<'py> {
    Fixed(PyReadonlyArray1<'py, i8>),
    Float(PyReadonlyArray1<'py, f32>),
}

impl LlrArray<'_> {
    pub(crate) fn llrs(&self) -> PyResult<Llrs<'_>> {
        Ok(match self {
            Self::Fixed(array) => array.as_slice()?.into(),
            Self::Float(array) => array.as_slice()?.into(),
        })
    }
}

pub(crate) fn decoder(code: Code, settings: &str, backend: Option<&str>) -> PyResult<WifiDecoder> {
    let backend = backend.map_or(Ok(Backend::best()), str::parse).or_value_error()?;
    let spec = serde_json::from_str(settings).or_value_error()?;
    WifiDecoder::new(code, &spec, backend).or_value_error()
}

/// Whether each converged, its iterations, its unsatisfied checks, and whether it is a guess.
pub(crate) type Outcomes<'py> =
    (Array<'py, bool>, Array<'py, u16>, Array<'py, u16>, Array<'py, bool>);

pub(crate) fn outcome_arrays<'py>(py: Python<'py>, outcomes: &[Outcome]) -> Outcomes<'py> {
    (
        PyArray1::from_iter(py, outcomes.iter().map(|outcome| outcome.converged)),
        PyArray1::from_iter(py, outcomes.iter().map(|outcome| outcome.iterations)),
        PyArray1::from_iter(py, outcomes.iter().map(|outcome| outcome.unsatisfied_checks)),
        PyArray1::from_iter(py, outcomes.iter().map(|outcome| outcome.guessed)),
    )
}

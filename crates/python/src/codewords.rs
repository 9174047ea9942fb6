//! Batches of codewords, packed LSB first.

use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;
use wifi_ldpc::{Backend, Code, Decode, Encoder, LiftedMatrix, Outcome};

use crate::convert::{Array, LlrArray, OrValueError, Outcomes, decoder, outcome_arrays};

#[pyfunction]
pub(crate) fn backends() -> Vec<&'static str> {
    Backend::available().map(Backend::name).collect()
}

#[pyfunction]
pub(crate) fn payload_bits(n: usize, rate: &str) -> PyResult<usize> {
    Code::find(n, rate).map(Code::k).or_value_error()
}

/// The row and the column of each 1.
#[pyfunction]
pub(crate) fn parity_check(n: usize, rate: &str) -> PyResult<(Vec<usize>, Vec<usize>)> {
    let rows = LiftedMatrix::of(Code::find(n, rate).or_value_error()?).rows();
    Ok(rows.enumerate().flat_map(|(row, columns)| columns.map(move |column| (row, column))).unzip())
}

#[pyfunction]
pub(crate) fn encode<'py>(
    py: Python<'py>,
    n: usize,
    rate: &str,
    payloads: PyReadonlyArray1<'py, u8>,
) -> PyResult<Array<'py, u8>> {
    let (code, payloads) = (Code::find(n, rate).or_value_error()?, payloads.as_slice()?);
    let mut codewords = vec![0; payloads.len() / code.payload_bytes() * code.codeword_bytes()];
    py.detach(|| Encoder::new(code).encode_batch(payloads, &mut codewords)).or_value_error()?;
    Ok(PyArray1::from_vec(py, codewords))
}

#[pyfunction]
pub(crate) fn decode<'py>(
    py: Python<'py>,
    n: usize,
    rate: &str,
    llrs: LlrArray<'py>,
    whole: bool,
    settings: &str,
    backend: Option<&str>,
) -> PyResult<(Array<'py, u8>, Outcomes<'py>)> {
    let (code, llrs) = (Code::find(n, rate).or_value_error()?, llrs.llrs()?);
    let mut decoder = decoder(code, settings, backend)?;
    let mut outcomes = vec![Outcome::default(); llrs.len() / n];
    let mut rows =
        vec![0; outcomes.len() * if whole { code.codeword_bytes() } else { code.payload_bytes() }];
    py.detach(|| decoder.decode_rows(code, llrs, &mut rows, &mut outcomes)).or_value_error()?;
    Ok((PyArray1::from_vec(py, rows), outcome_arrays(py, &outcomes)))
}

//! Any code, and batches of its codewords, packed LSB first.

use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use wifi_ldpc_graph::{BaseMatrix, ParityCheck, check_size};
use wifi_ldpc_spec::{Algorithm, AnyCode, NamedCode, Row};

use crate::OrValueError;
use crate::arrays::{Array, LlrArray, Outcomes};
use crate::batch::Batch;
use crate::options::{Given, Settings, thread_count};

/// What `Code` and `MatrixCode` are built on.
#[pyclass(frozen, module = "wifi_ldpc._native")]
pub(crate) struct Codec(pub(crate) AnyCode);

/// A batch's results: packed bits, or posteriors in the decoder's own type.
#[derive(IntoPyObject)]
enum Rows<'py> {
    Packed(Array<'py, u8>),
    Fixed(Array<'py, i16>),
    Float(Array<'py, f32>),
}

#[pymethods]
impl Codec {
    #[staticmethod]
    fn named(n: Bound<'_, PyAny>, rate: Bound<'_, PyAny>) -> PyResult<Self> {
        let code = NamedCode::new(Given("n", n).whole()?, Given("rate", rate).named()?);
        Ok(Self(code.or_value_error()?.into()))
    }

    /// The code of an H with `m` rows and `n` columns, from the row and the column of each 1.
    #[staticmethod]
    fn from_ones(
        py: Python<'_>,
        m: usize,
        n: usize,
        rows: Vec<usize>,
        columns: Vec<usize>,
    ) -> PyResult<Self> {
        check_size(n, m, rows.len()).or_value_error()?;
        let mut checks = vec![Vec::new(); m];
        for (row, column) in rows.into_iter().zip(columns) {
            let check = checks.get_mut(row).ok_or(PyValueError::new_err("a 1 is outside H"))?;
            check.push(column);
        }
        let matrix = ParityCheck::from_rows(n, checks).or_value_error()?;
        Ok(Self(py.detach(|| AnyCode::general(matrix))))
    }

    /// The code of a base matrix, given row after row.
    #[staticmethod]
    fn from_shifts(
        py: Python<'_>,
        shifts: Vec<i64>,
        columns: usize,
        z: Bound<'_, PyAny>,
    ) -> PyResult<Self> {
        let z = Given("z", z).whole()?;
        let base = BaseMatrix { shifts, columns, z, transmitted: Vec::new() };
        let matrix = ParityCheck::lift(base).or_value_error()?;
        Ok(Self(py.detach(|| AnyCode::general(matrix))))
    }

    fn n(&self) -> usize {
        self.0.n()
    }

    fn k(&self) -> PyResult<usize> {
        self.0.k().or_value_error()
    }

    fn default_algorithm(&self) -> String {
        Algorithm::default_for(&self.0).to_string()
    }

    fn information_positions(&self) -> PyResult<Vec<usize>> {
        self.0.information_positions().or_value_error()
    }

    /// The rows of H, and the row and the column of each 1.
    fn ones(&self) -> PyResult<(usize, Vec<usize>, Vec<usize>)> {
        let matrix = self.0.matrix().or_value_error()?;
        let mut rows = Vec::new();
        for (row, columns) in matrix.rows().iter().enumerate() {
            rows.extend(columns.iter().map(|_| row));
        }
        Ok((matrix.m(), rows, matrix.rows().concat()))
    }

    /// The shifts row after row, the block columns and Z, if the code is quasi-cyclic.
    fn shifts(&self) -> Option<(Vec<i64>, usize, usize)> {
        self.0.table().map(|base| (base.shifts, base.columns, base.z))
    }

    fn encode<'py>(&self, payloads: PyReadonlyArray1<'py, u8>) -> PyResult<Array<'py, u8>> {
        let py = payloads.py();
        let payloads = payloads.as_slice()?;
        let count = payloads.len() / self.k()?.div_ceil(8);
        let mut codewords = vec![0; count * self.n().div_ceil(8)];
        py.detach(|| self.0.encode_batch(payloads, &mut codewords)).or_value_error()?;
        Ok(PyArray1::from_vec(py, codewords))
    }

    fn decode<'py>(
        &self,
        llrs: LlrArray<'py>,
        llr_units: Bound<'py, PyAny>,
        settings: &Bound<'py, PyAny>,
        codeword: bool,
        soft: bool,
        threads: Bound<'py, PyAny>,
    ) -> PyResult<(Rows<'py>, Outcomes<'py>)> {
        let py = settings.py();
        let (settings, units) = Settings::read(settings)?.with_units(llr_units)?;
        let threads = thread_count(threads)?;
        let input = llrs.input(units)?;
        let row = if codeword { Row::Codeword } else { Row::Payload };
        let batch = Batch { code: &self.0, settings, row, soft, llrs: input.llrs() };
        let decoded = py.detach(|| batch.decode(threads))?;
        let rows = match (soft, settings.spec.algorithm.is_fixed_point()) {
            (false, _) => Rows::Packed(PyArray1::from_vec(py, decoded.rows)),
            (true, true) => Rows::Fixed(PyArray1::from_vec(py, decoded.fixed)),
            (true, false) => Rows::Float(PyArray1::from_vec(py, decoded.floats)),
        };
        Ok((rows, Outcomes::new(py, &decoded.outcomes)))
    }
}

//! Between NumPy's arrays and the codec's slices.

use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::exceptions::PyUserWarning;
use pyo3::prelude::*;
use wifi_ldpc::{Llrs, Outcome};

pub(crate) type Array<'py, T> = Bound<'py, PyArray1<T>>;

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

    /// Warns the caller of the package's method if these are int8 LLRs of too small a scale.
    pub(crate) fn warn_if_small(&self) -> PyResult<()> {
        /// The default offset takes 2 units off every message, which leaves little of these.
        /// True LLRs at a code's threshold average over 10.
        const SMALL_MEAN: usize = 4;
        const SAMPLE: usize = 2048;
        const FEWEST_TO_JUDGE: usize = 24;
        let Self::Fixed(array) = self else { return Ok(()) };
        let sample = array.as_slice()?.iter().take(SAMPLE);
        // Zeros are erasures, which say nothing of the scale.
        let count = sample.clone().filter(|&&llr| llr != 0).count();
        let sum: usize = sample.map(|llr| usize::from(llr.unsigned_abs())).sum();
        if count < FEWEST_TO_JUDGE || sum >= SMALL_MEAN * count {
            return Ok(());
        }
        let py = array.py();
        let advice = c"these int8 LLRs are so small that they will decode badly: int8 has 4 units \
                       to an LLR of 1, so multiply them, or pass floats, which may have any scale";
        PyErr::warn(py, &py.get_type::<PyUserWarning>(), advice, 2)
    }
}

/// How each codeword went. Python gets a dict, whose keys are fields of its results.
#[derive(IntoPyObject)]
pub(crate) struct Outcomes<'py> {
    converged: Array<'py, bool>,
    iterations: Array<'py, u16>,
    unsatisfied_checks: Array<'py, u16>,
    guessed: Array<'py, bool>,
    rescued: Array<'py, bool>,
}

impl<'py> Outcomes<'py> {
    pub(crate) fn new(py: Python<'py>, outcomes: &[Outcome]) -> Self {
        let each = || outcomes.iter();
        Self {
            converged: PyArray1::from_iter(py, each().map(|word| word.converged)),
            iterations: PyArray1::from_iter(py, each().map(|word| word.iterations)),
            unsatisfied_checks: PyArray1::from_iter(py, each().map(|word| word.unsatisfied_checks)),
            guessed: PyArray1::from_iter(py, each().map(|word| word.guessed)),
            rescued: PyArray1::from_iter(py, each().map(|word| word.rescued)),
        }
    }
}

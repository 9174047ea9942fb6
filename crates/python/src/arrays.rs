//! Between NumPy's arrays and the codec's slices.

use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::exceptions::PyUserWarning;
use pyo3::prelude::*;
use wifi_ldpc::{Llrs, Outcome};
use wifi_ldpc_spec::LlrUnits;

pub(crate) type Array<'py, T> = Bound<'py, PyArray1<T>>;

#[derive(FromPyObject)]
pub(crate) enum LlrArray<'py> {
    Fixed(PyReadonlyArray1<'py, i8>),
    Float(PyReadonlyArray1<'py, f32>),
}

/// LLRs as a decoder takes them.
pub(crate) enum Input<'a> {
    AsGiven(Llrs<'a>),
    Converted(Vec<f32>),
}

impl Input<'_> {
    pub(crate) fn llrs(&self) -> Llrs<'_> {
        match self {
            Self::AsGiven(llrs) => *llrs,
            Self::Converted(floats) => Llrs::Float(floats),
        }
    }
}

impl LlrArray<'_> {
    /// The LLRs, whose values are in these `units`.
    pub(crate) fn input(&self, units: LlrUnits) -> PyResult<Input<'_>> {
        let llrs = match self {
            Self::Fixed(array) => {
                if units == LlrUnits::ByType {
                    warn_if_small(array.py(), array.as_slice()?)?;
                }
                Llrs::Fixed(array.as_slice()?)
            }
            Self::Float(array) => Llrs::Float(array.as_slice()?),
        };
        Ok(units.convert(llrs).map_or(Input::AsGiven(llrs), Input::Converted))
    }
}

/// Warns the caller of the package's method if these LLRs are of too small a scale.
fn warn_if_small(py: Python<'_>, llrs: &[i8]) -> PyResult<()> {
    /// The default offset takes 2 units off every message, which leaves little of these. True
    /// LLRs at a code's threshold average over 10.
    const SMALL_MEAN: usize = 4;
    const SAMPLE: usize = 2048;
    const FEWEST_TO_JUDGE: usize = 24;
    let sample = &llrs[..llrs.len().min(SAMPLE)];
    // Zeros are erasures, which say nothing of the scale.
    let count = sample.iter().filter(|&&llr| llr != 0).count();
    let sum: usize = sample.iter().map(|llr| usize::from(llr.unsigned_abs())).sum();
    if count < FEWEST_TO_JUDGE || sum >= SMALL_MEAN * count {
        return Ok(());
    }
    let advice = c"these int8 LLRs are so small that they will decode badly: int8 has 4 units to \
                   an LLR of 1, so if yours have another scale, pass llr_units='auto'";
    PyErr::warn(py, &py.get_type::<PyUserWarning>(), advice, 2)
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

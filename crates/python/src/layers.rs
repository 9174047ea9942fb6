//! The bit-true model's values after each layer.

use numpy::PyArray1;
use pyo3::prelude::*;
use wifi_ldpc_spec::{AnyDecoder, LayerValues, LlrUnits, Row};

use crate::OrValueError;
use crate::arrays::{Array, LlrArray};
use crate::code::Codec;
use crate::options::Settings;

/// A layer's iteration, its block row, its block columns, and its Q, R and P one after another.
type Layer<Values> = (u16, usize, Vec<usize>, Values);

#[pyfunction]
pub(crate) fn decode_layers<'py>(
    codec: &Codec,
    llrs: LlrArray<'py>,
    settings: &Bound<'py, PyAny>,
) -> PyResult<Vec<Layer<Array<'py, i16>>>> {
    let py = settings.py();
    let Settings { spec, backend } = Settings::read(settings)?;
    let input = llrs.input(LlrUnits::ByType)?;
    let llrs = input.llrs();

    let mut layers: Vec<Layer<Vec<i16>>> = Vec::new();
    let keep = |layer: LayerValues<'_>| {
        let columns = layer.blocks.iter().map(|block| block.column).collect();
        layers.push((layer.iteration, layer.row, columns, [layer.q, layer.r, layer.p].concat()));
    };
    let decoded = py.detach(|| {
        let mut decoder = AnyDecoder::new(&codec.0, &spec, backend, Row::Codeword)?;
        let mut codeword = vec![0; decoder.row_bytes()];
        decoder.decode_layers(llrs, &mut codeword, keep)
    });
    let _ = decoded.or_value_error()?;

    let with_array = |(iteration, row, columns, values)| {
        (iteration, row, columns, PyArray1::from_vec(py, values))
    };
    Ok(layers.into_iter().map(with_array).collect())
}

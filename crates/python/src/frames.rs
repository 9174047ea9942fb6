//! The MAC frames in a PSDU.

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use wifi_ldpc::ppdu::{self, ampdu};

use crate::OrValueError;
use crate::options::Given;

#[pyfunction]
pub(crate) fn fcs(body: &[u8]) -> [u8; 4] {
    ppdu::fcs(body)
}

#[pyfunction]
pub(crate) fn fcs_is_valid(frame: &[u8]) -> bool {
    ppdu::fcs_is_valid(frame)
}

/// Each frame in a PSDU that was planned for `length` octets: its offset, its octets and whether its FCS is valid.
#[pyfunction]
pub(crate) fn frames_in(
    format: Bound<'_, PyAny>,
    psdu: &[u8],
    length: usize,
) -> PyResult<Vec<(usize, Vec<u8>, bool)>> {
    let found = ppdu::frames(Given("format", format).named()?, psdu, length);
    Ok(found.map(|mpdu| (mpdu.offset, mpdu.octets.to_vec(), mpdu.fcs_ok)).collect())
}

#[pyfunction]
pub(crate) fn build_ampdu(
    format: Bound<'_, PyAny>,
    frames: Vec<PyBackedBytes>,
    length: Bound<'_, PyAny>,
) -> PyResult<Vec<u8>> {
    let format = Given("format", format).named()?;
    let length = match Given("length", length).unless_none(Given::whole::<u32>)? {
        Some(length) => length as usize,
        None => ampdu::length(format, &frames).or_value_error()?,
    };
    // A PSDU may run up to a symbol past the longest length that can be asked for.
    if length > 2 * ppdu::Format::max_length(format) {
        return Err(ppdu::PpduError::Length { format, actual: length }).or_value_error();
    }
    let mut psdu = vec![0; length];
    ampdu::build(format, &frames, &mut psdu).or_value_error()?;
    Ok(psdu)
}

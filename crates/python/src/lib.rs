//! The native half of the Python package. python/wifi_ldpc has the API.
//!
//! Arrays cross flat. Settings and packets are read from the package's own dataclasses into the
//! spec crate's types. All work runs without the GIL.

mod arrays;
mod batch;
mod code;
mod demap;
mod frames;
mod layers;
mod options;
mod packets;
mod preamble;
mod receiver;
mod signals;
mod simulation;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

/// The package promises a `ValueError` for all bad input.
trait OrValueError<T> {
    fn or_value_error(self) -> PyResult<T>;
}

impl<T, E: std::fmt::Display> OrValueError<T> for Result<T, E> {
    fn or_value_error(self) -> PyResult<T> {
        self.map_err(|error| PyValueError::new_err(error.to_string()))
    }
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use crate::code::Codec;
    #[pymodule_export]
    use crate::demap::{demap, point_shape};
    #[pymodule_export]
    use crate::frames::{build_ampdu, fcs, fcs_is_valid, frames_in};
    #[pymodule_export]
    use crate::layers::decode_layers;
    #[pymodule_export]
    use crate::options::{backends, check_settings, whole_number};
    #[pymodule_export]
    use crate::packets::{caveat, modulate, plan, psdu_length, symbol_bits, transmit};
    #[pymodule_export]
    use crate::preamble::{
        BccError, CrcError, MultiUserError, ReservedError, SignalError, make_preamble,
        read_preamble, tones,
    };
    #[pymodule_export]
    use crate::receiver::Reception;
    #[pymodule_export]
    use crate::simulation::{Record, Simulation};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}

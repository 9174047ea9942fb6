//! The native half of the Python package. Arrays cross flat, settings cross as JSON, and all work
//! runs without the GIL. python/wifi_ldpc has the API.

mod codewords;
mod convert;
mod packets;
mod simulation;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::codewords::{backends, decode, encode, parity_check, payload_bits};
    #[pymodule_export]
    use crate::packets::{fcs_is_valid, plan, receive, transmit};
    #[pymodule_export]
    use crate::simulation::{add_records, simulate, simulate_stretch};
}

//! A bit-true model of a layered min-sum decoder, for people who build one in hardware.
//!
//! The word widths, the correction and the order of the layers are [`Settings`]. At their defaults
//! the model gives exactly the results of the library's decoder, which docs/fixed-point.md
//! defines. docs/hardware.md says what each setting changes.
//!
//! ```
//! use wifi_ldpc_lifting::LiftedMatrix;
//! use wifi_ldpc_model::Model;
//! use wifi_ldpc_tables::Code;
//!
//! let matrix = LiftedMatrix::of(Code::find(648, "1/2")?);
//! let mut model = Model::new(matrix, "llr=5:message=4:posterior=6".parse()?)?;
//!
//! // The codeword of all zeros, with one wrong bit.
//! let mut llrs = [9_i8; 648];
//! llrs[100] = -4;
//! let outcome = model.decode(&llrs)?;
//! assert!(outcome.converged && model.posteriors()[100] > 0);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! This crate serves the fronts and the simulator, and its API is not stable. Its results and the
//! spelling of its settings are.
#![forbid(unsafe_code)]

mod input;
mod layer;
mod model;
mod order;
mod scale;
mod settings;
mod spelling;

pub use layer::{Block, LayerValues};
pub use model::Model;
pub use order::LayerOrder;
pub use settings::{Correction, Settings};

/// A matrix or a setting that the model cannot take. The text names it, and says what is allowed.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct ModelError(String);

fn refuse<T>(cause: impl Into<String>) -> Result<T, ModelError> {
    Err(ModelError(cause.into()))
}

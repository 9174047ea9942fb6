//! What a user asks for, typed: a code, a packet and a decoder by name, and their JSON.
//!
//! The command line, C, Python, vector files and the simulator all fill in these descriptions, so
//! an option means the same in each.
//!
//! | To describe | Use | To get |
//! |---|---|---|
//! | A code | [`NamedCode`], or a matrix | [`AnyCode`] |
//! | A packet | [`PlanSpec`], or [`PacketSpec`] where it is stored | A [`Plan`](wifi_ldpc::ppdu::Plan) |
//! | A decoder | [`DecoderSpec`], with its [`Algorithm`] | [`AnyDecoder`], or [`WifiDecoder`] for packets |
//!
//! ```
//! use wifi_ldpc::{Backend, Llrs, Outcome};
//! use wifi_ldpc_spec::{AnyCode, AnyDecoder, DecoderSpec, NamedCode, Row};
//!
//! let code = AnyCode::from(NamedCode::new(648, "2/3".parse()?)?);
//! let spec = DecoderSpec { algorithm: "min-sum".parse()?, ..DecoderSpec::default() };
//! let mut decoder = AnyDecoder::new(&code, &spec, Backend::best(), Row::Payload)?;
//!
//! let mut payload = [0xff; 54];
//! let mut outcomes = [Outcome::default()];
//! decoder.decode_batch(Llrs::Float(&[2.0; 648]), &mut payload, &mut outcomes)?;
//! assert!(outcomes[0].converged && payload == [0; 54]);
//! # Ok::<(), wifi_ldpc_spec::SpecError>(())
//! ```
//!
//! This crate serves the fronts and the simulator, and its API is not stable. Its JSON is.
#![forbid(unsafe_code)]

mod algorithm;
mod code;
mod decoder;
mod matrix_code;
mod named_code;
mod packet;
mod punctured;
mod settings;
mod text;
mod tones;
mod units;

pub use algorithm::Algorithm;
pub use code::AnyCode;
pub use decoder::{AnyDecoder, Row, WifiDecoder};
pub use matrix_code::MatrixCode;
pub use named_code::{CodeRate, NamedCode};
pub use packet::{ModeSpec, PacketSpec, PlanField, PlanSpec, SizeSpec, plan_fields};
pub use settings::DecoderSpec;
pub use tones::find_tones;
pub use units::LlrUnits;
pub use wifi_ldpc_decoder::interface::Posteriors;
pub use wifi_ldpc_model::{LayerValues, Model};

/// A code, a packet, a decoder or a simulation that cannot be had.
#[derive(Debug, thiserror::Error)]
pub enum SpecError {
    /// The request makes no sense.
    #[error("{0}")]
    Invalid(String),
    /// The code does not exist.
    #[error(transparent)]
    Code(#[from] wifi_ldpc::CodeError),
    /// The packet does not exist.
    #[error(transparent)]
    Packet(#[from] wifi_ldpc::ppdu::PpduError),
    /// The packet has no points, or its receiver refused them.
    #[error(transparent)]
    Points(#[from] wifi_ldpc::symbols::SymbolError),
    /// The encoder refused.
    #[error(transparent)]
    Encode(#[from] wifi_ldpc::EncodeError),
    /// The decoder refused.
    #[error(transparent)]
    Decode(#[from] wifi_ldpc::DecodeError),
    /// The model cannot take the matrix or a setting.
    #[error(transparent)]
    Model(#[from] wifi_ldpc_model::ModelError),
    /// The matrix cannot be used.
    #[error(transparent)]
    Graph(#[from] wifi_ldpc_graph::GraphError),
}

/// Refuses a request that makes no sense.
///
/// # Errors
/// Always, with `cause` as the message.
pub fn invalid<T>(cause: impl Into<String>) -> Result<T, SpecError> {
    Err(SpecError::Invalid(cause.into()))
}

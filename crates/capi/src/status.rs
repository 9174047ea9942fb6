//! Errors as codes.

use std::ffi::{CStr, c_char};

use codec::ppdu::PpduError;
use codec::signal::SignalError;
use codec::symbols::SymbolError;
use codec::{CodeError, DecodeError, EncodeError};
use wifi_ldpc_spec::SpecError;

/// 0 for success, or one of the negative `WIFI_LDPC_ERROR_` values.
pub type Status = i32;

/// Success. A codeword that does not converge is still a successful call.
pub const WIFI_LDPC_OK: Status = 0;
/// A pointer is null or misaligned.
pub const WIFI_LDPC_ERROR_POINTER: Status = -1;
/// A buffer has the wrong length.
pub const WIFI_LDPC_ERROR_LENGTH: Status = -2;
/// No such code.
pub const WIFI_LDPC_ERROR_CODE: Status = -3;
/// An enum value or a name is unknown, or a setting is out of range.
pub const WIFI_LDPC_ERROR_VALUE: Status = -4;
/// This CPU cannot run the back end.
pub const WIFI_LDPC_ERROR_BACKEND: Status = -5;
/// An LLR or a point is NaN.
pub const WIFI_LDPC_ERROR_NAN: Status = -6;
/// No such mode, packet length or signalled fields. `wifi_ldpc_packet_check` says which.
pub const WIFI_LDPC_ERROR_PACKET: Status = -7;
/// The scrambler seed or the SERVICE field is invalid.
pub const WIFI_LDPC_ERROR_SCRAMBLER: Status = -8;
/// No packet was started.
pub const WIFI_LDPC_ERROR_NOT_STARTED: Status = -9;
/// An output overlaps an input or another output.
pub const WIFI_LDPC_ERROR_OVERLAP: Status = -10;
/// A bug in the library.
pub const WIFI_LDPC_ERROR_INTERNAL: Status = -11;
/// A signal field's CRC is wrong.
pub const WIFI_LDPC_ERROR_CRC: Status = -12;
/// The signal fields hold a reserved value.
pub const WIFI_LDPC_ERROR_RESERVED: Status = -13;
/// The signal fields say that the packet is coded with BCC.
pub const WIFI_LDPC_ERROR_BCC: Status = -14;
/// The signal fields are those of a multi-user or trigger-based packet.
pub const WIFI_LDPC_ERROR_MULTI_USER: Status = -15;
/// The signal fields are those of a sounding packet.
pub const WIFI_LDPC_ERROR_NO_DATA: Status = -16;

/// What a status means. The text is static, and never null.
#[unsafe(no_mangle)]
pub extern "C" fn wifi_ldpc_status_message(status: Status) -> *const c_char {
    let message: &CStr = match status {
        WIFI_LDPC_OK => c"success",
        WIFI_LDPC_ERROR_POINTER => c"a pointer is null or misaligned",
        WIFI_LDPC_ERROR_LENGTH => c"a buffer's length does not fit the code or the plan",
        WIFI_LDPC_ERROR_CODE => c"no such code: n is 648, 1296, 1944 or 3888 at rate 1/2, 2/3, 3/4 or 5/6, or 672 at 1/2, 5/8, 3/4 or 13/16",
        WIFI_LDPC_ERROR_VALUE => c"an enum value or a name is unknown, or a setting is out of range",
        WIFI_LDPC_ERROR_BACKEND => c"this CPU cannot run the back end",
        WIFI_LDPC_ERROR_NAN => c"an LLR or a point is not a number",
        WIFI_LDPC_ERROR_PACKET => c"the standard has no such mode, packet length or signalled fields: wifi_ldpc_packet_check says which",
        WIFI_LDPC_ERROR_SCRAMBLER => c"the scrambler seed is 1 to 127 (EHT: 2047), and the SERVICE field starts with 7 zeros (EHT: 11)",
        WIFI_LDPC_ERROR_NOT_STARTED => c"no packet is being received: start one first",
        WIFI_LDPC_ERROR_OVERLAP => c"an output overlaps an input or another output",
        WIFI_LDPC_ERROR_INTERNAL => c"a bug in the library",
        WIFI_LDPC_ERROR_CRC => c"the CRC of a signal field is wrong",
        WIFI_LDPC_ERROR_RESERVED => c"the signal fields hold a reserved value",
        WIFI_LDPC_ERROR_BCC => c"the packet is coded with BCC, not LDPC",
        WIFI_LDPC_ERROR_MULTI_USER => c"the packet is multi-user or trigger-based, not single-user",
        WIFI_LDPC_ERROR_NO_DATA => c"the packet has no data field",
        _ => c"unknown status",
    };
    message.as_ptr()
}

/// A status that is not success.
pub(crate) struct Failure(pub(crate) Status);

pub(crate) type Fallible<T = ()> = Result<T, Failure>;

pub(crate) const INVALID: Failure = Failure(WIFI_LDPC_ERROR_VALUE);
pub(crate) const WRONG_LENGTH: Failure = Failure(WIFI_LDPC_ERROR_LENGTH);

pub(crate) fn check_length(actual: usize, expected: usize) -> Fallible {
    if actual == expected { Ok(()) } else { Err(WRONG_LENGTH) }
}

pub(crate) fn flag(value: u32) -> Fallible<bool> {
    if value <= 1 { Ok(value == 1) } else { Err(INVALID) }
}

pub(crate) fn narrow<T: TryFrom<u32>>(value: u32) -> Fallible<T> {
    value.try_into().map_err(|_| INVALID)
}

impl From<CodeError> for Failure {
    fn from(_: CodeError) -> Self {
        Self(WIFI_LDPC_ERROR_CODE)
    }
}

impl From<EncodeError> for Failure {
    fn from(_: EncodeError) -> Self {
        Self(WIFI_LDPC_ERROR_LENGTH)
    }
}

impl From<DecodeError> for Failure {
    fn from(error: DecodeError) -> Self {
        Self(match error {
            DecodeError::LlrCount { .. }
            | DecodeError::OutputLength { .. }
            | DecodeError::QcOutput { .. }
            | DecodeError::BatchOutput { .. } => WIFI_LDPC_ERROR_LENGTH,
            DecodeError::NotANumber { .. } => WIFI_LDPC_ERROR_NAN,
            DecodeError::UnavailableBackend(_) => WIFI_LDPC_ERROR_BACKEND,
            _ => WIFI_LDPC_ERROR_VALUE,
        })
    }
}

impl From<SpecError> for Failure {
    fn from(error: SpecError) -> Self {
        match error {
            SpecError::Decode(error) => error.into(),
            SpecError::Encode(error) => error.into(),
            _ => INVALID,
        }
    }
}

impl From<PpduError> for Failure {
    fn from(error: PpduError) -> Self {
        match error {
            PpduError::Decode(error) => error.into(),
            PpduError::Encode(_) | PpduError::Size { .. } | PpduError::FrameLength { .. } => {
                Self(WIFI_LDPC_ERROR_LENGTH)
            }
            PpduError::Seed { .. } | PpduError::Service { .. } => Self(WIFI_LDPC_ERROR_SCRAMBLER),
            PpduError::NotStarted => Self(WIFI_LDPC_ERROR_NOT_STARTED),
            _ => Self(WIFI_LDPC_ERROR_PACKET),
        }
    }
}

impl From<SymbolError> for Failure {
    fn from(error: SymbolError) -> Self {
        match error {
            SymbolError::Ppdu(error) => error.into(),
            SymbolError::NotANumber { .. } => Self(WIFI_LDPC_ERROR_NAN),
            SymbolError::Weight { .. } | SymbolError::Scale => INVALID,
            _ => WRONG_LENGTH,
        }
    }
}

impl From<SignalError> for Failure {
    fn from(error: SignalError) -> Self {
        Self(match error {
            SignalError::BitCount { .. } => WIFI_LDPC_ERROR_LENGTH,
            SignalError::Crc { .. } => WIFI_LDPC_ERROR_CRC,
            SignalError::Reserved { .. } => WIFI_LDPC_ERROR_RESERVED,
            SignalError::Bcc => WIFI_LDPC_ERROR_BCC,
            SignalError::MultiUser => WIFI_LDPC_ERROR_MULTI_USER,
            SignalError::NoData => WIFI_LDPC_ERROR_NO_DATA,
            SignalError::Params { .. } => WIFI_LDPC_ERROR_VALUE,
            _ => WIFI_LDPC_ERROR_PACKET,
        })
    }
}

//! Options that several commands share.

mod batches;
mod bit_input;
mod code;
mod decoder;
mod formats;
mod input;
mod packet;
mod sigmf;
mod soft_input;
mod soft_stream;

pub(crate) use bit_input::{BIT_INPUT_HELP, Rows, note_doubt, open_bits};
pub(crate) use code::{CodeArgs, hide_matrix, read_document};
pub(crate) use decoder::{DecoderArgs, algorithm_help};
pub(crate) use formats::{
    BitFormatArg, BitInputArg, BitOrderArg, LlrFormatArg, LlrSign, NamedFormat, PointFormat,
};
pub(crate) use input::{InputArgs, OutputArgs};
pub(crate) use packet::{PacketArgs, note_caveat};
pub(crate) use soft_input::{PacketInput, SoftInputArgs};
pub(crate) use soft_stream::{Chunk, SoftInput};

/// The number of threads that `--threads` asks for.
pub(crate) fn thread_count(asked: u16) -> usize {
    match asked {
        0 => std::thread::available_parallelism().map_or(1, usize::from),
        count => count.into(),
    }
}

//! The released Rust API. Compiling each `api.rs` is the test of its names, types and traits.

#[rustfmt::skip]
#[path = "../releases/55005ac/api.rs"]
mod first_release;
#[rustfmt::skip]
#[path = "../releases/5c7aa62/api.rs"]
mod second_release;

use wifi_ldpc::ppdu::Receiver;
use wifi_ldpc::{Decoder, codes, symbols};

/// Users keep these on the stack and in static memory, so a larger one can break their program.
#[test]
fn the_decoder_and_the_receiver_do_not_grow() {
    let sizes = [
        ("Decoder", size_of::<Decoder>(), RELEASED.decoder),
        ("Decoder<N648R12>", size_of::<Decoder<codes::N648R12>>(), RELEASED.one_code_decoder),
        ("Receiver", size_of::<Receiver>(), RELEASED.receiver),
        ("symbols::Receiver", size_of::<symbols::Receiver>(), RELEASED.receiver_from_points),
    ];
    for (name, now, released) in sizes {
        println!("{name}: {now} bytes");
        assert!(now <= released, "{name} has grown from {released} bytes to {now}");
    }
}

struct Sizes {
    decoder: usize,
    one_code_decoder: usize,
    receiver: usize,
    receiver_from_points: usize,
}

/// Measured on x86-64, and on i686 or a Cortex-M4F. With SIMD, a decoder has buffers for several
/// codewords.
const RELEASED: Sizes = if cfg!(target_pointer_width = "64") {
    Sizes {
        decoder: 28_800,
        one_code_decoder: 28_800,
        receiver: 75_968,
        receiver_from_points: 57_728,
    }
} else {
    Sizes {
        decoder: 13_504,
        one_code_decoder: 4_736,
        receiver: 21_632,
        receiver_from_points: 40_000,
    }
};

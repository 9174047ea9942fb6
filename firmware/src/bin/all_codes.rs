//! The encoder and the decoder of a code that is chosen at run time.
#![no_std]
#![no_main]

use wifi_ldpc::{Code, Decoder, Encoder};

const _: () = assert!(size_of::<Decoder>() <= 13_600);

fn run() -> Option<bool> {
    let code = core::hint::black_box(Code::ALL[0]);
    wifi_ldpc_firmware::both_ways(Encoder::new(code), Decoder::new(code))
}

wifi_ldpc_firmware::entry!(run);

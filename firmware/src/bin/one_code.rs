//! The encoder and the decoder of one code.
#![no_std]
#![no_main]

use wifi_ldpc::codes::N648R12;
use wifi_ldpc::{Config, Decoder, Encoder};

const _: () = assert!(size_of::<Decoder<N648R12>>() <= 4800);

fn run() -> Option<bool> {
    wifi_ldpc_firmware::both_ways(
        Encoder::fixed::<N648R12>(),
        Decoder::<N648R12>::fixed(Config::default()).ok()?,
    )
}

wifi_ldpc_firmware::entry!(run);

//! The encoder and the decoder of a code that is chosen at run time.
#![no_std]
#![no_main]

use core::mem::MaybeUninit;

use wifi_ldpc::{Code, Decoder, Encoder};
use wifi_ldpc_firmware::codewords::{check_decoder, check_encoder};
use wifi_ldpc_firmware::vectors::{DECODINGS, ENCODINGS};
use wifi_ldpc_firmware::{Usage, accepted};

const _: () = assert!(size_of::<Decoder>() <= 13_600);

#[cortex_m_rt::entry]
fn main() -> ! {
    static mut STATE: MaybeUninit<Decoder> = MaybeUninit::uninit();
    let mut usage = Usage::default();

    for vector in &ENCODINGS {
        let code = accepted(Code::find(vector.n, vector.rate), vector.name);
        check_encoder(Encoder::new(code), code.k(), vector, &mut usage);
    }
    for vector in &DECODINGS {
        let code = accepted(Code::find(vector.n, vector.rate), vector.name);
        let construct = || accepted(Decoder::with_config(code, vector.config()), vector.name);
        let decoder = usage.construct.measure(|| STATE.write(construct()));
        check_decoder(decoder, vector, &mut usage);
    }
    usage.finish::<Decoder>()
}

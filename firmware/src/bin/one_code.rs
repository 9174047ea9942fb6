//! The encoder and the decoder of one code.
#![no_std]
#![no_main]

use core::mem::MaybeUninit;

use wifi_ldpc::codes::N648R12;
use wifi_ldpc::{Decoder, Encoder};
use wifi_ldpc_firmware::codewords::{check_decoder, check_encoder};
use wifi_ldpc_firmware::vectors::{DECODINGS, ENCODINGS};
use wifi_ldpc_firmware::{Usage, accepted};

type State = Decoder<N648R12>;
const _: () = assert!(size_of::<State>() <= 4800);

#[cortex_m_rt::entry]
fn main() -> ! {
    static mut STATE: MaybeUninit<State> = MaybeUninit::uninit();
    let mut usage = Usage::default();

    for vector in ENCODINGS.iter().filter(|vector| (vector.n, vector.rate) == (648, "1/2")) {
        check_encoder(Encoder::fixed::<N648R12>(), 324, vector, &mut usage);
    }
    for vector in DECODINGS.iter().filter(|vector| (vector.n, vector.rate) == (648, "1/2")) {
        let construct = || accepted(State::fixed(vector.config()), vector.name);
        let decoder = usage.construct.measure(|| STATE.write(construct()));
        check_decoder(decoder, vector, &mut usage);
    }
    usage.finish::<State>()
}

//! The least that links a program with no operating system and no allocator.
#![no_std]

use core::hint::black_box;

use wifi_ldpc::{Bits, CodeSet, Decoder, Encoder};

/// Makes `$main` the entry point.
#[macro_export]
macro_rules! entry {
    ($main:ident) => {
        // SAFETY: the linker looks for this name, and nothing else has it.
        #[unsafe(no_mangle)]
        extern "C" fn _start() -> ! {
            loop {
                core::hint::black_box($main());
            }
        }
    };
}

#[panic_handler]
fn halt(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {
        core::hint::spin_loop();
    }
}

/// Encodes and decodes data that the compiler cannot see.
pub fn both_ways(encoder: Encoder, mut decoder: Decoder<impl CodeSet>) -> Option<bool> {
    let (mut payload, mut codeword, llrs) = black_box(([0; 41], [0; 81], [0i8; 648]));
    let payload = &mut Bits::from_slice_mut(&mut payload)[..324];
    encoder.encode(payload, Bits::from_slice_mut(&mut codeword)).ok()?;
    let outcome = decoder.decode(&llrs, payload).ok()?;
    black_box((codeword, payload));
    Some(outcome.converged)
}

//! MATLAB's files. The input is what follows the header.
#![no_main]

use wifi_ldpc_formats::detect::Input;
use wifi_ldpc_fuzz::read_numbers;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let &[choice, order, ref variables @ ..] = data else { return };
    let version_and_order: &[u8] = if order & 1 == 0 { b"\0\x01IM" } else { b"\x01\0MI" };
    let title = format!("{:124}", "MATLAB 5.0 MAT-file");
    let file = [title.as_bytes(), version_and_order, variables].concat();
    read_numbers(Input::new(&file[..], None).unwrap(), choice);
});

//! NumPy's files. The input is what follows the magic string.
#![no_main]

use wifi_ldpc_formats::detect::Input;
use wifi_ldpc_fuzz::read_numbers;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&choice, rest)) = data.split_first() else { return };
    let file = [b"\x93NUMPY", rest].concat();
    read_numbers(Input::new(&file[..], None).unwrap(), choice);
});

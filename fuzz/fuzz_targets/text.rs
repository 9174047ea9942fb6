//! Numbers as text, whatever they stand for.
#![no_main]

use wifi_ldpc_formats::detect::Input;
use wifi_ldpc_fuzz::read_numbers;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&choice, text)) = data.split_first() else { return };
    let Ok(input) = Input::new(text, Some("a.txt".as_ref())) else { return };
    read_numbers(input, choice);
});

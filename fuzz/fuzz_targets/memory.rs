//! Memory files in every dialect. A word's bits and its number agree.
#![no_main]

use wifi_ldpc_formats::memory::{MemoryFormat, WordReader};

const FORMATS: [MemoryFormat; 5] = [
    MemoryFormat::Memh,
    MemoryFormat::Memb,
    MemoryFormat::Coe,
    MemoryFormat::Mif,
    MemoryFormat::IntelHex,
];

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [format, width, text @ ..] = data else { return };
    let Ok(words) = WordReader::new(text, FORMATS[usize::from(*format) % FORMATS.len()]) else {
        return;
    };
    let width = usize::from(*width);
    for word in words.take(100).map_while(Result::ok) {
        if let (Ok(bits), Ok(number)) = (word.bits(width), word.signed(width)) {
            let expected = (0..width).rev().map(|place| number >> place & 1 == 1);
            assert!(bits.iter().by_vals().eq(expected));
        }
    }
});

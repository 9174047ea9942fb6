//! A file of any name and content, as the command line opens it: the detection of its format, and
//! then the reader of numbers or of bits, with any options.
#![no_main]

use std::path::Path;

use wifi_ldpc_formats::bits::{BitFormat, BitOptions, BitOrder, BitReader};
use wifi_ldpc_formats::detect::Input;
use wifi_ldpc_fuzz::{READS, read_numbers};

const NAMES: [&str; 8] = ["a", "a.mem", "a.memb", "a.f32", "a.f64", "a.c64", "a.i8", "a.i16"];

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let &[name, options, choice, ref file @ ..] = data else { return };
    let name = Path::new(NAMES[usize::from(name) % NAMES.len()]);
    let Ok(input) = Input::new(file, Some(name)) else { return };
    let is_set = |bit: u8| options >> bit & 1 == 1;
    let n = is_set(2).then_some(6);
    let word_bits = is_set(3).then_some(6);
    let _ = (input.is_memory_of_bits(n), input.is_right_aligned_word(6), input.advice_for_text());
    if is_set(0) {
        return read_numbers(input, choice);
    }
    let formats = [BitFormat::Hex, BitFormat::Bits, BitFormat::Unpacked, BitFormat::Bin];
    let format = formats[usize::from(options >> 6)];
    let order = if is_set(4) { BitOrder::Lsb } else { BitOrder::Msb };
    let expected = n.unwrap_or(0);
    read_bits(input, &BitOptions { format, memory: None, word_bits, order, expected });
});

fn read_bits(input: Input<'_>, options: &BitOptions) {
    let Ok(mut reader) = BitReader::open(input, options) else { return };
    for _ in 0..READS {
        // After an error, a read gives what was good before it.
        if let Ok(bits) = reader.read(13) {
            assert!(bits.len() <= 13);
        }
    }
}

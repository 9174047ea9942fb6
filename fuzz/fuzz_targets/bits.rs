//! Hex in every dialect, 0s and 1s, and the text layer under them.
#![no_main]

use wifi_ldpc_formats::bits::{BitFormat, BitOrder, BitReader};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&options, text)) = data.split_first() else { return };
    let format = if options & 7 == 0 { BitFormat::Bits } else { BitFormat::Hex };
    let order = if options & 8 == 0 { BitOrder::Msb } else { BitOrder::Lsb };
    let Ok(mut reader) = BitReader::new(text, format, order, 12) else { return };
    for _ in 0..8 {
        if if options & 16 == 0 { reader.read(13).is_err() } else { reader.read_line().is_err() } {
            break;
        }
    }
});

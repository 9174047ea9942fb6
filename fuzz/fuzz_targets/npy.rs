//! NumPy files and raw LLRs.
#![no_main]

use wifi_ldpc_formats::llrs::{LlrBuffer, LlrFormat, LlrReader};

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    for (format, n) in [
        (LlrFormat::Npy, Some(3)),
        (LlrFormat::Npy, None),
        (LlrFormat::F32, None),
        (LlrFormat::I8, None),
    ] {
        let (Ok(mut reader), mut buffer) = (LlrReader::new(file, format, n), LlrBuffer::default())
        else {
            continue;
        };
        while reader.read(30, &mut buffer).is_ok() && !buffer.llrs().is_empty() {}
    }
});

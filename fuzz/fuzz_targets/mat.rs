//! MATLAB's files. The input is what follows the header.
#![no_main]

use wifi_ldpc_formats::llrs::{LlrBuffer, LlrFormat, LlrReader};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&options, variables)) = data.split_first() else { return };
    let version_and_order: &[u8] = if options & 1 == 0 { b"\0\x01IM" } else { b"\x01\0MI" };
    let title = format!("{:124}", "MATLAB 5.0 MAT-file");
    let file = [title.as_bytes(), version_and_order, variables].concat();
    let n = (options & 2 == 0).then_some(3);
    let Ok(mut reader) = LlrReader::new(&file[..], LlrFormat::Mat, n) else { return };
    let mut buffer = LlrBuffer::default();
    while reader.read(30, &mut buffer).is_ok() && !buffer.llrs().is_empty() {}
});

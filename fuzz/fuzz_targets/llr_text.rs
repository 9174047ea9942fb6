//! LLR text. Whatever is read has no NaN.
#![no_main]

use wifi_ldpc::Llrs;
use wifi_ldpc_formats::llrs::{LlrBuffer, LlrFormat, LlrReader};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&options, text)) = data.split_first() else { return };
    let n = [None, Some(1), Some(3), Some(130)][usize::from(options % 4)];
    let (Ok(mut reader), mut buffer) =
        (LlrReader::new(text, LlrFormat::Text, n), LlrBuffer::default())
    else {
        return;
    };
    while reader.read(3, &mut buffer).is_ok()
        && let Llrs::Float(llrs @ [_, ..]) = buffer.llrs()
    {
        assert!(llrs.len() <= 3 && !llrs.iter().any(|llr| llr.is_nan()));
    }
});

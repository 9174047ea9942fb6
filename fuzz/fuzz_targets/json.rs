//! Vector files as JSON and as memories, saved results, and the names that they and the command line use.
#![no_main]

use wifi_ldpc::Backend;
use wifi_ldpc_conformance::memory::{MemoryFile, images};
use wifi_ldpc_conformance::{Judge, VectorFile, check};
use wifi_ldpc_sim::Record;
use wifi_ldpc_spec::Algorithm;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Ok(text) = wifi_ldpc_formats::text::read_document(data) else { return };
    for vector in VectorFile::from_json(&text).map(|file| file.vectors).unwrap_or_default() {
        let _ = check(&vector, &[Backend::best()]);
        let _ = images(&[vector], Default::default(), false);
    }
    for fields in [
        ["decode-648-12.llrs", "decode-648-12.r"],
        ["encode-648-12.payload", "encode-648-12.codeword"],
    ] {
        let parse = |name| MemoryFile::parse(format!("{name}.mem").as_ref(), data).ok();
        let files: Vec<MemoryFile> = fields.into_iter().filter_map(parse).collect();
        let _ = Judge::default().memories(&files, &[]);
    }
    for record in
        Record::read_all(&text).and_then(|records| Record::merge(&records)).unwrap_or_default()
    {
        assert!(!record.to_json().is_empty());
    }
    if let Ok(algorithm) = text.trim().parse::<Algorithm>() {
        assert_eq!(algorithm.to_string().parse::<Algorithm>().unwrap(), algorithm);
    }
});

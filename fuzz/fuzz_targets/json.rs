//! Vector files, saved results, and the names that they and the command line use.
#![no_main]

use wifi_ldpc::Backend;
use wifi_ldpc_conformance::{VectorFile, check, readmemh};
use wifi_ldpc_sim::Record;
use wifi_ldpc_spec::Algorithm;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Ok(text) = wifi_ldpc_formats::text::read_document(data) else { return };
    for vector in VectorFile::from_json(&text).map(|file| file.vectors).unwrap_or_default() {
        let _ = (check(&vector, &[Backend::best()]), readmemh(&vector));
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

//! Matrix files. A small matrix that is read can be measured, encoded and written again.
#![no_main]

use wifi_ldpc_formats::matrix::{self, MatrixFormat};
use wifi_ldpc_graph::SystematicEncoder;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&z, Ok(text))) = data.split_first().map(|(z, text)| (z, std::str::from_utf8(text)))
    else {
        return;
    };
    let Ok(matrix) = matrix::read(text, (z < 8).then_some(z.into())) else { return };
    if matrix.n().max(matrix.m()) <= 200 {
        assert_eq!(matrix.four_cycles() > 0, matrix.girth() == Some(4));
        let encoder = SystematicEncoder::new(&matrix).unwrap();
        let codeword = encoder.encode(&vec![true; encoder.information_positions().len()]).unwrap();
        assert_eq!(matrix.unsatisfied_checks(&codeword), 0);
        let again =
            matrix::read(&matrix::write(&matrix, MatrixFormat::Alist).unwrap(), None).unwrap();
        // A tall alist may be taken for one that has its rows first.
        assert!(again.rows() == matrix.rows() || matrix.m() > matrix.n());
    }
});

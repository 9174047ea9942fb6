//! What the fuzz targets share.

use wifi_ldpc_formats::detect::Input;
use wifi_ldpc_formats::llrs::{LlrBuffer, LlrReader, check_are_llrs};
use wifi_ldpc_formats::numbers::{Numbers, Options, Subject};
use wifi_ldpc_formats::{matrix, points};

/// A range in a .mif stands for millions of words, so only the first reads are made.
pub const READS: usize = 8;

/// Reads `input` as the LLRs, points, weights or matrix that the bits of `choice` ask for.
pub fn read_numbers(input: Input<'_>, choice: u8) {
    let is_set = |bit: u8| choice >> bit & 1 == 1;
    let n = is_set(3).then_some(3);
    let subject = match choice % 8 {
        0 | 1 => Subject::Llrs,
        2 => Subject::Packet,
        3 | 4 => Subject::Points,
        5 => Subject::Weights,
        _ => return drop(matrix::read_file(input, n)),
    };
    let options = Options {
        subject,
        format: None,
        n: n.filter(|_| subject == Subject::Llrs),
        word_bits: is_set(4).then_some(6),
        column: is_set(5).then(|| if is_set(6) { "x" } else { "2" }.into()),
    };
    let Ok(numbers) = Numbers::open(input, options) else { return };
    let grid = [2, 1 + usize::from(is_set(7)), 3];
    match subject {
        Subject::Points => {
            if let Ok((values, _)) = points::read_points(numbers, grid) {
                assert_eq!(values.len(), 12 * grid[1]);
            }
        }
        Subject::Weights => drop(points::read_weights(numbers, grid)),
        _ => read_llrs(numbers),
    }
}

fn read_llrs(numbers: Numbers<'_>) {
    let format = numbers.format();
    let Ok(mut reader) = LlrReader::new(numbers) else { return };
    let mut buffer = LlrBuffer::default();
    for _ in 0..READS {
        if reader.read(66, &mut buffer).is_err() {
            return;
        }
        assert!(buffer.llrs().len() <= 66);
        let _ = check_are_llrs(&buffer, format, &|_| false);
    }
}

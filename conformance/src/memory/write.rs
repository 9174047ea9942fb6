//! Writes vectors as memory files.

use std::collections::BTreeMap;
use std::fmt::Write;

use wifi_ldpc::Backend;

use super::layout::{HEADER_START, Header, Layout, Packing};
use crate::case::{Depth, Setup};
use crate::{Vector, VectorDecoder, VectorError};

/// The text of one memory file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Image {
    /// The whole file.
    pub text: String,
    /// Whether a test bench reads it, and does not write it.
    pub is_input: bool,
}

/// The memory files for the inputs of `vectors` and this codec's results, by file name.
///
/// They are of version 1 if that can describe them. It relies on a JSON file to describe a packet,
/// so `with_json` says whether there will be one.
///
/// ```
/// use wifi_ldpc_conformance::memory::{Bus, Layout, images};
/// use wifi_ldpc_conformance::Generator;
/// use wifi_ldpc_spec::NamedCode;
///
/// let code = NamedCode::new(648, "1/2".parse()?)?;
/// let vector = Generator::new(1).encode(code, "0")?;
/// let files = images(&[vector], Layout { bus: Some(Bus::Z), ..Layout::default() }, false)?;
/// assert!(files["encode-648-12.codeword.mem"].text.contains("24 words of 27 bits"));
/// # Ok::<(), wifi_ldpc_conformance::VectorError>(())
/// ```
///
/// # Errors
/// If a vector cannot be run.
pub fn images(
    vectors: &[Vector],
    layout: Layout,
    with_json: bool,
) -> Result<BTreeMap<String, Image>, VectorError> {
    let mut images = BTreeMap::new();
    for vector in vectors {
        let (setup, case) = Setup::of(vector)?;
        let header = header_line(vector, &setup, layout, with_json)?;
        let z = setup.z()?;
        let mut append = |name: &str, values: &[i32], value_bits: usize, is_input: bool| {
            let file_name = format!("{}.{name}.mem", setup.stem());
            let image = images.entry(file_name).or_insert(Image { text: header.clone(), is_input });
            let packing = layout.packing(name, values.len(), value_bits, z);
            let shape = match name {
                "status" => "converged, iterations and unsatisfied checks, 16 bits each".into(),
                _ => packing.to_string(),
            };
            let _ = writeln!(image.text, "// {}: {shape}", case.name);
            append_words(&mut image.text, values, packing);
        };

        for (input, values) in setup.inputs()?.iter().zip(&case.inputs) {
            append(input.name, values, input.value_type.bits(), true);
        }
        let depth = if vector.has_every_stage() { Depth::Full } else { Depth::Usual };
        for result in setup.results(&case, depth, Backend::Portable)? {
            // A decoder's payload is only the start of its codeword.
            if result.name != "payload" {
                append(&result.name, &result.values, result.value_type.bits(), false);
            }
        }
    }
    Ok(images)
}

/// The first line of a set's files, or nothing for version 1.
fn header_line(
    vector: &Vector,
    setup: &Setup,
    layout: Layout,
    with_json: bool,
) -> Result<String, VectorError> {
    let Layout { bus, bit_order } = layout;
    let mut header = Header { version: 2, bus, bit_order, ..Header::default() };
    let mut is_needed = layout != Layout::default() || vector.has_every_stage();
    match setup {
        Setup::Encode(_) => {}
        Setup::Decode(_, decoder) => {
            is_needed |= *decoder != VectorDecoder::default();
            header.decoder = Some(decoder.clone());
        }
        Setup::Packet { packet, .. } => {
            is_needed |= !with_json;
            header.packet = Some(*packet);
        }
    }
    if !is_needed {
        return Ok(String::new());
    }
    Ok(format!("{HEADER_START}{}\n", serde_json::to_string(&header)?))
}

/// One word a line. A word lines up at the right, so its top digit may have spare zeros.
fn append_words(text: &mut String, values: &[i32], packing: Packing) {
    for values in values.chunks(packing.lanes) {
        let mut digits = vec![0; packing.word_bits().div_ceil(4)];
        for (lane, value) in values.iter().enumerate() {
            for bit in 0..packing.value_bits {
                let position = packing.lowest_bit(lane) + bit;
                digits[position / 4] |= (value >> bit & 1).cast_unsigned() << (position % 4);
            }
        }
        text.extend(digits.iter().rev().filter_map(|&digit| char::from_digit(digit, 16)));
        text.push('\n');
    }
}

//! Vectors as memory images for Verilog's `$readmemh`.

use wifi_ldpc::{BitBuffer, Bits};
use wifi_ldpc_formats::bits::to_hex;

use crate::vector::{field_bits, field_bytes};
use crate::{Vector, VectorError};

/// One word as wide as `bits`, with the first of them as its top bit.
fn word(bits: &Bits) -> String {
    let mut padded = BitBuffer::repeat(false, bits.len().next_multiple_of(4) - bits.len());
    padded.extend_from_bitslice(bits);
    format!("{}\n", &to_hex(&padded)[..padded.len() / 4])
}

/// For each field of a vector, the name of its file and its words, one a line.
pub fn readmemh(vector: &Vector) -> Result<Vec<(String, String)>, VectorError> {
    let wide = |name: &'static str, text: &str, length| {
        Ok::<_, VectorError>((
            name,
            format!("one word of {length} bits"),
            word(&field_bits(name, text, length)?),
        ))
    };
    let bytes = |name: &'static str, text: &str, length| {
        let words =
            field_bytes(name, text, length)?.iter().map(|byte| format!("{byte:02x}\n")).collect();
        Ok::<_, VectorError>((name, format!("{length} words of 8 bits"), words))
    };
    let fields = match vector {
        Vector::Encode(vector) => {
            vec![
                wide("payload", &vector.payload, vector.code()?.k())?,
                wide("codeword", &vector.codeword, vector.n)?,
            ]
        }
        Vector::Decode(vector) => {
            let status =
                [vector.converged.map(u16::from), vector.iterations, vector.unsatisfied_checks];
            let status = status
                .map(|value| value.map_or("xxxx\n".into(), |value| format!("{value:04x}\n")))
                .concat();
            let mut fields = vec![
                bytes("llrs", &vector.llrs, vector.n)?,
                wide("codeword", &vector.codeword, vector.n)?,
            ];
            fields.extend(
                vector
                    .posteriors
                    .as_ref()
                    .map(|text| bytes("posteriors", text, vector.n))
                    .transpose()?,
            );
            fields.push((
                "status",
                "converged, iterations and unsatisfied checks, 16 bits each".into(),
                status,
            ));
            fields
        }
        Vector::Packet(vector) => {
            let plan = vector.packet.plan()?;
            let coded = field_bits("coded", &vector.coded, plan.n_avbits())?
                .iter()
                .map(|bit| if *bit { "1\n" } else { "0\n" })
                .collect();
            vec![
                bytes("psdu", &vector.psdu, plan.length())?,
                ("seed", "one word of 11 bits".into(), format!("{:03x}\n", vector.scrambler_seed)),
                ("coded", format!("{} words of 1 bit", plan.n_avbits()), coded),
            ]
        }
    };
    let stem = vector.name().rsplit_once('-').map_or(vector.name(), |(stem, _)| stem);
    Ok(fields
        .into_iter()
        .map(|(field, shape, words)| {
            (format!("{stem}.{field}.mem"), format!("// {}: {shape}\n{words}", vector.name()))
        })
        .collect())
}

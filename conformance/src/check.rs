//! Runs a vector, and finds where it first disagrees.

use std::fmt;

use serde_json::{Value, json};
use wifi_ldpc::ppdu::Receiver;
use wifi_ldpc::{Backend, BitBuffer, Bits, Decoder, Encoder, Outcome};
use wifi_ldpc_spec::{PlanField, plan_fields};

use crate::vector::{field_bits, field_bytes};
use crate::{DecodeVector, EncodeVector, PacketStages, PacketVector, Vector, VectorError};

/// The first place where this codec and a vector differ.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mismatch {
    /// The field of the vector.
    pub stage: String,
    /// What differs in it.
    pub detail: String,
}

impl fmt::Display for Mismatch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "stage {}: {}", self.stage, self.detail)
    }
}

type Checked = Result<Option<Mismatch>, VectorError>;

/// Runs one vector, a decoder's on each of `backends`. `None` is a match.
pub fn check(vector: &Vector, backends: &[Backend]) -> Checked {
    match vector {
        Vector::Encode(vector) => check_encode(vector),
        Vector::Decode(vector) => backends
            .iter()
            .find_map(|&backend| check_decode(vector, backend).transpose())
            .transpose(),
        Vector::Packet(vector) => check_packet(vector),
    }
}

fn differing<T: PartialEq + fmt::Display>(
    stage: &str,
    place: &str,
    expected: T,
    actual: T,
) -> Option<Mismatch> {
    (expected != actual).then(|| Mismatch {
        stage: stage.into(),
        detail: format!("{place}the vector has {expected}, and we get {actual}"),
    })
}

fn differing_bits(stage: &str, expected: &str, actual: &Bits) -> Checked {
    let expected = field_bits(stage, expected, actual.len())?;
    let first = expected.iter().zip(actual).position(|(a, b)| *a != *b);
    Ok(first.and_then(|bit| {
        differing(
            stage,
            &format!("first wrong bit {bit}: "),
            u8::from(expected[bit]),
            u8::from(actual[bit]),
        )
    }))
}

fn check_encode(vector: &EncodeVector) -> Checked {
    let code = vector.code()?.wifi()?;
    let mut codeword = BitBuffer::repeat(false, code.n());
    Encoder::new(code).encode(&field_bits("payload", &vector.payload, code.k())?, &mut codeword)?;
    differing_bits("codeword", &vector.codeword, &codeword)
}

/// The outcome, the hard decisions and the posteriors for a vector's input.
pub(crate) fn run_decoder(
    vector: &DecodeVector,
    backend: Backend,
) -> Result<(Outcome, BitBuffer, Vec<i8>), VectorError> {
    let code = vector.code()?.wifi()?;
    let mut decoder = Decoder::with_config(code, vector.decoder().config(backend))?;
    let llrs: Vec<i8> =
        field_bytes("llrs", &vector.llrs, code.n())?.into_iter().map(u8::cast_signed).collect();
    let (mut codeword, mut posteriors) = (BitBuffer::repeat(false, code.n()), vec![0; code.n()]);
    let _ = decoder.decode_soft(&llrs[..], &mut posteriors)?;
    Ok((decoder.decode(&llrs[..], &mut codeword)?, codeword, posteriors))
}

fn check_decode(vector: &DecodeVector, backend: Backend) -> Checked {
    let (outcome, codeword, posteriors) = run_decoder(vector, backend)?;
    let expected = vector
        .posteriors
        .as_ref()
        .map(|text| field_bytes("posteriors", text, vector.n))
        .transpose()?
        .unwrap_or_default();
    let mut pairs = expected.into_iter().zip(posteriors).enumerate();
    let mismatch = differing_bits("codeword", &vector.codeword, &codeword)?
        .or_else(|| {
            pairs.find_map(|(bit, (expected, actual))| {
                differing(
                    "posteriors",
                    &format!("first wrong bit {bit}: "),
                    expected.cast_signed(),
                    actual,
                )
            })
        })
        .or_else(|| differing("converged", "", vector.converged?, outcome.converged))
        .or_else(|| differing("iterations", "", vector.iterations?, outcome.iterations))
        .or_else(|| {
            differing(
                "unsatisfied_checks",
                "",
                vector.unsatisfied_checks?,
                outcome.unsatisfied_checks,
            )
        });
    Ok(mismatch.map(|mismatch| Mismatch {
        detail: format!("{} on {backend}", mismatch.detail),
        ..mismatch
    }))
}

fn check_packet(vector: &PacketVector) -> Checked {
    let plan = vector.packet.plan()?;
    let fields = plan_fields(&plan);
    if let Some(unknown) =
        vector.plan.keys().find(|key| !fields.iter().any(|(name, _)| name == key))
    {
        return Err(VectorError(format!("a plan has no field {unknown:?}")));
    }
    let as_number =
        |value: &Value| value.as_bool().map_or(value.clone(), |flag| u8::from(flag).into());
    let differing_field = |(name, actual): &(&str, PlanField)| {
        differing(
            "plan",
            &format!("{name}: "),
            as_number(vector.plan.get(*name)?),
            as_number(&json!(actual)),
        )
    };
    if let Some(mismatch) = fields.iter().find_map(differing_field) {
        return Ok(Some(mismatch));
    }

    let psdu = field_bytes("psdu", &vector.psdu, plan.length())?;
    let stages = PacketStages::new(&plan, vector.scrambler_seed, vector.service, &psdu)?;
    let codewords = vector.codewords.as_deref();
    if let Some(mismatch) = codewords.and_then(|codewords| {
        differing("codewords", "their number: ", codewords.len(), plan.n_cw())
    }) {
        return Ok(Some(mismatch));
    }
    let each_codeword = codewords.unwrap_or_default().iter().zip(&stages.codewords).enumerate();
    let in_order =
        (vector.scrambled.iter().map(|expected| ("scrambled".into(), expected, &stages.scrambled)))
            .chain(each_codeword.map(|(index, (expected, actual))| {
                (format!("codewords[{index}]"), expected, &actual.codeword)
            }))
            .chain([("coded".into(), &vector.coded, &stages.coded)]);
    for (stage, expected, actual) in in_order {
        if let Some(mismatch) = differing_bits(&stage, expected, actual)? {
            return Ok(Some(mismatch));
        }
    }

    let mut received = vec![0; psdu.len()];
    let report =
        Receiver::default().receive(&plan, stages.coded.as_bitslice(), &mut received, &mut [])?;
    let mut octets = psdu.into_iter().zip(received).enumerate();
    let wrong_octet = octets.find_map(|(index, (sent, received))| {
        differing("receive", &format!("first wrong octet {index}: "), sent, received)
    });
    Ok(wrong_octet.or(differing("receive", "success: ", true, report.is_success())))
}

//! A vector's inputs, and the results that they must give, apart from any file format.

use std::hash::{DefaultHasher, Hash, Hasher};

use wifi_ldpc::{Backend, BitBuffer};
use wifi_ldpc_spec::{NamedCode, PacketSpec};

use crate::code::{codeword_of, label_of};
use crate::field::{Field, Given, Positions, Type};
use crate::points::point_stages;
use crate::{Mismatch, PacketStages, Vector, VectorDecoder, VectorError, hex_field};

/// What all the vectors of one set of memory files share.
#[derive(Clone, Debug)]
pub(crate) enum Setup {
    Encode(NamedCode),
    Decode(NamedCode, VectorDecoder),
    Packet { packet: PacketSpec, service: u16 },
}

/// The name, the type and the number of an input's values.
pub(crate) struct Input {
    pub(crate) name: &'static str,
    pub(crate) value_type: Type,
    pub(crate) count: usize,
}

/// One vector's name and inputs.
#[derive(Clone, Debug)]
pub(crate) struct Case {
    pub(crate) name: String,
    /// The values of each of [`Setup::inputs`] in turn, with 0 for an unknown one.
    pub(crate) inputs: Vec<Vec<i32>>,
    /// An input that has an `x` or a `z`, and so no right answer.
    pub(crate) unknown: Option<Mismatch>,
}

impl Case {
    pub(crate) fn new(name: &str) -> Self {
        Self { name: name.into(), inputs: Vec::new(), unknown: None }
    }

    pub(crate) fn push_input(&mut self, name: &str, given: &[Given]) {
        if let Some(index) = given.iter().position(Option::is_none) {
            self.unknown = Some(Mismatch::new(name, format!("input value {index} is x or z")));
        }
        self.inputs.push(given.iter().map(|value| value.unwrap_or(0)).collect());
    }

    /// The same for a vector in a JSON file and for its copy in memory files.
    pub(crate) fn fingerprint(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        (&self.name, &self.inputs).hash(&mut hasher);
        hasher.finish()
    }

    /// A packet's PSDU.
    pub(crate) fn octets(&self) -> Vec<u8> {
        self.inputs[0].iter().map(|&octet| octet as u8).collect()
    }
}

/// Which results to work out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Depth {
    /// Those that every vector has.
    Usual,
    /// A decoder's layers too, or a packet's stages up to its points.
    Full,
    /// Of a decoder's results, only the information bits.
    Payload,
}

/// The results that only [`Depth::Full`] has.
pub(crate) const DEEP_RESULTS: &[&str] =
    &["q", "r", "p", "padded", "streams", "segments", "constellation", "points"];

impl Setup {
    /// The setup of a vector, and its inputs.
    pub(crate) fn of(vector: &Vector) -> Result<(Self, Case), VectorError> {
        let (setup, text) = match vector {
            Vector::Encode(vector) => {
                (Self::Encode(NamedCode::new(vector.n, vector.rate)?), &vector.payload)
            }
            Vector::Decode(vector) => {
                let code = NamedCode::new(vector.n, vector.rate)?;
                (Self::Decode(code, VectorDecoder::of(vector)), &vector.llrs)
            }
            Vector::Packet(vector) => {
                let packet = vector.packet;
                (Self::Packet { packet, service: vector.service }, &vector.psdu)
            }
        };
        let Input { name, value_type, count } = setup.inputs()?[0];
        let mut case = Case::new(vector.name());
        case.push_input(name, &hex_field::read(name, text, value_type, count)?);
        if let Vector::Packet(vector) = vector {
            case.push_input("seed", &[Some(vector.scrambler_seed.into())]);
        }
        Ok((setup, case))
    }

    /// How the names of its vectors and its files start, such as `decode-648-12`.
    pub(crate) fn stem(&self) -> String {
        match self {
            Self::Encode(code) => format!("encode-{}", label_of(*code)),
            Self::Decode(code, _) => format!("decode-{}", label_of(*code)),
            Self::Packet { packet, .. } => packet_stem(packet),
        }
    }

    /// The block size of its code.
    pub(crate) fn z(&self) -> Result<usize, VectorError> {
        Ok(match self {
            Self::Encode(code) | Self::Decode(code, _) => code.z(),
            Self::Packet { packet, .. } => packet.plan()?.code().z(),
        })
    }

    pub(crate) fn inputs(&self) -> Result<Vec<Input>, VectorError> {
        let input = |name, value_type, count| Input { name, value_type, count };
        Ok(match self {
            Self::Encode(code) => vec![input("payload", Type::Bit, code.k())],
            Self::Decode(code, decoder) => {
                vec![input("llrs", Type::Signed(decoder.settings()?.llr_bits), code.n())]
            }
            Self::Packet { packet, .. } => vec![
                input("psdu", Type::Unsigned(8), packet.plan()?.length()),
                input("seed", Type::Unsigned(11), 1),
            ],
        })
    }

    /// The names of the results that it can have.
    pub(crate) fn result_names(&self) -> &'static [&'static str] {
        match self {
            Self::Encode(_) => &["codeword"],
            Self::Decode(..) => &["q", "r", "p", "codeword", "payload", "posteriors", "status"],
            Self::Packet { .. } => {
                &["coded", "padded", "streams", "segments", "constellation", "points"]
            }
        }
    }

    /// The result that a test bench most likely gives.
    pub(crate) fn main_result(&self) -> &'static str {
        if matches!(self, Self::Packet { .. }) { "coded" } else { "codeword" }
    }

    /// What `case` must give, the earliest stage first. With [`Depth::Payload`], none of a
    /// decoder's values is judged if this codec does not converge either.
    pub(crate) fn results(
        &self,
        case: &Case,
        depth: Depth,
        backend: Backend,
    ) -> Result<Vec<Field>, VectorError> {
        match self {
            Self::Encode(code) => {
                let payload: BitBuffer = case.inputs[0].iter().map(|&bit| bit == 1).collect();
                Ok(vec![Field::bits(
                    "codeword",
                    Positions::Blocks { z: code.z() },
                    &codeword_of(*code, &payload)?,
                )])
            }
            Self::Decode(code, decoder) => {
                let llrs: Vec<i8> = case.inputs[0].iter().map(|&llr| llr as i8).collect();
                decoder_results(*code, decoder, &llrs, depth, backend)
            }
            Self::Packet { packet, service } => {
                let plan = packet.plan()?;
                let seed = case.inputs[1][0] as u16;
                let coded = PacketStages::new(&plan, seed, *service, &case.octets())?.coded;
                let mut results = vec![Field::bits("coded", Positions::Counted("bit"), &coded)];
                if depth == Depth::Full {
                    results.extend(point_stages(&plan, &coded)?);
                }
                Ok(results)
            }
        }
    }

    /// The back ends on which its results have to be worked out, and how a mismatch names each.
    pub(crate) fn runs(&self, backends: &[Backend]) -> Vec<(Backend, String)> {
        match self {
            Self::Decode(_, decoder) if decoder.model.is_none() && !backends.is_empty() => {
                backends.iter().map(|&backend| (backend, format!(" on {backend}"))).collect()
            }
            _ => vec![(Backend::Portable, String::new())],
        }
    }
}

pub(crate) fn packet_stem(packet: &PacketSpec) -> String {
    format!("packet-{}-mcs{}", packet.format.to_string().to_lowercase(), packet.mcs)
}

fn decoder_results(
    code: NamedCode,
    decoder: &VectorDecoder,
    llrs: &[i8],
    depth: Depth,
    backend: Backend,
) -> Result<Vec<Field>, VectorError> {
    let decoding = decoder.decode(code, llrs, backend)?;
    let mut codeword =
        Field::bits("codeword", Positions::Blocks { z: code.z() }, &decoding.codeword);
    let mut payload =
        Field::bits("payload", Positions::Blocks { z: code.z() }, &decoding.codeword[..code.k()]);
    if depth == Depth::Payload {
        payload.judged = if decoding.outcome.converged { code.k() } else { 0 };
        codeword.judged = payload.judged;
        return Ok(vec![codeword, payload]);
    }
    let mut results = Vec::new();
    if depth == Depth::Full {
        results.extend(decoder.layers(code, llrs)?.fields);
    }
    let status = decoding.status();
    results.extend([codeword, payload, decoding.posteriors, status]);
    Ok(results)
}

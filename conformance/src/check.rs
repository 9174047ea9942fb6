//! Runs a vector of a JSON file, and finds where it first disagrees.

use std::fmt::Display;

use serde_json::{Value, json};
use wifi_ldpc::Backend;
use wifi_ldpc::ppdu::{Plan, Receiver};
use wifi_ldpc_spec::plan_fields;

use crate::case::{Case, Depth, Setup};
use crate::field::{Difference, Field, Given, Positions};
use crate::points::point_stages;
use crate::{
    DecodeVector, LayerDump, Mismatch, PacketStages, PacketVector, Vector, VectorError, hex_field,
};

/// How vectors are judged.
#[derive(Clone, Debug, Default)]
pub struct Judge {
    /// The library's decoder runs on each of these.
    pub backends: Vec<Backend>,
    /// Of a decoder's results, judge only the information bits.
    pub payloads_alone: bool,
}

/// Whether a vector's results are right.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// They all are.
    Match,
    /// This is the first that is not.
    Mismatch(Mismatch),
    /// Only the payload was to be judged, and this codec cannot decode the input either.
    NotJudged,
}

/// A vector and its verdict.
#[derive(Clone, Debug)]
pub struct Judged {
    /// The vector's name.
    pub name: String,
    /// The same for a vector in a JSON file and for its copy in memory files.
    pub fingerprint: u64,
    /// The verdict.
    pub verdict: Verdict,
}

type Checked = Result<Option<Mismatch>, VectorError>;

/// Runs one vector, a decoder's on each of `backends`. `None` is a match.
///
/// # Errors
/// As [`Judge::vector`].
pub fn check(vector: &Vector, backends: &[Backend]) -> Checked {
    let judge = Judge { backends: backends.to_vec(), payloads_alone: false };
    Ok(match judge.vector(vector)?.verdict {
        Verdict::Mismatch(mismatch) => Some(mismatch),
        Verdict::Match | Verdict::NotJudged => None,
    })
}

impl From<Option<Mismatch>> for Verdict {
    fn from(mismatch: Option<Mismatch>) -> Self {
        mismatch.map_or(Self::Match, Self::Mismatch)
    }
}

impl Judge {
    /// Runs one vector.
    ///
    /// # Errors
    /// If its code, packet or decoder does not exist, or a field is not hex of the right length.
    pub fn vector(&self, vector: &Vector) -> Result<Judged, VectorError> {
        let (setup, case) = Setup::of(vector)?;
        let verdict = match vector {
            _ if case.unknown.is_some() => case.unknown.clone().into(),
            Vector::Encode(vector) => {
                let results = setup.results(&case, Depth::Usual, Backend::Portable)?;
                differing_hex(&results[0], &vector.codeword, "")?.into()
            }
            Vector::Decode(vector) => self.decoder(vector, &setup, &case)?,
            Vector::Packet(vector) => check_packet(vector, &case.octets())?.into(),
        };
        Ok(Judged { fingerprint: case.fingerprint(), name: case.name, verdict })
    }

    fn decoder(
        &self,
        vector: &DecodeVector,
        setup: &Setup,
        case: &Case,
    ) -> Result<Verdict, VectorError> {
        if vector.codeword.is_none() && vector.payload.is_none() {
            return Err(VectorError("missing field `codeword`, or else `payload`".into()));
        }
        let depth = match (self.payloads_alone, &vector.layers) {
            (true, _) => Depth::Payload,
            (false, Some(_)) => Depth::Full,
            (false, None) => Depth::Usual,
        };
        let mut verdict = Verdict::Match;
        for (backend, source) in setup.runs(&self.backends) {
            let results = setup.results(case, depth, backend)?;
            if let Some(mismatch) = differing_decoding(vector, &results, &source)? {
                return Ok(Verdict::Mismatch(mismatch));
            }
            if results.iter().all(|result| result.judged == 0) {
                verdict = Verdict::NotJudged;
            }
        }
        Ok(verdict)
    }
}

fn differing<T: PartialEq + Display>(
    stage: &str,
    position: &str,
    theirs: T,
    ours: T,
) -> Option<Mismatch> {
    let detail = || format!("{position}the vector has {theirs}, and we get {ours}");
    (theirs != ours).then(|| Mismatch::new(stage, detail()))
}

fn read_like(field: &Field, text: &str, count: usize) -> Result<Vec<Given>, VectorError> {
    hex_field::read(&field.name, text, field.value_type, count)
}

fn differing_hex(ours: &Field, theirs: &str, source: &str) -> Checked {
    let given = read_like(ours, theirs, ours.values.len())?;
    Ok(ours.compare(&given, source).map(|difference| difference.mismatch))
}

fn differing_decoding(vector: &DecodeVector, results: &[Field], source: &str) -> Checked {
    let mut differences = Vec::new();
    let after_layers = |mismatch| Difference { layer: usize::MAX, mismatch };
    for ours in results {
        let text = match ours.name.as_str() {
            "codeword" => &vector.codeword,
            "payload" => &vector.payload,
            "posteriors" => &vector.posteriors,
            "status" => {
                differences.extend(differing_status(vector, ours, source).map(after_layers));
                continue;
            }
            _ => {
                differences
                    .extend(differing_layers(ours, vector.layers.as_deref().unwrap_or(&[]))?);
                continue;
            }
        };
        if let Some(text) = text {
            differences.extend(differing_hex(ours, text, source)?.map(after_layers));
        }
    }
    Ok(Difference::earliest(differences))
}

fn differing_status(vector: &DecodeVector, status: &Field, source: &str) -> Option<Mismatch> {
    let [converged, iterations, unsatisfied] = status.values[..] else { return None };
    let count = |stage, theirs: Option<u16>, ours| differing(stage, "", theirs?.into(), ours);
    let mut mismatch = vector
        .converged
        .and_then(|theirs| differing("converged", "", theirs, converged == 1))
        .or_else(|| count("iterations", vector.iterations, iterations))
        .or_else(|| count("unsatisfied_checks", vector.unsatisfied_checks, unsatisfied))?;
    mismatch.detail += source;
    Some(mismatch)
}

/// Compares one of Q, R and P, as far as the two dumps have the same layers.
fn differing_layers(ours: &Field, theirs: &[LayerDump]) -> Result<Option<Difference>, VectorError> {
    let Positions::Layers { z, blocks } = &ours.positions else { return Ok(None) };
    let our_layers: Vec<_> = blocks.chunk_by(|a, b| a.layer == b.layer).collect();
    let mut given = Vec::new();
    let mut parting = None;
    for (layer, (blocks, dump)) in our_layers.iter().zip(theirs).enumerate() {
        let describe = |iteration, row| format!("iteration {iteration} row {row}");
        let our_place = describe(blocks[0].iteration, blocks[0].row);
        let their_place = describe(dump.iteration, dump.row);
        if let Some(mismatch) = differing(&format!("layers[{layer}]"), "", their_place, our_place) {
            parting = Some(Difference { layer, mismatch });
            break;
        }
        let text = match ours.name.as_str() {
            "q" => &dump.q,
            "r" => &dump.r,
            _ => &dump.p,
        };
        let values = read_like(ours, text, blocks.len() * z);
        given.extend(values.map_err(|error| VectorError(format!("layers[{layer}]: {error}")))?);
    }
    let shared = Field { judged: given.len(), ..ours.clone() };
    let layer = theirs.len().min(our_layers.len());
    let number = differing("layers", "their number: ", theirs.len(), our_layers.len());
    let number = number.map(|mismatch| Difference { layer, mismatch });
    Ok(shared.compare(&given, "").or(parting).or(number))
}

fn differing_plan(vector: &PacketVector, plan: &Plan) -> Checked {
    let fields = plan_fields(plan);
    let is_known = |key: &String| fields.iter().any(|(name, _)| name == key);
    if let Some(unknown) = vector.plan.keys().find(|key| !is_known(key)) {
        return Err(VectorError(format!("a plan has no field {unknown:?}")));
    }
    let as_number =
        |value: &Value| value.as_bool().map_or(value.clone(), |flag| u8::from(flag).into());
    Ok(fields.iter().find_map(|(name, ours)| {
        let theirs = vector.plan.get(*name)?;
        differing("plan", &format!("{name}: "), as_number(theirs), as_number(&json!(ours)))
    }))
}

fn check_packet(vector: &PacketVector, psdu: &[u8]) -> Checked {
    let plan = vector.packet.plan()?;
    if let Some(mismatch) = differing_plan(vector, &plan)? {
        return Ok(Some(mismatch));
    }
    if let Some(codewords) = &vector.codewords
        && codewords.len() != plan.n_cw()
    {
        return Ok(differing("codewords", "their number: ", codewords.len(), plan.n_cw()));
    }

    let stages = PacketStages::new(&plan, vector.scrambler_seed, vector.service, psdu)?;
    let counted = |name: &str, bits| Field::bits(name, Positions::Counted("bit"), bits);
    let mut pairs = Vec::new();
    if let Some(theirs) = &vector.scrambled {
        pairs.push((counted("scrambled", &stages.scrambled), theirs));
    }
    let codewords = stages.codewords.iter().zip(vector.codewords.iter().flatten());
    for (index, (ours, theirs)) in codewords.enumerate() {
        let positions = Positions::Blocks { z: plan.code().z() };
        pairs
            .push((Field::bits(&format!("codewords[{index}]"), positions, &ours.codeword), theirs));
    }
    pairs.push((counted("coded", &stages.coded), &vector.coded));
    if vector.has_point_stages() {
        let ours = point_stages(&plan, &stages.coded)?;
        for (ours, theirs) in ours.into_iter().zip(vector.point_stages()) {
            pairs.extend(theirs.as_ref().map(|theirs| (ours, theirs)));
        }
    }
    for (ours, theirs) in pairs {
        if let Some(mismatch) = differing_hex(&ours, theirs, "")? {
            return Ok(Some(mismatch));
        }
    }
    differing_reception(&plan, &stages, psdu)
}

/// Checks that this codec's receiver gets the PSDU back from the coded bits.
fn differing_reception(plan: &Plan, stages: &PacketStages, psdu: &[u8]) -> Checked {
    let mut received = vec![0; psdu.len()];
    let report =
        Receiver::default().receive(plan, stages.coded.as_bitslice(), &mut received, &mut [])?;
    let wrong_octet = (0..psdu.len()).find_map(|index| {
        let position = format!("first wrong octet {index}: ");
        differing("receive", &position, psdu[index], received[index])
    });
    Ok(wrong_octet.or(differing("receive", "success: ", true, report.is_success())))
}

//! Seeded vectors.

mod builtin;
mod corners;

use rand::RngExt;
use serde_json::json;
use wifi_ldpc::ppdu::Format;
use wifi_ldpc::{Backend, BitBuffer, Bits};
use wifi_ldpc_formats::bits::to_hex;
use wifi_ldpc_sim::{Channel, ChannelKind, Modulation, Rng, fill_bits, seeded};
use wifi_ldpc_spec::{NamedCode, PacketSpec, plan_fields};

use crate::case::packet_stem;
use crate::code::{codeword_of, label_of};
use crate::decoder::Layers;
use crate::field::{Field, Type};
use crate::points::point_stages;
use crate::{
    DecodeVector, EncodeVector, LayerDump, PacketStages, PacketVector, Vector, VectorDecoder,
    VectorError, hex_field,
};

pub use builtin::builtin_files;

/// Makes vectors. The same seed and the same calls give the same ones.
///
/// ```
/// use wifi_ldpc_conformance::{Generator, check};
/// use wifi_ldpc_spec::NamedCode;
///
/// let code = NamedCode::new(648, "1/2".parse()?)?;
/// let vector = Generator::new(1).decode(code, "first", None)?;
/// assert_eq!(vector.name(), "decode-648-12-first");
/// assert_eq!(check(&vector, &[wifi_ldpc::Backend::best()])?, None);
/// # Ok::<(), wifi_ldpc_conformance::VectorError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Generator {
    rng: Rng,
    /// The decoder that its vectors are for.
    pub decoder: VectorDecoder,
    /// The units to a true LLR of 1, if they are not the decoder's own.
    pub scale: Option<f32>,
    /// Whether a decoder's vectors have every layer's values.
    pub layers: bool,
    /// Whether a packet's vectors go on from the coded bits to the points.
    pub points: bool,
}

impl Generator {
    /// A generator at its start, for the default decoder.
    pub fn new(seed: u64) -> Self {
        Self {
            rng: seeded(&[seed]),
            decoder: VectorDecoder::default(),
            scale: None,
            layers: false,
            points: false,
        }
    }

    fn random_bytes(&mut self, bits: usize) -> Vec<u8> {
        let mut bytes = vec![0; bits.div_ceil(8)];
        fill_bits(&mut self.rng, &mut bytes, bits);
        bytes
    }

    fn payload(&mut self, code: NamedCode) -> BitBuffer {
        let mut payload = BitBuffer::from_vec(self.random_bytes(code.k()));
        payload.truncate(code.k());
        payload
    }

    /// A random payload and its codeword.
    ///
    /// # Errors
    /// If the encoder refuses.
    pub fn encode(&mut self, code: NamedCode, label: &str) -> Result<Vector, VectorError> {
        encode_vector(code, label, &self.payload(code))
    }

    /// A random codeword through BPSK and AWGN, and the decoder's results. Without an Eb/N0, it is
    /// about half a dB above where the code starts to work.
    ///
    /// # Errors
    /// If the Eb/N0 or the decoder's settings are out of range.
    pub fn decode(
        &mut self,
        code: NamedCode,
        label: &str,
        ebn0_db: Option<f64>,
    ) -> Result<Vector, VectorError> {
        let llrs = self.noisy(code, ebn0_db)?;
        decode_vector(code, label, &self.decoder, &llrs, self.layers)
    }

    /// The LLRs of a random codeword, in the decoder's units and within its input word.
    fn noisy(&mut self, code: NamedCode, ebn0_db: Option<f64>) -> Result<Vec<i8>, VectorError> {
        let rate = code.k() as f64 / code.n() as f64;
        let ebn0_db = ebn0_db.unwrap_or(6.0 * rate - 0.8);
        let mut channel = Channel::new(Modulation::BPSK, ChannelKind::Awgn, ebn0_db, rate)?;
        let codeword = codeword_of(code, &self.payload(code))?;
        let mut llrs = vec![0.0; code.n()];
        channel.transmit(codeword.as_raw_slice(), &mut self.rng, &mut llrs);

        let scale = self.scale.unwrap_or(self.decoder.settings()?.units_per_llr.into());
        if !(scale > 0.0 && scale.is_finite()) {
            return Err(wifi_ldpc::DecodeError::Scale.into());
        }
        let top = self.largest_input()?;
        let quantise = |llr: &f32| ((llr * scale).round_ties_even() as i8).clamp(-top - 1, top);
        Ok(llrs.iter().map(quantise).collect())
    }

    /// The largest number that the decoder's input word holds.
    fn largest_input(&self) -> Result<i8, VectorError> {
        Ok(i8::MAX >> (8 - self.decoder.settings()?.llr_bits))
    }

    /// A random PSDU and scrambler seed, and every stage.
    ///
    /// # Errors
    /// If there is no such packet.
    pub fn packet(&mut self, packet: &PacketSpec, label: &str) -> Result<Vector, VectorError> {
        let seed_bits = if packet.format == Format::Eht { 11 } else { 7 };
        self.packet_with_seed_of(seed_bits, packet, label)
    }

    fn packet_with_seed_of(
        &mut self,
        seed_bits: u32,
        packet: &PacketSpec,
        label: &str,
    ) -> Result<Vector, VectorError> {
        let psdu = self.random_bytes(8 * packet.plan()?.length());
        packet_vector(packet, label, self.rng.random_range(1..1 << seed_bits), &psdu, self.points)
    }
}

fn encode_vector(code: NamedCode, label: &str, payload: &Bits) -> Result<Vector, VectorError> {
    Ok(Vector::Encode(EncodeVector {
        name: format!("encode-{}-{label}", label_of(code)),
        n: code.n(),
        rate: code.rate(),
        payload: to_hex(payload),
        codeword: to_hex(&codeword_of(code, payload)?),
    }))
}

fn decode_vector(
    code: NamedCode,
    label: &str,
    decoder: &VectorDecoder,
    llrs: &[i8],
    with_layers: bool,
) -> Result<Vector, VectorError> {
    let decoding = decoder.decode(code, llrs, Backend::Portable)?;
    let layers = with_layers.then(|| decoder.layers(code, llrs)).transpose()?;
    let llrs: Vec<i32> = llrs.iter().copied().map(i32::from).collect();
    let Field { values: posteriors, value_type: posterior_type, .. } = decoding.posteriors;
    Ok(Vector::Decode(DecodeVector {
        name: format!("decode-{}-{label}", label_of(code)),
        n: code.n(),
        rate: code.rate(),
        max_iterations: decoder.max_iterations,
        early_stop: decoder.early_stop,
        correction: decoder.correction,
        model: decoder.model.clone(),
        llrs: hex_field::write(&llrs, Type::Signed(8)),
        codeword: Some(to_hex(&decoding.codeword)),
        payload: None,
        posteriors: Some(hex_field::write(&posteriors, posterior_type)),
        converged: Some(decoding.outcome.converged),
        iterations: Some(decoding.outcome.iterations),
        unsatisfied_checks: Some(decoding.outcome.unsatisfied_checks),
        layers: layers.map(|layers| layer_dumps(&layers, code.z())),
    }))
}

fn layer_dumps(layers: &Layers, z: usize) -> Vec<LayerDump> {
    let mut dumps = Vec::new();
    let mut start = 0;
    for blocks in layers.blocks.chunk_by(|a, b| a.layer == b.layer) {
        let end = start + blocks.len() * z;
        let as_hex = |field: &Field| hex_field::write(&field.values[start..end], field.value_type);
        let [q, r, p] = layers.fields.each_ref().map(as_hex);
        dumps.push(LayerDump { iteration: blocks[0].iteration, row: blocks[0].row, q, r, p });
        start = end;
    }
    dumps
}

fn packet_vector(
    packet: &PacketSpec,
    label: &str,
    scrambler_seed: u16,
    psdu: &[u8],
    with_points: bool,
) -> Result<Vector, VectorError> {
    let plan = packet.plan()?;
    let stages = PacketStages::new(&plan, scrambler_seed, 0, psdu)?;
    let [padded, streams, segments, constellation, points] = if with_points {
        let fields = point_stages(&plan, &stages.coded)?;
        fields.map(|field| Some(hex_field::write(&field.values, field.value_type)))
    } else {
        Default::default()
    };
    Ok(Vector::Packet(PacketVector {
        name: format!("{}-{label}", packet_stem(packet)),
        packet: *packet,
        scrambler_seed,
        service: 0,
        psdu: hex::encode(psdu),
        plan: plan_fields(&plan)
            .into_iter()
            .map(|(name, value)| (name.into(), json!(value)))
            .collect(),
        scrambled: Some(to_hex(&stages.scrambled)),
        codewords: Some(stages.codewords.iter().map(|stage| to_hex(&stage.codeword)).collect()),
        coded: to_hex(&stages.coded),
        padded,
        streams,
        segments,
        constellation,
        points,
    }))
}

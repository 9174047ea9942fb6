//! Seeded vectors.

use rand::RngExt;
use serde_json::json;
use wifi_ldpc::ppdu::Format::{Eht, He, Ht, Vht};
use wifi_ldpc::ppdu::Width::{Mhz, Ru};
use wifi_ldpc::{Backend, BitBuffer, Code, Encoder, UNITS_PER_LLR};
use wifi_ldpc_formats::bits::to_hex;
use wifi_ldpc_sim::{Channel, ChannelKind, Modulation, Rng, fill_bits, seeded};
use wifi_ldpc_spec::{PacketSpec, plan_fields};

use crate::check::run_decoder;
use crate::vector::VectorCorrection;
use crate::{
    DecodeVector, EncodeVector, PacketStages, PacketVector, Vector, VectorError, VectorFile,
};

/// Makes vectors. The same seed and the same calls give the same ones.
#[derive(Clone, Debug)]
pub struct Generator(Rng);

fn name(kind: &str, code: Code, label: &str) -> String {
    format!("{kind}-{}-{}-{label}", code.n(), code.rate().to_string().replace('/', ""))
}

fn llrs_to_hex(llrs: impl Iterator<Item = i8>) -> String {
    hex::encode(llrs.map(i8::cast_unsigned).collect::<Vec<u8>>())
}

impl Generator {
    /// A generator at its start.
    pub fn new(seed: u64) -> Self {
        Self(seeded(&[seed]))
    }

    fn random_bits(&mut self, count: usize) -> Vec<u8> {
        let mut bytes = vec![0; count.div_ceil(8)];
        fill_bits(&mut self.0, &mut bytes, count);
        bytes
    }

    fn codeword(&mut self, code: Code) -> Result<BitBuffer, VectorError> {
        let mut codeword = vec![0; code.codeword_bytes()];
        Encoder::new(code).encode_batch(&self.random_bits(code.k()), &mut codeword)?;
        Ok(BitBuffer::from_vec(codeword))
    }

    /// A random payload and its codeword.
    pub fn encode(&mut self, code: Code, label: &str) -> Result<Vector, VectorError> {
        let bits = self.codeword(code)?;
        let (payload, codeword) = (to_hex(&bits[..code.k()]), to_hex(&bits));
        Ok(Vector::Encode(EncodeVector {
            name: name("encode", code, label),
            n: code.n(),
            rate: code.rate().into(),
            payload,
            codeword,
        }))
    }

    /// A random codeword through BPSK and AWGN, and the default decoder's results. Without an
    /// Eb/N0, it is about half a dB above where the code starts to work.
    pub fn decode(
        &mut self,
        code: Code,
        label: &str,
        ebn0_db: Option<f64>,
    ) -> Result<Vector, VectorError> {
        self.decode_with(code, label, ebn0_db, |_| {})
    }

    fn decode_with(
        &mut self,
        code: Code,
        label: &str,
        ebn0_db: Option<f64>,
        adjust: fn(&mut DecodeVector),
    ) -> Result<Vector, VectorError> {
        let (rate, mut llrs) = (code.k() as f64 / code.n() as f64, vec![0.0; code.n()]);
        let mut channel = Channel::new(
            Modulation::BPSK,
            ChannelKind::Awgn,
            ebn0_db.unwrap_or(6.0 * rate - 0.8),
            rate,
        )?;
        channel.transmit(self.codeword(code)?.as_raw_slice(), &mut self.0, &mut llrs);
        let mut vector = DecodeVector {
            name: name("decode", code, label),
            n: code.n(),
            rate: code.rate().into(),
            max_iterations: 20,
            early_stop: true,
            correction: VectorCorrection::Offset(2),
            llrs: llrs_to_hex(
                llrs.iter().map(|llr| (llr * f32::from(UNITS_PER_LLR)).round_ties_even() as i8),
            ),
            codeword: String::new(),
            posteriors: None,
            converged: None,
            iterations: None,
            unsatisfied_checks: None,
        };
        adjust(&mut vector);
        let (outcome, codeword, posteriors) = run_decoder(&vector, Backend::Portable)?;
        (vector.codeword, vector.posteriors) =
            (to_hex(&codeword), Some(llrs_to_hex(posteriors.into_iter())));
        (vector.converged, vector.iterations, vector.unsatisfied_checks) =
            (Some(outcome.converged), Some(outcome.iterations), Some(outcome.unsatisfied_checks));
        Ok(Vector::Decode(vector))
    }

    /// A random PSDU and scrambler seed, and every stage.
    pub fn packet(&mut self, packet: &PacketSpec, label: &str) -> Result<Vector, VectorError> {
        let psdu = self.random_bits(8 * packet.plan()?.length());
        packet_vector(packet, label, self.0.random_range(1..128), &psdu)
    }
}

fn packet_vector(
    packet: &PacketSpec,
    label: &str,
    scrambler_seed: u16,
    psdu: &[u8],
) -> Result<Vector, VectorError> {
    let plan = packet.plan()?;
    let stages = PacketStages::new(&plan, scrambler_seed, 0, psdu)?;
    Ok(Vector::Packet(PacketVector {
        name: format!(
            "packet-{}-mcs{}-{label}",
            packet.format.to_string().to_lowercase(),
            packet.mcs
        ),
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
    }))
}

/// The PSDU of the standard's LDPC example 1: a MAC header, a verse and the FCS.
const EXAMPLE_PSDU: &[u8] = b"\x04\x02\x00\x2e\x00\x60\x08\xcd\x37\xa6\x00\x20\xd6\x01\x3c\xf1\x00\x60\x08\xad\x3b\xaf\x00\x00\
    Joy, bright spark of divinity,\nDaughter of Elysium,\nFire-insired we trea\x67\x33\x21\xb6";

/// What the files of [`BUILTIN`](crate::BUILTIN) are made from, in the same order.
pub fn builtin_files() -> Result<[VectorFile; 3], VectorError> {
    let mut generator = Generator::new(80_211);
    let (mut encode, mut decode) = (Vec::new(), Vec::new());
    for &code in Code::ALL {
        encode.extend([generator.encode(code, "0")?, generator.encode(code, "1")?]);
        decode.push(generator.decode(code, "noisy", None)?);
    }
    let short = Code::ALL[0];
    decode.extend([
        generator.decode(short, "failing", Some(0.0))?,
        generator.decode(short, "clean", Some(15.0))?,
        generator.decode_with(short, "one-iteration", None, |vector| vector.max_iterations = 1)?,
        generator
            .decode_with(short, "saturating", Some(7.0), |vector| vector.early_stop = false)?,
        generator.decode_with(short, "normalised", None, |vector| {
            vector.correction = VectorCorrection::Normalised(13)
        })?,
        generator
            .decode_with(short, "erased", None, |vector| vector.llrs = "00".repeat(vector.n))?,
        generator.decode_with(short, "extremes", None, |vector| {
            vector.llrs = "807f80817f7f".repeat(vector.n / 6)
        })?,
    ]);

    let spec = PacketSpec::new;
    let mut packets =
        vec![packet_vector(&spec(Ht, 4, Mhz(20), 100), "ieee-example-1", 93, EXAMPLE_PSDU)?];
    for (packet, label) in [
        (spec(Ht, 0, Mhz(20), 1), "punctured"),
        (PacketSpec { stbc: true, ..spec(Ht, 23, Mhz(40), 1) }, "repeated"),
        (PacketSpec { stbc: true, ..spec(Ht, 1, Mhz(40), 140) }, "two-codewords"),
        (spec(Ht, 7, Mhz(20), 610), "tie"),
        (PacketSpec { extra: Some(true), ..spec(Ht, 7, Mhz(20), 610) }, "tie-with-extra-symbol"),
        (spec(Ht, 43, Mhz(20), 300), "unequal-modulation"),
        (spec(Vht, 8, Mhz(20), 200), "narrow"),
        (PacketSpec { streams: 2, ..spec(Vht, 9, Mhz(80), 500) }, "wide"),
        (spec(He, 11, Ru(242), 400), "1024-qam"),
        (PacketSpec { dcm: true, ..spec(He, 1, Ru(26), 60) }, "dcm"),
        (spec(Eht, 13, Ru(484 + 242), 450), "multi-ru"),
    ] {
        packets.push(generator.packet(&packet, label)?);
    }
    Ok([
        ("Codewords of all 12 codes.", encode),
        ("The fixed-point decoder.", decode),
        ("Whole packets.", packets),
    ]
    .map(|(description, vectors)| VectorFile::new(description, vectors)))
}

//! Realistic input for benchmarks.

use wifi_ldpc::ppdu::{self, Format, Mode, Plan};
use wifi_ldpc::{BitBuffer, Code, Encoder, UNITS_PER_LLR};

use crate::{Channel, ChannelKind, Modulation, SimError, fill_bits, seeded};

/// The Eb/N0 at which the default decoder loses about one frame in 100, in the order of `Code::ALL`.
const WATERFALL_DB: [f64; 12] =
    [1.98, 2.73, 3.24, 3.95, 1.68, 2.41, 2.95, 3.65, 1.53, 2.27, 2.81, 3.55];

/// Random codewords after BPSK and AWGN, at a frame error rate near 1e-2.
#[derive(Clone, Debug)]
pub struct Workload {
    /// The code.
    pub code: Code,
    /// The number of codewords.
    pub count: usize,
    /// The payloads, packed.
    pub payloads: Vec<u8>,
    /// The true LLRs.
    pub floats: Vec<f32>,
    /// The same in the decoder's units.
    pub fixed: Vec<i8>,
}

fn noisy(code: Code, coded: &[u8], count: usize) -> Result<Vec<f32>, SimError> {
    let ebn0_db = Code::ALL
        .iter()
        .zip(WATERFALL_DB)
        .find(|(other, _)| **other == code)
        .map_or(0.0, |(_, db)| db);
    let mut llrs = vec![0.0; count];
    Channel::new(Modulation::BPSK, ChannelKind::Awgn, ebn0_db, code.k() as f64 / code.n() as f64)?
        .transmit(coded, &mut seeded(&[2]), &mut llrs);
    Ok(llrs)
}

impl Workload {
    /// The same `count` codewords every time.
    pub fn new(code: Code, count: usize) -> Result<Self, SimError> {
        let (mut payloads, mut codewords) =
            (vec![0; count * code.payload_bytes()], vec![0; count * code.codeword_bytes()]);
        let mut rng = seeded(&[1]);
        payloads
            .chunks_mut(code.payload_bytes())
            .for_each(|payload| fill_bits(&mut rng, payload, code.k()));
        Encoder::new(code).encode_batch(&payloads, &mut codewords)?;
        let floats = noisy(code, &codewords, count * code.n())?;
        let fixed =
            floats.iter().map(|llr| (llr * f32::from(UNITS_PER_LLR)).round() as i8).collect();
        Ok(Self { code, count, payloads, floats, fixed })
    }

    /// The longest HT packet at this code's rate, and its LLRs at the same Eb/N0 as a workload of
    /// its own code, which is 1944 bits long.
    pub fn longest_packet(&self) -> Result<(Plan, Vec<f32>), SimError> {
        let plan = Plan::new(
            Mode::raw(Format::Ht, 648, self.code.rate(), false)?,
            Format::Ht.max_length(),
        )?;
        let (mut psdu, mut coded) =
            (vec![0; plan.length()], BitBuffer::repeat(false, plan.n_avbits()));
        fill_bits(&mut seeded(&[3]), &mut psdu, 8 * plan.length());
        ppdu::transmit(&plan, 93, &psdu, &mut coded)?;
        Ok((plan, noisy(plan.code(), coded.as_raw_slice(), coded.len())?))
    }
}

//! The work that every benchmark times, so that their figures mean the same.
//!
//! This crate serves `wifi-ldpc bench` and the benchmarks, and its API is not stable.
#![forbid(unsafe_code)]

use std::hint::black_box;
use std::time::Instant;

use wifi_ldpc::ppdu::{self, Format, Mode, Plan, Receiver};
use wifi_ldpc::{Backend, BitBuffer, Code, Config, Decoder, Encoder, Outcome, UNITS_PER_LLR};
use wifi_ldpc_sim::{Channel, ChannelKind, Modulation, SimError, fill_bits, seeded};

/// The Eb/N0 at which the default decoder loses about one frame in 100, in the order of `Code::ALL`.
const WATERFALL_DB: [f64; 12] =
    [1.98, 2.73, 3.24, 3.95, 1.68, 2.41, 2.95, 3.65, 1.53, 2.27, 2.81, 3.55];
const CODEWORDS: usize = 512;

/// A kind of work. Decoding ends in packed bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Work {
    /// A batch of packed payloads to codewords.
    Encode,
    /// A batch of `i8` LLRs, at exactly 10 iterations.
    Batch,
    /// The same, one codeword a call.
    Single,
    /// A batch of `i8` LLRs, with early stop and up to 20 iterations.
    EarlyStop,
    /// The same from `f32` LLRs.
    EarlyStopFloat,
    /// The same for the longest HT packet at the code's rate, whose codewords have 1944 bits.
    Packet,
}

impl Work {
    /// Every kind.
    pub const ALL: [Self; 6] = [
        Self::Encode,
        Self::Batch,
        Self::Single,
        Self::EarlyStop,
        Self::EarlyStopFloat,
        Self::Packet,
    ];
}

/// Random data after BPSK and AWGN at a frame error rate near 1e-2, and decoders for it.
#[derive(Debug)]
pub struct Workload {
    code: Code,
    payloads: Vec<u8>,
    floats: Vec<f32>,
    fixed: Vec<i8>,
    packet: (Plan, Vec<f32>),
    ten_iterations: Decoder,
    early_stop: Decoder,
    receiver: Receiver,
    bytes: Vec<u8>,
    payload: BitBuffer,
    outcomes: Vec<Outcome>,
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

fn longest_packet(code: Code) -> Result<(Plan, Vec<f32>), SimError> {
    let plan = Plan::new(Mode::raw(Format::Ht, 648, code.rate(), false)?, Format::Ht.max_length())?;
    let (mut psdu, mut coded) = (vec![0; plan.length()], BitBuffer::repeat(false, plan.n_avbits()));
    fill_bits(&mut seeded(&[3]), &mut psdu, 8 * plan.length());
    ppdu::transmit(&plan, 93, &psdu, &mut coded)?;
    Ok((plan, noisy(plan.code(), coded.as_raw_slice(), coded.len())?))
}

impl Workload {
    /// 648 rate 1/2, 1296 rate 2/3, 1944 rate 1/2 and 1944 rate 5/6.
    pub const HEADLINE_CODES: [Code; 4] = [Code::ALL[0], Code::ALL[5], Code::ALL[8], Code::ALL[11]];

    /// The same data every time.
    pub fn new(code: Code, backend: Backend) -> Result<Self, SimError> {
        let (mut payloads, mut codewords) =
            (vec![0; CODEWORDS * code.payload_bytes()], vec![0; CODEWORDS * code.codeword_bytes()]);
        let mut rng = seeded(&[1]);
        payloads
            .chunks_mut(code.payload_bytes())
            .for_each(|payload| fill_bits(&mut rng, payload, code.k()));
        Encoder::new(code).encode_batch(&payloads, &mut codewords)?;
        let floats = noisy(code, &codewords, CODEWORDS * code.n())?;
        let config = Config::default().with_backend(backend);
        Ok(Self {
            code,
            payloads,
            fixed: floats
                .iter()
                .map(|llr| (llr * f32::from(UNITS_PER_LLR)).round() as i8)
                .collect(),
            floats,
            packet: longest_packet(code)?,
            ten_iterations: Decoder::with_config(
                code,
                config.with_max_iterations(10).with_early_stop(false),
            )?,
            early_stop: Decoder::with_config(code, config)?,
            receiver: Receiver::new(Decoder::with_config(code, config)?),
            bytes: vec![0; codewords.len().max(Format::Ht.max_length())],
            payload: BitBuffer::repeat(false, code.k()),
            outcomes: vec![Outcome::default(); CODEWORDS],
        })
    }

    /// The information bits in one [`run`](Self::run).
    pub fn bits(&self, work: Work) -> usize {
        if work == Work::Packet { 8 * self.packet.0.length() } else { CODEWORDS * self.code.k() }
    }

    /// Does the work once, which takes a few milliseconds.
    pub fn run(&mut self, work: Work) -> Result<(), SimError> {
        let Self { code, payloads, floats, fixed, packet: (plan, packet), bytes, outcomes, .. } =
            self;
        let rows = payloads.len();
        match work {
            Work::Encode => Encoder::new(*code)
                .encode_batch(payloads, &mut bytes[..CODEWORDS * code.codeword_bytes()])?,
            Work::Batch => {
                self.ten_iterations.decode_batch(&fixed[..], &mut bytes[..rows], outcomes)?
            }
            Work::Single => fixed.chunks(code.n()).try_for_each(|llrs| {
                self.ten_iterations.decode(llrs, &mut self.payload).map(drop)
            })?,
            Work::EarlyStop => {
                self.early_stop.decode_batch(&fixed[..], &mut bytes[..rows], outcomes)?
            }
            Work::EarlyStopFloat => {
                self.early_stop.decode_batch(&floats[..], &mut bytes[..rows], outcomes)?
            }
            Work::Packet => self
                .receiver
                .receive(plan, &packet[..], &mut bytes[..plan.length()], &mut [])
                .map(drop)?,
        }
        black_box(self);
        Ok(())
    }

    /// Times one run, in information Mbit/s.
    pub fn mbps(&mut self, work: Work) -> Result<f64, SimError> {
        let start = Instant::now();
        self.run(work)?;
        Ok(self.bits(work) as f64 / start.elapsed().as_secs_f64() / 1e6)
    }

    /// Times each call of [`Work::Single`] by itself, in microseconds.
    pub fn latencies_us(&mut self) -> Result<Vec<f64>, SimError> {
        let time = |llrs| {
            let start = Instant::now();
            let _ = black_box(self.ten_iterations.decode(llrs, &mut self.payload)?);
            Ok(start.elapsed().as_secs_f64() * 1e6)
        };
        self.fixed.chunks(self.code.n()).map(time).collect()
    }
}

//! One thread's way from a frame's number to its counts.

use std::time::{Duration, Instant};

use rand::RngExt;
use wifi_ldpc::ppdu::{self, Plan, Receiver};
use wifi_ldpc::{Backend, Bits, Llrs, Outcome};

use crate::{Channel, Counts, Rng, Setup, SimError, fill_bits, seeded};
use wifi_ldpc_spec::{AnyCode, AnyDecoder, Row, WifiDecoder};

enum Path {
    Codewords(AnyCode, Box<AnyDecoder>),
    Packets(Plan, Box<Receiver<WifiDecoder>>),
}

pub(crate) struct Worker {
    path: Path,
    channel: Channel,
    llr_gain: f32,
    /// The seed and the point.
    keys: [u64; 2],
    /// Information bits and coded bits in a frame.
    size: (usize, usize),
    llrs: Vec<f32>,
    /// Time spent in the decoder.
    pub(crate) decoding: Duration,
}

impl Worker {
    pub(crate) fn new(
        setup: &Setup,
        code: &AnyCode,
        plan: Option<Plan>,
        channel: Channel,
        ebn0_db: f64,
        backend: Backend,
    ) -> Result<Self, SimError> {
        let (path, size) = match plan {
            Some(plan) => {
                let decoder = WifiDecoder::new(plan.code(), &setup.decoder, backend)?;
                let path = Path::Packets(plan, Box::new(Receiver::new(decoder)));
                (path, (8 * plan.length(), plan.n_avbits()))
            }
            None => {
                let decoder = AnyDecoder::new(code, &setup.decoder, backend, Row::Payload)?;
                (Path::Codewords(code.clone(), Box::new(decoder)), (code.k()?, code.n()))
            }
        };
        let keys = [setup.seed, (ebn0_db * 1e6).round() as i64 as u64];
        Ok(Self {
            path,
            channel,
            llr_gain: setup.llr_gain,
            keys,
            size,
            llrs: Vec::new(),
            decoding: Duration::ZERO,
        })
    }

    /// The counts of each of these frames.
    pub(crate) fn run(
        &mut self,
        frames: impl Iterator<Item = u64>,
    ) -> Result<Vec<Counts>, SimError> {
        let mut rngs: Vec<Rng> =
            frames.map(|frame| seeded(&[self.keys[0], self.keys[1], frame])).collect();
        let (k, n) = self.size;
        let row = k.div_ceil(8);
        let [mut sent, mut received] = [(); 2].map(|()| vec![0; rngs.len() * row]);
        let mut coded = vec![0; n.div_ceil(8)];
        self.llrs.resize(rngs.len() * n, 0.0);
        for ((rng, payload), llrs) in
            rngs.iter_mut().zip(sent.chunks_mut(row)).zip(self.llrs.chunks_mut(n))
        {
            fill_bits(rng, payload, k);
            match &self.path {
                Path::Codewords(code, _) => code.encode_batch(payload, &mut coded)?,
                Path::Packets(plan, _) => ppdu::transmit(
                    plan,
                    rng.random_range(1..128),
                    payload,
                    &mut Bits::from_slice_mut(&mut coded)[..n],
                )?,
            }
            self.channel.transmit(&coded, rng, llrs);
        }
        if self.llr_gain != 1.0 {
            self.llrs.iter_mut().for_each(|llr| *llr *= self.llr_gain);
        }

        let start = Instant::now();
        let reports = self.decode(&mut received)?;
        self.decoding += start.elapsed();

        let frames = sent.chunks(row).zip(received.chunks(row)).zip(reports);
        let counts = frames.map(|((sent, received), (claimed_good, work))| {
            let differences =
                || sent.iter().zip(received).map(|(a, b)| u64::from((a ^ b).count_ones())).sum();
            let (wrong, bit_errors) =
                if sent == received { (false, 0) } else { (true, differences()) };
            let (frame_errors, undetected_errors) = (wrong.into(), (wrong && claimed_good).into());
            Counts {
                frames: 1,
                frame_errors,
                bit_errors,
                undetected_errors,
                bits: k as u64,
                ..work
            }
        });
        Ok(counts.collect())
    }

    /// For each frame, whether the decoder says it is good, and the work that it took.
    fn decode(&mut self, received: &mut [u8]) -> Result<Vec<(bool, Counts)>, SimError> {
        let work = |codewords: usize, iterations: usize| Counts {
            codewords: codewords as u64,
            iterations: iterations as u64,
            ..Counts::default()
        };
        match &mut self.path {
            Path::Codewords(_, decoder) => {
                let mut outcomes = vec![Outcome::default(); self.llrs.len() / self.size.1];
                decoder.decode_batch(Llrs::Float(&self.llrs), received, &mut outcomes)?;
                Ok(outcomes
                    .iter()
                    .map(|outcome| (outcome.converged, work(1, outcome.iterations.into())))
                    .collect())
            }
            Path::Packets(plan, receiver) => {
                (self.llrs.chunks(self.size.1).zip(received.chunks_mut(plan.length())))
                    .map(|(llrs, psdu)| {
                        let report = receiver.receive(plan, llrs, psdu, &mut [])?;
                        Ok((report.is_success(), work(plan.n_cw(), report.iterations)))
                    })
                    .collect()
            }
        }
    }
}

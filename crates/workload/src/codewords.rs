//! Work on bare codewords.

use std::hint::black_box;
use std::time::Instant;

use wifi_ldpc::qc::{QcDecoder, qc_memory_size};
use wifi_ldpc::{
    BitBuffer, Bits, Config, DecodeError, Decoder, LiftedMatrix, Llrs, Outcome, UNITS_PER_LLR,
};
use wifi_ldpc_sim::{Channel, ChannelKind, Modulation, fill_bits, seeded};
use wifi_ldpc_spec::{AnyCode, NamedCode};

use crate::{Error, thresholds};

const COUNT: usize = 512;

/// The library's fast decoder of a code.
#[derive(Debug)]
enum Fast {
    Wifi(Box<Decoder>),
    Qc(QcDecoder<Vec<i8>>),
}

impl Fast {
    fn new(code: NamedCode, config: Config) -> Result<Self, DecodeError> {
        Ok(match code {
            NamedCode::Wifi(code) => Self::Wifi(Decoder::boxed(code, config)?),
            NamedCode::Qc(code) => {
                let matrix = LiftedMatrix::of_qc(code);
                Self::Qc(QcDecoder::new(matrix, config, vec![0; qc_memory_size(matrix)?])?)
            }
        })
    }

    fn decode(&mut self, llrs: &[i8], payload: &mut Bits) -> Result<Outcome, DecodeError> {
        match self {
            Self::Wifi(decoder) => decoder.decode(llrs, payload),
            Self::Qc(decoder) => decoder.decode(llrs, payload),
        }
    }

    fn decode_batch(
        &mut self,
        llrs: Llrs<'_>,
        rows: &mut [u8],
        outcomes: &mut [Outcome],
    ) -> Result<(), DecodeError> {
        match self {
            Self::Wifi(decoder) => decoder.decode_batch(llrs, rows, outcomes),
            Self::Qc(decoder) => decoder.decode_batch(llrs, rows, outcomes),
        }
    }
}

/// The LLRs of the first `count` bits of `coded`, after BPSK and AWGN.
pub(crate) fn noisy(
    code: NamedCode,
    coded: &[u8],
    count: usize,
    margin_db: f64,
) -> Result<Vec<f32>, Error> {
    let ebn0_db = thresholds::bpsk_db(code) + margin_db;
    let mut channel =
        Channel::new(Modulation::BPSK, ChannelKind::Awgn, ebn0_db, code.rate().to_f64())?;
    let mut llrs = vec![0.0; count];
    channel.transmit(coded, &mut seeded(&[2]), &mut llrs);
    Ok(llrs)
}

#[derive(Debug)]
pub(crate) struct Codewords {
    code: AnyCode,
    payloads: Vec<u8>,
    codewords: Vec<u8>,
    floats: Vec<f32>,
    fixed: Vec<i8>,
    ten_iterations: Fast,
    early_stop: Fast,
    rows: Vec<u8>,
    payload: BitBuffer,
    outcomes: Vec<Outcome>,
}

impl Codewords {
    pub(crate) fn new(name: NamedCode, config: Config, margin_db: f64) -> Result<Self, Error> {
        let code = AnyCode::from(name);
        let payload_bytes = name.k().div_ceil(8);
        let mut payloads = vec![0; COUNT * payload_bytes];
        let mut rng = seeded(&[1]);
        for payload in payloads.chunks_mut(payload_bytes) {
            fill_bits(&mut rng, payload, name.k());
        }
        let mut codewords = vec![0; COUNT * name.n() / 8];
        code.encode_batch(&payloads, &mut codewords)?;
        let floats = noisy(name, &codewords, COUNT * name.n(), margin_db)?;
        let to_units = |llr: &f32| (llr * f32::from(UNITS_PER_LLR)).round() as i8;
        Ok(Self {
            code,
            rows: vec![0; payloads.len()],
            payloads,
            codewords,
            fixed: floats.iter().map(to_units).collect(),
            floats,
            ten_iterations: Fast::new(name, config.with_max_iterations(10).with_early_stop(false))?,
            early_stop: Fast::new(name, config)?,
            payload: BitBuffer::repeat(false, name.k()),
            outcomes: vec![Outcome::default(); COUNT],
        })
    }

    pub(crate) fn bits(&self) -> usize {
        COUNT * self.payload.len()
    }

    pub(crate) fn encode(&mut self) -> Result<(), Error> {
        Ok(self.code.encode_batch(&self.payloads, &mut self.codewords)?)
    }

    pub(crate) fn batch(&mut self) -> Result<(), DecodeError> {
        self.ten_iterations.decode_batch(
            Llrs::Fixed(&self.fixed),
            &mut self.rows,
            &mut self.outcomes,
        )
    }

    pub(crate) fn single(&mut self) -> Result<(), DecodeError> {
        for llrs in self.fixed.chunks(self.code.n()) {
            let _ = self.ten_iterations.decode(llrs, &mut self.payload)?;
        }
        Ok(())
    }

    pub(crate) fn early_stop(&mut self) -> Result<(), DecodeError> {
        self.early_stop.decode_batch(Llrs::Fixed(&self.fixed), &mut self.rows, &mut self.outcomes)
    }

    pub(crate) fn early_stop_float(&mut self) -> Result<(), DecodeError> {
        self.early_stop.decode_batch(Llrs::Float(&self.floats), &mut self.rows, &mut self.outcomes)
    }

    pub(crate) fn latencies_us(&mut self) -> Result<Vec<f64>, Error> {
        let mut latencies = Vec::with_capacity(COUNT);
        for llrs in self.fixed.chunks(self.code.n()) {
            let start = Instant::now();
            let _ = black_box(self.ten_iterations.decode(llrs, &mut self.payload)?);
            latencies.push(start.elapsed().as_secs_f64() * 1e6);
        }
        Ok(latencies)
    }

    /// The wrong payloads of the last batch.
    #[cfg(test)]
    pub(crate) fn failures(&self) -> usize {
        let bytes = self.payloads.len() / COUNT;
        self.rows.chunks(bytes).zip(self.payloads.chunks(bytes)).filter(|(a, b)| a != b).count()
    }
}

//! One thread's way from a frame's number to its counts.

use std::time::Duration;

use crate::counts::Decoding;
use crate::llr_link::LlrLink;
use crate::point_link::PointLink;
use crate::{Counts, Rng, SpecError, fill_bits, seeded};

/// What carries a payload from the transmitter to the receiver.
pub(crate) enum Link {
    Llrs(Box<LlrLink>),
    Points(Box<PointLink>),
}

pub(crate) struct Worker {
    link: Link,
    /// The seed and the point.
    keys: [u64; 2],
    /// Information bits in a frame.
    k: usize,
    /// Time spent in the decoder.
    pub(crate) decoding: Duration,
}

impl Worker {
    pub(crate) fn new(link: Link, k: usize, seed: u64, ebn0_db: f64) -> Self {
        let keys = [seed, (ebn0_db * 1e6).round() as i64 as u64];
        Self { link, keys, k, decoding: Duration::ZERO }
    }

    /// The counts of each of these frames.
    pub(crate) fn run(
        &mut self,
        frames: impl Iterator<Item = u64>,
    ) -> Result<Vec<Counts>, SpecError> {
        let mut rngs: Vec<Rng> =
            frames.map(|frame| seeded(&[self.keys[0], self.keys[1], frame])).collect();
        let row = self.k.div_ceil(8);
        let [mut sent, mut received] = [(); 2].map(|()| vec![0; rngs.len() * row]);
        for (rng, payload) in rngs.iter_mut().zip(sent.chunks_mut(row)) {
            fill_bits(rng, payload, self.k);
        }
        let decodings = self.carry(&mut rngs, &sent, &mut received)?;
        let frames = sent.chunks(row).zip(received.chunks(row)).zip(decodings);
        let counts =
            frames.map(|((sent, received), decoding)| decoding.count(sent, received, self.k));
        Ok(counts.collect())
    }

    fn carry(
        &mut self,
        rngs: &mut [Rng],
        sent: &[u8],
        received: &mut [u8],
    ) -> Result<Vec<Decoding>, SpecError> {
        let row = self.k.div_ceil(8);
        match &mut self.link {
            Link::Llrs(link) => {
                let (decodings, time) = link.carry(rngs, sent.chunks(row), received)?;
                self.decoding += time;
                Ok(decodings)
            }
            Link::Points(link) => {
                let mut decodings = Vec::new();
                let packets = sent.chunks(row).zip(received.chunks_mut(row));
                for (rng, (sent, received)) in rngs.iter_mut().zip(packets) {
                    let (report, time) = link.carry(rng, sent, received)?;
                    self.decoding += time;
                    decodings.push(Decoding::of_packet(&link.plan, &report));
                }
                Ok(decodings)
            }
        }
    }
}

//! The time from a packet's last symbol to its last frame. It decides whether a station can
//! acknowledge within the 16 µs that it has.

use std::hint::black_box;
use std::time::Instant;

use wifi_ldpc::ppdu::{self, Format, Plan, ampdu};
use wifi_ldpc::symbols::{Point, Receiver};
use wifi_ldpc::{Backend, Config, Decoder, Rate};
use wifi_ldpc_sim::{fill_bits, seeded};

use crate::Error;
use crate::points::Link;

const PACKETS: u64 = 200;
const SYMBOLS: usize = 8;
/// With its delimiter, a frame takes this many octets. The first of a packet may be shorter.
const SUBFRAME: usize = 1504;
const DELIMITER: usize = 4;

/// A-MPDUs of 1500-octet frames, in the mode of [`Work::Points`](crate::Work::Points). Frames fill
/// the last symbol to its end, which is the most work that it can bring.
#[derive(Debug)]
pub struct LastSymbols {
    plan: Plan,
    packets: Vec<Vec<Point>>,
    weights: Vec<f32>,
    /// Where each frame's delimiter is.
    starts: Vec<usize>,
    receiver: Box<Receiver>,
    psdu: Vec<u8>,
}

impl LastSymbols {
    /// The same packets every time, `margin_db` above where about one codeword in 100 fails.
    ///
    /// # Errors
    /// If this CPU lacks the back end.
    pub fn new(rate: Rate, backend: Backend, margin_db: f64) -> Result<Self, Error> {
        let link = Link::new(rate, margin_db, None)?;
        let plan = Plan::from_signalled(link.mode, SYMBOLS, 4, false)?;
        let filled = plan.length() / DELIMITER * DELIMITER;
        let mut starts: Vec<usize> = (0..filled + 1).rev().step_by(SUBFRAME).skip(1).collect();
        starts.push(0);
        starts.reverse();

        let ends = starts.iter().skip(1).chain([&filled]);
        let frames: Vec<_> =
            starts.iter().zip(ends).map(|(start, end)| frame(end - start - DELIMITER)).collect();
        let mut psdu = vec![0; plan.length()];
        ampdu::build(Format::He, &frames, &mut psdu)?;
        let packets =
            (0..PACKETS).map(|seed| link.send(&plan, &psdu, seed)).collect::<Result<_, _>>()?;

        let decoder = Decoder::with_config(plan.code(), Config::default().with_backend(backend))?;
        let receiver = Box::new(Receiver::new(decoder));
        Ok(Self { plan, packets, weights: link.weights, starts, receiver, psdu })
    }

    /// For each packet, the microseconds to decode its last symbol, and to check each frame that
    /// was not yet complete.
    ///
    /// # Errors
    /// If the codec refuses the work, which would be a fault of this crate.
    pub fn latencies_us(&mut self) -> Result<Vec<f64>, Error> {
        (0..self.packets.len()).map(|index| Ok(self.receive(index)?.0)).collect()
    }

    /// The microseconds for one packet, and the good frames that were found in them.
    fn receive(&mut self, index: usize) -> Result<(f64, usize), Error> {
        let Self { plan, packets, weights, starts, receiver, psdu } = self;
        let (earlier, last) = packets[index].split_at((SYMBOLS - 1) * weights.len());
        let mut known = 0;
        receiver.start(plan)?;
        for symbol in earlier.chunks(weights.len()) {
            receiver.push(symbol, Some(weights), |codeword| {
                codeword.copy_to(psdu);
                known = codeword.offset + codeword.octets.len();
            })?;
        }
        let unchecked = starts.iter().copied().rfind(|&start| start <= known).unwrap_or(0);
        // An equaliser would have just written the symbol, so it is in the cache.
        let last = last.to_vec();

        let start = Instant::now();
        receiver.push(&last[..], Some(weights), |codeword| codeword.copy_to(psdu))?;
        let _ = black_box(receiver.finish()?);
        let good = ampdu::mpdus(Format::He, &psdu[unchecked..]).filter(|mpdu| mpdu.fcs_ok).count();
        Ok((start.elapsed().as_secs_f64() * 1e6, black_box(good)))
    }
}

/// A random frame that ends in its FCS.
fn frame(length: usize) -> Vec<u8> {
    let body = length - 4;
    let mut octets = vec![0; body];
    fill_bits(&mut seeded(&[5]), &mut octets, 8 * body);
    octets.extend(ppdu::fcs(&octets));
    octets
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_timed_part_finds_the_last_frame() {
        for rate in [Rate::R1_2, Rate::R2_3, Rate::R3_4, Rate::R5_6] {
            let mut packets = LastSymbols::new(rate, Backend::best(), 2.0).unwrap();
            assert_eq!(packets.receive(0).unwrap().1, 1, "{rate}");
        }
    }
}

//! From decoded payloads to PSDU octets: the scrambler's seed, descrambling and the SERVICE field.

use wifi_ldpc_bits::packed::{BitWriter, read_at};

use crate::{Plan, SERVICE_BITS, Scrambler};

const SERVICE_OCTETS: usize = SERVICE_BITS / 8;

#[derive(Clone, Debug)]
pub(crate) struct Deframer {
    pub(crate) scrambler: Option<Scrambler>,
    pub(crate) service: [u8; SERVICE_OCTETS],
    /// Data bits taken so far.
    position: usize,
    /// The last codeword's octets, and then the bits that did not fill one.
    staged: [u8; 208],
    partial_at: usize,
}

impl Deframer {
    pub(crate) const fn new() -> Self {
        Self { scrambler: None, service: [0; _], position: 0, staged: [0; _], partial_at: 0 }
    }

    /// Takes a codeword's `count` data bits. Gives the PSDU octets that they complete, and where
    /// in the PSDU those start.
    pub(crate) fn push(&mut self, plan: &Plan, payload: &[u8], count: usize) -> (usize, &[u8]) {
        if self.position == 0 {
            self.scrambler = Scrambler::recover(plan.mode().format(), read_at(payload, 0) as u16);
        }
        let (first, carried) = (self.position / 8, self.position % 8);
        self.position += count;
        self.staged[0] = self.staged[self.partial_at];
        self.partial_at = (carried + count) / 8;
        let mut writer = BitWriter::new(&mut self.staged, carried);
        writer.copy(payload, 0, count);
        writer.finish();
        if let Some(scrambler) = &mut self.scrambler {
            scrambler.apply_packed(&mut self.staged, 8 * self.partial_at);
        }

        let octets = &self.staged[..self.partial_at];
        let (service, psdu) =
            octets.split_at(SERVICE_OCTETS.saturating_sub(first).min(octets.len()));
        self.service.iter_mut().skip(first).zip(service).for_each(|(slot, &octet)| *slot = octet);
        (first.saturating_sub(SERVICE_OCTETS), psdu)
    }
}

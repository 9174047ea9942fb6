//! From decoded payloads to PSDU octets: the scrambler's seed, descrambling and the SERVICE field.

use wifi_ldpc_tables::MAX_N;

use crate::ppdu::{Plan, SERVICE_BITS, Scrambler};

const SERVICE_OCTETS: usize = SERVICE_BITS / 8;

/// Words of 64 bits that hold the longest payload and the bits that are carried over to it.
const WORDS: usize = (MAX_N * 5 / 6 + 7).div_ceil(64);

/// A buffer for the octets that one codeword completes.
pub(crate) type Octets = [[u8; 8]; WORDS];

#[derive(Clone, Debug)]
pub(crate) struct Deframer {
    pub(crate) scrambler: Option<Scrambler>,
    pub(crate) service: [u8; SERVICE_OCTETS],
    /// Data bits taken so far.
    position: usize,
    /// The last of those, still scrambled, if they did not fill an octet.
    carry: u8,
}

impl Deframer {
    pub(crate) const fn new() -> Self {
        Self { scrambler: None, service: [0; _], position: 0, carry: 0 }
    }

    /// Takes the first `count` bits of a decoded `row`. Gives the PSDU octets that they complete,
    /// and where in the PSDU those start.
    pub(crate) fn push<'a>(
        &mut self,
        plan: &Plan,
        row: &[u8; MAX_N / 8],
        count: usize,
        buffer: &'a mut Octets,
    ) -> (usize, &'a [u8]) {
        if self.position == 0 {
            let first_bits = u16::from_le_bytes([row[0], row[1]]);
            self.scrambler = Scrambler::recover(plan.mode().format(), first_bits);
        }
        let first_octet = self.position / 8;
        let carried = self.position % 8;
        let complete = (carried + count) / 8;
        self.position += count;

        // The whole row is shifted up behind the carried bits. That is more than is needed, but a
        // loop of fixed length vectorises.
        let (words, _) = row.as_chunks::<8>();
        let word = |index: usize| u64::from_le_bytes(words[index]);
        buffer[0] = (word(0) << carried | u64::from(self.carry)).to_le_bytes();
        for (index, octets) in (1..).zip(&mut buffer[1..]) {
            let from_last = word(index - 1) >> 1 >> (63 - carried);
            *octets = (word(index) << carried | from_last).to_le_bytes();
        }
        let octets = buffer.as_flattened_mut();
        self.carry = octets[complete] & ((1 << (self.position % 8)) - 1);
        if let Some(scrambler) = &mut self.scrambler {
            scrambler.apply_packed(octets, 8 * complete);
        }

        let of_service = SERVICE_OCTETS.saturating_sub(first_octet).min(complete);
        let (service, psdu) = octets[..complete].split_at(of_service);
        for (slot, &octet) in self.service.iter_mut().skip(first_octet).zip(service) {
            *slot = octet;
        }
        (first_octet.saturating_sub(SERVICE_OCTETS), psdu)
    }
}

//! From a PSDU to coded bits.

use wifi_ldpc_bits::Bits;
use wifi_ldpc_bits::packed::{BitWriter, pack, unpack};
use wifi_ldpc_encoder::Encoder;

use crate::ppdu::error::check_size;
use crate::ppdu::scrambler::Polynomial;
use crate::ppdu::{Plan, PpduError, SERVICE_BITS, Scrambler};

/// Holds a codeword and a part of a byte, in whole 64-bit words.
pub(crate) type Buffer = [u8; 248];

/// Writes a packet's [`Plan::n_avbits`] coded bits, in transmit order.
///
/// `psdu` has [`Plan::length`] octets, or up to [`Plan::psdu_length`] with the MAC's padding.
/// Zeros fill what is left. See [`Scrambler`] for the seed.
pub fn transmit(
    plan: &Plan,
    scrambler_seed: u16,
    psdu: &[u8],
    coded: &mut Bits,
) -> Result<(), PpduError> {
    transmit_with_service(plan, scrambler_seed, 0, psdu, coded)
}

/// As [`transmit`], with a SERVICE field that is not zero. It goes out LSB first, so VHT's CRC of
/// VHT-SIG-B is in its top byte.
pub fn transmit_with_service(
    plan: &Plan,
    scrambler_seed: u16,
    service: u16,
    psdu: &[u8],
    coded: &mut Bits,
) -> Result<(), PpduError> {
    let mut data = DataField::new(plan, scrambler_seed, service, psdu)?;
    encode(plan, coded, |position, count, payload| data.read(position, count, payload))
}

/// The SERVICE field, the PSDU and zeros after it, to be scrambled as they are read.
#[derive(Clone, Debug)]
pub(crate) struct DataField<'a> {
    scrambler: Scrambler,
    service: u16,
    psdu: &'a [u8],
}

impl<'a> DataField<'a> {
    #[inline]
    pub(crate) fn new(
        plan: &Plan,
        scrambler_seed: u16,
        service: u16,
        psdu: &'a [u8],
    ) -> Result<Self, PpduError> {
        let scrambler = Scrambler::new(plan.mode().format(), scrambler_seed)?;
        let zeros = Polynomial::of(plan.mode().format()).cells;
        if (service.trailing_zeros() as usize) < zeros {
            return Err(PpduError::Service { zeros });
        }
        plan.check_psdu(psdu.len())?;
        Ok(Self { scrambler, service, psdu })
    }

    /// Puts the next `count` scrambled bits, which start at `position`, into a zeroed payload.
    #[inline]
    pub(crate) fn read(&mut self, position: usize, count: usize, payload: &mut Buffer) {
        let of_service = SERVICE_BITS.saturating_sub(position).min(count);
        let mut writer = BitWriter::new(payload, 0);
        writer.copy(&self.service.to_le_bytes(), position, of_service);
        writer.copy(self.psdu, position.saturating_sub(SERVICE_BITS), count - of_service);
        writer.finish();
        self.scrambler.apply_packed(payload, count);
    }
}

/// Encodes and rate-matches [`Plan::n_pld`] bits that the caller has padded and scrambled.
pub fn encode_scrambled(plan: &Plan, scrambled: &Bits, coded: &mut Bits) -> Result<(), PpduError> {
    check_size("scrambled bits", plan.n_pld(), scrambled.len())?;
    encode(plan, coded, |position, count, payload| {
        let mut bytes: Buffer = [0; _];
        pack(&scrambled[position / 8 * 8..position + count], &mut bytes);
        let mut writer = BitWriter::new(payload, 0);
        writer.copy(&bytes, position % 8, count);
        writer.finish();
    })
}

/// `read(position, count, payload)` puts that stretch of the scrambled bits into a zeroed payload.
fn encode(
    plan: &Plan,
    coded: &mut Bits,
    mut read: impl FnMut(usize, usize, &mut Buffer),
) -> Result<(), PpduError> {
    check_size("coded bits", plan.n_avbits(), coded.len())?;
    let (code, encoder) = (plan.code(), Encoder::new(plan.code()));
    let (mut read_to, mut written_to) = (0, 0);
    // The coded bits from the start of the byte that `written_to` is in.
    let mut staged: Buffer = [0; _];
    for layout in plan.codewords() {
        let [mut payload, mut codeword]: [Buffer; 2] = [[0; _]; 2];
        read(read_to, layout.data, &mut payload);
        read_to += layout.data;
        encoder.encode_batch(
            &payload[..code.payload_bytes()],
            &mut codeword[..code.codeword_bytes()],
        )?;

        let mut left = layout.transmitted();
        while left > 0 {
            let count = left.min(layout.data + layout.parity);
            let mut writer = BitWriter::new(&mut staged, written_to % 8);
            writer.copy(&codeword, 0, count.min(layout.data));
            writer.copy(&codeword, code.k(), count.saturating_sub(layout.data));
            writer.finish();
            unpack(&staged, &mut coded[written_to / 8 * 8..written_to + count]);
            staged[0] = staged[(written_to % 8 + count) / 8];
            written_to += count;
            left -= count;
        }
    }
    Ok(())
}

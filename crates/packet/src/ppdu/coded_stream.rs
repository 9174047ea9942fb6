//! A packet's coded bits a few at a time, so that no buffer need hold them all.

use wifi_ldpc_bits::packed::BitWriter;
use wifi_ldpc_encoder::Encoder;

use crate::ppdu::transmit::{Buffer, DataField};
use crate::ppdu::{CodewordPlan, Plan, PpduError};

/// The bits that [`transmit_with_service`](crate::ppdu::transmit_with_service) writes, with each
/// codeword encoded when it is reached.
#[derive(Clone, Debug)]
pub(crate) struct CodedStream<'a> {
    plan: Plan,
    data: DataField<'a>,
    data_bits_read: usize,
    codewords_encoded: usize,
    /// The codeword that is going out, what happens to it, and how many bits it has sent.
    codeword: Buffer,
    layout: CodewordPlan,
    sent: usize,
}

impl<'a> CodedStream<'a> {
    /// The stream at the start of a packet.
    ///
    /// # Errors
    /// As [`transmit_with_service`](crate::ppdu::transmit_with_service).
    pub(crate) fn new(
        plan: &Plan,
        scrambler_seed: u16,
        service: u16,
        psdu: &'a [u8],
    ) -> Result<Self, PpduError> {
        Ok(Self {
            plan: *plan,
            data: DataField::new(plan, scrambler_seed, service, psdu)?,
            data_bits_read: 0,
            codewords_encoded: 0,
            codeword: [0; _],
            layout: CodewordPlan::default(),
            sent: 0,
        })
    }

    /// Appends the next `count` coded bits to `writer`.
    ///
    /// # Errors
    /// If the packet has fewer left.
    pub(crate) fn read(
        &mut self,
        count: usize,
        writer: &mut BitWriter<'_>,
    ) -> Result<(), PpduError> {
        let mut left = count;
        while left > 0 {
            if self.sent == self.layout.transmitted() {
                if self.codewords_encoded == self.plan.n_cw() {
                    let expected = count - left;
                    return Err(PpduError::Size { what: "coded bits", expected, actual: count });
                }
                self.encode_next()?;
            }
            let CodewordPlan { data, shortened, parity, .. } = self.layout;
            // Repetition goes round the data and the parity again.
            let at = self.sent % (data + parity);
            let (position, run) =
                if at < data { (at, data - at) } else { (at + shortened, data + parity - at) };
            let taken = run.min(left).min(self.layout.transmitted() - self.sent);
            writer.copy(&self.codeword, position, taken);
            self.sent += taken;
            left -= taken;
        }
        Ok(())
    }

    fn encode_next(&mut self) -> Result<(), PpduError> {
        let code = self.plan.code();
        self.layout = self.plan.codeword(self.codewords_encoded);
        let mut payload: Buffer = [0; _];
        self.data.read(self.data_bits_read, self.layout.data, &mut payload);
        Encoder::new(code).encode_batch(
            &payload[..code.payload_bytes()],
            &mut self.codeword[..code.codeword_bytes()],
        )?;
        self.data_bits_read += self.layout.data;
        self.codewords_encoded += 1;
        self.sent = 0;
        Ok(())
    }
}

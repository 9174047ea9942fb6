//! Every stage of a packet's encoding, for vectors and for traces.

use wifi_ldpc::ppdu::{self, CodewordPlan, Plan, Scrambler};
use wifi_ldpc::{BitBuffer, Encoder};

use crate::VectorError;

/// One codeword of a packet.
#[derive(Clone, Debug)]
pub struct CodewordStages {
    /// What happens to it.
    pub layout: CodewordPlan,
    /// All n bits: its data, the shortening zeros and the parity.
    pub codeword: BitBuffer,
    /// What is sent of it.
    pub transmitted: BitBuffer,
}

/// A packet at each step.
#[derive(Clone, Debug)]
pub struct PacketStages {
    /// The SERVICE field, the PSDU and any padding.
    pub data: BitBuffer,
    /// The same, scrambled.
    pub scrambled: BitBuffer,
    /// Each codeword.
    pub codewords: Vec<CodewordStages>,
    /// The transmitter's output.
    pub coded: BitBuffer,
}

impl PacketStages {
    /// Takes the arguments of [`ppdu::transmit_with_service`].
    pub fn new(
        plan: &Plan,
        scrambler_seed: u16,
        service: u16,
        psdu: &[u8],
    ) -> Result<Self, VectorError> {
        let mut coded = BitBuffer::repeat(false, plan.n_avbits());
        ppdu::transmit_with_service(plan, scrambler_seed, service, psdu, &mut coded)?;
        let mut data = BitBuffer::from_vec([&service.to_le_bytes(), psdu].concat());
        data.resize(plan.n_pld(), false);
        let mut scrambled = data.clone();
        Scrambler::new(plan.mode().format(), scrambler_seed)?.apply(&mut scrambled);

        let (mut codewords, mut unread, mut unsent) = (Vec::new(), &scrambled[..], &coded[..]);
        for layout in plan.codewords() {
            let (share, transmitted);
            (share, unread) = unread.split_at(layout.data);
            (transmitted, unsent) = unsent.split_at(layout.transmitted());
            let (mut payload, mut codeword) =
                (share.to_bitvec(), BitBuffer::repeat(false, plan.code().n()));
            payload.resize(plan.code().k(), false);
            Encoder::new(plan.code()).encode(&payload, &mut codeword)?;
            codewords.push(CodewordStages {
                layout,
                codeword,
                transmitted: transmitted.to_bitvec(),
            });
        }
        Ok(Self { data, scrambled, codewords, coded })
    }
}

//! A packet from its LLRs.

use wifi_ldpc::ppdu::{self, Format, Mode, Plan, Receiver};
use wifi_ldpc::{BitBuffer, Config, Decoder, Rate};
use wifi_ldpc_sim::{fill_bits, seeded};
use wifi_ldpc_spec::NamedCode;

use crate::Error;
use crate::codewords::noisy;

/// The length of the packets whose speed is measured.
pub(crate) const OCTETS: usize = Format::Ht.max_length();

pub(crate) const SCRAMBLER_SEED: u16 = 93;

pub(crate) fn random_psdu() -> Vec<u8> {
    let mut psdu = vec![0; OCTETS];
    fill_bits(&mut seeded(&[3]), &mut psdu, 8 * OCTETS);
    psdu
}

#[derive(Debug)]
pub(crate) struct Packet {
    plan: Plan,
    llrs: Vec<f32>,
    receiver: Box<Receiver>,
    psdu: Vec<u8>,
}

impl Packet {
    pub(crate) fn new(rate: Rate, config: Config, margin_db: f64) -> Result<Self, Error> {
        let plan = Plan::new(Mode::raw(Format::Ht, 648, rate, false)?, OCTETS)?;
        let psdu = random_psdu();
        let mut coded = BitBuffer::repeat(false, plan.n_avbits());
        ppdu::transmit(&plan, SCRAMBLER_SEED, &psdu, &mut coded)?;
        let llrs =
            noisy(NamedCode::Wifi(plan.code()), coded.as_raw_slice(), coded.len(), margin_db)?;
        let receiver = Box::new(Receiver::new(Decoder::with_config(plan.code(), config)?));
        Ok(Self { plan, llrs, receiver, psdu })
    }

    pub(crate) fn receive(&mut self) -> Result<(), Error> {
        let _ = self.receiver.receive(&self.plan, &self.llrs, &mut self.psdu, &mut [])?;
        Ok(())
    }
}

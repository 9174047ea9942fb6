//! `ppdu encode --trace`: every stage of a packet, as JSON.

use anyhow::Result;
use serde_json::{Value, json};
use wifi_ldpc::Bits;
use wifi_ldpc::ppdu::Plan;
use wifi_ldpc_conformance::{PacketStages, StageValues, traced_points};
use wifi_ldpc_formats::bits::{BitFormat, BitOrder, append, packed};

/// What is sent.
pub(super) struct Packet {
    pub(super) plan: Plan,
    pub(super) scrambler_seed: u16,
    pub(super) service: u16,
    pub(super) psdu: Vec<u8>,
}

/// The trace, whose bits are spelled in `format`.
pub(super) fn to_json(packet: &Packet, format: BitFormat, order: BitOrder) -> Result<Value> {
    let Packet { plan, scrambler_seed, service, psdu } = packet;
    let spell = |bits: &Bits| {
        let mut text = Vec::new();
        append(&mut text, &packed(bits), bits.len(), format, order);
        String::from_utf8_lossy(&text).into_owned()
    };
    let stages = PacketStages::new(plan, *scrambler_seed, *service, psdu)?;
    let codewords = stages.codewords.iter().map(|stage| {
        json!({
            "n_shrt": stage.layout.shortened,
            "n_punc": stage.layout.punctured,
            "n_rep": stage.layout.repeated,
            "shortened": spell(&stage.codeword[..plan.code().k()]),
            "codeword": spell(&stage.codeword),
            "transmitted": spell(&stage.transmitted),
        })
    });
    let mut trace = json!({
        "plan": super::plan::to_json(plan),
        "scrambler_seed": scrambler_seed,
        "psdu": hex::encode(psdu),
        "data": spell(&stages.data),
        "scrambled": spell(&stages.scrambled),
        "codewords": codewords.collect::<Vec<_>>(),
        "coded": spell(&stages.coded),
    });
    super::seed::add_spellings(&mut trace, plan.mode().format(), Some(*scrambler_seed));

    let has_tones = plan.mode().bits_per_point().len() > 0;
    if has_tones {
        for (name, values) in traced_points(plan, &stages.coded)? {
            trace[&name] = match values {
                StageValues::Bits(bits) => json!(spell(&bits)),
                StageValues::Levels(octets) => json!(hex::encode(octets)),
            };
        }
    }
    Ok(trace)
}

//! Decodes L-SIG and HE-SIG-A. The library turns their bits into a plan.

use anyhow::{Result, bail, ensure};
use rustfft::num_complex::Complex32;
use wifi_ldpc::bitvec::field::BitField;
use wifi_ldpc::ppdu::Format;
use wifi_ldpc::signal::Preamble;

use crate::bcc;
use crate::channel::{self, Measurement};
use crate::detect::{LEGACY_FFT_NS, LTF_START_NS};
use crate::ofdm::{Bins, Burst};
use crate::sequences::{self, EDGE_TONES, LEGACY_PILOTS};

const GUARD_NS: u64 = 800;
const L_SIG_START_NS: u64 = 16_000;
const SYMBOL_NS: u64 = 4000;

/// L-SIG reaches out to this subcarrier, and HE-SIG-A to the next constant's.
const L_SIG_EDGE: i16 = 26;
const HE_SIG_A_EDGE: i16 = 28;

/// The rate subfield for 6 Mb/s, which every format from HT on states.
const SIX_MBPS: u8 = 0b1011;

/// The preamble of an HE single-user packet, or what else the packet is.
pub(crate) fn decode(burst: &Burst<'_>) -> Result<Preamble> {
    let [l_sig, rl_sig, sig_a1, sig_a2] = [0, 1, 2, 3]
        .map(|symbol| burst.symbol(L_SIG_START_NS + symbol * SYMBOL_NS, GUARD_NS, LEGACY_FFT_NS));
    let channel = LegacyChannel::estimate(burst, [&l_sig, &rl_sig]);

    let copies = [&l_sig, &rl_sig].map(|symbol| channel.soft_bits(symbol, L_SIG_EDGE));
    ensure!(are_alike(&copies), "L-SIG is not repeated, so this is a legacy, HT or VHT packet");
    let length = read_l_sig(&copies)?;
    match length % 3 {
        0 => bail!("this is an EHT packet"),
        2 => bail!("this is an HE multi-user or extended-range packet"),
        _ => {}
    }

    let soft_bits = [&sig_a1, &sig_a2]
        .map(|symbol| bcc::deinterleave(&channel.soft_bits(symbol, HE_SIG_A_EDGE), 13));
    let he_sig_a = bcc::decode(&soft_bits.concat());
    Ok(Preamble::read(Format::He, length, &he_sig_a)?)
}

/// Whether two symbols carry the same bits. Unrelated ones have a correlation near 0.
fn are_alike([first, second]: &[Vec<f32>; 2]) -> bool {
    let dot = |a: &[f32], b: &[f32]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f32>();
    dot(first, second) > 0.35 * dot(first, first).sqrt() * dot(second, second).sqrt()
}

/// L-SIG's length, from both copies of its soft bits.
fn read_l_sig([first, second]: &[Vec<f32>; 2]) -> Result<u16> {
    let sum: Vec<f32> = first.iter().zip(second).map(|(first, second)| first + second).collect();
    let bits = bcc::decode(&bcc::deinterleave(&sum, 16));
    let has_even_parity = bits[..18].count_ones().is_multiple_of(2);
    ensure!(has_even_parity && bits[..4].load_le::<u8>() == SIX_MBPS, "L-SIG is damaged");
    Ok(bits[5..17].load_le())
}

/// The centre of each 20 MHz subchannel, and the gains of its subcarriers from the lowest up.
struct LegacyChannel(Vec<(i16, Vec<Complex32>)>);

impl LegacyChannel {
    /// L-LTF trains most subcarriers. The four at the edges have known values in L-SIG and RL-SIG.
    fn estimate(burst: &Burst<'_>, l_sigs: [&Bins; 2]) -> Self {
        let ltfs = [0, LEGACY_FFT_NS].map(|later_ns| {
            burst.symbol(LTF_START_NS - GUARD_NS + later_ns, GUARD_NS, LEGACY_FFT_NS)
        });
        let gains_about = |centre: i16| {
            let measure = |[first, second]: [&Bins; 2], (subcarrier, sign): (i16, f32)| {
                let sum = first.at(centre + subcarrier) + second.at(centre + subcarrier);
                Measurement { subcarrier, gain: sum * sign / 2.0 }
            };
            let inner = sequences::legacy_ltf().map(|known| measure(ltfs.each_ref(), known));
            let mut measured: Vec<_> =
                inner.chain(EDGE_TONES.map(|known| measure(l_sigs, known))).collect();
            measured.sort_by_key(|measurement| measurement.subcarrier);
            let window = channel::best_window(&measured);
            let subcarriers = -HE_SIG_A_EDGE..=HE_SIG_A_EDGE;
            subcarriers.map(|subcarrier| channel::smooth(&measured, window, subcarrier)).collect()
        };
        Self(
            burst
                .capture
                .subchannel_centres()
                .map(|centre| (centre, gains_about(centre)))
                .collect(),
        )
    }

    /// Adds a subcarrier's copies in all subchannels, each in proportion to its gain.
    fn combine(&self, symbol: &Bins, subcarrier: i16) -> Complex32 {
        let index = (subcarrier + HE_SIG_A_EDGE) as usize;
        self.0
            .iter()
            .map(|(centre, gains)| symbol.at(centre + subcarrier) * gains[index].conj())
            .sum()
    }

    /// The BPSK values of a symbol's data subcarriers, turned back by the phase of its pilots.
    fn soft_bits(&self, symbol: &Bins, edge: i16) -> Vec<f32> {
        let pilots = LEGACY_PILOTS.iter().map(|&(pilot, sign)| self.combine(symbol, pilot) * sign);
        let correction = Complex32::cis(-pilots.sum::<Complex32>().arg());
        let is_pilot = |subcarrier| LEGACY_PILOTS.iter().any(|pilot| pilot.0 == subcarrier);
        let data = (-edge..=edge).filter(|&subcarrier| subcarrier != 0 && !is_pilot(subcarrier));
        data.map(|subcarrier| (self.combine(symbol, subcarrier) * correction).re).collect()
    }
}

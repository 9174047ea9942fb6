//! Whole packets as points: a real chip's, and those of libcrafter's generator.

use serde_json::Value;
use wifi_ldpc::ppdu::{self, Format, Plan, Scrambler};
use wifi_ldpc::symbols::{Layout, Point, Points};
use wifi_ldpc::{BitBuffer, Received, receive};

use crate::shared::options::Options;
use crate::shared::{json, locate, number, outside};

/// The integer that stands for an amplitude of 1.
const SCALE: f32 = 4096.0;

struct Packet<'a> {
    name: &'a str,
    entry: &'a Value,
    options: Options<'a>,
    plan: Plan,
    points: Vec<[i16; 2]>,
}

fn read(name: &str) -> Vec<u8> {
    std::fs::read(locate(&format!("vectors/packets/{name}")).unwrap()).unwrap()
}

fn packets<'a>(index: &'a Value, prefix: &str, count: usize) -> Vec<Packet<'a>> {
    let mut packets = Vec::new();
    for (name, entry) in index.as_object().unwrap() {
        if name.starts_with(prefix) {
            let options = Options(entry["decode"].as_str().unwrap());
            let bytes = read(&format!("{name}.ci16"));
            let axes: Vec<i16> =
                bytes.as_chunks().0.iter().copied().map(i16::from_le_bytes).collect();
            let points = axes.as_chunks().0.to_vec();
            packets.push(Packet { name, entry, options, plan: options.plan(), points });
        }
    }
    assert_eq!(packets.len(), count);
    packets
}

impl Packet<'_> {
    /// Decodes it by default, with any weights that it has, and checks all that is known of it.
    fn decode(&self) -> Received {
        let Self { name, entry, .. } = self;
        let weights: Option<Vec<f32>> = self.options.value::<String>("--weights").map(|file| {
            read(&file).as_chunks().0.iter().copied().map(f32::from_le_bytes).collect()
        });
        let points = Points::Fixed { points: &self.points, scale: SCALE };
        let received = receive(&self.plan, points, weights.as_deref()).unwrap();
        assert!(received.is_success() && received.verdict().diagnosis.is_none(), "{name}");
        assert_eq!(received.psdu(), read(entry["psdu"].as_str().unwrap()), "{name}");
        let seed = number(&entry["scrambler_seed"]) as u16;
        assert_eq!(received.report().scrambler_seed, Some(seed), "{name}");
        assert!(received.verdict().is_intact() || !self.options.has("--fcs"), "{name}");
        received
    }

    /// The hard decisions on its coded bits, and the number of points that they do not map to.
    fn demap(&self) -> (BitBuffer, usize) {
        let format = self.plan.mode().format();
        let layout = Layout::new(&self.plan.mode()).unwrap();
        let mut llrs = vec![0.0; layout.bits_per_symbol()];
        let mut mapped = vec![[0.0; 2]; layout.points_per_symbol()];
        let (mut coded, mut differences) = (BitBuffer::new(), 0);
        for (points, coded_bits) in self.points.chunks(mapped.len()).zip(self.plan.symbols()) {
            layout.demap(Points::Fixed { points, scale: SCALE }, None, &mut llrs).unwrap();
            let bits: BitBuffer = llrs.iter().map(|&llr| llr < 0.0).collect();
            layout.map(&bits, &mut mapped).unwrap();
            differences += mapped
                .iter()
                .zip(points)
                .filter(|(ours, theirs)| differ(ours, theirs, format))
                .count();
            coded.extend_from_bitslice(&bits[..coded_bits]);
        }
        (coded, differences)
    }
}

/// The HT packets were demodulated from samples, and so have a little noise.
fn differ(ours: &Point, theirs: &[i16; 2], format: Format) -> bool {
    let tolerance = if format == Format::Ht { 0.04 } else { 0.001 };
    ours.iter()
        .zip(theirs)
        .any(|(ours, &theirs)| (ours - f32::from(theirs) / SCALE).abs() > tolerance)
}

/// Our coded bits for a received packet. The few pad bits after the PSDU are each transmitter's
/// own choice, so they are copied from `theirs`.
fn encode_again(plan: &Plan, received: &Received, theirs: &BitBuffer) -> BitBuffer {
    let report = received.report();
    let service = report.service.to_le_bytes();
    let mut data = BitBuffer::from_vec([&service, received.padded_psdu()].concat());
    Scrambler::new(plan.mode().format(), report.scrambler_seed.unwrap()).unwrap().apply(&mut data);

    let last = plan.codewords().last().unwrap();
    let data_end = plan.n_avbits() - last.transmitted() + last.data;
    let pad_bits = plan.n_pld() - data.len();
    data.extend_from_bitslice(&theirs[data_end - pad_bits..data_end]);

    let mut coded = BitBuffer::repeat(false, plan.n_avbits());
    ppdu::encode_scrambled(plan, &data, &mut coded).unwrap();
    coded
}

#[test]
fn libcrafters_packets_decode_and_encode_to_their_points() {
    let index = json(&outside!("vectors/packets/index.json"));
    for packet in packets(&index, "lc-", 37) {
        let received = packet.decode();
        let (coded, differences) = packet.demap();
        assert_eq!(differences, 0, "{}", packet.name);
        assert!(encode_again(&packet.plan, &received, &coded) == coded, "{}", packet.name);
        if let Some(as_a_user) = packet.entry["plan_flags"].as_str() {
            let planned = Options(as_a_user).plan();
            assert!(planned.codewords().eq(packet.plan.codewords()), "{}", packet.name);
            assert!(planned.symbols().eq(packet.plan.symbols()), "{}", packet.name);
        }
    }
}

/// Its generator signs DCM's copies by their position after the tone mapper, and we by that before.
#[test]
fn the_disputed_packet_differs_and_still_decodes() {
    let index = json(&outside!("vectors/packets/index.json"));
    let packet = &packets(&index, "DISPUTED-", 1)[0];
    assert!(packet.decode().is_success());
    assert_eq!(packet.demap().1, 348);
}

#[test]
fn a_real_chips_packets_decode_with_their_true_weights() {
    let index = json(&outside!("vectors/packets/index.json"));
    for packet in packets(&index, "chip-", 3) {
        assert!(packet.options.has("--weights"));
        assert!(packet.decode().verdict().is_intact(), "{}", packet.name);
        let planned = packet.plan.mode().plan(number(&packet.entry["apep_length"])).unwrap();
        assert!(planned.codewords().eq(packet.plan.codewords()), "{}", packet.name);
    }
}

//! Other implementations' constellation points, A-MPDUs and EHT plans. As with outside.rs, their
//! files are not in this repository.

mod packets;
mod shared;

use serde_json::Value;
use shared::{json, locate, number, octets, outside, packed, spelled, table};
use wifi_ldpc::ppdu::{self, Format, Mode, ModeParams, Plan, SeedSpelling, Width, ampdu};
use wifi_ldpc::symbols::{self, Layout, Point, Points, Receiver, Transmitter};
use wifi_ldpc::{BitBuffer, Bits};
use wifi_ldpc_spec::plan_fields;

fn mode_of(format: Format, row: &Value) -> Mode {
    let width = Width::Mhz(number(&row["bandwidth"]) as u16);
    let streams = row["streams"].as_u64().unwrap_or(1) as u8;
    Mode::new(ModeParams::new(format, number(&row["mcs"]) as u8, width).with_streams(streams))
        .unwrap()
}

/// What turns points of mean power 1 into odd levels.
fn root_power(mode: &Mode) -> f32 {
    match mode.bits_per_point().next().unwrap() {
        1 => 1.0,
        bits => (2.0 * ((1 << bits) - 1) as f32 / 3.0).sqrt(),
    }
}

/// Checks that `psdu` is sent as `theirs`, to within `tolerance` of a level.
///
/// The post-FEC padding is each transmitter's own choice. So the symbols without any must match as
/// they are, and the others once their padding has taken the place of ours.
fn assert_sent_as(plan: &Plan, seed: u16, psdu: &[u8], theirs: &[Point], tolerance: f32) {
    let layout = Layout::new(&plan.mode()).unwrap();
    let per_symbol = layout.points_per_symbol();
    let mut ours = vec![[0.0; 2]; theirs.len()];
    symbols::transmit(plan, seed, psdu, &mut ours).unwrap();

    let mut transmitter = Transmitter::new(plan, seed, psdu).unwrap();
    let mut bits = BitBuffer::repeat(false, layout.bits_per_symbol());
    let mut llrs = vec![0.0; bits.len()];
    for (symbol, coded) in plan.symbols().enumerate() {
        let range = symbol * per_symbol..(symbol + 1) * per_symbol;
        transmitter.next_symbol_bits(&mut bits).unwrap();
        if coded < bits.len() {
            layout.demap(&theirs[range.clone()], None, &mut llrs).unwrap();
            (coded..bits.len()).for_each(|bit| bits.set(bit, llrs[bit] < 0.0));
            layout.map(&bits, &mut ours[range]).unwrap();
        }
    }
    let root = root_power(&plan.mode());
    for (index, (a, b)) in ours.as_flattened().iter().zip(theirs.as_flattened()).enumerate() {
        assert!((a - b).abs() * root < tolerance, "{a} for {b} at {index}: {plan:?}");
    }
}

#[test]
fn instruments_packets_decode_to_their_frames_and_encode_to_their_points() {
    let index = json(&outside!("vectors/points/index.json"));
    assert_eq!(index.as_array().unwrap().len(), 5);
    for packet in index.as_array().unwrap() {
        let read = |ending: &str| {
            let name = packet["name"].as_str().unwrap();
            std::fs::read(locate(&format!("vectors/points/{name}.{ending}")).unwrap()).unwrap()
        };
        let mode = mode_of(Format::He, packet);
        let factor = number(&packet["padding_factor"]) as u8;
        let plan =
            Plan::from_signalled(mode, number(&packet["symbols"]), factor, packet["extra"] == true)
                .unwrap();
        let seed = number(&packet["scrambler_seed"]) as u16;

        let parts: Vec<i16> =
            read("points.i16").as_chunks().0.iter().map(|&part| i16::from_le_bytes(part)).collect();
        let fixed = parts.as_chunks::<2>().0.to_vec();
        let scale = 256.0 * root_power(&mode);
        let floats: Vec<Point> =
            fixed.iter().map(|point| point.map(|value| f32::from(value) / scale)).collect();
        let mut psdu = vec![0; plan.psdu_length()];
        for points in [Points::Fixed { points: &fixed, scale }, Points::Float(&floats)] {
            psdu.fill(0);
            let report = Receiver::default().receive(&plan, points, None, &mut psdu, &mut []);
            assert!(report.unwrap().is_success() && psdu == read("psdu.bin"), "{packet}");
            assert_eq!(report.unwrap().scrambler_seed, Some(seed));
        }

        let mpdus: Vec<_> = ampdu::mpdus(Format::He, &psdu).collect();
        let places: Vec<_> = mpdus.iter().map(|mpdu| [mpdu.offset, mpdu.octets.len()]).collect();
        assert_eq!(serde_json::json!(places), packet["mpdus"]);
        assert!(ampdu::is_intact(Format::He, &psdu), "{packet}");

        let frames: Vec<_> = mpdus.iter().map(|mpdu| mpdu.octets).collect();
        let mut rebuilt = vec![0; psdu.len()];
        let length = ampdu::build(Format::He, &frames, &mut rebuilt).unwrap();
        assert_eq!(length, number(&packet["apep_length"]));
        assert!(rebuilt == psdu, "{packet}");

        // Their points are measured, so they match if ours are the nearest.
        assert_sent_as(&Plan::new(mode, length).unwrap(), seed, &psdu, &floats, 1.0);
    }
}

#[test]
fn eht_plans() {
    for row in table(&outside!("vectors/eht-plans.tsv"), 10_032) {
        let row: Value =
            row.iter().map(|(&name, value)| (name, value.parse::<u64>().unwrap())).collect();
        let plan = Plan::new(mode_of(Format::Eht, &row), number(&row["apep_length"])).unwrap();
        for (name, ours) in plan_fields(&plan) {
            assert_eq!(number(&serde_json::json!(ours)), number(&row[name]), "{name} of {row}");
        }
    }
}

#[test]
fn eht_coded_bits_and_points() {
    let file = json(&outside!("vectors/eht-points.json"));
    assert_eq!(file.as_array().unwrap().len(), 46);
    for packet in file.as_array().unwrap() {
        let mode = mode_of(Format::Eht, packet);
        let plan = Plan::new(mode, number(&packet["apep_length"])).unwrap();
        let psdu = octets(&packet["psdu"]);
        let their_seed = number(&packet["scrambler_initial_value"]) as u16;
        let seed = SeedSpelling::FirstBitLowest.to_seed(their_seed).unwrap();
        assert_eq!(usize::from(seed), number(&packet["product_seed"]));

        let mut coded = BitBuffer::repeat(false, plan.n_avbits());
        ppdu::transmit(&plan, seed, &psdu, &mut coded).unwrap();
        assert!(coded == packed(&packet["coded"], number(&packet["coded_bits"])), "{plan:?}");

        let levels = octets(&packet["points"]);
        let to_point =
            |pair: &[u8; 2]| pair.map(|level| f32::from(level as i8) / root_power(&mode));
        let points: Vec<Point> = levels.as_chunks().0.iter().map(to_point).collect();
        assert_sent_as(&plan, seed, &psdu, &points, 1e-4);

        let mut received = vec![0; psdu.len()];
        let report = Receiver::default().receive(&plan, &points[..], None, &mut received, &mut []);
        assert!(report.unwrap().is_success() && received == psdu, "{plan:?}");
    }
}

#[test]
fn eht_mcs_15() {
    let mode = Mode::new(ModeParams::new(Format::Eht, 15, Width::Ru(242))).unwrap();
    for row in table(&outside!("vectors/eht-mcs15.tsv"), 3) {
        let get = |name: &str| row[name].parse::<usize>().unwrap();
        let factor = get("padding_factor") as u8;
        let plan = Plan::from_signalled(mode, get("symbols"), factor, get("extra") == 1).unwrap();
        let seed = get("seed") as u16;
        let psdu = hex::decode(row["psdu"]).unwrap();
        let padded = spelled(row["coded_with_post_fec_padding"]);
        assert_eq!(padded.len(), plan.n_sym() * mode.n_cbps());
        let theirs = &padded[..plan.n_avbits()];

        let mut received = vec![0; plan.psdu_length()];
        let report = ppdu::Receiver::default().receive(&plan, theirs, &mut received, &mut []);
        assert!(report.unwrap().is_success() && received == psdu);
        assert_eq!(report.unwrap().scrambler_seed, Some(seed));

        // Their last few pad bits are not zero. The one codeword shows them, already scrambled.
        assert_eq!(plan.n_cw(), 1);
        let mut data = BitBuffer::repeat(false, 16);
        data.extend_from_bitslice(Bits::from_slice(&psdu));
        ppdu::Scrambler::new(Format::Eht, seed).unwrap().apply(&mut data);
        data.extend_from_bitslice(&theirs[data.len()..plan.n_pld()]);
        let mut coded = BitBuffer::repeat(false, plan.n_avbits());
        ppdu::encode_scrambled(&plan, &data, &mut coded).unwrap();
        assert_eq!(coded, theirs);
    }
}

#[test]
fn ht_unequal_modulations() {
    for row in table(&outside!("vectors/ht-mcs-unequal.tsv"), 88) {
        let mode = Mode::ht(row["mcs"].parse().unwrap(), row["bandwidth"].parse().unwrap(), false);
        let mode = mode.unwrap();
        let bits: Vec<String> = mode.bits_per_point().map(|bits| bits.to_string()).collect();
        assert_eq!(bits.join(","), row["bits_per_tone_of_each_stream"], "{row:?}");
        assert_eq!(mode.rate().to_string(), row["rate"], "{row:?}");
    }
}

//! What a received packet is taken to mean.

use wifi_ldpc::BitBuffer;
use wifi_ldpc_packet::ppdu::*;

fn frame(length: usize) -> Vec<u8> {
    let mut frame: Vec<u8> = (0..length - 4).map(|index| (index * 37 + length) as u8).collect();
    frame.extend(fcs(&frame));
    frame
}

fn ampdu_of(format: Format, frames: &[Vec<u8>]) -> Vec<u8> {
    let mut psdu = vec![0; ampdu::length(format, frames).unwrap()];
    ampdu::build(format, frames, &mut psdu).unwrap();
    psdu
}

fn coded(mode: Mode, seed: u16, service: u16, psdu: &[u8]) -> BitBuffer {
    let plan = mode.plan(psdu.len()).unwrap();
    let mut coded = BitBuffer::repeat(false, plan.n_avbits());
    transmit_with_service(&plan, seed, service, psdu, &mut coded).unwrap();
    coded
}

fn judge(mode: Mode, length: usize, coded: &BitBuffer) -> (Report, Verdict) {
    let plan = mode.plan(length).unwrap();
    let mut psdu = vec![0; plan.psdu_length()];
    let report = Receiver::default().receive(&plan, &coded[..], &mut psdu, &mut []).unwrap();
    let verdict = Verdict::new(&plan, &report, &psdu, 0);
    assert_eq!(Verdict::is_success(&plan, &report, &psdu, 0), verdict.success);
    (report, verdict)
}

fn finding(verdict: Verdict) -> Option<(Cause, bool)> {
    verdict.diagnosis.map(|diagnosis| (diagnosis.cause, diagnosis.confirmed))
}

#[test]
fn a_psdu_is_a_bare_frame_or_an_ampdu() {
    let spans = |format, psdu: &[u8], length| -> Vec<_> {
        let found = frames(format, psdu, length);
        found.map(|frame| (frame.offset, frame.octets.len(), frame.fcs_ok)).collect()
    };
    let padded = [frame(30), vec![7; 9]].concat();
    assert_eq!(spans(Format::He, &padded, 30), [(0, 30, true)]);
    assert_eq!(spans(Format::He, &frame(30), 25), [(0, 30, true)]);
    assert_eq!(spans(Format::Ht, &padded, 39), [(0, 39, false)]);
    assert_eq!(spans(Format::He, &padded, 39), []);
    let two = ampdu_of(Format::Ht, &[frame(30), frame(20)]);
    assert_eq!(spans(Format::Ht, &two, 60), [(4, 30, true), (40, 20, true)]);
}

#[test]
fn in_the_padding_only_a_good_frame_counts() {
    let mut psdu = ampdu_of(Format::He, &[frame(32), frame(20)]);
    let tally = |psdu: &[u8]| {
        let mut found = frames(Format::He, psdu, 36);
        (found.by_ref().count(), found.bad_delimiters())
    };
    assert_eq!(tally(&psdu), (2, 0));
    psdu[50] ^= 1;
    assert_eq!(tally(&psdu), (1, 0));
    psdu[36] ^= 1;
    assert_eq!(tally(&psdu), (1, 0));
}

#[test]
fn he_and_eht_are_told_apart_for_every_seed() {
    let (he, eht) = (Mode::he(3, 20).unwrap(), Mode::eht(3, 20).unwrap());
    for (sent, read, seeds) in [(he, eht, 127), (eht, he, 2047)] {
        for psdu in [frame(24), ampdu_of(sent.format(), &[frame(20), frame(14)])] {
            for seed in 1..=seeds {
                let coded = coded(sent, seed, 0, &psdu);
                let (_, wrong) = judge(read, psdu.len(), &coded);
                assert_eq!(finding(wrong), Some((Cause::OtherFormat(sent.format()), true)));
                assert!(!wrong.success);
            }
            let (_, right) = judge(sent, psdu.len(), &coded(sent, 1, 0, &psdu));
            assert!(right.success && right.is_intact() && right.diagnosis.is_none());
        }
    }
}

#[test]
fn without_an_fcs_the_service_field_is_only_a_hint() {
    let (he, eht) = (Mode::he(3, 20).unwrap(), Mode::eht(3, 20).unwrap());
    let (_, verdict) = judge(eht, 40, &coded(he, 93, 0, &[0xa5; 40]));
    assert_eq!(finding(verdict), Some((Cause::OtherFormat(Format::He), false)));
    assert!(verdict.success);

    let ht = Mode::ht(3, 20, false).unwrap();
    let (_, verdict) = judge(ht, 40, &coded(ht, 93, 0x1200, &[0xa5; 40]));
    assert_eq!(finding(verdict), Some((Cause::Unknown, false)));
    assert!(verdict.success);
}

#[test]
fn a_service_field_that_may_be_sent_raises_no_doubt() {
    let (vht, he) = (Mode::vht(3, 20).unwrap(), Mode::he(3, 20).unwrap());
    for (mode, service) in [(vht, 0x5a00), (vht, 0x5a80), (he, 0x80), (he, 0)] {
        for seed in 1..=127 {
            let (_, verdict) = judge(mode, 40, &coded(mode, seed, service, &[0xa5; 40]));
            assert!(verdict.success && verdict.diagnosis.is_none(), "{service:#x}, seed {seed}");
        }
    }
}

#[test]
fn inverted_bits_that_converge_are_named() {
    let mut converged = 0;
    for (mcs, length) in
        (0..8).flat_map(|mcs| (5..400).step_by(21).map(move |length| (mcs, length)))
    {
        let modes =
            [Mode::ht(mcs, 20, false), Mode::vht(mcs, 20), Mode::he(mcs, 20), Mode::eht(mcs, 20)];
        for mode in modes.map(Result::unwrap) {
            let is_vht = mode.format() == Format::Vht;
            let service = if is_vht { 0x5a00 } else { 0 };
            let inverted = !coded(mode, 1 + length as u16 % 127, service, &frame(length));
            let (report, verdict) = judge(mode, length, &inverted);
            if !report.is_success() {
                continue;
            }
            converged += 1;
            // VHT's CRC hides the inversion, until the packet is decoded again.
            assert_eq!(finding(verdict), (!is_vht).then_some((Cause::OppositeSign, false)));
            let plan = mode.plan(length).unwrap();
            let verdict = wifi_ldpc::receive_llrs(&plan, &inverted[..]).unwrap().verdict();
            assert_eq!(finding(verdict), Some((Cause::OppositeSign, true)));
            assert!(!verdict.success);
        }
    }
    assert!(converged > 20, "only {converged} packets test this");
}

#[test]
fn a_seed_of_zero_needs_a_valid_fcs() {
    let mode = Mode::ht(0, 20, false).unwrap();
    for (psdu, success) in [(frame(30), true), (vec![0xa5; 30], false), (vec![0; 4], false)] {
        let plan = mode.plan(psdu.len()).unwrap();
        let unscrambled = BitBuffer::from_vec([&[0, 0], &psdu[..]].concat());
        let mut coded = BitBuffer::repeat(false, plan.n_avbits());
        encode_scrambled(&plan, &unscrambled, &mut coded).unwrap();
        let (report, verdict) = judge(mode, psdu.len(), &coded);
        assert_eq!((report.scrambler_seed, verdict.success), (None, success));
    }
}

#[test]
fn a_guess_counts_if_the_fcs_confirms_it() {
    let mode = Mode::ht(0, 20, false).unwrap();
    let (plan, mut psdu) = (mode.plan(30).unwrap(), frame(30));
    let (mut report, _) = judge(mode, 30, &coded(mode, 93, 0, &psdu));
    report.failed_codewords = 1;
    assert!(!Verdict::new(&plan, &report, &psdu, 0).success);
    assert!(Verdict::is_success(&plan, &report, &psdu, 1));
    psdu[3] ^= 1;
    assert!(!Verdict::is_success(&plan, &report, &psdu, 1));
}

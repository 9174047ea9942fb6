//! The deep decoder in a packet receiver, where codewords are shortened and punctured.

mod support;

use support::{Source, deep};
use wifi_ldpc_bits::Bits;
use wifi_ldpc_decoder::{Decode, Decoder, Llrs, Outcome, Rescue};
use wifi_ldpc_packet::ppdu::{Mode, Plan, Receiver, fcs, fcs_is_valid, transmit};

fn plan(mcs: u8, length: usize) -> Plan {
    Plan::new(Mode::ht(mcs, 20, false).unwrap(), length).unwrap()
}

/// A random frame with its FCS, and its LLRs.
fn packet(source: &mut Source, plan: &Plan, esn0_db: f32) -> (Vec<u8>, Vec<f32>) {
    let mut frame = source.bytes(plan.length() - 4);
    frame.extend(fcs(&frame));
    let mut coded = vec![0; plan.n_avbits().div_ceil(8)];
    transmit(plan, 93, &frame, &mut Bits::from_slice_mut(&mut coded)[..plan.n_avbits()]).unwrap();
    (frame, source.transmit(&coded, plan.n_avbits(), esn0_db))
}

/// The packets of 1,000 that are not both right and reported good.
fn lost(decoder: impl Decode, plan: &Plan, esn0_db: f32) -> usize {
    let mut receiver = Receiver::new(decoder);
    let mut source = Source::new(1);
    let mut psdu = vec![0; plan.length()];
    let mut lost = 0;
    for _ in 0..1000 {
        let (frame, llrs) = packet(&mut source, plan, esn0_db);
        let report = receiver.receive(plan, Llrs::Float(&llrs), &mut psdu, &mut []).unwrap();
        lost += usize::from(!report.is_success() || psdu != frame);
    }
    lost
}

#[test]
fn it_loses_fewer_short_packets_than_the_rescue() {
    for (plan, esn0_db) in [(plan(0, 14), -1.6), (plan(4, 100), 0.4), (plan(7, 30), -0.8)] {
        let rescue = lost(Rescue::new(Decoder::new(plan.code())), &plan, esn0_db);
        let deep = lost(deep(3), &plan, esn0_db);
        assert!(rescue >= 30 && 3 * deep < 2 * rescue, "{plan:?}: {rescue} and {deep}");
    }
}

#[test]
fn a_strong_punctured_packet_is_not_searched() {
    let plan = plan(0, 5);
    assert!(plan.n_punc() > 0);
    let mut source = Source::new(2);
    let mut plain = Receiver::default();
    let mut deep = Receiver::new(deep(4));
    for _ in 0..50 {
        let (frame, llrs) = packet(&mut source, &plan, 8.0);
        let mut psdu = [0; 5];
        let expected = plain.receive(&plan, Llrs::Float(&llrs), &mut psdu, &mut []).unwrap();
        let report = deep.receive(&plan, Llrs::Float(&llrs), &mut psdu, &mut []).unwrap();
        assert!(report.is_success() && psdu[..] == frame);
        assert_eq!(report, expected);
    }
}

#[test]
fn a_guess_is_no_success_but_the_fcs_can_confirm_it() {
    let plan = plan(0, 14);
    assert!(plan.n_punc() > 0, "the receiver must not take a guess for a punctured codeword");
    let mut receiver = Receiver::new(deep(3));
    let mut source = Source::new(3);
    let [mut confirmed, mut refuted] = [0; 2];
    for _ in 0..200 {
        let (frame, llrs) = packet(&mut source, &plan, -2.6);
        let mut psdu = [0; 14];
        let mut outcomes = [Outcome::default()];
        let report = receiver.receive(&plan, Llrs::Float(&llrs), &mut psdu, &mut outcomes).unwrap();
        if outcomes[0].guessed {
            assert!(!outcomes[0].converged && !report.is_success());
            assert_eq!(fcs_is_valid(&psdu), psdu[..] == frame);
            confirmed += usize::from(fcs_is_valid(&psdu));
            refuted += usize::from(!fcs_is_valid(&psdu));
        }
    }
    assert!(confirmed > 0 && refuted > 0, "{confirmed} and {refuted}");
}

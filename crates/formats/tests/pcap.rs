//! Captures as different programs write them.

use wifi_ldpc::ppdu::fcs;
use wifi_ldpc_formats::pcap;

/// A QoS data frame, whose header has 26 octets.
const BODY: &[u8] = b"\x88\x01..receivtransmthirdaSQqosome data";

fn with_fcs() -> Vec<u8> {
    [BODY, &fcs(BODY)].concat()
}

type Order = fn(u32) -> [u8; 4];

fn words(order: Order, words: &[u32]) -> Vec<u8> {
    words.iter().flat_map(|&word| order(word)).collect()
}

fn pcap_file(order: Order, link: u32, record: &[u8]) -> Vec<u8> {
    let length = record.len() as u32;
    let mut file = words(order, &[0xa1b2_c3d4, 0, 0, 0, 65_535, link, 0, 0, length, length]);
    file.extend(record);
    file
}

fn block(order: Order, kind: u32, fields: &[u8], data: &[u8], options: &[u8]) -> Vec<u8> {
    let mut body = [fields, data].concat();
    body.resize(body.len().next_multiple_of(4), 0);
    body.extend(options);
    let length = order(12 + body.len() as u32);
    [&order(kind), &length, &body[..], &length].concat()
}

/// Two numbers of 16 bits.
fn halves(order: Order, first: u32, second: u32) -> [u8; 4] {
    order(if order(1)[0] == 1 { second << 16 | first } else { first << 16 | second })
}

/// A packet block of this `kind`, with the options of its interface and then its own.
fn pcapng_with(order: Order, kind: u32, record: &[u8], options: [&[u8]; 2]) -> Vec<u8> {
    let section = [order(0x1a2b_3c4d), halves(order, 1, 0), [0xff; 4], [0xff; 4]].concat();
    let length = record.len() as u32;
    [
        block(order, 0x0a0d_0d0a, &section, &[], &[]),
        block(order, 1, &[halves(order, 105, 0), [0; 4]].concat(), &[], options[0]),
        block(order, kind, &words(order, &[0, 0, 0, length, length]), record, options[1]),
    ]
    .concat()
}

fn pcapng_file(record: &[u8]) -> Vec<u8> {
    pcapng_with(u32::to_le_bytes, 6, record, [&[], &[]])
}

fn with_flags(flags: u8, frame: &[u8]) -> Vec<u8> {
    pcap_file(u32::to_le_bytes, 127, &[&[0, 0, 9, 0, 2, 0, 0, 0, flags], frame].concat())
}

#[test]
fn every_kind_of_capture_gives_the_frame_with_one_fcs() {
    let frame = with_fcs();
    let padded = [&BODY[..26], &[0, 0], &BODY[26..]].concat();
    // Two words of present fields, padding, a timestamp, and the flag for a padded header.
    let long_header = [&[0, 0, 25, 0, 3, 0, 0, 0x80][..], &[0; 8], &[0x10; 8], &[0x20]].concat();
    let radiotap =
        |header: &[u8], frame: &[u8]| pcap_file(u32::to_le_bytes, 127, &[header, frame].concat());
    for file in [
        pcap_file(u32::to_le_bytes, 105, BODY),
        pcap_file(u32::to_be_bytes, 105, &frame),
        pcapng_file(BODY),
        pcapng_with(u32::to_le_bytes, 2, BODY, [&[], &[]]),
        pcapng_with(u32::to_be_bytes, 2, &frame, [&[], &[]]),
        radiotap(&[0, 0, 8, 0, 0, 0, 0, 0], &frame),
        radiotap(&[0, 0, 9, 0, 2, 0, 0, 0, 0], BODY),
        radiotap(&[0, 0, 9, 0, 2, 0, 0, 0, 0x10], &frame),
        radiotap(&long_header, &padded),
    ] {
        assert_eq!(pcap::read(&file).unwrap().frames, [&frame[..]], "{file:02x?}");
    }
}

#[test]
fn a_written_file_flags_each_fcs_and_keeps_a_wrong_one() {
    let good = with_fcs();
    let mut file = Vec::new();
    pcap::write(&mut file, [&good, BODY]).unwrap();
    assert_eq!(hex::encode(&file[..24]), "d4c3b2a1020004000000000000000000000004007f000000");
    assert_eq!(hex::encode(&file[40..49]), "000009000200000010");
    assert_eq!(file[file.len() - BODY.len() - 1], 0x50);
    assert_eq!(pcap::read(&file).unwrap().frames, [&good, BODY]);
}

#[test]
fn faults_are_named() {
    let whole = pcap_file(u32::to_le_bytes, 105, BODY);
    let mut snapped = whole.clone();
    snapped[36] = 200;
    for (file, cause) in [
        (&b"hello"[..], "not a pcap or pcapng file"),
        (&whole[..50], "frame 1: the file is cut short"),
        (&pcapng_file(BODY)[..70], "frame 1: the file is cut short"),
        (&[pcapng_file(BODY), words(u32::to_le_bytes, &[0x8000_0001, 8, 8])].concat(), "damaged"),
        (&snapped, "only 35 of its 200 octets"),
        (&pcap_file(u32::to_le_bytes, 1, BODY), "105 or 127 of 802.11, got 1"),
        (&pcap_file(u32::to_le_bytes, 127, BODY), "radiotap header is damaged"),
    ] {
        let message = pcap::read(file).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn an_fcs_that_is_zero_wrong_or_in_doubt_gets_a_note() {
    let zeros = [BODY, &[0; 4]].concat();
    let wrong = [BODY, &fcs(BODY).map(|octet| !octet)].concat();
    let after = |frame: &[u8]| [frame, &fcs(frame)].concat();
    let [little, big]: [Order; 2] = [u32::to_le_bytes, u32::to_be_bytes];
    let fcs_length = [halves(big, 13, 1), [4, 0, 0, 0]].concat();
    let flags = |flags: u32| [halves(big, 2, 4), big(flags)].concat();
    for (file, frame, note) in [
        (with_flags(0x10, &zeros), with_fcs(), "replaced"),
        (with_flags(0x10, BODY), BODY.to_vec(), "wrong or missing"),
        (with_flags(0x40, BODY), wrong.clone(), "flagged"),
        (with_flags(0x50, &zeros), zeros.clone(), "flagged"),
        (pcap_file(little, 105, &zeros), after(&zeros), "placeholder"),
        (pcap_file(little, 0x2400_0069, &zeros), with_fcs(), "replaced"),
        (pcap_file(big, 0x2400_0069, &wrong), wrong.clone(), "wrong or missing"),
        (pcapng_with(big, 6, &wrong, [&fcs_length, &[]]), wrong.clone(), "wrong or missing"),
        (pcapng_with(big, 6, &zeros, [&[], &flags(4 << 5)]), with_fcs(), "replaced"),
        (pcapng_with(big, 6, BODY, [&[], &flags(1 << 24)]), wrong.clone(), "flagged"),
    ] {
        let capture = pcap::read(&file).unwrap();
        assert_eq!(capture.frames, [frame], "{note}");
        assert!(capture.notes.concat().contains(note), "{note}: {:?}", capture.notes);
    }
    for file in [with_flags(0, &zeros), pcap_file(little, 0x0400_0069, &zeros)] {
        let capture = pcap::read(&file).unwrap();
        assert_eq!((capture.frames, capture.notes), (vec![after(&zeros)], vec![]));
    }
    let records = [with_fcs(), wrong].map(|frame| pcap_file(little, 105, &frame));
    let mixed = pcap::read(&[&records[0], &records[1][24..]].concat()).unwrap();
    assert!(mixed.notes[0].starts_with("frame 2: no valid FCS"), "{:?}", mixed.notes);
}

#[test]
fn padding_is_removed_from_control_frames_only_where_it_is() {
    let ack = b"\xd4\0..receiv";
    let sent = [&ack[..], &fcs(ack)].concat();
    let padded = [&ack[..], &[0, 0]].concat();
    let padded_with_fcs = [&padded[..], &fcs(ack)].concat();
    for (flags, frame) in
        [(0x20, &ack[..]), (0x20, &padded), (0x30, &sent), (0x30, &padded_with_fcs)]
    {
        assert_eq!(pcap::read(&with_flags(flags, frame)).unwrap().frames, [&sent[..]]);
    }
}

#[test]
fn a_record_without_a_psdu_is_skipped() {
    for record in [&[0, 0, 9, 0, 0, 0, 0, 4, 0][..], &[0, 0, 9, 0, 0, 0, 0, 4, 0, 1, 2, 3]] {
        let first = pcap_file(u32::to_le_bytes, 127, record);
        let file = [&first, &with_flags(0, BODY)[24..]].concat();
        assert_eq!(pcap::read(&file).unwrap().frames, [with_fcs()]);
    }
}

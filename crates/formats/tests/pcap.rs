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

fn pcapng_file(record: &[u8]) -> Vec<u8> {
    let length = record.len() as u32;
    let block = 32 + length.next_multiple_of(4);
    let section = [0x0a0d_0d0a, 28, 0x1a2b_3c4d, 1, u32::MAX, u32::MAX, 28];
    let interface = [1, 20, 105, 0, 20];
    let packet = [6, block, 0, 0, 0, length, length];
    let mut file = words(u32::to_le_bytes, &[&section[..], &interface, &packet].concat());
    file.extend(record);
    file.resize(file.len().next_multiple_of(4), 0);
    file.extend(block.to_le_bytes());
    file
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
        radiotap(&[0, 0, 8, 0, 0, 0, 0, 0], &frame),
        radiotap(&[0, 0, 9, 0, 2, 0, 0, 0, 0], BODY),
        radiotap(&[0, 0, 9, 0, 2, 0, 0, 0, 0x10], &frame),
        radiotap(&long_header, &padded),
    ] {
        assert_eq!(pcap::read(&file).unwrap(), [&frame[..]], "{file:02x?}");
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
    assert_eq!(pcap::read(&file).unwrap(), [&good, BODY]);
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
        (&snapped, "only 35 of its 200 octets"),
        (&pcap_file(u32::to_le_bytes, 1, BODY), "105 or 127 of 802.11, got 1"),
        (&pcap_file(u32::to_le_bytes, 127, BODY), "radiotap header is damaged"),
    ] {
        let message = pcap::read(file).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}

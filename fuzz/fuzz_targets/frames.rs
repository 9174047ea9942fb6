//! Capture files, and the walk of an A-MPDU.
#![no_main]

use wifi_ldpc::ppdu::{Format, ampdu, fcs_is_valid};
use wifi_ldpc_formats::pcap;

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    for format in [Format::Ht, Format::He] {
        let mut least_offset = 4;
        for mpdu in ampdu::mpdus(format, file) {
            assert!(mpdu.offset >= least_offset && mpdu.offset % 4 == 0);
            assert_eq!(mpdu.octets, &file[mpdu.offset..][..mpdu.octets.len()]);
            assert_eq!(mpdu.fcs_ok, fcs_is_valid(mpdu.octets));
            least_offset = mpdu.offset + 4;
        }
    }

    // A capture's frames come back whole from an A-MPDU, and from a capture of our own.
    let Ok(pcap::Capture { frames, .. }) = pcap::read(file) else { return };
    let Ok(length) = ampdu::length(Format::He, &frames) else { return };
    let mut psdu = vec![0; length + file.len() % 16];
    ampdu::build(Format::He, &frames, &mut psdu).unwrap();
    let mut written = Vec::new();
    pcap::write(&mut written, ampdu::mpdus(Format::He, &psdu).map(|mpdu| mpdu.octets)).unwrap();
    assert_eq!(pcap::read(&written).unwrap().frames, frames);
});

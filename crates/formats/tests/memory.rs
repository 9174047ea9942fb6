//! Each dialect of memory file gives its words, at their addresses.

use wifi_ldpc_formats::detect::{Content, Input};
use wifi_ldpc_formats::memory::MemoryFormat::{self, *};
use wifi_ldpc_formats::memory::{Word, WordReader};

fn words(text: &str, format: MemoryFormat) -> Result<Vec<Word>, String> {
    let words = WordReader::new(text.as_bytes(), format).and_then(Iterator::collect);
    words.map_err(|error| error.to_string())
}

#[test]
fn dialects_of_the_same_words() {
    for (text, format) in [
        ("f2 0B\nff ff", Memh),
        ("// 0x00000000\r\nf_2 /* one\ntwo */ b @2 ff\n@0003 FF // end", Memh),
        ("11110010 1011 1111_1111\n11111111", Memb),
        (
            "; a comment, 1\nmemory_initialization_radix = 16; x\nmemory_initialization_vector =\n; y\nf2,\n0b, ff ff;",
            Coe,
        ),
        ("MEMORY_INITIALIZATION_RADIX=10; MEMORY_INITIALIZATION_VECTOR=-14,11,255,-1; end", Coe),
        ("WIDTH=8;DEPTH=4; % a\nb %\nCONTENT\nBEGIN\n0 : f2 0b; -- 100%\n[2..3]:ff;\nEND;", Mif),
        (
            "depth=4;width=8;address_radix=bin;data_radix=dec;content begin 0:-14;1:11;10:-1 -1;end;",
            Mif,
        ),
        (":020000040000FA\n:02000000F20B01\n:02000200FFFFFE\n:00000001FF\n", IntelHex),
    ] {
        let words = words(text, format).unwrap_or_else(|error| panic!("{text}: {error}"));
        let values: Vec<_> =
            words.iter().map(|word| (word.address, word.signed(8).unwrap())).collect();
        assert_eq!(values, [(0, -14), (1, 11), (2, -1), (3, -1)], "{text}");
        let bits = words[0].bits(8).unwrap();
        assert_eq!(wifi_ldpc_formats::bits::to_hex(&bits), "f2", "{text}");
    }
}

#[test]
fn a_word_lines_up_at_the_right_and_an_unknown_digit_spoils_only_its_own() {
    let words = words("2c 1x 32 f2 72", Memh).unwrap();
    let spelled = |width| words[0].bits(width).map(|bits| wifi_ldpc_formats::bits::to_hex(&bits));
    assert_eq!(spelled(6).unwrap(), "b0");
    assert_eq!(spelled(16).unwrap(), "002c");
    assert!(spelled(5).unwrap_err().to_string().contains("does not fit 5 bits"));
    assert!(words[0].is_known() && !words[1].is_known() && words[1].bits(8).is_err());
    let signed: Vec<_> = words[2..].iter().map(|word| word.signed(6).ok()).collect();
    assert_eq!(signed, [Some(-14), Some(-14), None]);
}

#[test]
fn a_header_is_recognised_in_utf_16() {
    let text = "\u{feff}WIDTH=8;\nDEPTH=648;\nADDRESS_RADIX=UNS;\nDATA_RADIX=DEC;\nCONTENT BEGIN";
    let bytes: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(Input::new(&bytes[..], None).unwrap().content(), Content::Memory(Mif));
}

#[test]
fn broken_files_name_their_cause() {
    for (text, format, cause) in [
        ("00\n0g", Memh, "line 2: \"0g\" is not a word in base 16"),
        ("@g 00", Memh, "not an address"),
        ("00 /* 11", Memh, "never closed"),
        ("012", Memb, "base 2"),
        ("memory_initialization_vector=1;", Coe, "radix must come first"),
        ("radix=16;\ncoefdata=1,,2;", Coe, "missing"),
        ("WIDTH=8;CONTENT BEGIN 0:1;", Mif, "or END"),
        ("WIDTH=8;CONTENT BEGIN [0..ffffffffff]:1; END;", Mif, "a range has"),
        (":02000000F20B02\n", IntelHex, "checksum"),
        (":02000000F20B01\n", IntelHex, "cut short"),
    ] {
        let error = words(text, format).unwrap_err();
        assert!(error.contains(cause), "{text}: {error}");
    }
}

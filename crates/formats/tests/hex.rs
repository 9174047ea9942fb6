//! Every dialect of hex gives the bytes that it means, and the ambiguous ones are refused.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use wifi_ldpc_formats::bits::{BitFormat, BitOrder, BitReader, append, to_hex};

fn read_as(input: &[u8], format: BitFormat, order: BitOrder) -> Result<(String, usize), String> {
    let bits =
        BitReader::new(input, format, order, 324).and_then(|mut reader| reader.read(1 << 20));
    bits.map(|bits| (to_hex(&bits), bits.len())).map_err(|error| error.to_string())
}

fn read(text: &str) -> Result<String, String> {
    read_as(text.as_bytes(), BitFormat::Hex, BitOrder::Msb).map(|(hex, _)| hex)
}

#[test]
fn dialects_of_the_same_bytes() {
    for text in [
        "0aADbeEF",
        "0x0aadbeef",
        "\u{feff}# a comment\r\n\r\n0a ad // more\rbe:ef\n",
        "0a-ad-be-ef",
        "0a_ad_be_ef",
        "0x0a0xad_0xbe_0xef",
        "0aa\ndbe\nef",
        "0x0a, 0xad,\u{a0}0XBE, 0xef,",
        "0xA, 0xad, 0xbe, 0xef",
        r#""\x0a\xad" "\xbe\xef""#,
        r"b'\x0a\xad\xbe\xef'",
        "[0xa, 0xad, 0xbe, 0xef]",
        "#include <stdint.h>\nstatic const uint8_t face[4] =\n{ 0xA, /* be\n ad */ 0xADu,\n0xBE, 0xEF };",
        "int a[] = {0x0a, 0xad, 0xbe, 0xef};",
        "unsigned char a[] = {\n  0x0a, 0xad, 0xbe, 0xef\n};\nunsigned int a_len = 4;",
        "assign data = 32'hAAD_BEEF;",
        "{8'ha, 24'hadbeef}",
        "00000000: 0aad beef                                ....",
        "00000000  0a ad be ef                                       |....|\n00000004",
        "0000   0a ad be ef                                       ····",
        "0000  0a ad be ef",
        "\t0x0000:  0aad beef",
        "000000 0a ad be ef\n000004",
        "00: 0a ad\n02: be ef",
        "{0x0a, /* byte #1 */\n0xad, /* a//b\n# c */ 0xbe, // d /* e\n0xef} //* f",
        "\"\\x0a\\xad\" \\\n\"\\xbe\\xef\"",
        "32'h 0aad_beef",
        r#"data = bytearray(b"\n\xad\xbe\xef") # it's short"#,
    ] {
        assert_eq!(read(text).as_deref(), Ok("0aadbeef"), "{text}");
    }
}

#[test]
fn what_only_looks_like_a_separator_or_an_offset_is_data() {
    assert_eq!(read(r"b'\xde#, -a\''").as_deref(), Ok("de232c202d6127"));
    assert_eq!(read("0000 dead beef").as_deref(), Ok("0000deadbeef"));
    assert_eq!(read("d0: ad: be: ef").as_deref(), Ok("d0adbeef"));
}

#[test]
fn utf_16_is_read_with_or_without_a_mark() {
    for text in ["\u{feff}de ad # é\r\nbe ef", "de ad\nbe ef"] {
        for to_bytes in [u16::to_le_bytes, u16::to_be_bytes] {
            let bytes: Vec<u8> = text.encode_utf16().flat_map(to_bytes).collect();
            assert_eq!(read_as(&bytes, BitFormat::Hex, BitOrder::Msb), Ok(("deadbeef".into(), 32)));
        }
    }
    assert_eq!(read_as(b"# caf\xe9\nde", BitFormat::Hex, BitOrder::Msb), Ok(("de".into(), 8)));
}

#[test]
fn bit_orders_and_part_bytes() {
    assert_eq!(read_as(b"01 c0", BitFormat::Hex, BitOrder::Lsb), Ok(("8003".into(), 16)));
    assert_eq!(read_as(&[0x01, 0xc0], BitFormat::Bin, BitOrder::Lsb), Ok(("8003".into(), 16)));
    assert_eq!(read_as(b"[1, 0, 1]\n11", BitFormat::Bits, BitOrder::Lsb), Ok(("b8".into(), 5)));
    assert_eq!(read_as(b"abc", BitFormat::Hex, BitOrder::Msb), Ok(("abc0".into(), 12)));
    assert_eq!(read_as(b"10'h2ff", BitFormat::Hex, BitOrder::Msb), Ok(("bfc0".into(), 10)));
    assert_eq!(read(&("12 ".repeat(40) + "f")), Ok("12".repeat(40) + "f0"));
    assert!(read_as(b"abc", BitFormat::Hex, BitOrder::Lsb).unwrap_err().contains("whole bytes"));
}

#[test]
fn a_star_repeats_the_line_before() {
    let line =
        "00000000  00 01 00 01 00 01 00 01  00 01 00 01 00 01 00 01  |................|\n*\n";
    assert_eq!(read(&format!("{line}00000030  ff  |.|\n00000031")), Ok("0001".repeat(24) + "ff"));
    assert!(read(line).unwrap_err().contains("ends at a *"));
    assert!(read(&format!("{line}fffffff0")).unwrap_err().contains("offset"));
}

#[test]
fn ambiguous_or_broken_hex_names_its_cause() {
    for (text, cause) in [
        ("dead\nbeeg", "line 2: 'g' is not a hex digit"),
        ("a b c d", "two digits"),
        ("de ad b", "two digits"),
        ("1f\na\n2e", "two digits"),
        ("0xA\n0x1f", "two digits"),
        ("{10, 20}", "decimal or hex"),
        ("{0xdead, 0xbeef}", "wider than a byte"),
        ("{0xde, 0xad", "never closed"),
        (r"\xdeab", "exactly two digits"),
        ("b'dead'", "bare hex"),
        (r"b'\xd'", "two digits"),
        (r"[b'\xde,', b'#']", "line to itself"),
        ("de_a_be_e", "two digits"),
        ("{0xde, -0x1}", "minus sign"),
        ("uint32_t a[] = {0x100, 0x2};", "wider than a byte"),
        ("00000000: 6c6c6568 6f77206f   646c72           hello world", "xxd -e"),
        ("0x0000: 0xde 0xad\n0x0002: 0xbe 0xef", "offset or data"),
        ("0x7fffffffe000:\t0xde\t0xad", "offset or data"),
        ("00000000  dead beef", "offset or data"),
        ("0000 - de ad be ef", "offset or data"),
        ("4'h1f", "do not fit"),
        ("99999999999999999999999'h1", "do not fit"),
        ("0000000 adde efbe\n0000004", "hexdump -C"),
        ("00000000: 64636261                             abcd", "xxd -e"),
        ("00000000: 01100001 01100010                    ab", "xxd -b"),
        ("0010 de ad be ef", "offset or data"),
        ("0000  de ad\n0010  be ef", "line 2: the offset is 0x10"),
        ("de\0ad", "binary data"),
    ] {
        let error = read(text).unwrap_err();
        assert!(error.contains(cause), "{text}: {error}");
    }
}

/// xxd, hexdump -C and Wireshark's two layouts.
fn dumps(bytes: &[u8]) -> [String; 4] {
    let mut dumps = [const { String::new() }; 4];
    for (index, line) in bytes.chunks(16).enumerate() {
        let text: String = line
            .iter()
            .map(|&byte| if (32..127).contains(&byte) { byte as char } else { '.' })
            .collect();
        let grouped =
            |bytes: &[u8], size| bytes.chunks(size).map(hex::encode).collect::<Vec<_>>().join(" ");
        let halves = line.chunks(8).map(|half| grouped(half, 1)).collect::<Vec<_>>().join("  ");
        let (offset, (left, right)) = (16 * index, text.split_at(text.len().min(8)));
        dumps[0] += &format!("{offset:08x}: {:39}  {text}\n", grouped(line, 2));
        dumps[1] += &format!("{offset:08x}  {halves:48}  |{text}|\n");
        dumps[2] += &format!("{offset:04x}   {:47}   {text}\n", grouped(line, 1));
        dumps[3] += &format!("{offset:04x}  {halves:48}   {left} {right}\n");
    }
    dumps
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 2000, rng_seed: RngSeed::Fixed(3), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn a_text_column_is_never_data(text in "[0-9a-f #/|*\u{0}\u{1}é]{1,50}") {
        for dump in dumps(text.as_bytes()) {
            prop_assert_eq!(read(&dump), Ok(hex::encode(&text)), "{}", dump);
        }
        let line = |bytes: &[u8]| {
            let items: String = bytes.iter().map(|byte| format!("{byte:#04x}, ")).collect();
            format!("{items}/* {} */\n", String::from_utf8_lossy(bytes).replace(['*', '\0'], "."))
        };
        let array = format!("{{\n{}}};", text.as_bytes().chunks(8).map(line).collect::<String>());
        prop_assert_eq!(read(&array), Ok(hex::encode(&text)), "{}", array);
    }

    #[test]
    fn pieces_of_any_size_make_the_same_stream(bytes in prop::collection::vec(any::<u8>(), 0..200), piece in 1..90usize) {
        let text: String = bytes.chunks(7).map(|line| hex::encode(line) + "\n").collect();
        let mut reader = BitReader::new(text.as_bytes(), BitFormat::Hex, BitOrder::Lsb, 0).unwrap();
        let mut bits = wifi_ldpc::BitBuffer::new();
        (0..=8 * bytes.len() / piece).for_each(|_| bits.extend(reader.read(piece).unwrap()));
        prop_assert_eq!(bits.into_vec(), bytes);
    }

    #[test]
    fn any_text_is_read_or_refused_in_one_line(text in r#"([0-9a-fxh'\\{}\[\],:;=*/ \n\t"é-]|0000|0x){0,60}"#) {
        prop_assert!(read(&text).err().is_none_or(|error| !error.contains('\n')));
    }
}

#[test]
fn every_byte_is_written_as_its_two_digits() {
    let bytes: Vec<u8> = (0..=255).collect();
    let reversed: Vec<u8> = bytes.iter().map(|byte| byte.reverse_bits()).collect();
    for (order, expected) in [(BitOrder::Lsb, &bytes), (BitOrder::Msb, &reversed)] {
        let mut text = Vec::new();
        append(&mut text, &bytes, 8 * 256, BitFormat::Hex, order);
        assert_eq!(text, hex::encode(expected).as_bytes());
    }
}

//! `decode` on the files that test benches and other programs write. Each holds the same noisy
//! codeword, and gives its payload, or a refusal whose advice then does.

mod support;

use std::io::{BufRead, BufReader, Write};

use support::*;

const DECODE: &str = "decode -n 648 -r 1/2";

fn payload() -> String {
    format!("deadbeef{}\n", "0".repeat(74))
}

/// One codeword of 6-bit LLRs, with errors in it.
fn llrs(shell: &Shell) -> Vec<i8> {
    let line = "encode -n 648 -r 1/2 deadbeef | channel -n 648 -r 1/2 --ebn0 3.5 --to i8";
    shell.ok(line, "").bytes.iter().map(|&llr| (llr as i8).clamp(-31, 31)).collect()
}

fn spelled(llrs: &[i8], spell: impl Fn(usize, i8) -> String) -> String {
    llrs.iter().enumerate().map(|(index, &llr)| spell(index, llr)).collect()
}

fn raw<const N: usize>(llrs: &[i8], bytes: impl Fn(i8) -> [u8; N]) -> Vec<u8> {
    llrs.iter().flat_map(|&llr| bytes(llr)).collect()
}

fn npy(kind: &str, data: &[u8]) -> Vec<u8> {
    let header = format!("{{'descr': '{kind}', 'fortran_order': False, 'shape': (648,), }}\n");
    [b"\x93NUMPY\x01\x00", &[header.len() as u8, 0][..], header.as_bytes(), data].concat()
}

/// An element of a .mat file: its type, its length, and its data padded to 8 bytes.
fn element(kind: u32, data: &[u8]) -> Vec<u8> {
    let mut bytes = [&kind.to_le_bytes(), &(data.len() as u32).to_le_bytes(), data].concat();
    bytes.resize(bytes.len().next_multiple_of(8), 0);
    bytes
}

/// A column of 648 values, of MATLAB's `class`, stored as the type `kind`.
fn variable(name: &str, class: u8, kind: u32, data: &[u8]) -> Vec<u8> {
    let flags = element(6, &[class, 0, 0, 0, 0, 0, 0, 0]);
    let dimensions = element(5, &[0x88, 2, 0, 0, 1, 0, 0, 0]);
    element(14, &[flags, dimensions, element(1, name.as_bytes()), element(kind, data)].concat())
}

/// As MATLAB saves a variable, but with one deflate block that is merely stored.
fn compressed(variable: &[u8]) -> Vec<u8> {
    let (mut low, mut high) = (1u32, 0u32);
    for &byte in variable {
        low = (low + u32::from(byte)) % 65_521;
        high = (high + low) % 65_521;
    }
    let length = variable.len() as u16;
    let checksum = (high << 16 | low).to_be_bytes();
    let stream =
        [&[0x78, 1, 1][..], &length.to_le_bytes(), &(!length).to_le_bytes(), variable, &checksum];
    let stream = stream.concat();
    [&15u32.to_le_bytes(), &(stream.len() as u32).to_le_bytes(), &stream[..]].concat()
}

fn mat(variables: &[Vec<u8>]) -> Vec<u8> {
    [format!("{:124}\0\x01IM", "MATLAB 5.0 MAT-file").into(), variables.concat()].concat()
}

fn matlab_display(llrs: &[i8], factor: f32) -> String {
    let mut text = "llr =\n\n".to_owned();
    if factor != 1.0 {
        text += &format!("   {factor:.1e} *\n\n");
    }
    for (block, values) in llrs.chunks(7).enumerate() {
        let values = spelled(values, |_, llr| format!("{:10.4}", f32::from(llr) / factor));
        text += &format!("  Columns {} through {}\n\n{values}\n\n", 7 * block + 1, 7 * block + 7);
    }
    text
}

fn analyser(llrs: &[i8], radix: &str, spell: impl Fn(i8) -> String) -> String {
    let header = "Sample in Buffer,TRIGGER,top/rx/llr[5:0],top/rx/llr_valid,top/rx/gain[3:0]";
    // Between the LLRs are clock cycles that carry none.
    let rows = spelled(llrs, |at, llr| {
        format!("{},0,{},1,7\n{},0,0,0,7\n", 2 * at, spell(llr), 2 * at + 1)
    });
    format!("{header}\nRadix - UNSIGNED,UNSIGNED,{radix},HEX,HEX\n{rows}")
}

#[test]
fn a_file_that_says_what_it_is_needs_no_option_and_gives_its_very_values() {
    let shell = Shell::new();
    let llrs = llrs(&shell);
    let each = |spell: &dyn Fn(i8) -> String| spelled(&llrs, |_, llr| spell(llr));
    let doubles = raw(&llrs, |llr| f64::from(llr).to_le_bytes());
    let hex = each(&|llr| format!("{llr:02x}\n"));
    let six_bits = each(&|llr| format!("{:06b}\n", llr & 63));
    let entries = spelled(&llrs, |at, llr| format!("{at} : {llr};\n"));
    let texts = [
        ("a.mem", hex.clone()),
        ("b.mem", six_bits.clone()),
        ("decimal.memh", each(&|llr| format!("{llr}\n"))),
        ("a.memb", six_bits.clone()),
        ("addressed", format!("@0\n{hex}")),
        (
            "stated",
            format!("// 648 words of 6 bits\n{}", each(&|llr| format!("{:02x}\n", llr & 63))),
        ),
        (
            "coe",
            format!("memory_initialization_radix=2;\nmemory_initialization_vector=\n{six_bits};"),
        ),
        (
            "mif",
            format!(
                "WIDTH=8;\nDEPTH=648;\nADDRESS_RADIX=UNS;\nDATA_RADIX=DEC;\nCONTENT BEGIN\n{entries}END;"
            ),
        ),
        ("signed", analyser(&llrs, "SIGNED", |llr| llr.to_string())),
        ("unsigned", analyser(&llrs, "UNSIGNED", |llr| (llr & 63).to_string())),
        ("hex", analyser(&llrs, "HEX", |llr| format!("{:02x}", llr & 63))),
        ("binary", analyser(&llrs, "BINARY", |llr| format!("{:06b}", llr & 63))),
        ("valid", format!("llr,llr_valid\n{}", each(&|llr| format!("{llr},1\n9,0\n")))),
        ("exact", format!("llr_in,llr\n{}", each(&|llr| format!("5,{llr}\n")))),
        ("c", format!("int8_t llr[648] = {{{}}};", each(&|llr| format!("{llr}, ")))),
        (
            "c-hex",
            format!(
                "#pragma once\n/* a = 1 */ char llr[] =\n{{\n{}}};",
                each(&|llr| format!("{llr:#04x},\n"))
            ),
        ),
        (
            "c-float",
            format!("float llr[1][648] = {{{{{}}}}};", each(&|llr| format!("{llr}.0f,\n"))),
        ),
        ("display", matlab_display(&llrs, 1.0)),
        ("factor", matlab_display(&llrs, 100.0)),
    ];
    let binaries = [
        ("a.f32", raw(&llrs, |llr| f32::from(llr).to_le_bytes())),
        ("a.f64", doubles.clone()),
        ("a.i8", raw(&llrs, i8::to_le_bytes)),
        ("a.i16", raw(&llrs, |llr| i16::from(llr).to_le_bytes())),
        ("npy", npy("|i1", &raw(&llrs, i8::to_le_bytes))),
        ("mat", mat(&[variable("x", 6, 9, &doubles)])),
        ("int32", mat(&[variable("x", 12, 5, &raw(&llrs, |llr| i32::from(llr).to_le_bytes()))])),
        (
            "two",
            mat(&[variable("bits", 9, 2, &[0; 648]), compressed(&variable("llr", 6, 9, &doubles))]),
        ),
    ];
    let expected = each(&|llr| format!("{llr} "));
    for (name, file) in texts.map(|(name, text)| (name, text.into())).into_iter().chain(binaries) {
        shell.write_bytes(name, &file);
        assert_eq!(shell.ok(&format!("{DECODE} -i {name}"), "").out, payload(), "{name}");
        let unchanged = "--llr-units 4 --soft --codeword --max-iterations 0";
        let values = shell.run(&format!("{DECODE} -i {name} {unchanged}"), "").out;
        assert_eq!(values.trim(), expected.trim(), "{name}");
    }
}

/// The first options that a message advises: `--from memh --llr-bits 6`, for one.
fn advice(message: &str) -> String {
    let (_, rest) = message.split_once("use --").or(message.split_once("try --")).expect(message);
    let rest = format!("--{}", rest.split([',', ';', '\n']).next().unwrap());
    let words: Vec<&str> = rest.split(' ').collect();
    let pairs = words.chunks(2).take_while(|pair| pair[0].starts_with("--"));
    pairs.flatten().copied().collect::<Vec<_>>().join(" ")
}

#[test]
fn the_advice_of_a_refusal_works_when_it_is_followed() {
    let shell = Shell::new();
    let llrs = llrs(&shell);
    let each = |spell: &dyn Fn(i8) -> String| spelled(&llrs, |_, llr| spell(llr)).into_bytes();
    let hex = each(&|llr| format!("{llr:02x}\n"));
    let six_bit_hex = each(&|llr| format!("{:02x} ", llr & 63));
    let doubles = raw(&llrs, |llr| (f64::from(llr) / 3.7).to_le_bytes());
    let shorts = raw(&llrs, |llr| (8 * i16::from(llr)).to_le_bytes());
    let complex = raw(&llrs, |llr| {
        let [real, imaginary] = [f32::from(llr) / 16.0, f32::from(llr % 5) / 7.0 - 0.01];
        (u64::from(imaginary.to_bits()) << 32 | u64::from(real.to_bits())).to_le_bytes()
    });
    let codeword =
        |to: &str| shell.ok(&format!("encode -n 648 -r 1/2 --to {to} deadbeef"), "").bytes;
    let unpacked = codeword("unpacked");
    let saturated = spelled(&llrs, |at, _| if unpacked[at] == 0 { "31\n" } else { "33\n" }.into());
    for (given, file) in [
        ("", &hex),
        ("--from i8", &hex),
        ("--from f32", &hex),
        ("", &six_bit_hex),
        ("--from i8", &six_bit_hex),
        ("--from i16", &six_bit_hex),
        ("--from bin", &six_bit_hex),
        ("--from memh", &six_bit_hex),
        ("--from memh", &each(&|llr| format!("{:06b}\n", llr & 63))),
        ("", &each(&|llr| format!("{:06b}\n", llr & 63))),
        ("", &each(&|llr| format!("{}\n", llr & 63))),
        ("", &each(&|llr| format!("{}\n", llr as u8))),
        ("", &each(&|llr| format!("{}\n", i32::from(llr) as u32))),
        ("", &each(&|llr| format!("{}\n", i64::from(llr) as u64))),
        ("", &saturated.into_bytes()),
        ("--from i8", &raw(&llrs, |llr| [llr as u8 & 63])),
        ("", &npy("|u1", &raw(&llrs, i8::to_le_bytes))),
        ("", &npy("|b1", &unpacked)),
        ("--from i8", &each(&|llr| format!("{llr}\n"))),
        ("--from f64", &each(&|llr| format!("{llr},"))),
        ("--from i8", &codeword("hex")),
        ("--from bin", &codeword("hex")),
        ("--from bin", &codeword("bits")),
        ("", &doubles),
        ("--from f32", &doubles),
        ("", &shorts),
        ("--from i8", &shorts),
        ("--from f32", &shorts),
        ("", &complex),
        ("--from f32", &complex),
        ("", &unpacked),
        ("--from i8", &unpacked),
        ("--from f32", &unpacked),
        ("--from bits", &unpacked),
    ] {
        let first = shell.run(&format!("{DECODE} {given}"), file);
        assert_ne!(first.status, 0, "{given}: {}", first.out);
        let advice = advice(&first.err);
        let kept = if advice.contains("--from") { "" } else { given };
        let second = shell.run(&format!("{DECODE} {kept} {advice}"), file);
        assert_eq!((second.status, second.out), (0, payload()), "{}{}", first.err, second.err);
    }
    assert_eq!(shell.ok(&format!("{DECODE} --from bin"), &unpacked).out, payload());
}

#[test]
fn llrs_of_an_all_zero_codeword_are_not_taken_for_unsigned_words() {
    let shell = Shell::new();
    let zeros = "0".repeat(82) + "\n";
    for to in ["i8", "llr", "npy"] {
        let line = format!("channel -n 648 -r 1/2 --ebn0 12 --to {to} | {DECODE} --from {to}");
        assert_eq!(shell.ok(&line, "00".repeat(81)).out, zeros);
    }
    assert_eq!(shell.ok(DECODE, "4 4 4 4 4 0\n".repeat(108)).out, zeros);
    // An LLR of 50 is the character 2.
    let one_error = [&[50; 647][..], &(-50i8).to_le_bytes()].concat();
    assert_eq!(shell.ok(&format!("{DECODE} --from i8"), one_error).out, zeros);
    for levels in ["4", "4 5 6", "9 10 11 12", "20 25 28 22 18 33", "100 90 110"] {
        let text = format!("{levels}\n").repeat(648 / levels.split(' ').count());
        assert_eq!(shell.ok(DECODE, text).out, zeros, "{levels}");
    }
    assert_eq!(shell.ok(DECODE, "8\n".repeat(647) + "1\n").out, zeros);
    // These could be words with no sign, but they decode to nothing else.
    for levels in
        ["120 135 140 115", "30 1 12 7", "2 4 2 2", "8 0 8 8 0 8 8 8", "127 0 127 1", "1 0 1 1"]
    {
        let text = format!("{levels}\n").repeat(648 / levels.split(' ').count());
        let ran = shell.ok(DECODE, text);
        assert!(ran.out == zeros && ran.err.contains("hint"), "{levels}: {}", ran.err);
    }
    let two_clusters = "3 250 252 5 1 249\n".repeat(108);
    let offset_binary = spelled(&llrs(&shell), |_, llr| format!("{} ", llr + 32));
    for text in [two_clusters, offset_binary] {
        shell.refuses(DECODE, &text, "really zero, add --trust-llrs");
        assert_eq!(shell.ok(&format!("{DECODE} --trust-llrs"), text).out, zeros);
    }
}

#[test]
fn a_column_or_a_variable_is_chosen_by_name() {
    let shell = Shell::new();
    let llrs = llrs(&shell);
    let table =
        "time,soft,gain\n".to_owned() + &spelled(&llrs, |at, llr| format!("{at},{llr},3\n"));
    let bytes = raw(&llrs, i8::to_le_bytes);
    let two = mat(&[variable("gain", 8, 1, &[3; 648]), variable("soft", 8, 1, &bytes)]);
    for file in [table.as_bytes(), &two] {
        shell.refuses(DECODE, file, "--column NAME");
        shell.refuses(&format!("{DECODE} --column hard"), file, "\"soft\"");
        assert_eq!(shell.ok(&format!("{DECODE} --column soft"), file).out, payload());
    }
    let timed = spelled(&llrs, |at, llr| format!("{}ns {llr}\n", 10 * at));
    for file in [&table, &timed] {
        assert_eq!(shell.ok(&format!("{DECODE} --column 2"), file).out, payload());
    }
    shell.refuses(&format!("{DECODE} --column soft"), "1 -2 3", "has none");
    shell.refuses(DECODE, &two[..two.len() - 9], "cut short");
    shell.refuses(DECODE, format!("{:124}\0\x02IM", "MATLAB 7.3 MAT-file"), "-v7");
}

#[test]
fn stated_units_make_the_same_bytes_decode_alike() {
    let shell = Shell::new();
    let bytes = raw(&llrs(&shell), i8::to_le_bytes);
    let array = npy("|i1", &bytes);
    for decoder in ["fast", "sum-product"] {
        let soft = |options: &str, file: &[u8]| {
            shell.ok(&format!("{DECODE} --soft --algorithm {decoder} {options}"), file).out
        };
        assert_ne!(soft("--from i8", &bytes), soft("", &array));
        assert_eq!(soft("--from i8", &bytes), soft("--llr-units 4", &array));
        assert_eq!(soft("--from i8 --llr-units auto", &bytes), soft("", &array));
        assert_eq!(soft("--from i8 --llr-units 3", &bytes), soft("--llr-units 3", &array));
    }
    shell.refuses(&format!("{DECODE} --llr-units 0"), "", "positive");
}

#[test]
fn the_codewords_before_a_fault_are_printed_in_every_format() {
    let shell = Shell::new();
    let llrs = llrs(&shell).repeat(3);
    let codewords = shell.ok("encode -n 648 -r 1/2 deadbeef", "").out.repeat(3);
    for (from, file) in [
        ("llr", (spelled(&llrs, |_, llr| format!("{llr}\n")) + "5\noops").into_bytes()),
        ("memh", (spelled(&llrs, |_, llr| format!("{llr:02x}\n")) + "05\nxx").into_bytes()),
        ("f32", [raw(&llrs, |llr| f32::from(llr).to_le_bytes()), vec![1]].concat()),
        ("i16", [raw(&llrs, |llr| i16::from(llr).to_le_bytes()), vec![1]].concat()),
        ("hex", (codewords + "00\noops").into_bytes()),
    ] {
        let ran = shell.run(&format!("{DECODE} --from {from}"), file);
        assert_eq!((ran.status, ran.out), (2, payload().repeat(3)), "{from}: {}", ran.err);
    }
}

/// A decoder that waited for more input would never answer, and the test would hang.
#[test]
fn each_codeword_from_a_pipe_is_answered_before_the_next_comes() {
    let shell = Shell::new();
    let llrs = llrs(&shell);
    for (from, codeword) in [
        ("llr", (spelled(&llrs, |_, llr| format!("{llr} ")) + "\n").into_bytes()),
        ("memh", spelled(&llrs, |_, llr| format!("{llr:02x}\n")).into_bytes()),
        ("f32", raw(&llrs, |llr| f32::from(llr).to_le_bytes())),
        ("i8", raw(&llrs, i8::to_le_bytes)),
        ("hex", shell.ok("encode -n 648 -r 1/2 deadbeef", "").bytes),
        ("bin", shell.ok("encode -n 648 -r 1/2 --to bin deadbeef", "").bytes),
    ] {
        let mut child = shell.command(&format!("{DECODE} --from {from}")).spawn().unwrap();
        let mut input = child.stdin.take().unwrap();
        let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
        for _ in 0..2 {
            input.write_all(&codeword).unwrap();
            assert_eq!(lines.next().unwrap().unwrap() + "\n", payload(), "{from}");
        }
        drop(input);
        assert!(child.wait().unwrap().success(), "{from}");
    }
}

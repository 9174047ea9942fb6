//! Payloads and matrices as other programs write them, and our own files read back.

mod support;

use support::*;

const ENCODE: &str = "encode -n 648 -r 1/2";

#[test]
fn a_payload_reads_the_same_from_every_kind_of_file() {
    let shell = Shell::new();
    let expected = shell.ok(&format!("{ENCODE} deadbeef"), "").out;
    assert!(expected.starts_with("deadbeef00"));
    let bits = binary("deadbeef");
    let each_bit = |spell: &dyn Fn(char) -> String| bits.chars().map(spell).collect::<String>();
    for (options, file) in [
        ("de ad be ef", String::new()),
        ("0xde, 0xad --to hex 0xbe, 0xef", String::new()),
        ("", "@0000\nde\nad\n@0002\nbe\nef\n".into()),
        (
            "",
            "memory_initialization_radix=16;\nmemory_initialization_vector=\nde,\nad,\nbe,\nef;"
                .into(),
        ),
        ("", "WIDTH=16;\nDEPTH=2;\nCONTENT BEGIN\n0 : DEAD;\n1 : BEEF;\nEND;".into()),
        ("", ":04000000DEADBEEFC4\n:00000001FF\n".into()),
        ("--from memb", "11011110 1010_1101\n10111110 11101111".into()),
        ("--from memh --word-bits 11", "6f5 36f 5de".into()),
        ("--from bits", each_bit(&|bit| format!("{bit}.000000000000000000e+00\n"))),
        ("--from bits", format!("sep=,\nRun 7\nbit\n{}", each_bit(&|bit| format!("{bit}\n")))),
        ("--from bits", format!("x = np.array([{}])", each_bit(&|bit| format!("{bit}, ")))),
        ("", "// payload: 1 words of 324 bits\ndeadbeef".into()),
        ("--from unpacked", each_bit(&|bit| if bit == '1' { "\x01" } else { "\0" }.into())),
    ] {
        assert_eq!(shell.ok(&format!("{ENCODE} {options}"), &file).out, expected, "{file}");
    }
}

#[test]
fn a_memory_word_lines_up_at_the_right() {
    let shell = Shell::new();
    let word = format!("3c{}2c\n", "0".repeat(118));
    shell.write("payload.mem", &word);
    for (options, file) in [
        ("", format!("// one word of 486 bits\n{word}")),
        ("--from memh", word.clone()),
        ("-i payload.mem", String::new()),
    ] {
        let codeword = shell.ok(&format!("encode -n 648 -r 3/4 --to bits {options}"), file).out;
        assert_eq!(codeword[..486], format!("1111{}101100", "0".repeat(476)), "{options}");
    }
}

#[test]
fn a_payload_that_could_be_misread_is_refused_or_noted() {
    let shell = Shell::new();
    for (options, file, cause) in [
        ("--from bits", "1,0,,1,1,0,1,0", "cell 3 is empty"),
        ("--from bits", "1\t0\n\"1\"\t\t0", "line 2: cell 2 is empty"),
        ("--from bits", "1,0,1\n1,0,\n1,1,1", "cell 3 of line 2 is empty"),
        ("--from bits", "1\t0\t\n1\t0\t1", "cell 3 of line 1 is empty"),
        ("--from bits", "1;0;\n1;0;1", "cell 3 of line 1 is empty"),
        ("", "1.0e+00\n0.0e+00", "use --from bits"),
        ("--from bits --lines", "O1011010\n01011010", "not 0 or 1"),
        ("--from bits", "1.0 0.5", "not 0 or 1"),
        ("", "short a[] = {0x100, 0x2};", "wider than a byte"),
        ("", "@0\nde\n@5\nad", "0x1 is next"),
        ("", "@0\nde\nax", "x or a z"),
        ("", ":04000000DEADBEEFC5\n", "checksum"),
        ("--from memh", "6f5 36f", "--word-bits"),
        ("--from unpacked", "\0\x01\x02", "one is 2"),
    ] {
        shell.refuses(&format!("{ENCODE} {options}"), file, cause);
    }
    assert!(shell.ok(&format!("{ENCODE} --from bits"), "x\n1\n0").err.contains("as a title"));
    for array in ["short a[] = {0xde, 0x05};", "const unsigned a[] = {0xde, 0x5};"] {
        let ran = shell.ok(ENCODE, array);
        assert!(ran.out.starts_with("de0500") && ran.err.contains("wider than a byte"), "{array}");
    }
    let unpacked = shell.ok(&format!("{ENCODE} --to unpacked deadbeef"), "").bytes;
    let as_bytes = shell.ok(&format!("{ENCODE} --from bin --split"), &unpacked[..324]);
    assert!(as_bytes.err.contains("use --from unpacked"));
    let as_advised =
        shell.ok(&format!("{ENCODE} --from unpacked --split --to unpacked"), &unpacked[..324]);
    assert_eq!(as_advised.bytes, unpacked);
}

#[test]
fn rates_and_formats_go_by_their_usual_names() {
    let shell = Shell::new();
    for (decimal, fraction) in [("0.5", "1/2"), (".75", "3/4"), ("0.67", "2/3"), ("0.8333", "5/6")]
    {
        let encode = |rate| shell.ok(&format!("encode -n 648 -r {rate} ab"), "").out;
        assert_eq!(encode(decimal), encode(fraction));
    }
    shell.refuses("encode -n 648 -r 0.8 ab", "", "5/6");
    for (usual, name) in [("n", "ht"), ("11ac", "vht"), ("ax", "he"), ("802.11BE", "eht")] {
        let plan =
            |format| shell.ok(&format!("ppdu plan --format {format} --mcs 3 --length 99"), "").out;
        assert_eq!(plan(usual), plan(name));
    }
}

#[test]
fn bits_and_llrs_read_back_from_every_format_that_is_written() {
    let shell = Shell::new();
    let code = "-n 648 -r 3/4";
    let payloads = format!("{}fc\n{}04\n", "5a".repeat(60), "c3".repeat(60));
    for format in ["hex", "bits", "bin", "unpacked"] {
        let line = format!(
            "encode {code} --lines --to {format} | decode {code} --from {format} --to {format} | \
             encode {code} --lines --from {format} --to {format} | \
             channel {code} --ebn0 6 --from {format} | decode {code}"
        );
        assert_eq!(shell.ok(&line, &payloads).out, payloads, "{format}");
    }
    for format in ["llr", "f32", "f64", "i8", "npy"] {
        let line =
            format!("encode {code} --lines | channel {code} --ebn0 6 --to {format} -o a.{format}");
        shell.ok(&line, &payloads);
        let line = format!("decode {code} -i a.{format} --soft --codeword | decode {code}");
        assert_eq!(shell.ok(&line, "").out, payloads, "{format}");
    }
}

#[test]
fn the_memory_files_of_vectors_read_back_however_they_are_packed() {
    let shell = Shell::new();
    let code = "-n 648 -r 3/4";
    let mut results = Vec::new();
    for packing in ["", "--bit-order lsb", "--bus z", "--bus 32 --bit-order lsb"] {
        let folder = format!("v{}", results.len());
        shell.ok(&format!("vectors {code} --count 2 {packing} --readmemh {folder}"), "");
        let run = |line: &str, file: &str| {
            shell.run(&format!("{line} {code} -i {folder}/{file}.mem"), "").out
        };
        let encoded = run("encode --split", "encode-648-34.payload");
        assert_eq!(encoded.lines().count(), 2, "{packing}");
        assert_eq!(encoded, run("decode --codeword", "encode-648-34.codeword"), "{packing}");
        results.push((encoded, run("decode --soft --codeword", "decode-648-34.llrs")));
    }
    assert!(results.iter().all(|result| *result == results[0]));
    let posteriors =
        results[0].1.split_whitespace().map(|llr| format!("{:02x}", llr.parse::<i8>().unwrap()));
    let written = shell.read("v0/decode-648-34.posteriors.mem");
    assert!(posteriors.eq(written.lines().filter(|line| !line.starts_with("//"))));
}

#[test]
fn matrices_read_back_and_a_doubt_about_one_is_noted() {
    let shell = Shell::new();
    let alist = shell.ok("matrix export -n 648 -r 5/6", "").out;
    for format in ["alist", "qc", "rows", "mtx"] {
        let line = format!("matrix export -n 648 -r 5/6 --to {format} | matrix export --matrix -");
        assert_eq!(shell.ok(&line, "").out, alist, "{format}");
    }
    let ran = shell.ok("matrix export --matrix - -z 27 --to qc", "0 31 2 0\n1 5 31 0\n");
    assert_eq!(ran.out, "4 2 27\n\n 0 -1  2  0\n 1  5 -1  0\n");
    assert!(ran.err.contains("null block"));
}

#[test]
fn text_from_a_file_or_its_name_cannot_command_the_terminal() {
    let shell = Shell::new();
    let command = "\x1b[2J\u{202e}";
    shell.write("table", &format!("a{command},b\n1.5,2\n"));
    for line in [
        format!("{ENCODE} -i absent{command}"),
        format!("{ENCODE} --from {command}"),
        format!("{ENCODE} de{command}"),
        format!("decode -n 648 -r 1/2 -i table --column x{command}"),
    ] {
        let ran = shell.run(&line, "");
        assert!(ran.status == 2 && !ran.err.contains(['\x1b', '\u{202e}']), "{:?}", ran.err);
    }
}

#[test]
fn a_last_column_that_is_wholly_empty_is_noted() {
    let shell = Shell::new();
    let table = "1,1,0,1,\n1,1,1,0,\n";
    let encode = format!("{ENCODE} --from bits");
    let ran = shell.ok(&encode, table);
    assert!(ran.out.starts_with("de00") && ran.err.contains("empty cell"), "{}", ran.err);
    for line in ["ppdu encode --mcs 0 --from bits", "matrix info --matrix -"] {
        assert!(shell.ok(line, table).err.contains("empty cell"), "{line}");
    }
    // The room after a spreadsheet's last bit shifts nothing.
    let ran = shell.ok(&encode, "1,1,0\n1,1,1\n1,,\n");
    assert!(ran.out.starts_with("de00") && !ran.err.contains("empty cell"), "{}", ran.err);
}

#[test]
fn the_name_of_the_output_gives_its_format() {
    let shell = Shell::new();
    let channel = "channel -n 648 -r 1/2 --ebn0 4";
    let codeword = shell.ok(&format!("{ENCODE} deadbeef"), "").out;
    let points = shell.ok("ppdu encode --mcs 1 --to cf32 beef", "").bytes;
    for (line, input, formats) in [
        (channel, codeword.as_bytes(), &["f32", "f64", "npy"][..]),
        ("ppdu encode --mcs 1", b"beef", &["cf32", "ci16", "npy"]),
        ("ppdu decode --mcs 1 --length 2 --from cf32", &points, &["pcap"]),
    ] {
        for format in formats {
            shell.ok(&format!("{line} -o named.{format}"), input);
            let asked = shell.ok(&format!("{line} --to {format}"), input).bytes;
            assert!(shell.read_bytes(&format!("named.{format}")) == asked, "{line}: {format}");
        }
    }
    let soft = "decode -n 648 -r 1/2 --from hex --soft";
    let text = shell.ok(soft, &codeword).out;
    let values = text.split_whitespace().flat_map(|llr| llr.parse::<f32>().unwrap().to_le_bytes());
    let values: Vec<u8> = values.collect();
    for (name, header) in [("soft.f32", 0), ("soft.npy", 128)] {
        shell.ok(&format!("{soft} -o {name}"), &codeword);
        assert!(shell.read_bytes(name)[header..] == values, "{name}");
    }

    shell.refuses(&format!("{ENCODE} -o a.f32 deadbeef"), "", "--to");
    for (options, has_note) in
        [("-o a.bin", true), ("-o a.mem", true), ("--to hex -o a.npy", false)]
    {
        let ran = shell.ok(&format!("{ENCODE} {options} deadbeef"), "");
        assert_eq!(ran.err.contains("--to"), has_note, "{options}");
        assert_eq!(shell.read(options.rsplit(' ').next().unwrap()), codeword);
    }
}

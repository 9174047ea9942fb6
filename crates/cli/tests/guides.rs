//! The commands in the `console` blocks of the manual's guides print what the pages show.

mod support;

use support::{Ran, Shell};
use wifi_ldpc::Backend;

#[test]
fn parity_from_hex() {
    check_page(include_str!("../../../docs/parity.md"));
}

#[test]
fn checking_against_vectors() {
    check_page(include_str!("../../../docs/checking.md"));
}

#[test]
fn embedding_in_a_phy() {
    check_page(include_str!("../../../docs/embedding.md"));
}

fn check_page(page: &str) {
    let examples = examples(page);
    assert!(!examples.is_empty());
    let mut terminal = Terminal { shell: Shell::new(), variables: Vec::new(), status: 0 };
    for Example { command, output } in examples {
        // The pages show paths as Unix writes them.
        let actual = terminal.enter(&command).replace(std::path::MAIN_SEPARATOR, "/");
        assert_eq!(words(&actual), words(&output), "{command}");
    }
}

/// The words of some output, so that a page may wrap its lines. The names of back ends are left
/// out, since they depend on the CPU.
fn words(output: &str) -> Vec<&str> {
    let is_backend = |word: &str| word.trim_end_matches([',', ';']).parse::<Backend>().is_ok();
    output.split_whitespace().filter(|word| !is_backend(word)).collect()
}

struct Example {
    command: String,
    output: String,
}

/// A command starts with `$ `, and continues on the next line after `|` or `\`.
fn examples(page: &str) -> Vec<Example> {
    let page = page.replace("\r\n", "\n").replace("|\n", "| ").replace("\\\n", " ");
    let mut examples = Vec::new();
    for rest in page.split("```console").skip(1) {
        let (block, _) = rest.split_once("```").unwrap();
        for example in block.split("\n$ ").skip(1) {
            let (command, output) = example.split_once('\n').unwrap_or((example, ""));
            examples.push(Example { command: command.into(), output: output.into() });
        }
    }
    examples
}

/// As much of a shell as the guides use, so that this test needs none.
struct Terminal {
    shell: Shell,
    /// Each `$name` and its value.
    variables: Vec<(String, String)>,
    status: i32,
}

impl Terminal {
    /// Runs a line, and returns what it prints: standard error, and then standard output.
    fn enter(&mut self, line: &str) -> String {
        let mut line = line.to_owned();
        for (name, value) in &self.variables {
            line = line.replace(name, value);
        }
        if line == "echo $?" {
            return self.status.to_string();
        }
        if let Some(file) = line.strip_prefix("cat ") {
            return self.shell.read(file);
        }
        if let Some((name, value)) = line.split_once('=').filter(|(name, _)| !name.contains(' ')) {
            self.variables.push((format!("${name}"), value.trim_matches('"').into()));
            return String::new();
        }
        self.run_pipeline(&line)
    }

    fn run_pipeline(&mut self, line: &str) -> String {
        let (pipeline, file) = line.split_once('>').unwrap_or((line, ""));
        let mut printed = String::new();
        let mut piped = Vec::new();
        for command in pipeline.split('|') {
            let arguments = command.trim().strip_prefix("wifi-ldpc ").expect(command);
            let Ran { status, bytes, err, .. } = self.shell.run(arguments, piped);
            printed += &err;
            piped = bytes;
            self.status = status;
        }
        match file.trim() {
            "" => printed += std::str::from_utf8(&piped).unwrap(),
            file => self.shell.write_bytes(file, &piped),
        }
        printed
    }
}

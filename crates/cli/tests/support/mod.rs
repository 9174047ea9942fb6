//! Runs the command in a folder of its own.
#![allow(dead_code, unreachable_pub)]

use std::io::Write;
use std::process::{Command, Stdio};

pub struct Shell {
    folder: tempfile::TempDir,
    /// Stands in for the system's folder of temporary files.
    scratch: tempfile::TempDir,
}

#[derive(Debug)]
pub struct Ran {
    pub status: i32,
    pub bytes: Vec<u8>,
    pub out: String,
    pub err: String,
}

impl Ran {
    pub fn json(&self) -> Vec<serde_json::Value> {
        serde_json::Deserializer::from_str(&self.out).into_iter().map(Result::unwrap).collect()
    }
}

impl Shell {
    pub fn new() -> Self {
        Self { folder: tempfile::tempdir().unwrap(), scratch: tempfile::tempdir().unwrap() }
    }

    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_wifi-ldpc"));
        command.args(line.split_whitespace()).current_dir(self.folder.path());
        command.env("TMPDIR", self.scratch.path()).env("TMP", self.scratch.path());
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn run(&self, line: &str, input: impl AsRef<[u8]>) -> Ran {
        let mut child = self.command(line).spawn().unwrap();
        let (mut stdin, input) = (child.stdin.take().unwrap(), input.as_ref().to_vec());
        std::thread::spawn(move || stdin.write_all(&input));
        let output = child.wait_with_output().unwrap();
        let [out, err] = [&output.stdout, &output.stderr]
            .map(|bytes| String::from_utf8_lossy(bytes).into_owned());
        Ran { status: output.status.code().unwrap(), bytes: output.stdout, out, err }
    }

    /// Runs commands that are joined by `|`, each of which must succeed.
    pub fn ok(&self, pipeline: &str, input: impl AsRef<[u8]>) -> Ran {
        let start =
            Ran { status: 0, bytes: input.as_ref().into(), out: String::new(), err: String::new() };
        pipeline.split('|').fold(start, |before, line| {
            let ran = self.run(line, before.bytes);
            assert_eq!(ran.status, 0, "{line}: {}", ran.err);
            ran
        })
    }

    /// Checks for exit status 2 and one line that names `cause`.
    pub fn refuses(&self, line: &str, input: impl AsRef<[u8]>, cause: &str) {
        let Ran { status, err, .. } = self.run(line, input);
        assert!(
            status == 2 && err.lines().count() == 1 && err.contains(cause),
            "{line}: {status} {err}"
        );
    }

    pub fn write(&self, name: &str, text: &str) {
        std::fs::write(self.folder.path().join(name), text).unwrap();
    }

    pub fn write_bytes(&self, name: &str, bytes: &[u8]) {
        std::fs::write(self.folder.path().join(name), bytes).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.folder.path().join(name)).unwrap()
    }

    pub fn read_bytes(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.folder.path().join(name)).unwrap()
    }

    pub fn path(&self, name: &str) -> std::path::PathBuf {
        self.folder.path().join(name)
    }

    pub fn file_count(&self) -> usize {
        self.folder.path().read_dir().unwrap().count()
    }
}

/// A vector of the built-in suite.
pub fn vector(name: &str) -> serde_json::Value {
    let files = wifi_ldpc_conformance::BUILTIN
        .map(|(_, text)| serde_json::from_str::<serde_json::Value>(text).unwrap());
    files
        .iter()
        .flat_map(|file| file["vectors"].as_array().unwrap())
        .find(|vector| vector["name"] == name)
        .unwrap()
        .clone()
}

pub fn text<'a>(vector: &'a serde_json::Value, key: &str) -> &'a str {
    vector[key].as_str().unwrap()
}

pub fn binary(hex: &str) -> String {
    hex::decode(hex).unwrap().iter().map(|byte| format!("{byte:08b}")).collect()
}

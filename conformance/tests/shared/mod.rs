//! Reading other people's files, from ../shared or from $WIFI_LDPC_SHARED.
#![allow(unreachable_pub, dead_code)]

pub mod options;

use std::collections::HashMap;
use std::io::Write;
use std::path::PathBuf;

use serde_json::Value;
use wifi_ldpc::BitBuffer;

/// A file's text, or the end of the test if the folder is absent.
macro_rules! outside {
    ($($path:tt)+) => {
        match $crate::shared::read(&format!($($path)+)) {
            Some(text) => text,
            None => return,
        }
    };
}
pub(crate) use outside;

/// Where an outside file is, unless the folder is absent.
pub fn locate(path: &str) -> Option<PathBuf> {
    let folder = std::env::var_os("WIFI_LDPC_SHARED")
        .map_or(PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("../../shared"), PathBuf::from);
    if !folder.join("vectors").is_dir() {
        // Written directly, as the test harness hides `eprintln!`.
        let notice = format!("NOT CHECKED: {path}, as the outside vectors are not in ../shared\n");
        std::io::stderr().write_all(notice.as_bytes()).unwrap();
        return None;
    }
    Some(folder.join(path))
}

pub fn read(path: &str) -> Option<String> {
    let file = std::fs::File::open(locate(path)?).unwrap();
    Some(wifi_ldpc_formats::text::read_document(file).unwrap())
}

pub fn json(text: &str) -> Value {
    serde_json::from_str(text).unwrap()
}

pub fn items<'a>(file: &'a Value, key: &str, count: usize) -> &'a [Value] {
    assert_eq!(file[key].as_array().unwrap().len(), count);
    file[key].as_array().unwrap()
}

pub fn number(value: &Value) -> usize {
    value.as_u64().or(value.as_bool().map(u64::from)).unwrap() as usize
}

pub fn octets(value: &Value) -> Vec<u8> {
    hex::decode(value.as_str().unwrap()).unwrap()
}

pub fn packed(value: &Value, length: usize) -> BitBuffer {
    BitBuffer::from_vec(octets(value))[..length].into()
}

pub fn spelled(text: &str) -> BitBuffer {
    text.chars().map(|digit| digit == '1').collect()
}

pub fn table(text: &str, count: usize) -> Vec<HashMap<&str, &str>> {
    let names: Vec<&str> = text.lines().next().unwrap().split('\t').collect();
    assert_eq!(text.lines().count(), count + 1);
    text.lines().skip(1).map(|line| names.iter().copied().zip(line.split('\t')).collect()).collect()
}

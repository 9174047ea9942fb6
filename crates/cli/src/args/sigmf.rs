//! A SigMF recording: raw samples in one file, and their type in another beside it.

use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use serde_json::Value;
use wifi_ldpc_formats::numbers::Element;

use crate::files::{self, Use};

/// The type of the samples in `data`, unless it has no metadata.
pub(super) fn element(data: &Path) -> Result<Option<Element>> {
    let path = data.with_extension("sigmf-meta");
    if !path.exists() {
        return Ok(None);
    }
    files::claim(&path, Use::Read)?;
    let read = || element_in(&serde_json::from_slice(&std::fs::read(&path)?)?);
    read().map(Some).with_context(|| path.display().to_string())
}

fn element_in(metadata: &Value) -> Result<Element> {
    let global = &metadata["global"];
    let channels = global["core:num_channels"].as_u64().unwrap_or(1);
    ensure!(channels == 1, "it has {channels} channels: save the streams as one, or as a .npy");
    let datatype = global["core:datatype"].as_str().context("it has no core:datatype")?;
    let (name, order) = datatype.split_once('_').unwrap_or((datatype, "le"));
    let element = match name.strip_prefix(['c', 'r']) {
        Some("f32") => Element::F32,
        Some("f64") => Element::F64,
        Some("i32") => Element::I32,
        Some("i16") => Element::I16,
        Some("i8") => Element::I8,
        _ => bail!("the datatype is {datatype:?}, and only floats and signed integers are read"),
    };
    let element = if name.starts_with('c') { element.complex() } else { element };
    Ok(if order == "be" { element.big_endian() } else { element })
}

//! Sorts memory files into sets: each file of results, with the inputs that it answers.

use std::path::{Path, PathBuf};
use wifi_ldpc_spec::NamedCode;

use super::{Layout, MemoryFile};
use crate::case::{Case, Setup};
use crate::code::label_of;
use crate::{Vector, VectorError};

/// Some vectors' inputs, and the files that hold results for them.
pub(super) struct Set<'a> {
    /// The file that the inputs come from.
    pub(super) source: PathBuf,
    pub(super) setup: Setup,
    pub(super) layout: Layout,
    pub(super) cases: Vec<Case>,
    pub(super) results: Vec<&'a MemoryFile>,
}

/// A vector of a JSON file, and that file.
pub(super) type JsonVector<'a> = (&'a Path, &'a Vector);

/// Puts every one of `files` in a set, or fails.
pub(super) fn gather<'a>(
    files: &'a [MemoryFile],
    json: &[JsonVector<'_>],
) -> Result<Vec<Set<'a>>, VectorError> {
    let mut sets = Vec::new();
    for file in files.iter().filter(|file| file.is_main_input()) {
        sets.push(Set::from_inputs(file, files, json)?);
    }
    for file in files.iter().filter(|file| !file.is_main_input()) {
        let index = match set_for(file, &sets)? {
            Some(index) => index,
            None => {
                sets.push(Set::from_json(file, json)?);
                sets.len() - 1
            }
        };
        sets[index].add(file)?;
    }
    Ok(sets)
}

/// The set with the file's stem: the one in its own folder, or else the only one.
fn set_for(file: &MemoryFile, sets: &[Set<'_>]) -> Result<Option<usize>, VectorError> {
    let mut found: Vec<usize> = (0..sets.len()).collect();
    found.retain(|&index| sets[index].setup.stem() == file.stem);
    let is_beside = |index: &usize| sets[*index].source.parent() == file.path.parent();
    if found.iter().any(is_beside) {
        found.retain(is_beside);
    }
    match found[..] {
        [] => Ok(None),
        [index] => Ok(Some(index)),
        [first, second, ..] => Err(file.error(format!(
            "its inputs could be {} or {}: name only one",
            sets[first].source.display(),
            sets[second].source.display()
        ))),
    }
}

/// The JSON vectors that have the file's stem, with those in its own folder first.
fn same_stem<'a>(file: &MemoryFile, json: &[JsonVector<'a>]) -> Vec<(&'a Path, Setup, Case)> {
    let mut found = Vec::new();
    for &(path, vector) in json {
        // A vector that cannot be read is reported with its own file.
        if let Ok((setup, case)) = Setup::of(vector)
            && setup.stem() == file.stem
        {
            found.push((path, setup, case));
        }
    }
    found.sort_by_key(|(path, ..)| path.parent() != file.path.parent());
    found
}

impl<'a> Set<'a> {
    /// The set whose first input is `main`.
    fn from_inputs(
        main: &MemoryFile,
        files: &[MemoryFile],
        json: &[JsonVector<'_>],
    ) -> Result<Self, VectorError> {
        let header = main.header.clone().unwrap_or_default();
        let layout = header.layout();
        let code = |label| {
            NamedCode::all()
                .find(|&code| label_of(code) == label)
                .ok_or_else(|| main.error(format!("{label} is no code")))
        };
        let setup = match (main.stem.split_once('-'), header.packet) {
            (Some(("encode", label)), _) => Setup::Encode(code(label)?),
            (Some(("decode", label)), _) => {
                Setup::Decode(code(label)?, header.decoder.unwrap_or_default())
            }
            (_, Some(packet)) => Setup::Packet { packet, service: 0 },
            (_, None) => packet_from_json(main, files, json)?,
        };
        let cases = read_cases(&setup, layout, main, files)?;
        Ok(Self { source: main.path.clone(), setup, layout, cases, results: Vec::new() })
    }

    /// The set for results whose inputs are only in a JSON file.
    fn from_json(file: &MemoryFile, json: &[JsonVector<'_>]) -> Result<Self, VectorError> {
        let mut found = same_stem(file, json);
        let Some((source, setup, _)) = found.first().cloned() else {
            return Err(file.error(
                "its inputs are missing: also name the folder that `vectors --readmemh` wrote",
            ));
        };
        found.retain(|(path, ..)| *path == source);
        let cases = found.into_iter().map(|(.., case)| case).collect();
        let layout = file.header.clone().unwrap_or_default().layout();
        Ok(Self { source: source.into(), setup, layout, cases, results: Vec::new() })
    }

    fn add(&mut self, file: &'a MemoryFile) -> Result<(), VectorError> {
        let names = self.setup.result_names();
        if names.contains(&file.field.as_str()) {
            self.results.push(file);
        } else if !file.is_seed_for(&self.source) {
            return Err(file.error(format!(
                "{:?} is no result of {}, which has {}",
                file.field,
                file.stem,
                names.join(", ")
            )));
        }
        Ok(())
    }
}

/// Version 1 leaves a packet's description to the JSON file that was written with it.
fn packet_from_json(
    psdu: &MemoryFile,
    files: &[MemoryFile],
    json: &[JsonVector<'_>],
) -> Result<Setup, VectorError> {
    let mut candidates = same_stem(psdu, json);
    candidates.dedup_by_key(|(path, ..)| *path);
    let has_these_inputs = |(_, setup, first): &&(&Path, Setup, Case)| {
        let cases = read_cases(setup, Layout::default(), psdu, files).unwrap_or_default();
        cases.first().is_some_and(|case| case.inputs == first.inputs)
    };
    match candidates.iter().find(has_these_inputs).or(candidates.first()) {
        Some((_, setup, _)) => Ok(setup.clone()),
        None => Err(psdu.error(
            "it does not describe its packet: also name the JSON that `vectors` wrote with it",
        )),
    }
}

fn read_cases(
    setup: &Setup,
    layout: Layout,
    main: &MemoryFile,
    files: &[MemoryFile],
) -> Result<Vec<Case>, VectorError> {
    let inputs = setup.inputs().map_err(|error| main.error(error))?;
    let z = setup.z()?;
    let mut cases = Vec::new();
    for (index, input) in inputs.iter().enumerate() {
        let packing = layout.packing(input.name, input.count, input.value_type.bits(), z);
        let file = if index == 0 {
            cases = main.vector_names(packing)?.iter().map(|name| Case::new(name)).collect();
            main
        } else {
            let seed = files.iter().find(|file| file.is_seed_for(&main.path));
            seed.ok_or_else(|| main.error(format!("{}.seed.mem is missing", main.stem)))?
        };
        for (position, case) in cases.iter_mut().enumerate() {
            let mut given = file.values(position * packing.words(), packing, input.value_type)?;
            given.resize(input.count, None);
            case.push_input(input.name, &given);
        }
        file.check_ends_at(cases.len() * packing.words(), packing)?;
    }
    Ok(cases)
}

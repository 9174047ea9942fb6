//! Keeps one file from having two jobs in a command, where one would destroy the other's data.
//!
//! Whatever reads a whole document or makes an [`Output`](crate::output::Output) claims its file
//! here, so no command has to compare its own options.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use anyhow::{Result, bail};

use crate::platform::{self, Identity};

/// What a command does with a file.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Use {
    Read,
    /// It writes to a stream that the shell opened on the file.
    Append,
    Replace,
}

struct Claim {
    usage: Use,
    name: String,
    /// The path without links, which tells files that do not exist yet.
    path: Option<PathBuf>,
    identity: Option<Identity>,
}

struct Claims {
    all: Vec<Claim>,
    inputs_may_be_replaced: bool,
}

fn claims() -> MutexGuard<'static, Claims> {
    static CLAIMS: Mutex<Claims> =
        Mutex::new(Claims { all: Vec::new(), inputs_may_be_replaced: false });
    CLAIMS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// For a command whose output holds all that its input did, and so may take its place.
pub(crate) fn allow_in_place() {
    claims().inputs_may_be_replaced = true;
}

/// Fails if the file at `path` already has a job that does not go with `usage`.
pub(crate) fn claim(path: &Path, usage: Use) -> Result<()> {
    // A device or a pipe stores nothing.
    if platform::is_device(path) {
        return Ok(());
    }
    add(Claim {
        usage,
        name: path.display().to_string(),
        path: links_from(path).pop().map(platform::comparable),
        identity: Identity::of(path),
    })
}

/// The same for the file, if any, that standard output goes to.
pub(crate) fn claim_standard_output() -> Result<()> {
    let identity = Identity::of_stream(std::io::stdout());
    add(Claim { usage: Use::Append, name: "standard output".into(), path: None, identity })
}

fn add(new: Claim) -> Result<()> {
    let mut claims = claims();
    for old in &claims.all {
        let same_path = new.path.is_some() && new.path == old.path;
        let same_identity = new.identity.is_some() && new.identity == old.identity;
        let go_together = match (old.usage, new.usage) {
            (Use::Read, Use::Read) => true,
            (Use::Append, Use::Append) => old.name == new.name,
            (Use::Read, Use::Replace) | (Use::Replace, Use::Read) => claims.inputs_may_be_replaced,
            _ => false,
        };
        if (same_path || same_identity) && !go_together {
            let which = if old.name == new.name {
                format!("{} is named twice", new.name)
            } else {
                format!("{} and {} are the same file", old.name, new.name)
            };
            bail!("{which}, so one use would overwrite the other: give each a file of its own");
        }
    }
    claims.all.push(new);
    Ok(())
}

/// `path`, and then each path that its symbolic links lead through, all in their real folders.
/// The last need not exist.
pub(crate) fn links_from(path: &Path) -> Vec<PathBuf> {
    /// The system gives up on a loop of links after as many.
    const MOST_LINKS: usize = 40;
    let mut chain = Vec::new();
    let mut path = std::path::absolute(path).unwrap_or(path.to_owned());
    for _ in 0..MOST_LINKS {
        let folder = path.parent().and_then(|folder| folder.canonicalize().ok());
        let (Some(folder), Some(name)) = (folder, path.file_name()) else {
            chain.push(path);
            break;
        };
        let real = folder.join(name);
        let target = fs::read_link(&real);
        chain.push(real);
        match target {
            Ok(target) => path = folder.join(target),
            Err(_) => break,
        }
    }
    chain
}

//! Writing a file whole or not at all.

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use crate::source::Diagnostic;

/// What becomes of a file that is there already.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Existing {
    Keep,
    Replace,
}

/// A temporary file is private, and a saved one should not be.
#[cfg(unix)]
fn draft_builder() -> tempfile::Builder<'static, 'static> {
    let mut builder = tempfile::Builder::new();
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    builder
}

#[cfg(not(unix))]
fn draft_builder() -> tempfile::Builder<'static, 'static> {
    tempfile::Builder::new()
}

/// `path` with `~/` at its start read as the home folder. Not every name passes through a shell.
pub(crate) fn with_home(path: &Path) -> PathBuf {
    match (path.strip_prefix("~"), std::env::home_dir()) {
        (Ok(rest), Some(home)) if !rest.as_os_str().is_empty() && !Path::new("~").exists() => {
            home.join(rest)
        }
        _ => path.to_owned(),
    }
}

/// Writes beside `path`, then renames.
pub(crate) fn save(
    path: &Path,
    old_file: Existing,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Diagnostic> {
    let path = &with_home(path);
    let attempt = || -> io::Result<()> {
        // A link is followed, and the file that it names keeps its permissions.
        let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let existing = path.metadata().ok();
        if existing
            .as_ref()
            .is_some_and(|existing| !existing.is_file())
        {
            return Err(io::Error::other("it is not a regular file"));
        }
        let draft = draft_builder().tempfile_in(
            path.parent()
                .filter(|folder| !folder.as_os_str().is_empty())
                .unwrap_or(Path::new(".")),
        )?;
        let mut out = BufWriter::new(draft.as_file());
        write(&mut out).and_then(|()| out.flush())?;
        drop(out);
        existing.map_or(Ok(()), |existing| {
            draft.as_file().set_permissions(existing.permissions())
        })?;
        draft.as_file().sync_all()?;
        if old_file == Existing::Replace {
            draft.persist(&path)
        } else {
            draft.persist_noclobber(&path)
        }
        .map(drop)
        .map_err(|fault| fault.error)
    };
    attempt().map_err(|fault| match fault.kind() {
        io::ErrorKind::AlreadyExists => {
            Diagnostic::error("exists", format!("{} exists already", path.display()))
                .help("choose another name, or add --force")
        }
        kind => {
            let cause = if kind == io::ErrorKind::Other {
                fault.to_string()
            } else {
                kind.to_string()
            };
            Diagnostic::error(
                "unwritable",
                format!("cannot write {}: {cause}", path.display()),
            )
            .help("check the folder and its permissions")
        }
    })
}

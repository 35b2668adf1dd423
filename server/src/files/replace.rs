//! Gives a file new contents in one step, so that it is whole whatever goes wrong.

use std::fs::{File, Metadata};
use std::io::{self, Write};
use std::path::Path;

use tempfile::NamedTempFile;

use super::describe;

/// A symbolic link stays, and its target is replaced.
pub fn replace(path: &Path, bytes: &[u8]) -> Result<(), String> {
    write_and_rename(path, bytes).map_err(describe)
}

fn write_and_rename(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let path = path.canonicalize()?;
    // A rename would not ask whether the file itself may be written.
    let old = File::options().write(true).open(&path)?.metadata()?;
    let mut new = NamedTempFile::with_prefix_in(".surmise", path.parent().unwrap_or(&path))?;
    let file = new.as_file_mut();
    file.write_all(bytes)?;
    keep_owner(file, &old);
    file.set_permissions(old.permissions())?;
    file.sync_all()?;
    new.persist(&path)?;
    Ok(())
}

/// As far as the system allows: few may give a file away, but many may choose its group.
#[cfg(unix)]
fn keep_owner(file: &File, old: &Metadata) {
    use std::os::unix::fs::{MetadataExt, fchown};
    _ = fchown(file, None, Some(old.gid()));
    _ = fchown(file, Some(old.uid()), None);
}

#[cfg(not(unix))]
fn keep_owner(_: &File, _: &Metadata) {}

//! Files on disk: programs, and the files that programs ask for.

mod encoding;
mod replace;

use std::fs::{self, File};
use std::io::{self, ErrorKind, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use surmise_ide::Files;

pub use self::encoding::Encoding;
pub use self::replace::replace;

pub const MAX_PROGRAM_MIB: u64 = 16;
const MAX_DATA_MIB: u64 = 64;

/// The files that a program may read. Only regular files are read, so a device or a pipe never
/// blocks a run.
#[derive(Debug, Clone)]
pub struct DiskFiles {
    /// Where a relative path is looked for, in order.
    folders: Vec<PathBuf>,
    /// Whether a file must lie inside one of `folders`, once links are resolved.
    confined: bool,
}

impl DiskFiles {
    /// Looks in the working directory, then in the program's folder.
    pub fn for_command_line(program_folder: Option<&Path>) -> Self {
        let folders = [Path::new("")].into_iter().chain(program_folder).map(Path::to_owned);
        Self { folders: folders.collect(), confined: false }
    }

    /// Looks in the workspace's folders, then in the program's, and reads nothing outside them:
    /// opening a file in an editor is enough to run it.
    pub fn for_server(workspace: &[PathBuf], program_folder: Option<&Path>) -> Self {
        let mut folders = workspace.to_vec();
        folders.extend(program_folder.map(Path::to_owned));
        Self { folders, confined: true }
    }

    /// The places where `path` is looked for.
    fn candidates(&self, path: &str) -> impl Iterator<Item = PathBuf> {
        self.folders.iter().map(move |folder| folder.join(path))
    }

    fn read_confined(&self, path: &str) -> Result<String, String> {
        let roots: Vec<_> = self.folders.iter().filter_map(|it| it.canonicalize().ok()).collect();
        let found = (self.candidates(path).filter_map(|it| it.canonicalize().ok()))
            .find(|real| roots.iter().any(|root| real.starts_with(root)));
        // One message for both causes, so that a program cannot learn what exists outside.
        let found =
            found.ok_or("there is no such file inside the workspace or the program's folder")?;
        read_regular(&found, MAX_DATA_MIB)
    }

    fn read_anywhere(&self, path: &str) -> Result<String, String> {
        let found = self.candidates(path).find(|it| it.exists());
        let found = found
            .ok_or("there is no such file in the working directory or the program's folder")?;
        read_regular(&found, MAX_DATA_MIB)
    }
}

impl Files for DiskFiles {
    fn read(&self, path: &str) -> Result<Arc<str>, String> {
        let text = if self.confined { self.read_confined(path) } else { self.read_anywhere(path) };
        text.map(Arc::from)
    }
}

/// The text of a program, or why it cannot be had.
pub fn read_program(path: &Path) -> Result<String, String> {
    read_regular(path, MAX_PROGRAM_MIB)
}

pub fn read_program_from_stdin() -> Result<String, String> {
    Ok(Encoding::decode(&program_bytes_from_stdin()?).0)
}

/// A program as it is stored, for a command that writes it back.
pub fn program_bytes(path: &Path) -> Result<Vec<u8>, String> {
    read_bytes(open_regular(path)?, MAX_PROGRAM_MIB)
}

pub fn program_bytes_from_stdin() -> Result<Vec<u8>, String> {
    read_bytes(io::stdin().lock(), MAX_PROGRAM_MIB)
}

fn read_regular(path: &Path, max_mib: u64) -> Result<String, String> {
    Ok(Encoding::decode(&read_bytes(open_regular(path)?, max_mib)?).0)
}

fn open_regular(path: &Path) -> Result<File, String> {
    // Opening a pipe blocks, so the kind of file is asked first.
    match fs::metadata(path).map_err(describe)? {
        kind if kind.is_file() => File::open(path).map_err(describe),
        kind if kind.is_dir() => Err("it is a folder".to_owned()),
        _ => Err("it is not a regular file".to_owned()),
    }
}

fn read_bytes(source: impl Read, max_mib: u64) -> Result<Vec<u8>, String> {
    let max_bytes = max_mib << 20;
    let mut bytes = Vec::new();
    source.take(max_bytes + 1).read_to_end(&mut bytes).map_err(describe)?;
    if bytes.len() as u64 > max_bytes {
        return Err(format!("it is larger than the limit of {max_mib} MiB"));
    }
    Ok(bytes)
}

/// The cause in words, without the system's error number.
pub fn describe(error: io::Error) -> String {
    match error.kind() {
        ErrorKind::NotFound => "there is no such file".to_owned(),
        ErrorKind::PermissionDenied => "permission is denied".to_owned(),
        _ => error.to_string(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const OUTSIDE: &str = "there is no such file inside the workspace or the program's folder";

    /// A folder with `workspace/data.txt`, `program/own.txt` and `outside.txt`.
    fn server_files() -> (tempfile::TempDir, DiskFiles) {
        let top = tempfile::tempdir().unwrap();
        for file in ["workspace/data.txt", "program/own.txt", "outside.txt"] {
            let path = top.path().join(file);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, file).unwrap();
        }
        let program = top.path().join("program");
        let files = DiskFiles::for_server(&[top.path().join("workspace")], Some(&program));
        (top, files)
    }

    #[test]
    fn the_server_reads_the_workspace_and_the_programs_folder_and_no_more() {
        let (top, files) = server_files();
        assert_eq!(files.read("data.txt"), Ok("workspace/data.txt".into()));
        assert_eq!(files.read("own.txt"), Ok("program/own.txt".into()));
        assert_eq!(files.read("../outside.txt"), Err(OUTSIDE.into()));
        let absolute = top.path().join("outside.txt");
        assert_eq!(files.read(absolute.to_str().unwrap()), Err(OUTSIDE.into()));
    }

    #[cfg(unix)]
    #[test]
    fn the_server_follows_no_link_out_of_the_workspace() {
        let (top, files) = server_files();
        let link = top.path().join("workspace/link.txt");
        std::os::unix::fs::symlink(top.path().join("outside.txt"), link).unwrap();
        assert_eq!(files.read("link.txt"), Err(OUTSIDE.into()));
    }

    #[cfg(unix)]
    #[test]
    fn a_pipe_is_refused_without_waiting_for_a_writer() {
        let (top, files) = server_files();
        let pipe = top.path().join("workspace/pipe");
        assert!(std::process::Command::new("mkfifo").arg(pipe).status().unwrap().success());
        assert_eq!(files.read("pipe"), Err("it is not a regular file".into()));
    }
}

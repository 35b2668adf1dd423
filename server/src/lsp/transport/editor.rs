//! Notices that the editor has died while another process keeps our input open.

use std::time::Duration;

const POLL: Duration = Duration::from_secs(1);

/// Ends this process when the given one ends.
pub(in crate::lsp) fn exit_with(process: u32) {
    // From inside a container the editor's id names no process, though the editor lives.
    if !is_alive(process) {
        return;
    }
    tokio::spawn(async move {
        while is_alive(process) {
            tokio::time::sleep(POLL).await;
        }
        std::process::exit(1);
    });
}

#[cfg(unix)]
fn is_alive(process: u32) -> bool {
    use rustix::io::Errno;
    use rustix::process::{Pid, test_kill_process};

    let process = i32::try_from(process).ok().and_then(Pid::from_raw);
    process.is_some_and(|process| test_kill_process(process) != Err(Errno::SRCH))
}

/// Elsewhere the end of input is the only sign that the editor has gone.
#[cfg(not(unix))]
fn is_alive(_process: u32) -> bool {
    false
}

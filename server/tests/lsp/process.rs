//! What Linux tells about a running process.

use std::fs;
use std::time::Duration;

/// Whether no thread of the process wants a processor, or gets one, for a while.
pub fn rests(process: u32) -> bool {
    let before = processor_ticks(process);
    std::thread::sleep(Duration::from_millis(250));
    let mut threads = fs::read_dir(format!("/proc/{process}/task")).unwrap().flatten();
    let running = threads.any(|thread| {
        fs::read_to_string(thread.path().join("stat")).is_ok_and(|stat| fields(&stat)[0] == "R")
    });
    !running && processor_ticks(process) == before
}

pub fn resident_mib(process: u32) -> u64 {
    let status = fs::read_to_string(format!("/proc/{process}/status")).unwrap();
    let line = status.lines().find_map(|line| line.strip_prefix("VmRSS:")).unwrap();
    line.trim_end_matches("kB").trim().parse::<u64>().unwrap() / 1024
}

fn processor_ticks(process: u32) -> u64 {
    let stat = fs::read_to_string(format!("/proc/{process}/stat")).unwrap();
    let (user, system) = (11, 12);
    fields(&stat)[user..=system].iter().map(|ticks| ticks.parse::<u64>().unwrap()).sum()
}

/// The fields that follow the name.
fn fields(stat: &str) -> Vec<&str> {
    stat.rsplit_once(')').unwrap().1.split_whitespace().collect()
}

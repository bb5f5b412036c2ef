//! Instructions under callgrind, which unlike times are the same on a busy machine.

use std::path::Path;
use std::process::{Command, Stdio};

use super::captures::{self, SPARSE_FRAMES};
use super::network::network;
use super::tools::{OURS, Outcome, is_installed};

const MESSAGES: u64 = 20_000;
const FRAMES: u64 = SPARSE_FRAMES / 20;

pub fn instructions() -> Outcome {
    if !is_installed("valgrind") {
        println!("  not measured: valgrind is not installed");
        return Ok(());
    }
    let dense = captures::dense(MESSAGES)?;
    let sparse = captures::sparse(&format!("sparse-{FRAMES}.pcap"), FRAMES, <[u8]>::to_vec)?;
    let calls = network(2000, 5)?;
    let start_up = count(&["--json"], &captures::dense(1)?)?;
    let each = |options: &[&str], file: &Path, units: u64| -> Outcome<u64> {
        Ok(count(options, file)?.saturating_sub(start_up) / units)
    };
    let json = each(&["--json"], &dense, MESSAGES)?;
    let rows = [
        ("--json, dense, a message", json, 7000),
        ("-V", each(&["-V"], &dense, MESSAGES)?, 12_000),
        ("table", each(&[], &dense, MESSAGES)?, 6500),
        (
            "--json with a filter",
            each(&["--json", "-Y", EVERYTHING], &dense, MESSAGES)?,
            json * 5 / 4,
        ),
        ("--json, sparse, a frame", each(&["--json"], &sparse, FRAMES)?, 200),
        ("check, network, a frame", each(&["check"], &calls, frames_in(&calls)?)?, 1200),
    ];
    for (label, measured, target) in rows {
        let verdict = if measured <= target { "holds" } else { "MISSED" };
        println!("  {label:<26} {measured:>6}; at most {target}: {verdict}");
    }
    Ok(())
}

/// Both tests are made on every message, and every message passes.
const EVERYTHING: &str = "udp.port == 6002 && !(duration > 1000)";

fn count(options: &[&str], file: &Path) -> Outcome<u64> {
    let mut callgrind = Command::new("valgrind");
    callgrind.args(["--tool=callgrind", "--callgrind-out-file=/dev/null", OURS]);
    let said = callgrind.args(options).arg(file).stdout(Stdio::null()).output()?.stderr;
    let said = String::from_utf8(said)?;
    let total = said.lines().find_map(|line| line.split_once("Collected : "));
    Ok(total.ok_or("callgrind gave no total")?.1.trim().parse()?)
}

pub fn frames_in(file: &Path) -> Outcome<u64> {
    let summary = Command::new(OURS).args(["summary", "--json"]).arg(file).output()?.stdout;
    let summary: serde_json::Value = serde_json::from_slice(&summary)?;
    Ok(summary["frames"].as_u64().ok_or("the summary has no count of frames")?)
}

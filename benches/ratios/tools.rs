//! Runs a command under hyperfine or GNU time.

use std::error::Error;
use std::path::Path;
use std::process::{Command, Stdio};

pub const OURS: &str = env!("CARGO_BIN_EXE_mcptt-dissect");
pub const GNU_TIME: &str = "/usr/bin/time";

pub type Outcome<T = ()> = Result<T, Box<dyn Error>>;

pub fn is_installed(program: &str) -> bool {
    Command::new(program)
        .arg("--version")
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .status()
        .is_ok()
}

pub fn ours(options: &str, file: &Path) -> String {
    format!("'{OURS}' {options} '{}'", file.display())
}

pub struct Pace {
    /// The median.
    pub seconds: f64,
    /// Processor time over time on the clock. A virtual machine may keep all threads on one core.
    pub cores: f64,
}

/// Times each command with a warm cache and the output discarded. The commands take turns, so that
/// a shared machine's changes of pace fall on all of them alike.
pub fn paces<const N: usize>(commands: [&str; N], rounds: usize) -> Outcome<[Pace; N]> {
    let export = Path::new(env!("CARGO_TARGET_TMPDIR")).join("hyperfine.json");
    let mut timings: [Vec<Timing>; N] = std::array::from_fn(|_| Vec::new());
    for round in 0..rounds {
        let warm_up = if round == 0 { "1" } else { "0" };
        let mut hyperfine = Command::new("hyperfine");
        // `check` exits 1 on the faults that it finds.
        hyperfine
            .args(["-N", "--ignore-failure", "--warmup", warm_up, "--runs", "3", "--export-json"])
            .arg(&export);
        let ran = hyperfine.args(commands).output()?.status.success();
        let report: Report = serde_json::from_slice(&std::fs::read(&export)?)?;
        for ((timings, result), command) in timings.iter_mut().zip(report.results).zip(commands) {
            if !ran
                || result
                    .exit_codes
                    .iter()
                    .any(|&code| code > u8::from(command.contains(" check ")))
            {
                return Err(format!("{command} failed").into());
            }
            timings.push(result);
        }
    }
    Ok(timings.map(|rounds| {
        let mut times: Vec<_> = rounds.iter().flat_map(|round| &round.times).copied().collect();
        times.sort_by(f64::total_cmp);
        let busy: f64 = rounds.iter().map(|round| round.user + round.system).sum();
        let passed: f64 = rounds.iter().map(|round| round.mean).sum();
        Pace { seconds: times[times.len() / 2], cores: busy / passed }
    }))
}

#[derive(serde::Deserialize)]
struct Report {
    results: Vec<Timing>,
}

#[derive(serde::Deserialize)]
struct Timing {
    times: Vec<f64>,
    /// These three are means over the runs.
    mean: f64,
    user: f64,
    system: f64,
    exit_codes: Vec<u8>,
}

/// One run's seconds, and its peak memory in MB.
pub fn time_and_memory(options: &str, file: &Path) -> Outcome<(f64, f64)> {
    let mut time = Command::new(GNU_TIME);
    time.args(["-f", "%e %M", OURS]).args(options.split(' ')).arg(file);
    let output = time.current_dir(env!("CARGO_TARGET_TMPDIR")).stdout(Stdio::null()).output()?;
    let said = String::from_utf8(output.stderr)?;
    let last = said.lines().last().and_then(|line| line.split_once(' '));
    let (seconds, kibibytes) = last.filter(|_| output.status.code() < Some(2)).ok_or(&*said)?;
    Ok((seconds.parse()?, kibibytes.parse::<f64>()? * 1024.0 / 1e6))
}

//! Speed against tshark, tcpdump and cat, and peak memory: `cargo bench`.
//!
//! `cargo bench -- dense sparse` runs only those parts; the others are `carriers`, `growth` and
//! `memory`. It needs hyperfine, and about 6 GB in `target/tmp`.

mod captures;
#[path = "../../tests/support/wire.rs"]
mod wire;

use std::error::Error;
use std::path::Path;
use std::process::{Command, Stdio};

use captures::{DENSE_FRAMES, SPARSE_FRAMES};

const OURS: &str = env!("CARGO_BIN_EXE_mcptt-dissect");

/// Of three runs each.
const ROUNDS: usize = 5;

type Outcome<T = ()> = Result<T, Box<dyn Error>>;

fn main() -> Outcome {
    let (flags, wanted): (Vec<_>, Vec<_>) =
        std::env::args().skip(1).partition(|word| word.starts_with('-'));
    // `cargo test --all-targets` runs this too, without the flag.
    if !flags.iter().any(|flag| flag == "--bench") {
        return Ok(());
    }
    if !is_installed("hyperfine") {
        return Err("hyperfine is not installed, and the benchmark needs it".into());
    }
    let parts: [(&str, &dyn Fn() -> Outcome); 5] = [
        ("dense", &dense),
        ("sparse", &sparse),
        ("carriers", &carriers),
        ("growth", &growth),
        ("memory", &memory),
    ];
    for (name, part) in parts
        .into_iter()
        .filter(|(name, _)| wanted.is_empty() || wanted.iter().any(|word| word == name))
    {
        println!("\n{name}");
        part()?;
    }
    Ok(())
}

fn is_installed(program: &str) -> bool {
    Command::new(program)
        .arg("--version")
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .status()
        .is_ok()
}

fn ours(options: &str, file: &Path) -> String {
    format!("'{OURS}' {options} '{}'", file.display())
}

/// The median of each command in seconds, with a warm cache and the output discarded. The commands
/// take turns, so that a shared machine's changes of pace fall on all of them alike.
fn medians<const N: usize>(commands: [&str; N], rounds: usize) -> Outcome<[f64; N]> {
    let export = Path::new(env!("CARGO_TARGET_TMPDIR")).join("hyperfine.json");
    let mut times: [Vec<f64>; N] = std::array::from_fn(|_| Vec::new());
    for round in 0..rounds {
        let warm_up = if round == 0 { "1" } else { "0" };
        let mut hyperfine = Command::new("hyperfine");
        // `check` exits 1 on the faults that it finds.
        hyperfine
            .args(["-N", "--ignore-failure", "--warmup", warm_up, "--runs", "3", "--export-json"])
            .arg(&export);
        let ran = hyperfine.args(commands).output()?.status.success();
        let report: Report = serde_json::from_slice(&std::fs::read(&export)?)?;
        for ((times, result), command) in times.iter_mut().zip(report.results).zip(commands) {
            if !ran
                || result
                    .exit_codes
                    .iter()
                    .any(|&code| code > u8::from(command.contains(" check ")))
            {
                return Err(format!("{command} failed").into());
            }
            times.extend(result.times);
        }
    }
    Ok(times.map(|mut times| {
        times.sort_by(f64::total_cmp);
        times[times.len() / 2]
    }))
}

#[derive(serde::Deserialize)]
struct Report {
    results: Vec<Timing>,
}

#[derive(serde::Deserialize)]
struct Timing {
    times: Vec<f64>,
    exit_codes: Vec<u8>,
}

enum Target {
    TimesAsFast(f64),
    TimesAsLong(f64),
}

/// `F` in the peer's command stands for the file, and a peer that starts with a dash is ourselves.
fn compare(options: &str, peer: &str, file: &Path, target: Target) -> Outcome {
    let (own, label) = (ours(options, file), if options.is_empty() { "table" } else { options });
    let program = peer.split(' ').next().unwrap_or_default();
    let other = match peer.starts_with('-') {
        true => ours(peer, file),
        false if is_installed(program) => peer.replace(" F", &format!(" '{}'", file.display())),
        false => {
            println!(
                "  {label:<8} {:.3} s  not compared: {program} is not installed",
                medians([&own], ROUNDS)?[0]
            );
            return Ok(());
        }
    };
    let [own, other] = medians([&own, &other], ROUNDS)?;
    let (ratio, words, bound, holds) = match target {
        Target::TimesAsFast(least) => {
            (other / own, "as fast as", format!("at least {least}"), other / own >= least)
        }
        Target::TimesAsLong(most) => {
            (own / other, "the time of", format!("at most {most}"), own / other <= most)
        }
    };
    let verdict = if holds { "holds" } else { "MISSED" };
    println!(
        "  {label:<8} {own:.3} s  {ratio:6.2} times {words} {peer} ({other:.3} s); {bound}: {verdict}"
    );
    Ok(())
}

fn dense() -> Outcome {
    let file = captures::dense(DENSE_FRAMES)?;
    println!("  {} octets a record", file.metadata()?.len() / DENSE_FRAMES);
    compare("--json", "tshark -n -r F -T ek -J rtcp", &file, Target::TimesAsFast(50.0))?;
    compare("-V", "tshark -n -r F -O rtcp", &file, Target::TimesAsFast(15.0))?;
    compare("", "tshark -n -r F", &file, Target::TimesAsFast(10.0))
}

fn sparse_capture() -> std::io::Result<std::path::PathBuf> {
    captures::sparse("sparse.pcap", SPARSE_FRAMES, false, <[u8]>::to_vec)
}

fn sparse() -> Outcome {
    let file = sparse_capture()?;
    println!("  {} octets", file.metadata()?.len());
    compare("--json", "tcpdump -nr F -w /dev/null udp[9]==204", &file, Target::TimesAsFast(1.8))?;
    compare("--json", "cat F", &file, Target::TimesAsLong(2.0))?;
    let analyses = |file: &Path| {
        ["check", "calls"]
            .into_iter()
            .try_for_each(|command| compare(command, "--json", file, Target::TimesAsLong(3.0)))
    };
    analyses(&file)?;
    println!("  with SIP, so that all RTP is counted");
    let with_sip = captures::sparse("sparse-sip.pcap", SPARSE_FRAMES, true, <[u8]>::to_vec)?;
    analyses(&with_sip)
}

/// The sparse traffic in other forms, at two sizes.
fn carriers() -> Outcome {
    for form in ["pcap", "pcapng", "GTP-U", "gz", "zst", "lz4"] {
        grows(form, "--json", SPARSE_FRAMES / 8, |frames| {
            let plain = || {
                captures::sparse(&format!("sparse-{frames}.pcap"), frames, false, <[u8]>::to_vec)
            };
            match form {
                "pcap" => plain(),
                "pcapng" => captures::sparse(
                    &format!("sparse-{frames}.pcapng"),
                    frames,
                    false,
                    <[u8]>::to_vec,
                ),
                "GTP-U" => {
                    captures::sparse(&format!("gtp-u-{frames}.pcap"), frames, false, wire::gtp_u)
                }
                extension => captures::compressed(&plain()?, extension),
            }
        })?;
    }
    Ok(())
}

fn growth() -> Outcome {
    grows("unfinished fragments", "--json", 250_000, captures::fragment_flood)?;
    ["check", "calls", "flow"]
        .into_iter()
        .try_for_each(|command| grows(&format!("legs, {command}"), command, 50_000, captures::legs))
}

/// Times an input of `size` and of twice that.
fn grows(
    label: &str,
    options: &str,
    size: u64,
    capture: impl Fn(u64) -> std::io::Result<std::path::PathBuf>,
) -> Outcome {
    let [once, twice] =
        medians([&ours(options, &capture(size)?), &ours(options, &capture(2 * size)?)], 3)?;
    println!(
        "  {label:<24} {once:7.3} s for {size}, {twice:.3} s for {}: {:.2} times as long",
        2 * size,
        twice / once
    );
    Ok(())
}

fn memory() -> Outcome {
    const GNU_TIME: &str = "/usr/bin/time";
    if !is_installed(GNU_TIME) {
        println!("  not measured: {GNU_TIME} is not installed");
        return Ok(());
    }
    let listings = &["--json", "-V", "--color=never", "check"][..];
    let inputs = [
        (captures::dense(DENSE_FRAMES)?, listings),
        (captures::dense(10 * DENSE_FRAMES)?, listings),
        (sparse_capture()?, &["--json", "check", "calls"]),
        (captures::fragment_flood(500_000)?, &["--json"]),
        (captures::legs(100_000)?, &["check", "calls"]),
    ];
    for (file, options) in inputs {
        print!("  {:<24}", file.file_name().unwrap_or_default().to_string_lossy());
        for option in options {
            let output = Command::new(GNU_TIME)
                .args(["-f", "%M", OURS, option])
                .arg(&file)
                .stdout(Stdio::null())
                .output()?;
            let kibibytes: f64 =
                String::from_utf8(output.stderr)?.lines().last().unwrap_or_default().parse()?;
            print!(
                "  {} {:.1} MB",
                option.replace("--color=never", "table"),
                kibibytes * 1024.0 / 1e6
            );
        }
        println!();
    }
    Ok(())
}

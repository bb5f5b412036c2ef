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

type Outcome<T = ()> = Result<T, Box<dyn Error>>;

fn main() -> Outcome {
    let (flags, wanted): (Vec<_>, Vec<_>) = std::env::args().skip(1).partition(|word| word.starts_with('-'));
    // `cargo test --all-targets` runs this too, without the flag.
    if !flags.iter().any(|flag| flag == "--bench") {
        return Ok(());
    }
    if !is_installed("hyperfine") {
        return Err("hyperfine is not installed, and the benchmark needs it".into());
    }
    let parts: [(&str, &dyn Fn() -> Outcome); 5] =
        [("dense", &dense), ("sparse", &sparse), ("carriers", &carriers), ("growth", &growth), ("memory", &memory)];
    for (name, part) in
        parts.into_iter().filter(|(name, _)| wanted.is_empty() || wanted.iter().any(|word| word == name))
    {
        println!("\n{name}");
        part()?;
    }
    Ok(())
}

fn is_installed(program: &str) -> bool {
    Command::new(program).arg("--version").stdout(Stdio::null()).stderr(Stdio::null()).status().is_ok()
}

fn ours(options: &str, file: &Path) -> String {
    format!("'{OURS}' {options} '{}'", file.display())
}

/// The median in seconds, with a warm cache and the output discarded.
fn median(command: &str, runs: u32) -> Outcome<f64> {
    let export = Path::new(env!("CARGO_TARGET_TMPDIR")).join("hyperfine.json");
    let mut hyperfine = Command::new("hyperfine");
    // `check` exits 1 on the faults that it finds.
    hyperfine
        .args(["-N", "--ignore-failure", "--warmup", "1", "--runs", &runs.to_string(), "--export-json"])
        .arg(&export)
        .arg(command);
    let output = hyperfine.output()?;
    let results: serde_json::Value = serde_json::from_slice(&std::fs::read(export)?)?;
    let result = &results["results"][0];
    let worst = if command.contains(" check ") { 1 } else { 0 };
    let exits_well = result["exit_codes"]
        .as_array()
        .is_some_and(|codes| codes.iter().all(|code| code.as_u64().is_some_and(|code| code <= worst)));
    result["median"]
        .as_f64()
        .filter(|_| output.status.success() && exits_well)
        .ok_or_else(|| format!("{command} failed").into())
}

enum Target {
    TimesAsFast(f64),
    TimesAsLong(f64),
}

fn compare(label: &str, own: f64, peer_label: &str, peer: f64, target: Target) {
    let (ratio, words, bound, holds) = match target {
        Target::TimesAsFast(least) => (peer / own, "as fast as", format!("at least {least}"), peer / own >= least),
        Target::TimesAsLong(most) => (own / peer, "the time of", format!("at most {most}"), own / peer <= most),
    };
    let verdict = if holds { "holds" } else { "MISSED" };
    println!("  {label:<24} {own:7.3} s  {ratio:6.2} times {words} {peer_label} ({peer:.3} s); {bound}: {verdict}");
}

/// `F` in the peer's command stands for the file.
fn against(label: &str, own: f64, peer: &str, file: &Path, runs: u32, target: Target) -> Outcome {
    let program = peer.split(' ').next().unwrap_or_default();
    if is_installed(program) {
        compare(label, own, peer, median(&peer.replace(" F", &format!(" '{}'", file.display())), runs)?, target);
    } else {
        println!("  {label:<24} {own:7.3} s  not compared: {program} is not installed");
    }
    Ok(())
}

fn dense() -> Outcome {
    let file = captures::dense(DENSE_FRAMES)?;
    println!("  {} octets a record", file.metadata()?.len() / DENSE_FRAMES);
    let rows = [
        ("--json", "tshark -n -r F -T ek -J rtcp", 50.0),
        ("-V", "tshark -n -r F -O rtcp", 15.0),
        ("", "tshark -n -r F", 10.0),
    ];
    for (options, peer, least) in rows {
        let label = if options.is_empty() { "table" } else { options };
        against(label, median(&ours(options, &file), 20)?, peer, &file, 3, Target::TimesAsFast(least))?;
    }
    Ok(())
}

fn sparse_capture() -> std::io::Result<std::path::PathBuf> {
    captures::sparse("sparse.pcap", SPARSE_FRAMES, false, <[u8]>::to_vec)
}

fn sparse() -> Outcome {
    let file = sparse_capture()?;
    println!("  {} octets", file.metadata()?.len());
    let json = median(&ours("--json", &file), 20)?;
    against("--json", json, "tcpdump -nr F -w /dev/null udp[9]==204", &file, 10, Target::TimesAsFast(1.8))?;
    against("--json", json, "cat F", &file, 20, Target::TimesAsLong(2.0))?;
    let with_sip = captures::sparse("sparse-sip.pcap", SPARSE_FRAMES, true, <[u8]>::to_vec)?;
    for (file, remark) in [(&file, ""), (&with_sip, ", all RTP counted")] {
        let json = median(&ours("--json", file), 10)?;
        for command in ["check", "calls"] {
            compare(
                &format!("{command}{remark}"),
                median(&ours(command, file), 10)?,
                "--json",
                json,
                Target::TimesAsLong(3.0),
            );
        }
    }
    Ok(())
}

/// The sparse traffic in other forms, at two sizes.
fn carriers() -> Outcome {
    for form in ["pcap", "pcapng", "GTP-U", "gz", "zst", "lz4"] {
        grows(form, "--json", SPARSE_FRAMES / 8, |frames| {
            let plain = || captures::sparse(&format!("sparse-{frames}.pcap"), frames, false, <[u8]>::to_vec);
            match form {
                "pcap" => plain(),
                "pcapng" => captures::sparse(&format!("sparse-{frames}.pcapng"), frames, false, <[u8]>::to_vec),
                "GTP-U" => captures::sparse(&format!("gtp-u-{frames}.pcap"), frames, false, wire::gtp_u),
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
    let (once, twice) =
        (median(&ours(options, &capture(size)?), 10)?, median(&ours(options, &capture(2 * size)?), 10)?);
    println!("  {label:<24} {once:7.3} s for {size}, {twice:.3} s for {}: {:.2} times as long", 2 * size, twice / once);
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
            let output =
                Command::new(GNU_TIME).args(["-f", "%M", OURS, option]).arg(&file).stdout(Stdio::null()).output()?;
            let kibibytes: f64 = String::from_utf8(output.stderr)?.lines().last().unwrap_or_default().parse()?;
            print!("  {} {:.1} MB", option.replace("--color=never", "table"), kibibytes * 1024.0 / 1e6);
        }
        println!();
    }
    Ok(())
}

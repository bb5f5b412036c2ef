//! Instructions, speed against tshark, tcpdump and cat, and peak memory: `cargo bench`.
//!
//! `cargo bench -- instructions dense` runs only those parts; the others are `sparse`, `speech`,
//! `carriers`, `growth`, `commands`, `memory` and `hour`. It needs hyperfine, and about 13 GB in `target/tmp`.

mod captures;
mod instructions;
mod network;
mod tools;
#[path = "../../tests/support/wire.rs"]
mod wire;

use std::path::Path;

use captures::{DENSE_FRAMES, SPARSE_FRAMES};
use instructions::{frames_in, instructions};
use network::network;
use tools::{GNU_TIME, Outcome, is_installed, ours, paces, time_and_memory};

/// Of three runs each.
const ROUNDS: usize = 5;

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
    let parts: [(&str, &dyn Fn() -> Outcome); 9] = [
        ("instructions", &instructions),
        ("dense", &dense),
        ("sparse", &sparse),
        ("speech", &speech),
        ("carriers", &carriers),
        ("growth", &growth),
        ("commands", &commands),
        ("memory", &memory),
        ("hour", &hour),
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
                paces([&own], ROUNDS)?[0].seconds
            );
            return Ok(());
        }
    };
    let [own, other] = paces([&own, &other], ROUNDS)?;
    let (cores, own, other) = (own.cores, own.seconds, other.seconds);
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
        "  {label:<8} {own:.3} s on {cores:.1} cores  {ratio:6.2} times {words} {peer} \
         ({other:.3} s); {bound}: {verdict}"
    );
    Ok(())
}

fn dense() -> Outcome {
    let file = captures::dense(DENSE_FRAMES)?;
    println!("  {} octets a record", file.metadata()?.len() / DENSE_FRAMES);
    compare("--json", "tshark -n -r F -T ek -J rtcp", &file, Target::TimesAsFast(75.0))?;
    compare("-V", "tshark -n -r F -O rtcp", &file, Target::TimesAsFast(25.0))?;
    compare("", "tshark -n -r F", &file, Target::TimesAsFast(15.0))
}

fn sparse_capture() -> std::io::Result<std::path::PathBuf> {
    captures::sparse("sparse.pcap", SPARSE_FRAMES, <[u8]>::to_vec)
}

fn sparse() -> Outcome {
    let file = sparse_capture()?;
    println!("  {} octets", file.metadata()?.len());
    compare("--json", "tcpdump -nr F -w /dev/null udp[9]==204", &file, Target::TimesAsFast(3.0))?;
    compare("--json", "cat F", &file, Target::TimesAsLong(2.0))
}

fn speech() -> Outcome {
    let peer = "tshark -n -r F -q -o rtp.heuristic_rtp:TRUE -z rtp,streams";
    compare("check", peer, &network(2000, 5)?, Target::TimesAsFast(75.0))
}

/// The sparse traffic in other forms, at two sizes.
fn carriers() -> Outcome {
    for form in ["pcap", "pcapng", "GTP-U", "gz", "zst", "lz4"] {
        grows(form, "--json", SPARSE_FRAMES / 40, |frames| {
            let plain =
                || captures::sparse(&format!("sparse-{frames}.pcap"), frames, <[u8]>::to_vec);
            match form {
                "pcap" => plain(),
                "pcapng" => {
                    captures::sparse(&format!("sparse-{frames}.pcapng"), frames, <[u8]>::to_vec)
                }
                "GTP-U" => captures::sparse(&format!("gtp-u-{frames}.pcap"), frames, wire::gtp_u),
                extension => captures::compressed(&plain()?, extension),
            }
        })?;
    }
    Ok(())
}

fn growth() -> Outcome {
    grows("unfinished fragments", "--json", 50_000, captures::fragment_flood)?;
    for command in ["check", "calls", "flow"] {
        grows(&format!("legs, {command}"), command, 10_000, captures::legs)?;
    }
    grows("grants in SDP, flow", "flow", 2000, captures::grants_in_sdp)
}

/// Times an input of `size` and of ten times that.
fn grows(
    label: &str,
    options: &str,
    size: u64,
    capture: impl Fn(u64) -> std::io::Result<std::path::PathBuf>,
) -> Outcome {
    let [once, tenfold] =
        paces([&ours(options, &capture(size)?), &ours(options, &capture(10 * size)?)], 3)?
            .map(|pace| pace.seconds);
    println!(
        "  {label:<24} {once:7.3} s for {size}, {tenfold:.3} s for {}: {:.2} times as long",
        10 * size,
        tenfold / once
    );
    Ok(())
}

fn memory() -> Outcome {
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
            let (_, megabytes) = time_and_memory(option, &file)?;
            print!("  {} {megabytes:.1} MB", option.replace("--color=never", "table"));
        }
        println!();
    }
    Ok(())
}

/// What reads more than floor control, on so many copies of a sample and on ten times as many.
fn commands() -> Outcome {
    const MESSAGE_ID: &[u8] = b"\x5d\0\0\0\0\0\x40\0\x80\0";
    const NO_ID: &[u8] = b"no such marker";
    if !is_installed(GNU_TIME) {
        println!("  not measured: {GNU_TIME} is not installed");
        return Ok(());
    }
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR"));
    std::fs::write(folder.join("tls.keylog"), include_bytes!("../../samples/tls-call.keylog"))?;
    for (options, sample, marker, count) in [
        ("speech -o speech", "faulty-speech.pcap", NO_ID, 1000),
        ("data", "faulty-recipient.pcap", MESSAGE_ID, 2000),
        ("--sip --json", "group-call.pcap", NO_ID, 2000),
        ("check --keys tls.keylog", "tls-call.pcap", NO_ID, 5000),
    ] {
        print!("  {options:<24}");
        for count in [count, 10 * count] {
            _ = std::fs::remove_dir_all(folder.join("speech"));
            let (seconds, megabytes) =
                time_and_memory(options, &captures::repeated(sample, marker, count)?)?;
            print!("  {count} copies: {seconds:.2} s, {megabytes:.0} MB");
        }
        println!();
    }
    Ok(())
}

/// An hour of a network, and of one with ten times the clients.
fn hour() -> Outcome {
    if !is_installed(GNU_TIME) {
        println!("  not measured: {GNU_TIME} is not installed");
        return Ok(());
    }
    for clients in [2000, 20_000] {
        let file = network(clients, 60)?;
        println!("  {clients} clients, {} frames", frames_in(&file)?);
        for command in ["check", "calls", "flow", "report -o report.html"] {
            let (seconds, megabytes) = time_and_memory(command, &file)?;
            println!("    {command:<22} {seconds:6.2} s {megabytes:8.1} MB");
        }
    }
    Ok(())
}

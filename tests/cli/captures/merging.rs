//! `--merge`, `-r` and `-c`

use std::fs;
use std::process::Command;

use serde_json::{Value, json};
use sha2::{Digest, Sha256};
use tempfile::TempDir;

use crate::run::*;
use crate::wire::*;

struct Files(TempDir);

impl Files {
    fn of(files: impl IntoIterator<Item = (impl AsRef<str>, Vec<u8>)>) -> Self {
        let directory = tempfile::tempdir().unwrap();
        for (name, contents) in files {
            fs::write(directory.path().join(name.as_ref()), contents).unwrap();
        }
        Self(directory)
    }

    fn run(&self, args: &str, input: &[u8]) -> Ran {
        finish(command(args).current_dir(&self.0), input)
    }

    fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.0.path().join(name)).unwrap()
    }
}

/// A Floor Release at each of the seconds, known by its SSRC.
fn releases(ssrcs_and_seconds: &[(u32, u32)]) -> Capture {
    let mut capture = Capture::default();
    for &(ssrc, second) in ssrcs_and_seconds {
        capture.udp(second.into(), client(), server(), &message("MCPT", 4, ssrc, &[]));
    }
    capture
}

/// A sample cut into files of 40 frames, named as in a ring that has wrapped.
fn ring() -> (Files, String) {
    let whole =
        fs::read(concat!(env!("CARGO_MANIFEST_DIR"), "/samples/faulty-sender.pcap")).unwrap();
    let (header, mut rest) = whole.split_at(24);
    let mut records = Vec::new();
    while !rest.is_empty() {
        let size = 16 + u32::from_le_bytes(rest[8..12].try_into().unwrap()) as usize;
        records.push(rest.split_off(..size).unwrap());
    }
    let count = records.len().div_ceil(40);
    assert!(count > 2);
    let file = |(index, records): (usize, &[&[u8]])| {
        (format!("r{}", (index + 2) % count), [header, &records.concat()].concat())
    };
    let files = records.chunks(40).enumerate().map(file).chain([("whole".into(), whole.clone())]);
    (Files::of(files), (0..count).map(|index| format!(" r{index}")).collect())
}

#[test]
fn rotated_files_give_what_the_whole_capture_gives() {
    let (files, names) = ring();
    let records = |args: String| {
        let mut records = files.run(&args, &[]).records();
        for record in &mut records {
            record["file"] = Value::Null;
        }
        records
    };
    for view in ["", "check", "calls", "summary", "calls --user medic", "check --call 1", "-c 50"] {
        let whole = records(format!("{view} --json whole"));
        assert!(!whole.is_empty());
        assert_eq!(records(format!("{view} --json --merge {names}")), whole, "{view}");
    }
    files.run(&format!("extract --merge {names} -o out"), &[]).said(0, "wrote");
    let octets = |name: &str| files.run(&format!("--json {name}"), &[]).column("hex");
    assert_eq!(octets("out"), octets("whole"));
}

#[test]
fn the_digest_is_that_of_the_sorted_digests() {
    let files = Files::of([("a", releases(&[(1, 1)]).pcap()), ("b", releases(&[(2, 2)]).pcap())]);
    let mut lines = ["a", "b"].map(|name| hex::encode(Sha256::digest(files.read(name))) + "\n");
    lines.sort();
    files.run("report --merge b a -o r.md", &[]).said(0, "wrote");
    let report = String::from_utf8(files.read("r.md")).unwrap();
    assert!(report.contains(&hex::encode(Sha256::digest(lines.concat()))), "{report}");
}

#[test]
fn taps_are_interleaved_and_the_earlier_file_wins_a_tie() {
    let early = releases(&[(1, 1), (3, 3), (4, 5), (7, 9)]).pcapng();
    let files =
        Files::of([("early", early.clone()), ("late", releases(&[(2, 2), (5, 5), (6, 6)]).pcap())]);
    for args in ["early late", "late early", "late -", "late - -c 7"] {
        let ran = files.run(&format!("--json --merge {args}"), &early);
        assert_eq!(ran.said(0, "").column("ssrc"), json!([1, 2, 3, 4, 5, 6, 7]));
        assert_eq!(ran.column("frame"), ran.column("ssrc"));
    }
}

#[test]
fn a_datagram_may_straddle_a_rotation() {
    let pieces = fragments(client(), server(), 1, 16, &mcpt(0, &[priority(5)]));
    let file = |index: usize| Capture::default().packet(index as f64, &pieces[index]).pcap();
    let ran = Files::of([("a", file(0)), ("b", file(1))]).run("--json --merge a b", &[]);
    assert_eq!(json!([ran.column("frame"), ran.err]), json!([[2], ""]));
}

#[test]
fn a_bad_file_is_named_and_loses_nothing_else() {
    let huge = octets("00000000 00000000 f0ffffff f0ffffff");
    let files = Files::of([
        ("good", releases(&[(1, 1), (4, 4)]).pcap()),
        ("damaged", [releases(&[(3, 3)]).pcap(), huge].concat()),
        ("cut", [releases(&[(2, 2)]).pcap(), vec![0; 5]].concat()),
    ]);
    let ran = files.run("--json --merge good damaged missing cut", &[]);
    ran.said(2, "damaged: damaged at frame 2").said(2, "missing: ");
    ran.said(2, "cut: warning: the input is cut off after frame 1");
    assert_eq!(ran.column("ssrc"), json!([1, 2, 3, 4]));
    files.run("--merge good cut", &[]).said(0, "cut off");
}

#[cfg(unix)]
#[test]
fn a_thousand_overlapping_files_need_few_descriptors() {
    let file = |n| (format!("f{n}"), releases(&[(n, n), (n + 1000, n + 1000)]).pcap());
    let files = Files::of((1..=1000).map(file));
    let output = Command::new("sh")
        .args(["-c", "ulimit -n 24 && exec \"$0\" --json --merge f*"])
        .arg(env!("CARGO_BIN_EXE_mcptt-dissect"))
        .current_dir(&files.0)
        .output()
        .unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|text| String::from_utf8(text).unwrap());
    let ran = Ran { code: output.status.code().unwrap(), out, err };
    assert_eq!(ran.said(0, "").column("ssrc"), (1..=2000).collect::<Value>());
}

#[test]
fn only_files_that_continue_each_other_draw_the_hint() {
    let files = Files::of([
        ("a", releases(&[(1, 1), (1, 9)]).pcap()),
        ("next", releases(&[(1, 10), (1, 20)]).pcap()),
        ("beside", releases(&[(1, 2), (1, 12)]).pcap()),
        ("later", releases(&[(1, 4000)]).pcap()),
    ]);
    files.run("next later a", &[]).said(0, "next seems to continue a; --merge");
    for args in ["a beside later", "--merge a next"] {
        assert_eq!(files.run(args, &[]).err, "");
    }
}

#[test]
fn r_names_a_file_and_c_counts_frames() {
    let damaged = [releases(&[(1, 1), (2, 2), (3, 3)]).pcap(), vec![0xff; 16]].concat();
    let files = Files::of([("a", damaged)]);
    let ran = files.run("--json -r a -c 2", &[]);
    assert_eq!(json!([ran.column("frame"), ran.code, ran.err]), json!([[1, 2], 0, ""]));
    assert_eq!(files.run("-r a -c 1 summary --json a", &[]).column("frames"), json!([1, 1]));
}

//! A pipe that stays open. A result that never comes hangs a test; none depends on the time taken.

use std::io::{BufRead, BufReader, Read, Write};

use crate::run::*;
use crate::wire::*;

fn record(payload: &[u8]) -> Vec<u8> {
    pcap_record(0, &ethernet(&udp(client(), server(), payload)))
}

#[test]
fn each_message_appears_before_the_next_is_sent() {
    for view in ["-", "--json -", "-V -", "check -", "check --json -"] {
        let mut child = command(view).spawn().unwrap();
        let (mut input, mut lines) =
            (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()).lines());
        input.write_all(&pcap_header(1)).unwrap();
        for (subtype, name) in [(0, "Floor Request"), (4, "Floor Release")] {
            record(&mcpt(subtype, &[number(13, 1)]))
                .chunks(5)
                .for_each(|piece| input.write_all(piece).unwrap());
            assert!(lines.any(|line| line.unwrap().contains(name)));
        }
        drop(input);
        assert_eq!(child.wait().unwrap().code(), Some(view.starts_with("check").into()));
    }
}

#[cfg(unix)]
fn signal(child: &std::process::Child, name: &str) {
    let line = format!("kill -{name} {}", child.id());
    assert!(std::process::Command::new("sh").args(["-c", &line]).status().unwrap().success());
}

/// More than a pipe and the buffers that are read ahead can hold, so that when the last of it is
/// written, what came before it has been parsed.
#[cfg(unix)]
fn ballast() -> Vec<u8> {
    pcap_record(0, &[0; 4096]).repeat(1024)
}

#[cfg(unix)]
#[test]
fn ctrl_c_also_ends_a_pipe_that_is_read_twice() {
    let mut child = command("calls --json --user medic -").spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    input
        .write_all(&[std::fs::read("samples/group-call.pcap").unwrap(), ballast()].concat())
        .unwrap();
    signal(&child, "INT");
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(0));
    assert!(String::from_utf8_lossy(&output.stdout).contains("sip:medic"));
    assert!(String::from_utf8_lossy(&output.stderr).contains("interrupted after frame"));
}

#[cfg(unix)]
#[test]
fn sigterm_leaves_no_file_behind() {
    let directory = tempfile::tempdir().unwrap();
    for args in ["extract - -o out.pcapng", "report - -o out.html"] {
        let mut child = command(args).current_dir(&directory).spawn().unwrap();
        let mut input = child.stdin.take().unwrap();
        input.write_all(&[pcap_header(1), record(&mcpt(4, &[])), ballast()].concat()).unwrap();
        signal(&child, "TERM");
        assert_eq!(child.wait().unwrap().code(), None);
        assert_eq!(std::fs::read_dir(&directory).unwrap().count(), 0);
    }
}

#[test]
fn a_pasted_packet_that_could_go_on_appears_without_a_next_line() {
    let mut child = command("--hex -").spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    input.write_all(b"0000  84 cc 00 02 00 00 00 07 4d 43 50 54\n").unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
    assert!(lines.any(|line| line.unwrap().contains("Floor Release")));
    drop(input);
    assert!(child.wait().unwrap().success());
}

#[cfg(unix)]
#[test]
fn ctrl_c_ends_the_input_and_loses_nothing() {
    let mut child = command("check -").spawn().unwrap();
    let (mut input, mut output) =
        (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()));
    input.write_all(&[pcap_header(1), record(&mcpt(4, &[number(13, 1)]))].concat()).unwrap();
    let mut text = String::new();
    output.read_line(&mut text).unwrap();
    signal(&child, "INT");
    output.read_to_string(&mut text).unwrap();
    assert!(text.ends_with("0 errors, 1 warning and 0 notes in 1 message\n"), "{text}");
    assert_eq!(child.wait().unwrap().code(), Some(1));
}

#[test]
fn a_closed_output_ends_the_run_quietly() {
    for view in ["-", "--json -", "check --json -"] {
        let mut child = command(view).spawn().unwrap();
        drop(child.stdout.take());
        let mut input = child.stdin.take().unwrap();
        input.write_all(&pcap_header(1)).unwrap();
        while input.write_all(&record(&message("MCPT", 13, 7, &[]))).is_ok() {}
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), output.stderr), (Some(0), vec![]));
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    finish(command("samples/mbms.pcap").stdout(std::fs::File::create("/dev/full").unwrap()), &[])
        .said(2, "cannot write to standard output");
}

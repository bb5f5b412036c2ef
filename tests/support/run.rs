//! Runs the command.

use std::io::Write;
use std::net::SocketAddr;
use std::process::{Command, Stdio};

use serde_json::Value;

use crate::wire::{Capture, address, message};

pub fn client() -> SocketAddr {
    address("192.0.2.10:41002")
}

pub fn server() -> SocketAddr {
    address("192.0.2.1:6002")
}

pub fn mcpt(subtype: u8, fields: &[Vec<u8>]) -> Vec<u8> {
    message("MCPT", subtype, 7, fields)
}

pub struct Ran {
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl Ran {
    pub fn records(&self) -> Vec<Value> {
        self.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    /// One key of each record, as a JSON pointer without its first slash.
    pub fn column(&self, key: &str) -> Value {
        self.records()
            .iter()
            .map(|record| record.pointer(&format!("/{key}")).cloned().unwrap_or_default())
            .collect()
    }

    #[track_caller]
    pub fn said(&self, code: i32, words: &str) -> &Self {
        assert!(
            self.code == code && self.err.contains(words),
            "wanted exit {code} and '{words}', got {}: {}",
            self.code,
            self.err
        );
        self
    }
}

/// The arguments are split at spaces.
pub fn command(args: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_mcptt-dissect"));
    command.args(args.split_whitespace()).current_dir(env!("CARGO_MANIFEST_DIR"));
    command.env_remove("COLUMNS").env_remove("NO_COLOR").env_remove("CLICOLOR_FORCE");
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

pub fn finish(command: &mut Command, input: &[u8]) -> Ran {
    let mut child = command.spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        // The command may rightly stop reading early.
        scope.spawn(move || stdin.write_all(input).ok());
        child.wait_with_output().unwrap()
    });
    let text = |octets| String::from_utf8(octets).unwrap();
    Ran { code: output.status.code().unwrap(), out: text(output.stdout), err: text(output.stderr) }
}

pub fn run(args: &str) -> Ran {
    finish(&mut command(args), &[])
}

/// With `input` as the file `-`.
pub fn piped(args: &str, input: &[u8]) -> Ran {
    finish(command(args).arg("-"), input)
}

/// A capture with one payload each second, from the client to the server.
pub fn capture_of(payloads: &[Vec<u8>]) -> Vec<u8> {
    let mut capture = Capture::default();
    (0..).zip(payloads).for_each(|(second, payload)| {
        _ = capture.udp(f64::from(second), client(), server(), payload)
    });
    capture.pcap()
}

pub fn decoded_all(payloads: &[Vec<u8>]) -> Vec<Value> {
    piped("--json", &capture_of(payloads)).records()
}

/// The one record of a payload.
#[track_caller]
pub fn decoded(payload: &[u8]) -> Value {
    let [record] = decoded_all(&[payload.into()]).try_into().unwrap();
    record
}

/// `code@offset` of each finding of a record, leaving out `field-omitted`.
pub fn findings(record: &Value) -> Vec<String> {
    let findings = record["findings"]
        .as_array()
        .unwrap()
        .iter()
        .filter(|finding| finding["code"] != "field-omitted");
    findings
        .map(|finding| format!("{}@{}", finding["code"].as_str().unwrap(), finding["offset"]))
        .collect()
}

//! Runs the command on a scene.

use crate::run::{Ran, piped};
pub use crate::scene::capture;

pub fn play(args: &str, script: &str) -> Ran {
    piped(args, &capture(script).pcap())
}

/// The script gives exactly these errors and warnings, as `code@frame`.
#[track_caller]
pub fn expect(script: &str, expected: &[&str]) {
    let ran = play("check --json", script);
    let faults = ran.records().into_iter().filter(|record| record["severity"] != "note");
    assert_eq!(
        faults
            .map(|record| format!("{}@{}", record["code"].as_str().unwrap(), record["frame"]))
            .collect::<Vec<_>>(),
        expected,
        "{script}"
    );
    assert_eq!(ran.code, i32::from(!expected.is_empty()));
}

//! `flow` on calls with many members.

use crate::run::*;
use crate::script::{capture, play};
use crate::wire::*;

/// A step for each of the clients, a millisecond apart.
fn each(from: f64, clients: &str, what: &str) -> String {
    let step = |(index, name)| format!("{} {name} {what},", from + index as f64 / 1000.0);
    clients.chars().enumerate().map(step).collect()
}

/// The members join one group, a second apart, and are told that the floor is idle.
fn group(clients: &str) -> String {
    let mut script = String::new();
    for (second, name) in clients.chars().enumerate() {
        script += &format!("{second} {name} invite group=g, {second}.1 {name} ok,");
    }
    script + &each(29.0, clients, "idle")
}

const GRANT: &str = "30 a request, 30.01 a granted,";

#[track_caller]
pub fn assert_shows(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "no '{part}' in\n{text}");
    }
}

#[test]
fn a_fan_out_and_its_acknowledgements_are_one_row() {
    let script = [
        &group("abcdefg"),
        GRANT,
        &each(30.02, "bcdefg", "taken+ by=a"),
        &each(30.06, "bcdefg", "ack of=2"),
        "40",
    ]
    .concat();
    let row = "to 6 listeners in 5.0 ms, all acknowledged";
    let text = play("flow", &script).out;
    assert_shows(&text, &[&format!("Floor Taken (ack) {row} · by sip:a@example.org\n")]);
    assert!(text.contains("listeners  server  a\n") && !text.contains("Floor Ack"), "{text}");
    assert_shows(&play("flow --mermaid", &script).out, &[row]);
    for format in ["md", "html"] {
        assert_shows(&crate::report::report(format, "", &capture(&script).pcap()), &[row]);
    }
    let unfolded = play("flow --unfold", &script).out;
    assert_eq!(unfolded.matches("Floor Taken (ack) to ").count(), 6);
    assert_eq!(unfolded.matches("Floor Ack from ").count(), 6);
}

#[test]
fn whoever_differs_is_broken_out() {
    let script = [
        &group("abcdefghij"),
        GRANT,
        &each(30.02, "bcdefgh", "taken+ by=a"),
        "30.03 i taken+ by=z,",
        &each(30.06, "bcdefgi", "ack of=2"),
        &each(33.0, "abcdefghij", "idle"),
        "40",
    ]
    .concat();
    let text = play("flow --allow ack-missing,taken-missing,taken-mismatch", &script).out;
    assert_shows(
        &text,
        &[
            "to 7 listeners in 6.0 ms, acknowledged at once by all but h, none captured for j",
            "Floor Taken (ack) to i, acknowledged in frame",
        ],
    );
    // What a selection leaves out was not missing.
    assert!(!play("flow --message taken,idle", &script).out.contains("none captured"));
}

#[test]
fn folding_keeps_the_order_of_each_client() {
    let early = each(30.0, "abcd", "idle");
    let script = [&group("abcdef"), &early, "30.01 e request, 30.02 e idle"].concat();
    let text = play("flow", &script).out;
    let request = text.find("Floor Request").unwrap();
    assert_shows(&text[..request], &["Floor Idle to 4 listeners"]);
    assert_shows(&text[request..], &["Floor Idle"]);
}

#[test]
fn many_talkers_fit_the_terminal_in_order_and_keep_their_names() {
    let clients = "abcdefghijklmnopqrst";
    let script = group(clients) + &each(30.0, clients, "request") + "31";
    let capture = capture(&script).pcap();
    for columns in [60, 80, 100, 160] {
        let text = finish(command("flow -").env("COLUMNS", columns.to_string()), &capture).out;
        assert!(text.lines().all(|line| line.chars().count() <= columns), "{text}");
        let rows = text.lines().filter(|line| line.contains("Floor Request"));
        let frames: Vec<u64> =
            rows.map(|row| row.split_whitespace().next().unwrap().parse().unwrap()).collect();
        assert_eq!(frames, Vec::from_iter(61..=80));
        assert!(columns == 60 || !text.contains("A=listeners"), "{text}");
    }
}

#[test]
fn no_mermaid_diagram_is_too_long_for_mermaid() {
    let deny = |count| mcpt(3, &[field(2, format!("\0\x01{count}{}", "<".repeat(200)))]);
    let ran = piped("flow --mermaid", &capture_of(&Vec::from_iter((0..200).map(deny))));
    let diagrams: Vec<_> = ran.out.split("\n\n").collect();
    assert!(diagrams.len() > 1 && ran.err.contains("diagrams were written"));
    for diagram in diagrams {
        assert!(diagram.starts_with("sequenceDiagram") && diagram.contains("participant P1"));
        assert!(diagram.len() < 50_000);
    }
    assert_eq!(ran.out.matches("Floor Deny (frame").count(), 200);
}

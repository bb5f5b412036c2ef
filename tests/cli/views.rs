//! The look of each view, guarded by snapshots, and what keeps the views honest.

mod calls;
mod check;
mod ladder;

use serde_json::{Value, json};

use crate::run::*;
use crate::wire::*;

fn at_width(columns: usize, args: &str) -> String {
    finish(command(args).env("COLUMNS", columns.to_string()), &[]).out
}

#[test]
fn snapshots() {
    let views = [
        ("list_100", 100, "samples/faulty-sender.pcap"),
        (
            "list_160",
            160,
            "samples/group-call.pcap samples/mbms.pcap samples/mcvideo.pcap \
             samples/encrypted-call.pcap",
        ),
        ("tree", 100, "-V -x --frames 7,18 samples/faulty-sender.pcap"),
        ("tree_mikey", 100, "-V --frames 2 samples/private-call.pcapng"),
        ("check", 100, "check samples/faulty-sender.pcap"),
        ("summary", 100, "summary samples/private-call.pcapng samples/faulty-sender.pcap"),
        ("calls", 100, "calls samples/group-call.pcap samples/private-call.pcapng"),
        (
            "flow",
            100,
            "flow samples/group-call.pcap samples/faulty-sender.pcap samples/mcvideo.pcap",
        ),
        ("mermaid", 100, "flow --mermaid samples/faulty-sender.pcap"),
        ("calls_ims", 100, "calls samples/refused-call.pcap samples/faulty-server.pcap"),
        ("flow_ims", 100, "flow samples/refused-call.pcap samples/faulty-server.pcap"),
        ("explain", 100, "explain padding-missing"),
    ];
    for (name, columns, args) in views {
        let text = at_width(columns, args);
        assert!(
            text.lines().all(|line| line.chars().count() <= columns || name == "mermaid"),
            "{name} is too wide"
        );
        insta::assert_snapshot!(name, text);
    }
}

#[test]
fn time_formats() {
    let second_time = |format: &str| {
        let out = finish(
            command(&format!("-t {format} --frames 8,24 samples/group-call.pcap"))
                .env("TZ", "EST5"),
            &[],
        )
        .out;
        out.lines().nth(2).unwrap().split_whitespace().nth(1).unwrap().to_owned()
    };
    assert_eq!(
        ["relative", "delta", "utc", "local"].map(second_time),
        ["2.250000", "1.208000", "2026-01-05T10:00:02.250000Z", "2026-01-05T05:00:02.250000-05:00"]
    );
}

#[test]
fn colour_adds_nothing_but_colour() {
    for view in ["", "-V -x", "check", "flow", "calls", "summary"] {
        let [plain, coloured] = ["auto", "always"].map(|when| {
            at_width(100, &format!("{view} --color {when} samples/faulty-sender.pcap"))
        });
        assert!(coloured.contains('\x1b') && !plain.contains('\x1b'));
        assert_eq!(anstream::adapter::strip_str(&coloured).to_string(), plain);
    }
    let forced_off =
        finish(command("samples/mbms.pcap").env("CLICOLOR_FORCE", "1").env("NO_COLOR", "1"), &[]);
    assert!(!forced_off.out.contains('\x1b'));
}

#[test]
fn text_from_a_capture_cannot_act_on_a_terminal() {
    let hostile = "sip:\x1b[2J\u{9b}1m\u{202e}\r\n\x7f@b";
    let payloads = every_payload(hostile, hostile);
    for view in
        ["", "-V -x", "--json -V", "check", "calls", "calls --json", "flow", "flow --mermaid"]
    {
        let out = piped(view, &capture_of(&payloads)).out;
        assert!(
            !out.is_empty() && !out.contains(['\x1b', '\u{9b}', '\u{202e}', '\r', '\x7f']),
            "{view}"
        );
    }
    assert_eq!(decoded(&payloads[0])["fields"]["user_id"], hostile);
    assert!(!finish(command("").arg("no\x1bfile"), &[]).err.contains('\x1b'));
}

#[test]
fn the_json_tree_has_every_octet_in_a_leaf() {
    fn leaves(nodes: &Value) -> Vec<Value> {
        let of_node = |node: &Value| {
            if node["children"] == json!([]) {
                vec![json!([node["label"], node["offset"], node["length"], node["value"]])]
            } else {
                leaves(&node["children"])
            }
        };
        nodes.as_array().unwrap().iter().flat_map(of_node).collect()
    }
    let record = &piped("--json -V", &capture_of(&[mcpt(4, &[field(6, "a:b")])])).records()[0];
    let expected = json!([
        ["Version", 0, 1, "2"],
        ["Padding", 0, 1, "no"],
        ["Acknowledgement required", 0, 1, "no"],
        ["Subtype", 0, 1, "Floor Release (4)"],
        ["Packet type", 1, 1, "APP (204)"],
        ["Length", 2, 2, "4"],
        ["SSRC", 4, 4, "0x00000007"],
        ["Name", 8, 4, "MCPT"],
        ["ID", 12, 1, "6"],
        ["Length", 13, 1, "3"],
        ["User ID", 14, 3, "a:b"],
        ["Padding", 17, 3, "000000"],
    ]);
    assert_eq!(json!(leaves(&record["tree"])), expected);
}

#[test]
fn check_shows_the_first_few_of_a_fault_and_counts_the_rest() {
    let many = capture_of(&vec![mcpt(4, &[number(13, 1)]); 50]);
    let text = piped("check --allow repeated", &many).out;
    assert!(
        text.matches("warning[spare-not-zero]").count() == 3
            && text.contains("50 warnings")
            && text.contains("47 more findings"),
        "{text}"
    );
    assert_eq!(piped("check --json --allow repeated", &many).records().len(), 50);
}

/// With `-t delta` one thread does everything, and here it gives the same times as the default.
#[test]
fn workers_write_what_one_thread_would() {
    let payloads = every_payload("sip:a@b", "x");
    let mut capture = Capture::default();
    for number in 0..4000_usize {
        // The columns widen, and new notes appear, while batches are out.
        let host = address(&format!(
            "10.{}.{}.1:9",
            [1, 11, 111][number / 1400],
            [1, 11, 111][number % 1400 / 500]
        ));
        let payload = match number % 300 {
            0 => mcpt(0, &[field(30 + (number / 600) as u8, "?")]),
            1 => octets("80c90001 00000001"),
            _ => payloads[number % 21].clone(),
        };
        capture.udp(0.0, host, server(), &payload);
    }
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, capture.pcap()).unwrap();
    for view in ["", "-V", "--json"] {
        let [parallel, sequential] = ["relative", "delta"]
            .map(|time| finish(command(&format!("{view} -t {time}")).arg(file.path()), &[]).out);
        assert!(parallel.lines().count() >= 3986 && parallel == sequential, "{view}");
    }
}

//! `report`. `tests/browser` opens the page.

use std::fs;

use sha2::{Digest, Sha256};

use crate::run::*;
use crate::script::capture;
use crate::wire::*;

pub fn report(format: &str, options: &str, capture: &[u8]) -> String {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join(format!("report.{format}"));
    finish(command(&format!("report - {options} -o")).arg(&path), capture).said(0, "wrote");
    fs::read_to_string(path).unwrap()
}

const FAULTY: &[u8] = include_bytes!("../../samples/faulty-sender.pcap");

#[test]
fn markdown() {
    insta::assert_snapshot!(report("md", "", FAULTY).replace(env!("CARGO_PKG_VERSION"), "VERSION"));
}

#[test]
fn the_page_opens_with_the_verdict_and_has_every_part() {
    let page = report("html", "", FAULTY);
    let digest = hex::encode(Sha256::digest(FAULTY));
    let parts = [
        "2 errors, 4 warnings and 2 notes in 15 messages",
        "padding-missing",
        "class=\"bad\"",
        &digest,
        "Who had the floor",
        "limit 300 ms",
        "<h2>Ladder",
        "<h2>Messages",
    ];
    let places = parts.map(|part| page.find(part).unwrap_or_else(|| panic!("no {part}")));
    assert!(places.is_sorted());
    assert_eq!(page.matches("<details").count(), 15);
    assert!(!page.contains("src=\"") && !page.contains("://") && !page.contains("url("));
}

#[test]
fn sip_is_there_only_on_request_and_only_where_a_finding_cites_it() {
    let refused = include_bytes!("../../samples/refused-call.pcap");
    let cited = piped("check --json -", refused).column("frames")[0].as_array().unwrap().len();
    for format in ["html", "md"] {
        assert!(!report(format, "", refused).contains("Call-ID"));
        let shown = report(format, "--sip", refused);
        assert_eq!(shown.matches("Call-ID:").count(), cited, "{shown}");
        assert!(shown.contains("Status-Code") && !shown.contains("Method: PUBLISH"));
        let redacted = report(format, "--sip --redact", refused);
        assert!(redacted.contains("Status-Code") && !redacted.contains("example"), "{redacted}");
    }
    let page = report("html", "--sip -Y findings.code==call-refused", refused);
    assert!(page.contains("<a href=\"#s1-1\">") && page.contains("id=\"s1-1\""));
}

#[test]
fn the_verdict_does_not_claim_what_was_not_checked() {
    let encrypted = include_bytes!("../../samples/encrypted-call.pcap");
    assert!(
        report("md", "", encrypted).contains("Nothing could be checked: 5 messages, all encrypted")
    );
    let opened = report("md", "--keys samples/encrypted-call.keys", encrypted);
    assert!(
        opened.contains("No errors or warnings in 5 messages")
            && !opened.contains("call.keys")
            && !opened.contains("00010203")
    );
    assert!(
        report("md", "", &FAULTY[..FAULTY.len() - 9]).contains("**Caution**: the input is cut off")
    );
}

#[test]
fn markup_in_a_packet_stays_text() {
    let hostile = "sip:<script>alert(1)</script>\"'`|[x](http://e)```;%%{init}#9;\n#h@b";
    let payloads = every_payload(hostile, hostile);
    let capture = capture_of(&payloads);
    let (page, markdown) = (report("html", "", &capture), report("md", "", &capture));
    assert!(page.matches("<script").count() == 1 && page.contains("&#60;script&#62;alert(1)"));
    assert!(markdown.contains("&lt;script&gt;"));
    let diagram = markdown.split("```mermaid").nth(1).unwrap();
    assert!(diagram.contains("#59;#37;#37;#123;init") && !diagram.contains("%%"));
    for syntax in ["<script", "[x](", "http://", "\n#h", ")```", "`|"] {
        assert!(!markdown.contains(syntax), "{syntax} in {markdown}");
    }
}

#[test]
fn a_file_name_cannot_reorder_the_page() {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("a\u{202e}b.pcap");
    fs::write(&path, &FAULTY[..FAULTY.len() - 9]).unwrap();
    for option in ["", "--merge"] {
        let page = report("html", &format!("{option} {}", path.display()), FAULTY);
        assert!(page.contains("a\\u{202e}b.pcap") && !page.contains('\u{202e}'), "{option}");
    }
}

#[test]
fn markdown_mentions_nobody() {
    let markdown = |identity| {
        let payloads = every_payload(identity, identity);
        report("md", "", &capture_of(&payloads))
    };
    assert!(markdown("sip:a_b@example.org").contains("| `sip:a_b@example.org` |"));
    assert!(markdown("sip:a`@everyone").contains("| sip:a\\`@<!-- -->everyone |"));
}

#[test]
fn a_large_capture_gives_a_bounded_report_with_its_findings() {
    let idles = (0..12_000).map(|tenth| {
        format!(
            "{} {} taken by={}",
            f64::from(tenth) / 10.0,
            ["a", "b", "c"][tenth as usize % 3],
            "x".repeat(100 + tenth as usize % 100)
        )
    });
    let capture =
        capture(&(idles.collect::<Vec<_>>().join(",") + ", 1100.01 a granted, 1100.02 a revoke"))
            .pcap();
    let (page, markdown) = (report("html", "", &capture), report("md", "", &capture));
    assert!(markdown.chars().count() < 60_000 && page.len() < 4 << 20);
    assert_eq!(page.matches("<details").count(), 400);
    for text in [page, markdown] {
        assert!(
            text.contains("of 12,002 messages are shown")
                && text.contains("--frames")
                && text.contains("Floor Granted")
                && text.contains("early-revoke")
        );
    }
}

#[test]
fn an_output_is_written_whole_or_not_at_all_and_never_over_an_input() {
    let directory = tempfile::tempdir().unwrap();
    let in_directory = |args: &str| finish(command(args).current_dir(&directory), &[]);
    fs::write(directory.path().join("in.md"), FAULTY).unwrap();
    fs::write(directory.path().join("old.md"), "old").unwrap();
    fs::hard_link(directory.path().join("in.md"), directory.path().join("link.md")).unwrap();
    for writer in ["report", "extract"] {
        in_directory(&format!("{writer} in.md -o ./in.md")).said(2, "also an input");
        in_directory(&format!("{writer} in.md -o link.md")).said(2, "also an input");
        in_directory(&format!("{writer} in.md -o nowhere/out.md"))
            .said(2, "nowhere/out.md: cannot be written");
        in_directory(&format!("{writer} missing.pcap -o old.md")).said(2, "old.md was not written");
    }
    in_directory("report in.md -o out.pdf").said(2, ".html or .md");
    assert_eq!(fs::read_dir(&directory).unwrap().count(), 3);
    assert_eq!(
        [
            fs::read(directory.path().join("in.md")).unwrap(),
            fs::read(directory.path().join("old.md")).unwrap()
        ],
        [FAULTY, b"old"]
    );
}

#[test]
fn a_redacted_report_has_nothing_to_test_a_guess_against() {
    let payload = mcpt(0, &[field(6, "sip:alice@example.org")]);
    let inputs = [("--hex", hex::encode(&payload).into_bytes()), ("", capture_of(&[payload]))];
    for (option, input) in inputs {
        let digest = hex::encode(Sha256::digest(&input));
        for format in ["md", "html"] {
            assert!(report(format, option, &input).contains(&digest));
            assert!(!report(format, &format!("{option} --redact"), &input).contains(&digest));
        }
    }
    let options = "--redact --user=medic --host 192.0.2.11 --max-access 200 -r./samples/mbms.pcap";
    let markdown = report("md", options, FAULTY);
    let shown = "report - --redact --user … --host … --max-access 200 -r mbms.pcap -o report.md\n";
    assert!(markdown.ends_with(shown), "{markdown}");
}

#[test]
fn options_before_the_command_are_shown_and_redact_those_after_it() {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("report.md");
    let mut command = command("--redact --port 6002 report --user medic --host 192.0.2.11 - -o");
    finish(command.arg(&path), FAULTY).said(0, "wrote");
    let markdown = fs::read_to_string(path).unwrap();
    let shown = "report --redact --port 6002 --user … --host … - -o report.md\n";
    assert!(markdown.ends_with(shown), "{markdown}");
}

#[test]
fn a_busy_system_does_not_push_a_faulty_message_out() {
    // The first 20,000 messages are kept, and so are the latest 50,000.
    let mut capture = capture("2 a request, 2.1 a deny+, 2.2 a request, 2.3 a deny+, 30");
    for count in 0..76_000_u32 {
        let listener = address(&format!("10.0.0.{}:41002", count % 250 + 1));
        let idle = mcpt(5, &[number(8, count as u16)]);
        capture.udp(f64::from(count) / 11_000.0, server(), listener, &idle);
    }
    let page = report("html", "--flagged", &capture.pcap());
    assert!(page.contains("of which 2 selected"), "{page}");
    assert_eq!(page.matches("<b>MCPT Floor Deny (ack)</b>").count(), 2);
}

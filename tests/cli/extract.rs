//! `extract`

use serde_json::{Value, json};

use crate::run::*;
use crate::wire::*;

fn extract(args: &str, input: &[u8]) -> Vec<u8> {
    let file = tempfile::NamedTempFile::new().unwrap();
    finish(command(&format!("extract {args} -o")).arg(file.path()), input).said(0, "wrote");
    std::fs::read(file.path()).unwrap()
}

fn holds(file: &[u8], part: &[u8]) -> bool {
    file.windows(part.len()).any(|window| window == part)
}

#[test]
fn the_extract_decodes_to_the_same_messages() {
    let essence = |ran: Ran| {
        json!(["time", "src", "dst", "tunnels", "hex", "findings"].map(|key| ran.column(key)))
    };
    for args in [
        "samples/group-call.pcap samples/private-call.pcapng",
        "--message connect samples/private-call.pcapng",
        "--user medic samples/faulty-sender.pcap",
    ] {
        assert_eq!(
            essence(piped("--json", &extract(args, &[]))),
            essence(run(&format!("--json {args}")))
        );
    }
}

#[test]
fn it_has_just_the_frames_that_are_needed_unchanged_and_in_order() {
    let [wanted, unwanted] = [(1, 0), (2, 4)].map(|(id, subtype)| {
        fragments(client(), server(), id, 16, &mcpt(subtype, &[number(13, 0)]))
    });
    let frames = [
        &wanted[1],
        &unwanted[0],
        &udp(client(), server(), &mcpt(0, &[])),
        &unwanted[1],
        &wanted[0],
    ];
    let input = [
        pcap_header(101),
        (0..).zip(frames).flat_map(|(time, frame)| pcap_record(time, frame)).collect(),
    ]
    .concat();
    let output = extract("--message request -", &input);
    assert_eq!(frames.map(|frame| holds(&output, frame)), [true, false, true, false, true]);
    assert_eq!(piped("--json", &output).column("time_relative"), json!([0.000002, 0.000004]));
}

#[test]
fn findings_become_comments_including_those_across_messages() {
    let output = extract("--flagged samples/faulty-sender.pcap", &[]);
    assert_eq!(piped("summary --json", &output).column("frames"), Value::from([6]));
    for comment in [
        "error[padding-missing] at octet 35: ",
        "warning[ack-missing]: ",
        "This was frame 49 of faulty-sender.pcap",
    ] {
        assert!(holds(&output, comment.as_bytes()), "{comment}");
    }
}

#[test]
fn it_refuses_to_redact() {
    run("extract --redact samples/mbms.pcap -o -").said(2, "copies frames unchanged");
}

#[cfg(target_os = "linux")]
#[test]
fn a_redirection_that_appends_keeps_what_was_there() {
    for redirection in ["/dev/stdout >>", "- >>", "/dev/fd/3 3>>"] {
        let log = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&log, "earlier\n").unwrap();
        let script = format!("\"$0\" extract samples/mbms.pcap -o {redirection} \"$1\"");
        let mut shell = std::process::Command::new("sh");
        shell.args(["-c", &script, env!("CARGO_BIN_EXE_mcptt-dissect")]).arg(log.path());
        assert!(shell.output().unwrap().status.success());
        let expected = [b"earlier\n".into(), extract("samples/mbms.pcap", &[])].concat();
        assert!(std::fs::read(&log).unwrap() == expected, "{redirection}");
    }
}

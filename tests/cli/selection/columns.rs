//! `-T fields` and `--csv`.

use super::filters::five_messages;
use crate::run::*;

fn columns(args: &str) -> String {
    piped(args, &five_messages()).said(0, "").out.clone()
}

#[test]
fn our_names_print_as_in_json_and_tsharks_as_in_tshark() {
    assert_eq!(
        columns("-T fields -e time_relative -e ssrc -e ack_required -e src -e duration -c 2"),
        "0.0\t7\tfalse\t192.0.2.10:41002\t\n1.0\t7\ttrue\t192.0.2.1:6002\t30\n"
    );
    assert_eq!(
        columns("-Tfields -e frame.time_relative -e rtcp.ssrc.identifier -e ip.addr --frames 2"),
        "1.000000000\t0x00000007\t192.0.2.1,192.0.2.10\n"
    );
    assert_eq!(
        columns(
            "-T fields -e reject_cause -e reject_cause.name -e rtcp.mcptt.rej_phrase --frames 4"
        ),
        "2\tInternal floor control server error\t=say \"no\"\\tnow\n"
    );
}

#[test]
fn options_of_fields() {
    let with = |options: &str| {
        columns(&format!("-T fields -e frame -e duration -e granted_users --frames 3 {options}"))
    };
    assert_eq!(
        with("-E header=y -E separator=; -E quote=s -E aggregator=/s -E bom=y"),
        "\u{feff}frame;duration;granted_users\n'3';;'sip:a@example.org sip:B@example.org'\n"
    );
    assert_eq!(with("-E occurrence=f"), "3\t\tsip:a@example.org\n");
    assert_eq!(with("-E occurrence=l"), "3\t\tsip:B@example.org\n");
}

#[test]
fn csv_keeps_text_as_text_and_numbers_as_numbers() {
    assert_eq!(
        columns("--csv -e frame,location.latitude -e reject_cause.phrase --frames 1,4"),
        "frame,location.latitude,reject_cause.phrase\r\n1,-22.951899,\r\n\
         4,,\"'=say \"\"no\"\"\\x09now\"\r\n"
    );
}

#[test]
fn csv_of_several_files_has_one_header_and_names_the_file() {
    let out = run("--csv samples/mbms.pcap samples/mcvideo.pcap").out;
    let lines: Vec<_> = out.lines().collect();
    assert_eq!(lines.len(), 1 + 7 + 10);
    assert!(lines[0].starts_with("file,frame,time,") && lines[8].starts_with("samples/mcvideo"));
}

#[test]
fn columns_are_redacted() {
    let out = columns("--redact --csv -e granted_users,reject_cause.phrase,location.latitude,src");
    assert!(out.contains("user-1,user-2") && out.contains("[redacted]"), "{out}");
    assert!(!["example", "say", "22.9", "192.0.2"].iter().any(|text| out.contains(text)), "{out}");
}

#[test]
fn wrong_usage_is_refused() {
    for (options, words) in [
        ("-T fields", "needs an -e"),
        ("-e frame", "go with -T fields or --csv"),
        ("--csv -e durration", "did you mean duration"),
        ("--csv -E separator=;", "CSV has its own"),
        ("-T fields -e frame -E header=maybe", "y or n"),
        ("--csv --json", "cannot be used with"),
    ] {
        assert_eq!(run(&format!("{options} samples/mbms.pcap")).said(2, words).out, "");
    }
}

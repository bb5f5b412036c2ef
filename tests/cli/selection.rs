//! The options that select messages.

mod columns;
mod filters;
mod habits;
mod table;

use serde_json::json;

use crate::run::*;

#[test]
fn repeating_an_option_means_any_and_different_options_must_all_hold() {
    let cases = [
        ("--message floor-deny", json!([19])),
        ("--message FloorDeny --message revoke", json!([19, 44])),
        ("--frames 5-7,44 --frames 115-", json!([5, 6, 7, 44, 115, 116])),
        ("--host 192.0.2.11 --message request", json!([18, 48])),
        ("--port 41002 --frames 1-20", json!([5, 6])),
        ("--host 192.0.2.8/30 --message request", json!([5, 18, 48])),
        ("--host 192.0.2.10/32,2001:db8::/32 --message request", json!([5])),
        ("--port 41003-41004 --message request", json!([18, 48])),
        ("-Y frame==5 -Y frame>115 --port 41002-", json!([5, 116])),
        ("--ssrc 0x22220002", json!([18, 48, 49, 50, 114])),
        ("--ssrc 572653570 --message release", json!([114])),
        ("--user MEDIC", json!([18, 50])),
        ("--flagged", json!([7, 18, 114])),
        ("--flagged --allow padding-missing", json!([7, 114])),
    ];
    for (options, frames) in cases {
        assert_eq!(
            run(&format!("--json {options} samples/faulty-sender.pcap")).column("frame"),
            frames,
            "{options}"
        );
    }
}

#[test]
fn protocols() {
    let count = |name| {
        let files = "samples/mbms.pcap samples/mcvideo.pcap samples/encrypted-call.pcap";
        run(&format!("--json --protocol {name} {files}")).records().len()
    };
    assert_eq!(["mcmc", "MCNC,mcpt", "mcvideo", "mcv2", "srtcp"].map(count), [4, 3, 10, 3, 5]);
}

#[test]
fn a_wrong_value_is_refused_with_the_right_ones() {
    for (options, words) in [
        ("--message grant", "Floor Granted, Floor Deny"),
        ("--protocol rtp", "MCPT, MCPC"),
        ("--frames 9-3", "rising range"),
        ("--port 70000", "65535"),
        ("--host 192.0.2.0/33", "a network"),
        ("--ssrc xyz", "decimal"),
        ("--host 192.0.2.1:6002", "--port"),
    ] {
        run(&format!("{options} samples/mbms.pcap")).said(2, words);
    }
    run("--port 1 samples/mbms.pcap").said(0, "the selection matches none of its 7 messages");
}

#[test]
fn the_analysis_takes_a_users_whole_leg_even_on_a_pipe_and_redacted() {
    let capture = include_bytes!("../../samples/faulty-sender.pcap");
    assert_eq!(
        piped("check --json --flagged --user medic-2", capture).column("frame"),
        json!([7, 18, 49, 114])
    );
    assert_eq!(
        piped("calls --json --redact --user engine-7 --message request", capture)
            .column("client/port"),
        json!([41002])
    );
    assert_eq!(
        piped("--json check --flagged --host 192.0.2.10", capture).column("frame"),
        json!([6, 44])
    );
    let ladder = piped("flow --flagged", capture).out;
    assert_eq!(ladder.matches("├─").count() + ladder.matches("─┤").count(), 6);
}

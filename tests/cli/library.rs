//! The library does what the command does.

use std::io::Cursor;
use std::time::Duration;

use mcptt_dissect::{Capture, Check, Diagnosis, Keys, Role, Severity};
use serde_json::{Value, json};

use crate::run::{run, server};
use crate::scene;

fn check(script: &str) -> Check {
    Check::new(Capture::from_reader(Cursor::new(scene::capture(script).pcap())))
}

#[test]
fn it_finds_what_check_finds() {
    let capture = Capture::open("samples/faulty-sender.pcap").unwrap();
    let own: Value = Check::new(capture).map(|it| json!(it.unwrap().frames())).collect();
    assert_eq!(own, run("check --json samples/faulty-sender.pcap").column("frames"));
}

#[test]
fn mcdata_always_comes_and_sip_only_on_request() {
    let open = || Capture::open("samples/faulty-recipient.pcap").unwrap();
    let first_three = |capture: Capture| -> Vec<_> {
        capture.take(3).map(|record| record.unwrap().message().protocol()).collect()
    };
    assert_eq!(first_three(open()), ["MCData"; 3]);
    let with_sip = open().with_sip().with_keys(Keys::default());
    assert_eq!(first_three(with_sip), ["SIP", "MCData", "MCData"]);
}

#[test]
fn a_finding_names_the_party_at_fault_and_its_doubt() {
    let script = "0 a request, 0.2 a granted, 1 b request, 9";
    let found: Vec<Diagnosis> =
        check(script).with_max_access(Duration::from_millis(100)).map(Result::unwrap).collect();
    let [slow, unanswered] = &found[..] else { panic!("{found:?}") };
    assert_eq!((slow.frame(), slow.finding().code()), (2, "slow-access"));
    assert_eq!((slow.at_fault(), slow.role_at_fault()), (Some(server()), Some(Role::Server)));
    assert_eq!(unanswered.time().duration_since(slow.time()).unwrap(), Duration::from_millis(800));
    assert_eq!(unanswered.finding().severity(), Severity::Note);
    assert!(unanswered.finding().doubt().unwrap().contains("no message from the server"));
}

#[test]
fn the_remarks_come_at_the_end_and_an_error_after_the_findings() {
    let mut file = scene::capture("0 a request, 0.01 a request, 0.5 a granted, 9").pcap();
    file.pop();
    let mut check = Check::new(Capture::from_reader(Cursor::new(file)));
    assert_eq!(check.next().unwrap().unwrap().finding().code(), "slow-access");
    assert!(check.next().unwrap().unwrap_err().is_cut_off());
    assert!(check.next().is_none());
    assert!(check.remarks().iter().any(|remark| remark.contains("captured twice")));
}

#[test]
fn keys_open_a_capture_and_a_payload() {
    let keys = || Keys::read(std::fs::File::open("samples/encrypted-call.keys").unwrap()).unwrap();
    let open = || Capture::open("samples/encrypted-call.pcap").unwrap();
    let first = |capture: Capture| capture.map(Result::unwrap).next().unwrap().message().clone();
    assert_eq!(first(open()).protocol(), "SRTCP");
    assert_eq!(first(open().with_keys(keys())).name(), Some("Floor Request"));
    assert!(
        Check::new(open().with_keys(keys())).all(|it| it.unwrap().finding().code() != "encrypted")
    );

    // Clones share the I_MESSAGEs that a capture has shown them.
    let shared = keys();
    assert!(open().with_keys(shared.clone()).count() > 0);
    let opened = mcptt_dissect::decode_with_keys(first(open()).octets(), &shared);
    assert_eq!(opened[0].name(), Some("Floor Request"));
}

#[test]
fn a_capture_and_its_check_can_move_to_another_thread() {
    fn is_send<T: Send>() {}
    is_send::<(Capture, Check, Diagnosis, Keys, mcptt_dissect::Record, mcptt_dissect::Error)>();
}

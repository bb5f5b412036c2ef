//! `kpi`

use serde_json::{Value, json};

use crate::run::*;
use crate::scene;
use crate::stories::ims;
use crate::wire::{Capture, address};

/// The KPI, the scope, the count and the maximum of each record that has a sample.
fn maxima(script: &str) -> Value {
    let records = piped("kpi --json", &scene::capture(script).pcap()).records();
    let sampled = records.iter().filter(|it| it["count"] != 0);
    sampled.map(|it| json!([it["kpi"], it["scope"], it["count"], it["max_ms"]])).collect()
}

#[test]
fn the_sample_has_all_four_and_a_limit_can_be_changed() {
    let ran = run("kpi --json samples/faulty-speech.pcap");
    assert_eq!(ran.column("max_ms"), json!([85.0, 420.0, 6.0, 476.0]));
    assert_eq!(ran.column("count"), json!([1, 1, 3, 1]));
    assert_eq!(ran.column("missed"), json!([false, false, false, true]));
    let changed =
        run("kpi --json --max-access 80 --kpi-limit 2=400,4=500 samples/faulty-speech.pcap");
    assert_eq!(changed.column("missed"), json!([true, true, false, false]));
    run("kpi --kpi-limit 5=1 samples/faulty-speech.pcap").said(2, "from 1 to 4");
    let csv = run("kpi --csv samples/faulty-speech.pcap").out;
    assert!(csv.contains("faulty-speech.pcap,1,all,1,85,85,85,85,300,0,"), "{csv}");
}

#[test]
fn one_slow_grant_in_twenty_is_within_the_share_and_two_are_not() {
    let figures = |slow: u32| {
        let request = |count: u32| {
            let (at, wait) = (count * 2, if count < slow { ".5" } else { ".1" });
            format!("{at} a request, {at}{wait} a granted, {at}.8 a release, {at}.9 a idle")
        };
        let script = (0..20).map(request).collect::<Vec<_>>().join(", ");
        let record = piped("kpi --json", &scene::capture(&script).pcap()).records().remove(0);
        json!(
            ["median_ms", "p95_ms", "p99_ms", "over_limit", "worst_frame", "missed"]
                .map(|key| &record[key])
        )
    };
    assert_eq!(figures(1), json!([100.0, 100.0, 500.0, 1, 2, false]));
    assert_eq!(figures(2), json!([100.0, 500.0, 500.0, 2, 2, true]));
}

#[test]
fn a_queued_request_is_left_out_and_an_emergency_is_also_counted_apart() {
    let script = "0 a request, 0.1 a queued, 2 a granted, 3 a release, 3.1 a idle, \
                  4 a request, 4.2 a granted, 5 a release, 5.1 a idle, \
                  6 a request bits=1000, 6.05 a granted bits=1000";
    assert_eq!(maxima(script), json!([[1, "all", 2, 200.0], [1, "emergency", 1, 50.0]]));
}

#[test]
fn only_a_join_during_speech_is_a_late_entry() {
    let late_entry = |joins: &str| {
        let all = maxima(&format!(
            "0 a join group=g, {joins} b join group=g, 1 a request, 1.1 a granted, 1.5 a talk for=1, \
             2.5 b taken by=a, 2.52 a talk for=1 to=b, 4 a release"
        ));
        all.as_array().unwrap().iter().find(|it| it[0] == 4).map(|it| it[3].clone())
    };
    assert_eq!(late_entry("2.2"), Some(json!(325.0)));
    assert_eq!(late_entry("1.2"), None);
    assert_eq!(late_entry("0.5"), None);
}

#[test]
fn nothing_is_said_to_be_met() {
    for command in ["kpi", "calls"] {
        let out = run(&format!("{command} samples/faulty-speech.pcap")).out;
        assert!(
            out.contains("not shown to be missed") && !out.split([' ', '.']).any(|it| it == "met")
        );
    }
}

#[test]
fn the_wait_for_a_callee_to_pick_up_is_no_access_time() {
    for (session_type, progress, count) in
        [("private", "180 Ringing", 0), ("private", "100 Trying", 1), ("chat", "180 Ringing", 1)]
    {
        let (identity, call_id) = ("sip:a@example.org", "1".into());
        let invite = ims::Request { method: "INVITE", identity, call_id, sequence: 1 };
        let offer = [ims::sdp(client(), "mc_implicit_request"), ims::info(Some(session_type), &[])];
        let answer = [ims::sdp(server(), "mc_implicit_request")];
        let [own, theirs] = ["192.0.2.10:5060", "192.0.2.1:5060"].map(address);
        let mut capture = Capture::default();
        capture.udp(0.0, own, theirs, &invite.send("", &offer));
        capture.udp(0.1, theirs, own, &invite.answer(progress, "", &[]));
        capture.udp(3.0, theirs, own, &invite.answer("200 OK", "", &answer));
        capture.udp(3.1, server(), client(), &mcpt(1, &[]));
        assert_eq!(piped("kpi --json", &capture.pcap()).records()[1]["count"], count);
    }
}

//! Each rule across messages fires when it should, and not when it must not.

use serde_json::{Value, json};

use crate::script::{expect, play};

/// Ties `a` and `b` into one call, in frames 1 to 4.
const TIED: &str = "0 a taken, 0.001 b taken, 1 a idle, 1 b idle";

#[test]
fn ack_missing() {
    expect("0 a request, 0.1 a granted+, 9", &["ack-missing@2"]);
    expect("0 a request, 0.1 a granted+, 0.2 a ack of=5, 9", &["ack-missing@2"]);
    expect("0 a release, 1 a connect+, 3 a connect+, 5 a connect+, 20", &["ack-missing@2"]);
    expect(
        "0 a request, 0.1 a granted+, 1 a release, 1.1 a idle, 2 a request, 2.1 a granted+, 2.2 a ack, 20",
        &["ack-missing@2"],
    );
    for acknowledged in [
        "0.2 a ack of=17",
        "0.2 a ack of=1",
        "1 a granted+, 1.1 a ack",
        "1 a request, 1.1 a granted+, 1.2 a ack",
    ] {
        expect(&format!("0 a request, 0.1 a granted+, {acknowledged}, 20"), &[]);
    }
    expect("0 a connect+, 4 a connect+, 8 a connect+, 8.1 a accepted, 20", &[]);
    expect("0 a release, 1 a idle+, 2 a idle+, 2.1 a ack of=5, 20", &[]);
    // The capture ends too soon, or holds one direction.
    expect("0 a request, 0.1 a granted+, 6", &[]);
    expect("0 a granted+, 20", &[]);
}

#[test]
fn request_unanswered() {
    expect("0 a idle, 1 a request, 2 a request, 3 a request, 20", &["request-unanswered@2"]);
    expect("0 a request, 10 a request, 10.1 a granted", &["request-unanswered@1"]);
    expect("0 a idle, 1 a request, 7.5 a granted", &["request-unanswered@2"]);
    for answer in ["deny", "taken", "queued", "release", "encrypted"] {
        expect(&format!("0 a idle, 1 a request, 2 a {answer}, 20"), &[]);
    }
    expect("0 a idle, 1 a request, 6.9", &[]);
    expect("0 a request, 20", &[]);
}

#[test]
fn slow_access() {
    expect("0 a request, 0.301 a granted", &["slow-access@2"]);
    expect("0 a request, 1 a request, 1.01 a granted", &["slow-access@3"]);
    expect("0 a request, 0.1 a taken, 0.5 a granted", &["slow-access@3"]);
    expect("0 a request, 0.3 a granted", &[]);
    expect("0 a request, 0.1 a queued, 9 a granted", &[]);
    expect("0 a request, 0.1 a taken, 2 a idle, 3 a request, 3.1 a granted", &[]);
    assert_eq!(
        play("check --json --max-access 50", "0 a request, 0.1 a granted").column("frames"),
        json!([[1, 2]])
    );
}

#[test]
fn early_revoke() {
    expect("0 a granted for=8, 0.9 a revoke, 1.9 a revoke", &["early-revoke@2"]);
    for revoke in [
        "0 a granted for=8, 7.1 a revoke",
        "0 a granted for=8, 1 a revoke cause=4",
        "0 a granted for=0, 1 a revoke",
        "0 a granted for=8, 2 a granted for=8, 8 a revoke",
        "1 a revoke",
    ] {
        expect(revoke, &[]);
    }
}

#[test]
fn burst_overrun() {
    let talk =
        |rest: &str| format!("0 a invite, 1 a request, 1.1 a granted for=2, 3 a rtp, {rest}");
    expect(&talk("8.1 a rtp, 9 a release"), &["burst-overrun@3"]);
    expect(&talk("8.1 a rtp"), &["burst-overrun@3"]);
    // The time counts from the first packet.
    expect(&talk("7.9 a rtp, 9 a release"), &[]);
    expect(&talk("8.1 a rtp, 8.2 a revoke"), &[]);
    expect(&talk("60 a rtp").replace("for=2", "for=0"), &[]);
}

#[test]
fn media_without_floor() {
    let denied = |rest: &str| format!("0 a invite, 1 a request, 1.1 a deny, {rest}");
    expect(&denied("4 a rtp, 4.2 a rtp, 5 a rtp, 9 a rtp"), &["media-without-floor@5"]);
    expect("0 a invite, 1 a granted, 2 a revoke cause=4, 5.1 a rtp", &["media-without-floor@4"]);
    for innocent in [
        "4 a rtp",
        "9 a rtp size=0",
        "9 b rtp",
        "5 a granted, 9 a rtp",
        "5 a request, 6 a rtp",
        "2 a encrypted, 9 a rtp",
        "2 a bye, 9 a rtp",
    ] {
        expect(&denied(innocent), &[]);
    }
    expect("0 a invite, 1 a idle, 9 a rtp", &[]);
    expect("0 a invite, 1 a release, 9 a rtp", &[]);
    expect("0 a invite, 1 a granted, 2 a taken bits=0080, 9 a rtp", &[]);
    expect("0 a invite, 1 a granted, 1.01 a taken by=a, 9 a rtp", &[]);
}

#[test]
fn floor_conflict() {
    expect(&format!("{TIED}, 2 a granted, 3 b granted, 9 a release"), &["floor-conflict@6"]);
    expect("0 a connect, 1 b connect, 2 a granted, 3 b granted, 9", &["floor-conflict@4"]);
    for innocent in [
        "2 a granted, 3 b granted, 5.9 a release",
        "2 a granted bits=0200, 3 b granted",
        "2 a granted, 3 b granted bits=0080",
        "2 a granted, 99 b granted, 110",
    ] {
        expect(&format!("{TIED}, {innocent}, 20"), &[]);
    }
    // Timing alone ties nothing, and a leg that has moved on to another call has left the first.
    expect("0 a idle, 0 b idle, 2 a granted, 3 b granted, 20", &[]);
    expect("0 a connect, 0.1 b connect, 1 b connect session=t, 2 a granted, 3 b granted, 20", &[]);
    // One grant, seen on two hops.
    expect(
        "0 a taken, 0 b taken peer=192.0.2.10:7000, 2 a granted, 2.001 b granted peer=192.0.2.10:7000, 20",
        &[],
    );
}

#[test]
fn wrong_direction() {
    let burst = "1 a request, 1.1 a granted, 2 a release, 2.1 a idle";
    expect(&format!("{burst}, 3 a !granted, 20"), &["wrong-direction@5"]);
    expect(&format!("{burst}, 3 a !request, 20"), &["wrong-direction@5"]);
    expect(&format!("0 a !idle, {burst}"), &["wrong-direction@1"]);
    expect("0 a request, 0.1 a granted, 1 a !granted, 20", &[]);
    // An off-network private call, where the parties take turns to arbitrate.
    expect(
        "0 a request id=a, 0.1 a granted id=a, 1 a release id=a, 2 a !request id=b, 2.1 a !granted id=b, 20",
        &[],
    );
}

#[test]
fn repeats_are_notes_and_packets_seen_twice_are_nothing() {
    let repeats = |script| play("check --json --allow slow-access", script).column("frames");
    assert_eq!(
        repeats("0 a request, 1 a request, 1.1 a granted, 2 a granted, 3 a idle, 4 a idle"),
        json!([[1, 2], [3, 4], [5, 6]])
    );
    assert_eq!(
        repeats("0 a request, 0.0005 a request, 0.1 a deny, 1 a request, 1.1 a deny"),
        json!([])
    );
}

#[test]
fn no_rule_applies_off_network_or_to_mcvideo() {
    for group in ["233.252.0.1:9000", "255.255.255.255:9000", "192.0.2.255:9000"] {
        let script =
            "0 a request, 1 a request, 2 a !taken, 3 a !granted+, 4 b !granted, 20 b request"
                .replace(',', &format!(" peer={group},"))
                + " peer="
                + group;
        expect(&script, &[]);
        let ran = play("calls --json", &script);
        assert_eq!(
            json!(["client/ip", "server", "requests", "bursts", "call"].map(|key| ran.column(key))),
            json!([["192.0.2.10", "192.0.2.11"], [null, null], [[], []], [[], []], [1, 1]])
        );
    }
    expect("0 a idle, 1 a video+, 2 a !video, 20", &[]);
}

#[test]
fn findings_come_in_frame_order_and_selection_hides_nothing_from_the_analysis() {
    let script = "0 a idle, 1 a request, 2 b request, 2.5 b granted, 3 b revoke, 20";
    expect(script, &["request-unanswered@2", "slow-access@4", "early-revoke@5"]);
    assert_eq!(play("check --json --frames 4", script).column("code"), json!(["slow-access"]));
    assert_eq!(play("check --json --call 1", script).column("code"), json!(["request-unanswered"]));
    play("check --call 3", script).said(2, "there is no call 3");
}

fn of_first_leg(script: &str, list: &str, keys: &[&str]) -> Value {
    let leg = play("calls --json", script).records().remove(0);
    leg[list]
        .as_array()
        .unwrap()
        .iter()
        .map(|entry| keys.iter().map(|key| entry[key].clone()).collect::<Value>())
        .collect()
}

#[test]
fn requests_and_their_outcomes() {
    let script = "0 a request, 1 a request, 1.132 a granted, 2 a release, 3 a request, 3.1 a deny, 4 a request, 4.1 a queued, 14 a granted, \
        15 a release, 16 a request, 17 a release, 18 a request, 18.1 a taken, 30 a request, 40 a request";
    let expected = json!([
        [1, "granted", 1, false, 1132.0],
        [5, "denied", 0, false, null],
        [7, "granted", 0, true, 10000.0],
        [11, "cancelled", 0, false, null],
        [13, "denied", 0, false, null],
        [15, "unanswered", 0, false, null],
        [16, "pending", 0, false, null]
    ]);
    assert_eq!(
        of_first_leg(script, "requests", &["frame", "outcome", "repeats", "queued", "access_ms"]),
        expected
    );
}

#[test]
fn bursts_and_how_they_end() {
    let script = "0 a granted, 1 a granted, 2 a release, 3 a granted, 4 a revoke cause=4, 5 a granted, 5.5 a idle bits=0200, 6 a idle, \
        7 a granted, 8 a taken, 9 a granted, 10 a disconnect, 11 a granted";
    let expected = json!([
        [1, "released", 2.0, null],
        [4, "revoked", 1.0, null],
        [6, "idle", 1.0, null],
        [9, "taken", 1.0, null],
        [11, "disconnected", 1.0, null],
        [13, "ongoing", null, null]
    ]);
    assert_eq!(
        of_first_leg(script, "bursts", &["grant_frame", "ended", "duration_s", "rtp_packets"]),
        expected
    );
}

#[test]
fn sessions_from_connect_to_disconnect() {
    let script = "0 a connect+, 2 a connect+, 2.1 a accepted, 9 a disconnect+, 9.1 a accepted, 12 a connect session=t";
    let expected = json!([[1, "sip:s@example.org", {"value": 0, "name": "Accepted"}, 4], [6, "sip:t@example.org", null, null]]);
    assert_eq!(
        of_first_leg(
            script,
            "sessions",
            &["connect_frame", "session_identity", "answer", "disconnect_frame"]
        ),
        expected
    );
}

#[test]
fn only_evidence_ties_legs_into_a_call() {
    let calls = |script| play("calls --json", script).column("call");
    assert_eq!(
        calls("0 a taken, 0.049 b taken, 0.049 c taken by=y, 0.2 d taken"),
        json!([1, 1, 2, 3])
    );
    assert_eq!(
        calls("0 a request id=a, 0.1 a granted, 0.1 b taken by=a, 0.1 c taken by=y"),
        json!([1, 1, 2])
    );
    assert_eq!(calls("0 a taken ssrc=5 by=x, 0 b taken ssrc=5 by=y"), json!([1, 2]));
    assert_eq!(calls("0 a connect, 5 b connect session=t, 9 c connect"), json!([1, 2, 1]));
    let by_ssrc = play("calls --json", "0 b taken ssrc=5 by=a, 0.01 a granted ssrc=5");
    assert_eq!(
        json!([by_ssrc.column("call"), by_ssrc.column("user")]),
        json!([[1, 1], [null, "sip:a@example.org"]])
    );
}

#[test]
fn access_times_are_summed_up_with_queued_requests_apart() {
    let bursts = (1..=20)
        .map(|n| format!("{n} a request, {} a granted, {n}.9 a release", f64::from(n) * 1.02));
    let script =
        bursts.collect::<Vec<_>>().join(", ") + ", 30 a request, 30.1 a queued, 35 a granted";
    let words = play("calls", &script).out.split_whitespace().collect::<Vec<_>>().join(" ");
    assert!(
        words.contains(
            "not queued 20 210.0 ms 380.0 ms 400.0 ms 5 over 300 ms queued 1 5.00 s 5.00 s 5.00 s"
        ),
        "{words}"
    );
    assert!(words.contains("lower bound"));
}

#[test]
fn any_order_of_messages_can_be_followed_and_drawn() {
    let steps = "request granted granted+ taken deny release idle+ revoke queued ack connect+ disconnect accepted encrypted invite ok bye rtp rtp !granted !request".split(' ').collect::<Vec<_>>();
    let (mut seed, mut time) = (24_380_u32, 0.0);
    let mut random = |limit: usize| {
        seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        (seed >> 16) as usize % limit
    };
    let script = (0..1500).map(|_| {
        time += [0.0, 0.01, 0.5, 4.0][random(4)];
        format!(
            "{time} {} {} fmtp=mc_granted;mc_implicit_request",
            ["a", "b", "c"][random(3)],
            steps[random(steps.len())]
        )
    });
    let script = script.collect::<Vec<_>>().join(",");
    let frames: Vec<_> = play("check --json", &script)
        .said(1, "")
        .records()
        .iter()
        .map(|record| record["frame"].as_u64().unwrap())
        .collect();
    assert!(frames.len() > 50 && frames.is_sorted());
    for view in ["calls", "calls --json", "flow", "flow --mermaid"] {
        assert!(play(view, &script).said(0, "").out.contains("192.0.2.12"));
    }
}

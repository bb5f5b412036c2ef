//! Legs, calls, requests and bursts, also in captures that are less than perfect. Each rule has its
//! own tests beside it.

use serde_json::{Value, json};

use crate::run::{Ran, piped};
use crate::script::{capture, expect, play};
use crate::wire::{Capture, address, message, pcap_header, pcap_record};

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
    let script = "0 a request, 1 a request, 1.132 a granted, 2 a release, 3 a request, 3.1 a \
        deny, 4 a request, 4.1 a queued, 14 a granted, 15 a release, 16 a request, 17 \
        a release, 18 a request, 18.1 a taken, 30 a request, 40 a request";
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
    let script = "0 a granted, 1 a granted, 2 a release, 3 a granted, 4 a revoke cause=4, 5 a \
        granted, 5.5 a idle bits=0200, 6 a idle, 7 a granted, 8 a taken, 9 a granted, \
        10 a disconnect, 11 a granted";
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
    let script = "0 a connect+, 2 a connect+, 2.1 a accepted, 9 a disconnect+, 9.1 a accepted, \
        12 a connect session=t";
    let expected = json!([
        [1, "sip:s@example.org", {"value": 0, "name": "Accepted"}, 4],
        [6, "sip:t@example.org", null, null]
    ]);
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
fn access_times_are_summed_up_without_queued_requests() {
    let bursts = (1..=20)
        .map(|n| format!("{n} a request, {} a granted, {n}.9 a release", f64::from(n) * 1.02));
    let script =
        bursts.collect::<Vec<_>>().join(", ") + ", 30 a request, 30.1 a queued, 35 a granted";
    let words = play("calls", &script).out.split_whitespace().collect::<Vec<_>>().join(" ");
    assert!(
        words.contains("1 access 20 210.0 ms 380.0 ms 400.0 ms 400.0 ms 300 ms missed: 5 over"),
        "{words}"
    );
    assert!(words.contains("lower bound"));
}

#[test]
fn any_order_of_messages_can_be_followed_and_drawn() {
    let steps = "request granted granted+ taken deny release idle+ revoke queued ack connect+ \
        disconnect accepted encrypted invite ok bye rtp rtp !granted !request"
        .split(' ')
        .collect::<Vec<_>>();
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

const BURST: &str = "0 a join group=g, 0 b join group=g, 1 a request, 1.04 a granted ssrc=97, \
    1.04 b taken by=a ssrc=97, 1.1 a talk for=2 to=b, 3.2 a release, 3.21 a idle, 3.21 b idle";

fn sorted(script: &str) -> Vec<(u64, Vec<u8>)> {
    let mut frames = capture(script).0;
    frames.sort_by_key(|&(time, _)| time);
    frames
}

/// With the frames stored as they are given, whatever their times.
fn stored(args: &str, frames: &[(u64, Vec<u8>)]) -> Ran {
    let records = frames.iter().flat_map(|(time, frame)| pcap_record(*time, frame));
    piped(args, &pcap_header(1).into_iter().chain(records).collect::<Vec<_>>())
}

#[test]
fn a_burst_has_its_loss_its_delay_and_its_listeners() {
    let keys = ["rtp_packets", "rtp_lost", "first_rtp_ms", "listeners"];
    let listener = json!({
        "client": {"ip": "192.0.2.11", "port": 41002},
        "user": "sip:b@example.org",
        "rtp_packets": 97, "unreachable_packets": 0,
        "transit_ms": 5.0
    });
    let lossy = BURST.replace("to=b", "to=b lose=25");
    assert_eq!(of_first_leg(&lossy, "bursts", &keys), json!([[97, 4, 60.0, [listener]]]));
    let without_sip = lossy.split_once("1 a request").map(|(_, rest)| format!("1 a request{rest}"));
    assert_eq!(of_first_leg(&without_sip.unwrap(), "bursts", &keys[..2]), json!([[97, 4]]));
}

#[test]
fn both_sides_of_a_nat_are_one_leg() {
    let mut frames = sorted(BURST);
    for (id, (_, frame)) in (2_u16..).zip(&mut frames) {
        frame[18..20].copy_from_slice(&id.to_be_bytes());
    }
    let translated = frames.iter().map(|(time, frame)| {
        let mut copy = frame.clone();
        let server = if copy[26..30] == [192, 0, 2, 1] { 26..30 } else { 30..34 };
        copy[server].copy_from_slice(&[172, 17, 0, 2]);
        (time + 100, copy)
    });
    let both = Capture(translated.chain(frames.clone()).collect()).pcap();
    let ran = piped("calls --json", &both);
    let keys = ["messages", "bursts/0/rtp_packets", "bursts/0/listeners/0/rtp_packets"];
    assert_eq!(json!(keys.map(|key| ran.column(key))), json!([[4, 2], [101, null], [101, null]]));
}

/// Captures the frames that `pick` takes once more, as they come from a NAT.
fn add_public_side(frames: &mut Capture, pick: impl Fn(&[u8]) -> bool) {
    let translated = |(time, frame): &(u64, Vec<u8>)| {
        let mut copy = frame.clone();
        copy[26..30].copy_from_slice(&[203, 0, 113, 7]);
        // A scene sends SIP from the control port, and the NAT gives it another.
        copy[34] ^= u8::from(frame[42].is_ascii());
        (time + 200, copy)
    };
    let copies: Vec<_> = frames.0.iter().filter(|(_, frame)| pick(frame)).map(translated).collect();
    frames.0.extend(copies);
}

#[test]
fn speech_follows_a_dialog_to_the_leg_that_takes_it_over() {
    let outside = "from=203.0.113.7:41002";
    let mut frames = capture(&format!(
        "0 a join group=g, 0 b join group=g, 1 a granted ssrc=97, 1 b taken by=a ssrc=97 {outside}, \
         1.1 a talk for=6 to=b, 5 b request, 5.1 b deny, 7.2 a release, 7.3 b idle, 20"
    ));
    add_public_side(&mut frames, |frame| frame[26..30] == [192, 0, 2, 11]);
    let ran = piped("calls --json", &frames.pcap());
    assert_eq!(ran.column("user"), json!(["sip:a@example.org", "sip:b@example.org"]));
    assert!(!piped("check", &frames.pcap()).out.contains("media-not-forwarded"));
}

#[test]
fn a_copy_of_a_talkers_speech_does_not_make_another_leg_its_source() {
    let mut frames = capture(
        "0 a granted ssrc=97 from=203.0.113.7:41002, 1 a granted ssrc=97, 1 b taken by=a ssrc=97, \
         1.1 a talk for=2 to=b, 3.2 a release, 3.3 b idle",
    );
    add_public_side(&mut frames, |frame| {
        frame[26..30] == [192, 0, 2, 10] && frame[42] == 0x80 && frame[43] != 204
    });
    let ran = piped("calls --json", &frames.pcap());
    assert_eq!(ran.column("bursts/0/listeners/0/rtp_packets"), json!([null, 101, null]));
}

#[test]
fn a_copy_is_known_although_its_route_has_got_another_name_since() {
    let (inside, outside, moved) = ("10.0.0.1:4000", "203.0.113.7:2000", "10.0.0.1:5000");
    let mut frames = Capture::default();
    for (time, from, id, subtype) in [
        (0.0, inside, 5_u16, 0),
        (0.001, outside, 5, 0),
        (0.5, moved, 6, 4),
        (0.501, outside, 6, 4),
        (0.701, outside, 5, 0),
    ] {
        frames.udp(
            time,
            address(from),
            address("192.0.2.1:6002"),
            &message("MCPT", subtype, 1, &[]),
        );
        frames.0.last_mut().unwrap().1[18..20].copy_from_slice(&id.to_be_bytes());
    }
    assert_eq!(piped("calls --json", &frames.pcap()).column("messages"), json!([2]));
}

#[test]
fn speech_that_goes_on_after_a_listeners_bye_is_counted_whole() {
    let script = "0 a join group=g, 0 b join group=g, 1 a granted, 1 b taken by=a, \
                  1.1 a talk for=4 to=b, 2 b bye";
    let packets = play("calls --json", script).column("bursts/0/listeners/0/rtp_packets");
    assert_eq!(packets, json!([201, null]));
}

#[test]
fn a_leg_keeps_its_burst_when_a_nat_changes_its_port() {
    let moved = "from=192.0.2.10:52002";
    let script = format!("0 a request, 0.1 a granted, 2 a release {moved}, 2.1 a idle {moved}");
    assert_eq!(of_first_leg(&script, "bursts", &["ended"]), json!([["released"]]));
    assert_eq!(play("calls --json", &script).column("messages"), json!([4]));
}

#[test]
fn a_leg_is_not_left_holding_the_floor_if_its_first_message_from_a_new_port_is_lost() {
    let moved = "from=192.0.2.10:52002";
    let script = format!(
        "0 a join group=g, 0.9 a request, 1 a granted, 2.1 a idle {moved}, 5 a request {moved}, \
         5.1 a granted {moved}, 9 a release {moved}, 9.1 a idle {moved}, 30"
    );
    let ran = play("calls --json", &script);
    assert_eq!(ran.column("bursts/0/ended"), json!(["unknown", "released"]));
    assert_eq!(ran.column("user"), json!(["sip:a@example.org", "sip:a@example.org"]));
    expect(&script, &[]);
}

#[test]
fn a_listener_is_not_missed_on_a_port_that_it_has_left() {
    let moved = "from=192.0.2.11:52002";
    let script = format!(
        "0 a join group=g, 0 b join group=g, 0 c join group=g, 0.2 a idle, 0.2 b idle+, 0.2 c idle, \
         0.3 b ack of=5, 3 b idle+ {moved}, 3.1 b ack of=5 {moved}, 4.9 a request, 5 a granted, \
         5 c taken by=a, 5 b taken by=a {moved}, 5.1 a talk for=2 to=bc, 8 a release, 8.1 a idle, \
         8.1 c idle, 8.1 b idle {moved}, 30"
    );
    assert!(!play("check", &script).said(0, "").out.contains("taken-missing"));
}

#[test]
fn a_second_port_of_a_server_that_answers_where_it_listens_is_a_second_call() {
    let two_ports = "1 a granted, 2 a release peer=192.0.2.1:6006";
    let legs = |script: &str| play("calls --json", script).column("messages");
    assert_eq!(legs(two_ports), json!([2]));
    assert_eq!(legs(&format!("0 b request, 0.1 b deny, {two_ports}")), json!([2, 1, 1]));
}

#[test]
fn a_release_from_a_new_port_is_not_that_of_a_client_with_nothing_to_release() {
    let legs = |first: &str| {
        let script = format!("0 a {first}, 2 a release from=192.0.2.10:52002");
        play("calls --json", &script).column("messages")
    };
    assert_eq!((legs("granted"), legs("taken")), (json!([2]), json!([1, 1])));
}

#[test]
fn behind_a_nat_a_leg_that_spoke_before_the_invite_is_not_that_users() {
    let users = |time: f64| {
        let script = format!("1 a join, {time} a request from=192.0.2.10:52002");
        play("calls --json", &script).column("user")
    };
    assert_eq!(users(1.5), json!(["sip:a@example.org"]));
    assert_eq!(users(0.5), json!([null]));
}

#[test]
fn a_floor_taken_after_the_release_does_not_name_the_last_talker() {
    let users = |script| play("calls --json", script).column("user");
    assert_eq!(users("0 a request, 1 a granted, 1.1 a release, 1.2 a taken by=y"), json!([null]));
}

#[test]
fn a_new_dialog_or_a_new_connect_is_a_new_call() {
    let again = "0 a join group=g, 1 a idle, 2 a bye, 3 a join group=g call=2, 4 a idle";
    assert_eq!(play("calls --json", again).column("call"), json!([1, 2]));
    let sessions = "0 a connect, 1 a granted, 2 a disconnect, 3 a connect session=t, 4 a granted";
    assert_eq!(of_first_leg(sessions, "bursts", &["call"]), json!([[1], [2]]));
    assert_eq!(
        play("extract --call 2 -o /dev/null", sessions).err.matches("wrote 2 frames").count(),
        1
    );
}

#[test]
fn a_name_alone_ties_ports_of_single_legs_and_not_those_of_calls() {
    let other = "peer=192.0.2.1:6006 as=8";
    let told = format!("0 a taken by=d, 0.001 c taken by=d {other}");
    assert_eq!(play("calls --json", &told).column("call"), json!([1, 1]));
    let shared = format!("0 b deny, 0 e deny {other}, {told}");
    assert_eq!(play("calls --json", &shared).column("call"), json!([1, 2, 3, 4]));
}

#[test]
fn a_dispatcher_who_talks_in_two_groups_does_not_tie_them() {
    let other = "peer=192.0.2.1:6006";
    let script = format!(
        "0 a taken by=d ssrc=5, 0 b taken by=d ssrc=5, 0 c taken by=d ssrc=6 {other}, \
         0 e taken by=d ssrc=6 {other}"
    );
    assert_eq!(play("calls --json", &script).column("call"), json!([1, 1, 2, 2]));
}

#[test]
fn what_the_capture_lacks_is_inferred_or_unknown() {
    let keys = ["outcome", "access_ms"];
    let unseen = BURST.replace("1.04 a granted ssrc=97, ", "");
    assert_eq!(of_first_leg(&unseen, "requests", &keys), json!([["granted", null]]));
    let upward = "0 a request, 2 a release, 3 a request, 20";
    assert_eq!(
        of_first_leg(upward, "requests", &keys),
        json!([["unknown", null], ["unknown", null]])
    );
}

#[test]
fn one_talker_may_have_paused_so_its_jump_is_no_step_and_no_fault() {
    let mut frames = sorted(&format!("{BURST}, 1.995 c request, 2.01 c granted"));
    for (time, _) in frames.iter_mut().filter(|(time, _)| *time > 2_000_000) {
        *time += 10_000_000;
    }
    let ran = stored("calls --json", &frames);
    assert_eq!(ran.column("bursts/0/duration_s")[0], json!(12.16));
    assert_eq!(ran.column("requests/0/access_ms")[2], json!(null));
    assert!(!stored("check", &frames).said(0, "").out.contains("the clock makes"));
}

#[test]
fn nothing_is_timed_across_a_step_of_the_clock() {
    for step in [10_000_000, -10_000_000] {
        let mut frames =
            sorted(&format!("{BURST}, 1.995 c request, 2.01 c granted, 1.5 d talk for=1"));
        for (time, _) in &mut frames {
            let base = *time + 20_000_000;
            *time = if *time > 2_000_000 { base.strict_add_signed(step) } else { base };
        }
        let ran = stored("calls --json", &frames);
        assert_eq!(ran.column("bursts/0/duration_s"), json!([null, null, null]));
        assert!(stored("check", &frames).said(0, "").out.contains("the clock makes 1 step"));
    }
}

#[test]
fn a_gap_is_seen_although_a_message_precedes_it_and_another_talks_after_it() {
    let gaps = |resumes_with: &str| {
        let script = format!(
            "0 a idle, 0.1 b granted, 0.2 b talk for=21, 21.23 a request, 26 c {resumes_with}, \
             26.1 c talk for=1, 30"
        );
        play("summary --json", &script).column("trust/gaps_s")[0].as_f64().unwrap()
    };
    assert!(gaps("rtp") >= 4.77);
    assert!(gaps("granted") < 4.77);
}

#[test]
fn a_gap_in_the_capture_excuses_what_fell_into_it() {
    let script = "0 a idle, 0.1 b granted, 0.2 b talk for=9, 2.99 a request, 3.01 a deny, 20";
    let mut frames = sorted(script);
    frames.retain(|(time, _)| !(3_000_000..7_000_000).contains(time));
    let ran = stored("check --json", &frames);
    assert_eq!(ran.said(0, "").column("code"), json!(["request-unanswered"]));
    assert_eq!(
        ran.column("doubt"),
        json!(["the capture has nothing at all for 4.0 s at that time"])
    );
}

#[test]
fn one_payload_and_one_ip_id_to_two_clients_is_fan_out() {
    let script =
        "0 a request from=10.0.0.5:41002, 0.1 b request, 1 a idle number=1 from=10.0.0.5:41002";
    let mut frames = sorted(script);
    let (time, mut to_other) = frames[2].clone();
    to_other[30..34].copy_from_slice(&[192, 0, 2, 11]);
    frames.push((time + 50, to_other));
    for (id, (_, frame)) in [7_u16, 8, 9, 9].into_iter().zip(&mut frames) {
        frame[18..20].copy_from_slice(&id.to_be_bytes());
    }
    assert_eq!(stored("calls --json", &frames).column("messages"), json!([2, 2]));
}

//! Offers, answers and the life of dialogs.

use super::script::{expect_sessions, message, play};
use crate::sip::{CallId, Dialogs, Side, SipEvent, SipMessage};
use crate::time::{Moment, Time};

const CALL: &str = "0 c>s INVITE sdp=10;mc_implicit_request
                    0.1 s>c 200/INVITE sdp=20;mc_implicit_request;mc_granted
                    0.2 c>s ACK";
const UP: &str = "offered * 10@1, agreed A 10@1 20@2";

#[test]
fn repeats_are_no_news_even_after_the_bye() {
    expect_sessions(
        "0 c>s INVITE sdp=10
         0.5 c>s INVITE sdp=10
         0.6 s>c 200/INVITE sdp=20
         1 s>c BYE by=s tags=t/f
         1.1 s>c 200/INVITE sdp=20
         1.5 s>c BYE by=s tags=t/f
         1.6 c>s 200/BYE by=s tags=t/f",
        "offered * 10@1, agreed A 10@1 20@3, ended A @4",
    );
}

#[test]
fn each_side_counts_its_own_cseq() {
    let script = format!(
        "{CALL}
         5 s>c INVITE by=s tags=t/f sdp=22
         5.1 c>s 200/INVITE by=s tags=t/f sdp=12"
    );
    let played = expect_sessions(&script, &format!("{UP}, agreed A 22@4 12@5"));
    let clients: Vec<_> = played.agreements().iter().map(|it| it.client).collect();
    assert_eq!(clients, [Some(Side::Offerer), Some(Side::Answerer)]);
}

#[test]
fn a_refused_re_invite_changes_nothing_whatever_came_before_the_refusal() {
    let script = format!(
        "{CALL}
         5 c>s INVITE cseq=2 tags=f/t sdp=12
         5.1 s>c 183/INVITE cseq=2 sdp=22
         5.2 s>c 403/INVITE cseq=2
         6 c>s INVITE cseq=3 tags=f/t sdp=14
         6.1 s>c 183/INVITE cseq=3 sdp=24
         6.2 s>c 200/INVITE cseq=3"
    );
    expect_sessions(&script, &format!("{UP}, agreed A 14@7 24@8"));
}

#[test]
fn unchanged_sdp_asks_for_nothing_unless_it_comes_with_an_upgrade() {
    let again = |time: u32, cseq: u32, extra: &str| {
        format!(
            "{time} c>s INVITE cseq={cseq} tags=f/t sdp=10;mc_implicit_request {extra}
             {time} s>c 200/INVITE cseq={cseq} sdp=20;mc_implicit_request;mc_granted"
        )
    };
    let emergency = "info=emergency-ind:true";
    let script = [CALL.into(), again(90, 2, ""), again(99, 3, emergency), again(190, 4, emergency)];
    let expected = format!("{UP}, kept A 10@4 20@5, agreed A 10@6 20@7, kept A 10@8 20@9");
    expect_sessions(&script.join("\n"), &expected);
    // With no earlier SDP to compare, it may be a refresh.
    expect_sessions(&again(0, 7, ""), "kept A 10@1 20@2");
}

#[test]
fn the_offer_may_be_in_a_response_and_the_answer_in_ack_or_prack() {
    let played = expect_sessions(
        "0 s>c INVITE by=s
         0.1 c>s 200/INVITE by=s sdp=10;mc_implicit_request
         0.2 s>c ACK by=s sdp=20",
        "offered A 10@2, agreed A 10@2 20@3",
    );
    let agreed = played.agreements()[0];
    assert_eq!((agreed.client, agreed.invite.unwrap().frame), (Some(Side::Offerer), 1));
    assert_eq!(agreed.offer.as_ref().unwrap().sip_identity.as_deref(), Some("sip:ue"));
    expect_sessions(
        "0 s>c INVITE by=s
         0.1 c>s 183/INVITE by=s sdp=10
         0.2 s>c PRACK by=s cseq=2 sdp=20
         0.3 c>s 200/PRACK by=s cseq=2
         0.4 c>s 200/INVITE by=s sdp=10
         0.5 s>c ACK by=s",
        "offered A 10@2, agreed A 10@2 20@3",
    );
}

#[test]
fn an_update_in_an_early_dialog_outlasts_the_200_of_the_invite() {
    expect_sessions(
        "0 c>s INVITE sdp=10
         0.1 s>c 183/INVITE sdp=20
         0.2 c>s UPDATE cseq=2 sdp=12
         0.3 s>c 200/UPDATE cseq=2 sdp=22
         0.4 s>c 200/INVITE sdp=22",
        "offered * 10@1, agreed A 10@1 20@2, agreed A 12@3 22@4",
    );
}

#[test]
fn forks_end_one_by_one() {
    expect_sessions(
        "0 c>s INVITE sdp=10
         0.1 s>c 183/INVITE tags=f/x sdp=30
         0.2 s>c 200/INVITE sdp=20
         0.3 s>c 200/INVITE tags=f/y sdp=40
         0.4 c>s BYE cseq=2 tags=f/y
         9 c>s BYE cseq=2",
        "offered * 10@1, agreed A 10@1 30@2, agreed B 10@1 20@3, ended A @3, \
         agreed C 10@1 40@4, ended C @5, ended B @6",
    );
}

#[test]
fn cancel_ends_a_call_unless_the_acceptance_crosses_it() {
    let start = "0 c>s INVITE sdp=10\n0.1 s>c 183/INVITE sdp=20\n1 c>s CANCEL";
    let played =
        expect_sessions(&format!("{start}\n1.1 s>c 487/INVITE"), &format!("{UP}, ended * @3"));
    assert!(played.agreements()[0].early && !played.transactions()[0].is_refused());
    expect_sessions(
        &format!("{start}\n1.1 s>c 200/INVITE sdp=20\n1.2 c>s BYE cseq=2"),
        &format!("{UP}, ended * @3, agreed A 10@1 20@2, ended A @5"),
    );
    expect_sessions(&format!("{CALL}\n0.3 c>s CANCEL"), UP);
}

#[test]
fn a_challenged_call_starts_again() {
    let played = expect_sessions(
        "0 c>s INVITE sdp=10
         0.1 s>c 407/INVITE
         0.2 c>s INVITE cseq=2 sdp=10
         0.3 s>c 407/INVITE
         0.4 s>c 200/INVITE cseq=2 sdp=20",
        "offered * 10@1, ended * @2, offered * 10@3, agreed A 10@3 20@5",
    );
    assert!(!played.transactions()[0].is_refused());
}

#[test]
fn a_proxy_adds_nothing_and_a_relay_has_its_own_offer_and_answer() {
    let played = expect_sessions(
        "0 c>p INVITE sdp=10
         0.1 p>s INVITE sdp=10 host=c
         0.2 s>p 200/INVITE sdp=20
         0.3 p>c 200/INVITE sdp=20 host=s",
        "offered * 10@1, agreed A 10@1 20@3",
    );
    let answers: Vec<_> = played.transactions().iter().map(|it| it.answer.unwrap().frame).collect();
    assert_eq!(answers, [4]);
    expect_sessions(
        "0 c>p INVITE sdp=10
         0.1 q>s INVITE sdp=40
         0.2 s>q 200/INVITE sdp=20
         0.3 p>c 200/INVITE sdp=30",
        "offered * 10@1, offered * 40@2, agreed A 40@2 20@3, agreed A 10@1 30@4",
    );
    // The far hop's request is lost, and its answer is not the client's.
    expect_sessions(
        "0 c>p INVITE sdp=10\n0.2 s>q 200/INVITE sdp=20\n0.3 p>c 200/INVITE sdp=30",
        "offered * 10@1, agreed A ? 20@2, agreed A 10@1 30@3",
    );
}

#[test]
fn a_branch_that_a_proxy_gives_up_does_not_end_the_call() {
    expect_sessions(
        "0 c>p INVITE sdp=10
         0.1 p>q INVITE sdp=10 host=c
         5 p>q CANCEL
         5.1 q>p 487/INVITE tags=f/x
         5.2 p>c 200/INVITE sdp=20",
        "offered * 10@1, agreed A 10@1 20@5",
    );
}

#[test]
fn one_direction_alone() {
    let upward =
        "0 c>s INVITE sdp=10\n0.2 c>s ACK\n50 c>s INVITE cseq=2 tags=f/t\n100 c>s BYE cseq=3";
    expect_sessions(upward, "offered * 10@1, ended * @4");
    expect_sessions(
        "0 s>c 200/INVITE sdp=20\n100 s>c 200/BYE cseq=2",
        "agreed A ? 20@1, ended A @2",
    );
}

#[test]
fn an_answer_that_is_captured_before_its_offer() {
    let played = expect_sessions(
        "0 s>c 200/INVITE sdp=20\n0.01 c>s INVITE sdp=10",
        "agreed A ? 20@1, offered * 10@2, agreed A 10@2 20@1",
    );
    let [only] = played.transactions()[..] else { panic!("one transaction") };
    assert_eq!((only.request.frame, only.status, only.time_taken()), (2, Some(200), None));
}

#[test]
fn of_a_message_that_is_cut_only_whole_parts_and_whole_parameters_count() {
    let script =
        |cut| format!("0 c>s INVITE sdp=10;mc_priority=12 cut={cut}\n0.1 s>c 200/INVITE sdp=20");
    // The closing delimiter and the line break before it are 9 octets.
    expect_sessions(&script(9), UP);
    expect_sessions(&script(12), "agreed A ? 20@2");
}

#[test]
fn calls_on_a_pre_established_session() {
    let call = "Target-Dialog:a;local-tag=f;remote-tag=t list=sip:g info=session-type:chat";
    let script = format!(
        "0 c>s INVITE sdp=10;mc_implicit_request
         0.1 s>c 200/INVITE sdp=20 Contact:<sip:target>
         40 c>s REFER call=b {call}
         40.5 c>s REFER call=b {call}
         50 c>s REFER call=c Refer-To:<sip:session;method=BYE>
         60 c>s REFER cseq=2 tags=f/t sdp=10 list=sip:bob info=session-type:private"
    );
    let played =
        expect_sessions(&script, &format!("{UP}, referred A sip:g floor, left A @5, referred A -"));
    assert!(played.agreements()[0].pre_established);
    let words: Vec<_> = played.transactions()[1..].iter().map(|it| it.request_in_words()).collect();
    assert_eq!(
        words,
        ["chat group call to sip:g", "leave the call in sip:g", "private call to sip:bob"]
    );
}

#[test]
fn what_has_ended_is_forgotten_and_what_is_up_is_not() {
    let remembered = |end: &str| play(&format!("{end}\n500")).dialogs.remembered_calls();
    assert_eq!(remembered(CALL), 1);
    assert_eq!(remembered(&format!("{CALL}\n9 c>s BYE cseq=2")), 0);
    assert_eq!(remembered(&format!("{CALL}\n99 c>s BYE cseq=2")), 0);
    assert_eq!(remembered("0 c>s INVITE sdp=10\n1 s>c 403/INVITE"), 0);
    assert_eq!(remembered("0 c>s MESSAGE info=alert-ind:true"), 0);
    assert_eq!(remembered("0 c>s INVITE\n1 s>c 200/INVITE"), 0);
}

#[test]
fn a_flood_at_one_instant_is_bounded_and_loses_no_transaction() {
    let (mut dialogs, mut events, mut reported) = (Dialogs::default(), Vec::new(), 0);
    let (route, invite) = message(&["c>s", "INVITE", "sdp=10"]);
    let mut count = |events: &mut Vec<SipEvent>| {
        reported += events.drain(..).filter(|it| matches!(it, SipEvent::Transaction(_))).count();
    };
    for frame in 0..70_000_u64 {
        let invite = SipMessage { call: CallId::of(&frame.to_string()), ..invite.clone() };
        dialogs.sip(Moment { frame, time: Time(0) }, route, &invite, &mut events);
        count(&mut events);
    }
    assert!(dialogs.remembered_calls() < 60_000);
    dialogs.finish(&mut events);
    count(&mut events);
    assert_eq!(reported, 70_000);
}

#[test]
fn a_refused_refer_neither_starts_a_call_nor_leaves_one() {
    let session = "call=b Target-Dialog:a;local-tag=f;remote-tag=t";
    let script = format!(
        "0 c>s INVITE sdp=10;mc_implicit_request
         0.1 s>c 200/INVITE sdp=20 Contact:<sip:target>
         1 c>s REFER {session} list=sip:g info=session-type:chat
         1.1 s>c 407/REFER call=b
         1.2 c>s REFER {session} list=sip:h info=session-type:chat cseq=2
         2 c>s REFER {session} Refer-To:<sip:h;method=BYE> cseq=3
         2.1 s>c 403/REFER call=b cseq=3"
    );
    expect_sessions(&script, &format!("{UP}, referred A sip:h floor"));
}

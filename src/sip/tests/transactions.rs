//! Who asked for what, and how it ended.

use super::script::{expect_rows, play};
use crate::role::Role;
use crate::sip::Side;

const TAG: &str = "Contact:<sip:ue>;+g.3gpp.mcptt";

#[test]
fn log_in_and_affiliation_with_its_real_result() {
    // The claims are {"mcptt_id":"sip:alice"}.
    let token = "e30.eyJtY3B0dF9pZCI6InNpcDphbGljZSJ9.c2ln";
    let script = format!(
        "0 c>s REGISTER {TAG}
         0.1 s>c 401/REGISTER
         1 c>s PUBLISH call=b Event:poc-settings info=mcptt-access-token:{token}
         2 c>s SUBSCRIBE call=c Event:presence {TAG}
         3 c>s PUBLISH call=d Event:presence info=mcptt-request-uri:sip:alice pidf=fire,police
         3.1 s>c 200/PUBLISH call=d
         50 s>c NOTIFY call=c by=s tags=t/f Event:presence pidf=fire:affiliated
         99 c>s REGISTER cseq=2 Expires:0"
    );
    expect_rows(
        &script,
        &[
            "1 register ?: register -> 401@2",
            "3 authorise sip:alice: log in -> ?",
            "4 subscribe sip:alice: subscribe to affiliations -> ?",
            "5 affiliate sip:alice: affiliate to sip:fire, sip:police -> 200@6",
            "7 notify sip:alice: affiliated: sip:fire; not affiliated: sip:police -> ?",
            "8 register sip:alice: deregister -> ?",
        ],
    );
}

#[test]
fn a_refusal_is_timed_from_the_first_sending_and_explained() {
    let played = expect_rows(
        r#"0 c>s INVITE info=session-type:prearranged,mcptt-request-uri:sip:g,emergency-ind:1
           0.5 c>s INVITE info=session-type:prearranged,mcptt-request-uri:sip:g,emergency-ind:1
           0.6 s>c 403/INVITE Warning:301~a~"404~x",~399~b~"120~their~words""#,
        &["1 call ?: emergency group call to sip:g -> 403@3"],
    );
    let call = played.transactions()[0];
    assert!(call.is_refused());
    assert_eq!(call.time_taken().unwrap().as_millis(), 600.0);
    let outcome = "403 Forbidden: the user is not affiliated to the group (120)";
    assert_eq!(call.outcome_in_words(), outcome);
}

#[test]
fn a_refusal_whose_request_was_lost_is_shown_but_not_that_of_another_service() {
    let refusal = r#"1 s>c 403/INVITE Warning:399~a~"120~x""#;
    expect_rows(refusal, &["1 call ?: call (request not captured) -> 403@1"]);
    let service = "P-Preferred-Service:urn:urn-7:3gpp-service.ims.icsi.mmtel";
    expect_rows(&format!("0 c>s INVITE {TAG} {service}\n{refusal}"), &[]);
}

#[test]
fn a_call_may_ring_for_minutes() {
    expect_rows(
        "0 c>s INVITE info=session-type:private list=sip:bob
         1 s>c 180/INVITE
         150 s>c 480/INVITE",
        &["1 call ?: private call to sip:bob -> 480@3"],
    );
}

#[test]
fn the_request_uri_is_the_user_or_the_group_by_who_sends_it() {
    let caller = "mcptt-calling-user-id:sip:bob";
    for (options, user, group, client) in [
        (
            "info=session-type:chat,mcptt-request-uri:sip:g".into(),
            None,
            Some("sip:g"),
            Side::Offerer,
        ),
        (
            format!("info=session-type:chat,mcptt-request-uri:sip:g,{caller}"),
            Some("sip:bob"),
            Some("sip:g"),
            Side::Offerer,
        ),
        (
            format!("info=mcptt-request-uri:sip:alice,{caller},mcptt-calling-group-id:sip:g"),
            Some("sip:alice"),
            Some("sip:g"),
            Side::Answerer,
        ),
        (
            format!("info=session-type:private,mcptt-request-uri:sip:alice,{caller}"),
            Some("sip:alice"),
            None,
            Side::Answerer,
        ),
        (
            "Contact:<sip:s>;isfocus info=mcptt-request-uri:sip:g,mcptt-calling-group-id:sip:g"
                .into(),
            None,
            Some("sip:g"),
            Side::Answerer,
        ),
    ] {
        let played = play(&format!("0 c>s INVITE sdp=10 {options}\n1 s>c 200/INVITE sdp=20"));
        let agreed = played.agreements()[0];
        let side = if client == Side::Offerer { &agreed.offer } else { &agreed.answer };
        let found =
            (side.as_ref().unwrap().user.as_deref(), agreed.group.as_deref(), agreed.client);
        assert_eq!(found, (user, group, Some(client)), "{options}");
    }
}

#[test]
fn an_identity_that_calls_for_several_users_is_nobodys() {
    let call = |id: &str| {
        format!(
            "0 c>s INVITE call={id} info=session-type:chat
             0 s>c 200/INVITE call={id} info=mcptt-calling-user-id:sip:{id}"
        )
    };
    let learnt = |script: &str| play(script).dialogs.mcptt_id("sip:ue");
    assert_eq!(learnt(&call("alice")).as_deref(), Some("sip:alice"));
    assert_eq!(learnt(&[call("alice"), call("bob"), call("carol")].join("\n")), None);
}

#[test]
fn encrypted_values_are_neither_identities_nor_false() {
    let played = expect_rows(
        "0 c>s INVITE info=session-type:chat,mcptt-request-uri:?
         0.1 s>c 200/INVITE info=mcptt-calling-user-id:?
         1 c>s INVITE cseq=2 tags=f/t info=emergency-ind:?
         2 c>s INVITE cseq=3 tags=f/t info=emergency-ind:false
         3 c>s MESSAGE call=b info=alert-ind:true,mcptt-request-uri:sip:g",
        &[
            "1 call ?: chat group call -> 200@2",
            "3 other ?: INVITE -> ?",
            "4 downgrade ?: cancel emergency -> ?",
            "5 alert ?: emergency alert in sip:g -> ?",
        ],
    );
    assert!(played.dialogs.saw_encrypted_xml());
}

#[test]
fn an_alias_that_the_notification_leaves_out_was_refused() {
    let played = expect_rows(
        &format!(
            "0 c>s PUBLISH Event:presence {TAG} aliases=driver,guard
             0 s>c 200/PUBLISH
             1 c>s PUBLISH call=b Event:presence {TAG} pidf=fire
             2 s>c NOTIFY call=c by=s Event:presence {TAG} aliases=driver:activated
             3 s>c NOTIFY call=d by=s Event:presence {TAG} pidf="
        ),
        &[
            "1 other ?: activate alias sip:driver, sip:guard -> 200@2",
            "3 affiliate sip:alice: affiliate to sip:fire -> ?",
            "4 notify sip:alice: alias activated: sip:driver; alias not activated: sip:guard -> ?",
            "5 notify sip:alice: not affiliated: sip:fire -> ?",
        ],
    );
    assert_eq!(played.transactions()[0].outcome_in_words(), "200 OK: received");
}

#[test]
fn a_railway_emergency_is_an_ad_hoc_alert_and_call() {
    expect_rows(
        "0 c>s MESSAGE info=alert-ind:false,adhoc-alert-ind:true
         1 c>s INVITE call=b info=session-type:adhoc,adhoc-emergency-ind:true,emergency-ind:false
         2 c>s MESSAGE call=c info=adhoc-alert-ind:false",
        &[
            "1 alert ?: ad hoc emergency alert -> ?",
            "2 call ?: emergency ad hoc group call -> ?",
            "3 alert ?: cancel ad hoc emergency alert -> ?",
        ],
    );
}

#[test]
fn mcdata_has_its_own_words_and_warnings() {
    let played = expect_rows(
        r#"0 c>s MESSAGE data=request-type:one-to-one-sds list=sip:bob
           0 s>c 403/MESSAGE Warning:399~a~"200~x"
           1 c>s MESSAGE call=b data=request-type:group-fd,mcdata-request-uri:sip:g
           2 s>c MESSAGE call=c by=s data=request-type:one-to-one-sds,mcdata-request-uri:sip:bob"#,
        &[
            "1 other ?: MCData: short message to sip:bob -> 403@2",
            "3 other sip:bob: MCData: file to sip:g -> ?",
            "4 other sip:bob: MCData: incoming short message -> ?",
        ],
    );
    let outcome = "403 Forbidden: the user may not send data (200)";
    assert_eq!(played.transactions()[0].outcome_in_words(), outcome);
}

#[test]
fn a_client_keeps_its_id_and_its_role_whatever_the_server_calls_it() {
    let caller = "mcptt-calling-user-id:sip:bob";
    let script = format!(
        "0 c>s PUBLISH Event:presence info=mcptt-request-uri:sip:alice pidf=g
         1 s>c INVITE call=b by=s info=session-type:private,mcptt-request-uri:sip:ue,{caller}
         1.1 c>s 180/INVITE call=b by=s
         2 s>c INVITE call=c by=s info=mcptt-request-uri:sip:g,mcptt-calling-group-id:sip:g,{caller}
         3 c>s INVITE call=d info=session-type:chat,mcptt-request-uri:sip:g
         3.1 s>c 200/INVITE call=d info=mcptt-calling-user-id:sip:ue"
    );
    let played = play(&script);
    let calls = &played.transactions()[1..];
    assert!(calls.iter().all(|it| it.user.as_deref() == Some("sip:alice")), "{calls:#?}");
    let (client, server) = (Some(Role::Client), Some(Role::Server));
    let roles: Vec<_> = calls.iter().map(|it| (it.requester, it.rang)).collect();
    assert_eq!(roles, [(server, true), (server, false), (client, false)]);
}

//! Links and calls by themselves, and then as scenes bring them about.

use super::calls::{CallChange, CallName, Calls};
use super::link::{Link, Reason, Strength, strongest};
use crate::analysis::ids::{LegId, Member};
use crate::analysis::{History, LegSummary};
use crate::fuzzing::calls::follow;
use crate::scene;
use crate::time::Time;
use crate::uri::UriKey;

fn calls_of<const N: usize>() -> (Calls, [Member; N]) {
    let members = std::array::from_fn(|slot| Member { leg: LegId::new(1, slot), serial: 0 });
    let mut calls = Calls::default();
    members.iter().for_each(|&member| calls.start(member));
    (calls, members)
}

fn group(name: &str) -> CallName {
    CallName::Group(UriKey::of(name))
}

fn declared() -> Link {
    Link::new(Reason::Group, 1)
}

fn guessed() -> Link {
    declared().through(Link::new(Reason::BehindNat, 1))
}

#[test]
fn the_strongest_is_taken_in_any_order_and_a_tie_is_unknown() {
    let best = |links: &[(char, Reason)]| strongest(links.iter(), |it| it.1).map(|it| it.0);
    let (weak, also_weak, strong) =
        (('a', Reason::OnlyLeg), ('b', Reason::OnlyLeg), ('c', Reason::SameSsrc));
    assert_eq!(best(&[weak, also_weak, strong]), Some('c'));
    assert_eq!(best(&[strong, weak, also_weak]), Some('c'));
    assert_eq!(best(&[weak, also_weak]), None);
    assert_eq!(best(&[weak, weak]), Some('a'));
}

#[test]
fn a_withdrawn_guess_takes_away_all_that_it_brought() {
    let (mut calls, [a, b, c]) = calls_of();
    calls.name(a, group("fire"), declared());
    calls.join(b, c, Link::new(Reason::IdenticalTaken, 2));
    calls.name(b, group("fire"), guessed());
    assert_eq!(calls.key_of(a), calls.key_of(c));
    assert!(calls.are_certainly_together(b, c) && !calls.are_certainly_together(a, b));

    let whole = calls.key_of(a).unwrap();
    calls.withdraw_names(b);
    assert_ne!(calls.key_of(a), calls.key_of(b));
    assert_eq!(calls.key_of(b), calls.key_of(c));
    assert_eq!(
        (calls.of(a).unwrap().group(), calls.of(b).unwrap().group()),
        (Some(group("fire")), None)
    );
    assert!(calls.changes.contains(&CallChange::Split(whole)));
}

#[test]
fn a_guess_that_other_evidence_confirms_no_longer_matters() {
    let (mut calls, [a, b]) = calls_of();
    calls.name(a, group("fire"), declared());
    calls.name(b, group("fire"), guessed());
    assert_eq!(calls.link(b).unwrap().strength, Strength::Guessed);
    calls.join(a, b, Link::new(Reason::TalkerSsrc, 2));
    calls.withdraw_names(b);
    assert!(calls.are_certainly_together(a, b));
    assert_eq!(calls.key_of(a), calls.key_of(b));
    assert_eq!(calls.link(b).unwrap().reason, Reason::TalkerSsrc);
}

#[test]
fn two_groups_stay_apart_and_a_name_serves_again_once_its_call_is_over() {
    let (mut calls, [a, b, c]) = calls_of();
    calls.name(a, group("fire"), declared());
    calls.name(b, group("police"), declared());
    calls.join(a, b, Link::new(Reason::IdenticalTaken, 2));
    assert_ne!(calls.key_of(a), calls.key_of(b));
    calls.leave(a, Time(5));
    calls.name(c, group("fire"), declared());
    assert_ne!(calls.key_of(a), calls.key_of(c));
    calls.forget_before(Time(6));
    assert_eq!((calls.key_of(a), calls.of(c).unwrap().group()), (None, Some(group("fire"))));
}

/// For each leg: its call, why it has its dialog, and why it is in the call.
fn links(script: &str) -> Vec<(usize, Option<Reason>, Option<Reason>)> {
    let reason = |link: Option<Link>| link.map(|it| it.reason);
    let of = |leg: &LegSummary| (leg.call, reason(leg.dialog_link), reason(leg.call_link));
    follow(scene::capture(script).pcap(), History::Whole).1.legs.iter().map(of).collect()
}

/// Client `a` declares port 41002, and a NAT shows it on another.
const NAT: &str = "from=192.0.2.10:50000";
const NEIGHBOUR: &str = "from=192.0.2.10:50002";

#[test]
fn a_leg_gets_its_dialog_whether_its_message_or_the_answer_comes_first() {
    for (from, reason) in [
        ("", Reason::BothPorts),
        ("peer=192.0.2.1:7000", Reason::ClientPort),
        (NAT, Reason::BehindNat),
    ] {
        for time in [0.1, 0.3] {
            let script = format!("0 a invite group=g, 0.2 a ok, {time} a idle {from}");
            assert_eq!(links(&script), [(1, Some(reason), Some(Reason::Group))], "{script}");
        }
    }
}

#[test]
fn a_guess_behind_a_nat_is_withdrawn_with_its_call_when_a_neighbour_turns_up() {
    let script = format!("0 b join group=g, 0.1 b idle, 1 a join group=g, 1.1 a idle {NAT}");
    let (named, b) = (Some(Reason::Group), (1, Some(Reason::BothPorts), Some(Reason::Group)));
    assert_eq!(links(&script), [b, (1, Some(Reason::BehindNat), named)]);
    assert_eq!(
        links(&format!("{script}, 5 c idle {NEIGHBOUR}")),
        [b, (2, None, None), (3, None, None)]
    );
}

#[test]
fn two_dialogs_behind_a_nat_are_a_tie() {
    let second = "call=c user=c from=192.0.2.10:41010";
    let script = format!("0 a join group=g, 0 c join group=h {second}, 1 a idle {NAT}");
    assert_eq!(links(&script), [(1, None, None)]);
}

#[test]
fn legs_without_sip_are_linked_by_what_they_are_told() {
    let taken = "taken by=a ssrc=97 number=1";
    let found = links(&format!("1 a granted ssrc=97, 1 b {taken}, 1.2 c {taken}, 9 d idle"));
    let identical = (1, None, Some(Reason::IdenticalTaken));
    assert_eq!(found, [(1, None, Some(Reason::TalkerSsrc)), identical, identical, (2, None, None)]);
}

#[test]
fn a_port_that_an_ended_leg_had_moved_to_serves_the_next_call() {
    let script = format!(
        "0 a join, 1 a request, 1.1 a deny, 2 a request {NAT}, 3 a bye, \
   5 a join call=next, 5.1 a granted, 5.2 a release {NAT}"
    );
    let legs = follow(scene::capture(&script).pcap(), History::Whole).1.legs;
    assert_eq!(legs.iter().map(|leg| leg.from_client).collect::<Vec<_>>(), [2, 1]);
}

#[test]
fn a_release_from_a_new_port_is_the_only_legs_if_that_has_something_to_release() {
    assert_eq!(links(&format!("1 a granted, 2 a revoke, 2.1 a release {NAT}")).len(), 1);
    assert_eq!(links(&format!("1 a idle, 2.1 a release {NAT}")).len(), 2);
}

#[test]
fn a_guessed_move_is_withdrawn_with_its_user_when_the_old_port_goes_on() {
    let users = |script: &str| -> Vec<_> {
        let legs = follow(scene::capture(script).pcap(), History::Whole).1.legs;
        legs.iter().map(|leg| leg.user.as_deref().map(|user| user[4..5].to_owned())).collect()
    };
    let script = format!("0 a join, 1 a idle, 2 c request id=c {NAT}, 2.1 c deny {NAT}");
    assert_eq!(users(&script).len(), 1);
    let known = |name: &str| Some(name.to_owned());
    assert_eq!(
        users(&format!("{script}, 5 a idle, 6 c request id=c {NAT}")),
        [None, known("a"), known("c")]
    );
}

#[test]
fn an_offer_from_a_dispatchers_port_is_not_for_the_call_that_it_is_in_already() {
    let found = links("0 a taken peer=192.0.2.1:7000, 1 a join group=g, 1.1 a idle");
    assert_eq!(found, [(1, None, None), (2, Some(Reason::BothPorts), Some(Reason::Group))]);
}

#[test]
fn a_leg_may_move_to_the_port_that_another_had_under_another_ssrc() {
    let own = "from=192.0.2.10:41002";
    let script =
        format!("0 a request {NAT}, 5 b request {own}, 5.1 b deny {own}, 9 b request {NAT}");
    let legs = follow(scene::capture(&script).pcap(), History::Whole).1.legs;
    assert_eq!(legs.iter().map(|leg| leg.from_client).collect::<Vec<_>>(), [1, 2]);
}

//! A listener is not told of a talker.
//!
//! Either it is sent the burst's speech, or the others are told and it was in the call both before
//! and after.

use super::candidate::{Basis, Candidate};
use super::rule::{Rule, RuleContext, RuleOutput, require};
use crate::analysis::{Agreement, Change, Leg};
use crate::evidence::{Kind, Period};
use crate::finding::{Clause, Definition, Severity};
use crate::role::Role;
use crate::time::Time;
use crate::timing::{FAN_OUT, SETTLE_DELAY};

/// About half a second of speech. A listener that leaves at once may be sent less and nothing else.
const ENOUGH_PACKETS: u64 = 25;

pub(super) static RULE: Rule = Rule {
    definition: Definition {
        name: "taken-missing",
        severity: Severity::Warning,
        clause: Clause { document: "TS 24.380", number: "6.3.4.4" },
        title: "A listener was not told of the talker",
        explanation: "This participant got no Floor Taken for a talker, although it was sent the \
            speech, or the others got one and it was in the call before and after. Its display shows a free floor while \
            somebody talks. Tell the server's vendor that a grant must bring Floor Taken to \
            every other participant.",
        lists_frames: false,
    },
    trigger: |change| {
        matches!(change, Change::Granted(_))
            || change.first_send(Kind::Taken).is_some_and(|message| message.is_first_announcement)
    },
    wait: SETTLE_DELAY,
    check,
};

fn check(context: &RuleContext<'_>, output: &mut RuleOutput) -> Option<()> {
    let (call, taken) = (context.call()?, context.message().map(|(taken, _)| taken));
    let (burst, leg) = match context.grant() {
        Some((new, leg, _)) => (new.burst, leg),
        None => (taken?.burst?, context.model.leg(taken?.leg)?),
    };
    let (began, holder) = call.burst(burst)?;
    // A burst that any leg is told of is checked from that Floor Taken.
    require(taken.is_some() || !holder.is_announced)?;
    let end = call.floors_after(began).next().map(|(since, _)| since.time);
    if end.is_none_or(|end| context.model.now() - end < SETTLE_DELAY) && context.can_wait() {
        return output.again(context.model.now() + SETTLE_DELAY);
    }
    let before = began.time - FAN_OUT;
    let burst_time = Period::new(before, end.unwrap_or(context.model.now()));
    let talker = holder.leg.and_then(|id| context.model.leg(id));
    for listener in context.members(call).filter(|it| Some(it.id) != holder.leg) {
        let listened = listener.listened(burst);
        if listener.id == leg.id || listened.is_some_and(|listened| listened.told.is_some()) {
            output.passed(Role::Server, listener);
            continue;
        }
        let later = Period::new(began.time + FAN_OUT, burst_time.to + SETTLE_DELAY);
        let is_alive = listened.is_some()
            || listener.journal.during(later).is_some_and(|mut it| it.next().is_some());
        let is_left_out = taken.is_some()
            && is_alive
            && was_listening(listener, before)
            && !listener.has_left(before, began.time + SETTLE_DELAY);
        let first_rtp = listened
            .filter(|it| {
                talker.is_some() && it.packets >= ENOUGH_PACKETS && has_floor_control(listener)
            })
            .and_then(|it| it.first_rtp);
        let explanations = [Kind::Taken, Kind::Granted, Kind::Encrypted];
        if !(is_left_out || first_rtp.is_some())
            || !listener.is_checked()
            || context.model.may_use_multicast(listener)
            || listener.is_named(&holder.talker)
            || listener.journal.has(&explanations, burst_time) != Some(false)
            || talker.is_none() && may_be_talker(listener, burst_time)
        {
            continue;
        }
        let (name, of) =
            (context.client(listener), talker.map_or("a talker".into(), |it| context.client(it)));
        let text = match first_rtp.filter(|_| !is_left_out) {
            Some(first) => format!(
                "{name} is sent the speech of {of} from frame {}, but no Floor Taken",
                first.frame
            ),
            None => format!("{} is told of {of}, but {name} is not", context.client(leg)),
        };
        let due = first_rtp.map_or(began, |first| if is_left_out { began } else { first }).time;
        let candidate = match context.grant() {
            Some((new, ..)) => Candidate::on_grant(new, text),
            None => Candidate::on(taken?, text),
        };
        let candidate = candidate
            .against(Role::Server, listener)
            .comparing(leg, listener, due)
            .needing(Role::Server, listener);
        output.report(
            candidate
                .citing(first_rtp.filter(|_| !is_left_out).map(|first| first.frame))
                .resting_on(Basis::Absence(Period::new(due - FAN_OUT, due + SETTLE_DELAY), 1)),
        );
    }
    Some(())
}

/// With no message of its own, only its SDP shows that a Floor Taken could reach it.
fn has_floor_control(leg: &Leg) -> bool {
    let is_agreed = |it: &Agreement| {
        it.parameters().is_some_and(|it| !it.mc_no_floor_ctrl)
            && [Role::Client, Role::Server]
                .into_iter()
                .all(|role| it.declared(role).is_some_and(|side| side.has_control))
    };
    leg.has_messages() || leg.agreement.as_ref().is_some_and(is_agreed)
}

fn was_listening(leg: &Leg, before: Time) -> bool {
    leg.membership_at(before).is_some_and(|membership| membership.since.time < before)
        && leg.ends.first_sent(Role::Server).is_some_and(|first| first.time < before)
}

/// Where the talker's leg is not known, it may be one whose grant the capture lacks.
fn may_be_talker(leg: &Leg, burst: Period) -> bool {
    leg.grants.at(burst.to).is_some_and(|grant| grant.end.is_none_or(|end| end.time > burst.from))
        || leg.requests.closed_since(burst.from).next().is_some()
        || leg.journal.has(&[Kind::Release, Kind::Revoke], burst) != Some(false)
}

#[cfg(test)]
mod tests {
    use crate::analysis::History;
    use crate::fuzzing::calls::follow;
    use crate::scene;
    use crate::scripted::Watching;

    const RULE: Watching = Watching("taken-missing");

    #[test]
    fn the_listener_must_be_in_the_call_before_and_after() {
        RULE.finds(
            "0 a join group=g, 0 b join group=g, 0.2 a idle, 0.2 b idle, 0 c join group=g, \
             0.2 c idle, 1 a granted, 1 b taken by=a, 3 a release, 3.1 b idle, 3.1 c idle, 9",
            &["1 server"],
        );
        RULE.is_silent(
            "0 a join group=g, 0 b join group=g, 0.2 a idle, 0.2 b idle, 0 c join group=g, \
             0.2 c idle, 1 a granted, 1 b taken by=a, 3 a release, 3.1 b idle, 1.3 c taken \
             by=a, 3.1 c idle, 9",
        );
        RULE.is_silent(
            "0 a join group=g, 0 b join group=g, 0.2 a idle, 0.2 b idle, 0 c join group=g, \
             0.2 c idle, 1 a granted, 1 b taken by=a, 3 a release, 3.1 b idle, 9",
        );
        RULE.is_silent(
            "0 a join group=g, 0 b join group=g, 0.2 a idle, 0.2 b idle, 0 c join group=g, \
             0.2 c idle, 1 a granted, 1 b taken by=a, 3 a release, 3.1 b idle, 0.5 c stop, \
             3.1 c idle, 9",
        );
        RULE.is_silent(
            "0 a join group=g, 0 b join group=g, 0.2 a idle, 0.2 b idle, 1 a granted, 1 b \
             taken by=a, 3 a release, 3 c join group=g, 3.1 b idle, 3.2 c idle, 9",
        );
    }

    #[test]
    fn the_first_to_be_told_is_also_known_to_be_told_as_a_rule() {
        let mut script = String::from("0 a join group=g, 0 b join group=g, 0 c join group=g");
        for burst in 0..24 {
            let time = 3 * burst + 1;
            script += &format!(", {time} a granted");
            if burst % 8 != 7 {
                script += &format!(", {time} b taken by=a");
            }
            script += &format!(", {time} c taken by=a, {time}.8 a release");
            script += &format!(", {time}.9 b idle, {time}.9 c idle");
        }
        RULE.finds(&(script + ", 90"), &["22 server?", "46 server?", "70 server?"]);
    }

    #[test]
    fn the_talker_itself_is_not_told() {
        RULE.is_silent(
            "0 a join group=g, 0 b join group=g, 0.2 a idle, 0.2 b idle, 0 c join group=g, \
             0.2 c idle, 0.9 a request, 1 b taken, 1 c taken, 3 a release, 3.1 a idle, 3.1 b \
             idle, 9",
        );
    }

    #[test]
    fn a_listener_who_is_sent_the_speech_is_owed_one_although_no_other_gets_it() {
        let script = "0 a join group=g, 0 b join group=g, 1 a granted, 1.1 a talk for=2 to=b, 3.2 a release, 3.3 a idle";
        RULE.finds(&format!("{script}, 3.3 b idle, 9"), &["1 server"]);
        RULE.finds(&format!("{script}, 9"), &["1 server?"]);
        RULE.is_silent(&format!("{script}, 1 b taken by=a, 9"));
    }

    #[test]
    fn a_leg_that_gets_the_same_messages_as_late_each_time_has_another_clock() {
        let script = |lag: fn(u32) -> u32| {
            let mut script =
                "0 a join group=g, 0 b join group=g, 0 c join group=g, 0.2 c idle".to_owned();
            for burst in 0..3 {
                let (time, number, lag) = (1 + 5 * burst, 10 + 2 * burst, lag(burst));
                let (taken, idle) =
                    (format!("taken by=a number={number}"), format!("idle number={}", number + 1));
                script += &format!(
                    ", {time} a granted, {time} b {taken}, {time}.7 a release, {time}.8 b {idle}"
                );
                script += &format!(", {time}.9 c deny, {0} c {taken}, {0}.8 c {idle}", time + lag);
            }
            script + ", 40"
        };
        RULE.finds(&script(|_| 3), &["1 server?", "6 server?", "11 server?"]);
        let apart = |script: String| {
            follow(scene::capture(&script).pcap(), History::Recent).1.trust.clocks_differ_ms
        };
        assert_eq!([script(|_| 3), script(|burst| 2 + burst)].map(apart), [Some(3000.0), None]);
    }

    #[test]
    fn the_listener_may_be_the_leg_that_takes_its_place_on_another_port() {
        let script = |from| {
            format!(
                "0 a join group=g, 0 b join group=g, 0.2 b idle, 1 a granted ssrc=97, \
                 1 c taken by=a ssrc=97 {from}, \
             1.1 a talk for=2 to=b, 3.2 a release, 3.3 a idle, 9"
            )
        };
        RULE.finds(&script(""), &["1 server"]);
        let moved = "from=192.0.2.11:52002";
        RULE.finds(&script(moved), &["1 server?"]);
        RULE.finds(
            &format!("{}, 0.5 b request, 4 b request {moved}", script(moved)),
            &["1 server?"],
        );
    }
}

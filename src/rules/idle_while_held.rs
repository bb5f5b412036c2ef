//! The server says that the floor is idle, and goes on forwarding a talker.
//!
//! With the talker's leg, that leg shows that it has neither released nor been revoked. With only
//! a listener's, the speech that runs on through the message shows it.

use super::candidate::{Basis, Candidate};
use super::rule::{Rule, RuleContext, RuleOutput, require};
use crate::analysis::{BurstEnd, Entry, Grant, Leg, LegMessage};
use crate::evidence::{Kind, Period, Stamp};
use crate::finding::{Clause, Definition, Severity};
use crate::role::Role;
use crate::time::Time;
use crate::timing::{SPEECH_AFTER_IDLE, SPEECH_WAIT, STRAGGLING};

/// About 0.4 s of speech.
const ENOUGH_PACKETS: u32 = 20;

pub(super) static RULE: Rule = Rule {
    definition: Definition {
        name: "idle-while-held",
        severity: Severity::Warning,
        clause: Clause { document: "TS 24.380", number: "6.3.4.4" },
        title: "Floor Idle was sent while a talker holds the floor",
        explanation: "The talker had neither released the floor nor been revoked, and the server \
            went on forwarding its speech. The listeners then show a free floor, and are denied \
            when they press. Ask the server's vendor what made it send Floor Idle: the timers T1 \
            and T7 are the usual causes. The talker is not at fault.",
        lists_frames: false,
    },
    trigger: |change| {
        change.first_send(Kind::Idle).is_some_and(|message| message.is_first_announcement)
    },
    wait: SPEECH_WAIT,
    check,
};

fn check(context: &RuleContext<'_>, output: &mut RuleOutput) -> Option<()> {
    let (idle, leg) = context.message()?;
    let call = context.call()?;
    let (began, floor) = call.floors_before(idle.at).next()?;
    let holder = floor.holder()?;
    let from = idle.at.time + SPEECH_AFTER_IDLE;
    // An earlier talker may have a new grant that was put on another leg, unless it never paused.
    let talks_on = |talker: &Leg| {
        talker
            .uplink
            .as_ref()
            .and_then(|it| it.spurt)
            .is_some_and(|it| it.first.time < idle.at.time)
    };
    let mut talkers =
        context.model.recent_talkers(call).filter(|it| holder.leg == Some(it.id) || talks_on(it));
    let found = match holder.leg {
        Some(_) => talkers.find_map(|talker| Some((talker, forwarded_from(talker, idle, from)?))),
        None => sent_to(leg, idle, from).map(|found| (leg, found)),
    };
    let Some((talker, (packet, basis))) = found else {
        return output.passed(Role::Server, leg);
    };
    let name = if holder.leg.is_some() { context.client(talker) } else { "the talker".into() };
    let text = format!(
        "Floor Idle is sent, but {name} has not let go, and is still forwarded {:.1} s later \
         in frame {}",
        (packet.time - idle.at.time).as_seconds(),
        packet.frame
    );
    // A late copy of the Floor Idle before the burst would look the same.
    let margin = (packet.time - from).min(idle.at.time - began.time);
    let candidate = Candidate::on(idle, text).against(Role::Server, leg).by_margin(margin);

    output.report(
        candidate.comparing(leg, talker, idle.at.time).citing([packet.frame]).resting_on(basis),
    )
}

/// `from` is the time after which speech no longer just trails the burst.
fn forwarded_from(talker: &Leg, idle: &LegMessage, from: Time) -> Option<(Stamp, Basis)> {
    // A Floor Idle just after a grant is about the burst before.
    let is_due = |grant: &&Grant| !grant.shared && idle.at.time - grant.at.time > STRAGGLING;
    let grant = talker.grants.at(idle.at.time).filter(is_due)?;
    let has_let_go = matches!(grant.ended, BurstEnd::Released | BurstEnd::Revoked | BurstEnd::Bye);
    require(!has_let_go || grant.end.is_some_and(|end| end.time > from))?;
    require(talker.last_spoke() > Some(from))?;
    let packet = talker.uplink.as_ref()?.forwarded.filter(|packet| packet.time > from)?;
    // It may have pressed again at once, and been granted the floor anew.
    let anew = |entry: &Entry| {
        matches!(entry.kind, Kind::Request | Kind::Granted) && entry.original == entry.at
    };
    let period = Period::new(idle.at.time, packet.time);
    require(!talker.journal.during(period)?.any(anew))?;
    require(talker.grants.at(packet.time)?.burst == grant.burst)?;
    Some((packet, Basis::Context(period)))
}

fn sent_to(listener: &Leg, idle: &LegMessage, from: Time) -> Option<(Stamp, Basis)> {
    require(listener.incoming?.first.time < idle.at.time)?;
    let run = listener.unannounced.filter(|run| run.first.time <= from)?;
    // A few packets may trail the last burst, and a few may be ahead of the next Floor Taken.
    require(run.last.time > from + SPEECH_AFTER_IDLE && run.packets >= ENOUGH_PACKETS)?;
    // The capture may lack the Floor Taken for a talker who followed at once.
    Some((run.last, Basis::Absence(Period::new(idle.at.time, run.last.time), 1)))
}

#[cfg(test)]
mod tests {
    use crate::scripted::Watching;

    const RULE: Watching = Watching("idle-while-held");

    #[test]
    fn is_one_finding_whoever_is_told() {
        RULE.finds(
            "0 a join group=g, 0 b join group=g, 0.2 a idle, 0.2 b idle, 1 a granted, 1 b \
             taken by=a, 1.1 a talk for=5 to=b, 2 a idle, 2.001 b idle",
            &["2 server"],
        );
        RULE.finds(
            "0 a join group=g, 0 b join group=g, 0.2 a idle, 0.2 b idle, 1 a granted, 1 b \
             taken by=a, 1.1 a talk for=5 to=b, 2 b idle",
            &["2 server"],
        );
    }

    #[test]
    fn one_listener_is_enough() {
        RULE.finds("0 b join, 1 b taken, 1.1 b hear for=5, 2 b idle", &["2 server"]);
        RULE.is_silent("0 b join, 1 b taken, 1.1 b hear for=1.1, 2 b idle, 9");
        RULE.is_silent("0 b join, 1 b taken, 1.1 b hear for=5, 2 b idle, 2.3 b taken by=y");
    }

    #[test]
    fn trailing_speech_and_a_hand_over_are_none() {
        RULE.is_silent(
            "0 a join group=g, 0 b join group=g, 0.2 a idle, 0.2 b idle, 1 a granted, 1 b \
             taken by=a, 1.1 a talk for=1.1 to=b, 2 a release, 2.01 b idle, 9",
        );
        RULE.is_silent(
            "0 a join group=g, 0 b join group=g, 0.2 a idle, 0.2 b idle, 1 a granted, 1 b \
             taken by=a, 1.1 a talk for=5, 2 a idle, 2 b idle",
        );
        RULE.is_silent(
            "0 a join group=g, 0 b join group=g, 0.2 a idle, 0.2 b idle, 1 a granted, 1 b \
             taken by=a, 1.01 b idle, 1.1 a talk for=5 to=b",
        );
        RULE.is_silent(
            "0 a join group=g, 0 b join group=g, 0.2 a idle, 0.2 b idle, 1 a granted, 1 b \
             taken by=a, 1.1 a talk for=5 to=b, 2 a idle, 2 b idle, 2.1 a request, 2.2 a \
             granted",
        );
    }

    #[test]
    fn a_grant_soon_after_does_not_hide_it() {
        RULE.finds("0 a join group=g, 0 b join group=g, 0 c join group=g, 1 a granted, 1 a talk for=2.9 to=b, \
   3 b idle, 3.1 c granted, 9", &["3 server"]);
    }

    #[test]
    fn the_next_talker_may_follow_after_a_short_pause() {
        for ahead in [2.9, 3.1] {
            RULE.is_silent(&format!(
                "0 b join, 1 b taken, 1.1 b hear for=1, 2 b idle, 3 b taken by=y, \
                 {ahead} y talk for=2 to=b unseen=999"
            ));
        }
    }

    #[test]
    fn a_talker_who_has_stopped_is_not_the_source_of_like_packets() {
        RULE.is_silent(
            "0 a join group=g, 0 b join group=g, 0 c join group=g, 1 a granted, 1.1 a talk for=1 to=b, \
             2.12 a idle, 2.121 a release, 3 c granted, 3.1 c talk for=2 to=b unseen=1, 9",
        );
    }
}

//! Two clients of one call hold its floor.
//!
//! A talker who has left unseen seems to hold it still. Its speech stops, and the server says no
//! more to it.

use super::candidate::{Basis, Candidate};
use super::premise::Premise;
use super::rule::{Rule, RuleContext, RuleOutput, require};
use crate::analysis::{Call, Change, Floor, Grant, Leg, Proof};
use crate::evidence::Period;
use crate::finding::{Clause, Definition, Severity};
use crate::role::Role;
use crate::time::Interval;
use crate::timing::{CROSSING, GRACE, PAUSE, SILENT_HOLDER};

pub(super) static RULE: Rule = Rule {
    definition: Definition {
        name: "floor-conflict",
        severity: Severity::Warning,
        clause: Clause { document: "TS 24.380", number: "6.3.4.4" },
        title: "Two clients of one call hold the floor",
        explanation: "Two legs that certainly share a call both held the floor for more than 3 \
            s, and neither grant had the dual floor or the multi-talker bit. Tell the server's \
            vendor that while the floor is taken a request must be denied or queued, or the \
            talker revoked first.",
        lists_frames: false,
    },
    trigger: |change| matches!(change, Change::Granted(_)),
    wait: GRACE,
    check,
};

fn check(context: &RuleContext<'_>, output: &mut RuleOutput) -> Option<()> {
    let (new, leg, grant) = context.grant()?;
    let (call, period) = (context.call()?, context.whole(new.at.time, GRACE)?);
    require(is_exclusive(grant, call))?;
    let holds_too = |rival: &'_ Leg| {
        let earlier = rival
            .grants
            .at(new.at.time)
            .filter(|it| it.covers(period) && is_exclusive(it, call))?;
        let is_other =
            earlier.at.frame < grant.at.frame && !is_one_talker((leg, grant), (rival, earlier));
        require(rival.is_checked() && is_other && is_still_there(earlier, period))
            .map(|()| earlier.clone())
    };
    let mut rivals = context.model.recent_talkers(call).filter(|it| {
        it.id != leg.id
            && context.model.call_of(it, new.at.time).is_some_and(|its| its.key == call.key)
    });
    let Some((rival, earlier)) = rivals.find_map(|rival| Some((rival, holds_too(rival)?))) else {
        return output.passed(Role::Server, leg);
    };
    require(grant.covers(period))?;

    let frame = earlier.message.unwrap_or(earlier.at).frame;
    let text = format!(
        "the floor is granted to {} although {} has held it since frame {frame}, and both keep it for \
         more than 3 s",
        context.client(leg),
        context.client(rival)
    );
    let is_talking = earlier.rtp.last_held.is_some();

    let was_freed = call.floors_before(new.at).next().is_some_and(|(_, floor)| match floor {
        Floor::Idle => true,
        Floor::Held(holder) => holder.burst != earlier.burst,
        Floor::Unknown => false,
    });
    let was_queued = leg.requests.closed_since(new.at.time).any(|request| request.queued.is_some());
    let may_have_gone = !is_talking && (was_freed || was_queued || grant.rtp.first.is_some());
    let both = Period::new(earlier.renewed, period.to);
    output.report(
        Candidate::on_grant(new, text)
            .against(Role::Server, leg)
            .citing([frame])
            .resting_on(if is_talking { Basis::Timing(period) } else { Basis::Absence(both, 1) })
            .comparing(leg, rival, period.from)
            .assuming([Premise::NotLeft(rival.id, period)])
            .assuming(may_have_gone.then_some(Premise::StillThere(rival.id, period.from))),
    )
}

/// SDP has no bit for a shared floor, so there it is the call's messages that must have none.
fn is_exclusive(grant: &Grant, call: &Call) -> bool {
    match grant.message {
        Some(_) => !grant.may_share,
        None => grant.proof == Proof::Sdp && !call.may_be_shared(),
    }
}

/// A holder who has talked must still be talking. One who has not is believed for a minute.
fn is_still_there(grant: &Grant, period: Period) -> bool {
    match grant.rtp.last_held {
        Some(last) => last.time - period.from > GRACE - PAUSE,
        None => {
            period.from - grant.renewed
                <= SILENT_HOLDER.max(Interval::seconds(grant.limit.unwrap_or(0).into()))
        }
    }
}

/// One talker's grant can be seen on two hops, or on both sides of a NAT.
fn is_one_talker((one, grant): (&Leg, &Grant), (other, earlier): (&Leg, &Grant)) -> bool {
    let (own, theirs) = (one.ends.route(), other.ends.route());
    let is_relayed = own.destination.ip() != theirs.destination.ip()
        && (own.source.ip() == theirs.destination.ip()
            || theirs.source.ip() == own.destination.ip());
    let is_one_grant = grant.at.time - earlier.at.time <= CROSSING
        && one.talker(grant.ssrc).is(&other.talker(earlier.ssrc));
    is_relayed || is_one_grant || one.user.talker().is(&other.user.talker())
}

#[cfg(test)]
mod tests {
    use crate::scripted::Watching;

    const RULE: Watching = Watching("floor-conflict");

    #[test]
    fn needs_two_legs_of_one_call() {
        RULE.finds(
            "0 a taken number=1, 0.001 b taken number=1, 1 a idle, 1 b idle, 2 a granted, 3 b granted, 9 a \
             release",
            &["3 server"],
        );
        RULE.finds("0 a connect, 1 b connect, 2 a granted, 3 b granted, 9", &["3 server"]);
        RULE.is_silent("0 a idle, 0 b idle, 2 a granted, 3 b granted, 20");
        RULE.is_silent(
            "0 a connect, 0.1 b connect, 1 b connect session=t, 2 a granted, 3 b granted, 20",
        );
    }

    #[test]
    fn a_hand_over_or_a_shared_floor_is_none() {
        RULE.is_silent("0 a connect, 1 b connect, 2 a granted, 3 b granted, 5.9 a release, 20");
        RULE.is_silent("0 a connect, 1 b connect, 2 a granted bits=0200, 3 b granted, 20");
        RULE.is_silent("0 a connect, 1 b connect, 2 a granted, 3 b granted bits=0080, 20");
        RULE.is_silent("0 a connect, 1 b connect, 2 a granted, 99 b granted, 110");
    }

    #[test]
    fn a_talker_who_has_left_unseen_falls_silent() {
        RULE.finds(
            "0 a connect, 1 b connect, 1.9 a request, 2 a granted, 2.1 a talk for=6, 3 b \
             granted, 20",
            &["3 server"],
        );
        RULE.is_silent(
            "0 a connect, 1 b connect, 1.9 a request, 2 a granted, 2.1 a talk for=0.8, 3 b \
             granted, 20",
        );
        RULE.finds(
            "0 a connect, 1 b connect, 2 a granted, 2.5 b idle, 3 b granted, 20",
            &["3 server?"],
        );
        RULE.finds(
            "0 a connect, 1 b connect, 2 a granted ssrc=5, 2.5 b taken by=c ssrc=6, 4 b granted \
             ssrc=7, 20",
            &["4 server?"],
        );
    }

    #[test]
    fn one_grant_may_be_seen_on_two_hops() {
        RULE.is_silent(
            "0 a taken, 0 b taken peer=192.0.2.10:7000, 2 a granted, 2.001 b granted \
             peer=192.0.2.10:7000, 20",
        );
    }

    #[test]
    fn a_guess_makes_it_a_note_and_a_withdrawn_guess_drops_it() {
        let script =
            "0 a join group=g, 0 b join group=g, 1 a granted from=192.0.2.10:50000, 2 b granted";
        RULE.finds(&format!("{script}, 30"), &["2 server?"]);
        RULE.is_silent(&format!("{script}, 9 c idle from=192.0.2.10:50002, 30"));
    }

    #[test]
    fn a_grant_in_sdp_counts() {
        let granted = "fmtp=mc_granted;mc_implicit_request";
        let script = format!(
            "0 a join group=g, 1 a granted, 1 a talk for=8, 2 b join group=g {granted}, 30"
        );
        RULE.finds(&script, &["2.01 server"]);
    }

    #[test]
    fn the_rival_may_be_the_same_client_before_it_changed_its_port() {
        let script = |from| {
            format!(
                "0 a join group=g, 0 b idle, 1 a granted ssrc=97, 1 b taken by=a ssrc=97, \
                 5 c granted ssrc=99 {from}, 5 b taken by=c ssrc=99, 30"
            )
        };
        RULE.finds(&script(""), &["5 server"]);
        RULE.finds(&script("from=192.0.2.10:52002"), &["5 server?"]);
    }
}

//! A client talks although it has been told that it has not the floor.
//!
//! The model allows for the 3 s of grace, and for a request whose answer is still to come. Speech
//! that the server forwards has been allowed, whatever the messages say.

use super::candidate::{Basis, Candidate};
use super::premise::Premise;
use super::rule::{Rule, RuleContext, RuleOutput, require};
use crate::analysis::{Anchor, Change};
use crate::evidence::{Kind, Period};
use crate::finding::{Clause, Definition, Severity};
use crate::role::Role;
use crate::timing::SPEECH_WAIT;

pub(super) static RULE: Rule = Rule {
    definition: Definition {
        name: "media-without-floor",
        severity: Severity::Warning,
        clause: Clause { document: "TS 24.380", number: "6.2.4" },
        title: "A client sends media without the floor",
        explanation: "The client sent speech more than 3 s after it lost the floor, was denied \
            it or was told that it is not its own, and the server did not forward it. \
            Keep-alives do not count. Tell the client's vendor that it may send RTP only in the \
            state 'has permission'.",
        lists_frames: false,
    },
    trigger: |change| matches!(change, Change::MediaWithoutFloor(..)),
    wait: SPEECH_WAIT,
    check,
};

fn check(context: &RuleContext<'_>, output: &mut RuleOutput) -> Option<()> {
    let &Change::MediaWithoutFloor(leg, first) = context.change else { return None };
    let leg = context.model.leg(leg).filter(|leg| leg.is_checked())?;
    let uplink = leg.uplink.as_ref()?;
    let run = uplink.without_floor.filter(|run| run.first == first && run.is_sustained())?;
    require(!uplink.was_allowed)?;
    let notice = uplink.disregarded?;
    let period = Period::new(notice.at.time, run.last.time);
    let is_revoked = leg.journal.has(&[Kind::Revoke], run.period())?;

    let text = format!(
        "the client should be silent after the {} in frame {}, but sends RTP {:.1} s later",
        notice.name.unwrap_or_default(),
        notice.at.frame,
        (first.time - notice.at.time).as_seconds()
    );
    output.report(
        Candidate::new(Anchor::other("RTP", first, leg.speech?.0, notice.selected), text)
            .against(Role::Client, leg)
            .citing([notice.at.frame])
            .resting_on(if is_revoked { Basis::Timing(period) } else { Basis::Context(period) })
            .needing(Role::Server, leg)
            .assuming([
                Premise::OwnStream(leg.id),
                Premise::NotGrantedFromQueue(leg.id, first.time, run.last),
            ]),
    )
}

#[cfg(test)]
mod tests {
    use crate::scripted::Watching;

    const RULE: Watching = Watching("media-without-floor");

    #[test]
    fn is_reported_once_after_the_grace() {
        RULE.finds("0 a join, 1 a request, 1.1 a deny, 2.01 a talk for=7", &["4.11 client"]);
        RULE.finds("0 a join, 1 a granted, 2 a revoke cause=4, 5.1 a talk for=1", &["5.1 client"]);
        RULE.finds("0 a join, 1 a idle, 9 a talk for=1", &["9 client"]);
        RULE.is_silent("0 a join, 1 a request, 1.1 a deny, 2 a talk for=2");
    }

    #[test]
    fn a_keep_alive_is_no_speech() {
        RULE.is_silent("0 a join, 1 a idle, 9 a rtp, 20 a rtp, 30");
        RULE.is_silent("0 a join, 1 a idle, 9 a talk for=2 size=0");
    }

    #[test]
    fn a_grant_may_be_unseen_or_to_come() {
        RULE.is_silent("0 a join, 1 a idle, 5 a granted, 9 a talk for=1");
        RULE.is_silent("0 a join, 1 a idle, 5 a request, 6 a talk for=1");
        RULE.is_silent("0 a join, 1 a idle, 2 a encrypted, 9 a talk for=1");
        RULE.is_silent("0 a join, 1 a idle, 2 a bye, 9 a talk for=1");
        RULE.is_silent("0 a join, 1 a idle, 9 a talk for=1 to=b");
        RULE.is_silent(
            "0 a join, 1 a idle, 9 a talk for=1 to=b, 10.2 a request, 10.3 a granted, 20",
        );
        RULE.finds("0 a join, 1 a release, 9 a talk for=1", &["9 client?"]);
        RULE.finds("0 a join, 1 a request, 1.1 a queued, 9 a talk for=1", &["9 client?"]);
    }

    #[test]
    fn a_second_talker_or_its_own_name_takes_nothing_away() {
        RULE.is_silent("0 a join, 1 a granted, 2 a taken bits=0080, 9 a talk for=1");
        RULE.is_silent("0 a join, 1 a granted, 1.1 a taken by=a, 9 a talk for=1");
    }

    #[test]
    fn comfort_noise_is_no_speech_with_or_without_a_tag() {
        for size in [7, 21] {
            let noise: String = (2..12).map(|time| format!(", {time} a rtp size={size}")).collect();
            RULE.is_silent(&format!("0 a join, 1 a idle{noise}, 30"));
        }
    }
}

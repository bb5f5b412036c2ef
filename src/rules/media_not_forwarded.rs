//! A listener is told of a talker whose speech reaches the server, and is sent none of it.
//!
//! A listener who has left unseen gets nothing either, so it must have its dialog, or a later
//! message.

use super::candidate::{Basis, Candidate};
use super::premise::Premise;
use super::rule::{Rule, RuleContext, RuleOutput, require};
use crate::analysis::{Change, Grant, Leg, NewGrant};
use crate::evidence::Period;
use crate::finding::{Clause, Definition, Severity};
use crate::role::Role;
use crate::timing::{HANG_UP_WINDOW, SETTLE_DELAY, SUSTAINED};

pub(super) static RULE: Rule = Rule {
    definition: Definition {
        name: "media-not-forwarded",
        severity: Severity::Warning,
        clause: Clause { document: "TS 24.380", number: "6.3.4.4" },
        title: "A listener was sent none of the speech",
        explanation: "The server told this listener of a talker, and the talker's RTP reached \
            the server, but none was sent to the listener. Ask the server's vendor where it \
            sends this participant's media, and compare that with the address in the \
            participant's SDP. It is only a note if the capture has no speech from the server at \
            all.",
        lists_frames: true,
    },
    trigger: |change| matches!(change, Change::Granted(_)),
    wait: SETTLE_DELAY,
    check,
};

fn check(context: &RuleContext<'_>, output: &mut RuleOutput) -> Option<()> {
    let (new, talker, grant) = context.grant()?;
    let is_settled = grant.end.is_some_and(|end| context.model.now() - end.time > SETTLE_DELAY);
    if !is_settled && context.can_wait() {
        return output.again(context.model.now() + SETTLE_DELAY);
    }
    let mut unreached = Vec::new();
    for listener in context.members(context.call()?).filter(|leg| leg.id != talker.id) {
        match listener.listened(grant.burst) {
            Some(listened) if listened.packets > 0 => _ = output.passed(Role::Server, listener),
            Some(_) => unreached.extend(candidate(context, new, (talker, grant), listener)),
            None => {}
        }
    }
    // If the capture lacks all the speech from the server, one note says so as well as many.
    let most = if context.model.shows_forwarding(talker) { usize::MAX } else { 1 };
    output.candidates.extend(unreached.into_iter().take(most));
    Some(())
}

fn candidate(
    context: &RuleContext<'_>,
    new: &NewGrant,
    (talker, grant): (&Leg, &Grant),
    listener: &Leg,
) -> Option<Candidate> {
    let told = listener.listened(grant.burst)?.told?;
    let (first, last) = grant.rtp.first.zip(grant.rtp.last_held)?;
    // Its speech may stop before its BYE has come through.
    let left = listener
        .membership_at(told.time)?
        .left
        .map_or(last.time, |(_, left)| left.time - HANG_UP_WINDOW);
    let speech = Period::new(first.time.max(told.time), last.time.min(left));
    require(speech.length() >= SUSTAINED && listener.is_checked())?;
    require(
        context.model.would_see_speech_to(listener) && !context.model.may_use_multicast(listener),
    )?;
    require(!listener.was_sent_speech(speech))?;
    // Until then its speech may have been put down to its earlier leg.
    require(listener.moved.is_none_or(|(moved, _)| moved.time < speech.from))?;
    require(listener.agreement.as_ref().is_none_or(|it| !it.may_be_on_hold(speech.from)))?;
    let is_there = listener.journal.last() > Some(speech.to);
    require(is_there || listener.agreement.is_some())?;
    let text = format!(
        "{} is told of {} in frame {}, but is sent none of its {:.1} s of speech",
        context.client(listener),
        context.client(talker),
        told.frame,
        speech.length().as_seconds()
    );
    // Without a later message, one lost BYE would explain it.
    let since_told = Period::new(told.time, speech.to);
    let basis = if is_there { Basis::Timing(since_told) } else { Basis::Context(since_told) };
    let candidate = Candidate::on_grant(new, text).against(Role::Server, listener);
    let premises = [Premise::SpeechFromServer(talker.id), Premise::OwnStream(talker.id)];
    let candidate = candidate.assuming(premises).comparing(talker, listener, told.time);
    Some(
        candidate
            .assuming((!is_there).then_some(Premise::OwnDialog(listener.id)))
            .citing([told.frame, first.frame])
            .resting_on(basis),
    )
}

#[cfg(test)]
mod tests {
    use crate::scripted::Watching;

    const RULE: Watching = Watching("media-not-forwarded");

    #[test]
    fn names_the_listener_who_is_left_out() {
        RULE.finds(
            "0 a join group=g, 0 b join group=g, 0.2 a idle, 0.2 b idle, 0 c join group=g, \
             0.2 c idle, 1 a granted, 1 b taken by=a, 1 c taken by=a, 1.1 a talk for=2 to=b, \
             4 a release, 4 b idle, 4 c idle, 9",
            &["1 server"],
        );
        RULE.is_silent(
            "0 a join group=g, 0 b join group=g, 0.2 a idle, 0.2 b idle, 0 c join group=g, \
             0.2 c idle, 1 a granted, 1 b taken by=a, 1 c taken by=a, 1.1 a talk for=2 to=bc, \
             4 a release, 4 b idle, 4 c idle, 9",
        );
    }

    #[test]
    fn no_speech_from_the_server_is_one_doubt() {
        RULE.finds(
            "0 a join group=g, 0 b join group=g, 0.2 a idle, 0.2 b idle, 0 c join group=g, \
             0.2 c idle, 1 a granted, 1 b taken by=a, 1 c taken by=a, 1.1 a talk for=2, 4 a \
             release, 9",
            &["1 server?"],
        );
    }

    #[test]
    fn a_listener_may_have_left_or_stopped_its_media() {
        RULE.is_silent(
            "0 a join group=g, 0 b join group=g, 0.2 a idle, 0.2 b idle, 0 c join group=g, \
             0.2 c idle, 1 a granted, 1 b taken by=a, 1 c taken by=a, 1.1 a talk for=2 to=b, \
             4 a release, 9, 2.5 c bye",
        );
        RULE.is_silent(
            "0 a join group=g, 0 b join group=g, 0.2 a idle, 0.2 b idle, 0 c join group=g, \
             0.2 c idle, 1 a granted, 1 b taken by=a, 1 c taken by=a, 1.1 a talk for=2 to=b, \
             4 a release, 9, 0.5 c stop",
        );
        RULE.is_silent(
            "1 a granted ssrc=97, 1 b taken ssrc=97, 1 c taken ssrc=97, 1.1 a talk for=2 \
             to=b, 4 a release, 4 b idle, 9",
        );
    }

    #[test]
    fn no_speech_is_owed_to_a_listener_on_hold() {
        let script = |with| {
            format!(
                "0 a join group=g, 0 b join group=g, 0 c join group=g {with}, 1 a granted, 1 b taken by=a, \
   1 c taken by=a, 1.1 a talk for=2 to=b, 3.2 a release, 3.3 c idle, 9"
            )
        };
        RULE.finds(&script(""), &["1 server"]);
        RULE.is_silent(&script("with=hold"));
    }

    #[test]
    fn half_a_dialog_on_a_dispatchers_port_does_not_take_the_speech_of_its_other_call() {
        let burst = |time: u32| {
            format!(
                "{time} a granted ssrc=97, {time} b taken by=a ssrc=97, {time}.1 a talk for=2 to=b, \
   {}.2 a release, {}.3 b idle",
                time + 2,
                time + 2
            )
        };
        let other = "peer=192.0.2.1:6006";
        RULE.is_silent(&format!(
            "{}, 5 b invite group=h {other}, 5.1 b request {other}, {}, 20",
            burst(1),
            burst(9)
        ));
    }

    #[test]
    fn a_stream_finds_its_listener_although_its_first_packet_had_no_known_talker() {
        let other = "peer=192.0.2.1:6006";
        RULE.is_silent(&format!(
            "1 a granted ssrc=97, 1 b taken by=a ssrc=97, 1.1 a talk for=2 to=b, 3.2 a release, \
             3.3 b idle, 5 b invite group=h {other}, 5.1 b request {other}, 5.2 b deny {other}, \
             9 c granted ssrc=99, 9 b taken by=c ssrc=99, 9.1 c talk for=2 to=b unseen=1, \
             11.2 c release, 11.3 b idle, 20"
        ));
    }

    #[test]
    fn speech_that_is_put_down_to_another_burst_is_still_speech() {
        RULE.is_silent(
"0 a join group=g, 0 b join group=g, 1 a granted, 1 b taken by=a, 1.6 c granted ssrc=99, \
             1.7 a talk for=2, 1.7 c talk for=0.6 to=b, 4 a release, 4 b idle, 4.1 b taken by=y, \
             4.2 y talk for=1 to=b unseen=999 size=30, 9");
    }

    #[test]
    fn the_speech_may_have_gone_to_the_leg_that_the_listener_takes_over_from() {
        let moved = "from=192.0.2.11:52002";
        RULE.is_silent(&format!(
            "0 a join group=g, 0 b join group=g, 0.5 b request, 0.6 b deny, 1 a granted ssrc=97, \
             1 b taken by=a ssrc=97 {moved}, 1.1 a talk for=2 to=b, 3.2 a release, 3.3 b idle {moved}, \
             3.5 b request {moved}, 3.6 b deny {moved}, 3.9 y talk for=1 to=b unseen=999 size=30, 9"
        ));
    }

    #[test]
    fn the_listener_may_have_left_in_a_gap_before_the_speech() {
        RULE.finds(
            "0 a join group=g, 0 b join group=g, 0 c join group=g, 0.1 y talk for=21, 21 a granted, \
             21 b taken by=a, 21 c taken by=a, 25 a talk for=2 to=b, 28 a release, 28 b idle, 50",
            &["21 server?"],
        );
    }
}

//! What a finding takes for granted, and whether the capture bears that out.
//!
//! A rule names its premises and does not test them. One that does not hold makes the finding a
//! note, and one that has been withdrawn drops it.

use std::sync::Arc;

use crate::analysis::{Floor, FormatMismatch, Leg, LegId, Member, Model, Reason};
use crate::evidence::{CaptureQuality, Kind, Period, Stamp};
use crate::role::Role;
use crate::sip::Transaction;
use crate::time::Time;

pub(super) enum Premise {
    /// The capture has what this side of the leg sends.
    MessagesFrom(LegId, Role),
    /// The capture has speech from the leg's server.
    SpeechFromServer(LegId),
    /// The capture has no gap in this period that took a whole burst from the leg.
    NoGap(LegId, Period),
    /// The sender chose this format, and does not only pass on what a talker chose.
    OwnFormat(Arc<FormatMismatch>),
    /// All MCData signalling from this time on could be read.
    DataReadable(Time),
    /// A client would not drop the short message in this request for want of its application.
    NoApplication(Arc<Transaction>),
    /// Every notification for that message is known to come from another recipient.
    NotifiersKnown(Arc<Transaction>),
    SameCall(Member, Member),
    /// The leg is in its call by more than a guess.
    InCall(Member),
    OwnDialog(LegId),
    OwnStream(LegId),
    /// The messages before and after the leg's last change of port are one client's.
    OneClient(LegId),
    /// The client has neither hung up nor gone on from another port, unseen, by the period's end.
    NotLeft(LegId, Period),
    /// The client has not been granted the floor, unseen, since this time.
    NotGranted(LegId, Time),
    /// The client was not served from the queue, unseen, before its speech between these two.
    NotGrantedFromQueue(LegId, Time, Stamp),
    /// The client was still in the call after this time.
    StillThere(LegId, Time),
}

impl Premise {
    pub fn holds(&self, model: &Model, quality: &CaptureQuality) -> bool {
        let (leg, correlator) = (|id| model.leg(id), model.correlator());
        let message = |request| model.data().delivery(request).map(|(message, _)| message);
        match *self {
            Self::MessagesFrom(id, role) => leg(id).is_some_and(|it| it.ends.sent(role) > 0),
            Self::SpeechFromServer(id) => leg(id).is_some_and(|it| model.shows_forwarding(it)),
            Self::NoGap(id, period) => {
                !quality.has_silence(period)
                    || leg(id).is_none_or(|it| !it.journal.has_leap(period))
            }
            Self::OwnFormat(ref found) => !found.is_origin_unknown,
            Self::DataReadable(since) => model.data().last_unreadable.is_none_or(|it| it < since),
            Self::NoApplication(ref request) => {
                message(request).is_some_and(|it| !it.offer.has_application)
            }
            Self::NotifiersKnown(ref request) => {
                message(request).is_some_and(|it| !it.has_unmatched_notification)
            }
            Self::SameCall(a, b) => correlator.are_certainly_together(a, b),
            Self::InCall(member) => correlator.call_link(member).is_some_and(|it| !it.is_guess()),
            Self::OwnDialog(id) => {
                leg(id).and_then(|it| it.dialog_link()).is_some_and(|it| !it.is_guess())
            }
            Self::OwnStream(id) => leg(id).is_some_and(|leg| match leg.speech {
                Some((_, Reason::MediaPort)) => !leg.has_guessed_dialog(),
                speech => speech.is_some_and(|(_, reason)| !reason.is_guess()),
            }),
            Self::OneClient(id) => {
                leg(id).and_then(|it| it.moved).is_some_and(|(_, why)| !why.is_guess())
            }
            Self::NotLeft(id, period) => leg(id).is_none_or(|leg| {
                !correlator.may_have_left(leg, leg.journal.last().unwrap_or(Time::LATEST), period)
            }),
            Self::NotGranted(id, since) => leg(id).is_some_and(|it| it.last_spoke() <= Some(since)),
            Self::NotGrantedFromQueue(id, from, to) => {
                leg(id).is_some_and(|it| !may_be_served(model, it, from, to))
            }
            Self::StillThere(id, since) => {
                leg(id).is_some_and(|it| it.journal.last() > Some(since))
            }
        }
    }

    /// Whether a later message can make it false.
    pub fn is_open(&self) -> bool {
        matches!(self, Self::NoGap(..) | Self::NotLeft(..))
    }

    /// Whether it was a guess that the correlator has taken back.
    pub fn is_withdrawn(&self, model: &Model) -> bool {
        let call = |member| model.correlator().call_of(member);
        match *self {
            Self::SameCall(a, b) => call(a) != call(b),
            Self::OwnDialog(id) => model.leg(id).is_some_and(|leg| leg.agreement.is_none()),
            Self::OneClient(id) | Self::NotLeft(id, _) => {
                model.leg(id).is_some_and(|leg| leg.is_mixed)
            }
            _ => false,
        }
    }

    /// What the user is told if it does not hold.
    pub fn doubt(&self) -> &'static str {
        match self {
            Self::MessagesFrom(_, Role::Client) => {
                "the capture has no message from the client on this leg"
            }
            Self::MessagesFrom(_, Role::Server) => {
                "the capture has no message from the server on this leg"
            }
            Self::SpeechFromServer(_) => "the capture has no speech from this server at all",
            Self::NoGap(..) => "the Message Sequence Number leaps, so the capture may lack a burst",
            Self::OwnFormat(_) => {
                "the server may only be passing it on: the capture lacks the talker's RTP or SDP"
            }
            Self::DataReadable(_) => {
                "the capture has MCData signalling that could not be read; see --keys"
            }
            Self::NoApplication(_) => {
                "the message is for an application, and a client that lacks it drops the message"
            }
            Self::NotifiersKnown(_) => {
                "a notification comes from an unknown party, which may be this one"
            }
            Self::SameCall(..) | Self::InCall(_) => {
                "it is only a guess that these legs are in one call"
            }
            Self::OwnDialog(_) => "only its address links the leg to this SDP",
            Self::OwnStream(_) => "the RTP may be that of another call on the same host",
            Self::OneClient(_) => "the port changes, and the messages may be those of two clients",
            Self::NotLeft(..) => "the client may have hung up, or gone on from another port",
            Self::NotGranted(..) => {
                "the client goes on to talk, as if it had been granted the floor"
            }

            Self::NotGrantedFromQueue(..) => {
                "the client was queued, and the capture may lack its Floor Granted"
            }
            Self::StillThere(..) => {
                "the first holder shows no sign of life, and may have left unseen"
            }
        }
    }
}

/// Whether a client that talks from the queue is neither revoked nor known to talk over another.
fn may_be_served(model: &Model, leg: &Leg, from: Time, to: Stamp) -> bool {
    let mut open = leg.requests.closed_since(to.time);
    let was_queued = open.any(|it| it.queued.is_some_and(|queued| queued.since.time <= to.time));
    let is_revoked = leg.journal.has(&[Kind::Revoke], Period::new(from, to.time)) == Some(true);
    let floor = model.call_of(leg, from).and_then(|call| call.floors_before(to).next());
    let is_anothers =
        matches!(floor, Some((_, Floor::Held(it))) if it.leg.is_some_and(|id| id != leg.id));
    was_queued && !is_revoked && !is_anothers
}

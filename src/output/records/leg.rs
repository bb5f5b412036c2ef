//! The record of `calls`.

use serde::Serialize;

use super::line::{Endpoint, push_line};
use crate::analysis::{Burst, Cause, LegSummary, Link, Moment, Request, Session};
use crate::sip::Parameters;
use crate::time::{Interval, Time};

#[derive(Serialize)]
struct LegRecord<'a> {
    file: &'a str,
    call: usize,
    client: Endpoint,
    server: Option<Endpoint>,
    off_network: bool,
    group_address: Option<Endpoint>,
    user: Option<&'a str>,
    sip_identity: Option<&'a str>,
    group: Option<&'a str>,
    media: Option<Endpoint>,
    sdp: Option<Parameters>,
    first_frame: u64,
    messages: u64,
    encrypted_messages: u64,
    requests: Vec<RequestRecord>,
    bursts: Vec<BurstRecord>,
    sessions: Vec<SessionRecord<'a>>,
    links: LinksRecord,
}

/// Why the leg has its dialog, and why it is in its call.
#[derive(Serialize)]
struct LinksRecord {
    dialog: Option<LinkRecord>,
    call: Option<LinkRecord>,
}

#[derive(Serialize)]
struct LinkRecord {
    reason: &'static str,
    strength: &'static str,
    frame: u64,
}

impl From<Link> for LinkRecord {
    fn from(Link { reason, strength, frame }: Link) -> Self {
        Self { reason: reason.name(), strength: strength.name(), frame }
    }
}

#[derive(Serialize)]
struct RequestRecord {
    call: usize,
    frame: u64,
    time_relative: Option<f64>,
    implicit: bool,
    priority: Option<u8>,
    repeats: u32,
    queued: bool,
    outcome: &'static str,
    answer_frame: Option<u64>,
    cause: Option<Cause>,
    access_ms: Option<f64>,
}

#[derive(Serialize)]
struct BurstRecord {
    call: usize,
    grant_frame: Option<u64>,
    inferred: bool,
    time_relative: Option<f64>,
    implicit: bool,
    granted_s: Option<u16>,
    shared: bool,
    duration_s: Option<f64>,
    ended: &'static str,
    end_frame: Option<u64>,
    cause: Option<Cause>,
    rtp_packets: Option<u64>,
    rtp_lost: Option<u64>,
    rtp_jitter_ms: Option<f64>,
    first_rtp_ms: Option<f64>,
    listeners: Vec<ListenerRecord>,
}

#[derive(Serialize)]
struct ListenerRecord {
    client: Endpoint,
    user: Option<String>,
    rtp_packets: Option<u64>,
    unreachable_packets: u64,
    transit_ms: Option<f64>,
}

#[derive(Serialize)]
struct SessionRecord<'a> {
    call: usize,
    connect_frame: Option<u64>,
    session_identity: Option<&'a str>,
    session_type: Option<Cause>,
    group: Option<&'a str>,
    inviting_user: Option<&'a str>,
    answer: Option<Cause>,
    disconnect_frame: Option<u64>,
    cause: Option<Cause>,
}

/// `start` is the time of the file's first frame.
pub(crate) fn push_leg(out: &mut String, file: &str, leg: &LegSummary, start: Option<Time>) {
    let timed = |interval: Option<Interval>| interval.filter(|_| leg.timed);
    let relative =
        |moment: Moment| timed(start.map(|start| moment.time - start)).map(Interval::as_seconds);
    let frame = |moment: Option<Moment>| moment.map(|moment| moment.frame);
    let request = |request: &Request| RequestRecord {
        call: request.call,
        frame: request.sent.frame,
        time_relative: relative(request.sent),
        implicit: request.implicit,
        priority: request.priority,
        repeats: request.repeats,
        queued: request.queued,
        outcome: request.outcome.name(),
        answer_frame: frame(request.answer),
        cause: request.cause,
        access_ms: timed(request.access()).map(Interval::as_millis),
    };
    let burst = |burst: &Burst| BurstRecord {
        call: burst.call,
        grant_frame: (!burst.inferred).then_some(burst.grant.frame),
        inferred: burst.inferred,
        time_relative: relative(burst.grant),
        implicit: burst.implicit,
        granted_s: burst.limit,
        shared: burst.shared,
        duration_s: timed(burst.length()).map(Interval::as_seconds),
        ended: burst.ended.name(),
        end_frame: frame(burst.end),
        cause: burst.cause,
        rtp_packets: burst.rtp_packets,
        rtp_lost: burst.rtp_lost,
        rtp_jitter_ms: timed(burst.jitter).map(Interval::as_millis),
        first_rtp_ms: timed(burst.first_rtp_delay()).map(Interval::as_millis),
        listeners: burst
            .listeners
            .iter()
            .map(|listener| ListenerRecord {
                client: listener.client.into(),
                user: listener.user.as_deref().map(String::from),
                rtp_packets: listener.rtp_packets,
                unreachable_packets: listener.unreachable_packets,
                transit_ms: timed(listener.transit).map(Interval::as_millis),
            })
            .collect(),
    };
    push_line(
        out,
        &LegRecord {
            file,
            call: leg.call,
            client: leg.client.into(),
            server: (!leg.off_network).then(|| leg.peer.into()),
            off_network: leg.off_network,
            group_address: leg.off_network.then(|| leg.peer.into()),
            user: leg.user.as_deref(),
            sip_identity: leg.sip_identity.as_deref(),
            group: leg.group.as_deref(),
            media: leg.media.map(Endpoint::from),
            sdp: leg.parameters,
            first_frame: leg.first.frame,
            messages: leg.from_client + leg.to_client,
            links: LinksRecord {
                dialog: leg.dialog_link.map(Into::into),
                call: leg.call_link.map(Into::into),
            },
            encrypted_messages: leg.encrypted,
            requests: leg.requests.iter().map(request).collect(),
            bursts: leg.bursts.iter().map(burst).collect(),
            sessions: leg.sessions.iter().map(SessionRecord::from).collect(),
        },
    );
}

impl<'a> From<&'a Session> for SessionRecord<'a> {
    fn from(session: &'a Session) -> Self {
        Self {
            call: session.call,
            connect_frame: session.connect.map(|moment| moment.frame),
            session_identity: session.identity.as_deref(),
            session_type: session.kind,
            group: session.group.as_deref(),
            inviting_user: session.inviter.as_deref(),
            answer: session.answer,
            disconnect_frame: session.disconnect.map(|moment| moment.frame),
            cause: session.cause,
        }
    }
}

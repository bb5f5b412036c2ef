//! Turns the model into the story, at the end of a capture.

use std::net::SocketAddr;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::exchanges::exchanges;
use super::ids::{CallKey, LegId, TurnId};
use super::leg::{BurstEnd, Grant, Leg, Mode, Outcome, Press, Proof};
use super::model::{Census, Model};
use super::numbering::{join_off_network_groups, number_calls};
use super::story::{Burst, LegStory, Listener, Request, Story};
use crate::evidence::{CaptureQuality, Evidence, Period, Role, Stamp, Translation};
use crate::net::Route;
use crate::text::{counted, grouped};
use crate::time::Interval;

impl Model {
    pub fn tell(mut self, evidence: &Evidence) -> Story {
        let (quality, now) = (&evidence.quality, self.now);
        let mut ids = Vec::new();
        for leg in self.legs.iter_mut() {
            leg.expire_requests(now, quality);
            self.census.count(leg);
            ids.push(leg.id);
        }
        let remarks = self.remarks();
        let Some(archive) = self.archive.take() else {
            return Story { remarks, ..Story::default() };
        };
        for &id in &ids {
            self.take_identity_from_sip(id);
        }
        let would_hear = |&id: &LegId| {
            self.leg(id).is_some_and(|leg| {
                self.shows_forwarding(leg)
                    && self.would_see_speech_to(leg)
                    && !self.may_use_multicast(leg)
            })
        };
        let audible = ids.into_iter().filter(would_hear).collect();
        let mut legs = self.legs.into_legs();
        legs.retain(|leg| first_of(leg).is_some());
        legs.sort_by_key(|leg| (first_of(leg).map(|first| first.frame), leg.id));
        join_off_network_groups(&mut legs);
        let mut teller = Teller {
            numbers: number_calls(&legs, &self.calls),
            listeners: listeners(&legs, &audible),
            other_names: FxHashMap::default(),
            groups: &self.off_network,
            quality,
            has_speech: self.has_speech,
        };
        for Translation { other, kept } in evidence.translations() {
            teller.other_names.entry(kept).or_default().push(other);
        }
        let legs: Vec<_> = legs.into_iter().filter_map(|leg| teller.leg(leg)).collect();
        Story { transactions: exchanges(archive, &legs), legs, remarks }
    }

    fn remarks(&self) -> Vec<String> {
        let Census { legs, without_sip, one_way } = self.census;
        let some = |count: u64| match count {
            _ if count == legs && legs == 1 => "the only leg".to_owned(),
            _ if count == legs => format!("any of the {}", counted(legs, "leg")),
            _ => format!("{} of {}", grouped(count), counted(legs, "leg")),
        };
        let mut said = Vec::new();
        if one_way > 0 {
            said.push(format!(
                "nothing from the server was captured on {}, so outcomes there are unknown",
                some(one_way)
            ));
        }
        if without_sip > 0 {
            said.push(format!(
                "no SIP was found for {}, so users, groups and SDP may be unknown",
                some(without_sip)
            ));
        }
        if self.dialogs.saw_encrypted_xml() {
            said.push("the XML in SIP is encrypted, so it names no users or groups".into());
        }
        if legs > 0 && !self.has_speech {
            said.push("no RTP was captured, so nothing is known of speech".into());
        }
        said
    }
}

/// A leg with no message is told only if SDP gave it the floor.
fn first_of(leg: &Leg) -> Option<Stamp> {
    let sent =
        [Role::Client, Role::Server].into_iter().filter_map(|role| leg.ends.first_sent(role));
    sent.min_by_key(|stamp| stamp.frame).or(leg.stays.iter().find_map(|stay| stay.first))
}

fn listeners(legs: &[Leg], audible: &FxHashSet<LegId>) -> FxHashMap<TurnId, Vec<Listener>> {
    let mut of_turn: FxHashMap<TurnId, Vec<Listener>> = FxHashMap::default();
    for leg in legs.iter().filter(|leg| leg.ends.mode() == Mode::OnNetwork) {
        for hearing in &leg.hearings {
            let listeners = of_turn.entry(hearing.turn).or_default();
            if listeners.last().is_some_and(|last| last.leg == leg.id) {
                continue;
            }
            let is_known = hearing.packets > 0 || audible.contains(&leg.id);
            listeners.push(Listener {
                leg: leg.id,
                client: client_of(leg),
                user: user_of(leg),
                rtp_packets: is_known.then_some(hearing.packets),
                transit: hearing.transit(),
            });
        }
    }
    of_turn
}

/// The address that it had first.
fn client_of(leg: &Leg) -> SocketAddr {
    leg.ends.endpoints(Role::Client).next().unwrap_or(leg.ends.endpoint(Role::Client))
}

fn user_of(leg: &Leg) -> Option<Arc<str>> {
    leg.user.mcptt_id().or(leg.user.sip_identity.as_ref()).cloned()
}

struct Teller<'a> {
    numbers: FxHashMap<CallKey, usize>,
    listeners: FxHashMap<TurnId, Vec<Listener>>,
    /// The routes that a NAT has translated, by the name that is used for them.
    other_names: FxHashMap<Route, Vec<Route>>,
    groups: &'a FxHashMap<SocketAddr, Option<Arc<str>>>,
    quality: &'a CaptureQuality,
    has_speech: bool,
}

impl Teller<'_> {
    fn leg(&mut self, mut leg: Leg) -> Option<LegStory> {
        let mut stays: Vec<_> = leg
            .stays
            .iter()
            .filter(|stay| stay.first.is_some())
            .filter_map(|stay| Some((stay.since.frame, *self.numbers.get(&stay.call)?)))
            .collect();
        stays.dedup_by_key(|&mut (_, call)| call);
        let (client_names, peer_names) = self.names(&leg);
        let declared = leg.agreement.as_ref().and_then(|it| it.declared(Role::Client));
        let group = leg.sessions.all.iter().find_map(|session| session.group.clone());
        let group = group.or_else(|| leg.agreement.as_ref()?.negotiation.group.clone());
        let off_network = leg.ends.mode() == Mode::OffNetwork;
        let first = first_of(&leg)?;
        let (first_frame, last_frame) = leg.frames.unwrap_or((first.frame, first.frame));
        let mut story = LegStory {
            id: leg.id,
            call: stays.first()?.1,
            stays,
            client: client_of(&leg),
            peer: peer_names[0],
            off_network,
            user: user_of(&leg),
            sip_identity: leg.user.sip_identity.clone(),
            group: group
                .or_else(|| self.groups.get(&peer_names[0]).filter(|_| off_network)?.clone()),
            client_names,
            peer_names,
            media: declared.and_then(|it| it.media),
            parameters: declared.map(|it| it.parameters),
            first: first.into(),
            last: leg.last_seen.captured,
            frames: first_frame..=last_frame,
            timed: !leg.untimed,
            from_client: leg.ends.sent(Role::Client),
            to_client: leg.ends.sent(Role::Server),
            encrypted: leg.encrypted,
            requests: Vec::new(),
            bursts: Vec::new(),
            sessions: Vec::new(),
        };
        if leg.ends.mode() != Mode::OnNetwork {
            return Some(story);
        }
        let is_audible = leg.voice.is_some()
            || self.has_speech
                && declared
                    .is_some_and(|it| it.media.is_some() && it.control == Some(story.client));
        story.requests = leg.presses.all.iter().map(|press| self.request(press, &story)).collect();
        story.bursts = leg.grants.all.iter().map(|it| self.burst(it, &story, is_audible)).collect();
        for mut session in std::mem::take(&mut leg.sessions.all) {
            session.call = story.call_at(session.connect.or(session.disconnect)?.frame);
            story.sessions.push(session);
        }
        Some(story)
    }

    fn names(&self, leg: &Leg) -> (Vec<SocketAddr>, Vec<SocketAddr>) {
        let mut clients: Vec<_> = leg.ends.endpoints(Role::Client).collect();
        let mut peers: Vec<_> = leg.ends.endpoints(Role::Server).collect();
        for source in leg.ends.endpoints(Role::Client) {
            for destination in leg.ends.endpoints(Role::Server) {
                for other in
                    self.other_names.get(&Route { source, destination }).into_iter().flatten()
                {
                    clients.push(other.source);
                    peers.push(other.destination);
                }
            }
        }
        (clients, peers)
    }

    /// `None` if the clock has stepped in between.
    fn between(&self, from: Stamp, to: Stamp) -> Option<Interval> {
        let period = Period::new(from.time, to.time);
        (self.quality.can_time(period) && from.time <= to.time).then(|| period.length())
    }

    fn request(&self, press: &Press, leg: &LegStory) -> Request {
        let (outcome, answer) = match (press.outcome, press.refusal) {
            // It may as well have been granted.
            (Some(Outcome::Cancelled), _) if leg.to_client == 0 => (Outcome::Unknown, None),
            (Some(outcome), _) => (outcome, press.answer),
            (None, Some(refusal)) if press.queued.is_none() => (Outcome::Denied, Some(refusal)),
            (None, _) => (Outcome::Pending, None),
        };
        Request {
            call: leg.call_at(press.sent.frame),
            sent: press.sent.into(),
            implicit: press.implicit,
            priority: press.priority,
            repeats: press.repeats,
            queued: press.queued.is_some(),
            outcome,
            answer: answer.map(Into::into),
            cause: press.cause,
            wait: answer.and_then(|answer| self.between(press.sent, answer)),
        }
    }

    fn burst(&mut self, grant: &Grant, leg: &LegStory, is_audible: bool) -> Burst {
        let end = grant.end.filter(|_| grant.ended != BurstEnd::Unknown);
        let spoken = &grant.spoken;
        let is_seen = grant.proof != Proof::Effects;
        Burst {
            call: leg.call_at(grant.at.frame),
            grant: grant.at.into(),
            implicit: grant.proof == Proof::Sdp,
            inferred: !is_seen,
            limit: grant.limit,
            shared: grant.shared,
            ended: grant.ended,
            end: end.map(Into::into),
            cause: grant.cause,
            rtp_packets: is_audible.then_some(spoken.packets),
            rtp_lost: spoken.first.map(|_| spoken.lost),
            jitter: spoken.jitter.map(|nanoseconds| Interval(nanoseconds as i64)),
            first_rtp: spoken.first.map(Into::into),
            last_rtp: spoken.last.map(Into::into),
            listeners: self.listeners.remove(&grant.turn).unwrap_or_default(),
            length: end.and_then(|end| self.between(grant.at, end)),
            first_rtp_delay: spoken
                .first
                .filter(|_| is_seen)
                .and_then(|it| self.between(grant.at, it)),
        }
    }
}

//! Turns the model into the results, at the end of a capture.

use std::net::SocketAddr;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{History, LegCounts, Model};
use crate::analysis::correlate::{Correlator, Mode};
use crate::analysis::ids::{BurstId, CallKey, LegId};
use crate::analysis::kpi;
use crate::analysis::leg::{BurstEnd, Closed, ClosedBy, FloorRequest, Grant, Leg, Outcome, Proof};
use crate::analysis::results::{Burst, LegSummary, Listener, Request, Results};
use crate::analysis::transactions::{LegsOfDialogs, link_transactions};
use crate::evidence::{CaptureQuality, Evidence, Period, Stamp, Translation};
use crate::net::Route;
use crate::role::Role;
use crate::text::{counted, grouped};
use crate::time::Interval;

impl Model {
    pub fn finish(mut self, evidence: &Evidence) -> Results {
        let (quality, now) = (&evidence.quality, self.now);
        let mut ids = Vec::new();
        for leg in self.correlator.legs_mut() {
            leg.expire_requests(now, quality);
            self.leg_counts.count(leg);
            ids.push(leg.id);
        }
        let remarks = self.remarks();
        if self.history == History::Recent {
            return Results { remarks, ..Results::default() };
        }
        self.correlator.name_users(|sip_identity| self.dialogs.mcptt_id(sip_identity));
        let would_hear = |&id: &LegId| {
            self.leg(id).is_some_and(|leg| {
                self.shows_forwarding(leg)
                    && self.would_see_speech_to(leg)
                    && !self.may_use_multicast(leg)
            })
        };
        let audible = ids.into_iter().filter(would_hear).collect();
        if !quality.has_one_clock() {
            self.correlator.forget_announced_names();
        }
        self.correlator.finish();
        let mut legs = self.correlator.take_legs();
        let dialogs = LegsOfDialogs::of(&legs);
        // An early answer may grant the floor of a call that then never starts.
        let failed: FxHashSet<_> =
            self.transactions.iter().flat_map(|it| dialogs.legs_if_failed(it)).collect();
        legs.retain(|leg| leg.has_messages() || leg.ended.is_none() || !failed.contains(&leg.id));
        legs.sort_by_key(|leg| {
            (
                first_of(leg)
                    .or(leg.memberships.first().map(|it| it.since))
                    .map(|first| first.frame),
                leg.id,
            )
        });

        let mut builder = ResultBuilder {
            numbers: number_calls(&legs, &self.correlator),
            listeners: listeners(&legs, &audible),
            other_names: FxHashMap::default(),
            correlator: &self.correlator,
            quality,
            has_speech: self.has_speech,
        };
        for Translation { other, kept } in evidence.translations() {
            builder.other_names.entry(kept).or_default().push(other);
        }
        let call_of = |leg: &Leg| {
            builder.numbers.get(&self.correlator.call_of(leg.memberships.first()?.member)?).copied()
        };
        let unlisted = legs
            .iter()
            .filter(|leg| first_of(leg).is_none())
            .filter_map(|leg| Some((leg.id, call_of(leg)?)))
            .collect();
        let mut legs: Vec<_> = legs.into_iter().filter_map(|leg| builder.leg(leg)).collect();
        let transactions = link_transactions(self.transactions, &dialogs, &legs, &unlisted);
        kpi::add_samples(&mut legs, &transactions, evidence);
        Results { legs, transactions, data: self.data.finish(), remarks }
    }

    fn remarks(&self) -> Vec<String> {
        let LegCounts { legs, without_sip, one_way } = self.leg_counts;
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

/// Numbers the calls in the order of their first messages.
fn number_calls(legs: &[Leg], correlator: &Correlator<Leg>) -> FxHashMap<CallKey, usize> {
    let memberships = legs.iter().flat_map(|leg| &leg.memberships);
    let mut firsts: Vec<_> =
        memberships.filter_map(|it| Some((it.first?.frame, it.member))).collect();
    firsts.sort_unstable();
    let mut numbers = FxHashMap::default();
    for call in firsts.into_iter().filter_map(|(_, member)| correlator.call_of(member)) {
        let next = numbers.len() + 1;
        numbers.entry(call).or_insert(next);
    }
    numbers
}

/// A leg with no message is listed only if SDP gave it the floor.
fn first_of(leg: &Leg) -> Option<Stamp> {
    let sent =
        [Role::Client, Role::Server].into_iter().filter_map(|role| leg.ends.first_sent(role));
    sent.min_by_key(|stamp| stamp.frame)
        .or(leg.memberships.iter().find_map(|membership| membership.first))
}

fn listeners(legs: &[Leg], audible: &FxHashSet<LegId>) -> FxHashMap<BurstId, Vec<Listener>> {
    let mut of_burst: FxHashMap<BurstId, Vec<Listener>> = FxHashMap::default();
    for leg in legs.iter().filter(|leg| leg.ends.mode() == Mode::OnNetwork) {
        for listened in &leg.listened_bursts {
            let listeners = of_burst.entry(listened.burst).or_default();
            if let Some(same) = listeners.last_mut().filter(|last| last.leg == leg.id) {
                same.rtp_packets = same
                    .rtp_packets
                    .map(|before| before + listened.packets)
                    .or((listened.packets > 0).then_some(listened.packets));
                same.unreachable_packets += listened.unreachable;
                continue;
            }
            let is_known = listened.packets > 0 || audible.contains(&leg.id);
            listeners.push(Listener {
                leg: leg.id,
                client: client_of(leg),
                user: user_of(leg),
                rtp_packets: is_known.then_some(listened.packets),
                unreachable_packets: listened.unreachable,
                transit: listened.transit(),
                first_rtp: listened.first_rtp,
            });
        }
    }
    of_burst
}

/// The address that it had first.
fn client_of(leg: &Leg) -> SocketAddr {
    leg.ends.endpoints(Role::Client).next().unwrap_or(leg.ends.endpoint(Role::Client))
}

fn user_of(leg: &Leg) -> Option<Arc<str>> {
    leg.user.name().cloned()
}

struct ResultBuilder<'a> {
    numbers: FxHashMap<CallKey, usize>,
    listeners: FxHashMap<BurstId, Vec<Listener>>,
    /// The routes that a NAT has translated, by the name that is used for them.
    other_names: FxHashMap<Route, Vec<Route>>,
    correlator: &'a Correlator<Leg>,
    quality: &'a CaptureQuality,
    has_speech: bool,
}

impl ResultBuilder<'_> {
    fn leg(&mut self, leg: Leg) -> Option<LegSummary> {
        let mut memberships: Vec<_> = leg
            .memberships
            .iter()
            .filter(|membership| membership.first.is_some())
            .filter_map(|membership| {
                Some((
                    membership.since.frame,
                    *self.numbers.get(&self.correlator.call_of(membership.member)?)?,
                ))
            })
            .collect();
        memberships.dedup_by_key(|&mut (_, call)| call);
        let (client_addresses, peer_addresses) = self.names(&leg);
        let declared = leg.agreement.as_ref().and_then(|it| it.declared(Role::Client));
        let group = leg.sessions.all.iter().find_map(|session| session.group.clone());
        let group = group.or_else(|| leg.agreement.as_ref()?.negotiation.group.clone());
        let off_network = leg.ends.mode() == Mode::OffNetwork;
        let first = first_of(&leg)?;
        let (first_frame, last_frame) = leg.ends.frames().unwrap_or((first.frame, first.frame));
        let mut results = LegSummary {
            id: leg.id,
            call: memberships.first()?.1,
            memberships,
            client: client_of(&leg),
            peer: peer_addresses[0],
            off_network,
            user: user_of(&leg),
            sip_identity: leg.user.sip_identity.as_ref().map(|id| id.text.clone()),
            group: group.or_else(|| {
                self.correlator.off_network_group(peer_addresses[0]).filter(|_| off_network)
            }),
            client_addresses,
            peer_addresses,
            media: declared.and_then(|it| it.media),
            parameters: declared.map(|it| it.parameters),
            first: first.into(),
            last: leg.last_activity().captured,
            frames: first_frame..=last_frame,
            timed: !leg.untimed,
            from_client: leg.ends.sent(Role::Client),
            to_client: leg.ends.sent(Role::Server),
            encrypted: leg.encrypted,
            requests: Vec::new(),
            bursts: Vec::new(),
            sessions: Vec::new(),
            kpi_samples: Vec::new(),
            dialog_link: leg.dialog_link(),
            call_link: leg
                .memberships
                .iter()
                .find(|it| it.first.is_some())
                .and_then(|it| self.correlator.call_link(it.member)),
        };
        if leg.ends.mode() != Mode::OnNetwork {
            return Some(results);
        }
        let is_audible = leg.uplink.is_some()
            || self.has_speech
                && declared
                    .is_some_and(|it| it.media.is_some() && it.control == Some(results.client));
        results.requests =
            leg.requests.all.iter().map(|request| self.request(request, &results)).collect();
        results.bursts =
            leg.grants.all.iter().map(|it| self.burst(it, &results, is_audible)).collect();
        // A grant can cross the BYE.
        if let Some((burst, (how, _))) = results
            .bursts
            .last_mut()
            .filter(|it| it.ended == BurstEnd::Ongoing)
            .zip(leg.ended.and(leg.memberships.last()).and_then(|it| it.left))
        {
            burst.ended = how.into();
        }
        for mut session in leg.sessions.all.iter().cloned() {
            session.call = results.call_at(session.connect.or(session.disconnect)?.frame);
            results.sessions.push(session);
        }
        Some(results)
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

    fn request(&self, request: &FloorRequest, leg: &LegSummary) -> Request {
        let (outcome, answer) = match (request.closed, request.implied_denial()) {
            // It may as well have been granted.
            (Some(Closed { outcome: Outcome::Cancelled, .. }), _) if leg.to_client == 0 => {
                (Outcome::Unknown, None)
            }
            (Some(closed), _) => (closed.outcome, request.answer()),
            (None, Some(refusal)) => (Outcome::Denied, Some(refusal)),
            (None, None) => (Outcome::Pending, None),
        };
        Request {
            call: leg.call_at(request.sent.frame),
            sent: request.sent.into(),
            implicit: request.implicit,
            priority: request.priority,
            repeats: request.repeats,
            queued: request.queued.is_some(),
            outcome,
            answer: answer.map(Into::into),
            cause: match request.closed {
                Some(Closed { by: ClosedBy::Message(_, cause), .. }) => cause,
                _ => None,
            },
            wait: answer.and_then(|answer| self.between(request.sent, answer)),
        }
    }

    fn burst(&mut self, grant: &Grant, leg: &LegSummary, is_audible: bool) -> Burst {
        let end = grant.end.filter(|_| grant.ended != BurstEnd::Unknown);
        let rtp = &grant.rtp;
        let is_seen = grant.proof != Proof::Effects;
        Burst {
            id: grant.burst,
            call: leg.call_at(grant.at.frame),
            grant: grant.at.into(),
            implicit: grant.proof == Proof::Sdp,
            inferred: !is_seen,
            limit: grant.limit,
            shared: grant.shared,
            urgent: grant.urgent,
            ended: grant.ended,
            end: end.map(Into::into),
            cause: grant.cause,
            rtp_packets: is_audible.then_some(rtp.packets),
            rtp_lost: rtp.first.map(|_| rtp.lost),
            jitter: rtp.jitter.map(|nanoseconds| Interval(nanoseconds as i64)),
            first_rtp: rtp.first.map(Into::into),
            last_rtp: rtp.last.map(Into::into),
            listeners: self.listeners.remove(&grant.burst).unwrap_or_default(),
            length: end.and_then(|end| self.between(grant.at, end)),
            first_rtp_delay: rtp
                .first
                .filter(|_| is_seen)
                .and_then(|it| self.between(grant.at, it)),
        }
    }
}
